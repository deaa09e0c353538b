//! A handle while a call runs on it: the callback, the interrupt and other threads.

use std::ffi::c_void;
use std::ptr::null_mut;

use crate::support::*;

/// Solves a problem that no test could wait for, with `poll` as the callback.
fn solve_polling<F: FnMut(*mut mkb_handle) -> bool>(mut poll: F) -> (Handle, mkb_status) {
    unsafe extern "C" fn call<F: FnMut(*mut mkb_handle) -> bool>(
        handle: *const mkb_handle,
        user: *mut c_void,
    ) -> i32 {
        unsafe { (*user.cast::<F>())(handle.cast_mut()).into() }
    }
    let handle = Numbers::correlated(500, 30, 1).open();
    unsafe {
        assert_eq!(mkb_set_incumbent(handle.pointer, [0; 500].as_ptr(), 500), MKB_OK);
        assert_eq!(mkb_set_threads(handle.pointer, 2), MKB_OK);
        assert_eq!(mkb_set_callback(handle.pointer, Some(call::<F>), (&raw mut poll).cast()), MKB_OK);
        let status = mkb_solve(handle.pointer);
        assert_eq!(mkb_set_callback(handle.pointer, None, null_mut()), MKB_OK);
        (handle, status)
    }
}

#[test]
fn the_callback_reads_progress_on_the_calling_thread_and_stops_the_call() {
    let mut seen = Vec::new();
    let (handle, status) = solve_polling(|handle| {
        let (mut value, mut bound, mut lower, mut upper, mut work) = (0, 0, 0, 0, 0);
        let statuses = unsafe {
            [
                mkb_solution(handle, &mut value, null_mut(), 0),
                mkb_upper_bound(handle, &mut bound),
                mkb_range(handle, &mut lower, &mut upper),
                mkb_statistic(handle, c"work".as_ptr(), &mut work),
            ]
        };
        seen.push((statuses, std::thread::current().id(), value..bound, lower <= upper, work));
        seen.len() == 3
    });
    assert_eq!((status, seen.len()), (MKB_STOPPED, 3));
    assert!(seen[0].4 < seen[2].4);
    for (statuses, thread, values, has_range, _) in seen {
        assert_eq!((statuses, thread, has_range), ([MKB_OK; 4], std::thread::current().id(), true));
        assert!(values.contains(&handle.solution().0));
    }
}

#[test]
fn the_callback_cannot_change_clone_or_free_its_handle() {
    let mut statuses = [0; 3];
    let (handle, status) = solve_polling(|handle| unsafe {
        statuses = [mkb_set_cutoff(handle, 1, 0), mkb_solve(handle), mkb_clone(handle, null_mut())];
        mkb_free(handle);
        true
    });
    assert_eq!((status, statuses), (MKB_STOPPED, [MKB_ERR_STATE; 3]));
    assert!(last_error().contains("busy"));
    assert_eq!(handle.narrow(mkb_glover).0, MKB_OK);
}

#[test]
fn an_interrupt_stops_one_call_even_if_it_comes_first() {
    let (handle, status) = solve_polling(|handle| {
        unsafe { mkb_interrupt(handle) };
        false
    });
    assert_eq!((status, handle.narrow(mkb_glover).0), (MKB_STOPPED, MKB_OK));
    unsafe { mkb_interrupt(handle.pointer) };
    assert_eq!((unsafe { mkb_solve(handle.pointer) }, handle.narrow(mkb_glover).0), (MKB_STOPPED, MKB_OK));
}

#[test]
fn threads_clone_save_and_read_an_idle_handle_together() {
    let handle = Numbers::correlated(2000, 5, 2).open();
    assert_eq!(handle.narrow(mkb_lp_phase).0, MKB_OK);
    std::thread::scope(|scope| {
        let handle = &handle;
        scope.spawn(move || {
            let path = std::ffi::CString::new(crate::common::scratch("together").to_str().unwrap()).unwrap();
            for _ in 0..20 {
                assert_eq!(unsafe { mkb_save_search(handle.pointer, path.as_ptr()) }, MKB_OK);
            }
        });
        for _ in 0..4 {
            scope.spawn(move || {
                for _ in 0..300 {
                    assert_eq!(unsafe { mkb_clone(handle.pointer, null_mut()) }, MKB_OK);
                    assert_eq!(unsafe { mkb_upper_bound(handle.pointer, null_mut()) }, MKB_OK);
                }
            });
        }
    });
}
