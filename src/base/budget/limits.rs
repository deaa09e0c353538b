//! What a call may use, what it has used, and why it was halted.

use std::time::Duration;

use crate::base::methods::MethodSet;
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
    /// The share given by [`super::Budget::within`] is spent.
    Allowance,
    /// A turn is over, and the method has stopped where it loses nothing.
    Pause,
    OutOfMemory,
}

/// Whether to use the bound of an LP that ended so. A halted LP's bound is true, but need not fall from one pivot to the
/// next. So if it were used when the caller's limit ends the LP, a larger limit could give a weaker bound.
pub(crate) fn is_usable(end: Step<()>) -> bool {
    end != Err(Halt::Limit)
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
    pub switched_off: MethodSet,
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
            switched_off: MethodSet::default(),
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
    pub successes: u64,
}

impl std::ops::AddAssign for Counters {
    fn add_assign(&mut self, other: Self) {
        self.work += other.work;
        self.nodes += other.nodes;
        self.pivots += other.pivots;
        self.knapsacks += other.knapsacks;
        self.successes += other.successes;
    }
}
