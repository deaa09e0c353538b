//! The dual simplex on a node's dictionary.
//!
//! One norm for each row chooses both the leaving row and the branching item. It is a by-product of the
//! elimination, and so cheaper than steepest edge.

use std::array::from_fn;

use super::columns::{Columns, lane};
use super::node::{Dictionary, UNBOUNDED};
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Block, Floats, LANES, Single, Span};

const SMALLEST_PIVOT: f32 = 1e-4;
const FEASIBILITY_TOLERANCE: f32 = 1e-4;
/// A value this near to 0 or 1 is not worth branching on.
const INTEGRALITY_TOLERANCE: f32 = 1e-3;
/// This share of the gap is added to each reduced cost, so that no single cheap column rules a row's norm.
const EASE_OFFSET: f32 = 0.25;
/// Added to `f(1−f)` in the branching score. An item near a bound has one child that closes at once.
const EVEN_MERIT: f32 = 0.25;
/// The ratio of a column that cannot enter.
const NO_RATIO: f32 = 1e30;

/// A basic variable that has to move to `bound`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Leaving {
    pub row: usize,
    pub bound: f32,
    /// It was branched on, so it gets no column.
    pub fixed: bool,
}

/// What the ratio test found.
pub(super) enum Ratio {
    Enter(usize),
    /// Moving the duals by this multiple of the pivot row takes the value below what is needed.
    PastGap(f32),
}

/// Scratch for pivots.
#[derive(Debug)]
pub(super) struct Pivoter<const K: usize> {
    /// The pivot row.
    pub row: Vec<Block>,
    keys: Vec<Block>,
    /// How cheap each column is to move.
    ease: Vec<Block>,
    /// For each row, `(Σ |entry| · ease)²`: how cheap its variable is to move. It guides both choices of row.
    norms: Vec<[Block; K]>,
    direction: Vec<[Block; K]>,
    index_bits: u32,
    /// Blocks that flips have gone through since this was last taken.
    pub flip_work: u64,
}

impl<const K: usize> Pivoter<K> {
    pub fn new<const TALL: bool>(node: &Dictionary<K, TALL>) -> Result<Self, OutOfMemory> {
        let by_column = || memory::filled(Block::default(), node.nonbasic.len());
        let by_row = || memory::filled([Block([1.0; LANES]); K], node.groups());
        let indices = node.nonbasic.len().max(node.basics().len()) * LANES;
        Ok(Self {
            row: by_column()?,
            keys: by_column()?,
            ease: by_column()?,
            norms: by_row()?,
            direction: by_row()?,
            index_bits: indices.next_power_of_two() as u32 - 1,
            flip_work: 0,
        })
    }

    /// For a dictionary that no pivot of ours has produced.
    pub fn forget_norms(&mut self) {
        self.norms.fill([Block([1.0; LANES]); K]);
    }

    /// The row with the greatest `merit(value, upper) / norm`, among those whose merit is above `least`.
    #[inline(always)]
    fn best_row<V: Floats, const TALL: bool>(
        &self,
        node: &Dictionary<K, TALL>,
        least: f32,
        merit: impl Fn(V, V) -> V,
    ) -> Option<usize> {
        let mut best = V::splat(-1.0);
        for (index, (basic, norms)) in
            node.basics().iter().zip(self.norms[..node.groups()].as_flattened()).enumerate()
        {
            let merit = merit(V::load(&basic.values), V::load(&basic.uppers));
            let score =
                (merit * V::load(norms).rough_reciprocal()).abs().keyed(index * LANES, self.index_bits);
            best = best.greater_keys(merit.greater(V::splat(least)).select(score, V::splat(-1.0)));
        }
        let key = best.greatest_key();
        (key as i32 >= 0).then_some((key & self.index_bits) as usize)
    }

    #[inline(always)]
    pub fn infeasible_row<V: Floats, const TALL: bool>(&self, node: &Dictionary<K, TALL>) -> Option<Leaving> {
        let row = self.best_row(
            node,
            FEASIBILITY_TOLERANCE * FEASIBILITY_TOLERANCE,
            #[inline(always)]
            |value: V, upper| {
                let excess = (V::splat(0.0) - value).max(value - upper).max(V::splat(0.0));
                excess * excess
            },
        )?;
        let (basic, slot) = (&node.basics()[row / LANES], row % LANES);
        let bound = std::hint::select_unpredictable(basic.values.0[slot] < 0.0, 0.0, basic.uppers.0[slot]);
        Some(Leaving { row, bound, fixed: false })
    }

