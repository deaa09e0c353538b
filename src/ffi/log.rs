//! The host's log.

use std::ffi::{c_char, c_void};
use std::fmt::Write;

use super::constants::*;
use super::float_mode;
use super::handle::{Handle, mkb_handle};
use super::text::CText;
use crate::Status;
use crate::base::quiet;

/// The longest line, and its closing zero.
const LINE_BYTES: usize = 256;

/// Has later calls run line(text, user), on the caller's thread, to tell what presolve removed, which engine
/// ran, and how the value, the bound and the range move. NULL removes it. The words are for people, and may
/// change.
///
/// text is UTF-8 of at most 255 bytes, without a line feed, and lasts until line returns. On this handle line
/// may read the problem and call mkb_interrupt; other calls get MKB_ERR_STATE. No longjmp or exception may
/// leave it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_set_log(
    handle: *mut mkb_handle,
    line: Option<unsafe extern "C" fn(text: *const c_char, user: *mut c_void)>,
    user: *mut c_void,
) -> mkb_status {
    // SAFETY: the rule on pointers.
    unsafe { Handle::new(handle) }.change(|state| {
        state.solver.set_log(line.map(|line| {
            let log = HostLog { line, user };
            Box::new(move |text: &str| log.write(text)) as _
        }));
        Ok(Status::Ok)
    })
}

struct HostLog {
    line: unsafe extern "C" fn(*const c_char, *mut c_void),
    user: *mut c_void,
}

// SAFETY: it runs only on the thread that the host makes a call from, as the header tells the host.
unsafe impl Send for HostLog {}

impl HostLog {
    fn write(&self, line: &str) {
        let mut text = CText::<LINE_BYTES>::EMPTY;
        text.replace(|out| out.write_str(line));
        // SAFETY: the text ends in a zero. The host vouches for its own function.
        quiet::outside(|| float_mode::hosts(|| unsafe { (self.line)(text.as_ptr(), self.user) }));
    }
}
