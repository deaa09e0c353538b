//! What, beside the line breaks, speaks for or against a layout that has the right count of numbers.

use super::layout::{Frame, Layout, Part};
use super::tokens::Tokens;
use super::view::View;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::words::Role;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Against,
    Open,
    For,
}

/// Whether running numbers count up, a solution is all 0 and 1, and, without n, each item or list is one line.
pub(super) fn is_well_formed(tokens: &Tokens, layout: &Layout, frame: Frame) -> bool {
    let count = |index| tokens.numbers.count(index);
    layout.sections(frame).all(|section| match section.part {
        Part::NumberedItems | Part::NumberedItemsProfitLast => (0..2).any(|first| {
            (0..section.groups).all(|item| count(section.start + item * section.width) == Some(first + item))
        }),
        Part::Solution => (section.start..section.end()).all(|index| matches!(count(index), Some(0 | 1))),
        Part::Capacities if !layout.has(Part::N) => {
            // A first line that could be the count of items is a header, and the capacities are missing.
            (section.start..section.end()).all(|index| count(index) != Some(frame.items)) || section.width > 3
        }
        _ if !layout.has(Part::N) => {
            section.groups > 0
                && tokens.line_lengths(section.start, section.end()).all(|length| length == section.width)
        }
        _ => true,
    })
}

/// Whether lines of text stand between rows or items only, and name the part that follows them.
pub(super) fn labels(tokens: &Tokens, layout: &Layout, frame: Frame) -> Verdict {
    let mut verdict = Verdict::Open;
    for section in layout.sections(frame) {
        let first = tokens.labels.partition_point(|label| label.0 < section.start);
        // A heading of the whole file, such as "n capacity, then weight value", describes the items too.
        let is_profit_last = matches!(section.part, Part::ItemsProfitLast | Part::NumberedItemsProfitLast);
        if (is_profit_last || matches!(section.part, Part::Items | Part::NumberedItems))
            && let Some(weight_first) =
                tokens.labels[..first].iter().rev().take(4).find_map(|label| order_of_pair(label.1))
        {
            let agrees = weight_first == is_profit_last;
            verdict = if agrees { Verdict::For } else { return Verdict::Against };
        }
        for &(index, label) in tokens.labels[first..].iter().take_while(|label| label.0 < section.end()) {
            if !(index - section.start).is_multiple_of(section.width) {
                return Verdict::Against;
            }
            let [capacity, profit, weight] =
                [Role::Capacity, Role::Profit, Role::Weight].map(|role| role.position_in(label));
            let agrees = match (section.part, capacity, profit, weight) {
                (Part::N | Part::M | Part::Optimum | Part::Solution, ..) | (_, None, None, None) => continue,
                (Part::Capacities, ..) if index == frame.start && capacity.is_none() => continue,
                (Part::Capacities, ..) => capacity.is_some(),
                (Part::Profits, ..) => profit.is_some(),
                (Part::Rows | Part::Columns, ..) => weight.is_some() && capacity.is_none(),
                (_, _, Some(profit), Some(weight)) => (weight < profit) == is_profit_last,
                _ => continue,
            };
            if !agrees {
                return Verdict::Against;
            } else if section.part != Part::Capacities {
                verdict = Verdict::For;
            }
        }
    }
    verdict
}

/// Whether the weight comes first, in a label that names it and the profit side by side.
fn order_of_pair(label: &str) -> Option<bool> {
    let (profit, weight) = (Role::Profit.position_in(label)?, Role::Weight.position_in(label)?);
    (profit.abs_diff(weight) == 1).then_some(weight < profit)
}

/// Whether the profits, with two or more numbers beside each, count from 0 or 1 as running numbers do.
pub(super) fn profits_count_the_items(tokens: &Tokens, layout: &Layout, view: &View) -> bool {
    let counts_from =
        |first| (0..view.items).all(|item| tokens.numbers.count(view.profit(item)) == Some(first + item));
    layout.has(Part::Items) && view.items >= 4 && view.constraints > 1 && (counts_from(0) || counts_from(1))
}

