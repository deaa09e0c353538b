//! Looks for any set of a given size that fits dense rows, by tabu search over swaps.

use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Packing, ProblemRef};

const LANES: usize = 8;
/// A row counts as overfull from this many mean weights under its capacity, which keeps the set light.
const MARGIN: f32 = 0.6;
/// An item that was swapped stays where it is for one step, up to this many.
const TENURE: usize = 4;

type RowSums = [f32; LANES];

/// A solution with `count` items, reached from `start`. It ends only with one, or with the budget.
pub(in crate::search) fn fit_count(
    packing: Packing,
    count: usize,
    start: &[bool],
    seed: u64,
    budget: &mut Budget,
) -> Step<Vec<bool>> {
    let problem = packing.problem();
    let (items, height) = (problem.items(), problem.rows().div_ceil(LANES));
    let mut columns = memory::filled([0.0; LANES], items * height)?;
    let mut empty = memory::filled([0.0; LANES], height)?;
    for row in 0..problem.rows() {
        budget.spend(3 * items as u64)?;
        let scale = items as f64 / (1.0 + problem.row(row).iter().sum::<i64>() as f64);
        for (item, &weight) in problem.row(row).iter().enumerate() {
            columns[item * height + row / LANES][row % LANES] = (weight as f64 * scale) as f32;
        }
        empty[row / LANES][row % LANES] = MARGIN - (problem.capacities[row] as f64 * scale) as f32;
    }
    let column = |item: u32| &columns[item as usize * height..][..height];
    // The first `count` are in the set.
    let side = |taken| (0..items as u32).filter(move |&item| start[item as usize] == taken);
    let mut order = memory::collected(side(true).chain(side(false)))?;
    let (mut chosen, mut free_at) = (memory::filled(false, items)?, memory::filled(0, items)?);
    let (mut excess, mut without) = (memory::copied(&empty)?, memory::copied(&empty)?);
    let (mut random, mut step) = (Random::new(seed), 0);
    loop {
        step += 1;
        budget.spend((100 + items * (2 + height)) as u64)?;
        excess.copy_from_slice(&empty);
        order[..count].iter().for_each(|&item| add(&mut excess, column(item), 1.0));
        if excess.as_flattened().iter().all(|&excess| excess <= MARGIN + 1e-3) {
            order.iter().enumerate().for_each(|(place, &item)| chosen[item as usize] = place < count);
            if ProblemRef::from(problem).broken_row(&chosen, budget)?.is_none() {
                return Ok(chosen);
            }
        }
        let movable = |place: &usize| free_at[order[*place] as usize] <= step;
        let mut best = (f32::INFINITY, None);
        for leaving in (0..count).filter(movable) {
            budget.spend(((items - count) * (2 + height)) as u64)?;
            without.copy_from_slice(&excess);
            add(&mut without, column(order[leaving]), -1.0);
            budget.kernel().vectorise(
                #[inline(always)]
                || {
                    for entering in (count..items).filter(movable) {
                        let penalty = penalty(&without, column(order[entering]));
                        if penalty < best.0 {
                            best = (penalty, Some([leaving, entering]));
                        }
                    }
                },
            );
        }
        if let Some(places) = best.1 {
            order.swap(places[0], places[1]);
            places.iter().for_each(|&place| free_at[order[place] as usize] = step + 2 + random.below(TENURE));
        }
    }
}

fn add(sums: &mut [RowSums], column: &[RowSums], sign: f32) {
    sums.as_flattened_mut()
        .iter_mut()
        .zip(column.as_flattened())
        .for_each(|(sum, weight)| *sum += sign * weight);
}

/// The squared excess of the rows with one more item.
#[inline(always)]
fn penalty(excess: &[RowSums], column: &[RowSums]) -> f32 {
    let mut squares = [0.0; LANES];
    for (excess, weights) in excess.iter().zip(column) {
        for lane in 0..LANES {
            let over = excess[lane] + weights[lane];
            let over = if over > 0.0 { over } else { 0.0 };
            squares[lane] += over * over;
        }
    }
    let halves: [f32; 4] = std::array::from_fn(|lane| squares[lane] + squares[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}