    /// The fractional item that is dearest to move either way.
    #[inline(always)]
    pub fn branching_row<V: Floats, const TALL: bool>(&self, node: &Dictionary<K, TALL>) -> Option<usize> {
        self.best_row(
            node,
            INTEGRALITY_TOLERANCE,
            #[inline(always)]
            |value: V, upper: V| {
                let fraction = upper.greater(V::splat(1.0)).select(V::splat(0.0), value * (upper - value));
                fraction
                    .greater(V::splat(INTEGRALITY_TOLERANCE))
                    .select(fraction + V::splat(EVEN_MERIT), fraction)
            },
        )
    }

    /// Passes breakpoints and flips their items, until one has to enter or the gap is overdrawn by `safety`.
    #[inline(always)]
    pub fn ratio_test<V: Floats, const TALL: bool>(
        &mut self,
        node: &mut Dictionary<K, TALL>,
        columns: &Columns,
        leaving: Leaving,
        safety: f32,
    ) -> Ratio {
        let (octets, groups) = (node.octets(), node.groups());
        let (group, block, slot) =
            (leaving.row / LANES / K % groups, leaving.row / LANES % K, leaving.row % LANES);
        let excess = node.basic[group][block].values.0[slot] - leaving.bound;
        let side = 1f32.copysign(excess);
        let mut least = V::splat(NO_RATIO);
        let tables = node.table.chunks_exact(LANES * groups);
        let scratch = self.row[..octets].iter_mut().zip(&mut self.keys[..octets]);
        for (index, ((table, nonbasic), (row, keys))) in tables.zip(&node.nonbasic).zip(scratch).enumerate() {
            let entries = V::from_lanes(from_fn(|column| table[column * groups + group][block].0[slot]));
            let gains = entries * V::load(&nonbasic.signs) * V::splat(side);
            let ratios = (V::load(&nonbasic.reduced_costs) / entries).abs();
            let ratios = gains.greater(V::splat(SMALLEST_PIVOT)).select(ratios, V::splat(NO_RATIO));
            let keyed = ratios.keyed(index * LANES, self.index_bits);
            (*row, *keys, least) = (entries.block(), keyed.block(), least.lesser_keys(keyed));
        }
        let (mut slope, mut passed) = (excess.abs(), 0.0);
        loop {
            let key = least.least_key();
            let (step, column) = (f32::from_bits(key), (key & self.index_bits) as usize);
            let fall = slope * (step - passed);
            if fall > node.gap + safety || step > NO_RATIO / 2.0 {
                // Well past the gap, but not so far that the error margin grows.
                let enough = passed + (node.gap.abs() + 16.0 * safety) / slope;
                return Ratio::PastGap(side * if enough < step { enough } else { step });
            }
            (node.gap, passed) = (node.gap - fall, step);
            slope -= lane(&mut self.row, column).abs();
            let (nonbasic, slot) = (&mut node.nonbasic[column / LANES], column % LANES);
            if (slope <= 0.0) | (nonbasic.ids[slot] as usize >= columns.items) {
                return Ratio::Enter(column);
            }
            let back = -nonbasic.signs.0[slot];
            nonbasic.signs = V::lane_mask(slot).select(V::splat(back), V::load(&nonbasic.signs)).block();
            let moves = node.table[column * groups..][..groups].as_flattened();
            for (basic, moves) in node.basic[..groups].as_flattened_mut().iter_mut().zip(moves) {
                basic.values = V::load(moves).mul_add(V::splat(back), V::load(&basic.values)).block();
            }
            self.flip_work += octets as u64;
            least = V::splat(NO_RATIO);
            for (index, keys) in self.keys[..octets].iter_mut().enumerate() {
                let left = V::lane_mask(column.wrapping_sub(index * LANES))
                    .select(V::splat(NO_RATIO), V::load(keys));
                (*keys, least) = (left.block(), least.lesser_keys(left));
            }
        }
    }

