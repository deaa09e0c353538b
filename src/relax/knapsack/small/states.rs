//! The undominated solutions of a core that grows outwards from the split, merged without a branch.

use std::hint::select_unpredictable;

use super::{Core, Ranked, grow};
use crate::base::budget::{Budget, Step};

/// The search gives up at more states than this.
const MOST_STATES: usize = 511;
const WORK_PER_STATE: u64 = 3;

#[derive(Debug, Clone, Copy, Default)]
struct State {
    room: i64,
    value: i64,
    /// A bit for each item that has entered, in their order.
    flips: u64,
}

/// Two lists by falling room and rising value: the present one, and space for the next.
#[derive(Debug, Default)]
pub(super) struct States([Vec<State>; 2]);

/// What a state has to be able to reach, at the best rates left for gaining weight and for shedding it.
#[derive(Clone, Copy)]
struct Need {
    lower: i64,
    adding: f64,
    dropping: f64,
}

impl States {
    /// Returns false if it has given up after merging about `most` states. It keeps the best solution either way.
    #[inline(always)]
    pub fn search(&mut self, core: &mut Core, pivot: Ranked, most: u64, budget: &mut Budget) -> Step<bool> {
        let [mut old, mut new] = self.0.each_mut();
        grow(old, 1)?;
        old[0] = State { room: core.room, value: core.value, flips: 0 };
        let (mut length, mut merged, mut best_flips) = (1, 0, None);
        let (mut entered, mut count, mut gap) = ([0; u64::BITS as usize], 0, core.gap(pivot));
        // The items before the first may still be dropped, and those from the second on added.
        let (mut droppable, mut addable) = (core.split, core.split);
        let is_finished = loop {
            if length == 0 || (droppable == 0 && addable == core.items.len()) {
                break true;
            }
            let is_adding = droppable == 0
                || (addable < core.items.len() && addable - core.split <= core.split - droppable);
            let item = core.items[if is_adding { addable } else { droppable - 1 }];
            (addable, droppable) = (addable + usize::from(is_adding), droppable - usize::from(!is_adding));
            if item.lead_over(&pivot).abs() > gap {
                continue;
            }
            if merged > most || length > MOST_STATES || count == entered.len() {
                break false;
            }
            let sign = if is_adding { 1 } else { -1 };
            let change = State { room: -sign * item.weight, value: sign * item.profit, flips: 1 << count };
            (entered[count], count, merged) = (item.index, count + 1, merged + 2 * length as u64);
            let need = Need {
                lower: core.lower,
                adding: core.items.get(addable).map_or(0.0, Ranked::rate_above),
                dropping: core.items[..droppable].last().map_or(f64::INFINITY, Ranked::rate_below),
            };
            grow(new, 2 * length + 1)?;
            let fitting;
            (length, fitting) = merge(&old[..length], change, need, new);
            (old, new) = (new, old);
            if let Some(best) = old[..fitting].last().filter(|best| best.value > core.lower) {
                (core.lower, best_flips) = (best.value, Some(best.flips));
                gap = core.gap(pivot);
            }
        };
        if let Some(mut flips) = best_flips {
            core.flips.clear();
            while flips != 0 {
                core.flips.push(entered[flips.trailing_zeros() as usize]);
                flips &= flips - 1;
            }
        }
        budget.spend(WORK_PER_STATE * merged + 10 * count as u64).map(|()| is_finished)
    }
}

/// Writes the states with and without `change` that are undominated and may meet the need. Returns their number, and
/// how many of them fit.
#[inline(always)]
fn merge(old: &[State], change: State, need: Need, new: &mut [State]) -> (usize, usize) {
    let (mut length, mut fitting, mut greatest) = (0, 0, i64::MIN);
    let mut keep = |state: State| {
        let rate = select_unpredictable(state.room >= 0, need.adding, need.dropping);
        // The rates' margins cover the roundings of both sides.
        let is_hopeful = state.room as f64 * rate > (need.lower - state.value) as f64;
        let is_kept = is_hopeful & (state.value > greatest);
        new[length] = state;
        length += usize::from(is_kept);
        fitting += usize::from(is_kept & (state.room >= 0));
        greatest = greatest.max(state.value);
    };
    let nothing = State::default();
    // The list of less room ends last.
    let (roomier, tighter) = if change.room > 0 { (change, nothing) } else { (nothing, change) };
    let plus = |state: &State, change: State| State {
        room: state.room + change.room,
        value: state.value + change.value,
        flips: state.flips | change.flips,
    };
    let (mut ahead, mut behind) = (0, 0);
    while let (Some(one), Some(other)) = (old.get(ahead), old.get(behind)) {
        let (one, other) = (plus(one, roomier), plus(other, tighter));
        let is_ahead = one.room >= other.room;
        let pick = |one, other| select_unpredictable(is_ahead, one, other);
        let flips = select_unpredictable(is_ahead, one.flips, other.flips);
        keep(State { room: pick(one.room, other.room), value: pick(one.value, other.value), flips });
        (ahead, behind) = (ahead + usize::from(is_ahead), behind + usize::from(!is_ahead));
    }
    old[behind..].iter().for_each(|state| keep(plus(state, tighter)));
    (length, fitting)
}
