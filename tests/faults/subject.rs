//! Problems whose true answers are known from an undisturbed run, and the calls to disturb.

use std::ffi::CString;
use std::ptr::{null, null_mut};
use std::{fs, process};

use mkb::unstable::{Overrides, Random};

use crate::allocator;
use crate::handle::*;
use crate::shapes::{Numbers, SHAPES};

/// A call that does work. It returns its status, and checks those outputs that the getters do not repeat.
pub type Job = fn(&Subject, &Handle) -> mkb_status;

pub const JOBS: [(&str, Job); 13] = [
    ("solve", |_, handle| on!(handle, mkb_solve)),
    ("search", |subject, handle| subject.phase(handle, mkb_search_phase)),
    ("bounds", |subject, handle| subject.phase(handle, mkb_bounds)),
    ("glover", |subject, handle| subject.phase(handle, mkb_glover)),
    ("integer", |subject, handle| subject.phase(handle, mkb_integer_phase)),
    ("lp", |subject, handle| subject.phase(handle, mkb_lp_phase)),
    ("fixings", |subject, handle| subject.fixings(handle, mkb_implied_fixings)),
    ("exact fixings", |subject, handle| subject.fixings(handle, mkb_exact_fixings)),
    ("ranking", |_, handle| on!(handle, mkb_best_solutions, 3, null_mut())),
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
];

/// Calls that copy a handle or its problem. The changes leave the answers as they are.
pub const COPYING_JOBS: [(&str, Job); 5] = [
    ("clone", |_, handle| handle.try_clone().err().unwrap_or(MKB_OK)),
    ("add a row", |subject, handle| {
        let Numbers { weights, capacities, .. } = &subject.numbers;
        let status = add_row(handle, &weights[0], (i64::MIN, capacities[0]));
        if status == MKB_OK { subject.phase(handle, mkb_lp_phase) } else { status }
    }),
    ("set the profits", |subject, handle| {
        beside_a_clone(handle, || {
            on!(handle, mkb_set_profits, subject.numbers.profits.as_ptr(), handle.items as i32)
        })
    }),
    ("set the limits", |subject, handle| {
        beside_a_clone(handle, || on!(handle, mkb_set_row_limits, 0, i64::MIN, subject.numbers.capacities[0]))
    }),
    ("set the quantities", |subject, handle| subject.set_quantities(handle)),
];

/// Calls that write or read files, after a search that was stopped.
pub const FILE_JOBS: [(&str, Job); 2] = [
    ("checkpoint", |_, handle| {
        let path = in_scratch("checkpoint");
        stop_a_search(handle);
        let status = on!(handle, mkb_save_search, path.as_ptr());
        if status == MKB_OK { on!(handle, mkb_resume_search, path.as_ptr()) } else { status }
    }),
    ("proof", |_, handle| {
        stop_a_search(handle);
        on!(handle, mkb_write_proof, in_scratch("").as_ptr())
    }),
];

/// Leaves open work, and claims that are quick to prove.
pub fn stop_a_search(handle: &Handle) {
    on!(handle, mkb_set_work_limit, 200_000);
    allocator::spared(|| on!(handle, mkb_solve));
    on!(handle, mkb_set_work_limit, -1);
}

/// A path in a folder that belongs to this process.
pub fn in_scratch(name: &str) -> CString {
    let folder = format!("{}/faults-{}", env!("CARGO_TARGET_TMPDIR"), process::id());
    fs::create_dir_all(&folder).unwrap();
    CString::new(format!("{folder}/{name}")).unwrap()
}

type Fixings = unsafe extern "C" fn(*mut mkb_handle, *mut i32, i32, *mut i32) -> mkb_status;

/// A row's weights, and its two limits as the C calls spell them.
type Row = (Vec<i64>, (i64, i64));

/// A change in place has to copy the problem that a clone shares.
fn beside_a_clone(handle: &Handle, change: impl FnOnce() -> mkb_status) -> mkb_status {
    handle.try_clone().map_or_else(|status| status, |_clone| change())
}

