//! The long-step ratio test: passes breakpoints, flipping their variables, while the dual still improves.

use std::ops::Range;

use crate::base::budget::{Budget, STRETCH, Step};
use crate::relax::dense_lp::aligned::{LANES, Lanes, lanes};
use crate::relax::dense_lp::matrix::fold;

/// Up to this many breakpoints are passed one at a time; more are split around a pivot.
const FEW: usize = 12;
/// A step that passes up to this many finds them without gathering.
pub(super) const NEAREST: usize = 20;
/// This many of a ratio's last bits are replaced by the index of its column.
pub(super) const KEY_BITS: u32 = 12;
const KEY_MASK: u64 = (1 << KEY_BITS) - 1;

#[derive(Debug, Clone, Copy)]
pub(super) struct Breakpoint {
    pub ratio: f64,
    /// How much of the infeasibility a flip of this column removes.
    pub relief: f64,
    pub column: usize,
}

/// A ratio whose last bits name its column, so that the least of many says where it stands.
#[inline(always)]
pub(super) fn keyed(ratio: f64, column: u64) -> f64 {
    // The sum keeps a key from being subnormal.
    f64::from_bits((ratio + f64::MIN_POSITIVE).to_bits() & !KEY_MASK | column & KEY_MASK)
}

#[inline(always)]
pub(super) fn smallest(lanes: Lanes) -> f64 {
    fold(lanes, |a, b| if a < b { a } else { b })
}

/// Takes a few breakpoints out of `ratios` in order, until they remove the infeasibility. Returns what is
/// left of it. `least` has the least ratio of each lane, and every column fits a key.
#[inline(always)]
pub(super) fn pass_nearest(
    ratios: &mut [Lanes],
    live: &[Range<usize>; 2],
    least: &mut Lanes,
    mut infeasibility: f64,
    relief: impl Fn(usize) -> f64,
    found: &mut Vec<Breakpoint>,
) -> f64 {
    for _ in 0..NEAREST {
        let ratio = smallest(*least);
        if !ratio.is_finite() {
            break;
        }
        let column = (ratio.to_bits() & KEY_MASK) as usize;
        let point = Breakpoint { ratio, relief: relief(column), column };
        found.push(point);
        infeasibility -= point.relief;
        if infeasibility <= 0.0 {
            break;
        }
        let (lane, mut next) = (column % LANES, f64::INFINITY);
        ratios[column / LANES][lane] = f64::INFINITY;
        for tiles in live {
            next = ratios[tiles.clone()]
                .iter()
                .fold(next, |next, tile| if tile[lane] < next { tile[lane] } else { next });
        }
        // Not a store to one lane, which the next vector load would have to wait for.
        *least = lanes(|lane| if least[lane] == ratio { next } else { least[lane] });
    }
    infeasibility
}

/// Gathers breakpoints up to `max_step`, and further if need be. Returns the index in `found` of the one that
/// removes the last of the infeasibility, with those to pass before it.
#[inline(always)]
pub(super) fn pass_many(
    ratios: &[Lanes],
    live: &[Range<usize>; 2],
    max_step: f64,
    mut infeasibility: f64,
    relief: impl Fn(usize) -> f64 + Copy,
    found: &mut Vec<Breakpoint>,
    budget: &mut Budget,
) -> Step<Option<usize>> {
    let mut span = (-1.0, max_step.min(f64::MAX));
    for round in 0.. {
        let (passed, mut total) = (found.len(), 0.0);
        for tiles in live {
            total += gather(ratios, tiles.clone(), span, relief, found, budget)?;
        }
        if total >= infeasibility && found.len() > passed {
            return Ok(Some(passed + select(&mut found[passed..], infeasibility, budget)?));
        } else if span.1 >= f64::MAX {
            break;
        }
        infeasibility -= total;
        span = (span.1, if round < 3 { (4.0 * span.1).min(f64::MAX) } else { f64::MAX });
    }
    Ok(None)
}

