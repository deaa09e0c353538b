//! Whether a format can hold an instance, and whether other solvers will read its numbers as they are.

use crate::base::error::{Error, Result};
use crate::format::instance::Instance;
use crate::model::{Decimal, Item, Problem};

/// Solvers drop smaller weights, and refuse larger ones.
const WEIGHTS_KEPT: std::ops::Range<f64> = 1.000_000_1e-9..1e15;
/// Solvers take a profit or a limit of this size for infinity.
const INFINITE: f64 = 1e20;

/// The formats that hold only some models.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Narrow {
    /// A cell for each weight.
    Csv,
    /// 0-1 packing problems.
    Orlib,
    /// 0-1 models.
    Opb,
}

impl Narrow {
    /// Refuses an instance that would not read back from this format.
    pub fn check(self, instance: &Instance) -> Result<()> {
        let problem = &instance.problem;
        let (items, rows) = (problem.items(), problem.constraints());
        let is_extreme = |number: Decimal| number.parts().1.abs() > 150;
        let cause = match self {
            Self::Csv if Problem::check_sparse_size(items, rows, items.saturating_mul(rows)).is_err() => {
                "a table holds at most 10^8 weights, zeros included"
            }
            Self::Csv if !(0..items).all(|item| has_units(problem.item(item))) => {
                "a table holds only whole numbers of units from 0 up"
            }
            Self::Orlib if !fits_orlib(problem) || problem.objective().constant != Decimal::default() => {
                "OR-Library's layout holds only 0-1 packing problems of up to 1,000 rows, without a constant"
            }
            Self::Opb if items == 0 || !(0..items).all(|item| is_binary(problem.item(item))) => {
                "OPB holds only 0-1 variables, and at least one"
            }
            Self::Opb if weights(problem).chain(profits_and_limits(problem)).any(is_extreme) => {
                "OPB holds whole numbers, and these would have hundreds of digits"
            }
            Self::Opb if problem.computed_rows() > 0 => {
                "OPB holds whole numbers, and would make exact ones of this model's computed numbers"
            }
            _ => return Ok(()),
        };
        Err(Error::Data(format!("{cause}; export it to json, lp or mps")))
    }
}

fn is_binary(item: Item) -> bool {
    [(0, 0), (0, 1), (1, 1)].into_iter().any(|(least, most)| item == Item::whole(Some(least), Some(most)))
}

fn has_units(item: Item) -> bool {
    let is_units = |bound: Decimal| bound.to_i64().is_some_and(|units| (0..i32::MAX.into()).contains(&units));
    !item.is_continuous && item.lower.is_some_and(is_units) && item.upper.is_none_or(is_units)
}

/// Whether a full matrix and capacities say it all.
pub(super) fn is_full_packing(problem: &Problem) -> bool {
    problem.is_packing() && Problem::check_size(problem.items(), problem.constraints()).is_ok()
}

/// A row such as `-3x >= -4` fits too, negated.
fn fits_orlib(problem: &Problem) -> bool {
    let is_negated = |row: usize| {
        matches!(problem.limits(row), (Some(limit), None) if limit <= 0.into())
            && problem.entries(row).all(|entry| entry.1.is_negative())
    };
    problem.domains().are_binary()
        && Problem::check_size(problem.items(), problem.constraints()).is_ok()
        && (0..problem.constraints()).all(|row| problem.is_packing_row(row) || is_negated(row))
}

/// Names a number that solvers which work in doubles will not keep, if there is one.
pub fn tolerance_warning(problem: &Problem) -> Option<String> {
    let weight = weights(problem).map(Decimal::magnitude).find(|size| !WEIGHTS_KEPT.contains(size));
    let other = || profits_and_limits(problem).map(Decimal::magnitude).find(|&size| size >= INFINITE);
    let (what, size) =
        weight.map(|size| ("a weight", size)).or_else(|| Some(("a profit or limit", other()?)))?;
    Some(format!(
        "{what} of about {size:.0e} lies outside what most solvers' tolerances keep, so they may solve another \
         problem; scale its row"
    ))
}

fn weights(problem: &Problem) -> impl Iterator<Item = Decimal> {
    (0..problem.constraints()).flat_map(|row| problem.entries(row)).map(|entry| entry.1)
}

fn profits_and_limits(problem: &Problem) -> impl Iterator<Item = Decimal> {
    let limits = (0..problem.constraints()).flat_map(|row| <[_; 2]>::from(problem.limits(row))).flatten();
    (0..problem.items()).map(|item| problem.profit(item)).chain(limits)
}
