//! What a call may use, what it has used, and why it was halted.

use std::time::Duration;

use crate::base::overrides::Overrides;
use crate::base::vector::Kernel;

const DEFAULT_MEMORY: usize = 1 << 30;

/// Why an algorithm ended before its answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The caller's time or work limit, interrupt or callback.
    Limit,
    /// Working storage would pass the caller's memory limit.
    MemoryLimit,
    /// The share given by [`super::Budget::within`], or a share of the time, is spent.
    Allowance,
    OutOfMemory,
}

/// The result of work that can be halted.
pub(crate) type Step<T> = Result<T, Halt>;

/// What each call may use.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub work: Option<u64>,
    /// Bytes for working storage that can outgrow the problem: states, tables and stacks.
    pub memory: usize,
    pub threads: usize,
    pub kernel: Kernel,
    pub overrides: Overrides,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: None,
            work: None,
            memory: DEFAULT_MEMORY,
            threads: 1,
            kernel: Kernel::preferred(),
            overrides: Overrides::default(),
        }
    }
}

/// Totals behind the statistics.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Counters {
    pub work: u64,
    pub nodes: u64,
    pub pivots: u64,
    pub knapsacks: u64,
}

impl std::ops::AddAssign for Counters {
    fn add_assign(&mut self, other: Self) {
        self.work += other.work;
        self.nodes += other.nodes;
        self.pivots += other.pivots;
        self.knapsacks += other.knapsacks;
    }
}
