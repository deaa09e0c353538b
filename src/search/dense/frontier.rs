//! The order in which counts are searched: outwards from the LP's own, always on the side with the better bound.
//!
//! The LP's bound is concave in the count, so the best count left is beside those already searched. Each side
//! is bounded by the LP over all its counts, so only speed rests on concavity.

use super::count::CountLp;
use crate::base::budget::{Budget, Step};
use crate::model::{Cutoff, Window, saturated};

/// The counts that are left below the searched ones, or above them.
#[derive(Debug, Clone, Copy)]
pub(super) struct Flank {
    pub counts: Window,
    pub upper_bound: i64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Frontier {
    flanks: [Option<Flank>; 2],
}

impl Frontier {
    pub fn new(counts: &mut CountLp, lp_count: f64, budget: &mut Budget) -> Step<Self> {
        let (least, most) = counts.problem.window();
        let middle = (lp_count as usize).clamp(least, most);
        Ok(Self {
            flanks: [flank(counts, (least, middle), budget)?, flank(counts, (middle + 1, most), budget)?],
        })
    }

    /// No solution at a count that is left is worth more.
    pub fn upper_bound(&self) -> i64 {
        self.flanks.iter().flatten().map(|flank| flank.upper_bound).max().unwrap_or(i64::MIN)
    }

    /// The count to search next, if `cutoff` admits any.
    pub fn next(&self, cutoff: Cutoff) -> Option<usize> {
        let side = self.better_side();
        let flank = self.flanks[side].filter(|flank| cutoff.admits(flank.upper_bound))?;
        Some(if side == 0 { flank.counts.1 } else { flank.counts.0 })
    }

    /// Moves past the count that `next` gave. Halted, it stays where it was.
    pub fn advance(&mut self, counts: &mut CountLp, budget: &mut Budget) -> Step<()> {
        let side = self.better_side();
        self.flanks[side] = match self.flanks[side].map(|flank| flank.counts) {
            Some((least, most)) if least < most => flank(counts, (least + side, most + side - 1), budget)?,
            _ => None,
        };
        Ok(())
    }

    /// The count that comes next, whatever the cutoff, and all the others.
    pub fn split_off_next(&self) -> (Option<Flank>, [Option<Flank>; 2]) {
        let (side, mut others) = (self.better_side(), self.flanks);
        let Some(flank) = others[side].take() else { return (None, others) };
        let (least, most) = flank.counts;
        others[side] = (least < most).then(|| Flank { counts: (least + side, most + side - 1), ..flank });
        let next = if side == 0 { most } else { least };
        (Some(Flank { counts: (next, next), ..flank }), others)
    }

    fn better_side(&self) -> usize {
        let [below, above] = self.flanks.map(|flank| flank.map(|flank| flank.upper_bound));
        usize::from(above > below)
    }
}

fn flank(counts: &mut CountLp, window: Window, budget: &mut Budget) -> Step<Option<Flank>> {
    if window.0 > window.1 {
        return Ok(None);
    }
    let bound = counts.relax(window, budget)?;
    bound.finished.map(|()| Some(Flank { counts: window, upper_bound: saturated(bound.upper_bound()) }))
}
