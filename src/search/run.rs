//! Runs the selected engine, or lets the dense engine and branch and cut race on one cutoff.

use super::dense::{DenseSearch, DenseState};
use super::one_row;
use super::select::{self, Selection};
use super::sparse::SparseSearch;
use super::task::{Effort, Exit, Subsearch, Task};
use crate::base::budget::{Budget, Halt, Step};
use crate::base::record::record;
use crate::model::{DenseProblem, SolutionSink, SparseProblem, Subproblem, to_dense, to_sparse};

/// The dense engine loses a little when its turn ends, so each turn is this much longer.
const TURN_GROWTH: u64 = 3;

/// One problem in the hands of its engines, which can be halted and run again.
#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub(super) enum Run {
    Sparse(SparseSearch),
    Dense { selection: Selection, problem: DenseProblem, state: DenseState, rival: Rival },
}
record!(Run: 0 => Sparse(search), 1 => Dense { selection, problem, state, rival });

/// Branch and cut beside the dense engine. It starts only if it gets a turn.
pub(super) struct Rival {
    sparse: Option<SparseSearch>,
    /// The problem by its non-zeros, if it came that way.
    waiting: Option<SparseProblem>,
}
record!(Rival { sparse, waiting });

fn announce(engine: &str, (items, rows): (usize, usize), budget: &Budget) {
    budget.log(format_args!("search: {engine}, on {items} items and {rows} rows"));
}

impl Run {
    /// `None` if the problem is settled at once.
    pub fn start(
        selection: Selection,
        problem: Subproblem,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let size = (problem.as_ref().items(), problem.as_ref().rows());
        let (dense, waiting) = match (selection, problem) {
            (Selection::Knapsack, problem) => {
                announce("the knapsack solver", size, budget);
                return one_row::solve(problem.as_ref(), (size.1 == 1).then_some(0), sink, budget)
                    .map(|()| None);
            }
            (Selection::Sparse, problem) => {
                let problem = match problem {
                    Subproblem::Sparse(problem) => problem,
                    Subproblem::Dense(problem) => to_sparse(problem, budget)?,
                };
                return Ok(Some(Self::Sparse(SparseSearch::new(problem, budget)?)));
            }
            (_, Subproblem::Dense(problem)) => (problem, None),
            (_, Subproblem::Sparse(problem)) => match to_dense(&problem, budget)? {
                None => return Ok(None),
                Some(dense) => (dense, Some(problem)),
            },
        };
        Ok(Some(Self::Dense {
            selection,
            problem: dense,
            state: DenseState::default(),
            rival: Rival { sparse: None, waiting },
        }))
    }

    pub fn run(
        &mut self,
        task: &mut Task,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        let effort = task.effort;
        let (selection, problem, state, rival) = match self {
            Self::Dense { selection, problem, state, rival } => (selection, &*problem, state, rival),
            Self::Sparse(sparse) => {
                task.went_by_counts.get_or_insert(false);
                announce("branch and cut", sparse.size(), budget);
                return sparse.run(effort, sink, search, &mut |_| Ok(None), budget);
            }
        };
        let (size, mut went_by_counts) = ((problem.items(), problem.rows()), None);
        let mut engines = |task: &mut Task| {
            let mut dense = DenseSearch::new(problem, (task, state), sink, search, budget)?;
            *selection = select::after_root_lp(*selection, dense.has_heavy_ties(), budget);
            went_by_counts = Some(*selection == Selection::Dense);
            match *selection {
                Selection::Race { dense_share } if effort != Effort::Start && !dense.has_own_method() => {
                    announce("the dense engine racing branch and cut", size, budget);
                    race(&mut dense, dense_share, (problem, rival), (effort, sink, search), budget)
                }
                _ => {
                    announce("the dense engine", size, budget);
                    rival.waiting = None;
                    dense.run(budget)
                }
            }
        };
        let end = engines(task);
        task.went_by_counts = task.went_by_counts.or(went_by_counts);
        end
    }
}

impl Rival {
    fn started(&mut self, in_full: &DenseProblem, budget: &mut Budget) -> Step<&mut SparseSearch> {
        Ok(match &mut self.sparse {
            Some(sparse) => sparse,
            unstarted => {
                let problem =
                    self.waiting.take().map_or_else(|| to_sparse(in_full.try_clone()?, budget), Ok)?;
                unstarted.insert(SparseSearch::new(problem, budget)?)
            }
        })
    }
}

/// Branch and cut keeps its tree throughout. Between two of its nodes, the dense engine gets the turns that
/// it is owed.
fn race(
    dense: &mut DenseSearch,
    dense_share: f64,
    (in_full, rival): (&DenseProblem, &mut Rival),
    (effort, sink, search): (Effort, &dyn SolutionSink, Subsearch),
    budget: &mut Budget,
) -> Step<Exit> {
    let (start, mut turn, mut dense_work) =
        (budget.counters.work, (dense_share * select::FIRST_TURN as f64) as u64, 0);
    let mut dense_turn = |budget: &mut Budget| {
        let now = budget.counters.work;
        // As the favourite, the dense engine gets a turn before its share covers it. As the outsider, only after.
        let due = if dense_share < 1.0 { dense_work + turn } else { dense_work };
        if due as f64 > dense_share * (now - start - dense_work) as f64 {
            return Ok(None);
        }
        let exit = budget.optional(turn, |budget| dense.run(budget))?;
        dense_work += budget.counters.work - now;
        turn = turn.saturating_mul(TURN_GROWTH);
        Ok(exit)
    };
    if let Some(exit) = dense_turn(budget)? {
        return Ok(exit);
    }
    match rival
        .started(in_full, budget)
        .and_then(|sparse| sparse.run(effort, sink, search, &mut dense_turn, budget))
    {
        // The dense engine needs far less memory, and can go on alone.
        Err(Halt::MemoryLimit) => dense.run(budget),
        other => other,
    }
}
