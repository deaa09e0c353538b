//! One handle beside its model: what the host tells both, and what must hold after every call.

use mkb::unstable::Random;

use crate::calls::Call;
use crate::data::{Data, pick};
use crate::handle::*;
use crate::illegal;
use crate::model::{Choice, Model};

pub struct Session<'a> {
    pub data: &'a Data,
    pub handle: Handle,
    pub model: Model,
    pub standing: Standing,
    /// No call has worked on the handle since it last had to discard its proofs.
    pub unproven: bool,
    /// Work, time, memory, an interrupt: the reasons for `MKB_STOPPED`.
    may_stop: [bool; 4],
    best_ever: Option<Choice>,
}

impl<'a> Session<'a> {
    pub fn new(data: &'a Data) -> Self {
        let handle = data.handle();
        let (model, standing) = (Model::new(data), handle.standing());
        Self { data, handle, model, standing, unproven: true, may_stop: [false; 4], best_ever: None }
    }

    pub fn cloned(&self) -> Self {
        let handle = self.handle.try_clone().expect("a clone");
        assert_eq!(handle.standing(), self.standing, "a clone knows the same");
        let mut clone = Self { handle, model: self.model.clone(), standing: self.standing.clone(), ..*self };
        clone.may_stop[3] = false;
        clone
    }

    /// Makes one call, and checks its answer and all the getters.
    pub fn step(&mut self, call: Call) {
        let request = |model: &Model| (model.fixings.clone(), model.window, model.only_optimal);
        let (earlier_request, earlier_cutoff) = (request(&self.model), self.model.cutoff);
        if let Some((status, due)) = self.tell(call) {
            assert_eq!(status, due, "the status; the last error is {:?}", last_error());
            if due < 0 {
                assert_eq!(self.handle.standing(), self.standing, "a refused call changes nothing");
                assert!(!last_error().is_empty());
            }
        } else {
            let status = self.ask(call);
            assert!(status >= 0, "status {status}: {}", last_error());
            assert!(status != MKB_STOPPED || self.may_stop.contains(&true), "stopped for no reason");
            self.may_stop[3] &= status != MKB_STOPPED || self.may_stop[..3].contains(&true);
            self.unproven = false;
            if matches!(call, Call::Psi { .. } | Call::Dual { .. } | Call::TwoRowDual { .. })
                && self.model.window != (0, i32::MAX)
            {
                // They may meet a solution outside the window, which no getter shows.
                self.best_ever = Some(Choice { value: i128::MAX, items: u32::MAX });
            }
        }
        let earlier = std::mem::replace(&mut self.standing, self.handle.standing());
        self.check_standing();
        // Of two cutoffs that are far below every value, either may count as the lower.
        let lowered = earlier_cutoff > self.model.cutoff || earlier_cutoff == Some(i128::MIN);
        if earlier_request == request(&self.model) && !lowered {
            let (now, (_, (lower, upper))) = (&self.standing, earlier.range);
            assert!(holds((lower, upper), now.range.1), "the range widened from {lower}..{upper}");
            assert!(now.upper_bound.1 <= earlier.upper_bound.1, "the upper bound rose");
            let value = |standing: &Standing| standing.solution.as_ref().map(|solution| solution.0);
            assert!(value(now) >= value(&earlier), "the solution got worse");
        }
    }

    /// Makes a call that does no work. Returns its status and the one that is due.
    fn tell(&mut self, call: Call) -> Option<(mkb_status, mkb_status)> {
        let (handle, items) = (&self.handle, self.data.items());
        let status = match call {
            Call::Restrict { fixed, ones, window } => {
                let fixing = |j| if fixed >> j & 1 == 1 { (ones >> j & 1) as i32 } else { MKB_UNFIXED };
                self.restrict((0..items).map(fixing).collect(), window)
            }
            Call::Branch { item, fixing } => {
                let mut fixings = self.model.fixings.clone();
                fixings.iter_mut().skip(item % items.max(1)).take(1).for_each(|entry| *entry = fixing);
                self.restrict(fixings, self.model.window)
            }
            Call::Cutoff { rank, offset, strict } => {
                let unit = 10i128.pow(self.data.places as u32);
                let value = ((self.model.ranked(rank).value / unit) as i64).saturating_add(offset);
                let least = i128::from(value) * unit + i128::from(strict);
                self.model.cutoff = (value > i64::MIN).then_some(least);
                on!(handle, mkb_set_cutoff, value, strict.into())
            }
            Call::DoubleCutoff { rank, offset, strict } => self.set_double_cutoff(rank, offset, strict),
            Call::NoCutoff => {
                self.model.cutoff = None;
                on!(handle, mkb_set_cutoff_f64, f64::NEG_INFINITY, 1)
            }
            Call::Wanted(wanted) => {
                self.unproven |= self.model.only_optimal != (wanted == MKB_WANT_OPTIMAL);
                self.model.only_optimal = wanted == MKB_WANT_OPTIMAL;
                on!(handle, mkb_set_wanted, wanted)
            }
            Call::Incumbent(chosen) => return Some(self.offer(chosen & ((1 << items) - 1))),
            Call::RankedIncumbent(rank) => return Some(self.offer(self.model.ranked(rank).items)),
            Call::Multipliers(seed) => {
                let (mut random, rows) = (Random::new(seed), if seed == 0 { 0 } else { handle.rows });
                let sizes = [0.0, 1e-320, 1e-12, 0.3, 1.0, 1.0, 7.0, 1e15, f64::MAX];
                let multipliers: Vec<f64> = (0..rows).map(|_| pick(&mut random, &sizes)).collect();
                on!(handle, mkb_set_multipliers, multipliers.as_ptr(), rows as i32)
            }
            Call::WorkLimit(units) => {
                self.may_stop[0] = units >= 0;
                on!(handle, mkb_set_work_limit, units)
            }
            Call::TimeLimit(seconds) => {
                self.may_stop[1] = (0.0..1e3).contains(&seconds);
                on!(handle, mkb_set_time_limit, seconds)
            }
            Call::MemoryLimit(bytes) => {
                self.may_stop[2] = bytes >= 0;
                on!(handle, mkb_set_memory_limit, bytes)
            }
            Call::Interrupt => {
                self.may_stop[3] = true;
                on!(handle, mkb_interrupt);
                MKB_OK
            }
            Call::Threads(threads) => on!(handle, mkb_set_threads, threads),
            Call::Illegal(kind) => return Some(illegal::call(handle, kind)),
            _ => return None,
        };
        Some((status, MKB_OK))
    }

