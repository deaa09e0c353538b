//! Writes what is proven in a form that another program can check.

use std::path::Path;
use std::sync::Arc;

use super::{Solver, Status};
use crate::base::budget::Halt;
use crate::base::error::{Error, Result};
use crate::proof::{self, ProofFailure};

impl Solver {
    /// Writes proofs of what is proven so far into `folder`, for the checker VeriPB: of the bound on the value and
    /// each end of the range, with the solutions that attain them, or that nothing is wanted. `CLAIMS.txt` says
    /// what each shows and how to check it. The folder is made if need be, and an earlier proof in it is replaced.
    ///
    /// It searches anew, on one thread and under the limits of any call, and can take far longer than the calls
    /// whose answers it proves. It reports [`Status::Ok`], or [`Status::NoSolution`] if it proved that. A limit,
    /// the interrupt, the callback or a failed write gives [`Error::Io`], and leaves no new file.
    pub fn write_proof(&mut self, folder: impl AsRef<Path>) -> Result<Status> {
        write_chosen_proofs(self, folder.as_ref(), &|_| true)
    }
}

/// As [`Solver::write_proof`], for only those claims whose name `is_chosen`.
pub fn write_chosen_proofs(
    solver: &mut Solver,
    folder: &Path,
    is_chosen: &dyn Fn(&str) -> bool,
) -> Result<Status> {
    let refusal = |cause: &str| Error::Data(format!("no proof was written to {}: {cause}", folder.display()));
    if let Some(item) = (0..solver.problem.items()).find(|&item| solver.problem.is_continuous(item)) {
        return Err(refusal(&format!(
            "OPB cannot state {}, which is continuous",
            solver.problem.item_label(item)
        )));
    }
    let is_ready = solver.prepare()?;
    if is_ready && solver.derivation.serves.is_some() {
        solver.hold_every_solution()?;
    }
    if is_ready && (solver.derivation.serves.is_some() || solver.derivation.is_empty) {
        return Err(refusal(
            "OPB needs a finite range for each item, which neither its bounds nor single rows give",
        ));
    }
    let (problem, model) = (Arc::clone(&solver.problem), Arc::clone(&solver.model));
    let mut written = if is_ready { Ok(()) } else { Err(ProofFailure::Halted(Halt::Limit)) };
    solver.call(|query, budget| {
        written = proof::write(folder, (&problem, &model), query, is_chosen, budget);
        Ok(())
    })?;
    let cause = match written {
        Ok(()) => return Ok(if solver.range().is_empty() { Status::NoSolution } else { Status::Ok }),
        Err(ProofFailure::Halted(Halt::OutOfMemory)) => return Err(Error::Memory),
        Err(ProofFailure::Halted(Halt::MemoryLimit)) => "it was stopped by the memory limit".into(),
        Err(ProofFailure::Halted(_)) => "it was stopped by a limit, the interrupt or the callback".into(),
        Err(ProofFailure::Io(error)) => error.to_string(),
        Err(ProofFailure::Untrue) => "a claim does not hold, which is a fault in mkb".into(),
    };
    Err(Error::Io(format!("no proof was written to {}: {cause}", folder.display())))
}
