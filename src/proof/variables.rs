//! The names of the 0-1 columns: `x7` for the seventh item, or `x7_1`, `x7_2`, ... for its bundles.

use super::failure::Written;
use super::text::TextFile;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Encoding, Term};

pub(super) struct Variables {
    /// Each column's item and bundle, from 1. The bundle is 0 if the item has no other.
    names: Vec<(u32, u8)>,
}

impl Variables {
    pub fn new(encoding: &Encoding, budget: &mut Budget) -> Step<Self> {
        let of_item = |item: usize| {
            let bundles = encoding.columns(item).len() as u8;
            (1..=bundles).map(move |bundle| (item as u32 + 1, if bundles == 1 { 0 } else { bundle }))
        };
        Ok(Self { names: memory::gathered((0..encoding.items()).flat_map(of_item), budget)? })
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Writes the literal that is true if `column` has this state, and a space.
    #[inline]
    pub fn literal(&self, text: &mut TextFile, column: u32, taken: bool) {
        let (item, bundle) = self.names[column as usize];
        text.put(if taken { "x" } else { "~x" }).number(item);
        if bundle > 0 {
            text.put("_").number(bundle);
        }
        text.put(" ");
    }

    /// Writes the left side of a constraint.
    pub fn sum(&self, text: &mut TextFile, terms: &[Term], budget: &mut Budget) -> Written<()> {
        for &(column, weight) in terms {
            text.put(if weight < 0 { "" } else { "+" }).number(weight).put(" ");
            self.literal(text, column, true);
            text.settle(budget)?;
        }
        Ok(())
    }
}
