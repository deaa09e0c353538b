//! Finds a finite range for every item of a problem that has continuous, wide or unbounded ones.
//!
//! What the rows imply holds for every solution. Where that is not enough, the request narrows further: its fixings,
//! its cutoff, and among the optima the value of any solution. The model then serves that request alone.

use std::sync::Arc;

use super::host::GivenRestriction;
use crate::base::budget::{Budget, MILLISECOND};
use crate::base::error::Error;
use crate::base::memory;
use crate::model::{Built, Collector, Cutoff, Definitions, Encoding, Goal, Model, Problem, Role, Unbuilt};
use crate::presolve::{Cuts, Elimination, Keeps, Ranges, Verdict, without_fixed};
use crate::range::Wanted;
use crate::search::{self, Effort, Job, Task};

/// What the LP gets while something else may still give the bounds.
const QUICK_LP: u64 = 20 * MILLISECOND;
/// A first solution is looked for with the wide items held this near to 0.
const TRIAL_WIDTHS: [f64; 5] = [16.0, 1024.0, 65_535.0, 8_388_608.0, 4_294_967_296.0];
/// The work of each trial in the first round, and its growth from round to round.
const FIRST_TRIAL: u64 = 2 * MILLISECOND;
const TRIAL_GROWTH: u64 = 4;
/// A model that serves one request is made anew for the next, so it has to save this share of the wide items' columns.
const LEAST_SAVING: f64 = 0.25;
/// The simplex holds counts in doubles.
const MOST_UNITS: f64 = 1e15;
/// A derived bound beyond this is the likely cause if the sums do not fit.
const FAR_BOUND: f64 = 1e9;

/// A problem in the terms of the algorithms.
pub(super) struct Form {
    pub encoding: Encoding,
    pub model: Model,
    pub derivation: Derivation,
    /// A solution that was met on the way.
    pub start: Option<Vec<i64>>,
}

/// What presolve did to make a model, and so which solutions that model holds.
#[derive(Debug, Clone, Default)]
pub(super) struct Derivation {
    pub elimination: Option<Arc<Elimination>>,
    /// Whether the items' ranges show that there is no wanted solution.
    pub is_empty: bool,
    /// `None` if the model holds every solution. Otherwise it holds only those that this request needs.
    pub serves: Option<Reach>,
    /// Whether an item that costs something was cut off for want of a bound, which a higher cutoff may give it.
    pub awaits_cutoff: bool,
}

/// How far below the best solutions a model reaches.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Reach {
    /// Items are cut off late enough to keep so many best solutions, if those are worth `floor` or more.
    pub solutions: usize,
    pub floor: f64,
    /// Whether it holds every solution if that can be done, however many columns it takes.
    pub is_whole: bool,
}

impl Reach {
    /// As far as the best solution that presolve meets.
    pub const OPTIMA: Self = Self { solutions: 1, floor: f64::INFINITY, is_whole: false };
}

impl Form {
    pub fn plain(problem: &Problem, budget: &mut Budget) -> Built<Self> {
        let encoding = Encoding::of(problem)?;
        let model = Model::of(problem, &encoding, budget)?;
        Ok(Self { encoding, model, derivation: Derivation::default(), start: None })
    }
}

/// The request that a model has to serve.
pub(super) struct Aim<'a> {
    pub given: &'a GivenRestriction,
    pub cutoff: f64,
    pub wanted: Wanted,
    pub reach: Reach,
}

struct Bounding<'a> {
    stated: &'a Problem,
    /// The same problem in whole numbers.
    whole: &'a Problem,
    elimination: Option<&'a Elimination>,
    aim: &'a Aim<'a>,
    /// The best solution met, and a value that it certainly reaches in `whole`.
    found: Option<(f64, Vec<i64>)>,
    /// What the ranges require a solution to be worth in `whole`, beyond the host's cutoff.
    floor: f64,
}