/// Appends the columns of `tiles` whose ratio lies in `(above, up_to]`, and returns their total relief.
#[inline(always)]
fn gather(
    ratios: &[Lanes],
    tiles: Range<usize>,
    (above, up_to): (f64, f64),
    relief: impl Fn(usize) -> f64,
    found: &mut Vec<Breakpoint>,
    budget: &mut Budget,
) -> Step<f64> {
    let mut total = 0.0;
    let first = tiles.start * LANES;
    for (group, tiles) in ratios[tiles].chunks(64 / LANES).enumerate() {
        let mut mask = 0u64;
        for (tile, ratios) in tiles.iter().enumerate() {
            let mut bits = 0u64;
            for (lane, &ratio) in ratios.iter().enumerate() {
                bits |= u64::from((ratio > above) & (ratio <= up_to)) << lane;
            }
            mask |= bits << (tile * LANES);
        }
        budget.spend(u64::from(20 + 4 * mask.count_ones()))?;
        while mask != 0 {
            let offset = mask.trailing_zeros() as usize;
            let column = first + group * 64 + offset;
            let point = Breakpoint { ratio: tiles.as_flattened()[offset], relief: relief(column), column };
            total += point.relief;
            found.push(point);
            mask &= mask - 1;
        }
    }
    Ok(total)
}

/// Moves the breakpoints to pass to the front, and returns the index of the one to stop at, in expected
/// linear time. `points` is not empty.
#[inline(always)]
fn select(points: &mut [Breakpoint], mut infeasibility: f64, budget: &mut Budget) -> Step<usize> {
    let (mut start, mut end) = (0, points.len());
    while end - start > FEW {
        let samples = [start, (start + end) / 2, end - 1].map(|index| points[index].ratio);
        let pivot = samples[0].max(samples[1]).min(samples[0].min(samples[1]).max(samples[2]));
        let (mut split, mut relief) = partition(&mut points[start..end], |ratio| ratio < pivot, budget)?;
        if split == 0 {
            (split, relief) = partition(&mut points[start..end], |ratio| ratio <= pivot, budget)?;
            if relief >= infeasibility || start + split == end {
                return Ok(start + pass_ties(&points[start..start + split], infeasibility));
            }
        }
        if relief >= infeasibility {
            end = start + split;
        } else {
            infeasibility -= relief;
            start += split;
        }
    }
    loop {
        let mut least = start;
        let mut least_ratio = points[start].ratio;
        for (index, point) in points.iter().enumerate().take(end).skip(start + 1) {
            least = std::hint::select_unpredictable(point.ratio < least_ratio, index, least);
            least_ratio = if point.ratio < least_ratio { point.ratio } else { least_ratio };
        }
        points.swap(start, least);
        infeasibility -= points[start].relief;
        if infeasibility <= 0.0 || start + 1 == end {
            return Ok(start);
        }
        start += 1;
    }
}

/// Without branches, which would be mispredicted half the time. Returns the front's length and relief.
#[inline(always)]
fn partition(
    points: &mut [Breakpoint],
    in_front: impl Fn(f64) -> bool,
    budget: &mut Budget,
) -> Step<(usize, f64)> {
    let (mut split, mut relief) = (0, 0.0);
    for first in (0..points.len()).step_by(STRETCH) {
        let (stretch, before) = (first..points.len().min(first + STRETCH), split);
        budget.spend(3 * stretch.len() as u64)?;
        for index in stretch {
            let front = in_front(points[index].ratio);
            points.swap(split, index);
            split += usize::from(front);
        }
        relief += points[before..split].iter().map(|point| point.relief).sum::<f64>();
    }
    Ok((split, relief))
}

fn pass_ties(points: &[Breakpoint], mut infeasibility: f64) -> usize {
    let spent = |point: &Breakpoint| {
        infeasibility -= point.relief;
        infeasibility <= 0.0
    };
    points.iter().position(spent).unwrap_or(points.len() - 1)
}
