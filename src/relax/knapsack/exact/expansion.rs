//! The main loop: items enter the core until no state can beat the best solution.

#[cfg(test)]
mod tests;

use super::Aim;
use super::outside::Outside;
use super::surcharge::CountBranch;
use super::table::{Mark, State, StateTable};
use crate::base::budget::{Budget, STRETCH, Step};
use crate::relax::knapsack::Item;
use crate::relax::knapsack::select::Prefix;

/// The first review comes after this much work, and this much more for each item.
const FIRST_REVIEW: (u64, u64) = (30_000, 30);

/// One solve. Values count from the lightest solution, and items are named by their position.
pub(super) struct Expansion<'a> {
    pub items: &'a [Item],
    /// The position of the break item. The break solution takes all before it.
    pub split: usize,
    pub origin: State,
    pub capacity: i64,
    /// Only solutions worth more than this matter.
    pub lower: i64,
    /// No solution is worth more.
    pub upper: i64,
    /// Every solution above the cutoff differs from the origin in value by a multiple of this.
    pub profit_step: i64,
    enough: i64,
    /// The best solution, which is worth `lower`: a state, and further items to flip.
    best: Option<(Option<Mark>, Vec<u32>)>,
    /// The flips of the best solution while it is a single move, for which nothing is allocated.
    single_move: [Option<usize>; 2],
    pub table: StateTable,
    pub outside: Outside,
    pub branches: Option<[CountBranch; 2]>,
    /// What an outer solve holds, if this one only bounds a branch of it.
    pub outer_bytes: Option<usize>,
}

/// The least value worth having, and the capacity to reach it in.
#[derive(Debug, Clone, Copy)]
pub(super) struct Need {
    pub value: i64,
    pub capacity: i64,
}

impl Need {
    /// By how much `state` passes the need if it trades weight for profit at the rate of `item`,
    /// times that item's weight.
    #[inline(always)]
    pub fn margin(self, state: &State, item: &Item) -> i128 {
        i128::from(state.profit - self.value) * i128::from(item.weight)
            + i128::from(self.capacity - state.weight) * i128::from(item.profit)
    }
}

/// A way to tighten either bound of a solve that lasts. The number is the work that it may take.
type Remedy<'a> = fn(&mut Expansion<'a>, u64, &mut Budget) -> Step<()>;

impl<'a> Expansion<'a> {
    const REMEDIES: [Remedy<'a>; 5] = [
        Self::bound_by_states,
        Self::use_divisors,
        Self::pair_with_items,
        Self::bound_by_count,
        Self::pair_with_next_core,
    ];

    pub fn new(
        items: &'a [Item],
        capacity: i64,
        prefix: Prefix,
        profit: i64,
        aim: Aim,
        outer_bytes: Option<usize>,
    ) -> Self {
        Self {
            items,
            split: prefix.length,
            origin: State::new(capacity - prefix.room_left, profit),
            capacity,
            lower: aim.cutoff.value().max(profit),
            upper: profit + items[prefix.length].gain_in(prefix.room_left).0,
            profit_step: 1,
            enough: aim.enough,
            best: (profit > aim.cutoff.value()).then(|| (None, Vec::new())),
            single_move: [None; 2],
            table: StateTable::default(),
            outside: Outside::default(),
            branches: None,
            outer_bytes,
        }
    }

    pub fn run(&mut self, budget: &mut Budget) -> Step<()> {
        if !self.is_over() {
            self.try_single_moves(budget)?;
        }
        if !self.is_over() {
            self.queue_free_items(budget)?;
        }
        let start = budget.counters.work;
        let mut next_review = FIRST_REVIEW.0 + FIRST_REVIEW.1 * self.items.len() as u64;
        while !self.is_over() {
            self.grow_core(budget)?;
            let spent = budget.counters.work - start;
            if spent >= next_review {
                self.review(spent, budget)?;
                next_review = 2 * (budget.counters.work - start);
            }
        }
        Ok(())
    }

    /// Visits the items in which the best solution differs from the break solution, and gives its value.
    pub fn trace_best(&self, mut visit: impl FnMut(usize)) -> Option<i64> {
        let (mark, further) = self.best.as_ref()?;
        if let Some(mark) = *mark {
            self.table.trace(mark, |position| visit(position as usize));
        }
        further.iter().for_each(|&position| visit(position as usize));
        self.single_move.into_iter().flatten().for_each(visit);
        Some(self.lower)
    }

    pub fn is_over(&self) -> bool {
        self.upper <= self.lower || (self.best.is_some() && self.lower >= self.enough)
    }

