//! The solutions that show a value, or an end of the range, to be attained.

use super::failure::{ProofFailure, Written};
use crate::base::budget::Budget;
use crate::base::memory;
use crate::model::{Collector, Goal};
use crate::presolve::{self, Keeps};
use crate::range::Query;
use crate::search::{self, Effort, Job, Task};

/// The columns of the best solution if it has this count, or else of a wanted one that is known to exist.
///
/// A solver keeps only the value of the others that it has met, so that one is searched for again.
pub(super) fn with_count(query: &Query, count: usize, budget: &mut Budget) -> Written<Vec<bool>> {
    if let Some(best) = query.shared.incumbent().best().filter(|best| best.units == count) {
        return Ok(memory::copied(best.columns())?);
    }
    let (fixings, collector) =
        (query.restriction.fixings(), Collector::new(query.wanted_cutoff(), Goal::Any));
    let open = presolve::without_fixed(query.model, fixings, (count, count), Keeps::EverySolution, budget)?;
    if let Some(problem) = open {
        let job = Job { problem, task: Task::new(Effort::Proof) };
        budget.quietly(|budget| job.finish(search::begin, &collector, budget))?;
    }
    let found = collector.best().take();
    found.map(|(_, columns)| columns).ok_or(ProofFailure::Untrue)
}