/// A real capacity mostly holds any one item, but not all together. A weight taken for one does not.
pub(super) fn capacities(tokens: &Tokens, view: &View) -> Verdict {
    let makes_sense = |&row: &usize| {
        let capacity = tokens.numbers.roughly(view.capacity(row));
        let mut weights = (0..view.items).map(|item| tokens.numbers.roughly(view.weight(row, item)));
        let sum = weights.try_fold(0.0, |sum, weight| (weight <= capacity).then_some(sum + weight));
        sum.is_some_and(|sum| (0.0..sum).contains(&capacity))
    };
    match 3 * (0..view.constraints).filter(makes_sense).count() {
        thirds if thirds <= view.constraints => Verdict::Against,
        thirds if thirds < 2 * view.constraints && view.constraints > view.items => Verdict::Against,
        thirds if thirds < 2 * view.constraints => Verdict::Open,
        _ => Verdict::For,
    }
}

/// Whether most capacities are too small for most items, as a count taken for a capacity is.
pub(super) fn little_fits(tokens: &Tokens, view: &View) -> bool {
    let number = |index| tokens.numbers.roughly(index);
    let is_tiny = |&row: &usize| {
        let capacity = number(view.capacity(row));
        2 * (0..view.items).filter(|&item| number(view.weight(row, item)) > capacity).count() > view.items
    };
    2 * (0..view.constraints).filter(is_tiny).count() > view.constraints
}

/// A stated optimum lies between a greedy solution and the continuous bound of the summed rows. A stated solution
/// has such a value too, fits, and has no room for another item.
pub(super) fn optimum(tokens: &Tokens, view: &View) -> Result<Verdict> {
    /// Files often state the best value known at the time.
    const SHORTFALL: f64 = 0.02;
    let number = |index| tokens.numbers.roughly(index);
    let rows = 0..view.constraints;
    let mut stated = view.stated_optimum(tokens).map(|optimum| optimum.to_f64());
    if let Some(start) = view.solution {
        let sum = |index: &dyn Fn(usize) -> usize| {
            (0..view.items).map(|item| number(start + item) * number(index(item))).sum::<f64>()
        };
        let left =
            memory::collected(rows.clone().map(|row| {
                number(view.capacity(row)) * (1.0 + 1e-12) - sum(&|item| view.weight(row, item))
            }))?;
        let fits = |item: usize| rows.clone().all(|row| number(view.weight(row, item)) <= left[row]);
        let has_room = (0..view.items)
            .any(|item| number(start + item) == 0.0 && number(view.profit(item)) > 0.0 && fits(item));
        if has_room || left.iter().any(|&left| left < 0.0) {
            return Ok(Verdict::Against);
        }
        stated.get_or_insert(sum(&|item| view.profit(item)));
    }
    let Some(stated) = stated else { return Ok(Verdict::Open) };
    let mut room = memory::collected(rows.clone().map(|row| number(view.capacity(row))))?;
    let mut order = Vec::new();
    for item in (0..view.items).filter(|&item| number(view.profit(item)) > 0.0) {
        let shares =
            rows.clone().map(|row| number(view.weight(row, item)) / room[row].max(f64::MIN_POSITIVE));
        if shares.clone().all(|share| share <= 1.0) {
            memory::push(&mut order, (shares.sum::<f64>() / number(view.profit(item)), item))?;
        }
    }
    order.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let (mut greedy, mut bound, mut shares_left) = (0.0, 0.0, view.constraints as f64);
    for (share_per_profit, item) in order {
        let (profit, weight) = (number(view.profit(item)), |row| number(view.weight(row, item)));
        bound += profit.min(shares_left / share_per_profit);
        shares_left = (shares_left - share_per_profit * profit).max(0.0);
        if rows.clone().all(|row| weight(row) <= room[row]) {
            rows.clone().for_each(|row| room[row] -= weight(row));
            greedy += profit;
        }
    }
    let possible = (greedy * (1.0 - SHORTFALL)..=bound * (1.0 + 1e-9)).contains(&stated);
    Ok(if possible { Verdict::For } else { Verdict::Against })
}
