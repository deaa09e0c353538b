//! A handle that frees itself, and the problems that the tests share.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use mkb::unstable::Random;
pub use mkb::unstable::ffi::*;

pub type Phase = unsafe extern "C" fn(*mut mkb_handle, *mut i32, *mut i32) -> mkb_status;

pub const PHASES: [Phase; 6] =
    [mkb_glover, mkb_continuous_phase, mkb_integer_phase, mkb_lp_phase, mkb_search_phase, mkb_bounds];

/// A problem with its weights row by row.
#[derive(Clone)]
pub struct Data {
    pub profits: Vec<i64>,
    pub weights: Vec<i64>,
    pub capacities: Vec<i64>,
}

impl Data {
    /// Its one optimum is items 1 and 2, worth 6. Item 0 alone is worth 5.
    pub fn tiny() -> Self {
        Self { profits: vec![5, 3, 3], weights: vec![2, 1, 1, 1, 2, 1], capacities: vec![2, 3] }
    }

    /// Profits that follow the weights, which makes a large problem hard.
    pub fn correlated(items: usize, rows: usize, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let weights: Vec<i64> = (0..items * rows).map(|_| random.between(1, 1000)).collect();
        let mean = |item| weights[item..].iter().step_by(items).sum::<i64>() / rows as i64;
        let profits = (0..items).map(|item| mean(item) + random.between(0, 500)).collect();
        let capacities = weights.chunks(items).map(|row| row.iter().sum::<i64>() / 3).collect();
        Self { profits, weights, capacities }
    }

    pub fn size(&self) -> (i32, i32) {
        (self.profits.len() as i32, self.capacities.len() as i32)
    }

    pub fn try_open(&self) -> Result<Handle, mkb_status> {
        let (n, m) = self.size();
        let [profits, weights, capacities] = [&self.profits, &self.weights, &self.capacities]
            .map(|array| if array.is_empty() { null() } else { array.as_ptr() });
        Handle::make(|out| unsafe { mkb_new(n, m, profits, weights, n.into(), 1, capacities, out) })
    }

    pub fn open(&self) -> Handle {
        self.try_open().unwrap()
    }

    /// The value of `x`, if it fits.
    pub fn value(&self, x: &[i32]) -> Option<i64> {
        let total = |row: &[i64]| row.iter().zip(x).map(|(entry, &x)| entry * i64::from(x)).sum::<i64>();
        let fits = |(row, &capacity)| total(&self.weights[row * x.len()..]) <= capacity;
        self.capacities.iter().enumerate().all(fits).then(|| total(&self.profits))
    }
}

#[derive(Debug)]
pub struct Handle(pub *mut mkb_handle);

unsafe impl Sync for Handle {}

impl Handle {
    pub fn make(call: impl FnOnce(*mut *mut mkb_handle) -> mkb_status) -> Result<Self, mkb_status> {
        let mut pointer = std::ptr::dangling_mut();
        let status = call(&mut pointer);
        assert_eq!(pointer.is_null(), status != MKB_OK);
        if status == MKB_OK { Ok(Self(pointer)) } else { Err(status) }
    }

    pub fn pointer(&self) -> *mut mkb_handle {
        self.0
    }

    pub fn run(&self, phase: Phase) -> (mkb_status, i32, i32) {
        let (mut lower, mut upper) = (-9, -9);
        (unsafe { phase(self.0, &mut lower, &mut upper) }, lower, upper)
    }

    pub fn solution(&self) -> (i64, Vec<i32>) {
        let (mut n, mut value) = (0, 0);
        assert_eq!(unsafe { mkb_size(self.0, &mut n, null_mut()) }, MKB_OK);
        let mut x = vec![-9; n as usize];
        assert_eq!(unsafe { mkb_solution(self.0, &mut value, x.as_mut_ptr(), n) }, MKB_OK);
        (value, x)
    }

    pub fn statistic(&self, name: &CStr) -> i64 {
        let mut value = -9;
        assert_eq!(unsafe { mkb_statistic(self.0, name.as_ptr(), &mut value) }, MKB_OK);
        value
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        unsafe { mkb_free(self.0) }
    }
}

pub fn last_error() -> String {
    unsafe { CStr::from_ptr(mkb_last_error()) }.to_str().unwrap().to_owned()
}

#[track_caller]
pub fn assert_refused(status: mkb_status, expected: mkb_status, words: &str) {
    let message = last_error();
    assert!(status == expected && message.contains(words), "status {status}: {message}");
}
