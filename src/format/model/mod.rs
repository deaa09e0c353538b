//! Solver models: CPLEX LP, MPS and OPB. Each parser fills one general model, whose variables become items.

mod items;
mod lp;
mod lp_tokens;
mod mps;
mod mps_lines;
mod opb;
mod own_marks;
mod parsed;

pub(super) use lp::recognises as recognises_lp;
pub(super) use mps_lines::recognises as recognises_mps;
pub(super) use opb::recognises as recognises_opb;

use super::draft::Draft;
use super::notes::Notes;
use super::text::Source;
use crate::base::error::Result;

pub(super) fn read_lp<'a>(source: Source<'a>, notes: &mut Notes) -> Result<Draft<'a>> {
    items::draft(lp::parse(source, notes)?, '\\', notes)
}

/// `maximises` is the sense that the user states.
pub(super) fn read_mps<'a>(
    source: Source<'a>,
    maximises: Option<bool>,
    notes: &mut Notes,
) -> Result<Draft<'a>> {
    let mut model = mps::parse(source, notes)?;
    model.maximises = maximises.or(model.maximises);
    mps::check_sense(&model)?;
    items::draft(model, '*', notes)
}

pub(super) fn read_opb<'a>(source: Source<'a>, notes: &mut Notes) -> Result<Draft<'a>> {
    items::draft(opb::parse(source)?, '*', notes)
}
