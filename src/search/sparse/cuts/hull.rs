//! Facets of one row's 0-1 hull, lifted covers among them.
//!
//! With the whole items held where they are, a small LP finds the inequality that the fractional ones
//! break most. It is rounded to small integers; its right side and the other items' coefficients then
//! come from exact lifting.

use super::lifting::Lifting;
use super::{CutPool, WHOLE, is_fractional};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::SparseProblem;

/// The most items in the small LP.
const SUPPORT: usize = 10;
const LARGEST_DENOMINATOR: i64 = 40;
/// Lifting is given up when the right side passes this.
const LARGEST_SIDE: i64 = 2_000;
/// Cuts from rows with more items, or with more in use, cost more than they gain.
const LONGEST_ROW: usize = 400;
const MOST_IN_USE: usize = 24;

/// An item, or its complement if its weight is negative.
#[derive(Clone, Copy)]
struct Literal {
    item: u32,
    negated: bool,
    weight: i64,
    share: f64,
    coefficient: i64,
}

pub(super) fn separate(
    problem: &SparseProblem,
    reduced_costs: &[f64],
    pool: &mut CutPool,
    budget: &mut Budget,
) -> Step<()> {
    let (mut literals, mut cut) = (memory::with_capacity(LONGEST_ROW)?, memory::with_capacity(LONGEST_ROW)?);
    let (mut lifting, mut packings) = (Lifting::default(), memory::with_capacity(1 << SUPPORT)?);
    for (row, (terms, mut capacity)) in problem.rows.iter().enumerate() {
        if terms.len() > LONGEST_ROW || problem.heaviest[row] == 1 {
            continue;
        }
        budget.spend(10 + 6 * terms.len() as u64)?;
        literals.clear();
        for &(item, weight) in terms {
            let (negated, share) = (weight < 0, pool.x[item as usize].clamp(0.0, 1.0));
            let share = if negated { 1.0 - share } else { share };
            // A wider item is taken to be where it leaves the most room.
            capacity -= weight.min(0) * problem.most(item);
            if problem.most(item) == 1 {
                literals.push(Literal { item, negated, weight: weight.abs(), share, coefficient: 0 });
            }
        }
        let in_use = literals.iter().filter(|one| one.share > WHOLE).map(|one| one.weight);
        if in_use.clone().sum::<i64>() <= capacity
            || in_use.count() > MOST_IN_USE
            || literals.iter().any(|one| one.weight > capacity)
        {
            continue;
        }
        budget.spend(200 + 30 * terms.len() as u64)?;
        let rank = |one: &Literal| match is_fractional(one.share) {
            true => (1, -one.share),
            false => {
                let cost = reduced_costs[one.item as usize].abs();
                if one.share > 0.5 { (0, -cost) } else { (2, cost) }
            }
        };
        literals.sort_unstable_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
        let Some((support, room)) = choose_support(&literals, capacity) else { continue };
        if !separate_support(&mut literals[support.clone()], room, &mut packings, budget)? {
            continue;
        }
        let Some(mut side) = lift(&mut literals, support, (room, capacity), &mut lifting, budget)? else {
            continue;
        };
        side -= literals.iter().filter(|one| one.negated).map(|one| one.coefficient).sum::<i64>();
        cut.clear();
        cut.extend(literals.iter().map(|one| (one.item, if one.negated { -1 } else { 1 } * one.coefficient)));
        pool.offer(&mut cut, side)?;
    }
    Ok(())
}

/// The literals of the small LP, and the room that those before them leave at 1.
fn choose_support(literals: &[Literal], capacity: i64) -> Option<(std::ops::Range<usize>, i64)> {
    let mut start = literals.iter().take_while(|one| one.share >= 1.0 - WHOLE).count();
    let mut end = start + literals[start..].iter().take_while(|one| is_fractional(one.share)).count();
    let mut room = capacity - literals[..start].iter().map(|one| one.weight).sum::<i64>();
    while end - start > SUPPORT {
        let first = &literals[start];
        if 1.0 - first.share < literals[end - 1].share && first.weight <= room {
            room -= first.weight;
            start += 1;
        } else {
            end -= 1;
        }
    }
    (room >= 0 && start < end).then_some((start..end, room))
}

/// Gives the support the coefficients of a violated inequality. Returns false if it finds none.
fn separate_support(
    support: &mut [Literal],
    room: i64,
    packings: &mut Vec<i64>,
    budget: &mut Budget,
) -> Step<bool> {
    if let Some(unfit) = support.iter_mut().find(|one| one.weight > room) {
        unfit.coefficient = 1;
        return Ok(true);
    }
    let Some(normal) = deepest_normal(support, room, packings, budget)? else { return Ok(false) };
    let clears = |scale: &i64| normal.iter().all(|entry| (entry * *scale as f64 + 1e-6).fract() < 2e-6);
    let scale = (1..LARGEST_DENOMINATOR).find(clears).unwrap_or(LARGEST_DENOMINATOR);
    for (one, entry) in support.iter_mut().zip(normal) {
        one.coefficient = (entry * scale as f64).round() as i64;
    }
    Ok(true)
}

