//! A system that refuses threads. This binary's own `pthread_create` stands in front of the C library's.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use crate::handle::*;
use crate::isolated;
use crate::subject::{Subject, dense};

/// Threads are refused once this is used up.
static GRANTS: AtomicI32 = AtomicI32::new(i32::MAX);

type Pointer = *mut c_void;

#[unsafe(no_mangle)]
unsafe extern "C" fn pthread_create(
    id: Pointer,
    options: Pointer,
    start: Pointer,
    argument: Pointer,
) -> c_int {
    type Create = unsafe extern "C" fn(Pointer, Pointer, Pointer, Pointer) -> c_int;
    if GRANTS.fetch_sub(1, Relaxed) <= 0 {
        return libc::EAGAIN;
    }
    // SAFETY: the next symbol of this name is the C library's function, whose arguments are these.
    unsafe {
        let create = libc::dlsym(libc::RTLD_NEXT, c"pthread_create".as_ptr());
        std::mem::transmute::<Pointer, Create>(create)(id, options, start, argument)
    }
}

#[test]
fn a_search_makes_do_with_the_threads_that_it_gets() {
    isolated(|| {
        for subject in [dense(100, 6, 500), dense(60, 10, 500)].map(Subject::new) {
            for grants in [0, 1, 2] {
                subject.survives("a refused thread", |handle| {
                    on!(handle, mkb_set_threads, 4);
                    GRANTS.store(grants, Relaxed);
                    assert_eq!(on!(handle, mkb_solve), MKB_OK);
                    assert!(GRANTS.swap(i32::MAX, Relaxed) < 0, "{}: no thread was refused", subject.name);
                    assert!(handle.standing().optimal);
                });
            }
        }
    });
}
