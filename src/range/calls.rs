//! The calls that run the schedule, and how each ends.

use super::lp_phase::{lp_phase, narrow_by_lp};
use super::plan::{Aim, Length, Plan};
use super::proven::Proven;
use super::query::Query;
use super::records::{Phase, PhaseRecord, Records};
use super::request::Wanted;
use super::{paper, schedule};
use crate::base::budget::{Budget, Halt, MILLISECOND, Step};
use crate::base::methods::Method;
use crate::model::{Cutoff, ProblemRef, Restriction, Tolerance};
use crate::relax::Relaxation;

/// The LP phase that ends a call may take so many times the default work. The pivots of a sparse model's LP grow with
/// its size, and so does each one's work, so that gets a fixed amount.
const MOST_FOR_CLOSING_LP: u64 = 100;
const MOST_FOR_SPARSE_CLOSING_LP: u64 = 2_000 * MILLISECOND;
/// A dense LP phase takes about as many steps as the model has places, times its rows or items, whichever are fewer.
/// Up to this many it may be left to a getter, and after a solve that was stopped up to an eighth of them, which is a
/// few milliseconds at most.
const MOST_OWED_STEPS: usize = 1 << 25;
/// Even one row takes so many steps for each place.
const FEWEST_STEPS_PER_PLACE: usize = 32;

/// The main job. `records` has room for every phase. Unless it `is_limited` by the caller, it spends the default work.
pub(crate) fn bounds(
    query: &mut Query,
    is_limited: bool,
    records: &mut Vec<PhaseRecord>,
    budget: &mut Budget,
) -> Step<()> {
    let plan = Plan::new(Aim::Phases, if is_limited { Length::Unlimited } else { Length::Default });
    let mut kept = Records::new(*query.proven);
    let mut end = schedule::run(query, plan, Some(&mut kept), budget);
    if end.is_ok() && !plan.is_answered(query) {
        end =
            Records::around(Some(&mut kept), Some(Phase::Lp), query, |query| closing_lp_phase(query, budget));
    }
    query.publish();
    for record in kept.finish(*query.proven) {
        budget.log(format_args!(
            "range: the {} phase leaves {} counts",
            record.phase.name(),
            record.range.width()
        ));
        records.push(record);
    }
    end
}

/// Runs one phase, after the heuristics that it needs.
pub(crate) fn narrow(query: &mut Query, phase: Phase, budget: &mut Budget) -> Step<()> {
    let has_no_cutoff = query.request.wanted == Wanted::Optimal && query.wanted_cutoff() == Cutoff::NONE;
    if has_no_cutoff && !matches!(phase, Phase::Lp | Phase::Search) {
        heuristic(query, budget)?;
    }
    match phase {
        _ if query.open_counts().is_none() => Ok(()),
        Phase::Glover => paper::bound_value(query, budget).and_then(|()| paper::glover_phase(query, budget)),
        Phase::Continuous => paper::continuous_phase(query, budget),
        Phase::Integer => paper::integer_phase(query, budget),
        Phase::Lp => lp_phase(query, budget),
        Phase::Search => schedule::run(query, Plan::new(Aim::Range, Length::Unlimited), None, budget),
    }
}

/// The search as a heuristic, for a part of the default work.
pub(crate) fn heuristic(query: &mut Query, budget: &mut Budget) -> Step<()> {
    schedule::run(query, Plan::new(Aim::Optimum, Length::Heuristic), None, budget)
}

/// Searches until the bound is within `tolerance` of the incumbent, or shows that nothing is wanted.
pub(super) fn optimise(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<()> {
    schedule::run(query, Plan { tolerance, ..Plan::new(Aim::Optimum, Length::Unlimited) }, None, budget)
}

/// As [`optimise`], and it leaves at least the LP phase's range. On a small model that phase may cost more than the
/// whole search, so it is left to whoever reads the range: see [`with_owed_lp_phase`].
pub(crate) fn solve(query: &mut Query, tolerance: Tolerance, budget: &mut Budget) -> Step<()> {
    let end =
        schedule::run(query, Plan { tolerance, ..Plan::new(Aim::Solve, Length::Unlimited) }, None, budget);
    let (items, rows) = (query.model.items(), query.model.rows());
    let steps = (items * (rows + 1)).saturating_mul(rows.min(items).max(FEWEST_STEPS_PER_PLACE));
    if matches!(query.model, ProblemRef::Dense(_))
        && steps <= MOST_OWED_STEPS / if end.is_ok() { 1 } else { 8 }
    {
        let is_owed = budget.is_on(Method::ClosingLp) && query.is_due(query.root.lp_phase_done);
        query.root.owed_lp_phase = is_owed.then(|| query.wanted_cutoff());
        return end;
    }
    end?;
    match closing_lp_phase(query, budget) {
        // The search has finished, so a limit that ends this does not stop the call.
        Err(Halt::Limit) => Ok(()),
        end => end,
    }
}

fn closing_lp_phase(query: &mut Query, budget: &mut Budget) -> Step<()> {
    if query.is_due(query.root.lp_phase_done) {
        let work = match query.model {
            ProblemRef::Dense(_) => MOST_FOR_CLOSING_LP * query.default_work(),
            ProblemRef::Sparse(_) => MOST_FOR_SPARSE_CLOSING_LP,
        };
        budget.attempt_within(Method::ClosingLp, work, |budget| lp_phase(query, budget))?;
    }
    Ok(())
}

/// What is proven once the LP phase that a solve has left for later has run.
pub(crate) fn with_owed_lp_phase(
    proven: Proven,
    model: ProblemRef,
    restriction: &Restriction,
    cutoff: Cutoff,
) -> Step<Proven> {
    let (mut narrowed, relaxation) = (proven, &mut Relaxation::default());
    narrow_by_lp(&mut narrowed, relaxation, model, restriction, cutoff, &mut Budget::unlimited())?;
    // That nothing is wanted is for a call to report, not for a getter.
    Ok(if narrowed.is_empty() { proven } else { narrowed })
}
