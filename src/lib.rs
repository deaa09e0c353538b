//! Proven bounds on the item count of the multidimensional knapsack, and an exact solver.
//!
//! Make a [`Problem`], or [`read`] one, and hand it to a [`Solver`]:
//!
//! ```
//! use mkb::{Cutoff, Problem, Solver, Wanted};
//!
//! let mut solver = Solver::new(Problem::new(&[5, 3, 3], &[[2, 1, 1]], &[2])?)?;
//! let range = solver.bounds()?.value;
//! assert_eq!((range.lower, range.upper), (2, 2));
//!
//! // A host with constraints of its own asks for every solution that reaches its cutoff.
//! solver.set_wanted(Wanted::AboveCutoff);
//! solver.set_cutoff(Cutoff::AtLeast(5.into()));
//! let range = solver.bounds()?.value;
//! assert_eq!((range.lower, range.upper), (1, 2));
//! # Ok::<(), mkb::Error>(())
//! ```

mod base;
mod ffi;
mod format;
mod model;
mod presolve;
mod proof;
mod range;
mod relax;
mod search;
mod solver;

#[cfg(test)]
mod testing;

pub use base::error::{Error, Result};
pub use format::{Instance, read, read_model};
pub use model::{Decimal, Item, Objective, Problem, Solution};
pub use range::{CountRange, Phase, PhaseRecord, Wanted};
pub use relax::surrogate::{Kind, Method, Side};
pub use solver::{
    HostCutoff as Cutoff, Interrupter, LpRelaxation, Outcome, Progress, Solver, Status, SurrogateDual,
};

/// What the command, the tests and the benchmarks need beyond the API. It may change in any release.
#[doc(hidden)]
pub mod unstable {
    pub use crate::base::overrides::{Engine, Overrides};
    pub use crate::base::random::Random;
    pub use crate::base::replacement::replace_file;
    pub use crate::base::vector::Kernel;
    pub use crate::format::{
        Exact, Family, Items, Narrow, ReadOptions, Reading, Tightening, as_packing, counted, generate,
        is_table_of_solutions, load, load_capacities, load_stream, read_bytes, read_file, tolerance_warning,
        write_csv, write_json, write_json_line, write_lp, write_mps, write_opb, write_orlib,
    };
    pub use crate::proof::{force_proof, proof_file_names};
    pub use crate::solver::{
        RoughTime, checkpoint_digest, force_kernel, method_names, override_search, write_chosen_proofs,
    };

    /// Whether all items are 0-1, and all rows are capacities without a negative number.
    pub fn is_packing(problem: &crate::Problem) -> bool {
        problem.is_packing()
    }

    /// The C functions, for tests that call them from Rust.
    pub mod ffi {
        pub use crate::ffi::*;
    }
}
