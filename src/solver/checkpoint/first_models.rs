//! The model that a file of version 1 speaks of. Its readers had put every model into quantities.

use super::contents::{Checkpoint, Frame};
use super::frames::exactly;
use super::items::Items;
use super::version1;
use crate::base::digest::digest_of;
use crate::base::memory;
use crate::base::record::Unreadable;
use crate::model::{Decimal, Problem};
use crate::presolve::InQuantities;

/// The file in today's terms, or `None` if it belongs to another model.
pub(super) fn read(
    bytes: &[u8],
    [model, request]: [[u64; 2]; 2],
    stated: &Problem,
) -> Result<Option<Checkpoint>, Unreadable> {
    let is_uncounted = |item: usize| !stated.is_counted(item) && !stated.is_continuous(item);
    if stated.tolerance() != 0.into() || (0..stated.items()).any(is_uncounted) {
        return Ok(None);
    }
    let Ok(InQuantities { problem, items, fixed_value }) = InQuantities::of(stated) else { return Ok(None) };
    let (quantities, witnesses) = version1::solutions(bytes)?;
    let for_each_item = |number: &dyn Fn(usize) -> i64| {
        memory::collected((0..stated.items()).map(|item| items.binary_search(&item).map_or(0, number)))
    };
    if quantities.as_ref().is_some_and(|quantities| quantities.len() != items.len()) {
        return Ok(None);
    }
    let solution = quantities.as_ref().map(|best| for_each_item(&|item| best[item].into())).transpose()?;
    let mut checkpoint = Checkpoint { model, request, solution, proven: None };
    if stated.computed_rows() > 0 {
        // Its digest and its proofs are those of rounded numbers. The solution's value tells the model instead.
        let value = quantities.map(|best| problem.value(|item| i64::from(best[item]).into()).to_f64());
        let has_its_digits = |value: f64| witnesses.iter().any(|witness| is_shifted(value, witness.1 as f64));
        return Ok(value.is_none_or(has_its_digits).then_some(checkpoint));
    }
    let places = (0..problem.items()).map(|item| problem.profit(item).places()).max().unwrap_or(0);
    let digest = |problem: &Problem| {
        digest_of(problem.fingerprint().bytes().map(u128::from).chain([places.into(), 1]))
    };
    // A model that a program had built was left as it was.
    if digest(&problem) != model && digest(stated) != model {
        return Ok(None);
    }
    let widths = for_each_item(&|item| problem.domains().whole_range(item)[1] as i64)?;
    let frame = Frame {
        spans: memory::collected(widths.into_iter().map(|width| (0, width)))?,
        units: Some(exactly([fixed_value, Decimal::of_units(1, places)])),
        grids: digest_of([]),
    };
    let facts = version1::facts(bytes, &Items::new(&frame)?)?;
    checkpoint.proven = Some((frame, facts));
    Ok(Some(checkpoint))
}

/// Whether two numbers differ by a power of ten, and little else.
fn is_shifted(one: f64, other: f64) -> bool {
    let places = (other / one).log10();
    one == other || (places - places.round()).abs() < 1e-9
}
