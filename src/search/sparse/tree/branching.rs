//! Chooses what to branch on: by pseudo-costs, and by trying both sides until those are reliable.

use super::Tree;
use super::solutions::nearest;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Method;
use crate::model::{Change, Wholes};
use crate::relax::sparse_lp::Ending;
use crate::search::sparse::cuts::{fraction, is_fractional};

const STRONG_BRANCHING_PIVOTS: usize = 12;
/// A pseudo-cost is trusted after this many measurements.
const RELIABLE: f32 = 2.0;
/// The choice is made once this many candidates running were no better.
const LOOKAHEAD: usize = 4;

/// Where a node came from, to learn from its LP.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// An item, or after the items a group.
    subject: u32,
    up: bool,
    /// How far the decision moves the subject. Zero teaches nothing.
    distance: f64,
    objective: f64,
}

/// One side of a branching.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub decision: Change,
    pub origin: Origin,
    /// The expected fall of the objective.
    pub loss: f64,
}

pub(super) enum Branching {
    Branch([Child; 2]),
    /// The other side holds nothing that passes the cutoff.
    Forced(Change),
}

/// The mean fall of the objective for each unit that a subject was moved, down and up.
pub(super) struct PseudoCosts {
    sums: Vec<[(f32, f32); 2]>,
    overall: [(f64, f64); 2],
}

impl PseudoCosts {
    pub fn new(subjects: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { sums: memory::filled([(0.0, 0.0); 2], subjects)?, overall: [(1e-6, 1e-6); 2] })
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { sums: memory::copied(&self.sums)?, ..*self })
    }

    pub fn learn(&mut self, origin: Origin, objective: f64) {
        let cost = (origin.objective - objective).max(0.0) / origin.distance;
        if origin.distance > 1e-3 && cost.is_finite() {
            let side = usize::from(origin.up);
            let (own, all) = (&mut self.sums[origin.subject as usize][side], &mut self.overall[side]);
            (*own, *all) = ((own.0 + cost as f32, own.1 + 1.0), (all.0 + cost, all.1 + 1.0));
        }
    }

    fn loss(&self, origin: Origin) -> f64 {
        let side = usize::from(origin.up);
        let (own, all) = (self.sums[origin.subject as usize][side], self.overall[side]);
        origin.distance * if own.1 > 0.0 { f64::from(own.0 / own.1) } else { all.0 / all.1 }
    }

    fn measurements(&self, subject: u32) -> f32 {
        let [down, up] = self.sums[subject as usize];
        down.1.min(up.1)
    }
}

fn score(sides: &[Child; 2]) -> f64 {
    (sides[0].loss + 1e-6) * (sides[1].loss + 1e-6)
}

