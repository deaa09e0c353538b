//! Sets of items that are nearly alike. Branching on one of them only brings in the next, so the
//! search branches on how many of them are chosen.

use crate::budget::{Budget, Step};
use crate::memory;
use crate::problem::common_divisor;
use crate::structure::judge::LIKENESS;
use crate::structure::model::{Model, Term};
use crate::structure::sorting;

/// An item is compared with this many earlier ones, in the order of profit.
const COMPARISONS: usize = 24;
const SMALLEST_GROUP: usize = 3;
const MOST_GROUPS: usize = 200;

/// Appends two rows for each group that cannot bind until they shrink: its count, and minus its count.
pub(super) fn with_groups(mut model: Model, budget: &mut Budget) -> Step<Model> {
    let (rows, items) = (model.rows.len(), model.items());
    let mut grouped = memory::filled(false, items)?;
    for group in
        multiples(&model, budget)?.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= SMALLEST_GROUP)
    {
        let unit = common_divisor(group.iter().map(|member| member.2));
        let count = group.iter().map(|member| member.2 / unit).sum::<i64>();
        if count > group.len() as i64 && count < i32::MAX.into() {
            group.iter().for_each(|member| grouped[member.1 as usize] = true);
            push_group(&mut model, rows, group.iter().map(|member| (member.1, member.2 / unit)))?;
        }
    }
    for group in likes(&model, &grouped, budget)?
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|group| group.len() >= SMALLEST_GROUP)
    {
        push_group(&mut model, rows, group.iter().map(|member| (member.1, 1)))?;
    }
    // On dense rows all items compete, and the total count is worth branching on, unless it is the profit.
    let dense = 2 * model.columns.entries() > rows * items && !grouped.contains(&true);
    if dense && model.profits.iter().any(|&profit| profit != model.profits[0]) {
        push_group(&mut model, rows, (0..items as u32).map(|item| (item, 1)))?;
    }
    if model.rows.len() == rows { Ok(model) } else { Model::new(model.profits, model.rows, budget) }
}

fn push_group(model: &mut Model, first_group_row: usize, members: impl Iterator<Item = Term>) -> Step<()> {
    if model.rows.len() < first_group_row + 2 * MOST_GROUPS {
        let mut terms = memory::collected(members)?;
        model.rows.push(&terms, terms.iter().map(|term| term.1).sum())?;
        terms.iter_mut().for_each(|term| term.1 = -term.1);
        model.rows.push(&terms, 0)?;
    }
    Ok(())
}

/// Each item after a hash of what it is a multiple of, and before the factor. Bundles of one kind adjoin.
fn multiples(model: &Model, budget: &mut Budget) -> Step<Vec<(u64, u32, i64)>> {
    let mut members = memory::with_capacity(model.items())?;
    for (item, &profit) in (0..).zip(&model.profits) {
        budget.spend(100 + 4 * model.column(item).len() as u64)?;
        let factor = common_divisor(model.column(item).iter().map(|entry| entry.1).chain([profit]));
        if profit != 0 {
            members.push((model.fingerprint(item, factor), item, factor));
        }
    }
    sorting::sort(&mut members, budget)?;
    Ok(members)
}

/// Each item that is in no group yet, after the first that it is like.
fn likes(model: &Model, grouped: &[bool], budget: &mut Budget) -> Step<Vec<(u32, u32)>> {
    let first_row = |item: u32| model.column(item).first().map_or(0, |entry| entry.0);
    let loose = (0..model.items() as u32).filter(|&item| !grouped[item as usize]);
    let mut order =
        memory::collected(loose.map(|item| (first_row(item), model.profits[item as usize], item)))?;
    sorting::sort(&mut order, budget)?;
    let (mut leaders, mut members) = (Vec::new(), memory::with_capacity(order.len())?);
    for (_, _, item) in order {
        budget.spend(200 + 4 * model.column(item).len() as u64)?;
        let leader =
            leaders.iter().rev().take(COMPARISONS).copied().find(|&leader| alike(model, leader, item));
        if leader.is_none() {
            memory::push(&mut leaders, item)?;
        }
        members.push((leader.unwrap_or(item), item));
    }
    sorting::sort(&mut members, budget)?;
    Ok(members)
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
