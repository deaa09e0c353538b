//! What the tests of the C functions share.

pub use crate::handle::*;
pub use crate::numbers::Numbers;

pub const PHASES: [Phase; 6] =
    [mkb_glover, mkb_continuous_phase, mkb_integer_phase, mkb_lp_phase, mkb_search_phase, mkb_bounds];

// An idle handle may be read and cloned from several threads.
unsafe impl Sync for Handle {}

impl Numbers {
    /// Its one optimum is items 1 and 2, worth 6. Item 0 alone is worth 5.
    pub fn tiny() -> Self {
        Self { profits: vec![5, 3, 3], weights: vec![vec![2, 1, 1], vec![1, 2, 1]], capacities: vec![2, 3] }
    }

    pub fn size(&self) -> (i32, i32) {
        (self.profits.len() as i32, self.capacities.len() as i32)
    }

    /// The profits, the weights row by row, and the capacities.
    pub fn arrays(&self) -> [Vec<i64>; 3] {
        [self.profits.clone(), self.weights.concat(), self.capacities.clone()]
    }

    pub fn try_open(&self) -> Result<Handle, mkb_status> {
        Handle::new(mkb_new, &self.profits, &self.weights.concat(), &self.capacities)
    }

    pub fn open(&self) -> Handle {
        self.try_open().unwrap()
    }
}

#[track_caller]
pub fn assert_refused(status: mkb_status, expected: mkb_status, words: &str) {
    let message = last_error();
    assert!(status == expected && message.contains(words), "status {status}: {message}");
}
