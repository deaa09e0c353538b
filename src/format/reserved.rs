//! The names and comments by which our exports read back to the model that was written.

use super::text::{Source, quoted};
use crate::base::error::Result;

/// The version of the exports' formats, and the JSON key and the comment that give it. Earlier exports have none.
pub(super) const VERSION: u32 = 1;
pub(super) const VERSION_KEY: &str = "mkb_format_version";
pub(super) const VERSION_COMMENT: &str = "mkb-format-version";

pub(super) fn check_version(source: Source, stated: &str) -> Result<()> {
    match stated.parse() {
        Ok(1..=VERSION) => Ok(()),
        _ => Err(source.error(
            stated,
            format_args!("this file has the version {}, and this mkb reads up to {VERSION}", quoted(stated)),
        )),
    }
}

/// The rows that `export --tighten` adds: the range, and the items fixed at their quantity and at 0.
pub(super) const ADDED_ROWS: [&str; 4] = ["mkb_min_items", "mkb_max_items", "mkb_taken", "mkb_left"];
/// The same in the eight letters of fixed MPS. A comment gives the full name.
pub(super) const SHORT_ADDED_ROWS: [&str; 4] = ["mkb_min", "mkb_max", "mkb_take", "mkb_left"];
/// PuLP, and our own writer, put this variable, fixed at 0, where a row would be empty.
pub(super) const FILLER: &str = "__dummy";
/// A row that says nothing, in an LP file without rows: GLPK refuses an empty section.
pub(super) const FILLER_ROW: &str = "mkb_no_rows";
/// Fixed at 1, it carries the objective's constant. Solvers disagree on every other way to write one.
pub(super) const ONE: &str = "mkb_one";
/// Pyomo's variable for the same purpose, which a row of its own fixes at 1.
pub(super) const PYOMO_ONE: &str = "ONE_VAR_CONSTANT";
/// Starts the name of a row that repeats the one before it, with that row's lower limit.
pub(super) const LOWER_HALF: &str = "mkb_lower_";
/// In OPB, which has no bounds, the rows of the items that are fixed at 0 and at 1.
pub(super) const NEVER_TAKEN: &str = "mkb_never";
pub(super) const ALWAYS_TAKEN: &str = "mkb_always";

/// Starts a comment that gives the name, as a JSON string, for which an identifier stands.
pub(super) const NAME_COMMENT: &str = "mkb-name";
/// In MPS, a model that maximises is written as its negation, under this comment.
pub(super) const NEGATED_COMMENT: &str = "* The objective is the negated profit.";
/// In OPB, starts a comment that gives the next statement's name, and the factor that made it whole and `>=`.
pub(super) const ROW_COMMENT: &str = "mkb-row";
/// In OPB, starts a comment that gives the objective's constant.
pub(super) const CONSTANT_COMMENT: &str = "mkb-constant";
