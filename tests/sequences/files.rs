//! The calls that write or read a file: checkpoints and proofs.

use std::ffi::CString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{env, fs, process};

use crate::handle::*;
use crate::session::{Session, UNSEEN};

/// Enough for all but a few proofs, which then test the stop.
const PROOF_WORK: i64 = 3_000_000;

/// The files of one sequence, which its clones share.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new() -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        Self(env::temp_dir().join(format!("mkb-sequence-{}-{}", process::id(), MADE.fetch_add(1, Relaxed))))
    }

    fn path(&self, name: &str) -> CString {
        fs::create_dir_all(&self.0).unwrap();
        CString::new(self.0.join(name).to_str().unwrap()).unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // Many sequences write no file.
        let _ = fs::remove_dir_all(&self.0);
    }
}

impl Session {
    /// Saves the search, makes the handle discard what it has proven, and gets all of that back from the file.
    pub fn save_and_resume(&mut self) -> mkb_status {
        let (handle, path) = (&self.handle, self.folder.path("checkpoint"));
        assert_eq!(on!(handle, mkb_save_search, path.as_ptr()), MKB_OK, "{}", last_error());
        // Resuming builds a model that was stale, and that may show more by itself.
        assert_eq!(on!(handle, mkb_resume_search, path.as_ptr()), MKB_OK, "{}", last_error());
        let known = handle.standing();
        for only_optimal in [!self.model.only_optimal, self.model.only_optimal] {
            on!(handle, mkb_set_wanted, if only_optimal { MKB_WANT_OPTIMAL } else { MKB_WANT_ABOVE_CUTOFF });
        }
        let status = on!(handle, mkb_resume_search, path.as_ptr());
        assert_eq!(handle.standing(), known, "a checkpoint holds all that was known");
        self.unproven = false;
        status
    }

    /// Offers the last checkpoint, whatever has changed since. If it is taken, what it says has to be true now.
    pub fn resume_earlier(&mut self) -> (mkb_status, mkb_status) {
        let status = on!(self.handle, mkb_resume_search, self.folder.path("checkpoint").as_ptr());
        if !self.folder.0.join("checkpoint").exists() {
            return (status, MKB_ERR_IO);
        }
        if status != MKB_OK {
            assert!(last_error().contains("another"), "{}", last_error());
            return (status, MKB_ERR_DATA);
        }
        (self.unproven, self.best_ever) = (false, UNSEEN);
        (status, MKB_OK)
    }

    /// The proof is a second search, which fails if it meets a solution that a claim denies.
    pub fn write_proof(&self) -> mkb_status {
        let clone = self.handle.try_clone().expect("a clone");
        on!(clone, mkb_set_work_limit, PROOF_WORK);
        let status = on!(clone, mkb_write_proof, self.folder.path("proof").as_ptr());
        assert!(status >= 0 || last_error().contains("it was stopped"), "{}", last_error());
        assert!(status < 0 || self.folder.0.join("proof/CLAIMS.txt").exists());
        assert!(status != MKB_NO_SOLUTION || self.model.wanted().is_empty(), "a solution is wanted");
        MKB_OK
    }
}
