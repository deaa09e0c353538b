//! `--fixings`: the items on which all wanted solutions agree.

use std::io::Write;

use mkb::Status;

use crate::display::{self, printable};
use crate::failure::Result;
use crate::run::Run;

pub struct Fixings {
    pub quantities: Vec<Option<i64>>,
    /// Whether the wanted solutions are known to differ in every other item.
    is_complete: bool,
}

impl Fixings {
    /// Searches for all of them if `exact`, and else takes those that the LP shows. A search that is stopped
    /// makes `status` so.
    pub fn find(exact: bool, status: &mut Status, run: &mut Run) -> Result<Self> {
        let mut quantities = vec![None; run.problem().items()];
        let is_searched = exact && *status == Status::Ok;
        if is_searched {
            *status = run.call(|solver| solver.exact_fixings(&mut quantities))?.status;
        } else if *status != Status::NoSolution {
            run.call(|solver| solver.implied_fixings(&mut quantities))?;
        }
        Ok(Self { quantities, is_complete: is_searched && *status == Status::Ok })
    }

    /// `wanted` is "optimum" or "solution".
    pub fn write_text(&self, wanted: &str, run: &Run, out: &mut impl Write) -> Result<()> {
        let names = |is_listed: fn(Option<i64>) -> bool| {
            let items = (0..self.quantities.len()).filter(|&item| !run.problem().item(item).is_continuous);
            let items = items.filter(move |&item| is_listed(self.quantities[item]));
            items.map(|item| match self.quantities[item] {
                Some(units) if units != 0 && !run.is_binary(item) => {
                    format!("{} × {units}", printable(&run.item_name(item)))
                }
                _ => printable(&run.item_name(item)),
            })
        };
        let rest = if self.is_complete { "Varying" } else { "Not decided" };
        writeln!(out)?;
        display::list(
            out,
            &format!("In every {wanted}"),
            names(|units| units.is_some_and(|units| units != 0)),
        )?;
        display::list(out, &format!("In no {wanted}"), names(|units| units == Some(0)))?;
        Ok(display::list(out, rest, names(|units| units.is_none()))?)
    }
}
