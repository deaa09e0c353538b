//! `--best`: the best few solutions, each told by how it differs from the first.

use std::io::Write;

use mkb::Solution;

use crate::display::{self, printable};
use crate::failure::Result;
use crate::run::Run;

/// `are_all` tells that there is no further solution.
pub fn write_text(solutions: &[&Solution], are_all: bool, run: &Run, out: &mut impl Write) -> Result<()> {
    let Some((first, others)) = solutions.split_first() else { return Ok(()) };
    for (rank, other) in (2..).zip(others) {
        let changes = |from: &Solution, to: &Solution| {
            let change = |item: usize| match to.quantity(item) - from.quantity(item) {
                ..=0 => None,
                _ if run.problem().item(item).is_continuous => None,
                _ if run.is_binary(item) => Some(printable(&run.item_name(item))),
                units => Some(format!("{} × {units}", printable(&run.item_name(item)))),
            };
            Vec::from_iter((0..run.problem().items()).filter_map(change)).into_iter()
        };
        writeln!(
            out,
            "\nSolution {rank} {}. It differs from the first so:",
            run.wording.is_worth(other.value)
        )?;
        display::list(out, "  adds", changes(first, other))?;
        display::list(out, "  drops", changes(other, first))?;
    }
    if are_all {
        writeln!(out, "\nThere is no other solution.")?;
    }
    Ok(())
}
