//! Searches for one structure each, on which an LP is of little use. One that recognises a problem takes turns with the
//! general engines, and shares their cutoff.
//!
//! Presolve would hide the structure, so they see the problem before it.

mod bags;
mod colouring;
#[cfg(test)]
mod tests;

use self::bags::Bags;
use self::colouring::Colouring;
use crate::base::budget::{Budget, Step};
use crate::base::methods::{Method, Situation};
use crate::base::schedule::Claim;
use crate::model::{ProblemRef, SolutionSink, Weights};

/// The share of the pairs of items that have to conflict for the colouring to run, and for it to be the favourite.
const SOME_CONFLICTS: f64 = 0.3;
const MANY_CONFLICTS: f64 = 0.35;

/// It keeps one best solution. Halted anywhere, it goes on from there.
#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub(super) enum Specialist {
    Bags(Bags),
    Colouring(Colouring),
}

impl Specialist {
    pub fn find(problem: ProblemRef, budget: &mut Budget) -> Step<Option<Self>> {
        let (least, most) = problem.window();
        if !problem.capacities().contains(&1)
            || least > 0
            || most < problem.units().iter().sum::<i64>() as usize
        {
            return Ok(None);
        }
        if budget.is_on(Method::Bags)
            && let Some(bags) = Bags::of(problem, budget)?
        {
            return Ok(Some(Self::Bags(bags)));
        }
        let colouring = if budget.is_on(Method::Colouring) {
            Colouring::of(problem, SOME_CONFLICTS, budget)?
        } else {
            None
        };
        Ok(colouring.map(Self::Colouring))
    }

    pub fn claim(&self) -> Claim {
        let (method, is_favourite) = match self {
            Self::Bags(_) => (Method::Bags, true),
            Self::Colouring(colouring) => (Method::Colouring, colouring.density >= MANY_CONFLICTS),
        };
        (method, method.weight(if is_favourite { Situation::Dense } else { Situation::Sparse }))
    }

    /// Returns once the cutoff admits no solution that has not been reported, or with false if it can do no more.
    pub fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
        match self {
            Self::Bags(bags) => bags.run(sink, budget),
            Self::Colouring(colouring) => colouring.run(sink, budget).map(|()| true),
        }
    }
}

/// Whether a row allows at most one of its items, and says no more.
fn is_choice(weights: Weights, capacity: i64) -> bool {
    capacity == 1 && weights.terms().all(|term| term.1 == 1)
}