    /// Exchanges the leaving variable with `column`, whose row the ratio test has just gathered.
    #[inline(always)]
    pub fn pivot<V: Floats, const TALL: bool>(
        &mut self,
        node: &mut Dictionary<K, TALL>,
        columns: &Columns,
        leaving: Leaving,
        column: usize,
        floor: f32,
    ) {
        let (octets, groups, row) = (node.octets(), node.groups(), leaving.row);
        let inverse = 1.0 / *lane(&mut self.row, column);
        let (nonbasic, slot) = (&mut node.nonbasic[column / LANES], column % LANES);
        let (entering, step) = (nonbasic.ids[slot], -nonbasic.reduced_costs.0[slot] * inverse);
        let start = 0.5 - 0.5 * nonbasic.signs.0[slot];
        let basic = &mut node.basic[..groups].as_flattened_mut()[row / LANES];
        let excess = basic.values.0[row % LANES] - leaving.bound;
        let leaver = std::mem::replace(&mut basic.ids[row % LANES], entering);
        nonbasic.ids[slot] = leaver;
        let sign =
            if leaver == columns.count_slack() || leaving.fixed { 0.0 } else { 1.0 - 2.0 * leaving.bound };
        let upper = std::hint::select_unpredictable((entering as usize) < columns.items, 1.0, UNBOUNDED);

        let offset = V::splat(EASE_OFFSET * node.gap.abs() + floor);
        let scratch = self.row[..octets].iter_mut().zip(&mut self.ease[..octets]);
        for (index, (nonbasic, (entries, ease))) in node.nonbasic.iter_mut().zip(scratch).enumerate() {
            let here = V::lane_mask(column.wrapping_sub(index * LANES));
            // Padding holds stale numbers, which would grow without bound.
            let present = V::splat((node.width - index * LANES) as f32)
                .greater(V::from_lanes(from_fn(|lane| lane as f32)));
            let row = here.select(V::splat(1.0), present.select(V::load(entries), V::splat(0.0)));
            let costs =
                row.mul_add(V::splat(step), here.select(V::splat(0.0), V::load(&nonbasic.reduced_costs)));
            let signs = here.select(V::splat(sign), V::load(&nonbasic.signs));
            (*entries, nonbasic.reduced_costs, nonbasic.signs) = (row.block(), costs.block(), signs.block());
            *ease = (signs.abs() * (costs.abs() + offset).rough_reciprocal()).block();
        }

        let moves = node.table[column * groups..][..groups].as_flattened_mut();
        let directions = self.direction[..groups].as_flattened_mut();
        for (index, ((basic, moves), direction)) in
            node.basic[..groups].as_flattened_mut().iter_mut().zip(moves).zip(directions).enumerate()
        {
            let here = V::lane_mask(row.wrapping_sub(index * LANES));
            let unit = here.select(V::splat(1.0), V::splat(0.0));
            let change = (unit - V::load(moves)) * V::splat(inverse);
            let values = change.mul_add(V::splat(excess), V::load(&basic.values));
            basic.values = here.select(V::splat(start + excess * inverse), values).block();
            basic.uppers = here.select(V::splat(upper), V::load(&basic.uppers)).block();
            (*moves, *direction) = (unit.block(), change.block());
        }
        if K == 1 {
            self.eliminate::<Single<V>, TALL>(node);
        } else {
            self.eliminate::<V::Pair, TALL>(node);
        }
        if leaving.fixed {
            node.remove_column(column, columns.nothing());
        }
    }

    /// Adds its multiple of `direction` to every column, and measures the rows on the way.
    #[inline(always)]
    fn eliminate<W: Span, const TALL: bool>(&mut self, node: &mut Dictionary<K, TALL>) {
        const STRIDE: usize = 4;
        let groups = node.groups();
        let strides = node.width.div_ceil(STRIDE);
        let spans = K / W::BLOCKS;
        for group in 0..groups {
            let mut direction = [W::splat(0.0); K];
            for (span, direction) in direction.iter_mut().enumerate().take(spans) {
                *direction = W::load(&self.direction[group], span);
            }
            // Short columns take turns at two sums, so that no addition waits for the one before.
            let mut norms = [[W::splat(1e-6); K]; 2];
            for (stride, table) in node.table.chunks_exact_mut(STRIDE * groups).take(strides).enumerate() {
                let (row, ease) = (&self.row[stride / 2].0, &self.ease[stride / 2].0);
                for column in 0..STRIDE {
                    let slot = stride % 2 * STRIDE + column;
                    let (factor, ease) = (W::splat(row[slot]), W::splat(ease[slot]));
                    let (entries, norms) = (
                        &mut table[column * groups + group],
                        &mut norms[if W::REGISTERS * spans < 4 { column % 2 } else { 0 }],
                    );
                    for span in 0..spans {
                        let updated = direction[span].mul_add(factor, W::load(entries, span));
                        updated.store(entries, span);
                        norms[span] = updated.abs().mul_add(ease, norms[span]);
                    }
                }
            }
            for (span, (&even, &odd)) in norms[0].iter().zip(&norms[1]).enumerate().take(spans) {
                let sum = even.mul_add(W::splat(1.0), odd);
                sum.mul_add(sum, W::splat(0.0)).store(&mut self.norms[group], span);
            }
        }
    }
}
