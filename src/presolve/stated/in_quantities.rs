//! A problem whose items all run from 0 to a quantity, for a host that knows no other kind.
//!
//! Checkpoints up to version 1 of the search and version 2 of the MPI program name a model by this form of it, and
//! number its items so. Those files depend on every detail here, so the result must never change.

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::model::{Decimal, Problem};

/// A bound can rest on one that a later row gives. The passes have a limit, to keep the time linear.
const MOST_PASSES: usize = 20;

pub(crate) struct InQuantities {
    /// A lower bound is a row after the others, and a fixed continuous item is part of the limits and the constant.
    pub problem: Problem,
    /// The stated item behind each of its items.
    pub items: Vec<usize>,
    /// The profit of the items that were left out.
    pub fixed_value: Decimal,
}

struct Row {
    terms: Vec<(usize, Decimal)>,
    limits: [Option<Decimal>; 2],
}

impl InQuantities {
    pub fn of(stated: &Problem) -> Result<Self> {
        let (values, own_rows) = fixed_values(stated)?;
        let items = memory::collected((0..stated.items()).filter(|&item| !stated.is_continuous(item)))?;
        let (mut rows, mut most) = (Vec::new(), memory::with_capacity(items.len())?);
        for row in (0..stated.constraints()).filter(|row| own_rows.binary_search(row).is_err()) {
            let (mut terms, mut limits) = (Vec::new(), <[_; 2]>::from(stated.limits(row)));
            for (item, weight) in stated.entries(row) {
                match values[item] {
                    Some(value) => limits = limits.map(|limit| Some(limit?.plus(-weight.times(value)))),
                    None => memory::push(&mut terms, (items.partition_point(|&other| other < item), weight))?,
                }
            }
            memory::push(&mut rows, Row { terms, limits })?;
        }
        for (index, &item) in items.iter().enumerate() {
            let [least, greatest] = stated.domains().whole_range(item);
            if least.min(greatest) < 0.0 {
                return Err(refusal(stated, item, "may be negative"));
            } else if least > 0.0 {
                let (terms, least) = (memory::copied(&[(index, 1.into())])?, Decimal::from(least as i64));
                memory::push(&mut rows, Row { terms, limits: [Some(least), None] })?;
            }
            most.push(if greatest < i32::MAX.into() { greatest } else { f64::INFINITY });
        }
        if rows.iter().all(|row| row.is_packing(false) || row.is_packing(true)) {
            rows.iter_mut().filter(|row| row.limits[0].is_some()).for_each(Row::negate);
        }
        bound_by_rows(&rows, &mut most)?;
        if let Some(index) = most.iter().position(|&most| most >= i32::MAX.into()) {
            return Err(refusal(
                stated,
                items[index],
                "has no upper bound below 2^31 - 1, and no row gives it one",
            ));
        }
        let profit = |index: usize| stated.profit(items[index]);
        let mut problem = Problem::build(items.len(), 0, profit, |_, _| 0.into(), |_| 0.into())?;
        problem.set_quantities(&memory::collected(most.iter().map(|&most| most as u32))?)?;
        rows.into_iter().try_for_each(|row| problem.push_row(row.terms.into_iter(), row.limits))?;
        let (fixed_value, objective) =
            (stated.value(|item| values[item].unwrap_or_default()), stated.objective());
        problem.set_objective(objective.minimises, objective.at(fixed_value));
        Ok(Self { problem, items, fixed_value })
    }
}

fn refusal(stated: &Problem, item: usize, fault: &str) -> Error {
    Error::Data(format!("{} {fault}, and only quantities were asked for", stated.item_label(item)))
}

/// The value of each continuous item, and the rows whose only use is to fix one.
fn fixed_values(stated: &Problem) -> Result<(Vec<Option<Decimal>>, Vec<usize>)> {
    let (mut items, mut own_rows) =
        (memory::collected((0..stated.items()).map(|item| stated.item(item)))?, Vec::new());
    for row in 0..stated.constraints() {
        let (mut entries, (lower, upper)) = (stated.entries(row), stated.limits(row));
        let (Some((item, weight)), None, Some(limit)) = (entries.next(), entries.next(), upper) else {
            continue;
        };
        let (item, value) =
            (&mut items[item], Decimal::try_from(limit.to_f64() / weight.to_f64()).unwrap_or_default());
        let is_allowed = item.lower <= Some(value) && item.upper.is_none_or(|upper| value <= upper);
        if item.is_continuous && lower == upper && value.times(weight) == limit && is_allowed {
            (item.lower, item.upper) = (Some(value), Some(value));
            memory::push(&mut own_rows, row)?;
        }
    }
    match items
        .iter()
        .position(|item| item.is_continuous && (item.lower.is_none() || item.lower != item.upper))
    {
        Some(item) => Err(refusal(stated, item, "is continuous")),
        None => Ok((
            memory::collected(items.iter().map(|item| item.lower.filter(|_| item.is_continuous)))?,
            own_rows,
        )),
    }
}

/// Gives the items without an upper bound the one that single rows allow. Doubles with a margin will do, since the rows stay.
fn bound_by_rows(rows: &[Row], most: &mut [f64]) -> Result<()> {
    let is_open = memory::collected(most.iter().map(|most| most.is_infinite()))?;
    let open = |most: &[f64]| most.iter().filter(|most| most.is_infinite()).count();
    for _ in 0..MOST_PASSES {
        let before = open(most);
        for (row, sign) in rows.iter().filter(|_| before > 0).flat_map(|row| [(row, 1.0), (row, -1.0)]) {
            let Some(limit) = row.limits[usize::from(sign > 0.0)].map(|limit| sign * limit.to_f64()) else {
                continue;
            };
            let terms = || row.terms.iter().map(|&(item, weight)| (item, sign * weight.to_f64()));
            let relief: f64 =
                terms().filter(|term| term.1 < 0.0).map(|(item, weight)| -weight * most[item]).sum();
            let room = limit + relief + (row.terms.len() + 4) as f64 * f64::EPSILON * (limit.abs() + relief);
            for (item, weight) in terms().filter(|term| term.1 > 0.0 && room.is_finite() && is_open[term.0]) {
                most[item] = most[item].min((room / weight).floor().max(0.0));
            }
        }
        if open(most) == before {
            break;
        }
    }
    Ok(())
}

impl Row {
    /// Whether it, or its negation, has only a capacity and no negative number.
    fn is_packing(&self, is_negated: bool) -> bool {
        let [other, own] = if is_negated { [self.limits[1], self.limits[0]] } else { self.limits };
        let mut numbers = self.terms.iter().map(|term| term.1).chain(own);
        other.is_none() && !numbers.any(|number| number.negated_if(is_negated).is_negative())
    }

    fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.1 = -term.1);
        self.limits = [self.limits[1], self.limits[0]].map(|limit| limit.map(|limit| -limit));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_tenths_hold_three_of_a_tenth() {
        let row = Row { terms: vec![(0, Decimal::new(1, -1))], limits: [None, Some(Decimal::new(3, -1))] };
        let mut most = [f64::INFINITY];
        bound_by_rows(&[row], &mut most).unwrap();
        assert_eq!(most, [3.0]);
    }
}