    fn restrict(&mut self, fixings: Vec<i32>, window: Range) -> mkb_status {
        self.unproven |= fixings != self.model.fixings;
        let none = fixings.iter().all(|&fixing| fixing == MKB_UNFIXED);
        let status = self.handle.restrict(if none { &[] } else { &fixings }, window);
        self.model.restrict(fixings, window);
        status
    }

    fn set_double_cutoff(&mut self, rank: usize, offset: f64, strict: bool) -> mkb_status {
        let (data, choice) = (self.data, self.model.ranked(rank));
        let total: f64 = data.profits.iter().map(|profit| profit.abs() as f64).sum();
        if offset != 0.0 && total * 1e-13 > offset.abs() || total > 1e15 {
            // Doubles cannot tell this cutoff from its neighbours, so the promise leaves it open.
            return MKB_OK;
        }
        let profit = |item| data.double(i128::from(data.profits[item]) * i128::from(choice.takes(item)));
        let sum = (0..data.items()).map(profit).sum::<f64>() + offset * data.double(1);
        let above = offset > 0.0 || offset == 0.0 && strict;
        self.model.cutoff = Some(if offset < -1.0 { i128::MIN } else { choice.value + i128::from(above) });
        on!(self.handle, mkb_set_cutoff_f64, sum, strict.into())
    }

    fn offer(&mut self, items: u32) -> (mkb_status, mkb_status) {
        let x: Vec<i32> = (0..self.data.items()).map(|item| Choice { value: 0, items }.takes(item)).collect();
        let (status, choice) = (self.handle.set_incumbent(&x), self.model.feasible(items));
        if let Some(choice) = choice.filter(|choice| self.model.inside.contains(choice)) {
            let known = self.solution(&self.handle.standing()).map(|known| known.value);
            assert!(known >= Some(choice.value), "the incumbent was dropped");
        }
        self.remember(choice);
        (status, if choice.is_some() { MKB_OK } else { MKB_ERR_DATA })
    }

    fn remember(&mut self, choice: Option<Choice>) {
        if choice.map(|choice| choice.value) > self.best_ever.map(|best| best.value) {
            self.best_ever = choice;
        }
    }

    /// The handle's solution, which must be feasible, inside the restriction, and worth what is said.
    fn solution(&self, standing: &Standing) -> Option<Choice> {
        let (value, x) = standing.solution.as_ref()?;
        assert!(x.iter().all(|entry| (0..=1).contains(entry)), "the solution is not binary");
        let items: u32 = x.iter().enumerate().map(|(item, &entry)| (entry as u32) << item).sum();
        let choice = self.model.inside.iter().find(|choice| choice.items == items);
        let choice = *choice.expect("the solution keeps the rows and the restriction");
        assert_eq!(*value, self.data.double(choice.value), "the solution's value");
        if self.data.places == 0 {
            assert_eq!(standing.whole_value.map(i128::from), Some(choice.value), "the solution's value");
        }
        Some(choice)
    }

    fn check_standing(&mut self) {
        let (standing, model) = (&self.standing, &self.model);
        self.check_range(standing.range);
        assert!(!standing.range_exact || standing.range.1 == model.exact_range(), "range_exact is untrue");
        let best_wanted = model.wanted().first().map(|choice| choice.value);
        assert_eq!(standing.upper_bound.0, standing.range.0, "the getters disagree");
        self.check_bound(standing.upper_bound.1, best_wanted);
        if self.data.places == 0 {
            assert!(standing.whole_upper_bound.map(i128::from) >= best_wanted, "the upper bound is too low");
        }
        let solution = self.solution(standing);
        let value = solution.map(|choice| choice.value);
        assert!(!standing.optimal || value.is_some() && value == model.optimum(), "optimal is untrue");
        if let Some(best) = self.best_ever.filter(|best| model.inside.contains(best)) {
            assert!(value >= Some(best.value), "the best solution ever seen was forgotten");
        }
        self.remember(solution);
    }

    pub fn check_range(&self, (status, range): (mkb_status, Range)) {
        let exact = self.model.exact_range();
        assert!(holds(range, exact), "the range {range:?} misses a part of {exact:?}");
        assert_eq!(status == MKB_NO_SOLUTION, range.0 > range.1, "status {status} with the range {range:?}");
        assert!(range == (1, 0) || holds((0, self.data.items() as i32), range) && range.0 <= range.1);
    }

    pub fn check_bound(&self, bound: f64, best: Option<i128>) {
        assert!(!bound.is_nan());
        let Some(best) = best else { return };
        let whole = self.data.places == 0;
        let reached = if whole { bound.floor() as i128 >= best } else { bound >= self.data.double(best) };
        assert!(reached, "the bound {bound} is below a solution of {best} units");
    }
}

pub fn holds(outer: Range, inner: Range) -> bool {
    inner.0 > inner.1 || outer.0 <= inner.0 && inner.1 <= outer.1
}
