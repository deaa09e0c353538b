//! The whole algorithm: one table of tasks, and the loop that gives them their turns.
//!
//! A new method needs a line here, and its name and weights in `base/methods.rs`.

use super::lp_phase::lp_phase;
use super::plan::{Aim, Length, Plan, Role};
use super::proven::End;
use super::query::Query;
use super::records::{Phase, Records};
use super::request::Wanted;
use super::{extremes, opening, paper, searches, short_path, windows};
use crate::base::budget::{Budget, MILLISECOND, Step, Turn};
use crate::base::methods::Method;
use crate::base::schedule::Schedule;
use crate::model::Cutoff;

/// A wider range is not peeled if a tie-break can settle its ends.
const MOST_PEELED_COUNTS: usize = 8;
/// Once the range is exact, a phase runs only to fill in its record, and only if that is so cheap.
const MOST_FOR_A_RECORD: u64 = MILLISECOND;

/// What a task loses when its turn ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    /// Nothing, if it may go on to a point where it can pause.
    Pauses,
    /// Nothing, wherever it is halted.
    Resumes,
    /// As `Resumes`. The tasks after it in the table wait until it is done.
    Blocks,
    /// Most of what the turn has done, so it gets few turns, which grow fast.
    Restarts,
}

struct Task {
    method: Method,
    role: Role,
    pace: Pace,
    is_due: fn(&Call, &Query, &Budget) -> bool,
    run: fn(&mut Query, Plan, &mut Budget) -> Step<()>,
}

macro_rules! tasks {
    ($($method:ident $role:ident $pace:ident $is_due:expr, $run:expr;)*) => {
        [$(Task { method: Method::$method, role: Role::$role, pace: Pace::$pace, is_due: $is_due, run: $run }),*]
    };
}

/// In the order of their turns within a round, cheap things first.
const TASKS: [Task; 13] = tasks! {
    Greedy        Solutions Blocks   |_, query, _| opening::is_greedy_due(query),       |query, _, budget| opening::pack_greedily(query, budget);
    Glover        Range     Restarts Call::is_glover_due,                               |query, _, budget| paper::glover_phase(query, budget);
    RootLp        Solutions Blocks   |_, query, _| opening::is_root_lp_due(query),      opening::solve_root_lp;
    LpPhase       Range     Resumes  |_, query, _| query.is_due(query.root.lp_phase_done), |query, _, budget| lp_phase(query, budget);
    Search        Solutions Pauses   |call, query, _| call.is_search_due(query, false), searches::search_optimum;
    FewItems      Solutions Restarts Call::is_few_items_due,                            short_path::race;
    Continuous    Paper     Restarts |_, query, _| paper::is_continuous_due(query),     |query, _, budget| paper::continuous_phase(query, budget);
    Integer       Paper     Restarts |_, query, _| paper::is_integer_due(query),        |query, _, budget| paper::integer_phase(query, budget);
    Peeling       Range     Pauses   Call::is_peeling_due,                              |query, _, budget| windows::peel(query, budget);
    LeastCount    Range     Pauses   |call, query, budget| call.is_tie_break_due(query, End::Lower, budget), |query, _, budget| extremes::search(query, End::Lower, budget);
    GreatestCount Range     Pauses   |call, query, budget| call.is_tie_break_due(query, End::Upper, budget), |query, _, budget| extremes::search(query, End::Upper, budget);
    Halving       Range     Restarts Call::is_halving_due,                              |query, _, budget| windows::halve_both_ends(query, budget);
    LateSearch    Range     Pauses   |call, query, _| call.is_search_due(query, true),  searches::search_optimum;
};

