//! Better solutions, from states completed with items outside the core.

use super::expansion::Expansion;
use super::table::{State, StateTable};
use crate::base::budget::{Budget, Halt, STRETCH, Step};
use crate::base::memory;

impl Expansion<'_> {
    /// Flips one outside item in the state that suits it best.
    pub fn pair_with_items(&mut self, _share: u64, budget: &mut Budget) -> Step<()> {
        let cost = 5 + 3 * u64::from((self.table.states().len() + 1).ilog2());
        let (free, mut best, mut lower) = (self.may_flip(), None, self.lower);
        let removals = self.outside.taken.waiting().map(|item| (item, -1));
        for (item, sign) in removals.chain(self.outside.left_out.waiting().map(|item| (item, 1))) {
            budget.spend(cost)?;
            if free(item)
                && let Some(state) = self.table.best_within(self.capacity.saturating_sub(sign * item.weight))
                && state.profit + sign * item.profit > lower
            {
                (best, lower) = (Some((state, item.index)), state.profit + sign * item.profit);
            }
        }
        if let Some((state, position)) = best {
            self.improve(lower, Some(state), memory::filled(position, 1)?);
        }
        Ok(())
    }

    /// Builds a second table from the next items and sweeps over all pairs of states, as Horowitz and
    /// Sahni do. If that table takes in every item left, the best pair is optimal.
    pub fn pair_with_next_core(&mut self, share: u64, budget: &mut Budget) -> Step<()> {
        let held = self.table.bytes();
        let (need, free, pivot) = (self.need(), self.may_flip(), self.items[self.split]);
        let (mut outside, mut second) =
            (self.outside.try_clone()?, StateTable::starting_at(self.origin, held)?);
        let end = budget.counters.work + share;
        let mut complete = false;
        while !complete && budget.counters.work < end && second.bytes() < 2 * held {
            match outside.next(free, budget)? {
                Some(change) => {
                    let hopeful = |state: &State| need.margin(state, &pivot) >= 0;
                    match second.extend(change, &outside.members, hopeful, budget) {
                        // The states so far are still solutions, and still worth pairing.
                        Err(Halt::MemoryLimit) => break,
                        end => end?,
                    }
                }
                None => complete = true,
            }
        }
        if let Some((value, state, partner)) = self.best_pair(second.states(), budget)? {
            let mut count = 0;
            second.trace(second.mark(partner), |_| count += 1);
            let mut further = memory::with_capacity(count)?;
            second.trace(second.mark(partner), |position| further.push(position));
            self.improve(value, Some(state), further);
        }
        if complete {
            self.tighten_upper_bound(self.lower);
        }
        Ok(())
    }

    fn best_pair(&self, mut partners: &[State], budget: &mut Budget) -> Step<Option<(i64, State, State)>> {
        let (mut best, mut lower) = (None, self.lower);
        for states in self.table.states().chunks(STRETCH) {
            budget.spend(8 * states.len() as u64)?;
            for &state in states {
                while let [rest @ .., last] = partners
                    && state.weight + (last.weight - self.origin.weight) > self.capacity
                {
                    partners = rest;
                }
                let Some(&partner) = partners.last() else { return Ok(best) };
                let value = state.profit + (partner.profit - self.origin.profit);
                if value > lower {
                    (best, lower) = (Some((value, state, partner)), value);
                }
            }
        }
        Ok(best)
    }
}
