//! One handle beside its model: what the host tells both, and what must hold after every call.

use std::rc::Rc;

use mkb::unstable::{Overrides, Random};

use crate::calls::Call;
use crate::data::{Data, pick};
use crate::files::Folder;
use crate::handle::*;
use crate::model::{Choice, Model, Point, point};
use crate::{illegal, log};

/// Stands for the best solution ever seen, once the handle may hold one that no getter has shown.
pub const UNSEEN: Option<Choice> = Some(Choice { value: i128::MAX, count: 0, x: [u8::MAX; _] });

/// What lets a solve end before the optimum, in units of the data.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Tolerance {
    absolute: i64,
    relative: f64,
    target: Option<i128>,
}

impl Tolerance {
    pub fn accepts(self, value: i128, optimum: i128) -> bool {
        optimum - value <= self.absolute.into()
            || (optimum - value) as f64 <= self.relative * value.abs() as f64
            || self.target.is_some_and(|target| value >= target)
    }
}

pub struct Session {
    pub data: Data,
    pub handle: Handle,
    pub model: Model,
    pub standing: Standing,
    pub overrides: Overrides,
    /// No call has worked on the handle since it last had to discard its proofs.
    pub unproven: bool,
    /// The cutoff is a sum in doubles, whose meaning depends on the profits and the quantities.
    pub cutoff_is_summed: bool,
    /// The same for the target.
    pub target_is_summed: bool,
    pub best_ever: Option<Choice>,
    pub tolerance: Tolerance,
    pub folder: Rc<Folder>,
    /// Work, time, memory, an interrupt: the reasons for `MKB_STOPPED`.
    may_stop: [bool; 4],
    has_log: bool,
}

impl Session {
    pub fn new(data: Data, model: Model) -> Self {
        let handle = data.handle();
        let mut session = Self {
            standing: handle.standing(),
            data,
            handle,
            model,
            overrides: Overrides::default(),
            unproven: true,
            cutoff_is_summed: false,
            target_is_summed: false,
            best_ever: None,
            tolerance: Tolerance::default(),
            folder: Rc::new(Folder::new()),
            may_stop: [false; 4],
            has_log: false,
        };
        session.check_problem();
        session.check_standing();
        session
    }

    pub fn cloned(&self) -> Self {
        let handle = self.handle.try_clone().expect("a clone");
        assert_eq!(handle.standing(), self.standing, "a clone knows the same");
        let (data, model, standing) = (self.data.clone(), self.model.clone(), self.standing.clone());
        let mut clone =
            Self { data, handle, model, standing, folder: Rc::clone(&self.folder), has_log: false, ..*self };
        clone.may_stop[3] = false;
        clone
    }

    /// Makes one call, and checks its answer and all the getters.
    pub fn step(&mut self, call: Call) {
        let request = |model: &Model| (model.fixings.clone(), model.window, model.only_optimal);
        let (earlier_request, earlier_cutoff) = (request(&self.model), self.model.cutoff);
        let changed = self.change(call);
        if let Some((status, due)) = changed.or_else(|| self.tell(call)) {
            assert_eq!(status, due, "the status; the last error is {:?}", last_error());
            if due < 0 {
                assert_eq!(self.handle.standing(), self.standing, "a refused call changes nothing");
                assert!(!last_error().is_empty());
                self.check_problem();
            }
        } else {
            log::new_lines();
            let (status, lines) = (self.ask(call), log::new_lines());
            assert!(status >= 0, "status {status}: {}", last_error());
            assert!(status != MKB_STOPPED || self.may_stop.contains(&true), "stopped for no reason");
            assert!(
                if self.has_log { lines > 0 || call != Call::Bounds } else { lines == 0 },
                "{lines} lines of log"
            );
            self.may_stop[3] &= status != MKB_STOPPED || self.may_stop[..3].contains(&true);
            self.unproven = false;
            if matches!(call, Call::Psi { .. } | Call::Dual { .. } | Call::TwoRowDual { .. })
                && self.model.window != (0, i32::MAX)
            {
                // They may meet a solution outside the window.
                self.best_ever = UNSEEN;
            }
        }
        let earlier = std::mem::replace(&mut self.standing, self.handle.standing());
        self.check_standing();
        // Of two cutoffs that are far below every value, either may count as the lower.
        let lowered = earlier_cutoff > self.model.cutoff || earlier_cutoff == Some(i128::MIN);
        if earlier_request == request(&self.model) && !lowered && changed.is_none() {
            let (now, (_, (lower, upper))) = (&self.standing, earlier.range);
            assert!(holds((lower, upper), now.range.1), "the range widened from {lower}..{upper}");
            assert!(now.upper_bound.1 <= earlier.upper_bound.1, "the upper bound rose");
            let value = |standing: &Standing| standing.solution.as_ref().map(|solution| solution.0);
            assert!(value(now) >= value(&earlier), "the solution got worse");
        }
    }