/// Works on what `plan` asks for until that is answered, or its set length is spent.
pub(super) fn run(
    query: &mut Query,
    plan: Plan,
    mut records: Option<&mut Records>,
    budget: &mut Budget,
) -> Step<()> {
    let before = budget.counters.work;
    short_path::try_first(query, plan, budget)?;
    if plan.aim != Aim::Phases && plan.is_answered(query) {
        return Ok(());
    }
    let mut call = Call::new(query, plan, budget.counters.work - before);
    while let Some((task, turn)) = call.next_turn(query, budget) {
        let (left, known) = (call.work_left(query, task.role), *query.proven);
        let work = |budget: &mut Budget| {
            let end = Records::around(records.as_deref_mut(), task.phase(), query, |query| {
                (task.run)(query, plan, budget)
            });
            query.publish();
            if *query.proven != known {
                budget.note_success();
            }
            end
        };
        budget.within(left, |budget| call.schedule.take(task.method, turn, budget, work))?;
        if task.pace == Pace::Restarts {
            call.schedule.outgrow(task.method, turn.work);
        }
    }
    let is_spent = plan.length == Length::Heuristic || call.work_left(query, Role::Range) == 0;
    if is_spent || plan.is_answered(query) { Ok(()) } else { call.schedule.give_up() }
}

impl Task {
    /// The record in which its work shows.
    fn phase(&self) -> Option<Phase> {
        match self.method {
            Method::Glover => Some(Phase::Glover),
            Method::Continuous => Some(Phase::Continuous),
            Method::Integer => Some(Phase::Integer),
            Method::LpPhase => Some(Phase::Lp),
            _ => (self.role == Role::Range).then_some(Phase::Search),
        }
    }
}

/// One call's way through the tasks.
struct Call {
    plan: Plan,
    schedule: Schedule,
    /// With equal profits the optimum settles the range, and its search has a method that those at the ends lack.
    is_count_the_value: bool,
}

impl Call {
    fn new(query: &Query, plan: Plan, short_path_work: u64) -> Self {
        let mut schedule = Schedule::new(query.root.short_path.raced.unwrap_or(plan.first_round(query)));
        schedule.charge(Method::FewItems, short_path_work);
        schedule.outgrow(Method::FewItems, short_path_work);
        let (profits, units) = (query.model.profits(), query.model.units());
        let is_like_first =
            |(&profit, &units): (&i64, &i64)| profit > 0 && (profit, units) == (profits[0], 1);
        let is_count_the_value =
            query.request.wanted == Wanted::Optimal && profits.iter().zip(units).all(is_like_first);
        Self { plan, schedule, is_count_the_value }
    }

    fn next_turn(&mut self, query: &Query, budget: &Budget) -> Option<(&'static Task, Turn)> {
        let (situation, is_answered) =
            (query.root.situation(query.model.rows()), self.plan.is_answered(query));
        let mut is_blocked = false;
        let claims = TASKS.each_ref().map(|task| {
            let weight = self.plan.share(task.role, query) * task.method.weight(situation);
            let is_for_record = self.plan.aim == Aim::Phases
                && task.phase().is_some_and(|phase| phase != Phase::Search)
                && self.schedule.spent(task.method) < MOST_FOR_A_RECORD;
            let is_due = !is_blocked
                && weight > 0.0
                && (is_for_record || !is_answered)
                && self.schedule.is_ready(task.method, budget)
                && self.work_left(query, task.role) > 0
                && (task.is_due)(self, query, budget);
            is_blocked |= is_due && task.pace == Pace::Blocks;
            (task.method, if is_due { weight } else { 0.0 })
        });
        let (method, work) = self.schedule.next(&claims, budget)?;
        let task = TASKS.iter().find(|task| task.method == method)?;
        let grace = match task.pace {
            Pace::Pauses if task.role == Role::Solutions && !self.plan.is_for_range() => u64::MAX,
            Pace::Pauses => (query.default_work() / 2).max(self.schedule.total()),
            _ => 0,
        };
        Some((task, Turn { work, grace }))
    }

