//! What is left of a search, as facts about the items of its problem. Checkpoints and copies of a solver hold this.

use super::growth::Growth;
use super::piece_list::{Chain, NO_LIMITS, PieceList, Translation};
use crate::base::memory::{self, OutOfMemory};
use crate::base::record::record;
use crate::model::Cutoff;
use crate::presolve::{Place, Postsolve};

/// If any solution beats the cutoff, then a best one keeps the fixings and the ties. Among those that do, each list
/// by itself holds a best one. There is a list for each engine of a race, and for each component.
#[derive(Debug, Default)]
pub(crate) struct OpenWork {
    pub fixings: Vec<(u32, bool)>,
    /// An item, and another whose state it shares.
    pub ties: Vec<(u32, u32)>,
    pub lists: Vec<PieceList>,
    pub hints: Hints,
}

/// How far the dense engine has come beside its proof. A search is right without them, only slower.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Hints {
    /// The work of the heuristics and the trials.
    pub prelude: u64,
    /// The share of the gap that the next core covers, and the most items in it. Both are 0 at first.
    pub gap_fraction: f64,
    pub most_items: usize,
    /// How far below the LP's bound the last refuted cutoff lies, and how the work has grown with that.
    pub trial_depth: f64,
    pub growth: Growth,
    /// The fingerprint of some equations, and the slices of their solutions that are listed.
    pub listed: Option<(u64, usize)>,
}
record!(Hints { prelude, gap_fraction, most_items, trial_depth, growth, listed });

impl OpenWork {
    pub fn of_list(list: PieceList) -> Result<Self, OutOfMemory> {
        Ok(Self { lists: memory::collected([list])?, ..Self::default() })
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        self.lifted(&Postsolve::dividing_profits(1))
    }

    /// The same for the problem that `postsolve` leads back to. What is said of a merged item is said of the first
    /// item that follows it, and the others are tied to that one.
    pub fn lifted(&self, postsolve: &Postsolve) -> Result<Self, OutOfMemory> {
        let mut lifted = Self { hints: self.hints, ..Self::default() };
        let mut leaders = memory::filled(None, postsolve.original_items())?;
        for item in 0..leaders.len() as u32 {
            match postsolve.fate(item) {
                Place::Fixed(taken) => memory::push(&mut lifted.fixings, (item, taken))?,
                Place::Item(place) => match leaders[place as usize] {
                    None => leaders[place as usize] = Some(item),
                    Some(leader) => memory::push(&mut lifted.ties, (item, leader))?,
                },
            }
        }
        let original = |item: u32| leaders.get(item as usize).copied().flatten().unwrap_or(item);
        for &(item, taken) in &self.fixings {
            memory::push(&mut lifted.fixings, (original(item), taken))?;
        }
        for &(item, leader) in &self.ties {
            memory::push(&mut lifted.ties, (original(item), original(leader)))?;
        }
        let translation = Translation {
            item: &|item| Some(Place::Item(original(item))),
            added_count: postsolve.count_offset() as i64,
            bound: &|bound| postsolve.lifted_bound(bound),
        };
        lifted.lists = translated(&self.lists, translation)?;
        Ok(lifted)
    }

    /// The lists for what `postsolve` has left of the problem. Beside the fixings and the ties, it must have kept
    /// every solution that beats the cutoff: else the best one that a piece holds might be gone.
    pub fn lists_within(&self, postsolve: &Postsolve) -> Result<Vec<PieceList>, OutOfMemory> {
        let translation = Translation {
            item: &|item| Some(postsolve.fate(item)),
            added_count: -(postsolve.count_offset() as i64),
            bound: &|bound| postsolve.reduced_cutoff(Cutoff::above(bound)).value(),
        };
        translated(&self.lists, translation)
    }

    /// Adds it all to `list`, as pieces under `onto` that are worth at most `upper_bound`.
    pub fn add_to(&self, list: &mut PieceList, onto: Chain, upper_bound: i64) -> Result<(), OutOfMemory> {
        let chain = list.fix(onto, self.fixings.iter().copied())?;
        let Some(own) = self.lists.first() else { return list.open(chain, upper_bound) };
        list.graft(
            chain,
            own,
            &own.pieces,
            Translation { bound: &|bound| bound.min(upper_bound), ..Translation::SAME },
        )
    }

    /// Adds the list of a component, whose `items` have these `units`. `own` is its open work, and `best` its best
    /// solution, which that need not hold.
    pub fn add_component(
        &mut self,
        items: &[u32],
        units: &[i64],
        own: &Self,
        best: Option<&[bool]>,
    ) -> Result<(), OutOfMemory> {
        let mut list = PieceList::default();
        if let Some(best) = best {
            let chain = list.fix(NO_LIMITS, (0..).zip(best.iter().copied()))?;
            list.open(chain, i64::MAX)?;
        }
        own.add_to(&mut list, NO_LIMITS, i64::MAX)?;
        list.spell_out_count(&memory::collected(items.iter().map(|&item| units[item as usize]))?)?;
        let item = &|item: u32| Some(Place::Item(items[item as usize]));
        // A bound on one component is none on the whole.
        memory::push(
            &mut self.lists,
            list.translated(Translation { item, added_count: 0, bound: &|_| i64::MAX })?,
        )
    }
}

pub(super) fn translated<'a>(
    lists: impl IntoIterator<Item = &'a PieceList>,
    translation: Translation,
) -> Result<Vec<PieceList>, OutOfMemory> {
    let mut result = Vec::new();
    lists.into_iter().try_for_each(|list| memory::push(&mut result, list.translated(translation)?))?;
    Ok(result)
}
