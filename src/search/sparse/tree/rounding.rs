//! Rounds the LP's solution: greedily under packing rows, and otherwise with propagation after each item.

use super::Tree;
use crate::base::budget::{Budget, Step};
use crate::base::{memory, sorting};
use crate::search::sparse::cuts::is_fractional;

/// An item's key in a stage of the rounding, if it takes part in that.
type Rank<'a> = &'a dyn Fn(usize) -> Option<f64>;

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

    /// Offers the solution of a domain in which every item is fixed.
    pub(super) fn offer_fixings(&self, budget: &mut Budget) -> Step<()> {
        let chosen = self.domain.taken(budget)?;
        self.sink.offer(self.problem, &chosen, budget).map(drop)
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

    /// Takes the LP's items, largest shares first, and then other profitable ones. It leaves the rest out from
    /// the dearest on, so that what the rows force in the end is cheap. Returns whether all could be fixed.
    fn fix_and_propagate(&mut self, budget: &mut Budget) -> Step<bool> {
        let (x, reduced, profits) = (self.simplex.x(), self.simplex.reduced_costs(), &self.problem.profits);
        let stages: [(bool, Rank); 3] = [
            (true, &|item| (x[item] > 0.3).then(|| -x[item])),
            (true, &|item| (profits[item] > 0).then(|| -reduced[item] - x[item])),
            (false, &|item| Some(reduced[item] + x[item])),
        ];
        let (domain, ranked) = (&mut self.domain, &mut self.ranked);
        for (taken, rank) in stages {
            let keyed =
                domain.free_items().filter_map(|item| Some((sorting::key(rank(item as usize)?), item)));
            ranked.clear();
            budget.spend(2 * x.len() as u64)?;
            memory::extend(ranked, keyed, budget)?;
            sorting::sort(ranked, budget)?;
            for &(_, item) in ranked.iter() {
                if domain.is_free(item)
                    && !domain.try_fix(self.problem, item, taken, budget)?
                    && !domain.try_fix(self.problem, item, !taken, budget)?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
