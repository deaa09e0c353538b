//! Sets of items that are nearly alike. Branching on one of them only brings in the next, so the
//! search branches on how many of them are chosen.

use crate::budget::{Budget, Step};
use crate::memory;
use crate::structure::judge::LIKENESS;
use crate::structure::model::{Model, Term};

/// An item is compared with this many earlier ones, in the order of profit.
const COMPARISONS: usize = 24;
const SMALLEST_GROUP: usize = 3;
const MOST_GROUPS: usize = 200;

/// Appends two rows for each group that cannot bind until they shrink: its count, and minus its count.
pub(super) fn with_groups(mut model: Model, budget: &mut Budget) -> Step<Model> {
    let items = model.items() as u32;
    let mut order = memory::collected(0..items)?;
    order.sort_unstable_by_key(|&item| {
        (model.profits[item as usize], model.column(item).first().map(|entry| entry.0), item)
    });
    let (mut leaders, mut members) = (Vec::<u32>::new(), memory::with_capacity(order.len())?);
    for item in order {
        budget.spend(300)?;
        let leader =
            leaders.iter().rev().take(COMPARISONS).copied().find(|&leader| alike(&model, leader, item));
        if leader.is_none() {
            memory::push(&mut leaders, item)?;
        }
        members.push((leader.unwrap_or(item), item));
    }
    members.sort_unstable();
    let groups = members.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= SMALLEST_GROUP);
    let rows = model.rows.len();
    for group in groups.take(MOST_GROUPS) {
        push_group(&mut model, group.iter().map(|member| member.1))?;
    }
    // On dense rows all items compete, and the total count is worth branching on, unless it is the profit.
    let dense = 2 * model.columns.entries() > rows * model.items();
    if dense && model.profits.iter().any(|&profit| profit != model.profits[0]) {
        push_group(&mut model, 0..items)?;
    }
    if model.rows.len() == rows { Ok(model) } else { Model::new(model.profits, model.rows, budget) }
}

fn push_group(model: &mut Model, members: impl Iterator<Item = u32>) -> Step<()> {
    let mut terms: Vec<Term> = memory::collected(members.map(|item| (item, 1)))?;
    model.rows.push(&terms, terms.len() as i64)?;
    terms.iter_mut().for_each(|term| term.1 = -1);
    Ok(model.rows.push(&terms, 0)?)
}

fn alike(model: &Model, one: u32, other: u32) -> bool {
    let profits = [one, other].map(|item| model.profits[item as usize] as f64);
    let (one, other) = (model.column(one), model.column(other));
    if one.len() != other.len() || (profits[0] - profits[1]).abs() > LIKENESS * profits[0].abs() {
        return false;
    }
    let (mut difference, mut size) = (0.0, 0.0);
    for (&(row, weight), &(other_row, other_weight)) in one.iter().zip(other) {
        let scale = 1.0 / model.heaviest[row as usize] as f64;
        difference += (weight as f64 - other_weight as f64).abs() * scale;
        size += (weight as f64).abs() * scale;
        if row != other_row || difference > LIKENESS * one.len() as f64 {
            return false;
        }
    }
    difference <= LIKENESS * size
}
