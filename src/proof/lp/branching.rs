//! Chooses a branching from a solved dictionary: by how dear each variable looks to move, and where the rows are
//! sparse, by trying both sides of the dearest.

use super::dictionary::{LpVariable, NodeDictionary};
use super::pivots::PivotScratch;
use super::prices::{Prices, fraction};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::proof::system::System;
use crate::proof::trail::{Decision, Trail};

/// Added to `f(1−f)` in the score of a branching. A value near a bound has one side that closes at once.
const EVEN_MERIT: f64 = 0.25;
/// Any fractional group comes before any item.
const GROUP_PRIORITY: f64 = 1e30;
const MOST_TRIED: usize = 8;
const TRIAL_PIVOTS: usize = 12;

/// A branching, given by the side that should close sooner.
#[derive(Clone, Copy)]
struct Candidate {
    score: f64,
    decision: Decision,
    /// The basic variable that it moves.
    row: usize,
}

#[derive(Default)]
pub(super) struct Brancher {
    candidates: Vec<Candidate>,
    trial: NodeDictionary,
    prices: Prices,
}

impl Brancher {
    /// `None` if nothing is fractional.
    #[inline(always)]
    pub fn choose(
        &mut self,
        node: &NodeDictionary,
        trail: &Trail,
        scratch: &mut PivotScratch,
        budget: &mut Budget,
    ) -> Step<Option<Decision>> {
        if let Some(decision) = single_count(node, trail) {
            return Ok(Some(decision));
        }
        self.list_candidates(node, trail, scratch)?;
        let best =
            self.candidates.iter().max_by(|a, b| a.score.total_cmp(&b.score)).map(|best| best.decision);
        if System::is_dense(&trail.system.problem)
            || self.candidates.len() < 2
            || matches!(best, Some(Decision::Limit(..)))
        {
            return Ok(best);
        }
        self.candidates.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
        self.try_sides(node, trail.system, scratch, budget)
    }

    #[inline(always)]
    fn list_candidates(
        &mut self,
        node: &NodeDictionary,
        trail: &Trail,
        scratch: &mut PivotScratch,
    ) -> Step<()> {
        let system = trail.system;
        self.candidates.clear();
        scratch.measure_ease(node);
        for (row, basic) in node.basics.iter().enumerate() {
            let (part, priority, decision) = match basic.variable {
                LpVariable::Item(item) if trail.fixed[item as usize].is_none() => {
                    let Some(part) = fraction(basic.value) else { continue };
                    (part, 1.0, Decision::Fix(item, part < 0.5))
                }
                LpVariable::Slack(limit) if system.group_rows.contains(&(limit as usize)) => {
                    let (limit, slack) = (limit as usize, basic.value / system.scales[limit as usize]);
                    let Some(part) = fraction(slack).filter(|_| slack > 0.0 && slack < 1e18) else {
                        continue;
                    };
                    let below = trail.capacities[limit] - slack as i64 - 1;
                    // The group's other row offers the nearer side.
                    if part > 0.5 + 1e-6 || below < -trail.capacities[system.opposite(limit)] {
                        continue;
                    }
                    (part, GROUP_PRIORITY * system.scales[limit].powi(2), Decision::Limit(limit, below))
                }
                _ => continue,
            };
            let score = priority * (part * (1.0 - part) + EVEN_MERIT) / scratch.mobility(node, row).powi(2);
            memory::push(&mut self.candidates, Candidate { score, decision, row })?;
        }
        Ok(())
    }

    /// Strong branching on the first candidates.
    #[inline(always)]
    fn try_sides(
        &mut self,
        node: &NodeDictionary,
        system: &System,
        scratch: &mut PivotScratch,
        budget: &mut Budget,
    ) -> Step<Option<Decision>> {
        let (mut best, mut best_score) = (self.candidates[0].decision, 0.0);
        for &Candidate { decision, row, .. } in self.candidates.iter().take(MOST_TRIED) {
            let Decision::Fix(item, first) = decision else { continue };
            let mut losses = [0.0; 2];
            for taken in [first, !first] {
                self.trial.copy_from(node, budget)?;
                (self.trial.basics[row].lower, self.trial.basics[row].upper) =
                    (f64::from(taken), f64::from(taken));
                scratch.solve(&mut self.trial, system, (false, TRIAL_PIVOTS), &mut self.prices, budget)?;
                if self.prices.gap < 0.0 {
                    return Ok(Some(Decision::Fix(item, taken)));
                }
                losses[usize::from(taken)] = (node.gap - self.trial.gap).max(1e-3 * node.gap);
            }
            if losses[0] * losses[1] > best_score {
                (best, best_score) = (Decision::Fix(item, losses[1] > losses[0]), losses[0] * losses[1]);
            }
        }
        Ok(Some(best))
    }
}

/// If the only group is that of all items, splits its range until one count is left. That is done once near the
/// root, where it would otherwise recur in many subtrees.
#[inline(always)]
fn single_count(node: &NodeDictionary, trail: &Trail) -> Option<Decision> {
    let (system, row) = (trail.system, trail.system.group_rows.start);
    if system.group_rows.len() != 2 || system.problem.rows.get(row).len() < system.problem.items() {
        return None;
    }
    let (least, most) = (-trail.capacities[row + 1], trail.capacities[row]);
    (least < most).then(|| {
        let basic = node.basics.iter().find(|basic| basic.variable == LpVariable::Slack(row as u32));
        let slack = basic.map_or(0.0, |basic| basic.value / system.scales[row]);
        Decision::Limit(row, ((most as f64 - slack + 1e-6) as i64).clamp(least, most - 1))
    })
}
