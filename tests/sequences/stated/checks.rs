//! One call, and the check of its answer and of all that the solver claims after it.
//!
//! The listed solutions are real, so no claim may deny one. Claims that nothing more exists are checked where the
//! listing is known to be complete.

use mkb::unstable::Random;
use mkb::{Error, Kind, Method, Phase, Side, Solution, Solver, Status, Wanted};

use super::Told;
use super::model::{Choice, NOISE, REACH};

/// No call on such a model needs this much.
const AMPLE_WORK: u64 = 300_000_000;

/// How often each ending was met, so that the test cannot pass by refusing.
#[derive(Debug, Default)]
pub struct Tally {
    optima: usize,
    with_far_items: usize,
    with_continuous: usize,
    unbounded: usize,
    without_bound: usize,
}

impl Tally {
    pub fn assert_varied(&self) {
        let Self { optima, with_far_items, with_continuous, unbounded, without_bound } = *self;
        let are_common =
            [with_far_items, with_continuous, 10 * unbounded].iter().all(|&times| 5 * times > optima);
        assert!(optima < 1000 || (are_common && 10 * without_bound < optima), "{self:?}");
    }
}

struct Truth<'a> {
    told: &'a Told,
    inside: Vec<Choice>,
    case: String,
}

pub fn ask(told: &Told, solver: &mut Solver, random: &mut Random, tally: &mut Tally, place: &str) {
    let (call, is_limited) = (random.below(11), random.below(5) == 0);
    let truth = Truth { told, inside: told.inside(), case: format!("{place}, call {call}: {told:?}") };
    let case = &truth.case;
    solver.set_work_limit(Some(if is_limited { 500 << random.below(12) } else { AMPLE_WORK }));
    let phases = [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp];
    let status = match call {
        0..=2 => solver.solve().inspect(|&status| truth.check_optimum(solver, status)),
        3 | 4 => solver
            .narrow(Phase::Search)
            .map(|end| end.status)
            .inspect(|&status| truth.check_exact(solver, status)),
        5 => solver.narrow(phases[random.below(4)]).map(|end| end.status),
        6 | 7 => truth.check_fixings(solver, call == 7),
        8 => truth.check_ranking(solver, [1, 2, 5, 12][random.below(4)]),
        9 => truth.check_value_bounds(solver, random),
        _ => truth.check_offer(solver, random),
    };
    let is_open_ended = || {
        truth.inside.is_empty()
            || truth.inside.iter().any(|choice| is_far(choice) || choice.value.is_infinite())
    };
    match status {
        Ok(status) => {
            assert!(is_limited || status != Status::Stopped, "{case}");
            let is_optimum = usize::from(solver.statistic("optimal") == Ok(1));
            tally.optima += is_optimum;
            tally.with_far_items += is_optimum * usize::from(told.model.has_far_items());
            tally.with_continuous += is_optimum * usize::from(told.model.items() > told.model.whole);
        }
        Err(Error::Unbounded(_)) => {
            assert!(
                truth.inside.first().is_none_or(|best| is_far(best) || best.value.is_infinite()),
                "{case}"
            );
            tally.unbounded += 1;
        }
        Err(Error::Data(cause)) if cause.contains("bound on item") && is_open_ended() => {
            tally.without_bound += 1
        }
        Err(Error::TooLarge(_)) if told.model.bounds.iter().flatten().any(|bound| bound.abs() == 1e9) => {
            tally.without_bound += 1
        }
        Err(error) => panic!("{error}: {case}"),
    }
    truth.check_standing(solver);
}

/// Whether solutions like this one may go on beyond the listing.
fn is_far(choice: &Choice) -> bool {
    choice.x.iter().any(|taken| taken.abs() > REACH / 3)
}

/// The value of a reported solution is summed here from amounts of 15 digits, which shows far from 0.
fn summing_error(choice: &Choice) -> f64 {
    1e-13 * choice.x.iter().map(|taken| taken.abs() as f64).sum::<f64>()
}

fn is_near(one: f64, other: f64) -> bool {
    (one - other).abs() <= NOISE * (1.0 + 1e-2 * other.abs())
}

