//! Sets of items that are nearly alike. Branching on one of them only brings in the next, so the
//! search branches on how many of them are chosen.

use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::{SparseProblem, Term, common_divisor};
use crate::search::select::are_alike;

/// An item is compared with this many earlier ones, in the order of profit.
const COMPARISONS: usize = 24;
const SMALLEST_GROUP: usize = 3;
const MOST_GROUPS: usize = 200;
/// A branching moves a group's sum by one unit, which only crawls if its possible values lie further apart than this.
const WIDEST_SPACING: i64 = 16;

/// Appends two rows for each group that cannot bind until they shrink: its count, and minus its count.
pub(crate) fn with_groups(mut problem: SparseProblem, budget: &mut Budget) -> Step<SparseProblem> {
    let (rows, items) = (problem.rows.len(), problem.items());
    let mut grouped = memory::filled(false, items)?;
    for group in
        multiples(&problem, budget)?.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() >= SMALLEST_GROUP)
    {
        let unit = common_divisor(group.iter().map(|member| member.2));
        let count = group.iter().map(|member| member.2 / unit * problem.most(member.1)).sum::<i64>();
        let choices = group.iter().map(|member| problem.most(member.1) + 1).fold(1, i64::saturating_mul);
        if count > group.len() as i64 && count / WIDEST_SPACING < choices {
            group.iter().for_each(|member| grouped[member.1 as usize] = true);
            push_group(&mut problem, rows, group.iter().map(|member| (member.1, member.2 / unit)))?;
        }
    }
    for group in likes(&problem, &grouped, budget)?
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|group| group.len() >= SMALLEST_GROUP)
    {
        push_group(&mut problem, rows, group.iter().map(|member| (member.1, 1)))?;
    }
    // On dense rows all items compete, and the total count is worth branching on, unless it is the profit.
    let dense =
        2 * problem.columns.entries() > rows * items && problem.is_binary() && !grouped.contains(&true);
    if dense && problem.profits.iter().any(|&profit| profit != problem.profits[0]) {
        push_group(&mut problem, rows, (0..items as u32).map(|item| (item, 1)))?;
    }
    if problem.rows.len() == rows { Ok(problem) } else { problem.reindexed(budget) }
}

/// The first of the two rows of the group with these members, which is added if there is room. The problem has to be
/// indexed anew afterwards.
pub(super) fn group_of(
    problem: &mut SparseProblem,
    first_group_row: usize,
    members: &[Term],
) -> Step<Option<u32>> {
    let find = |problem: &SparseProblem| {
        (first_group_row..problem.rows.len()).step_by(2).find(|&row| problem.rows.get(row) == members)
    };
    if find(problem).is_none() {
        push_group(problem, first_group_row, members.iter().copied())?;
    }
    Ok(find(problem).map(|row| row as u32))
}

fn push_group(
    problem: &mut SparseProblem,
    first_group_row: usize,
    members: impl Iterator<Item = Term>,
) -> Step<()> {
    let mut terms = memory::collected(members)?;
    let units =
        terms.iter().map(|term| term.1.saturating_mul(problem.most(term.0))).fold(0, i64::saturating_add);
    if problem.rows.len() < first_group_row + 2 * MOST_GROUPS && (1..i32::MAX.into()).contains(&units) {
        problem.rows.push(&terms, units)?;
        terms.iter_mut().for_each(|term| term.1 = -term.1);
        problem.rows.push(&terms, 0)?;
    }
    Ok(())
}

/// Sorted triples of a hash, an item and its common factor. Items that are multiples of one column share the hash.
fn multiples(problem: &SparseProblem, budget: &mut Budget) -> Step<Vec<(u64, u32, i64)>> {
    let mut members = memory::with_capacity(problem.items())?;
    for (item, &profit) in (0..).zip(&problem.profits) {
        budget.spend(100 + 4 * problem.column(item).len() as u64)?;
        let factor = common_divisor(problem.column(item).iter().map(|entry| entry.1).chain([profit]));
        if profit != 0 {
            members.push((problem.fingerprint(item, factor), item, factor));
        }
    }
    sorting::sort(&mut members, budget)?;
    Ok(members)
}

/// Sorted pairs of a leader and an item that is like it, for the items that are in no group yet.
fn likes(problem: &SparseProblem, grouped: &[bool], budget: &mut Budget) -> Step<Vec<(u32, u32)>> {
    let first_row = |item: u32| problem.column(item).first().map_or(0, |entry| entry.0);
    let loose = (0..problem.items() as u32).filter(|&item| !grouped[item as usize]);
    let mut order =
        memory::collected(loose.map(|item| (first_row(item), problem.profits[item as usize], item)))?;
    sorting::sort(&mut order, budget)?;
    let (mut leaders, mut members) = (Vec::new(), memory::with_capacity(order.len())?);
    for (_, _, item) in order {
        budget.spend(200 + 4 * problem.column(item).len() as u64)?;
        let leader =
            leaders.iter().rev().take(COMPARISONS).copied().find(|&leader| are_alike(problem, leader, item));
        if leader.is_none() {
            memory::push(&mut leaders, item)?;
        }
        members.push((leader.unwrap_or(item), item));
    }
    sorting::sort(&mut members, budget)?;
    Ok(members)
}
