//! Reading, writing and generating instances. `docs/formats.md` describes the formats.

mod capacities;
mod detect;
mod draft;
mod fields;
mod foreign;
mod generate;
mod instance;
mod layouts;
mod loading;
mod model;
mod notes;
mod numbers;
mod options;
#[cfg(feature = "packed")]
mod packed;
mod packing;
mod pisinger;
mod reading;
mod relation;
mod request;
mod reserved;
mod rules;
mod sheet;
mod solutions;
mod spelling;
mod table;
mod text;
mod unused;
mod words;
#[cfg(feature = "packed")]
mod workbook;
mod write;

use std::path::Path;

pub use generate::{Family, generate};
pub use instance::Instance;
pub use loading::{load, load_capacities, load_stream};
pub use options::ReadOptions;
pub use packing::as_packing;
pub use reading::{Reading, read_bytes, read_file};
pub use solutions::{Items, is_table_of_solutions};
pub use text::counted;
pub use write::{
    Exact, Narrow, Tightening, tolerance_warning, write_csv, write_json, write_json_line, write_lp,
    write_mps, write_opb, write_orlib,
};

use crate::base::error::Result;

/// Reads every instance of a file, in the named format or, given `None`, in the one that the file shows.
///
/// The formats are JSON, CSV, workbooks, LP, MPS, OPB, MiniZinc, OPL and AMPL data, and the number layouts of
/// OR-Library and other collections. A file that can be read in two ways is refused, and the error names the
/// format for each. So is anything but a 0-1 packing problem of up to 1,000 rows: see [`read_model`].
///
/// ```
/// let instances = mkb::read("examples/cargo.json", None)?;
/// assert_eq!(instances[0].constraint_names, ["tonnes", "cubic metres"]);
/// # Ok::<(), mkb::Error>(())
/// ```
pub fn read(path: impl AsRef<Path>, format: Option<&str>) -> Result<Vec<Instance>> {
    let checked = read_model(&path, format)?.into_iter().map(as_packing).collect::<Result<_>>();
    checked.map_err(|error| text::prefixed(path.as_ref().display(), error))
}

/// As [`read`], for any model that a [`Problem`](crate::Problem) can hold: rows of any relation and sign,
/// quantities, and a table's rules. [`Problem::objective`](crate::Problem::objective) has the objective's sense and constant.
///
/// ```
/// let instances = mkb::read_model("examples/budget.csv", None)?;
/// let problem = &instances[0].problem;
/// assert!((0..problem.constraints()).any(|row| problem.limits(row).0.is_some()));
/// # Ok::<(), mkb::Error>(())
/// ```
pub fn read_model(path: impl AsRef<Path>, format: Option<&str>) -> Result<Vec<Instance>> {
    Ok(read_file(path.as_ref(), &ReadOptions { format, ..ReadOptions::default() })?.instances)
}
