//! The log, and what it may do to its handle.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};

use crate::support::*;

struct Listener {
    handle: *mut mkb_handle,
    lines: Vec<String>,
    statuses: Vec<[mkb_status; 5]>,
}

unsafe extern "C" fn listen(line: *const c_char, user: *mut c_void) {
    unsafe {
        let Listener { handle, lines, statuses } = &mut *user.cast();
        lines.push(CStr::from_ptr(line).to_string_lossy().into_owned());
        statuses.push([
            mkb_size(*handle, null_mut(), null_mut()),
            mkb_range(*handle, null_mut(), null_mut()),
            mkb_add_row(*handle, 0, null(), null(), 1, 1),
            mkb_set_log(*handle, None, null_mut()),
            mkb_solve(*handle),
        ]);
        mkb_free(*handle);
    }
}

#[test]
fn the_log_tells_the_result_and_cannot_harm_its_handle() {
    let handle = Numbers::correlated(30, 3, 1).open();
    let mut listener = Listener { handle: handle.pointer, lines: Vec::new(), statuses: Vec::new() };
    assert_eq!(unsafe { mkb_set_log(handle.pointer, Some(listen), (&raw mut listener).cast()) }, MKB_OK);
    assert_eq!(unsafe { mkb_solve(handle.pointer) }, MKB_OK);
    let (lines, value) = (listener.lines.clone(), handle.solution().0);
    let table = lines.iter().position(|line| line.contains("successes")).unwrap();
    assert!(lines[table - 1].contains(&format!("value {value}, bound {value}")), "{lines:?}");
    assert!(lines.iter().all(|line| line.len() <= 255 && !line.contains('\n')));
    let expected = [MKB_OK, MKB_ERR_STATE, MKB_ERR_STATE, MKB_ERR_STATE, MKB_ERR_STATE];
    assert!(listener.statuses.iter().all(|statuses| *statuses == expected));

    assert_eq!(handle.try_clone().unwrap().narrow(mkb_bounds).0, MKB_OK);
    assert_eq!(unsafe { mkb_set_log(handle.pointer, None, null_mut()) }, MKB_OK);
    assert_eq!((handle.narrow(mkb_bounds).0, listener.lines), (MKB_OK, lines));
}