fn add_row(handle: &Handle, weights: &[i64], (lower, upper): (i64, i64)) -> mkb_status {
    on!(handle, mkb_add_row, weights.len() as i32, null(), weights.as_ptr(), lower, upper)
}

pub struct Subject {
    pub name: String,
    pub numbers: Numbers,
    pub weights: Vec<i64>,
    further_rows: Vec<Row>,
    quantities: Vec<i32>,
    overrides: Overrides,
    /// `None` if there is no solution.
    optimum: Option<i64>,
    x: Vec<i32>,
    range: Range,
}

/// Profits that follow the weights, and `noise` more at most.
pub fn dense(items: usize, rows: usize, noise: i64) -> Numbers {
    Numbers::correlated_with(items, rows, 1, noise, 2)
}

/// Budgets with cash back, a demand, an equality and precedences, all laid around one point.
fn general_rows(quantities: &[i32], random: &mut Random) -> Vec<Row> {
    let items = quantities.len();
    let around = |weights: Vec<i64>, below: i64, above: i64| {
        let sum: i64 = weights.iter().step_by(3).sum();
        (weights, (sum.saturating_sub(below), sum.saturating_add(above)))
    };
    let mut long = |least, most| (0..items).map(|_| random.between(least, most)).collect();
    let mut rows = vec![
        around(long(-300, 1000), 1 << 40, 500),
        around(long(1, 1000), 0, 1 << 40),
        around(long(0, 3), 0, 0),
    ];
    for first in [1, 5, 10] {
        let weights = (0..items).map(|item| i64::from(item == first) - i64::from(item == first + 2));
        rows.push((weights.collect(), (i64::MIN, 0)));
    }
    rows
}

impl Subject {
    /// One for each engine, and for components; general models in both storages, and one without a solution;
    /// and last one whose arrays are all large.
    pub fn all() -> Vec<Self> {
        let shape = |name, items| SHAPES.iter().find(|shape| shape.name == name).unwrap().generate(items, 1);
        let packing = [
            dense(50, 5, 500),
            dense(32, 12, 500),
            shape("sparse", 60),
            shape("copies", 45),
            shape("blocks", 60),
        ];
        let quantities: Vec<i32> = (0..24).map(|item| [1, 1, 3, 1, 0, 1][item % 6]).collect();
        let general = |sparse_storage| Self {
            further_rows: general_rows(&quantities, &mut Random::new(1)),
            quantities: quantities.clone(),
            overrides: Overrides { sparse_storage, ..Overrides::default() },
            ..Self::unsolved(dense(24, 2, 500))
        };
        // Two subset sums of large numbers at once, which the LP can meet and no choice of items does.
        let Numbers { weights, capacities, .. } = Numbers::correlated_with(16, 2, 2, 0, 2);
        let further_rows = weights.into_iter().zip(capacities.into_iter().map(|sum| (sum, sum))).collect();
        let infeasible = Self { further_rows, ..Self::unsolved(dense(16, 1, 500)) }.solved();
        let others =
            [general(false).solved(), general(true).solved(), infeasible, Self::new(dense(4100, 1, 5000))];
        assert_eq!(others.each_ref().map(|subject| subject.optimum.is_some()), [true, true, false, true]);
        packing.map(Self::new).into_iter().chain(others).collect()
    }

    pub fn new(numbers: Numbers) -> Self {
        Self::unsolved(numbers).solved()
    }

    fn unsolved(numbers: Numbers) -> Self {
        Self {
            name: String::new(),
            weights: numbers.weights.concat(),
            further_rows: vec![],
            quantities: vec![1; numbers.profits.len()],
            overrides: Overrides::default(),
            numbers,
            optimum: None,
            x: vec![],
            range: (0, 0),
        }
    }

    fn solved(mut self) -> Self {
        let (items, rows) = (self.quantities.len(), self.numbers.capacities.len() + self.further_rows.len());
        self.name = format!("{items} items in {rows} rows, {:?}", self.overrides);
        let handle = self.open().unwrap();
        let (status, standing) = (handle.narrow(mkb_search_phase).0, handle.standing());
        (self.optimum, self.range) = (standing.whole_value, standing.range.1);
        self.x = standing.solution.map_or(vec![], |solution| solution.1);
        assert_eq!(status, self.last_status());
        self
    }

