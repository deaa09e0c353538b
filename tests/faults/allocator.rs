//! An allocator that counts what is live, and can refuse the k-th request.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize, Ordering::Relaxed};

use crate::handle::*;
use crate::subject::{COPYING_JOBS, FILE_JOBS, JOBS, Job, Subject, in_scratch};
use crate::{isolated, spread};

/// A new handle, problem, thread or file takes a few smaller blocks through Rust's runtime, which cannot do without them.
const LARGE: usize = 4096;
const NEVER: i64 = i64::MAX;

static LIVE: AtomicI64 = AtomicI64::new(0);
/// Requests below this size are not counted.
static SMALLEST: AtomicUsize = AtomicUsize::new(LARGE);
/// The request that finds this at zero is refused.
static COUNTDOWN: AtomicI64 = AtomicI64::new(NEVER);

/// Whether this is the test harness's thread, which is the first to allocate. On a busy machine it is still
/// allocating after the test has begun, so its blocks are neither counted nor refused.
pub fn is_harness() -> bool {
    static ANY_THREAD_SEEN: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_FIRST: bool = !ANY_THREAD_SEEN.swap(true, Relaxed));
    IS_FIRST.with(|&is_first| is_first)
}

struct Faulty;

#[global_allocator]
static ALLOCATOR: Faulty = Faulty;

// SAFETY: it passes each request on to the system's allocator, or fails it.
unsafe impl GlobalAlloc for Faulty {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !is_harness() {
            if layout.size() >= SMALLEST.load(Relaxed) && COUNTDOWN.fetch_sub(1, Relaxed) == 0 {
                return std::ptr::null_mut();
            }
            LIVE.fetch_add(layout.size() as i64, Relaxed);
        }
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !is_harness() {
            LIVE.fetch_sub(layout.size() as i64, Relaxed);
        }
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

/// The bytes in use.
pub fn live() -> i64 {
    LIVE.load(Relaxed)
}

/// Runs `work` with its request number `index` refused. Also returns how many it made.
fn refusing<T>(index: i64, work: impl FnOnce() -> T) -> (T, i64) {
    let outer = COUNTDOWN.swap(index, Relaxed);
    (work(), index - COUNTDOWN.swap(outer, Relaxed))
}

/// For the test's own allocations.
pub fn spared<T>(work: impl FnOnce() -> T) -> T {
    refusing(NEVER, work).0
}

/// Refuses one request of `smallest` bytes or more after another, in each job. Returns how many ended a call.
fn refuse_in_turn(smallest: usize, threads: i32, jobs: &[(&str, Job)]) -> usize {
    SMALLEST.store(smallest, Relaxed);
    let mut refusals = 0;
    for subject in &Subject::all() {
        for (name, job) in jobs {
            let handle = subject.open().unwrap();
            let (_, requests) = refusing(NEVER, || job(subject, &handle));
            for index in spread(requests as u64, 10) {
                subject.survives(&format!("{name} without allocation {index}"), |handle| {
                    on!(handle, mkb_set_threads, threads);
                    let (status, made) = refusing(index as i64, || job(subject, handle));
                    // Threads that meet a limit together report the first reason.
                    let (was_refused, succeeded) = (made > index as i64, subject.is_success(status));
                    let is_due = if was_refused {
                        status == MKB_ERR_MEMORY || threads > 1 && succeeded
                    } else {
                        succeeded
                    };
                    assert!(is_due, "{}: {name} {index}: {status}", subject.name);
                    refusals += usize::from(status == MKB_ERR_MEMORY);
                });
            }
        }
    }
    refusals
}

#[test]
fn a_refused_allocation_of_any_size_is_a_status_and_the_handle_goes_on() {
    isolated(|| {
        let refusals = refuse_in_turn(1, 1, &JOBS);
        assert!(refusals > 500, "only {refusals} refusals");
    });
}

#[test]
fn so_is_a_large_one_in_a_copy_or_beside_threads() {
    isolated(|| {
        let refusals = refuse_in_turn(LARGE, 3, &[&JOBS[..], &COPYING_JOBS].concat());
        assert!(refusals > 100, "only {refusals} refusals");
    });
}

#[test]
fn so_is_a_large_one_in_a_checkpoint_or_a_proof() {
    isolated(|| {
        let refusals = refuse_in_turn(LARGE, 1, &FILE_JOBS);
        std::fs::remove_dir_all(in_scratch("").to_str().unwrap()).unwrap();
        assert!(refusals > 50, "only {refusals} refusals");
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