    /// Given no cutoff, the default call never does less for its solutions than `heuristic` does, so its range is never wider than that
    /// of `heuristic` and the LP phase.
    fn work_left(&self, query: &Query, role: Role) -> u64 {
        if self.plan.length == Length::Unlimited {
            return u64::MAX;
        }
        let spent =
            |methods: [Method; 2]| methods.map(|method| self.schedule.spent(method)).iter().sum::<u64>();
        let (searched, opened) =
            (spent([Method::FewItems, Method::Search]), spent([Method::Greedy, Method::RootLp]));
        let for_solutions =
            query.heuristic_work().min(query.default_work().saturating_sub(opened)).saturating_sub(searched);
        let in_all = query.default_work().saturating_sub(self.schedule.total());
        match (self.plan.length, role) {
            (Length::Heuristic, _) => for_solutions,
            (_, Role::Solutions) if query.request.cutoff == Cutoff::NONE => for_solutions.max(in_all),
            _ => in_all,
        }
    }

    fn is_glover_due(&self, query: &Query, _: &Budget) -> bool {
        query.is_due(query.root.glover_done)
            && (self.plan.aim == Aim::Phases || query.root.lp_phase_done.is_none())
    }

    fn is_few_items_due(&self, query: &Query, _: &Budget) -> bool {
        query.root.short_path.raced.is_some() && self.plan.wants_better(query)
    }

    /// The search for the optimum `is_late` once it is unlikely to raise the cutoff soon: its proof is due, or its
    /// solutions have not beaten the value that the host asks for. Then the range gains more from searches at its ends.
    fn is_search_due(&self, query: &Query, is_late: bool) -> bool {
        let host_cutoff = query.request.cutoff;
        let is_beaten = query.shared.best_value().is_some_and(|best| host_cutoff.admits(best - 1));
        let is_hosts = host_cutoff != Cutoff::NONE && !is_beaten;
        let is_proving = query.root.search.outlook.is_some_and(|outlook| outlook.is_proving);
        let may_be_late = self.plan.is_for_range() && !self.is_count_the_value;
        self.plan.wants_better(query) && is_late == (may_be_late && (is_hosts || is_proving))
    }

    /// A search at an end is far cheaper under a good cutoff, so it waits until the heuristics have had their work.
    fn is_end_due(&self, query: &Query, end: End, budget: &Budget) -> bool {
        let searched = query.root.search_work as f64 * self.plan.share(Role::Range, query);
        let is_early = searched < query.heuristic_work() as f64
            && (query.request.cutoff == Cutoff::NONE || !self.plan.is_for_range());
        let is_waiting = (is_early || self.is_count_the_value)
            && self.is_search_due(query, false)
            && self.schedule.is_ready(Method::Search, budget);
        !is_waiting && query.is_unsettled(end)
    }

    /// Peeling is cheap where the LP tells the counts apart, as the weights of the dense engine say.
    fn peels(&self, query: &Query, budget: &Budget) -> bool {
        let has_tie_break = query.request.wanted == Wanted::AboveCutoff || !query.can_improve();
        let is_narrow = query.proven.range().width() <= MOST_PEELED_COUNTS;
        Method::Peeling.weight(query.root.situation(query.model.rows())) > 0.0
            && self.schedule.is_ready(Method::Peeling, budget)
            && !self.is_count_the_value
            && (is_narrow
                || !has_tie_break
                || !End::BOTH.into_iter().any(|end| extremes::applies(query, end)))
    }

    fn is_peeling_due(&self, query: &Query, budget: &Budget) -> bool {
        let awaits_lp_phase =
            query.root.lp_phase_done.is_none() && self.schedule.is_ready(Method::LpPhase, budget);
        !awaits_lp_phase
            && self.peels(query, budget)
            && End::BOTH.into_iter().any(|end| self.is_end_due(query, end, budget))
    }

    fn is_tie_break_due(&self, query: &Query, end: End, budget: &Budget) -> bool {
        self.is_end_due(query, end, budget) && extremes::applies(query, end) && !self.peels(query, budget)
    }

    fn is_halving_due(&self, query: &Query, budget: &Budget) -> bool {
        End::BOTH.into_iter().any(|end| self.is_end_due(query, end, budget)) && !self.peels(query, budget)
    }
}
