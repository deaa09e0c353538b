//! Whether a draft is a 0-1 packing problem, and if not, why.

use super::row::Row;
use super::stated::Draft;
use crate::base::error::Error;
use crate::format::text::Source;
use crate::model::{Decimal, Item};

impl Row<'_> {
    fn is_packing(&self) -> bool {
        self.lower.is_none() && !self.upper.is_some_and(Decimal::is_negative) && !self.weights.has_negative()
    }

    fn is_negated_packing(&self) -> bool {
        let is_positive = |number: Decimal| (-number).is_negative();
        self.upper.is_none()
            && self.lower.is_some_and(|limit| !is_positive(limit))
            && !self.weights.iter().any(is_positive)
    }
}

impl Draft<'_> {
    /// Whether each row is `≤` without negative numbers, or the negation of such a row.
    fn has_packing_rows(&self) -> bool {
        self.rows.iter().chain(&self.rules).all(|row| row.is_packing() || row.is_negated_packing())
    }

    /// Turns `−3x ≥ −4` into `3x ≤ 4`, for a caller that asks for capacities, if that leaves packing rows only.
    pub fn turn_packing_rows(&mut self) {
        if self.rows.iter().any(Row::is_negated_packing) && self.has_packing_rows() {
            self.rows.iter_mut().filter(|row| row.lower.is_some()).for_each(Row::negate);
        }
    }

    pub(super) fn is_packing(&self) -> bool {
        self.domains.iter().all(|&domain| domain == Item::up_to(1)) && self.rows.iter().all(Row::is_packing)
    }

    /// The first thing that a program written for 0-1 packing problems would not expect.
    pub(super) fn first_general_part(&self, source: Source) -> Option<Error> {
        let refusal = |cause| format!("not a 0-1 knapsack: {cause}");
        if let Some(row) = self.rows.iter().position(|row| !row.is_packing() && !row.is_negated_packing()) {
            let message = refusal(format!("the row {} {}", self.row_label(row), self.fault(&self.rows[row])));
            return Some(source.error(self.rows[row].place, message));
        }
        let cause = match self.domains.iter().position(|&domain| domain != Item::up_to(1)) {
            Some(item) => {
                let (Item { lower, upper, is_continuous }, label) =
                    (self.domains[item], self.item_label(item));
                let [least, most] =
                    [lower, upper].map(|bound| bound.map_or("no limit".into(), |bound| bound.to_string()));
                match is_continuous {
                    _ if lower.is_some() && lower == upper => {
                        format!("the variable {label} is fixed at {least}")
                    }
                    true => format!("the variable {label} is continuous"),
                    false => format!("the variable {label} is an integer from {least} to {most}"),
                }
            }
            None if self.objective.constant != Decimal::default() => "the objective has a constant".into(),
            None => return None,
        };
        Some(Error::Data(refusal(cause)))
    }

    fn fault(&self, row: &Row) -> String {
        let negated = row.upper.is_none();
        let term = row.terms().find(|term| term.1.negated_if(negated).is_negative());
        match (row.lower, row.upper, term.map(|(item, weight)| (self.item_label(item), weight))) {
            (Some(lower), Some(upper), _) if lower == upper => "is an equation".into(),
            (Some(_), Some(_), _) => "has a range".into(),
            (.., Some((item, weight))) if negated => {
                format!("is >= and gives {item} the positive coefficient {weight}")
            }
            (.., Some((item, weight))) => format!("gives {item} the negative weight {weight}"),
            (lower, upper, None) => {
                format!("cannot be met: its right side is {}", lower.or(upper).unwrap_or_default())
            }
        }
    }
}
