//! One search from its presolve to its end, through as many restarts as it takes.

use super::bounded::BoundedSink;
use super::links::Links;
use super::near_ties::NearTies;
use super::open_work::OpenWork;
use super::piece_list::PieceList;
use super::run::Engines;
use super::specialists::Specialist;
use super::split::{self, Outcome, Split};
use super::task::{Begun, Exit, Job, Outlook, Task};
use super::{one_row, select};
use crate::base::budget::{Budget, Halt, Step, Turn};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::{Method, Situation};
use crate::base::schedule::Schedule;
use crate::model::{Cutoff, Goal, SolutionSink, SparseProblem, Subproblem, Weights, to_sparse};
use crate::presolve::{self, Keeps, Place, Postsolve, Reduced};

/// About what presolve takes for each weight. It cannot pause, so the general engines are charged that in advance.
const PRESOLVE_WORK: u64 = 100;

/// What a presolved problem has become.
#[expect(clippy::large_enum_variant, reason = "a search has one")]
enum Stage {
    Finished,
    /// It is not presolved before a specialist has had its first turns.
    Waiting(Subproblem),
    Split(Split),
    Links(Links),
    NearTies(NearTies),
    OneRow(Subproblem),
    Engines(Engines),
}

/// A specialist that takes turns with the stage.
struct Rival {
    specialist: Specialist,
    postsolve: Postsolve,
    schedule: Schedule,
    has_given_up: bool,
}

struct Search {
    task: Task,
    postsolve: Postsolve,
    /// `None` during a presolve.
    stage: Option<Stage>,
    rival: Option<Rival>,
    /// The best that it has reported.
    upper_bound: i64,
    outlook: Outlook,
}