/// The `π` with `π·v ≤ 1` for every packing `v` that makes `π·x` largest, if that is above 1.
/// It is the dual of writing `x` as the least sum of packings, which a simplex does here.
fn deepest_normal(
    support: &[Literal],
    room: i64,
    packings: &mut Vec<i64>,
    budget: &mut Budget,
) -> Step<Option<[f64; SUPPORT]>> {
    const HALF: usize = SUPPORT / 2;
    let size = support.len();
    // First the weight of every subset, then in its place the subsets to which nothing can be added.
    packings.clear();
    packings.push(0);
    for one in support {
        (0..packings.len()).for_each(|subset| packings.push(packings[subset] + one.weight));
    }
    let mut count = 0;
    for subset in 0..packings.len() {
        let left = room - packings[subset];
        if left >= 0
            && support.iter().enumerate().all(|(bit, one)| subset >> bit & 1 == 1 || one.weight > left)
        {
            packings[count] = subset as i64;
            count += 1;
        }
    }
    budget.spend(6 << size)?;

    let mut inverse = [[0.0; SUPPORT]; SUPPORT];
    let (mut amounts, mut normal) = ([0.0; SUPPORT], [0.0; SUPPORT]);
    for (bit, one) in support.iter().enumerate() {
        (inverse[bit][bit], amounts[bit], normal[bit]) = (1.0, one.share, 1.0_f64);
    }
    for _ in 0..8 * size {
        if amounts.iter().sum::<f64>() < 1.001 {
            return Ok(None);
        }
        budget.spend((150 + 20 * size + 2 * count) as u64)?;
        let mut sums = [[0.0; 1 << HALF]; 2];
        for bit in 0..size {
            let (sums, step) = (&mut sums[bit / HALF], 1 << (bit % HALF));
            (0..step).for_each(|subset| sums[step + subset] = sums[subset] + normal[bit].max(0.0));
        }
        let worth = |subset: i64| sums[0][subset as usize % (1 << HALF)] + sums[1][subset as usize >> HALF];
        let priced = packings[..count].iter().map(|&subset| (worth(subset), subset));
        let (worth, subset) = priced.fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
        if worth < 1.0 + 1e-9 {
            break;
        }
        let members = (0..size).filter(|&bit| subset >> bit & 1 == 1 && normal[bit] > 0.0);
        let column: [f64; SUPPORT] = inverse.map(|row| members.clone().map(|bit| row[bit]).sum());
        let ratio = |row: &usize| amounts[*row] / column[*row];
        let limiting = (0..size).filter(|&row| column[row] > 1e-9);
        let Some(leaving) = limiting.min_by(|a, b| ratio(a).total_cmp(&ratio(b))) else { break };
        let (step, pivot_row) = (ratio(&leaving), inverse[leaving].map(|entry| entry / column[leaving]));
        for row in 0..size {
            amounts[row] -= step * column[row];
            normal[row] -= (worth - 1.0) * pivot_row[row];
            inverse[row].iter_mut().zip(pivot_row).for_each(|(entry, pivot)| *entry -= column[row] * pivot);
        }
        (amounts[leaving], inverse[leaving]) = (step, pivot_row);
    }
    Ok(Some(normal.map(|entry| entry.clamp(0.0, 1.0))))
}

/// Frees the literals before the support from 1, then those after it from 0. Returns the right side.
fn lift(
    literals: &mut [Literal],
    support: std::ops::Range<usize>,
    (mut room, capacity): (i64, i64),
    lifting: &mut Lifting,
    budget: &mut Budget,
) -> Step<Option<i64>> {
    lifting.start(capacity)?;
    for one in &literals[support.clone()] {
        budget.spend(lifting.add(one.coefficient, one.weight)?)?;
    }
    let mut side = lifting.best(room);
    for one in literals[..support.start].iter_mut().rev() {
        room += one.weight;
        one.coefficient = (lifting.best(room) - side).max(0);
        side += one.coefficient;
        if side > LARGEST_SIDE {
            return Ok(None);
        }
        budget.spend(lifting.add(one.coefficient, one.weight)?)?;
    }
    for one in &mut literals[support.end..] {
        one.coefficient = side - lifting.best(capacity - one.weight);
        budget.spend(lifting.add(one.coefficient, one.weight)?)?;
    }
    Ok(Some(side))
}
