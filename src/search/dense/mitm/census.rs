//! How many subsets of some groups of moves cost each step of the gap.

use std::array::from_fn;

use super::moves::Moves;
use crate::base::memory::{self, OutOfMemory};

/// Costs are counted in this many steps.
pub(super) const STEPS: usize = 64;
/// No table holds the subsets of more groups.
const MOST_CHEAP_GROUPS: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct Census(pub [f64; STEPS + 1]);

impl Census {
    fn of_nothing() -> Self {
        Self(from_fn(|step| f64::from(step == 0)))
    }

    /// With one more group, whose moves cost so many steps.
    fn with(self, moves: impl Iterator<Item = usize>) -> Self {
        let mut counts = self.0;
        for steps in moves {
            counts.iter_mut().skip(steps).zip(&self.0).for_each(|(count, without)| *count += without);
        }
        Self(counts)
    }

    pub fn total(&self) -> f64 {
        self.0.iter().sum()
    }
}

/// The two sides of each split of the groups.
pub(super) struct Splits {
    /// The subsets of the groups before the split, and of those from it on.
    pub cheap: Vec<Census>,
    pub dear: Vec<Census>,
    /// The subsets of every other dear group, which is what one list of the queries holds.
    pub dealt: Vec<f64>,
    /// What a step is worth.
    pub step: f64,
}

impl Splits {
    /// Counts the subsets that cost up to `most`.
    pub fn new(moves: &Moves, most: f64) -> Result<Self, OutOfMemory> {
        let (step, splits) = (most / STEPS as f64, moves.groups.len().min(MOST_CHEAP_GROUPS) + 1);
        let steps =
            |group: usize| moves.of_group(group).iter().map(move |one| (one.cost / step + 0.5) as usize);
        let (mut cheap, mut dear, mut dealt) =
            (memory::with_capacity(splits)?, memory::with_capacity(splits)?, memory::with_capacity(splits)?);
        cheap.push(Census::of_nothing());
        (1..splits).for_each(|split| cheap.push(cheap[split - 1].with(steps(split - 1))));
        let (mut all, mut half) = (Census::of_nothing(), Census::of_nothing());
        for split in (0..=moves.groups.len()).rev() {
            if split < moves.groups.len() {
                all = all.with(steps(split));
                half = if split % 2 == 0 { half.with(steps(split)) } else { half };
            }
            if split < splits {
                dear.push(all);
                dealt.push(half.total());
            }
        }
        dear.reverse();
        dealt.reverse();
        Ok(Self { cheap, dear, dealt, step })
    }

    pub fn len(&self) -> usize {
        self.cheap.len()
    }
}
