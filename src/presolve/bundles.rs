//! Identical items, packed into bundles of 1, 2, 4, ... that can make up any number of them.

use super::postsolve::{Keeps, Postsolve, Reduced};
use super::reduction::{Applied, Reduction};
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::{Rows, SparseProblem, bundle_sizes, merge_terms};

/// Bundles are made if they save at least one item in this many.
const SAVES_ONE_IN: usize = 8;

pub(super) struct Bundles;

impl Reduction for Bundles {
    const NAME: &'static str = "identical items";
    const KEEPS: Keeps = Keeps::BestAtEachCount;

    fn apply(problem: SparseProblem, budget: &mut Budget) -> Applied {
        let mut order = memory::with_capacity(problem.items())?;
        for item in 0..problem.items() as u32 {
            budget.spend(5 + 3 * problem.column(item).len() as u64)?;
            order.push((problem.fingerprint(item, 1), item));
        }
        sorting::sort(&mut order, budget)?;
        let data =
            |item: u32| (problem.profits[item as usize], problem.units[item as usize], problem.column(item));
        let kinds = order.chunk_by(|a, b| a.0 == b.0 && data(a.1) == data(b.1));
        let saved = problem.items()
            - kinds.clone().map(|copies| bundle_sizes(copies.len() as u64).count()).sum::<usize>();
        if saved * SAVES_ONE_IN <= problem.items() {
            return Ok(Some(Reduced::unchanged(problem)));
        }
        let (mut places, mut bundles) = (memory::filled(0, problem.items())?, 0);
        for mut copies in kinds.map(<[_]>::iter) {
            for size in bundle_sizes(copies.len() as u64) {
                copies.by_ref().take(size as usize).for_each(|copy| places[copy.1 as usize] = bundles);
                bundles += 1;
            }
        }
        merged(&problem, places, Self::KEEPS, budget).map(Some)
    }
}

/// The problem in which the first item of each pair follows the second, as in some best solution.
pub(crate) fn with_ties(
    problem: &SparseProblem,
    ties: &[(u32, u32)],
    budget: &mut Budget,
) -> Step<Reduced<SparseProblem>> {
    let mut leaders = memory::collected(0..problem.items() as u32)?;
    ties.iter().for_each(|&(item, leader)| leaders[item as usize] = leader);
    let mut kept = memory::copied(&leaders)?;
    sorting::sort(&mut kept, budget)?;
    kept.dedup();
    let places = leaders.iter().map(|leader| kept.partition_point(|other| other < leader) as u32);
    merged(problem, memory::gathered(places, budget)?, Keeps::OneBest, budget)
}

/// The problem in which all items with one place have become one item.
fn merged(
    problem: &SparseProblem,
    places: Vec<u32>,
    keeps: Keeps,
    budget: &mut Budget,
) -> Step<Reduced<SparseProblem>> {
    let items = places.iter().max().map_or(0, |&last| last as usize + 1);
    let summed = |numbers: &[i64]| {
        let mut sums = memory::filled(0, items)?;
        places.iter().zip(numbers).for_each(|(&place, number)| sums[place as usize] += number);
        Step::Ok(sums)
    };
    let mut rows = Rows::default();
    for (terms, capacity) in problem.rows.iter() {
        budget.spend(20 + 10 * terms.len() as u64)?;
        let mut terms =
            memory::collected(terms.iter().map(|&(item, weight)| (places[item as usize], weight)))?;
        sorting::sort(&mut terms, budget)?;
        merge_terms(&mut terms);
        rows.push(&terms, capacity)?;
    }
    let problem =
        SparseProblem::with_units(summed(&problem.profits)?, summed(&problem.units)?, rows, budget)?;
    Ok(Reduced { problem, postsolve: Postsolve::merging(places, items, keeps) })
}
