//! Keeps a panic inside the library from printing in the host's process.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is within [`inside`], so that its workers should be too.
pub(crate) fn is_inside() -> bool {
    INSIDE.get()
}

/// Runs `work`, and catches a panic without a word. Panics elsewhere reach the earlier hook.
pub(crate) fn inside<R>(work: impl FnOnce() -> R) -> std::thread::Result<R> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !INSIDE.get() {
                earlier(info);
            }
        }));
    });
    let outer = INSIDE.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    INSIDE.set(outer);
    result
}
