//! Picks the most efficacious of a round's cuts, no two of them nearly parallel.

use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::Rows;

/// Of two cuts whose cosine is above this, only the better is kept.
const PARALLEL: f64 = 0.9;
const NONE: u32 = u32::MAX;

/// A weight of a chosen cut at unit length. Those of one item are linked, so cuts apart are never compared.
struct ChosenWeight {
    weight: f64,
    cut: u32,
    previous: u32,
}

/// At most `most` of the cuts. `ranks` has each one's negated efficacy as a key, and its index.
pub(super) fn select(
    cuts: &Rows,
    mut ranks: Vec<(i32, u32)>,
    (items, most): (usize, usize),
    budget: &mut Budget,
) -> Step<Rows> {
    sorting::sort(&mut ranks, budget)?;
    let (mut chosen, mut weights) = (Rows::default(), Vec::<ChosenWeight>::new());
    let (mut last_of_item, mut cosines) = (memory::filled(NONE, items)?, memory::filled(0.0, most)?);
    let mut met = Vec::new();
    for (_, cut) in ranks {
        let terms = cuts.get(cut as usize);
        let norm = terms.iter().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt();
        for &(item, weight) in terms {
            let (mut link, weight) = (last_of_item[item as usize], weight as f64 / norm);
            budget.spend(5)?;
            while let Some(other) = weights.get(link as usize) {
                budget.spend(3)?;
                if cosines[other.cut as usize] == 0.0 {
                    memory::push(&mut met, other.cut as usize)?;
                }
                cosines[other.cut as usize] += weight * other.weight;
                link = other.previous;
            }
        }
        let largest = met.drain(..).map(|other| std::mem::take(&mut cosines[other])).fold(0.0, f64::max);
        if largest > PARALLEL {
            continue;
        }
        for &(item, weight) in terms {
            let previous = std::mem::replace(&mut last_of_item[item as usize], weights.len() as u32);
            memory::push(
                &mut weights,
                ChosenWeight { weight: weight as f64 / norm, cut: chosen.len() as u32, previous },
            )?;
        }
        chosen.push(terms, cuts.capacities[cut as usize])?;
        if chosen.len() == most {
            break;
        }
    }
    Ok(chosen)
}
