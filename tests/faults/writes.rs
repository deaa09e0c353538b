//! A disk that fills up at any byte of a checkpoint or a proof.

use std::fs;
use std::path::Path;

use crate::handle::*;
use crate::subject::{Subject, in_scratch, stop_a_search};
use crate::{allocator, isolated, spread};

/// Runs `work` while no file can grow past `bytes`.
fn with_room_for<T>(bytes: u64, work: impl FnOnce() -> T) -> T {
    let mut usual = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: these only set numbers of this process, which runs one test.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        libc::getrlimit(libc::RLIMIT_FSIZE, &mut usual);
        assert_eq!(libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: bytes, ..usual }), 0);
    }
    let result = work();
    // SAFETY: as above.
    unsafe { libc::setrlimit(libc::RLIMIT_FSIZE, &usual) };
    result
}

fn contents(folder: &Path) -> Vec<(String, Vec<u8>)> {
    let read =
        |entry: fs::DirEntry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap());
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap())).collect();
    files.sort();
    files
}

#[test]
fn a_failed_write_is_a_status_and_leaves_the_earlier_files() {
    isolated(|| {
        let checkpoint: fn(&Handle) -> mkb_status =
            |handle| on!(handle, mkb_save_search, in_scratch("checkpoint").as_ptr());
        let proof: fn(&Handle) -> mkb_status = |handle| on!(handle, mkb_write_proof, in_scratch("").as_ptr());
        let folder = in_scratch("").into_string().unwrap();
        let folder = Path::new(&folder);
        for (subject, write) in Subject::all().iter().flat_map(|one| [(one, checkpoint), (one, proof)]) {
            fs::remove_dir_all(folder).unwrap();
            subject.survives("a failed write", |handle| {
                stop_a_search(handle);
                assert!(subject.is_success(write(handle)), "{}: {}", subject.name, last_error());
                let (earlier, live) = (contents(folder), allocator::live());
                let longest = earlier.iter().map(|file| file.1.len() as u64).max().unwrap();
                for room in spread(longest, 6).chain([longest - 1]) {
                    assert_eq!(with_room_for(room, || write(handle)), MKB_ERR_IO, "room for {room} bytes");
                    assert!(last_error().contains("too large"), "{}", last_error());
                    assert!(
                        contents(folder) == earlier && allocator::live() == live,
                        "room for {room} bytes"
                    );
                }
            });
        }
        fs::remove_dir_all(folder).unwrap();
    });
}
