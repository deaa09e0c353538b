//! The best solutions known.

use super::{Restriction, Scale, Solution};
use crate::base::memory::{self, OutOfMemory};

#[derive(Debug, Default)]
struct Slot {
    solution: Option<Solution>,
    /// Whether the solution lies inside the restriction.
    inside: bool,
}

/// The best solution ever seen, the best in the restriction, and the best value seen at each count.
#[derive(Debug, Default)]
pub(crate) struct Incumbent {
    ever: Slot,
    /// For when the best ever lies outside the restriction.
    local: Slot,
    /// Count and value of solutions inside the restriction: they show that a range is exact.
    witnesses: Vec<(usize, i64)>,
    /// Solutions that were dropped, whose storage serves the next ones.
    spares: [Option<Solution>; 3],
}

impl Incumbent {
    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let copy = |slot: &Slot| {
            Ok(Slot { solution: slot.solution.as_ref().map(Solution::try_clone).transpose()?, ..*slot })
        };
        Ok(Self {
            ever: copy(&self.ever)?,
            local: copy(&self.local)?,
            witnesses: memory::copied(&self.witnesses)?,
            spares: Default::default(),
        })
    }

    /// The best solution inside the restriction.
    pub fn best(&self) -> Option<&Solution> {
        [&self.ever, &self.local].into_iter().find(|slot| slot.inside)?.solution.as_ref()
    }

    /// The solutions that are kept, inside the restriction or not.
    pub fn into_solutions(self) -> [Option<Solution>; 2] {
        [self.ever.solution, self.local.solution]
    }

    /// The best value seen at `count` inside the restriction.
    pub fn value_at(&self, count: usize) -> Option<i64> {
        let best = self.best().filter(|best| best.units == count).map(|best| best.whole_value);
        best.or(self.witnesses.iter().find(|witness| witness.0 == count).map(|witness| witness.1))
    }

    pub fn witnesses(&self) -> &[(usize, i64)] {
        &self.witnesses
    }

    /// Takes note that a solution inside the restriction has this count and value.
    pub fn witness(&mut self, count: usize, value: i64) -> Result<(), OutOfMemory> {
        match self.witnesses.iter_mut().find(|witness| witness.0 == count) {
            Some(witness) => witness.1 = witness.1.max(value),
            None => memory::push(&mut self.witnesses, (count, value))?,
        }
        Ok(())
    }

    /// Takes note of a solution that is known to keep the rows.
    pub fn record(&mut self, solution: Solution, restriction: &Restriction) -> Result<(), OutOfMemory> {
        let (value, count) = (solution.whole_value, solution.units);
        let inside = restriction.contains(solution.columns(), count);
        let best_inside = inside && self.best().is_none_or(|best| value > best.whole_value);
        if inside {
            self.witness(count, value)?;
        }
        let best_ever = self.ever.solution.as_ref().is_none_or(|ever| value > ever.whole_value);
        let mut slot = Slot { solution: Some(solution), inside };
        if best_ever {
            std::mem::swap(&mut self.ever, &mut slot);
        }
        let is_next_best = if best_ever { slot.inside } else { best_inside };
        if is_next_best {
            std::mem::swap(&mut self.local, &mut slot);
        }
        self.recycle(slot);
        Ok(())
    }

    /// Storage for a new solution.
    pub fn spare(&mut self) -> Solution {
        self.spares.iter_mut().find_map(Option::take).unwrap_or_else(Solution::blank)
    }

    fn recycle(&mut self, dropped: Slot) {
        if let Some(spare) = self.spares.iter_mut().find(|spare| spare.is_none()) {
            *spare = dropped.solution;
        }
    }

    /// Follows a change of restriction, without allocating.
    pub fn restrict(&mut self, restriction: &Restriction) {
        self.witnesses.clear();
        for slot in [&mut self.ever, &mut self.local] {
            slot.inside =
                slot.solution.as_ref().is_some_and(|one| restriction.contains(one.columns(), one.units));
        }
    }

    /// Follows a change of the profits, without allocating.
    pub fn revalue(&mut self, profits: &[i64], scale: &Scale) {
        self.witnesses.clear();
        let [ever, local] = [&mut self.ever, &mut self.local]
            .map(|slot| slot.solution.as_mut().map(|solution| solution.revalue(profits, scale)));
        if local > ever {
            std::mem::swap(&mut self.ever, &mut self.local);
        }
    }

    /// Follows a change of the rows, by dropping the solutions that no longer fit.
    pub fn retain(&mut self, fits: impl Fn(&Solution) -> bool) {
        self.witnesses.clear();
        if !self.local.solution.as_ref().is_some_and(&fits) {
            let dropped = std::mem::take(&mut self.local);
            self.recycle(dropped);
        }
        if !self.ever.solution.as_ref().is_some_and(&fits) {
            let dropped = std::mem::replace(&mut self.ever, std::mem::take(&mut self.local));
            self.recycle(dropped);
        }
    }
}
