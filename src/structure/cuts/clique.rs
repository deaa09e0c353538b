//! Cliques: of items of which no two fit together, at most one is chosen.

use super::Harvest;
use crate::budget::{Budget, Step};
use crate::structure::conflicts::Clique;
use crate::structure::model::Model;

/// The search ends after this many passes over the model.
const PASSES: u64 = 100;

/// Grows a clique from each fractional item, largest shares first.
pub(super) fn separate(
    model: &Model,
    reduced_costs: &[f64],
    fractional: &[u32],
    harvest: &mut Harvest,
    budget: &mut Budget,
) -> Step<()> {
    let (mut clique, x) = (Clique::new(model)?, harvest.x);
    let merit = |item: u32| (x[item as usize], reduced_costs[item as usize]);
    let search = |budget: &mut Budget| {
        for &seed in fractional {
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
            harvest.offer(&mut clique.terms, 1)?;
        }
        Ok(())
    };
    budget.within(100_000 + PASSES * model.size(), search).map(drop)
}
