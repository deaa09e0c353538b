//! The undominated states of a core, and the record that leads from each back to its items.

use std::hint::select_unpredictable;

use crate::base::budget::{Budget, Halt, STRETCH, Step};
use crate::base::memory;

/// The stages whose choices a state carries itself.
const BLOCK: usize = 32;

/// A solution that differs from the break solution only within the core. It may be too heavy.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct State {
    pub weight: i64,
    pub profit: i64,
    /// Low half: one bit for each stage of this block. High half: where the log has the block before.
    history: u64,
}

/// A handle from which a state can still be traced after more stages have been added.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    history: u64,
    stages: usize,
}

/// What flipping some identical items does: both are negative if they leave the knapsack.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shift {
    pub weight: i64,
    pub profit: i64,
}

#[derive(Debug, Default)]
pub(super) struct StateTable {
    /// The first `length` rise strictly in both weight and profit.
    states: Vec<State>,
    length: usize,
    spare: Vec<State>,
    log: Vec<u64>,
    /// The items of every stage, one stage after another.
    members: Vec<u32>,
    stage_ends: Vec<u32>,
    /// What others hold of the memory limit.
    outer_bytes: usize,
}

impl State {
    pub fn new(weight: i64, profit: i64) -> Self {
        Self { weight, profit, history: 0 }
    }

    #[inline(always)]
    fn after(self, change: Shift, bit: u64) -> Self {
        Self {
            weight: self.weight + change.weight,
            profit: self.profit + change.profit,
            history: self.history | bit,
        }
    }
}

impl StateTable {
    pub fn starting_at(origin: State, outer_bytes: usize) -> Step<Self> {
        let mut table = Self::default();
        table.restart_at(origin, outer_bytes).map(|()| table)
    }

    /// As [`Self::starting_at`], in the storage that it has.
    pub fn restart_at(&mut self, origin: State, outer_bytes: usize) -> Step<()> {
        self.states.clear();
        self.spare.clear();
        self.log.clear();
        self.members.clear();
        self.stage_ends.clear();
        memory::push(&mut self.states, origin)?;
        (self.length, self.outer_bytes) = (1, outer_bytes);
        Ok(())
    }

    pub fn states(&self) -> &[State] {
        &self.states[..self.length]
    }

    /// The memory in use, that of outer tables included.
    pub fn bytes(&self) -> usize {
        self.outer_bytes
            + (self.states.len() + self.spare.len()) * size_of::<State>()
            + size_of_val(&self.log[..])
    }

    /// The most profitable state within `capacity`.
    pub fn best_within(&self, capacity: i64) -> Option<State> {
        self.states()[..self.states().partition_point(|state| state.weight <= capacity)].last().copied()
    }

    pub fn mark(&self, state: State) -> Mark {
        Mark { history: state.history, stages: self.stage_ends.len() }
    }

    /// Visits the items in which the marked state differs from the origin.
    pub fn trace(&self, mark: Mark, mut visit: impl FnMut(u32)) {
        let mut history = mark.history;
        for stage in (0..mark.stages).rev() {
            if history >> (stage % BLOCK) & 1 == 1 {
                let start = stage.checked_sub(1).map_or(0, |previous| self.stage_ends[previous]);
                self.members[start as usize..self.stage_ends[stage] as usize]
                    .iter()
                    .for_each(|&item| visit(item));
            }
            if stage % BLOCK == 0 && stage > 0 {
                history = self.log[(history >> BLOCK) as usize];
            }
        }
    }

    /// Adds a stage: every state with and without `change`, but for the dominated and the hopeless.
    pub fn extend(
        &mut self,
        change: Shift,
        members: &[u32],
        hopeful: impl Fn(&State) -> bool,
        budget: &mut Budget,
    ) -> Step<()> {
        let stage = self.stage_ends.len();
        if stage.is_multiple_of(BLOCK) && stage > 0 {
            self.close_block(budget)?;
        }
        memory::reserve(&mut self.members, members.len())?;
        self.members.extend_from_slice(members);
        memory::push(&mut self.stage_ends, self.members.len() as u32)?;

        let (same, changed) = ((Shift { weight: 0, profit: 0 }, 0), (change, 1 << (stage % BLOCK)));
        let (lighter, heavier) = if change.weight > 0 { (same, changed) } else { (changed, same) };
        let (mut light, mut heavy, mut kept, mut top_profit) = (0, 0, 0, -1);
        while heavy < self.length {
            let steps = STRETCH.min(2 * self.length - light - heavy);
            budget.spend(20 + 4 * steps as u64)?;
            self.grow_spare(kept + steps, budget)?;
            let (states, merged) = (&self.states[..self.length], &mut self.spare[..]);
            let mut emit = |state: State| {
                merged[kept] = state;
                kept += usize::from((state.profit > top_profit) & hopeful(&state));
                top_profit = top_profit.max(state.profit);
            };
            let stop = light + heavy + steps;
            while light < states.len() && light + heavy < stop {
                let (a, b) =
                    (states[light].after(lighter.0, lighter.1), states[heavy].after(heavier.0, heavier.1));
                let first = a.weight - i64::from(a.profit >= b.profit) < b.weight;
                emit(State {
                    weight: a.weight.min(b.weight),
                    profit: select_unpredictable(first, a.profit, b.profit),
                    history: select_unpredictable(first, a.history, b.history),
                });
                light += usize::from(first);
                heavy += usize::from(!first);
            }
            // The lighter copy of the list always ends first.
            if light == states.len() {
                states[heavy..stop - light].iter().for_each(|state| emit(state.after(heavier.0, heavier.1)));
                heavy = stop - light;
            }
        }
        std::mem::swap(&mut self.states, &mut self.spare);
        self.length = kept;
        Ok(())
    }

    fn grow_spare(&mut self, length: usize, budget: &Budget) -> Step<()> {
        if let Some(missing @ 1..) = length.checked_sub(self.spare.len()) {
            budget.claim_memory(self.bytes() + missing * size_of::<State>())?;
            // Doubling would reserve far more than the limit allows.
            if length > self.spare.capacity() {
                self.spare.try_reserve_exact(missing + 64 + length / 4).map_err(|_| Halt::OutOfMemory)?;
            }
            self.spare.resize(length, State::default());
        }
        Ok(())
    }

    /// Moves the choices of a full block from the states to the log.
    fn close_block(&mut self, budget: &mut Budget) -> Step<()> {
        budget.claim_memory(self.bytes() + self.length * size_of::<u64>())?;
        u32::try_from(self.log.len() + self.length).map_err(|_| Halt::MemoryLimit)?;
        memory::reserve(&mut self.log, self.length)?;
        for states in self.states[..self.length].chunks_mut(STRETCH) {
            budget.spend(3 * states.len() as u64)?;
            for state in states {
                let link = (self.log.len() as u64) << BLOCK;
                self.log.push(std::mem::replace(&mut state.history, link));
            }
        }
        Ok(())
    }
}
