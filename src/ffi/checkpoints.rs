//! A search that outlasts its process.

use std::ffi::c_char;

use super::constants::*;
use super::handle::{Handle, View, busy, mkb_handle};
use super::pointers::InText;
use crate::Status;

/// Writes the best solution, all that is proven, and the searches that were stopped to a file, from which
/// mkb_resume_search goes on. The file is replaced in one step, so a crash leaves the old one or the new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_save_search(handle: *const mkb_handle, path: *const c_char) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, path) = unsafe { (Handle::new(handle), InText::new("path", path)) };
    handle.view(|_, view| {
        let View::Idle(solver) = view else { return Err(busy()) };
        Ok(solver.save_search(path.path()?).map(|()| Status::Ok)?)
    })
}

/// Takes in a file of mkb_save_search, so that the next call goes on where that search was. The model, the
/// restriction, the cutoff and the wanted solutions must be those that it was saved with. Any other file, or a
/// damaged one, gives MKB_ERR_DATA and changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mkb_resume_search(handle: *mut mkb_handle, path: *const c_char) -> mkb_status {
    // SAFETY: the rule on pointers.
    let (handle, path) = unsafe { (Handle::new(handle), InText::new("path", path)) };
    handle.change(|state| Ok(state.solver.resume_search(path.path()?).map(|()| Status::Ok)?))
}
