//! Dual fixing: items that have no lock in the direction that their profit prefers.
//!
//! An item that is worth nothing and relieves no row can be dropped from any solution at no loss. One that
//! costs nothing and burdens no row can be added to any.

use super::postsolve::{Keeps, Reduced};
use super::reduction::{Applied, Reduction};
use super::remainder::remainder;
use crate::base::budget::Budget;
use crate::model::{Domain, SparseProblem};

pub(super) struct DualFixing;

impl Reduction for DualFixing {
    const NAME: &'static str = "dual fixing";
    const KEEPS: Keeps = Keeps::OneBest;

    fn apply(problem: SparseProblem, budget: &mut Budget) -> Applied {
        let mut domain = None;
        for (item, &profit) in (0..).zip(&problem.profits) {
            budget.spend(4)?;
            let all = |sign: i64| problem.column(item).iter().all(|entry| entry.1.signum() == sign);
            let taken = if profit <= 0 && all(1) {
                false
            } else if profit >= 0 && all(-1) {
                true
            } else {
                continue;
            };
            let domain = match &mut domain {
                Some(domain) => domain,
                none => none.insert(Domain::new(&problem, budget)?),
            };
            domain.fix(&problem, item, taken)?;
        }
        let Some(mut domain) = domain else { return Ok(Some(Reduced::unchanged(problem))) };
        if !domain.propagate(&problem, budget)? {
            return Ok(None);
        }
        remainder(&problem, &domain, problem.cuts.iter(), Self::KEEPS, budget).map(Some)
    }
}