    pub fn open(&self) -> Result<Handle, mkb_status> {
        let handle = Handle::new(mkb_new, &self.numbers.profits, &self.weights, &self.numbers.capacities)?;
        if !self.further_rows.is_empty() {
            assert_eq!(on!(handle, override_handle, self.overrides), MKB_OK);
            self.further_rows.iter().for_each(|row| assert_eq!(add_row(&handle, &row.0, row.1), MKB_OK));
            assert_eq!(self.set_quantities(&handle), MKB_OK);
        }
        Ok(handle)
    }

    fn set_quantities(&self, handle: &Handle) -> mkb_status {
        on!(handle, mkb_set_quantities, self.quantities.as_ptr(), self.quantities.len() as i32)
    }

    /// What a finished search returns.
    fn last_status(&self) -> mkb_status {
        if self.optimum.is_some() { MKB_OK } else { MKB_NO_SOLUTION }
    }

    /// Whether a call that did all its work may return this.
    pub fn is_success(&self, status: mkb_status) -> bool {
        status == MKB_OK || status == self.last_status()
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
            assert_eq!(
                handle.narrow(mkb_search_phase),
                (self.last_status(), self.range),
                "{}: {label}",
                self.name
            );
            assert_eq!(handle.standing().whole_value, self.optimum, "{}: {label}", self.name);
        }
        assert_eq!(allocator::live(), live, "{}: {label} leaks", self.name);
    }

    pub fn check(&self, standing: &Standing, label: &str) {
        let total = |row: &[i64], x: &[i32]| row.iter().zip(x).map(|(a, &x)| a * i64::from(x)).sum::<i64>();
        let solution_holds = standing.solution.as_ref().is_none_or(|(_, x)| {
            let mut rows = self.numbers.weights.iter().zip(&self.numbers.capacities);
            rows.all(|(row, &capacity)| total(row, x) <= capacity)
                && self
                    .further_rows
                    .iter()
                    .all(|(row, (lower, upper))| (lower..=upper).contains(&&total(row, x)))
                && x.iter().zip(&self.quantities).all(|(taken, &most)| (0..=most).contains(taken))
                && Some(total(&self.numbers.profits, x)) == standing.whole_value
        });
        let valid = solution_holds
            && self.is_within(standing.range.1)
            && standing.whole_upper_bound >= self.optimum
            && (!standing.optimal || standing.whole_value == self.optimum)
            && (!standing.range_exact || standing.range.1 == self.range);
        assert!(valid, "{}: {label} leaves {standing:?}", self.name);
    }

    fn is_within(&self, (lower, upper): Range) -> bool {
        self.optimum.is_none() || lower <= self.range.0 && self.range.1 <= upper
    }

    fn phase(&self, handle: &Handle, phase: Phase) -> mkb_status {
        let (status, range) = handle.narrow(phase);
        assert!(self.is_within(range), "{}: {range:?} with status {status}", self.name);
        status
    }

    fn bound(&self, call: impl FnOnce(&mut f64) -> mkb_status) -> mkb_status {
        let mut value = f64::NAN;
        let status = call(&mut value);
        assert!(
            status < 0 || value >= self.optimum.map_or(f64::NEG_INFINITY, |best| best as f64),
            "{}: the bound {value}",
            self.name
        );
        status
    }

    fn fixings(&self, handle: &Handle, call: Fixings) -> mkb_status {
        let mut fixings = allocator::spared(|| vec![MKB_UNFIXED; handle.items]);
        on!(handle, mkb_set_cutoff, self.optimum.unwrap_or(0), 0);
        let status = on!(handle, call, fixings.as_mut_ptr(), handle.items as i32, null_mut());
        assert!(fixings.iter().zip(&self.x).all(|(&fixing, &x)| fixing == MKB_UNFIXED || fixing == x));
        status
    }
}
