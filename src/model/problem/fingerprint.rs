//! A short name for a problem's numbers. It is part of the output format, so it must never change.

use super::{Item, Problem};
use crate::base::budget::{Budget, Step};
use crate::base::digest::Digest;
use crate::model::Decimal;

/// Equal numbers give equal words, whatever the scale of their rows.
fn add_number(digest: &mut Digest, number: Decimal) {
    digest.word(number.places().into());
    digest.word(number.floor_at(number.places()) as u128);
}

fn add_ends(digest: &mut Digest, ends: [Option<Decimal>; 2]) {
    for end in ends {
        digest.word(end.is_some().into());
        add_number(digest, end.unwrap_or_default());
    }
}

/// An item from 0 to a quantity is that one word. Any other starts with a word that no quantity has.
fn add_item(digest: &mut Digest, item: Item) {
    let most = item.quantity();
    digest.word(most.map_or(u128::MAX - u128::from(item.is_continuous), |most| most as u128));
    if most.is_none() {
        add_ends(digest, [item.lower, item.upper]);
    }
}

impl Problem {
    /// 32 hexadecimal digits that follow from the profits, the items, and each row's weights and limits, in
    /// their order. They are the same in every release, and however the problem was read, built or stored.
    ///
    /// It tells problems apart that differ by accident. It is not a cryptographic hash.
    pub fn fingerprint(&self) -> String {
        self.fingerprint_within(&mut Budget::unlimited()).expect("nothing halts an unlimited budget")
    }

    pub(crate) fn fingerprint_within(&self, budget: &mut Budget) -> Step<String> {
        let mut digest = Digest::default();
        digest.word(self.items() as u128);
        for item in 0..self.items() {
            budget.spend(20)?;
            add_number(&mut digest, self.profit(item));
            add_item(&mut digest, self.item(item));
        }
        for row in 0..self.constraints() {
            for (item, weight) in self.entries(row) {
                budget.spend(20)?;
                digest.word(item as u128 + 1);
                add_number(&mut digest, weight);
            }
            digest.word(0);
            budget.spend(50)?;
            add_ends(&mut digest, self.limits(row).into());
        }
        digest.word(self.constraints() as u128);
        digest.word(0);
        Ok(format!("{:032x}", digest.value()))
    }
}