/// Presolves a problem and chooses how to search it. With `saved`, the search covers only what that leaves open.
pub(crate) fn begin(
    Job { problem: Reduced { problem, postsolve }, task }: Job,
    saved: Option<&OpenWork>,
    outer: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<Box<dyn Begun>> {
    let mut search =
        Search { task, postsolve, stage: None, rival: None, upper_bound: i64::MAX, outlook: Outlook::SPARSE };
    let sink = &BoundedSink::new(outer, i64::MAX);
    let problem = match saved {
        Some(saved) => search.narrow_to(saved, problem, budget)?,
        None => Some(problem),
    };
    if let Some(problem) =
        problem.as_ref().filter(|_| search.task.is_outermost_proof() && sink.goal() != Goal::Every)
        && let Some(specialist) = Specialist::find(problem.as_ref(), budget)?
    {
        let (postsolve, mut schedule) =
            (search.postsolve.try_clone()?, Schedule::new(select::FIRST_RACE_TURN));
        schedule.charge(Method::GeneralEngines, PRESOLVE_WORK * problem.as_ref().entries() as u64);
        search.rival = Some(Rival { specialist, postsolve, schedule, has_given_up: false });
    }
    let saved = saved.filter(|saved| saved.lists.iter().any(PieceList::is_of_use));
    search.stage = Some(match problem {
        Some(problem) if search.rival.is_some() && saved.is_none() => Stage::Waiting(problem),
        Some(problem) => search.prepare(problem, saved, sink, budget)?,
        None => Stage::Finished,
    });
    search.upper_bound = sink.upper_bound();
    Ok(memory::boxed(search)?)
}

impl Begun for [Search; 1] {
    fn run(&mut self, outer: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let [search] = self;
        let sink = BoundedSink::new(outer, search.upper_bound);
        let end = search.run(&sink, budget);
        search.upper_bound = sink.upper_bound();
        end
    }

    fn outlook(&self) -> Option<Outlook> {
        self[0].stage.as_ref().map(|_| self[0].outlook)
    }

    fn open_work(&self) -> Result<OpenWork, OutOfMemory> {
        let open = match &self[0].stage {
            Some(Stage::Split(split)) => split.open_work()?,
            Some(Stage::Engines(engines)) => engines.open_work()?,
            _ => OpenWork::default(),
        };
        open.lifted(&self[0].postsolve)
    }
}

impl Search {
    fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        loop {
            let mut rival = self.rival.take();
            let exit = match &mut rival {
                Some(rival) => self.race(rival, sink, budget),
                None => self.run_stage(sink, budget),
            };
            self.rival = rival;
            match exit? {
                Exit::Finished => break,
                Exit::GaveUp => return Ok(()),
                Exit::ProofIsDue => return Err(Halt::Pause),
                Exit::Restart(rest) => {
                    self.stage = None;
                    self.postsolve.push(rest.postsolve, budget)?;
                    self.stage = Some(self.prepare(rest.problem, None, sink, budget)?);
                }
            }
        }
        sink.close();
        Ok(())
    }

    fn race(&mut self, rival: &mut Rival, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<Exit> {
        let Rival { specialist, postsolve, schedule, has_given_up } = rival;
        let general = (Method::GeneralEngines, Method::GeneralEngines.weight(Situation::Sparse));
        loop {
            let claims = [specialist.claim(), general];
            let Some((method, work)) = schedule.next(&claims[usize::from(*has_given_up)..], budget) else {
                return schedule.give_up();
            };
            let exit = schedule.take(method, Turn::until_pause(work), budget, |budget| match method {
                Method::GeneralEngines => self.run_stage(sink, budget).map(Some),
                _ => {
                    *has_given_up = !specialist.run(&postsolve.sink(sink), budget)?;
                    Ok((!*has_given_up).then_some(Exit::Finished))
                }
            });
            if let Some(exit) = exit?.flatten() {
                return Ok(exit);
            }
        }
    }

    fn run_stage(&mut self, outer: &dyn SolutionSink, budget: &mut Budget) -> Step<Exit> {
        let Self { task, postsolve, stage, outlook, .. } = self;
        let sink: &dyn SolutionSink = &postsolve.sink(outer);
        match stage {
            None | Some(Stage::Finished) => Ok(Exit::Finished),
            Some(_) if sink.cutoff() == Cutoff::CLOSED => Ok(Exit::Finished),
            Some(Stage::Split(split)) => {
                let end =
                    budget.measured(Method::Components, |budget| split.run(task.effort, sink, begin, budget));
                outlook.bytes = split.bytes();
                end
            }
            Some(Stage::Links(links)) => {
                budget.measured(Method::Links, |budget| links.run(task, sink, begin, budget))
            }
            Some(Stage::NearTies(near_ties)) => {
                budget.measured(Method::NearTies, |budget| near_ties.run(task.effort, sink, begin, budget))
            }
            Some(Stage::Engines(engines)) => {
                let end = engines.run(task, sink, begin, budget);
                *outlook = engines.outlook();
                end
            }
            Some(Stage::OneRow(problem)) => {
                let (whole, row) = (problem.as_ref(), (problem.as_ref().rows() == 1).then_some(0));
                if budget
                    .attempt(Method::Knapsack, |budget| one_row::solve(whole, row, sink, budget))?
                    .is_some()
                {
                    return Ok(Exit::Finished);
                }
                task.without_knapsack = true;
                Ok(restart_with(problem))
            }
            Some(Stage::Waiting(problem)) => Ok(restart_with(problem)),
        }
    }

    /// What the fixings and the ties of `saved` leave of the problem, if it has any solution.
    fn narrow_to(
        &mut self,
        saved: &OpenWork,
        problem: Subproblem,
        budget: &mut Budget,
    ) -> Step<Option<Subproblem>> {
        let pieces: usize = saved.lists.iter().map(|list| list.pieces.len()).sum();
        budget.log(format_args!("search: going on where it was stopped, with {pieces} open pieces"));
        self.task.hints = saved.hints;
        let (whole, mut fixings) = (problem.as_ref(), memory::filled(None, problem.as_ref().items())?);
        for &(item, taken) in &saved.fixings {
            let state = match self.postsolve.fate(item) {
                Place::Item(place) => *fixings[place as usize].get_or_insert(taken),
                Place::Fixed(state) => state,
            };
            if state != taken {
                return Ok(None);
            }
        }
        let rest = presolve::without_fixed(whole, &fixings, whole.window(), Keeps::OneBest, budget)?;
        let Some(Reduced { problem, postsolve }) = rest else { return Ok(None) };
        self.postsolve.push(postsolve, budget)?;
        let place = |item: u32| self.postsolve.place(item as usize);
        let ties = memory::collected(saved.ties.iter().filter_map(|tie| place(tie.0).zip(place(tie.1))))?;
        if ties.is_empty() {
            return Ok(Some(problem));
        }
        let Reduced { problem, postsolve } =
            presolve::with_ties(&by_entries(problem, budget)?, &ties, budget)?;
        self.postsolve.push(postsolve, budget)?;
        Ok(Some(Subproblem::Sparse(problem)))
    }

    /// Presolves until a stage can take the problem. It is to go on with the lists of `saved`, if there are any.
    fn prepare(
        &mut self,
        mut problem: Subproblem,
        saved: Option<&OpenWork>,
        outer: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<Stage> {
        let needed = if outer.goal() == Goal::Every || saved.is_some() {
            Keeps::EverySolution
        } else {
            Keeps::OneBest
        };
        loop {
            let Some(rest) = presolved(problem, needed, budget)? else { return Ok(Stage::Finished) };
            self.postsolve.push(rest.postsolve, budget)?;
            let lists = saved.map_or(Ok(Vec::new()), |saved| saved.lists_within(&self.postsolve))?;
            let next = choose(rest.problem, lists, &mut self.task, &self.postsolve.sink(outer), budget)?;
            match next {
                Choice::Stage(stage) => return Ok(stage),
                Choice::Again(rest) => {
                    self.postsolve.push(rest.postsolve, budget)?;
                    problem = rest.problem;
                }
            }
        }
    }
}

fn restart_with(problem: &mut Subproblem) -> Exit {
    Exit::Restart(Reduced::unchanged(std::mem::replace(problem, Subproblem::Dense(Default::default()))))
}

fn by_entries(problem: Subproblem, budget: &mut Budget) -> Step<SparseProblem> {
    match problem {
        Subproblem::Sparse(problem) => Ok(problem),
        Subproblem::Dense(problem) => to_sparse(problem, budget),
    }
}

/// `None` if there is no solution.
fn presolved(problem: Subproblem, needed: Keeps, budget: &mut Budget) -> Step<Option<Reduced<Subproblem>>> {
    let current = match problem {
        Subproblem::Sparse(problem) => Reduced::unchanged(problem),
        Subproblem::Dense(problem) => match presolve::propagate_dense(Reduced::unchanged(problem), budget)? {
            None => return Ok(None),
            Some(dense) if select::stays_in_full(&dense.problem, budget) => {
                return Ok(Some(dense.map(Subproblem::Dense)));
            }
            Some(Reduced { problem, postsolve }) => {
                Reduced { problem: to_sparse(problem, budget)?, postsolve }
            }
        },
    };
    Ok(presolve::presolve(current, needed, budget)?.map(|sparse| sparse.map(Subproblem::Sparse)))
}

#[expect(clippy::large_enum_variant, reason = "it is returned once for each presolve")]
enum Choice {
    Stage(Stage),
    /// Components are fixed, and what is left is to be presolved anew.
    Again(Reduced<Subproblem>),
}

/// Takes a presolved problem apart, or gives it to its engines.
fn choose(
    mut problem: Subproblem,
    lists: Vec<PieceList>,
    task: &mut Task,
    sink: &dyn SolutionSink,
    budget: &mut Budget,
) -> Step<Choice> {
    sink.tighten_upper_bound(Weights::Dense(problem.as_ref().profits()).activity_range(budget)?.1);
    if problem.as_ref().items() == 0 {
        sink.offer(problem.as_ref(), &[], budget)?;
    }
    if problem.as_ref().items() == 0 || sink.cutoff() == Cutoff::CLOSED {
        return Ok(Choice::Stage(Stage::Finished));
    }
    problem = match problem {
        // Each way of taking a problem apart keeps only one best solution.
        Subproblem::Sparse(sparse) if sink.goal() != Goal::Every => {
            // Fixing a component at its optimum might contradict the lists, so beside them none is fixed.
            let may_fix = lists.is_empty();
            match split::split(&sparse, task, may_fix, sink, begin, budget)? {
                Outcome::Whole => {}
                Outcome::Finished => return Ok(Choice::Stage(Stage::Finished)),
                Outcome::Fixed(rest) => return Ok(Choice::Again(rest)),
                Outcome::Apart(found) => {
                    return Ok(Choice::Stage(Stage::Split(Split::new(sparse, found, lists, budget)?)));
                }
            }
            if task.is_outermost_proof() && may_fix {
                if let Some(plan) = Links::find(&sparse, task, sink, budget)? {
                    return Ok(Choice::Stage(Stage::Links(Links::new(sparse, plan))));
                }
                if let Some(grid) = NearTies::find(&sparse, budget)? {
                    return Ok(Choice::Stage(Stage::NearTies(NearTies::new(sparse, grid))));
                }
            }
            Subproblem::Sparse(sparse)
        }
        other => other,
    };
    let Some(selection) = select::select_engine(problem.as_ref(), task, sink.goal(), budget)? else {
        budget.log(format_args!(
            "search: the knapsack solver, on {} items and 1 row",
            problem.as_ref().items()
        ));
        return Ok(Choice::Stage(Stage::OneRow(problem)));
    };
    Ok(Choice::Stage(
        Engines::new(selection, problem, lists, task, sink.goal(), budget)?
            .map_or(Stage::Finished, Stage::Engines),
    ))
}
