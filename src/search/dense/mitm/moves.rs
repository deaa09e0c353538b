//! A base choice, and the moves away from it that the gap can pay for.
//!
//! A move flips one item, or gives a block another setting. The moves of a block exclude each other, so they
//! form a group, and a solution is the base with at most one move from each group. The block's rows then hold
//! by themselves and need no lane.

use std::ops::Range;

use super::blocks::{Setting, blocks};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::vector::LANES;
use crate::model::{Cutoff, Goal};
use crate::search::dense::root::CountRoot;
use crate::search::select;

/// Two vectors also hold the profit and the cost.
pub(super) const MOST_ROWS: usize = 2 * LANES - 2;
/// A subset names its last move, and holds its count, in 16 bits.
const MOST_MOVES: usize = 4096;
const MOST_UNITS: i64 = i16::MAX as i64;

#[derive(Debug)]
pub(super) struct Move {
    flips: Range<usize>,
    /// At most what it takes of the gap.
    pub cost: f64,
    /// What it adds to the count, to the value, and to each row that has a lane.
    pub count: i32,
    pub profit: i64,
    pub weights: [i64; MOST_ROWS],
}

#[derive(Debug)]
pub(in crate::search::dense) struct Moves {
    /// Moves are left out that this cutoff rules out, or that cost more than this share of its gap.
    pub(super) cutoff: Cutoff,
    pub(super) gap_fraction: f64,
    pub(super) base: Vec<bool>,
    /// The row in each lane. Any other row is checked when two halves match.
    pub(super) lane_rows: Vec<usize>,
    /// Group after group, each with its cheapest first.
    pub(super) moves: Vec<Move>,
    /// The group with the cheapest move first.
    pub(super) groups: Vec<Range<usize>>,
    flips: Vec<u32>,
    /// At most what the base itself takes of the gap. It is infinite if a block has no setting.
    base_cost: f64,
}

impl Moves {
    /// `None` if there are too many items, or more long rows that the LP prices than there are lanes.
    pub fn new(
        root: &CountRoot,
        cutoff: Cutoff,
        goal: Goal,
        gap_fraction: f64,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let (problem, gap) = (&root.problem, root.gap(cutoff));
        let is_long = |row: usize| {
            select::is_long(problem.row(row).iter().filter(|&&weight| weight != 0).count(), problem.items())
        };
        let hard_rows = || (0..problem.rows()).filter(|&row| root.duals[row] > 0.0 && is_long(row)).count();
        if problem.items() > MOST_MOVES
            || problem.units.iter().sum::<i64>() > MOST_UNITS
            || (problem.rows() > MOST_ROWS && hard_rows() > MOST_ROWS)
        {
            return Ok(None);
        }
        let mut moves = Self {
            cutoff,
            gap_fraction,
            base: memory::collected(root.reduced_costs.iter().map(|&cost| cost > 0.0))?,
            lane_rows: Vec::new(),
            moves: memory::with_capacity(problem.items())?,
            groups: memory::with_capacity(problem.items())?,
            flips: memory::with_capacity(problem.items())?,
            base_cost: 0.0,
        };
        let (mut item_is_set, mut row_holds) =
            (memory::filled(false, problem.items())?, memory::filled(false, problem.rows())?);
        for block in blocks(root, budget)? {
            if block.are_copies && goal == Goal::Every {
                continue;
            }
            let Some(settings) = block.settings(root, gap, budget)? else { continue };
            block.items.iter().for_each(|&item| item_is_set[item as usize] = true);
            block.rows.iter().for_each(|&row| row_holds[row] = true);
            moves.add_group(&block.items, &settings, gap_fraction * gap)?;
        }
        for item in (0..problem.items()).filter(|&item| !item_is_set[item]) {
            let (taken, cost) = (u64::from(moves.base[item]), root.reduced_costs[item].abs());
            moves.add_group(
                &[item as u32],
                &[Setting { taken, cost: 0.0 }, Setting { taken: 1 - taken, cost }],
                gap_fraction * gap,
            )?;
        }
        let mut rows = root.by_looseness((0..problem.rows()).filter(|&row| !row_holds[row]))?;
        if rows.len() > LANES - 2 {
            let priced = rows.partition_point(|row| row.0 == 0.0);
            rows[..priced].sort_unstable_by_key(|row| (!is_long(row.1), row.1));
        }
        // The second vector costs time, which only rows that are long and tight repay.
        let is_needed =
            |&(place, row): &(usize, &(f64, usize))| place < LANES - 2 || (row.0 < 1.0 && is_long(row.1));
        moves.lane_rows = memory::collected(
            rows.iter().enumerate().filter(is_needed).take(MOST_ROWS).map(|(_, row)| row.1),
        )?;
        moves.measure(root);
        Ok((moves.moves.len() <= MOST_MOVES).then_some(moves))
    }

