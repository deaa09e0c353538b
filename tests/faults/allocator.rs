//! An allocator that counts what is live, and can refuse the k-th large request.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::handle::*;
use crate::subject::{JOBS, Subject};
use crate::{isolated, spread};

/// Smaller blocks, such as the handle itself, do not grow with the input and may not be refused.
const LARGE: usize = 4096;
const NEVER: i64 = i64::MAX;

static LIVE: AtomicI64 = AtomicI64::new(0);
/// The large request that finds this at zero is refused.
static COUNTDOWN: AtomicI64 = AtomicI64::new(NEVER);

struct Faulty;

#[global_allocator]
static ALLOCATOR: Faulty = Faulty;

// SAFETY: it passes each request on to the system's allocator, or fails it.
unsafe impl GlobalAlloc for Faulty {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE && COUNTDOWN.fetch_sub(1, Relaxed) == 0 {
            return std::ptr::null_mut();
        }
        LIVE.fetch_add(layout.size() as i64, Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size() as i64, Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The bytes in use.
pub fn live() -> i64 {
    LIVE.load(Relaxed)
}

/// Runs `work` with its large request number `index` refused. Also returns how many it made.
fn refusing<T>(index: i64, work: impl FnOnce() -> T) -> (T, i64) {
    let outer = COUNTDOWN.swap(index, Relaxed);
    (work(), index - COUNTDOWN.swap(outer, Relaxed))
}

/// For the test's own allocations.
pub fn spared<T>(work: impl FnOnce() -> T) -> T {
    refusing(NEVER, work).0
}

#[test]
fn a_refused_allocation_is_a_status_and_the_handle_goes_on() {
    isolated(|| {
        let mut refusals = 0;
        for (subject, (name, job)) in Subject::all().iter().flat_map(|subject| JOBS.map(|job| (subject, job)))
        {
            let handle = subject.open().unwrap();
            let (_, requests) = refusing(NEVER, || job(subject, &handle));
            for (index, threads) in spread(requests as u64, 10).zip([1, 1, 3].into_iter().cycle()) {
                subject.survives(&format!("{name} without allocation {index}"), |handle| {
                    on!(handle, mkb_set_threads, threads);
                    let (status, made) = refusing(index as i64, || job(subject, handle));
                    let due = if made > index as i64 { MKB_ERR_MEMORY } else { MKB_OK };
                    // Threads that meet a limit together report the first reason.
                    assert!(status == due || threads > 1 && status == MKB_OK, "{name} {index}: {status}");
                    refusals += usize::from(status == MKB_ERR_MEMORY);
                });
            }
        }
        assert!(refusals > 100, "only {refusals} refusals");
    });
}

#[test]
fn a_refused_allocation_makes_no_handle() {
    isolated(|| {
        let subject = Subject::all().pop().unwrap();
        let (before, (_, requests)) = (live(), refusing(NEVER, || drop(subject.open())));
        assert!(requests >= 3);
        for index in 0..requests {
            assert_eq!(refusing(index, || subject.open().err()).0, Some(MKB_ERR_MEMORY));
            assert_eq!(live(), before);
        }
    });
}