impl Tree<'_> {
    /// `None` if every item is fixed.
    pub(super) fn choose_branching(&mut self, budget: &mut Budget) -> Step<Option<Branching>> {
        let mut candidates = std::mem::take(&mut self.candidates);
        let with_groups = self.first_group_row < self.problem.rows.len() && !self.is_symmetric(budget)?;
        self.list_candidates(with_groups, &mut candidates)?;
        budget.spend((3 * self.problem.items() + 60 * candidates.len()) as u64)?;
        candidates.sort_unstable_by(|a, b| score(b).total_cmp(&score(a)));
        let is_unreliable =
            |sides: &[Child; 2]| self.pseudo_costs.measurements(sides[0].origin.subject) < RELIABLE;
        let may_try = candidates.len() > 1
            && self.is_due(Method::StrongBranching, budget)
            && candidates.iter().take(LOOKAHEAD + 1).any(is_unreliable);
        let choice = match may_try {
            true => self.charged(Method::StrongBranching, budget, |tree, budget| {
                tree.try_sides(&candidates, budget)
            })?,
            false => candidates.first().copied().map(Branching::Branch),
        };
        self.candidates = candidates;
        Ok(choice.or_else(|| self.blind_branching().map(Branching::Branch)))
    }

    /// The best of the first candidates, after a try of both sides of those whose pseudo-costs are not reliable.
    fn try_sides(&mut self, candidates: &[[Child; 2]], budget: &mut Budget) -> Step<Option<Branching>> {
        let (mut best, mut stale) = (None::<[Child; 2]>, 0);
        self.simplex.save(budget)?;
        for mut sides in candidates.iter().copied() {
            if self.pseudo_costs.measurements(sides[0].origin.subject) < RELIABLE {
                for side in 0..2 {
                    if !self.strong_branch(&mut sides[side], budget)? {
                        budget.note_success();
                        return Ok(Some(Branching::Forced(sides[1 - side].decision)));
                    }
                }
            }
            stale += 1;
            if best.is_none_or(|best| score(&sides) > score(&best)) {
                (best, stale) = (Some(sides), 0);
            }
            if stale >= LOOKAHEAD {
                break;
            }
        }
        Ok(best.map(Branching::Branch))
    }

    fn list_candidates(
        &self,
        with_groups: bool,
        candidates: &mut Vec<[Child; 2]>,
    ) -> Result<(), OutOfMemory> {
        candidates.clear();
        let first_coordinate = self.wholes.map_or(usize::MAX, Wholes::items);
        for item in self.domain.free_items() {
            let (quantity, [lower, upper]) =
                (self.simplex.x()[item as usize], self.domain.bounds[item as usize]);
            if is_fractional(quantity) && (lower..upper).contains(&(quantity as i64)) {
                // The last vector of a reduced basis is the longest, so the fewest of its steps fit the LP's region.
                if item as usize >= first_coordinate {
                    candidates.clear();
                }
                let decisions = [false, true].map(|up| Change::side(item, quantity as i64, up));
                memory::push(candidates, self.sides(item, fraction(quantity), decisions))?;
            }
        }
        if !with_groups {
            return Ok(());
        }
        for (subject, row) in
            (self.problem.items() as u32..).zip((self.first_group_row..self.problem.rows.len()).step_by(2))
        {
            let (count, capacities) = (self.simplex.load(row), &self.domain.capacities[row..]);
            let below = count.floor() as i64;
            if is_fractional(count) && (-capacities[1]..capacities[0]).contains(&below) {
                let down = Change::Shrink { row: row as u32, by: (capacities[0] - below) as u32 };
                let up = Change::Shrink { row: row as u32 + 1, by: (capacities[1] + below + 1) as u32 };
                memory::push(candidates, self.sides(subject, count.fract(), [down, up]))?;
            }
        }
        Ok(())
    }

    fn sides(&self, subject: u32, fraction: f64, decisions: [Change; 2]) -> [Child; 2] {
        [false, true].map(|up| {
            let distance = if up { 1.0 - fraction } else { fraction };
            let origin = Origin { subject, up, distance, objective: self.simplex.objective() };
            Child { decision: decisions[usize::from(up)], origin, loss: self.pseudo_costs.loss(origin) }
        })
    }

    /// For a solution that looks whole yet proves nothing: it halves the range of the item whose rounding errors weigh most.
    fn blind_branching(&self) -> Option<[Child; 2]> {
        let doubt = |item: &u32| {
            let quantity = self.simplex.x()[*item as usize];
            ((quantity - nearest(quantity) as f64).abs() + 1e-15)
                * (1.0 + self.problem.profits[*item as usize].abs() as f64)
        };
        let item = self.domain.free_items().max_by(|a, b| doubt(a).total_cmp(&doubt(b)))?;
        let middle = self.domain.bounds[item as usize][0] + (self.domain.width(item) - 1) / 2;
        let is_above = nearest(self.simplex.x()[item as usize]) > middle;
        Some([!is_above, is_above].map(|up| Child {
            decision: Change::side(item, middle, up),
            origin: Origin::default(),
            loss: 0.0,
        }))
    }

    /// Measures a side's loss with a few pivots. Returns false if it is proven to hold nothing.
    fn strong_branch(&mut self, side: &mut Child, budget: &mut Budget) -> Step<bool> {
        let length = self.domain.trail.len();
        let mut open = self.decide(side.decision, budget)?;
        if open {
            self.simplex.follow(&self.domain, budget)?;
            let ending = self.simplex.probe(self.objective_limit(), STRONG_BRANCHING_PIVOTS, budget)?;
            if matches!(ending, Ending::CutOff | Ending::Infeasible) {
                let bound =
                    self.dual_bound.establish((self.problem, &self.domain), &self.simplex, ending, budget)?;
                open = self.sink.cutoff().admits(bound);
            }
            let objective = self.objective_after(ending);
            side.loss = (side.origin.objective - objective).max(0.0);
            self.pseudo_costs.learn(side.origin, objective);
            self.simplex.restore(budget)?;
        }
        self.domain.undo(self.problem, length);
        Ok(open)
    }
}
