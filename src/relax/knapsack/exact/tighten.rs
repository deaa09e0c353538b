//! Better upper bounds, from the states and from common divisors.

use super::expansion::Expansion;
use crate::base::budget::{Budget, STRETCH, Step};
use crate::model::gcd;

impl Expansion<'_> {
    /// Weight and value move from the break solution only in multiples of the free items' divisors.
    pub fn use_divisors(&mut self, _share: u64, budget: &mut Budget) -> Step<()> {
        let (free, mut weight_step, mut profit_step) = (self.may_flip(), 0, 0);
        for item in self.items {
            budget.spend(10)?;
            if free(item) {
                weight_step = gcd(item.weight, weight_step);
                profit_step = gcd(item.profit, profit_step);
                if weight_step == 1 && profit_step == 1 {
                    return Ok(());
                }
            }
        }
        let room = self.capacity - self.origin.weight;
        let usable = room - room % weight_step.max(1);
        self.capacity = self.origin.weight + usable;
        self.profit_step = profit_step.max(self.profit_step);
        self.tighten_upper_bound(self.origin.profit + self.items[self.split].gain_in(usable).0);
        Ok(())
    }

    /// Every better solution extends a state, so the best of their bounds holds. It only helps a halted solve.
    pub fn bound_by_states(&mut self, _share: u64, budget: &mut Budget) -> Step<()> {
        let (need, states) = (self.need(), self.table.states());
        let (light, heavy) = states.split_at(states.partition_point(|state| state.weight <= need.capacity));
        let mut bound = i128::from(self.lower);
        for (states, rate) in [light, heavy].into_iter().zip(self.rates()).filter(|(_, rate)| rate.weight > 0)
        {
            for states in states.chunks(STRETCH) {
                budget.spend(2 * states.len() as u64)?;
                let margin = states.iter().fold(-1, |widest, state| need.margin(state, &rate).max(widest));
                bound = bound.max(i128::from(need.value) + margin.div_euclid(rate.weight.into()));
            }
        }
        self.tighten_upper_bound(bound.min(self.upper.into()) as i64);
        Ok(())
    }
}
