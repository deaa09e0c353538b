//! Suggests the multipliers of the filters. Only speed depends on them.
//!
//! A whole combination of the inverse's rows makes whole numbers of the basic columns. Its window is as long as the
//! spread of its multipliers, each divided by its row's price, so the best ones are a lattice's short vectors.

use std::array::from_fn;

use super::corner::{COUNT, Corner, Flips, Inverse, Multipliers, ROWS};
use super::filters::FILTERS;
use crate::base::budget::{Budget, Step};
use crate::base::lattice::{self, Basis};

/// A basic item is 0 or 1, and not merely whole. Its row of the inverse, divided by this, tests that.
const BOUND_PERIOD: f64 = 8.0;
/// The limits on a short vector's multiple, and on its spread.
const LEAST_MULTIPLE: u32 = 3;
const MOST_MULTIPLE: u32 = 13;
const WIDEST_MULTIPLE: u32 = TURN as u32;
/// A spread is measured in whole numbers, with so many to a turn.
const TURN: f64 = 65536.0;

struct Combinations([Multipliers; ROWS]);

impl Basis for Combinations {
    fn subtract(&mut self, vector: usize, other: usize, times: i64) -> bool {
        self.0[vector] = combined(&self.0[vector], -(times as f64), &self.0[other]);
        true
    }

    fn swap_down(&mut self, vector: usize) {
        self.0.swap(vector - 1, vector);
    }
}

#[inline(always)]
fn combined(one: &Multipliers, times: f64, other: &Multipliers) -> Multipliers {
    from_fn(|lane| one[lane] + times * other[lane])
}

/// How far the whole gap, spent on the slack of each row, turns a residue.
#[derive(Clone, Copy)]
struct Turns([i32; ROWS]);

impl Turns {
    #[inline(always)]
    fn of(multipliers: &Multipliers, reach: &Multipliers) -> Self {
        Self(from_fn(|lane| (multipliers[lane] * reach[lane] * TURN).clamp(-1e8, 1e8) as i32))
    }

    #[inline(always)]
    fn plus(&self, sign: i32, other: &Self) -> Self {
        Self(from_fn(|lane| self.0[lane].wrapping_add(other.0[lane].wrapping_mul(sign))))
    }

    #[inline(always)]
    fn spread(&self) -> u32 {
        let (mut least, mut most) = (0, 0);
        for &turn in &self.0 {
            (least, most) = (turn.min(least), turn.max(most));
        }
        most.abs_diff(least)
    }
}

/// The slack that the whole gap buys in each lane.
fn reach(corner: &Corner, flips: &Flips) -> Multipliers {
    let (mut reach, gap) = ([0.0; ROWS], f64::from(flips.gap) * flips.step as f64);
    corner.slack_lanes().for_each(|lane| reach[lane] = gap / flips.prices[lane] as f64);
    reach
}

/// About the length of a short vector's window at the whole gap, in turns, by the lattice's determinant.
pub(super) fn expected_width(corner: &Corner, inverse: &Inverse, flips: &Flips) -> f64 {
    let reach = reach(corner, flips);
    let volume = corner.slack_lanes().skip(1).map(|lane| reach[lane]).product::<f64>() / inverse.determinant;
    volume.powf(1.0 / corner.tight_rows as f64)
}

/// The short vectors, the shortest first, and then the bounds of the basic items.
#[inline(always)]
pub(super) fn suggest(
    corner: &Corner,
    inverse: &Inverse,
    flips: &Flips,
    budget: &mut Budget,
) -> Step<[Multipliers; FILTERS]> {
    let (rank, reach) = (corner.tight_rows, reach(corner, flips));
    let mut basis = reduced(corner, inverse, &reach, budget)?;
    let mut turns: [Turns; ROWS] = from_fn(|vector| Turns::of(&basis[vector], &reach));
    // The reduction shortens lengths, which are only a guide to spreads.
    for one in 0..rank {
        let mut spread = turns[one].spread();
        for other in (0..rank).filter(|&other| other != one) {
            for sign in [-1, 1] {
                let sum = turns[one].plus(sign, &turns[other]);
                if sum.spread() < spread {
                    (spread, turns[one]) = (sum.spread(), sum);
                    basis[one] = combined(&basis[one], sign.into(), &basis[other]);
                }
            }
        }
    }
    let (mut suggested, short) = ([[0.0; ROWS]; FILTERS], FILTERS - corner.basics().len());
    let mut order: [usize; ROWS] = from_fn(|vector| vector);
    order[..rank].sort_unstable_by_key(|&vector| turns[vector].spread());
    let (mut spreads, mut count) = ([0; FILTERS], rank.min(short));
    for filter in 0..count {
        (suggested[filter], spreads[filter]) = (basis[order[filter]], turns[order[filter]].spread());
    }
    // A bucket is far wider than a very short window. A multiple of the vector then looks closer.
    for filter in 0..short {
        let times = (WIDEST_MULTIPLE / spreads[filter].max(1)).min(MOST_MULTIPLE);
        if filter < count && count < short && times >= LEAST_MULTIPLE {
            suggested[count] = combined(&[0.0; ROWS], times.into(), &suggested[filter]);
            (spreads[count], count) = (spreads[filter].max(1) * times, count + 1);
        }
    }
    // Each sum is its spread, two vectors, and the sign of the second.
    let (mut sums, mut sum_count) = ([(0, 0, 0, 0); ROWS * ROWS], 0);
    for one in 0..rank {
        for other in 0..one {
            for sign in [-1, 1] {
                let spread = turns[one].plus(sign, &turns[other]).spread();
                (sums[sum_count], sum_count) = ((spread, one as u8, other as u8, sign as i8), sum_count + 1);
            }
        }
    }
    sums[..sum_count].sort_unstable_by_key(|sum| sum.0);
    for &(_, one, other, sign) in sums[..sum_count].iter().take(short - count) {
        suggested[count] = combined(&basis[usize::from(one)], sign.into(), &basis[usize::from(other)]);
        count += 1;
    }
    for (multipliers, row) in suggested[count..].iter_mut().zip(&inverse.rows[..=rank]) {
        *multipliers = row.map(|entry| entry / BOUND_PERIOD);
    }
    budget.spend(500 + 30 * (rank * rank) as u64)?;
    Ok(suggested)
}

fn reduced(
    corner: &Corner,
    inverse: &Inverse,
    reach: &Multipliers,
    budget: &mut Budget,
) -> Step<[Multipliers; ROWS]> {
    let (rank, mut basis) = (corner.tight_rows, Combinations(inverse.rows));
    // The count is fixed, so one basic item follows from the others.
    let units = |&basic: &usize| corner.basics()[basic].0[COUNT].wrapping_sub(1) as u32;
    basis.0.swap((0..=rank).min_by_key(units).unwrap_or(rank), rank);
    let mut vectors = [0.0; ROWS * ROWS];
    for (vector, multipliers) in vectors.chunks_exact_mut(rank + 1).zip(&basis.0[..rank]) {
        let turns = corner.slack_lanes().map(|lane| multipliers[lane] * reach[lane]);
        let mean = turns.clone().sum::<f64>() / (rank + 1) as f64;
        vector.iter_mut().zip(turns).for_each(|(entry, turn)| *entry = turn - mean);
    }
    lattice::reduce(&mut vectors[..rank * (rank + 1)], rank + 1, &mut basis, budget)?;
    Ok(basis.0)
}
