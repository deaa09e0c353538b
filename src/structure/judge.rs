//! Tells the kinds of problem on which this engine beats the dense ones.

use crate::problem::Core;

/// Items are alike if their profits, and their weights in sum, differ by at most this share.
pub(super) const LIKENESS: f64 = 0.06;
/// The judgement reads at most this many items, evenly spread.
const SAMPLE: usize = 1024;
/// It looks for the likes of this many.
const PROBES: usize = 16;
/// Rows count as sparse below this share of non-zero weights.
const SPARSE: f64 = 0.4;
const MOST_WEIGHTS: usize = 2_000_000;

/// Numbers are badly scaled when the largest is this many times the median.
const SPREAD: i64 = 300;

/// Whether the rows are sparse, the reduced costs all tied, the items repetitive or the numbers badly scaled.
pub(crate) fn prefers(core: &Core) -> bool {
    if core.rows() <= 1 || core.items() == 0 {
        return true;
    }
    let sample = || (0..core.items()).step_by(core.items().div_ceil(SAMPLE) | 1);
    let (mut non_zeros, mut buffer) = (0, [0; SAMPLE]);
    let mut rows_badly_scaled = 0;
    for row in (0..core.rows()).map(|row| core.row(row)) {
        let weights = non_zero_sizes(&mut buffer, sample().map(|item| row[item]));
        non_zeros += weights.len();
        rows_badly_scaled += usize::from(is_badly_scaled(weights));
    }
    // Larger problems need the dense engines' cores first.
    if non_zeros * core.items() / sample().count() > MOST_WEIGHTS {
        return false;
    }
    if (non_zeros as f64) < SPARSE * (sample().count() * core.rows()) as f64
        || 2 * rows_badly_scaled > core.rows()
    {
        return true;
    }
    let profits = non_zero_sizes(&mut buffer, sample().map(|item| core.profits[item]));
    profits.sort_unstable();
    let follows = |row: &[i64]| {
        sample().zip(sample().skip(1)).all(|(one, next)| {
            i128::from(core.profits[one]) * i128::from(row[next])
                == i128::from(core.profits[next]) * i128::from(row[one])
        })
    };
    let tied = profits.first() == profits.last() || (0..core.rows()).any(|row| follows(core.row(row)));
    let largest = core.profits.iter().map(|profit| profit.abs()).max().unwrap_or(0);
    if tied || largest / SPREAD > profits[profits.len() / 2] {
        return true;
    }
    let likes = |probe: usize| sample().filter(|&item| item != probe && alike(core, probe, item)).count();
    let (probes, enough) =
        (sample().step_by(profits.len().div_ceil(PROBES) | 1), (profits.len() / 100).max(2));
    2 * probes.clone().filter(|&probe| likes(probe) >= enough).count() >= probes.count()
}

fn non_zero_sizes(buffer: &mut [i64; SAMPLE], numbers: impl Iterator<Item = i64>) -> &mut [i64] {
    let sizes = numbers.filter(|&number| number != 0).map(i64::abs);
    let count = buffer.iter_mut().zip(sizes).map(|(slot, size)| *slot = size).count();
    &mut buffer[..count]
}

fn is_badly_scaled(sizes: &[i64]) -> bool {
    let small = sizes.iter().max().map_or(0, |largest| largest / SPREAD);
    2 * sizes.iter().filter(|&&size| size < small).count() > sizes.len()
}

fn alike(core: &Core, one: usize, other: usize) -> bool {
    let gap = |numbers: &[i64]| numbers[one].abs_diff(numbers[other]) as f64;
    if gap(&core.profits) > LIKENESS * core.profits[one].abs() as f64 {
        return false;
    }
    let (mut difference, mut size) = (0.0, 0.0);
    for (row, &capacity) in core.capacities.iter().enumerate() {
        let scale = 1.0 / (1.0 + capacity as f64);
        difference += gap(core.row(row)) * scale;
        size += core.row(row)[one] as f64 * scale;
    }
    difference <= LIKENESS * size
}

#[cfg(test)]
mod tests {
    use super::prefers;
    use crate::format::{Family, generate};

    #[test]
    fn the_dense_families_are_left_to_the_dense_engines() {
        for family in [Family::ChuBeasley { tightness: 0.25 }, Family::Table2 { alpha: 0.25, beta: 0.5 }] {
            for (rows, items) in [(5, 50), (5, 100), (5, 500), (10, 250), (30, 100), (30, 500), (5, 20_000)] {
                for seed in 0..10 {
                    let instance = generate(family, items, rows, seed).unwrap();
                    assert!(!prefers(instance.problem.whole()), "{}", instance.name);
                }
            }
        }
    }
}