    /// Makes a call that does no work on the handle. Returns its status and the one that is due.
    fn tell(&mut self, call: Call) -> Option<(mkb_status, mkb_status)> {
        let (handle, items) = (&self.handle, self.data.items());
        let status = match call {
            Call::Restrict { fixed, ones, window } => {
                let x = self.spread(ones);
                let fixing = |j: usize| if fixed >> j & 1 == 1 { x[j].into() } else { MKB_UNFIXED };
                self.restrict((0..items).map(fixing).collect(), window)
            }
            Call::Branch { item, fixing } => {
                let mut fixings = self.model.fixings.clone();
                let entry = fixings.iter_mut().zip(&self.data.quantities).nth(item % items.max(1));
                entry.into_iter().for_each(|(entry, &most)| *entry = fixing.min(most));
                self.restrict(fixings, self.model.window)
            }
            Call::Cutoff { rank, offset, strict } => {
                let unit = 10i128.pow(self.data.places as u32);
                let value = ((self.model.ranked(rank).value / unit) as i64).saturating_add(offset);
                let least = i128::from(value) * unit + i128::from(strict);
                (self.model.cutoff, self.cutoff_is_summed) = ((value > i64::MIN).then_some(least), false);
                on!(handle, mkb_set_cutoff, value, strict.into())
            }
            Call::DoubleCutoff { rank, offset, strict } => self.set_double_cutoff(rank, offset, strict),
            Call::NoCutoff => {
                (self.model.cutoff, self.cutoff_is_summed) = (None, false);
                on!(handle, mkb_set_cutoff_f64, f64::NEG_INFINITY, 1)
            }
            Call::Wanted(wanted) => {
                self.unproven |= self.model.only_optimal != (wanted == MKB_WANT_OPTIMAL);
                self.model.only_optimal = wanted == MKB_WANT_OPTIMAL;
                on!(handle, mkb_set_wanted, wanted)
            }
            Call::Incumbent(chosen) => return Some(self.offer(self.spread(chosen))),
            Call::RankedIncumbent(rank) => return Some(self.offer(self.model.ranked(rank).x)),
            Call::Multipliers(seed) => {
                let (mut random, rows) = (Random::new(seed), if seed == 0 { 0 } else { handle.rows });
                let sizes = [0.0, 1e-320, 1e-12, 0.3, 1.0, 1.0, 7.0, 1e15, f64::MAX];
                let multiplier = |row: usize| {
                    let is_lower = self.data.rows[row].has_two_limits() && random.below(2) == 0;
                    pick(&mut random, &sizes) * if is_lower { -1.0 } else { 1.0 }
                };
                let multipliers: Vec<f64> = (0..rows).map(multiplier).collect();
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
            Call::Log(is_on) => {
                self.has_log = is_on;
                log::set(handle, is_on)
            }
            Call::Gap { units, relative } => {
                (self.tolerance.absolute, self.tolerance.relative) = (units, relative);
                on!(handle, mkb_set_gap, self.data.double(units.into()), relative)
            }
            Call::Target(rank) => {
                let unit = 10i128.pow(self.data.places as u32);
                let value = rank.map_or(i64::MAX, |rank| (self.model.ranked(rank).value / unit) as i64);
                self.tolerance.target = (value < i64::MAX).then_some(i128::from(value) * unit);
                self.target_is_summed =
                    value.unsigned_abs() < 1000 && self.data.magnitude(&self.data.profits) < 1 << 40;
                match self.target_is_summed {
                    true => on!(handle, mkb_set_target_f64, value as f64),
                    false => on!(handle, mkb_set_target, value),
                }
            }
            Call::Threads(threads) => on!(handle, mkb_set_threads, threads),
            Call::SaveAndResume => self.save_and_resume(),
            Call::ResumeEarlier => return Some(self.resume_earlier()),
            Call::Proof => self.write_proof(),
            Call::Illegal(kind) => return Some(illegal::call(handle, &self.data, kind)),
            _ => return None,
        };
        Some((status, MKB_OK))
    }

    /// Some quantity of each item whose bit is set.
    fn spread(&self, bits: u32) -> Point {
        let (mut x, mut random) = (Point::default(), Random::new(bits.into()));
        for (item, &most) in self.data.quantities.iter().enumerate().filter(|item| bits >> item.0 & 1 == 1) {
            x[item] = random.between(most.min(1).into(), most.into()) as u8;
        }
        x
    }

    fn restrict(&mut self, fixings: Vec<i32>, window: Range) -> mkb_status {
        // To fix or to free an item that may not be taken anyway changes nothing, so the proofs stay.
        let changes =
            |item: usize| self.data.quantities[item] > 0 && fixings[item] != self.model.fixings[item];
        self.unproven |= (0..fixings.len()).any(changes);
        let none = fixings.iter().all(|&fixing| fixing == MKB_UNFIXED);
        let status = self.handle.restrict(if none { &[] } else { &fixings }, window);
        self.model.restrict(fixings, window);
        status
    }

    fn set_double_cutoff(&mut self, rank: usize, offset: f64, strict: bool) -> mkb_status {
        let (data, choice) = (&self.data, self.model.ranked(rank));
        let total = data.magnitude(&data.profits) as f64
            * (data.magnitude(&vec![1; data.items()]) as f64 / 24.0).max(1.0);
        if offset != 0.0 && total * 1e-13 > offset.abs() || total > 1e15 {
            // Doubles cannot tell this cutoff from its neighbours, so the promise leaves it open.
            return MKB_OK;
        }
        let profit = |item| data.double(i128::from(data.profits[item]) * i128::from(choice.takes(item)));
        let sum = (0..data.items()).map(profit).sum::<f64>() + offset * data.double(1);
        let above = offset > 0.0 || offset == 0.0 && strict;
        self.model.cutoff = Some(if offset < -1.0 { i128::MIN } else { choice.value + i128::from(above) });
        self.cutoff_is_summed = true;
        on!(self.handle, mkb_set_cutoff_f64, sum, strict.into())
    }

    fn offer(&mut self, x: Point) -> (mkb_status, mkb_status) {
        let entries: Vec<i32> = x[..self.data.items()].iter().map(|&taken| taken.into()).collect();
        let (status, choice) = (self.handle.set_incumbent(&entries), self.model.feasible(&x));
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
    pub fn solution(&self, standing: &Standing) -> Option<Choice> {
        let (value, x) = standing.solution.as_ref()?;
        let x = point(x).expect("the solution holds quantities");
        let choice = self.model.inside.iter().find(|choice| choice.x == x);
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
        assert!(
            range == (1, 0) || holds((0, self.data.quantities.iter().sum()), range) && range.0 <= range.1
        );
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
