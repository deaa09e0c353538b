//! Weighted selection: the longest prefix that fits, in expected linear time and without sorting.

use super::CHUNK;
use crate::budget::{Budget, Step};
use crate::random::Random;

/// The elements that fit, which selection has moved to the front.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prefix {
    pub length: usize,
    pub room_left: i64,
}

/// Arranges `elements` as a sort by `before` would around the first one that overfills `room`.
/// Sizes and `room` are not negative.
pub(super) fn fitting_prefix<T: Copy>(
    elements: &mut [T],
    mut room: i64,
    before: impl Fn(&T, &T) -> bool,
    size: impl Fn(&T) -> i64,
    budget: &mut Budget,
) -> Step<Prefix> {
    let mut random = Random::new(elements.len() as u64);
    let (mut start, mut end) = (0, elements.len());
    while start < end {
        let open = &mut elements[start..end];
        let pivot = median_of_three([(); 3].map(|()| open[random.below(open.len())]), &before);
        let (ahead, ahead_size) = partition(open, |element| before(element, &pivot), &size, budget)?;
        if ahead_size > room {
            end = start + ahead;
            continue;
        }
        (start, room) = (start + ahead, room - ahead_size);
        if ahead > open.len() / 8 {
            continue;
        }
        // So little progress suggests many ties with the pivot. They may come in any order.
        let rest = &mut open[ahead..];
        let (ties, _) = partition(rest, |element| !before(&pivot, element), &size, budget)?;
        for element in &rest[..ties] {
            if size(element) > room {
                return Ok(Prefix { length: start, room_left: room });
            }
            (start, room) = (start + 1, room - size(element));
        }
    }
    Ok(Prefix { length: start, room_left: room })
}

fn median_of_three<T: Copy>([a, b, c]: [T; 3], before: impl Fn(&T, &T) -> bool) -> T {
    let (low, high) = if before(&b, &a) { (b, a) } else { (a, b) };
    let capped = if before(&c, &high) { c } else { high };
    if before(&capped, &low) { low } else { capped }
}

/// Moves the elements that pass to the front, without a branch. Returns their number and size.
#[inline]
fn partition<T: Copy>(
    elements: &mut [T],
    passes: impl Fn(&T) -> bool,
    size: impl Fn(&T) -> i64,
    budget: &mut Budget,
) -> Step<(usize, i64)> {
    let (mut count, mut total) = (0, 0);
    for start in (0..elements.len()).step_by(CHUNK) {
        let end = elements.len().min(start + CHUNK);
        budget.spend(10 + 2 * (end - start) as u64)?;
        for position in start..end {
            let element = elements[position];
            let passed = passes(&element);
            elements[position] = elements[count];
            elements[count] = element;
            count += usize::from(passed);
            total += size(&element) & -i64::from(passed);
        }
    }
    Ok((count, total))
}

/// The most of `numbers` whose sum is at most `room`, if any number of them will do. Reorders them.
pub(crate) fn most_that_fit(numbers: &mut [i64], room: i128, budget: &mut Budget) -> Step<Option<usize>> {
    let (mut negatives, mut negative_sum) = (0, 0);
    if numbers.iter().fold(0, |signs, number| signs | number) < 0 {
        (negatives, negative_sum) = partition(numbers, |&number| number < 0, |&number| number, budget)?;
    }
    let room = (room - i128::from(negative_sum)).clamp(-1, i64::MAX.into()) as i64;
    if room < 0 {
        return Ok(None);
    }
    let prefix = fitting_prefix(&mut numbers[negatives..], room, |a, b| a < b, |&number| number, budget)?;
    Ok(Some(negatives + prefix.length))
}

/// The fewest of `numbers` whose sum is at least `goal`, if any number of them will do. Reorders them.
pub(crate) fn fewest_that_reach(numbers: &mut [i64], goal: i64, budget: &mut Budget) -> Step<Option<usize>> {
    let spare = i128::from(numbers.iter().sum::<i64>()) - i128::from(goal);
    Ok(most_that_fit(numbers, spare, budget)?.map(|left_out| numbers.len() - left_out))
}
