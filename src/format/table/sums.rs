//! Whether some numbers are the sums of others. Floats will do, since totals are shown rounded.

/// Below this many items, one is too often the sum of the others by chance.
const FEWEST_SUMMED: usize = 3;
/// A selection is searched for among this many items, and for this many steps in a file.
const MOST_SEARCHED: usize = 64;
pub(super) const MOST_STEPS: usize = 1 << 22;

/// The number of an item in a column. Column 0 holds the profits.
pub(in crate::format) type Number<'n> = &'n dyn Fn(usize, usize) -> f64;

pub(super) fn is_close(total: f64, sum: f64) -> bool {
    (total - sum).abs() <= 1e-4 * sum.abs() + 1e-9
}

/// The first or the last item, if it sums all the others or is one of a chain of subtotals that do.
pub(in crate::format) fn holds_unlabelled_sums(
    items: usize,
    columns: usize,
    number: Number,
) -> Option<usize> {
    let last = items.checked_sub(1).filter(|&last| last >= FEWEST_SUMMED)?;
    let ends_with_sums = |number: Number| {
        let sums = |total: usize, start: usize| {
            (0..columns).all(|column| {
                is_close(number(total, column), (start..total).map(|item| number(item, column)).sum())
            })
        };
        let section_start = |total: usize| {
            let mut sum = 0.0;
            let reaches = |&start: &usize| {
                sum += number(start, 0);
                start + 1 < total && is_close(number(total, 0), sum)
            };
            (0..total).rev().find(reaches).filter(|&start| sums(total, start))
        };
        let starts = std::iter::successors(section_start(last), |start| section_start(start.checked_sub(1)?));
        let terms =
            (0..last).flat_map(|item| (0..columns).filter(move |&column| number(item, column) != 0.0));
        (sums(last, 0) || starts.last() == Some(0))
            && terms.take(2 * FEWEST_SUMMED).count() == 2 * FEWEST_SUMMED
    };
    ends_with_sums(number)
        .then_some(last)
        .or_else(|| ends_with_sums(&|item, column| number(last - item, column)).then_some(0))
}

/// Whether some of the items sum to `totals`, which has a column and a number for each. It gives up when no
/// `steps` are left.
pub(super) fn sums_a_selection(
    totals: &[(usize, f64)],
    items: usize,
    number: Number,
    steps: &mut usize,
) -> bool {
    /// `reach` has, for each item and total, the least and the most that the items before it can add.
    fn search(
        sums: &[f64],
        totals: &[(usize, f64)],
        reach: &[Vec<(f64, f64)>],
        number: Number,
        steps: &mut usize,
    ) -> bool {
        let Some((own, before)) = reach.split_last().filter(|_| *steps > 0) else { return false };
        *steps = steps.saturating_sub(totals.len());
        let is_in_reach = |index: usize| {
            let ((_, total), sum, (least, most)) = (totals[index], sums[index], own[index]);
            is_close(total, total.max(sum + least).min(sum + most))
        };
        if !(0..totals.len()).all(is_in_reach) {
            return false;
        }
        let Some(item) = before.len().checked_sub(1) else { return true };
        let with_item =
            Vec::from_iter(totals.iter().zip(sums).map(|(total, sum)| sum + number(item, total.0)));
        search(&with_item, totals, before, number, steps) || search(sums, totals, before, number, steps)
    }
    let mut reach = vec![vec![(0.0, 0.0); totals.len()]];
    for item in 0..if items > MOST_SEARCHED { 0 } else { items } {
        let widened = |(&(column, _), &(least, most)): (&(usize, f64), &(f64, f64))| {
            (least + number(item, column).min(0.0), most + number(item, column).max(0.0))
        };
        reach.push(totals.iter().zip(&reach[item]).map(widened).collect());
    }
    search(&vec![0.0; totals.len()], totals, &reach, number, steps)
}
