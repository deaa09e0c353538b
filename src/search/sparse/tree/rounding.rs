//! Rounds the LP's solution: greedily under packing rows, and otherwise with propagation after each item.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::model::Change;
use crate::search::sparse::cuts::{fraction, is_fractional};

/// One pass of the rounding, which raises lower bounds if `up`, and otherwise lowers upper ones.
struct Stage<'a> {
    up: bool,
    /// An item's key, if it takes part.
    rank: &'a dyn Fn(usize) -> Option<f64>,
    aim: &'a dyn Fn(usize) -> i64,
}

impl Tree<'_> {
    pub(super) fn round(&mut self, budget: &mut Budget) -> Step<()> {
        if self.is_packing {
            return self.pack(budget);
        }
        let length = self.domain.trail.len();
        if self.fix_and_propagate(budget)? {
            self.offer_fixings(budget)?;
        }
        self.domain.undo(self.problem, length);
        Ok(())
    }

    /// Packs the LP's whole items, then its fractional ones, then whatever else fits.
    fn pack(&mut self, budget: &mut Budget) -> Step<()> {
        let (x, reduced) = (self.simplex.x(), self.simplex.reduced_costs());
        let worthwhile = |item: &u32| x[*item as usize] > 0.5 || self.problem.profits[*item as usize] > 0;
        let whole = |item: &u32| x[*item as usize] > 0.999;
        let in_play = |item: &u32| !whole(item) && self.domain.is_free(*item) && worthwhile(item);
        let doubt = |item: u32| match x[item as usize] {
            share if is_fractional(share) => -share,
            _ => reduced[item as usize].abs(),
        };
        let (items, ranked, order) = (0..x.len() as u32, &mut self.ranked, &mut self.order);
        ranked.clear();
        ranked.extend(items.clone().filter(in_play).map(|item| (sorting::key(doubt(item)), item)));
        sorting::sort(ranked, budget)?;
        order.clear();
        order.extend(items.filter(whole).chain(ranked.iter().map(|entry| entry.1)));
        let chosen = self.greedy.pack(self.problem, order, budget)?;
        self.sink.offer(self.problem, chosen, budget).map(drop)
    }

    /// Takes the LP's quantities, the nearest to whole first, and then more of other profitable items. It leaves the rest
    /// out from the dearest on, so that what the rows force in the end is cheap. Returns false at a dead end.
    fn fix_and_propagate(&mut self, budget: &mut Budget) -> Step<bool> {
        let (x, reduced, profits) = (self.simplex.x(), self.simplex.reduced_costs(), &self.problem.profits);
        let rounded = |item: usize| (x[item] + 0.7) as i64;
        let stages: [Stage; 3] = [
            Stage {
                up: true,
                rank: &|item| (rounded(item) > 0).then(|| rounded(item) as f64 - x[item]),
                aim: &rounded,
            },
            Stage {
                up: true,
                rank: &|item| (profits[item] > 0).then(|| -reduced[item] - fraction(x[item])),
                aim: &|_| i64::MAX,
            },
            Stage { up: false, rank: &|item| Some(reduced[item] + fraction(x[item])), aim: &|_| 0 },
        ];
        let (domain, ranked) = (&mut self.domain, &mut self.ranked);
        for Stage { up, rank, aim } in stages {
            let keyed =
                domain.free_items().filter_map(|item| Some((sorting::key(rank(item as usize)?), item)));
            ranked.clear();
            budget.spend(2 * x.len() as u64)?;
            memory::extend(ranked, keyed, budget)?;
            sorting::sort(ranked, budget)?;
            for &(_, item) in ranked.iter() {
                let [lower, upper] = domain.bounds[item as usize];
                let below = aim(item as usize).clamp(lower, upper) - i64::from(up);
                if lower < upper
                    && !domain.try_change(self.problem, Change::side(item, below, up), budget)?
                    && !domain.try_change(self.problem, Change::side(item, below, !up), budget)?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
