//! Packs all items into the least room that is paid for: the fewest bins, or the earliest end on all machines.
//!
//! Each rung of the ladder adds room at the same price, so the best is the lowest on which all items fit. They fit if the
//! multiple knapsack whose profits are the weights is worth their sum.

use super::completion::Completion;
use super::model::{Layout, Opener};
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Collector, Cutoff, Goal, SolutionSink, spelled};

pub(in crate::search) struct Ladder {
    layout: Layout,
    /// The columns that make up a rung, each with its number of steps.
    columns: Vec<(u32, i64)>,
    /// Whether a step adds room to all bags. Otherwise it opens the largest that is still closed.
    is_shared: bool,
    /// What the items are worth, and what a step costs.
    base: i64,
    price: i64,
    /// No rung below `lowest` holds all items, and those from `end` on are of no interest.
    lowest: i64,
    end: i64,
    /// How far above the lowest the next try is.
    stride: i64,
    trial: Option<(i64, Completion, Collector)>,
}

impl Ladder {
    pub(super) fn of(mut layout: Layout, profits: &[i64]) -> Result<Option<Self>, OutOfMemory> {
        let (bags, cost) = (layout.capacities.len(), |opener: &Opener| -profits[opener.column as usize]);
        let Some(&first) = layout.openers.first().filter(|_| layout.required == layout.items.len()) else {
            return Ok(None);
        };
        let groups = layout.openers.chunk_by(|one, other| one.column == other.column);
        let columns = memory::collected(groups.clone().map(|own| (own[0].column, own[0].room / first.room)))?;
        let is_multiple = |(own, &(_, steps)): (&[Opener], &(u32, i64))| {
            let is_alike = |(own, unit): (&Opener, &Opener)| Some(own.room) == unit.room.checked_mul(steps);
            own.len() == bags
                && Some(cost(&own[0])) == cost(&first).checked_mul(steps)
                && own.iter().zip(&layout.openers).all(is_alike)
        };
        let all_steps =
            columns.iter().try_fold(0, |sum: i64, column| (column.1 - 1 <= sum).then(|| sum + column.1));
        let is_shared = all_steps.is_some() && groups.zip(&columns).all(is_multiple);
        let mut is_open = memory::filled(false, bags)?;
        let opens_one = |opener: &Opener| {
            cost(opener) == cost(&first)
                && layout.capacities[opener.bag] == 0
                && !std::mem::replace(&mut is_open[opener.bag], true)
        };
        let are_apart = columns.len() == layout.openers.len() && layout.openers.iter().all(opens_one);
        if cost(&first) <= 0 || !(is_shared || are_apart) {
            return Ok(None);
        }
        let columns = if is_shared {
            layout.openers.truncate(bags);
            columns
        } else {
            layout.openers.sort_unstable_by_key(|opener| (-opener.room, opener.column));
            memory::collected(layout.openers.iter().map(|opener| (opener.column, 1)))?
        };
        let (base, end) = (
            layout.items.iter().map(|item| item.profit).sum(),
            1 + columns.iter().map(|column| column.1).sum::<i64>(),
        );
        let mut ladder = Self {
            layout,
            columns,
            is_shared,
            base,
            price: cost(&first),
            lowest: 0,
            end,
            stride: 0,
            trial: None,
        };
        let (weights, mut high) = (ladder.layout.items.iter().map(|item| item.weight), end);
        let (total, heaviest) = (weights.clone().map(i128::from).sum::<i128>(), weights.max());
        while ladder.lowest < high {
            let (middle, capacities) =
                (ladder.lowest.midpoint(high), ladder.capacities(ladder.lowest.midpoint(high))?);
            let may_fit = capacities.iter().map(|&room| i128::from(room)).sum::<i128>() >= total
                && capacities.iter().copied().max() >= heaviest;
            (ladder.lowest, high) = if may_fit { (ladder.lowest, middle) } else { (middle + 1, high) };
        }
        Ok((total < i64::MAX.into()).then_some(ladder))
    }

    fn capacities(&self, rung: i64) -> Result<Vec<i64>, OutOfMemory> {
        let mut capacities = memory::copied(&self.layout.capacities)?;
        for (place, opener) in (0..).zip(&self.layout.openers) {
            let steps = if self.is_shared { rung } else { i64::from(place < rung) };
            capacities[opener.bag] = capacities[opener.bag].saturating_add(steps * opener.room);
        }
        Ok(capacities)
    }

    fn value(&self, rung: i64) -> i64 {
        self.base - rung * self.price
    }

    pub fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
        while self.lowest < self.end && sink.cutoff().admits(self.value(self.lowest)) {
            sink.tighten_upper_bound(self.value(self.lowest));
            let (rung, search, found) = match &mut self.trial {
                Some(trial) => trial,
                None => {
                    let rung = self.lowest + self.stride.min((self.end - 1 - self.lowest) / 2);
                    let Some(model) = self.layout.with(&self.capacities(rung)?, |item| item.weight)? else {
                        return Ok(false);
                    };
                    let found = Collector::new(
                        Cutoff::at_least(model.items.iter().map(|item| item.weight).sum::<i64>()),
                        Goal::Any,
                    );
                    let Some(search) = Completion::new(model)? else { return Ok(false) };
                    self.trial.insert((rung, search, found))
                }
            };
            if !search.run(found, budget)? {
                return Ok(false);
            }
            let (rung, packed) = (*rung, found.best().take());
            match packed {
                Some((_, chosen)) => self.report(rung, chosen, sink, budget).map(|()| self.end = rung)?,
                None => (self.lowest, self.stride) = (rung + 1, 2 * self.stride + 1),
            }
            self.trial = None;
        }
        Ok(true)
    }

    fn report(
        &self,
        rung: i64,
        mut chosen: Vec<bool>,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        spelled(self.columns.iter().copied(), rung)
            .for_each(|(column, taken)| chosen[column as usize] = taken);
        let accept = |budget: &mut Budget| sink.accept(self.value(rung), &chosen, budget);
        if sink.cutoff().admits(self.value(rung)) { budget.uninterrupted(accept) } else { Ok(()) }
    }
}
