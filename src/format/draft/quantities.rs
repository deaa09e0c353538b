//! Upper bounds for the integers that have none of their own, from the rows that hold them.
//!
//! The rows stay in the problem, so a bound that is too high does no harm. Doubles with a margin will do.

use super::row::Row;
use super::stated::Draft;
use crate::base::error::{Error, Result};
use crate::base::memory;

/// A bound can rest on one that a later row gives. Longer chains than this are refused, to keep the time linear.
const MOST_PASSES: usize = 20;

/// One for each item, or none if each is 1.
pub(super) fn bounded(draft: &Draft) -> Result<Vec<u32>> {
    let mut most =
        memory::collected(draft.quantities.iter().map(|most| most.map_or(f64::INFINITY, f64::from)))?;
    let open = |most: &[f64]| most.iter().filter(|most| most.is_infinite()).count();
    for _ in 0..MOST_PASSES {
        let before = open(&most);
        for row in draft.rows.iter().filter(|_| before > 0) {
            row.upper.inspect(|limit| tighten(draft, row, 1.0, limit.to_f64(), &mut most));
            row.lower.inspect(|limit| tighten(draft, row, -1.0, -limit.to_f64(), &mut most));
        }
        if open(&most) == before {
            break;
        }
    }
    if let Some(item) = most.iter().position(|&most| most >= f64::from(i32::MAX)) {
        return Err(Error::Data(format!(
            "the integer variable {} has no upper bound below the limit of 2^31 - 1, and no row gives it one; add a bound",
            draft.item_label(item)
        )));
    }
    Ok(memory::collected(most.into_iter().map(|most| most as u32))?)
}

/// Uses `sign · row ≤ limit`.
fn tighten(draft: &Draft, row: &Row, sign: f64, limit: f64, most: &mut [f64]) {
    let terms = || row.terms().map(|(item, weight)| (item, sign * weight.to_f64()));
    let relief: f64 = terms().filter(|term| term.1 < 0.0).map(|(item, weight)| -weight * most[item]).sum();
    let margin = (row.weights.len() + 4) as f64 * f64::EPSILON * (limit.abs() + relief);
    let room = limit + relief + margin;
    for (item, weight) in terms().filter(|term| term.1 > 0.0 && room.is_finite()) {
        if draft.quantity(item).is_none() {
            most[item] = most[item].min((room / weight).floor().max(0.0));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::format::{ReadOptions, read_bytes};

    #[test]
    fn a_quantity_that_fills_its_row_exactly_is_kept() {
        // In doubles, 0.3 / 0.1 is just under 3.
        let model = b"Maximize\n x\nSubject To\n 0.1 x <= 0.3\nGenerals\n x\nEnd\n";
        let reading = read_bytes(model, "model", &ReadOptions::default()).unwrap();
        assert_eq!(reading.instances[0].problem.quantity(0), 3);
    }
}
