//! Problems whose true answers are known from an undisturbed run, and the calls to disturb.

use std::ptr::null_mut;

use crate::allocator;
use crate::handle::*;
use crate::shapes::{Numbers, SHAPES};

/// A call that does work. It returns its status, and checks those outputs that the getters do not repeat.
pub type Job = fn(&Subject, &Handle) -> mkb_status;

pub const JOBS: [(&str, Job); 12] = [
    ("solve", |_, handle| on!(handle, mkb_solve)),
    ("search", |subject, handle| subject.phase(handle, mkb_search_phase)),
    ("bounds", |subject, handle| subject.phase(handle, mkb_bounds)),
    ("glover", |subject, handle| subject.phase(handle, mkb_glover)),
    ("integer", |subject, handle| subject.phase(handle, mkb_integer_phase)),
    ("lp", |subject, handle| subject.phase(handle, mkb_lp_phase)),
    ("fixings", Subject::fixings),
    ("relaxation", |subject, handle| {
        subject.bound(|value| on!(handle, mkb_lp_relaxation, value, null_mut(), 0, null_mut(), 0))
    }),
    ("count", |subject, handle| subject.bound(|value| on!(handle, mkb_count_bound, subject.range.0, value))),
    ("psi", |subject, handle| {
        subject.bound(|value| on!(handle, mkb_psi, MKB_AT_MOST, MKB_INTEGER, subject.range.0, value))
    }),
    ("dual", |subject, handle| {
        let kind = MKB_CONTINUOUS;
        subject.bound(|value| on!(handle, mkb_surrogate_dual, kind, MKB_SUBGRADIENT, value, null_mut(), 0))
    }),
    ("clone", |_, handle| handle.try_clone().err().unwrap_or(MKB_OK)),
];

pub struct Subject {
    pub name: String,
    pub numbers: Numbers,
    pub weights: Vec<i64>,
    optimum: i64,
    x: Vec<i32>,
    range: Range,
}

/// Profits that follow the weights, and `noise` more at most.
pub fn dense(items: usize, rows: usize, noise: i64) -> Numbers {
    Numbers::correlated_with(items, rows, 1, noise, 2)
}

impl Subject {
    /// One for each engine, and one whose arrays are all large.
    pub fn all() -> Vec<Self> {
        let shape = |name, items| SHAPES.iter().find(|shape| shape.name == name).unwrap().generate(items, 1);
        let (sparse, knapsack) = (shape("sparse", 60), dense(4100, 1, 5000));
        [dense(50, 5, 500), dense(32, 12, 500), sparse, shape("copies", 45), knapsack].map(Self::new).into()
    }

    pub fn new(numbers: Numbers) -> Self {
        let name = format!("{} items in {} rows", numbers.profits.len(), numbers.capacities.len());
        let mut subject =
            Self { name, weights: numbers.weights.concat(), numbers, optimum: 0, x: vec![], range: (0, 0) };
        let handle = subject.open().unwrap();
        assert_eq!(handle.narrow(mkb_search_phase).0, MKB_OK);
        let standing = handle.standing();
        (subject.optimum, subject.range) = (standing.whole_value.unwrap(), standing.range.1);
        subject.x = standing.solution.unwrap().1;
        subject
    }

    pub fn open(&self) -> Result<Handle, mkb_status> {
        Handle::new(mkb_new, &self.numbers.profits, &self.weights, &self.numbers.capacities)
    }

    /// Runs `disturbed` on a new handle. The handle must then tell the truth, still reach the exact
    /// answer, and give back all its memory.
    pub fn survives(&self, label: &str, disturbed: impl FnOnce(&Handle)) {
        let live = allocator::live();
        {
            let handle = self.open().unwrap();
            disturbed(&handle);
            self.check(&handle.standing(), label);
            on!(handle, mkb_set_work_limit, -1);
            assert_eq!(handle.narrow(mkb_search_phase), (MKB_OK, self.range), "{}: {label}", self.name);
            assert_eq!(handle.standing().whole_value, Some(self.optimum), "{}: {label}", self.name);
        }
        assert_eq!(allocator::live(), live, "{}: {label} leaks", self.name);
    }

    pub fn check(&self, standing: &Standing, label: &str) {
        let total = |row: &[i64], x: &[i32]| row.iter().zip(x).map(|(a, &x)| a * i64::from(x)).sum::<i64>();
        let solution_holds = standing.solution.as_ref().is_none_or(|(_, x)| {
            let mut rows = self.numbers.weights.iter().zip(&self.numbers.capacities);
            rows.all(|(row, &capacity)| total(row, x) <= capacity)
                && Some(total(&self.numbers.profits, x)) == standing.whole_value
        });
        let valid = solution_holds
            && self.is_within(standing.range.1)
            && standing.whole_upper_bound >= Some(self.optimum)
            && (!standing.optimal || standing.whole_value == Some(self.optimum))
            && (!standing.range_exact || standing.range.1 == self.range);
        assert!(valid, "{}: {label} leaves {standing:?}", self.name);
    }

    fn is_within(&self, (lower, upper): Range) -> bool {
        lower <= self.range.0 && self.range.1 <= upper
    }

    fn phase(&self, handle: &Handle, phase: Phase) -> mkb_status {
        let (status, range) = handle.narrow(phase);
        assert!(self.is_within(range), "{}: {range:?} with status {status}", self.name);
        status
    }

    fn bound(&self, call: impl FnOnce(&mut f64) -> mkb_status) -> mkb_status {
        let mut value = f64::NAN;
        let status = call(&mut value);
        assert!(status < 0 || value >= self.optimum as f64, "{}: the bound {value}", self.name);
        status
    }

    fn fixings(&self, handle: &Handle) -> mkb_status {
        let mut fixings = allocator::spared(|| vec![MKB_UNFIXED; handle.items]);
        on!(handle, mkb_set_cutoff, self.optimum, 0);
        let status = on!(handle, mkb_implied_fixings, fixings.as_mut_ptr(), handle.items as i32, null_mut());
        assert!(fixings.iter().zip(&self.x).all(|(&fixing, &x)| fixing == MKB_UNFIXED || fixing == x));
        status
    }
}