    /// Lowers `upper` to a bound on the solutions above the cutoff, rounded down to a value that can occur.
    pub fn tighten_upper_bound(&mut self, bound: i64) {
        let on_step = bound.max(self.lower) - (bound.max(self.lower) - self.origin.profit) % self.profit_step;
        self.upper = self.upper.min(on_step.max(self.lower));
    }

    /// Records a solution worth more than the cutoff.
    pub fn improve(&mut self, value: i64, state: Option<State>, further: Vec<u32>) {
        (self.lower, self.single_move) = (value, [None; 2]);
        self.best = Some((state.map(|state| self.table.mark(state)), further));
    }

    pub fn need(&self) -> Need {
        let past_step = (self.lower - self.origin.profit) % self.profit_step;
        Need { value: (self.lower - past_step).saturating_add(self.profit_step), capacity: self.capacity }
    }

    /// Reduced-cost fixing, as a test of whether a solution above the cutoff may flip an item.
    pub fn may_flip(&self) -> impl Fn(&Item) -> bool + Copy + use<> {
        let pivot = self.items[self.split];
        let (need, branches) = (self.need(), self.branches);
        let gap = need.margin(&self.origin, &pivot);
        move |item| {
            let lead = item.lead_over(&pivot);
            let allows = |branch: &CountBranch| branch.allows_flip(item, lead.signum(), need.value);
            lead.abs() <= gap && branches.as_ref().is_none_or(|branches| branches.iter().any(allows))
        }
    }

    /// The best rates left at which a state can gain weight, and shed it.
    pub fn rates(&self) -> [Item; 2] {
        let add_rate = self.outside.left_out.front().unwrap_or(Item { profit: 0, weight: 1, index: 0 });
        [add_rate, self.outside.taken.front().unwrap_or(Item { profit: 1, weight: 0, index: 0 })]
    }

    /// Adds one item, or the break item in place of one: a first lower bound, so that few items need queueing.
    fn try_single_moves(&mut self, budget: &mut Budget) -> Step<()> {
        let (room, pivot) = (self.capacity - self.origin.weight, self.items[self.split]);
        let (mut best_gain, mut best_position) = (self.lower - self.origin.profit, None);
        for (start, items) in (0..).step_by(STRETCH).zip(self.items.chunks(STRETCH)) {
            budget.spend(items.len() as u64)?;
            for (position, item) in (start..).zip(items) {
                let (weight, gain) = match position < self.split {
                    true => (pivot.weight - item.weight, pivot.profit - item.profit),
                    false => (item.weight, item.profit),
                };
                if gain & -i64::from(weight <= room) > best_gain {
                    (best_gain, best_position) = (gain, Some(position));
                }
            }
        }
        if let Some(position) = best_position {
            self.improve(self.origin.profit + best_gain, None, Vec::new());
            self.single_move = [Some(position), (position < self.split).then_some(self.split)];
        }
        Ok(())
    }

    fn queue_free_items(&mut self, budget: &mut Budget) -> Step<()> {
        self.table.restart_at(self.origin, self.outer_bytes.unwrap_or(0))?;
        self.outside.clear();
        let free = self.may_flip();
        for (position, item) in self.items.iter().enumerate() {
            budget.spend(2)?;
            if free(item) {
                budget.spend(15)?;
                let item = Item { index: position as u32, ..*item };
                if position < self.split {
                    self.outside.taken.push(item)?
                } else {
                    self.outside.left_out.push(item)?
                }
            }
        }
        Ok(())
    }

    fn grow_core(&mut self, budget: &mut Budget) -> Step<()> {
        let Some(change) = self.outside.next(self.may_flip(), budget)? else {
            self.tighten_upper_bound(self.lower);
            return Ok(());
        };
        let (need, Outside { taken, left_out, members, .. }) = (self.need(), &self.outside);
        let [add_rate, drop_rate] = self.rates();
        let (heaviest, poorest) = (need.capacity.saturating_add(taken.weight), need.value - left_out.profit);
        let hopeful = |state: &State| {
            let rate = if state.weight <= need.capacity { &add_rate } else { &drop_rate };
            (need.margin(state, rate) >= 0) & (state.weight <= heaviest) & (state.profit >= poorest)
        };
        self.table.extend(change, members, hopeful, budget)?;
        match self.table.best_within(self.capacity) {
            Some(state) if state.profit > self.lower => self.improve(state.profit, Some(state), Vec::new()),
            _ if self.table.states().is_empty() => self.tighten_upper_bound(self.lower),
            _ => {}
        }
        Ok(())
    }

    /// Tries the dearer remedies, each for a part of the work `spent` so far.
    fn review(&mut self, spent: u64, budget: &mut Budget) -> Step<()> {
        for remedy in Self::REMEDIES {
            if !self.is_over() {
                remedy(self, spent / 4, budget)?;
            }
        }
        Ok(())
    }
}