pub(super) fn derive(stated: &Problem, aim: &Aim, budget: &mut Budget) -> Built<Form> {
    let (elimination, definitions) = match stated.domains().has_continuous() {
        true => {
            Elimination::of(stated, budget).map(|(one, definitions)| (Some(Arc::new(one)), definitions))?
        }
        false => (None, Definitions::new()),
    };
    let whole = elimination.as_ref().map_or(stated, |elimination| &elimination.problem);
    let mut bounding = Bounding {
        stated,
        whole,
        elimination: elimination.as_deref(),
        aim,
        found: None,
        floor: f64::NEG_INFINITY,
    };
    let mut of_all = Ranges::of(whole, |item| stated.is_continuous(item), budget)?;
    of_all.tighten(Cuts::Continuous, 0, budget)?;
    let of_wanted = of_all.has_wide().then(|| bounding.narrowed(of_all.try_clone()?, budget)).transpose()?;
    let saves = |narrow: &Ranges| narrow.loose_columns() <= (1.0 - LEAST_SAVING) * of_all.loose_columns();
    let mut built = None;
    if of_all.open_item().is_none() && (aim.reach.is_whole || !of_wanted.as_ref().is_some_and(saves)) {
        built = match bounding.model(&of_all, budget) {
            Err(Unbuilt::Refused(_)) if of_wanted.is_some() => None,
            model => Some(model?),
        };
    }
    let narrow = of_wanted.as_ref().filter(|_| built.is_none());
    let (ranges, floor) = (narrow.unwrap_or(&of_all), bounding.floor);
    let (mut encoding, mut model) = built.map_or_else(|| bounding.model(ranges, budget), Ok)?;
    let serves = narrow.map(|_| Reach { floor: bounding.users_value(floor), ..aim.reach });
    let (is_empty, start) = (ranges.is_empty, bounding.found.map(|found| found.1));
    encoding.open_counts =
        ranges.cut_off.each_ref().map(|items| items.iter().any(|&item| stated.is_counted(item)));
    encoding.definitions = definitions;
    model.scale = elimination.as_ref().map_or(model.scale, |elimination| elimination.scale(model.scale));
    let awaits_cutoff =
        ranges.cut_off.iter().flatten().any(|&item| whole.profit_terms().roughly(item) != 0.0);
    Ok(Form {
        encoding,
        model,
        derivation: Derivation { elimination, is_empty, serves, awaits_cutoff },
        start,
    })
}

impl<'a> Bounding<'a> {
    fn own_value(&self, value: f64) -> f64 {
        self.elimination.map_or(value, |elimination| elimination.own_value(value))
    }

    fn users_value(&self, value: f64) -> f64 {
        self.elimination.map_or(value, |elimination| elimination.users_value(value))
    }

    fn model(&self, ranges: &Ranges, budget: &mut Budget) -> Built<(Encoding, Model)> {
        let items = (0..self.stated.items()).filter(|&item| self.stated.is_counted(item));
        let reach = |item: usize| ranges.span(item).0.least.abs() as f64 + ranges.span(item).0.width as f64;
        if items.map(reach).sum::<f64>() >= MOST_UNITS {
            let error =
                Error::TooLarge("the items' ranges sum to 10^15 or more; tighten their bounds".into());
            return Err(self.blame_far_bound(ranges).unwrap_or(error).into());
        }
        let encoding = Encoding::within(self.stated, |item| ranges.span(item))?;
        match Model::of(self.whole, &encoding, budget) {
            Err(Unbuilt::Refused(error)) => Err(self.blame_far_bound(ranges).unwrap_or(error).into()),
            model => model.map(|model| (encoding, model)),
        }
    }

    /// Along a ray whose computed numbers cancel, only their intervals bound an item, and far too weakly.
    fn blame_far_bound(&self, ranges: &Ranges) -> Option<Error> {
        let is_far = |&(item, end): &(usize, usize)| {
            let is_missing = self.stated.domains().whole_range(item)[end].is_infinite();
            is_missing && !self.stated.is_continuous(item) && ranges.ends(item)[end].abs() > FAR_BOUND
        };
        let (item, end) = (0..self.stated.items()).flat_map(|item| [(item, 0), (item, 1)]).find(is_far)?;
        let (side, label) = (["lower", "upper"][end], self.stated.item_label(item));
        Some(Error::Data(format!(
            "the only {side} bound on {label} that follows from the model is {:.1e}, too far for 63 bits; give it one",
            ranges.ends(item)[end]
        )))
    }