    /// The cheapest setting goes into the base, and the others become moves, up to a cost of `most`.
    fn add_group(&mut self, items: &[u32], settings: &[Setting], most: f64) -> Step<()> {
        let Some((first, others)) = settings.split_first() else {
            self.base_cost = f64::INFINITY;
            return Ok(());
        };
        self.base_cost += first.cost;
        items
            .iter()
            .enumerate()
            .for_each(|(place, &item)| self.base[item as usize] = first.taken >> place & 1 == 1);
        let start = self.moves.len();
        for setting in others.iter().filter(|setting| setting.cost - first.cost <= most) {
            let (first_flip, differ) = (self.flips.len(), setting.taken ^ first.taken);
            for (_, &item) in items.iter().enumerate().filter(|(place, _)| differ >> place & 1 == 1) {
                memory::push(&mut self.flips, item)?;
            }
            let (flips, cost) = (first_flip..self.flips.len(), setting.cost - first.cost);
            memory::push(
                &mut self.moves,
                Move { flips, cost, count: 0, profit: 0, weights: [0; MOST_ROWS] },
            )?;
        }
        if self.moves.len() > start {
            memory::push(&mut self.groups, start..self.moves.len())?;
        }
        Ok(())
    }

    /// Sums up what each move changes, and puts the groups in order.
    fn measure(&mut self, root: &CountRoot) {
        let Self { base, lane_rows, moves, groups, flips, .. } = self;
        for one in moves.iter_mut() {
            let flips = flips[one.flips.clone()].iter().map(|&item| item as usize);
            let change = |numbers: &[i64]| {
                flips.clone().map(|item| if base[item] { -numbers[item] } else { numbers[item] }).sum::<i64>()
            };
            (one.count, one.profit) = (change(&root.problem.units) as i32, change(&root.problem.profits));
            one.weights
                .iter_mut()
                .zip(&*lane_rows)
                .for_each(|(weight, &row)| *weight = change(root.problem.row(row)));
        }
        groups.sort_unstable_by(|a, b| moves[a.start].cost.total_cmp(&moves[b.start].cost));
    }

    /// At least what the moves of a solution that `cutoff` admits, and the slack of the lanes, may cost.
    pub(super) fn gap(&self, root: &CountRoot, cutoff: Cutoff) -> f64 {
        let gap = root.gap(cutoff);
        gap - self.base_cost + 4.0 * f64::EPSILON * gap.abs()
    }

    /// The lanes whose rows the LP prices. They span the grid, and so decide what a meeting costs.
    pub(super) fn priced_rows(&self, root: &CountRoot) -> usize {
        self.lane_rows.iter().filter(|&&row| root.duals[row] > 0.0).count()
    }

    pub(super) fn of_group(&self, group: usize) -> &[Move] {
        &self.moves[self.groups[group].clone()]
    }

    /// The cost of a group's dearest move.
    pub(super) fn dearest(&self, group: usize) -> f64 {
        self.of_group(group).iter().map(|one| one.cost).fold(0.0, f64::max)
    }

    pub(super) fn apply(&self, index: usize, chosen: &mut [bool]) {
        self.flips[self.moves[index].flips.clone()].iter().for_each(|&item| chosen[item as usize] ^= true);
    }
}
