//! What the numbers cannot show, unless they have the marks of a published collection.

use super::candidates::Candidate;
use super::evidence::{self, Verdict};
use super::layout::{Layout, Part};
use super::lines::Lines;
use super::tokens::Tokens;
use super::view::View;
use crate::base::error::Result;

/// Settles the ties that OR-Library's own layout cannot avoid, in its favour.
pub(super) fn settle_ties<'c>(tokens: &Tokens, all: &'c [Candidate], left: &mut Vec<&'c Candidate>) {
    let has_signature = tokens.line_lengths(0, tokens.len()).take(2).eq([1, 3]);
    if let Some(orlib) =
        all.first().filter(|first| has_signature && first.is("orlib") && first.lines >= Lines::Groups)
        && all.iter().all(|other| other.lines <= orlib.lines)
    {
        // On a few items, another order can make more sense by chance.
        let is_contested = !left.iter().any(|kept| kept.is("orlib")) && orlib.frames[0].items >= 8;
        left.retain(|_| is_contested);
        left.insert(0, orlib);
    } else if left.first().is_some_and(|first| first.is("orlib"))
        && left.iter().all(|kept| kept.layout.counted)
    {
        // Nothing else that is published starts with a count.
        left.truncate(1);
    } else if let [rows, columns] = left[..]
        && rows.is("gk")
        && columns.layout.has(Part::Columns)
        && (rows.lines, rows.optimum) == (Lines::Exact, Verdict::For)
    {
        left.pop();
    }
}

/// The other reading of `chosen`, with weights and profits exchanged or a square matrix turned, if nothing rules it out.
pub(super) fn rival(tokens: &Tokens, chosen: &Candidate, extension: &str) -> Result<Option<Layout>> {
    let (layout, frame) = (&chosen.layout, chosen.frames[0]);
    let is_square = frame.items == frame.constraints && frame.items > 1 && layout.has(Part::Rows);
    let is_published = layout.is_published() && (layout.has(Part::M) || layout.has_extension(extension));
    let other = match layout.twin(frame.constraints) {
        _ if is_published => return Ok(None),
        _ if is_square => layout.transposed(),
        Some(twin) if chosen.labels != Verdict::For => twin,
        _ => return Ok(None),
    };
    let (own_view, other_view) = (View::new(layout, frame), View::new(&other, frame));
    let is_ruled_out = own_view.agrees_with(&other_view, tokens)
        || evidence::optimum(tokens, &other_view)? == Verdict::Against;
    Ok((!is_ruled_out).then_some(other))
}
