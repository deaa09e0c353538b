//! The writers. What they write, the readers read back to the same model.

mod csv;
mod fitness;
mod identifiers;
mod json;
mod lp;
mod model;
mod mps;
mod opb;
mod orlib;
mod serial;

pub(super) use csv::csv_cell;
pub use csv::write_csv;
pub use fitness::{Narrow, tolerance_warning};
pub use json::write_json;
pub use lp::write_lp;
pub use model::Tightening;
pub use mps::write_mps;
pub use opb::write_opb;
pub use orlib::write_orlib;
pub use serial::{Exact, write_json_line};
