//! The long-step ratio test: passes breakpoints, flipping their variables, while the dual still improves.

use super::matrix::{LANES, Lanes};

/// Up to this many breakpoints are passed one at a time; more are split around a pivot.
const FEW: usize = 12;

#[derive(Debug, Clone, Copy)]
pub(super) struct Breakpoint {
    pub ratio: f64,
    /// How much of the infeasibility a flip of this column removes.
    pub relief: f64,
    pub column: usize,
}

/// Appends the columns whose ratio lies in `(above, up_to]`, and returns their total relief.
#[inline(always)]
pub(super) fn gather(
    ratios: &[Lanes],
    (above, up_to): (f64, f64),
    relief: impl Fn(usize) -> f64,
    found: &mut Vec<Breakpoint>,
) -> f64 {
    let mut total = 0.0;
    for (group, tiles) in ratios.chunks(64 / LANES).enumerate() {
        let mut mask = 0u64;
        for (tile, ratios) in tiles.iter().enumerate() {
            let mut bits = 0u64;
            for (lane, &ratio) in ratios.iter().enumerate() {
                bits |= u64::from((ratio > above) & (ratio <= up_to)) << lane;
            }
            mask |= bits << (tile * LANES);
        }
        while mask != 0 {
            let offset = mask.trailing_zeros() as usize;
            let column = group * 64 + offset;
            let point = Breakpoint { ratio: tiles.as_flattened()[offset], relief: relief(column), column };
            total += point.relief;
            found.push(point);
            mask &= mask - 1;
        }
    }
    total
}

/// Moves the breakpoints to pass to the front, and returns the index of the one to stop at, in expected
/// linear time. `points` is not empty.
#[inline(always)]
pub(super) fn select(points: &mut [Breakpoint], mut infeasibility: f64) -> usize {
    let (mut start, mut end) = (0, points.len());
    while end - start > FEW {
        let samples = [start, (start + end) / 2, end - 1].map(|index| points[index].ratio);
        let pivot = samples[0].max(samples[1]).min(samples[0].min(samples[1]).max(samples[2]));
        let (mut split, mut relief) = partition(&mut points[start..end], |ratio| ratio < pivot);
        if split == 0 {
            (split, relief) = partition(&mut points[start..end], |ratio| ratio <= pivot);
            if relief >= infeasibility || start + split == end {
                return start + pass_ties(&points[start..start + split], infeasibility);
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
            return start;
        }
        start += 1;
    }
}

/// Without branches, which would be mispredicted half the time. Returns the front's length and relief.
#[inline(always)]
fn partition(points: &mut [Breakpoint], in_front: impl Fn(f64) -> bool) -> (usize, f64) {
    let mut split = 0;
    for index in 0..points.len() {
        let front = in_front(points[index].ratio);
        points.swap(split, index);
        split += usize::from(front);
    }
    (split, points[..split].iter().map(|point| point.relief).sum())
}

fn pass_ties(points: &[Breakpoint], mut infeasibility: f64) -> usize {
    let spent = |point: &Breakpoint| {
        infeasibility -= point.relief;
        infeasibility <= 0.0
    };
    points.iter().position(spent).unwrap_or(points.len() - 1)
}
