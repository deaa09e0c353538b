//! A short name for a problem's numbers. It is part of the output format, so it must never change.

use super::Problem;
use crate::base::budget::{Budget, Step};
use crate::base::digest::Digest;
use crate::model::Decimal;

/// Equal numbers give equal words, whatever the scale of their rows.
fn add_number(digest: &mut Digest, number: Decimal) {
    digest.word(number.places().into());
    digest.word(number.floor_at(number.places()) as u128);
}

impl Problem {
    /// 32 hexadecimal digits that follow from the profits, the quantities, and each row's weights and limits, in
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
            digest.word(self.quantity(item).into());
        }
        for row in 0..self.constraints() {
            for (item, weight) in self.entries(row) {
                budget.spend(20)?;
                digest.word(item as u128 + 1);
                add_number(&mut digest, weight);
            }
            digest.word(0);
            budget.spend(50)?;
            for limit in <[_; 2]>::from(self.limits(row)) {
                digest.word(limit.is_some().into());
                add_number(&mut digest, limit.unwrap_or_default());
            }
        }
        digest.word(self.constraints() as u128);
        digest.word(0);
        Ok(format!("{:032x}", digest.value()))
    }
}
