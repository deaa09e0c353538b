//! The version, the names of statuses and each thread's last message.

use std::cell::RefCell;
use std::ffi::c_char;

use super::constants::*;
use super::text::CText;
use crate::base::index;

type Message = CText<1024>;

thread_local! {
    // Counted from 0 and from 1. An array has no destructor, which would outlive `dlclose`, and needs no memory when
    // there is none.
    static LAST_ERROR: RefCell<[Message; 2]> = const { RefCell::new([Message::EMPTY; 2]) };
}

/// Makes `parts` this thread's message.
#[cold]
pub(super) fn record(parts: &[&str]) {
    LAST_ERROR.with_borrow_mut(|messages| {
        for (first, message) in (0..).zip(messages) {
            message
                .replace(|out| parts.iter().try_for_each(|part| index::write_counted_from(first, part, out)));
        }
    });
}

/// The library's version, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn mkb_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The name of a status, such as "MKB_ERR_DATA", or "unknown status". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn mkb_status_name(status: mkb_status) -> *const c_char {
    let name = match status {
        MKB_OK => c"MKB_OK",
        MKB_STOPPED => c"MKB_STOPPED",
        MKB_NO_SOLUTION => c"MKB_NO_SOLUTION",
        MKB_ERR_ARGUMENT => c"MKB_ERR_ARGUMENT",
        MKB_ERR_DATA => c"MKB_ERR_DATA",
        MKB_ERR_TOO_LARGE => c"MKB_ERR_TOO_LARGE",
        MKB_ERR_MEMORY => c"MKB_ERR_MEMORY",
        MKB_ERR_STATE => c"MKB_ERR_STATE",
        MKB_ERR_IO => c"MKB_ERR_IO",
        MKB_ERR_INTERNAL => c"MKB_ERR_INTERNAL",
        MKB_ERR_UNBOUNDED => c"MKB_ERR_UNBOUNDED",
        _ => c"unknown status",
    };
    name.as_ptr()
}

/// Why the last call on this thread with a negative status failed, in UTF-8; "" before the first.
/// The message names the argument, row, item or line. The thread's next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn mkb_last_error() -> *const c_char {
    LAST_ERROR.with_borrow(|messages| messages[0].as_ptr())
}

/// As mkb_last_error, for a host that counts items, rows, ranks and instances from 1.
#[unsafe(no_mangle)]
pub extern "C" fn mkb_last_error_from_one() -> *const c_char {
    LAST_ERROR.with_borrow(|messages| messages[1].as_ptr())
}
