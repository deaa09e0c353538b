//! Handles from files.

use std::ffi::{CStr, CString};
use std::ptr::null;

use crate::common::scratch;
use crate::support::*;

/// OR-Library's layout: two instances of one row, with optima 6 and 9.
const TWO_INSTANCES: &str = "2\n3 1 6\n5 3 3\n2 1 1\n2\n2 1 9\n4 5\n1 1\n2\n";

fn file(name: &str, contents: &str) -> CString {
    std::fs::write(scratch(name), contents).unwrap();
    CString::new(scratch(name).to_str().unwrap()).unwrap()
}

fn read(path: &CStr, format: Option<&CStr>, index: i32) -> Result<Handle, mkb_status> {
    Handle::make(|out| unsafe { mkb_read(path.as_ptr(), format.map_or(null(), CStr::as_ptr), index, out) })
}

#[test]
fn the_index_picks_an_instance() {
    let path = file("picked.txt", TWO_INSTANCES);
    for (index, format, optimum) in [(0, None, 6), (1, Some(c"orlib"), 9)] {
        let handle = read(&path, format, index).unwrap();
        assert_eq!((unsafe { mkb_solve(handle.pointer) }, handle.solution().0), (MKB_OK, optimum));
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let (good, bad) = (file("good.txt", TWO_INSTANCES), file("bad.json", "{\"profits\": [1,\n2 3]}"));
    assert_refused(read(&good, None, 2).unwrap_err(), MKB_ERR_ARGUMENT, "no instance 2; the file has 2");
    assert_refused(read(&good, None, -1).unwrap_err(), MKB_ERR_ARGUMENT, "no instance -1");
    assert_refused(read(&good, Some(c"papyrus"), 0).unwrap_err(), MKB_ERR_ARGUMENT, "papyrus");
    assert_refused(read(&bad, None, 0).unwrap_err(), MKB_ERR_DATA, "line 2");
    assert_refused(read(c"absent\xff", None, 0).unwrap_err(), MKB_ERR_IO, "cannot read absent");
    let without_path = Handle::make(|out| unsafe { mkb_read(null(), null(), 0, out) });
    assert_refused(without_path.unwrap_err(), MKB_ERR_ARGUMENT, "path is NULL");
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let path = CString::new(format!("x{}", "é".repeat(2000))).unwrap();
    assert_refused(read(&path, None, 0).unwrap_err(), MKB_ERR_IO, "xéé");
    assert!(last_error().len() < 1024 && last_error().ends_with('é'));
}

#[test]
fn only_the_call_for_models_reads_a_general_one() {
    let path = file(
        "cover.lp",
        "Minimize\n cost: 2 a + 3 b + 10\nSubject To\n need: a + b >= 4\nBounds\n a <= 3\n b <= 3\nGeneral\n a b\nEnd\n",
    );
    assert_refused(read(&path, None, 0).unwrap_err(), MKB_ERR_DATA, "cannot read ");
    let handle = Handle::make(|out| unsafe { mkb_read_model(path.as_ptr(), null(), 0, out) }).unwrap();
    let (clone, mut minimises, mut constant) = (handle.try_clone().unwrap(), 0, 0.0);
    assert_eq!((unsafe { mkb_solve(clone.pointer) }, clone.solution()), (MKB_OK, (-9, vec![3, 1])));
    assert_eq!(unsafe { mkb_objective(clone.pointer, &mut minimises, &mut constant) }, MKB_OK);
    assert_eq!((minimises, constant), (1, 10.0));
}

#[test]
fn the_flags_of_the_command_go_by_name() {
    let path = file("players.csv", "Name,Points,Salary,Risk\nA,10,6,1\nB,7,4,1\nC,6,4,0\n");
    let read = |options: &CStr| {
        Handle::make(|out| unsafe { mkb_read_with(path.as_ptr(), options.as_ptr(), 0, out) })
    };
    assert_refused(read(c"").unwrap_err(), MKB_ERR_DATA, "--profit");
    assert_refused(read(c"profit=Points\ncapacities=Salary=8").unwrap_err(), MKB_ERR_DATA, "--ignore Risk");
    assert_refused(read(c"gain=Points").unwrap_err(), MKB_ERR_ARGUMENT, "\"gain=Points\"");
    assert_refused(read(c"maximise\nminimize").unwrap_err(), MKB_ERR_ARGUMENT, "set already");
    for (options, optimum) in [
        (c"profit=Points\ncapacities=Salary=8\nignore=Risk\nformat=csv\ninstance=1\n", 13),
        (c"profit=Points\ncapacities=Risk>=1\nignore=Salary\nignore=B\nminimise", -10),
    ] {
        let handle = read(options).unwrap();
        assert_eq!((unsafe { mkb_solve(handle.pointer) }, handle.solution().0), (MKB_OK, optimum));
    }
}

#[test]
fn a_proof_is_written_into_a_folder_or_refused() {
    let (handle, folder) = (Numbers::tiny().open(), scratch("proof_from_c"));
    let _ = std::fs::remove_dir_all(&folder);
    let write = |path: &CStr| unsafe { mkb_write_proof(handle.pointer, path.as_ptr()) };
    assert_eq!(unsafe { mkb_solve(handle.pointer) }, MKB_OK);
    assert_eq!(write(&CString::new(folder.to_str().unwrap()).unwrap()), MKB_OK);
    assert!(folder.join("CLAIMS.txt").is_file());
    assert_eq!(write(&file("not_a_folder", "")), MKB_ERR_IO);
    assert_refused(unsafe { mkb_write_proof(handle.pointer, null()) }, MKB_ERR_ARGUMENT, "folder is NULL");
}

#[test]
fn a_search_is_saved_and_resumed_or_refused() {
    let (saver, reader, path) = (Numbers::tiny().open(), Numbers::tiny().open(), file("search_from_c", ""));
    assert_refused(
        unsafe { mkb_resume_search(reader.pointer, path.as_ptr()) },
        MKB_ERR_DATA,
        "cannot resume from ",
    );
    assert_eq!(
        unsafe { [mkb_solve(saver.pointer), mkb_save_search(saver.pointer, path.as_ptr())] },
        [MKB_OK; 2]
    );
    assert_eq!(unsafe { mkb_resume_search(reader.pointer, path.as_ptr()) }, MKB_OK);
    assert_eq!(reader.solution(), saver.solution());
    assert_refused(unsafe { mkb_save_search(saver.pointer, null()) }, MKB_ERR_ARGUMENT, "path is NULL");
}
