//! Cliques: of items of which no two fit together, at most one is chosen.

use super::Harvest;
use crate::budget::{Budget, Step};
use crate::memory;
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
    let slacks = model
        .rows
        .iter()
        .map(|(terms, capacity)| capacity - terms.iter().map(|term| term.1.min(0)).sum::<i64>());
    let slacks = memory::collected(slacks)?;
    let (mut marks, mut mark) = (memory::filled(0_u64, model.items())?, 0);
    let (mut candidates, mut clique) = (memory::with_capacity(model.items())?, Vec::new());
    let x = harvest.x;
    let merit = |item: u32| (x[item as usize], reduced_costs[item as usize]);
    let search = |budget: &mut Budget| {
        for &seed in fractional {
            let (mut newest, mut sum) = (seed, 0.0);
            clique.clear();
            candidates.clear();
            loop {
                memory::push(&mut clique, (newest, 1))?;
                sum += x[newest as usize];
                mark += 1;
                for &(row, weight) in model.column(newest) {
                    let room = slacks[row as usize] - weight.max(0);
                    if weight <= 0 || model.heaviest[row as usize] <= room {
                        continue;
                    }
                    budget.spend(5 + 2 * model.rows.get(row as usize).len() as u64)?;
                    for &(other, its_weight) in model.rows.get(row as usize) {
                        let conflicts = its_weight > room.max(0) && other != newest;
                        if conflicts
                            && std::mem::replace(&mut marks[other as usize], mark) != mark
                            && newest == seed
                        {
                            candidates.push(other);
                        }
                    }
                }
                budget.spend(20 + 6 * candidates.len() as u64)?;
                candidates.retain(|&other| marks[other as usize] == mark);
                let within_reach = sum + candidates.iter().map(|&other| x[other as usize]).sum::<f64>();
                let best = candidates.iter().copied().reduce(|a, b| if merit(b) > merit(a) { b } else { a });
                match best {
                    Some(best) if within_reach > 1.001 => newest = best,
                    _ => break,
                }
            }
            harvest.offer(&mut clique, 1)?;
        }
        Ok(())
    };
    budget.within(100_000 + PASSES * model.size(), search).map(drop)
}
