//! Runs the selected engine, or lets the dense engine and branch and cut race on one cutoff. If one runs out of memory,
//! the other takes over.

use super::dense::DenseSearch;
use super::open_work::{OpenWork, translated};
use super::piece_list::{PieceList, Translation};
use super::select::{self, Selection};
use super::sparse::SparseSearch;
use super::task::{Effort, Exit, Outlook, Subsearch, Task};
use crate::base::budget::{Budget, Step, Turn};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::{AT_ONCE, Method, Situation};
use crate::base::schedule::{Claim, Schedule};
use crate::model::{Goal, SolutionSink, SparseProblem, Subproblem, to_dense, to_sparse};

/// One problem in the hands of its engines, of which at least one is made. The other is made when it gets a turn.
pub(super) struct Engines {
    selection: Selection,
    dense: Option<DenseSearch>,
    sparse: Option<SparseSearch>,
    /// The problem by its non-zeros, if it came that way and branch and cut has not begun.
    by_entries: Option<SparseProblem>,
    /// The lists of an earlier search that no engine has taken yet.
    earlier: Vec<PieceList>,
    schedule: Option<Schedule>,
}

impl Engines {
    /// `None` if the problem has no solution.
    pub fn new(
        selection: Selection,
        problem: Subproblem,
        mut earlier: Vec<PieceList>,
        task: &mut Task,
        goal: Goal,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        earlier.retain(PieceList::is_of_use);
        let (in_full, by_entries) = match (selection, problem) {
            (Selection::Sparse, Subproblem::Dense(problem)) => (None, Some(to_sparse(problem, budget)?)),
            (Selection::Sparse, Subproblem::Sparse(problem)) => (None, Some(problem)),
            (_, Subproblem::Dense(problem)) => (Some(problem), None),
            (_, Subproblem::Sparse(problem)) => match to_dense(&problem, budget)? {
                None => return Ok(None),
                in_full => (in_full, Some(problem)),
            },
        };
        let dense = in_full.map(|problem| DenseSearch::new(problem, task));
        let mut engines = Self { selection, dense, sparse: None, by_entries, earlier, schedule: None };
        if selection == Selection::Sparse {
            engines.make_sparse(goal, budget)?;
            engines.announce(budget);
        }
        Ok(Some(engines))
    }

    pub fn run(
        &mut self,
        task: &mut Task,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        if self.selection != Selection::Sparse
            && let Some(dense) = self.dense.as_mut().filter(|dense| !dense.has_root_lp())
        {
            if !dense.solve_root_lp(sink, budget)? {
                return Ok(Exit::Finished);
            }
            self.selection = match dense.has_own_method() || task.effort == Effort::Start {
                true => Selection::Dense,
                false => select::after_root_lp(self.selection, dense.has_heavy_ties(), budget),
            };
            dense.go_on_with(
                list_for(&self.earlier, true, self.selection).map(|place| self.earlier.swap_remove(place)),
            );
            self.by_entries.take_if(|_| self.selection == Selection::Dense);
            self.announce(budget);
        }
        let mut schedule = self.schedule.take().unwrap_or_else(|| Schedule::new(select::FIRST_RACE_TURN));
        let end = self.take_turns(&mut schedule, task, sink, search, budget);
        self.schedule = Some(schedule);
        end
    }

    fn take_turns(
        &mut self,
        schedule: &mut Schedule,
        task: &mut Task,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        loop {
            let claims = self.claims(schedule, task, budget);
            let Some((engine, work)) = schedule.next(&claims, budget) else { return schedule.give_up() };
            let exit = schedule.take(engine, Turn::until_pause(work), budget, |budget| match engine {
                Method::DenseEngine => self.run_dense(task, sink, search, budget),
                _ => self.make_sparse(sink.goal(), budget)?.run(task.effort, sink, search, budget),
            });
            if let Some(exit) = exit? {
                task.hints = self.dense.as_ref().map_or(task.hints, DenseSearch::hints);
                return Ok(exit);
            }
        }
    }