impl Truth<'_> {
    fn reaching(&self) -> &[Choice] {
        &self.inside[..self.inside.partition_point(|choice| choice.value >= self.told.cutoff - NOISE)]
    }

    /// The listed solutions that are known to be wanted. Among far items that needs the solver's proven optimum.
    fn wanted(&self, solver: &Solver) -> &[Choice] {
        let best = match solver.solution().map(|best| self.checked(best).value) {
            _ if self.told.wanted == Wanted::AboveCutoff => return self.reaching(),
            _ if !self.told.model.has_far_items() => self.inside.first().map(|best| best.value),
            known => known.filter(|_| solver.statistic("optimal") == Ok(1)),
        };
        &self.reaching()[..self
            .reaching()
            .partition_point(|choice| best.is_some_and(|best| choice.value >= best - NOISE))]
    }

    fn is_complete(&self, listed: &[Choice]) -> bool {
        !self.told.model.has_far_items()
            || (!listed.is_empty() && !listed.iter().any(is_far) && !self.is_spread())
    }

    /// Solutions on an equation may lie further apart than the listing reaches.
    fn is_spread(&self) -> bool {
        self.told.model.rows.iter().filter(|row| row.limits[1] - row.limits[0] < 3.0).count() > 1
    }

    /// Asserts that a solution is what it says, and returns it with the best value of its whole numbers.
    fn checked(&self, solution: &Solution) -> Choice {
        let (model, case) = (&self.told.model, &self.case);
        let x = Vec::from_iter((0..model.whole).map(|item| solution.quantity(item)));
        let amounts = Vec::from_iter((0..model.items()).map(|item| solution.amount(item).to_f64()));
        let dot = |numbers: &[f64]| {
            numbers.iter().zip(&amounts).map(|(number, amount)| number * amount).sum::<f64>()
        };
        let noise = NOISE + 1e-11 * amounts.iter().map(|amount| amount.abs()).sum::<f64>();
        let holds =
            |sum: f64, [lower, upper]: [f64; 2], leeway: f64| lower - leeway <= sum && sum <= upper + leeway;
        let keeps = |row: &super::model::Row| {
            holds(dot(&row.weights), row.limits, noise + model.tolerance * row.divisor)
        };
        assert!(model.rows.iter().all(keeps) && self.told.allows(&x), "{amounts:?}: {case}");
        assert!(
            amounts.iter().zip(&model.bounds).all(|(&amount, &bounds)| holds(amount, bounds, 0.0)),
            "{amounts:?}: {case}"
        );
        assert!(
            holds(solution.value.to_f64() * model.divisor, [dot(&model.profits); 2], noise),
            "{solution:?}: {case}"
        );
        assert_eq!(solution.count(), model.count(&x), "{case}");
        Choice { value: dot(&model.profits), x }
    }

    fn check_standing(&self, solver: &Solver) {
        let (wanted, range, case) = (self.wanted(solver), solver.range(), &self.case);
        let counts = wanted.iter().map(|choice| self.told.model.count(&choice.x));
        assert!(
            counts.clone().all(|count| (range.lower..=range.upper).contains(&count)),
            "{range:?}: {case}"
        );
        let bound =
            solver.upper_bound().map_or(f64::NEG_INFINITY, |bound| bound.to_f64() * self.told.model.divisor);
        assert!(
            self.reaching().first().is_none_or(|best| best.value <= bound || is_near(best.value, bound)),
            "{bound}: {case}"
        );
        if solver.statistic("optimal") == Ok(1) {
            let best = self.checked(solver.solution().unwrap());
            assert!(
                is_near(best.value, bound) || (best.value - bound).abs() <= summing_error(&best),
                "{case}"
            );
        }
        if solver.statistic("range_exact") == Ok(1) && self.is_complete(wanted) {
            assert_eq!(
                (range.lower, range.upper),
                counts.clone().min().zip(counts.max()).unwrap_or((1, 0)),
                "{case}"
            );
        }
    }

    fn check_optimum(&self, solver: &Solver, status: Status) {
        match status {
            Status::Ok => assert!(solver.statistic("optimal") == Ok(1), "{}", self.case),
            Status::NoSolution => assert!(self.reaching().is_empty(), "{}", self.case),
            Status::Stopped => {}
        }
        let value = solver.solution().map(|best| self.checked(best).value);
        assert!(status != Status::Ok || value >= Some(self.told.cutoff - NOISE), "{}", self.case);
    }

    fn check_exact(&self, solver: &Solver, status: Status) {
        let is_owed = status != Status::Stopped && self.is_complete(self.wanted(solver));
        assert!(!is_owed || solver.statistic("range_exact") == Ok(1), "{:?}: {}", solver.range(), self.case);
    }

    fn check_fixings(&self, solver: &mut Solver, is_exact: bool) -> mkb::Result<Status> {
        let mut fixings = vec![Some(77); self.told.model.items()];
        let status =
            if is_exact { solver.exact_fixings(&mut fixings) } else { solver.implied_fixings(&mut fixings) }?
                .status;
        let wanted = self.wanted(solver);
        let misses_none = is_exact && status == Status::Ok && self.is_complete(wanted);
        for (item, &fixing) in fixings.iter().enumerate().filter(|_| !wanted.is_empty()) {
            let shared =
                wanted[0].x.get(item).copied().filter(|&first| wanted.iter().all(|one| one.x[item] == first));
            assert!(fixing == shared || (fixing.is_none() && !misses_none), "{fixings:?}: {}", self.case);
        }
        Ok(status)
    }

    fn check_ranking(&self, solver: &mut Solver, k: usize) -> mkb::Result<Status> {
        let (outcome, case) = (solver.best_solutions(k)?, &self.case);
        let ranked =
            Vec::from_iter((0..).map_while(|rank| solver.ranked_solution(rank)).map(|one| self.checked(one)));
        let distinct = std::collections::HashSet::<_>::from_iter(ranked.iter().map(|one| &one.x));
        assert!(
            distinct.len() == outcome.value && ranked.len() == outcome.value && outcome.value <= k,
            "{case}"
        );
        assert!(
            ranked.iter().all(|one| one.value + summing_error(one) >= self.told.cutoff - NOISE),
            "{case}"
        );
        for (rank, listed) in
            self.reaching().iter().take(k).enumerate().filter(|_| outcome.status != Status::Stopped)
        {
            let is_as_good = |one: &Choice| {
                one.value + summing_error(one) >= listed.value || is_near(one.value, listed.value)
            };
            assert!(ranked.get(rank).is_some_and(is_as_good), "rank {rank} of {ranked:?}: {case}");
        }
        Ok(outcome.status)
    }

    fn check_value_bounds(&self, solver: &mut Solver, random: &mut Random) -> mkb::Result<Status> {
        let (count, kind) = (random.between(-3, 5), [Kind::Continuous, Kind::Integer][random.below(2)]);
        let (counts, outcome) = match random.below(5) {
            0 => (count..=count, solver.count_bound(count)?),
            1 => (i64::MIN..=count, solver.psi(Side::AtMost, kind, count)?),
            2 => (count..=i64::MAX, solver.psi(Side::AtLeast, kind, count)?),
            3 => (
                i64::MIN..=i64::MAX,
                solver.lp_relaxation().map(|lp| mkb::Outcome { status: lp.status, value: lp.value.bound })?,
            ),
            _ => {
                let dual = solver.surrogate_dual(kind, Method::Subgradient)?;
                (i64::MIN..=i64::MAX, mkb::Outcome { status: dual.status, value: dual.value.bound })
            }
        };
        let best = self.inside.iter().find(|choice| counts.contains(&self.told.model.count(&choice.x)));
        let bound = outcome.value * self.told.model.divisor;
        assert!(
            best.is_none_or(|best| best.value <= bound || is_near(best.value, bound)),
            "{counts:?}: {}",
            self.case
        );
        assert!(outcome.status != Status::NoSolution || self.inside.is_empty(), "{}", self.case);
        Ok(outcome.status)
    }

    /// A solution is taken with the best values of its continuous items, and anything else is refused.
    fn check_offer(&self, solver: &mut Solver, random: &mut Random) -> mkb::Result<Status> {
        let model = &self.told.model;
        let listed = self.inside.get(random.below(2 * self.inside.len() + 1));
        let mut x = listed.map_or_else(
            || Vec::from_iter((0..model.whole).map(|_| random.between(-2, 3))),
            |one| one.x.clone(),
        );
        let value = model.value(&x);
        x.resize(model.items(), 99);
        match (solver.set_incumbent(&x), value) {
            (Ok(()), Some(value)) if listed.is_some() && model.items() == model.whole => {
                assert!(self.checked(solver.solution().unwrap()).value >= value - NOISE, "{}", self.case);
            }
            (Ok(()), value) => {
                assert!(value.is_some() || model.items() > model.whole, "{x:?}: {}", self.case)
            }
            (Err(Error::Data(_) | Error::Argument(_)), None) => {}
            (Err(error), _) => return Err(error),
        }
        Ok(Status::Ok)
    }
}
