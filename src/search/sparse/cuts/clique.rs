//! Cliques: of items of which no two fit together, at most one is chosen.

use super::CutPool;
use crate::base::budget::{Budget, Step};
use crate::model::SparseProblem;
use crate::presolve::Clique;

/// The search ends after this many passes over the problem.
const PASSES: u64 = 100;

/// Grows a clique from each fractional item, largest shares first.
pub(super) fn separate(
    problem: &SparseProblem,
    reduced_costs: &[f64],
    fractional: &[u32],
    pool: &mut CutPool,
    budget: &mut Budget,
) -> Step<()> {
    let (mut clique, x) = (Clique::new(problem)?, pool.x);
    let merit = |item: u32| (x[item as usize], reduced_costs[item as usize]);
    let search = |budget: &mut Budget| {
        for &seed in fractional.iter().filter(|&&seed| problem.most(seed) == 1) {
            clique.clear();
            let (mut next, mut sum) = (Some(seed), 0.0);
            while let Some(item) = next {
                clique.add(item, budget)?;
                sum += x[item as usize];
                let candidates = clique.candidates.iter().copied();
                let within_reach = sum + candidates.clone().map(|other| x[other as usize]).sum::<f64>();
                next = candidates
                    .reduce(|a, b| if merit(b) > merit(a) { b } else { a })
                    .filter(|_| within_reach > 1.001);
            }
            pool.offer(&mut clique.terms, 1)?;
        }
        Ok(())
    };
    budget.within(100_000 + PASSES * problem.size(), search).map(drop)
}
