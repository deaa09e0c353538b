//! The version, the names of statuses and each thread's last message.

use std::cell::Cell;
use std::ffi::c_char;

use super::constants::*;

const MESSAGE_BYTES: usize = 1024;

thread_local! {
    // An array has no destructor, which would outlive `dlclose`, and needs no memory when there is none.
    static LAST_ERROR: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Joins `parts` into a C string, cut between characters if it is too long.
pub(super) fn terminated<const BYTES: usize>(parts: &[&str]) -> [u8; BYTES] {
    let (mut text, mut length) = ([0; BYTES], 0);
    for character in parts.iter().flat_map(|part| part.chars()).filter(|&character| character != '\0') {
        if length + character.len_utf8() >= BYTES {
            break;
        }
        length += character.encode_utf8(&mut text[length..]).len();
    }
    text
}

/// Makes `parts` this thread's message.
#[cold]
pub(super) fn record(parts: &[&str]) {
    LAST_ERROR.set(terminated(parts));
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
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}