    fn claims(&self, schedule: &Schedule, task: &Task, budget: &Budget) -> [Claim; 2] {
        let (dense, sparse) = (Method::DenseEngine, Method::BranchAndCut);
        let stand_in = |first: Method, is_able: bool| {
            if is_able && !schedule.is_ready(first, budget) { AT_ONCE } else { 0.0 }
        };
        match self.selection {
            Selection::Dense => [(dense, AT_ONCE), (sparse, stand_in(dense, true))],
            Selection::Sparse => {
                let suits_dense =
                    self.sparse.as_ref().is_some_and(|own| select::fits_dense_engine(own.problem()));
                [(sparse, AT_ONCE), (dense, stand_in(sparse, suits_dense && !task.sparse_only))]
            }
            Selection::Race { favourite } => {
                let order = if favourite == Situation::Dense { [dense, sparse] } else { [sparse, dense] };
                order.map(|engine| (engine, engine.weight(favourite)))
            }
        }
    }

    fn run_dense(
        &mut self,
        task: &mut Task,
        sink: &dyn SolutionSink,
        search: Subsearch,
        budget: &mut Budget,
    ) -> Step<Exit> {
        if let (None, Some(sparse)) = (&self.dense, &self.sparse) {
            self.dense = to_dense(sparse.problem(), budget)?.map(|problem| DenseSearch::new(problem, task));
        }
        let held = self.sparse.as_ref().map_or(0, SparseSearch::bytes);
        self.dense.as_mut().map_or(Ok(Exit::Finished), |dense| {
            budget.holding(held, |budget| dense.run(sink, search, budget))
        })
    }

    fn make_sparse(&mut self, goal: Goal, budget: &mut Budget) -> Step<&mut SparseSearch> {
        let problem = match (self.sparse.take(), self.by_entries.take(), &self.dense) {
            (Some(sparse), ..) => return Ok(self.sparse.insert(sparse)),
            (None, Some(problem), _) => problem,
            (None, None, dense) => {
                to_sparse(dense.as_ref().expect("one engine is always made").problem().try_clone()?, budget)?
            }
        };
        let place = list_for(&self.earlier, false, self.selection);
        let sparse = SparseSearch::new(problem, place.map(|place| &self.earlier[place]), goal, budget)?;
        drop(place.map(|place| self.earlier.swap_remove(place)));
        Ok(self.sparse.insert(sparse))
    }

    fn announce(&self, budget: &Budget) {
        let engine = match self.selection {
            Selection::Sparse => "branch and cut",
            Selection::Dense => "the dense engine",
            Selection::Race { .. } => "the dense engine racing branch and cut",
        };
        let of_dense = self.dense.as_ref().map(|dense| (dense.problem().items(), dense.problem().rows()));
        if let Some((items, rows)) = of_dense.or(self.sparse.as_ref().map(SparseSearch::size)) {
            budget.log(format_args!("search: {engine}, on {items} items and {rows} rows"));
        }
    }

    pub fn outlook(&self) -> Outlook {
        Outlook {
            situation: if self.selection == Selection::Dense { Situation::Dense } else { Situation::Sparse },
            is_proving: self.selection == Selection::Dense
                && self.dense.as_ref().is_some_and(DenseSearch::is_proving),
            bytes: self.sparse.as_ref().map_or(0, SparseSearch::bytes),
        }
    }

    pub fn open_work(&self) -> Result<OpenWork, OutOfMemory> {
        let of_dense = self.dense.as_ref().map(DenseSearch::open_pieces).transpose()?.flatten();
        let of_sparse = self.sparse.as_ref().map(SparseSearch::open_pieces).transpose()?.flatten();
        // Whoever can keep only one list keeps the first, so that is the favourite's.
        let own = match self.selection {
            Selection::Dense | Selection::Race { favourite: Situation::Dense } => [of_dense, of_sparse],
            _ => [of_sparse, of_dense],
        };
        let lists = memory::collected(
            own.into_iter().flatten().chain(translated(&self.earlier, Translation::SAME)?),
        )?;
        let hints = self.dense.as_ref().map(DenseSearch::hints).unwrap_or_default();
        Ok(OpenWork { lists, hints, ..OpenWork::default() })
    }
}

/// The list that an engine wrote itself. One that runs alone takes any other too.
fn list_for(lists: &[PieceList], by_counts: bool, selection: Selection) -> Option<usize> {
    let takes_any = !matches!(selection, Selection::Race { .. }) && !lists.is_empty();
    lists.iter().position(|list| list.goes_by_counts() == by_counts).or(takes_any.then_some(0))
}
