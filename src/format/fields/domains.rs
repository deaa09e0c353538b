//! The bounds and the kind of each item, for models whose items are more than quantities.

use super::keys::Keys;
use super::leftovers;
use super::lists::{self, Kind};
use super::tree::{Field, Node};
use crate::base::error::Result;
use crate::format::draft::Draft;
use crate::format::notes::Notes;
use crate::format::text::{Source, counted};
use crate::model::Item;

/// Reads an object for each item. A bound that is missing or `null` is no bound.
pub(super) fn read<'a>(
    source: Source<'a>,
    node: Node<'a>,
    draft: &mut Draft,
    notes: &mut Notes,
) -> Result<()> {
    let place = node.place;
    let records = lists::elements(source, node, &mut draft.item_names)?;
    if records.len() != draft.items() {
        let (found, expected) = (counted(records.len(), "domain"), counted(draft.items(), "item"));
        return Err(source.error(place, format_args!("this list has {found}, for {expected}")));
    }
    for (item, record) in records.into_iter().enumerate() {
        let mut keys = Keys::of(source, record, "a domain")?;
        let mut bound = |key: &str| {
            let field = keys.named(key)?.filter(|field| field.node.place != "null");
            field.map(|Field { node, .. }| Kind::Bound.number(source, &node)).transpose()
        };
        let (lower, upper) = (bound("lower")?, bound("upper")?);
        let is_continuous = keys.flag("continuous")?;
        leftovers::check(keys, &Draft::default(), notes)?;
        draft.set_domain(item, Item { lower, upper, is_continuous })?;
    }
    Ok(())
}