    /// Narrows the ranges to those of the wanted solutions, by ever dearer means.
    fn narrowed(&mut self, mut ranges: Ranges<'a>, budget: &mut Budget) -> Built<Ranges<'a>> {
        let Aim { given, cutoff, wanted, reach } = *self.aim;
        for (item, quantity) in (0..self.stated.items()).filter_map(|item| Some((item, given.fixing(item)?)))
        {
            ranges.limit(item, [quantity as f64; 2]);
        }
        ranges.limit_count(|item| self.stated.is_counted(item), given.ends())?;
        if cutoff > f64::NEG_INFINITY {
            ranges.require_value(self.own_value(cutoff))?;
        }
        let (cuts, spare) =
            (if wanted == Wanted::Optimal { Cuts::Costly } else { Cuts::Continuous }, reach.solutions - 1);
        ranges.tighten(cuts, spare, budget)?;
        if ranges.has_wide()
            && let Some(Verdict::Unbounded(item)) =
                budget.within(QUICK_LP, |budget| ranges.tighten_by_lp(budget))?
        {
            return self.unbounded(ranges, item, budget);
        }
        ranges.tighten(cuts, spare, budget)?;
        if ranges.has_wide() && wanted == Wanted::Optimal {
            self.find_solution(&ranges, budget)?;
            if let Some((value, _)) = self.found {
                self.floor = value.min(self.own_value(reach.floor));
                ranges.require_value(self.floor)?;
                ranges.tighten(cuts, spare, budget)?;
            }
        }
        let mut verdict = Verdict::Done;
        for cuts in [cuts, Cuts::Unbounded] {
            if ranges.open_item().is_some() {
                ranges.tighten(cuts, spare, budget)?;
            }
            if ranges.open_item().is_some() {
                verdict = ranges.tighten_by_lp(budget)?;
                ranges.tighten(cuts, spare, budget)?;
            }
            if let Verdict::Unbounded(item) = verdict {
                return self.unbounded(ranges, item, budget);
            }
        }
        if ranges.open_item().is_some() && self.is_infeasible(&ranges, budget)? {
            ranges.is_empty = true;
        }
        ranges
            .open_item()
            .map_or(Ok(ranges), |(item, is_upper)| Err(self.no_bound(item, is_upper, verdict).into()))
    }

    /// The LP has a ray on which the value grows. Whole numbers can follow it from any solution.
    fn unbounded(&mut self, mut ranges: Ranges<'a>, item: usize, budget: &mut Budget) -> Built<Ranges<'a>> {
        ranges.is_empty = self.is_infeasible(&ranges, budget)?;
        if self.found.is_none() && !ranges.is_empty {
            self.find_solution(&ranges, budget)?;
        }
        let label = self.stated.item_label(item);
        match (ranges.is_empty, &self.found) {
            (true, _) => Ok(ranges),
            (_, Some(_)) => Err(Error::Unbounded(format!("the model is unbounded: {label} can improve it without limit")).into()),
            (_, None) => Err(Error::Data(format!(
                "no bound on {label} follows from the model, which has no solution within 2^32 of 0; give it bounds"
            ))
            .into()),
        }
    }

    fn no_bound(&self, item: usize, is_upper: bool, verdict: Verdict) -> Error {
        let (side, label) = (if is_upper { "upper" } else { "lower" }, self.stated.item_label(item));
        let source = match (verdict, self.aim.wanted) {
            (Verdict::TooLarge, _) => "single rows, and too many items lack one to derive it from several",
            (_, Wanted::Optimal) => "the rows or the objective",
            _ => "the rows or the cutoff",
        };
        Error::Data(format!("no {side} bound on {label} follows from {source}; give it one"))
    }

    /// Whether it is proven that there is no solution, by cutting off every item where that keeps some solution.
    fn is_infeasible(&mut self, ranges: &Ranges, budget: &mut Budget) -> Built<bool> {
        let mut some = ranges.try_clone()?;
        some.tighten(Cuts::Any, 0, budget)?;
        if self.found.is_some() || some.open_item().is_some() {
            return Ok(false);
        }
        Ok(self.search(&some, Goal::Any, u64::MAX, budget)? && self.found.is_none())
    }

    /// Looks for a solution in ever wider ranges. If no item is open, a solution only saves time, so it tries once.
    fn find_solution(&mut self, ranges: &Ranges, budget: &mut Budget) -> Built<()> {
        let (mut widths, mut work) = (memory::copied(&TRIAL_WIDTHS)?, FIRST_TRIAL);
        while !widths.is_empty() {
            for width in std::mem::take(&mut widths) {
                let mut trial = ranges.try_clone()?;
                trial.narrow_to(width, |role| role != Role::Continuous);
                trial.tighten(Cuts::Costly, 0, budget)?;
                // What is still open is a continuous item that nothing stops.
                trial.narrow_to(width * width.min(1024.0), |role| role == Role::Continuous);
                trial.narrow_to(width, |_| true);
                let is_settled = match self.search(&trial, Goal::Best, work, budget) {
                    Err(Unbuilt::Refused(_)) => true,
                    is_settled => is_settled?,
                };
                if self.found.is_some() {
                    return Ok(());
                } else if !is_settled && ranges.open_item().is_some() {
                    memory::push(&mut widths, width)?;
                }
            }
            work = work.saturating_mul(TRIAL_GROWTH);
        }
        Ok(())
    }

    /// Searches finite ranges for at most `work`, and returns whether that has finished.
    fn search(&mut self, ranges: &Ranges, goal: Goal, work: u64, budget: &mut Budget) -> Built<bool> {
        if ranges.is_empty {
            return Ok(true);
        }
        let (encoding, model) = self.model(ranges, budget)?;
        let (scale, collector) = (model.scale, Collector::new(Cutoff::NONE, goal));
        let Some(window) = self.aim.given.window_in(&encoding) else { return Ok(true) };
        let free = memory::filled(None, encoding.all_columns())?;
        let open = without_fixed(model.problem(), &free, window, Keeps::EverySolution, budget)?;
        let Some(problem) = open else { return Ok(true) };
        let job = Job { problem, task: Task::new(Effort::Proof) };
        let end = budget.within(work, |budget| job.finish(search::begin, &collector, budget))?;
        if let Some((units, columns)) = collector.best().take() {
            let (value, quantities) =
                (scale.value(units), (0..encoding.items()).map(|item| encoding.quantity(item, &columns)));
            let certain = value.to_f64() - 2.0 * scale.error_at(value) / scale.factor();
            self.found = Some((certain, memory::collected(quantities)?));
        }
        Ok(end.is_some())
    }
}
