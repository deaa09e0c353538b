//! Weighted selection: the longest prefix that fits, in expected linear time and without sorting.

use crate::base::budget::{Budget, STRETCH, Step};
use crate::base::random::Random;

/// How many elements are drawn to place the pivot of a long stretch.
const SAMPLE: usize = 128;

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
        let mut draw = |()| open[random.below(open.len())];
        let pivot = if open.len() < 16 * SAMPLE {
            median_of_three([(); 3].map(&mut draw), &before)
        } else {
            let sample_room = room / (open.len() / SAMPLE) as i64;
            pivot_from_sample([(); SAMPLE].map(&mut draw), sample_room, &before, &size)
        };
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

/// Aims a little to the middle of where the sample overfills its part of the room, so that the longer
/// side is most likely the one to be dropped.
fn pivot_from_sample<T: Copy>(
    mut sample: [T; SAMPLE],
    mut room: i64,
    before: impl Fn(&T, &T) -> bool,
    size: impl Fn(&T) -> i64,
) -> T {
    sample.sort_unstable_by(|a, b| before(b, a).cmp(&before(a, b)));
    let overfills = |element: &T| {
        room -= size(element);
        room < 0
    };
    let split = sample.iter().position(overfills).unwrap_or(SAMPLE - 1);
    sample[if split < SAMPLE / 2 { split + SAMPLE / 16 } else { split - SAMPLE / 16 }]
}

fn median_of_three<T: Copy>([a, b, c]: [T; 3], before: impl Fn(&T, &T) -> bool) -> T {
    let (low, high) = if before(&b, &a) { (b, a) } else { (a, b) };
    let capped = if before(&c, &high) { c } else { high };
    if before(&capped, &low) { low } else { capped }
}

/// Moves the elements that pass to the front, without a branch. Returns their number and size.
#[inline]
pub(super) fn partition<T: Copy>(
    elements: &mut [T],
    passes: impl Fn(&T) -> bool,
    size: impl Fn(&T) -> i64,
    budget: &mut Budget,
) -> Step<(usize, i64)> {
    let (mut count, mut total) = (0, 0);
    for start in (0..elements.len()).step_by(STRETCH) {
        let end = elements.len().min(start + STRETCH);
        budget.spend(30 + 3 * (end - start) as u64)?;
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
