//! Limits, options, the callback and the interrupt.

use std::ffi::{c_char, c_void};
use std::time::Duration;

use super::boundary::{Failure, not_negative};
use super::constants::*;
use super::float_mode;
use super::handle::{Handle, mkb_handle};
use super::pointers::InText;
use crate::base::quiet;
use crate::{Progress, Status};

/// Limits each later call to this much wall time. Negative is no limit, the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_time_limit(handle: *mut mkb_handle, seconds: f64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        if seconds.is_nan() {
            return Err(Failure::argument("seconds is NaN"));
        }
        state.solver.set_time_limit(Duration::try_from_secs_f64(seconds).ok());
        Ok(Status::Ok)
    })
}

/// Limits each later call to this much work, a unit being about a nanosecond. Negative is no limit, the
/// default. On one thread, with one build and processor, the same calls then give the same answers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_work_limit(handle: *mut mkb_handle, units: i64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_work_limit(u64::try_from(units).ok());
        Ok(Status::Ok)
    })
}

/// Limits the working storage that can outgrow the problem itself, such as the states of a search. A call
/// that cannot do without more returns MKB_STOPPED. Negative is no limit. The default is 1 GiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_memory_limit(handle: *mut mkb_handle, bytes: i64) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_memory_limit(usize::try_from(bytes).ok());
        Ok(Status::Ok)
    })
}

/// Lets searches use this many threads, the caller's included, up to 1024. 0 is one for each core.
/// The default is 1. The threads block all signals, and end before the call returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_threads(handle: *mut mkb_handle, threads: i32) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_threads(not_negative("threads", threads)?);
        Ok(Status::Ok)
    })
}

/// Has long calls run poll(handle, user) about every 50 ms, on the caller's thread. NULL removes it.
///
/// A result other than 0 stops the call. poll may use the calls that take a const handle, except mkb_clone,
/// mkb_ranked_solution and mkb_save_search. It must return: no longjmp and no exception may leave it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_callback(
    handle: *mut mkb_handle,
    poll: Option<unsafe extern "C" fn(handle: *const mkb_handle, user: *mut c_void) -> i32>,
    user: *mut c_void,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_callback(poll.map(|poll| {
            let callback = Callback { handle, poll, user };
            Box::new(move |progress: &Progress| callback.stops(progress)) as _
        }));
        Ok(Status::Ok)
    })
}

/// Stops the call that is running on the handle, or else the next one that does work, with MKB_STOPPED.
/// Any thread and any signal handler may call it. It does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_interrupt(handle: *const mkb_handle) {
    // SAFETY: the rule on pointers. No `guard`: thread-local storage is not safe in a signal handler.
    if let Some(handle) = unsafe { handle.as_ref() } {
        handle.interrupter.interrupt();
    }
}

struct Callback {
    handle: *const mkb_handle,
    poll: unsafe extern "C" fn(*const mkb_handle, *mut c_void) -> i32,
    user: *mut c_void,
}

// SAFETY: it runs only on the thread that the host makes a call from, as the header tells the host.
unsafe impl Send for Callback {}

impl Callback {
    fn stops(&self, progress: &Progress) -> bool {
        // SAFETY: the handle owns this callback and never moves. The host vouches for its own function.
        let (handle, poll) = unsafe { (&*self.handle, || (self.poll)(self.handle, self.user)) };
        handle.lend(progress, || quiet::outside(|| float_mode::hosts(poll))) != 0
    }
}

/// Sets an option by name. Each changes what the problem means, and so discards what was proven.
///
/// | name                    | value                                                          | default |
/// |-------------------------|----------------------------------------------------------------|---------|
/// | "feasibility_tolerance" | by how much each row may pass its limits                       | 0       |
/// | "single_precision"      | 1 if the fractions were floats before they became doubles      | 0       |
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_option(
    handle: *mut mkb_handle,
    name: *const c_char,
    value: f64,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, name) = unsafe { (Handle::new(handle), InText::new("name", name)) };
    handle.edit(|state| {
        state.solver.set_option(name.required()?, value)?;
        Ok(Status::Ok)
    })
}
