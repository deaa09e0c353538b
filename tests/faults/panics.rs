//! A worker that panics in the middle of a search. Rust's clock panics if the system's fails, so this
//! binary's own `clock_gettime` stands in front of the C library's, and fails on a worker.

use std::ffi::{c_int, c_long};
use std::sync::atomic::{AtomicI32, AtomicI64, Ordering::Relaxed};

use crate::allocator::{is_harness, live};
use crate::handle::*;
use crate::isolated;
use crate::shapes::SHAPES;
use crate::subject::{Subject, dense};

/// The thread that calls the library.
static CALLER: AtomicI64 = AtomicI64::new(0);
/// The reading of a worker that finds this at zero fails.
static READINGS: AtomicI32 = AtomicI32::new(i32::MAX);

fn this_thread() -> c_long {
    // SAFETY: the call has no argument and cannot fail.
    unsafe { libc::syscall(libc::SYS_gettid) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn clock_gettime(clock: libc::clockid_t, time: *mut libc::timespec) -> c_int {
    let caller = CALLER.load(Relaxed);
    let is_worker = caller != 0 && caller != this_thread() && !is_harness();
    if is_worker && READINGS.fetch_sub(1, Relaxed) == 0 {
        return -1;
    }
    // SAFETY: the caller's contract is that of the system call.
    unsafe { libc::syscall(libc::SYS_clock_gettime, clock, time) as c_int }
}

/// The problems are far too hard to finish first. They reach the two dense engines, tabu search, and
/// branch and cut.
#[test]
fn a_panic_on_a_worker_is_a_status_and_the_handle_is_freed_whole() {
    isolated(|| {
        let sparse = SHAPES.iter().find(|shape| shape.name == "set_packing").unwrap().generate(600, 1);
        CALLER.store(this_thread(), Relaxed);
        // The first call installs the panic hook, which stays.
        drop(Subject::new(dense(5, 1, 5)));
        for numbers in [dense(3000, 6, 500), dense(300, 10, 500), dense(300, 30, 500), sparse] {
            let weights = numbers.weights.concat();
            for readings in [0, 7, 100] {
                let before = live();
                let handle = Handle::new(mkb_new, &numbers.profits, &weights, &numbers.capacities).unwrap();
                on!(handle, mkb_set_threads, 3);
                // With a time limit, every poll reads the clock.
                on!(handle, mkb_set_time_limit, 600.0);
                READINGS.store(readings, Relaxed);
                assert_eq!(on!(handle, mkb_solve), MKB_ERR_INTERNAL, "{} rows", numbers.capacities.len());
                assert!(last_error().starts_with("internal error in mkb: "));
                assert_eq!(handle.narrow(mkb_lp_phase), (MKB_ERR_INTERNAL, (0, i32::MAX)));
                drop(handle);
                assert_eq!(live(), before);
            }
        }
    });
}
