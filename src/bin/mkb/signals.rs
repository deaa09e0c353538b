//! Ctrl-C and SIGTERM, which stop the search and leave its answer.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::Result;

/// The last signal caught, or 0.
#[derive(Clone)]
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now on either is only noted. `timeout` sends its signal twice, so a second one does no more.
    pub fn catch() -> Result<Self> {
        let last = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&last), signal as usize)?;
        }
        Ok(Self(last))
    }

    pub fn have_come(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    pub fn is_sigterm(&self) -> bool {
        self.0.load(Relaxed) == SIGTERM as usize
    }
}
