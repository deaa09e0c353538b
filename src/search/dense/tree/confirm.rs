//! A node's bound, recomputed from its duals on the original columns: the only thing that prunes or fixes.
//!
//! For multipliers `μ` that are 1 on the profit and not positive on the weights, a solution that reaches
//! the needed profit has `Σ max(0, μ·column) − μ·(limits − taken) ≥ 0`, summed over the free items.
//! The columns and their sums are exact. Every other operation errs by at most `f32::EPSILON` of its
//! size, in any rounding mode, and the margin counts the longest chain of them. It also covers the bound
//! less one reduced cost, which only picks the other side of that item's `max`.

use std::array::from_fn;

use super::columns::{Columns, lane};
use super::node::Dictionary;
use crate::base::memory::{self, OutOfMemory};
use crate::base::vector::{Block, Floats, LANES};

/// More than all that underflow, or flushing it to zero, can lose.
const UNDERFLOW: f32 = 1e-20;
/// Below this no product or sum can overflow.
const LARGEST_MAGNITUDE: f32 = 1e30;

/// How far a node's solutions can lie above the needed profit. Negative only if none reaches it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Gap {
    pub safe: f32,
    /// The part of `safe` that is error margin.
    pub margin: f32,
}

#[derive(Debug)]
pub(super) struct Confirmer<const K: usize> {
    /// The capacities, the count and the needed profit.
    pub limits: Vec<Block>,
    /// Of each non-basic column, from the last call.
    pub reduced_costs: Vec<Block>,
    /// The multiplier of each identifier. Those of the slacks lie side by side.
    multipliers: Vec<f32>,
    /// The greatest value that each multiplier may take, and the least.
    ceilings: Vec<Block>,
    floors: Vec<Block>,
    clamped: Vec<[Block; K]>,
}

impl<const K: usize> Confirmer<K> {
    pub fn new<const TALL: bool>(columns: &Columns, node: &Dictionary<K, TALL>) -> Result<Self, OutOfMemory> {
        let mut ceilings = memory::filled(Block::default(), columns.height)?;
        let mut floors = memory::filled(Block::default(), columns.height)?;
        (0..=columns.weight_rows).for_each(|row| *lane(&mut floors, row) = -1e15);
        *lane(&mut ceilings, columns.weight_rows) = 1e15;
        *lane(&mut ceilings, columns.profit_lane()) = 1.0;
        *lane(&mut floors, columns.profit_lane()) = 1.0;
        Ok(Self {
            limits: memory::copied(&columns.limits)?,
            reduced_costs: memory::filled(Block::default(), node.nonbasic.len())?,
            multipliers: memory::filled(0.0, columns.items + columns.height * LANES)?,
            ceilings,
            floors,
            clamped: memory::filled([Block::default(); K], node.groups())?,
        })
    }

    /// The gap at the node's duals, moved by `step` times the pivot row of the basic variable `leaver`.
    #[inline(always)]
    pub fn gap<V: Floats, const TALL: bool>(
        &mut self,
        node: &Dictionary<K, TALL>,
        columns: &Columns,
        moved: Option<(u32, f32, &[Block])>,
    ) -> Gap {
        let (octets, groups) = (node.octets(), node.groups());
        let height = groups * K;
        self.multipliers[columns.items..][..height * LANES].fill(0.0);
        for (index, nonbasic) in node.nonbasic[..octets].iter().enumerate() {
            let mut duals = V::load(&nonbasic.reduced_costs);
            if let Some((_, step, row)) = moved {
                duals = V::load(&row[index]).mul_add(V::splat(step), duals);
            }
            for (id, dual) in nonbasic.ids.into_iter().zip(duals.block().0) {
                self.multipliers[id as usize] = dual;
            }
        }
        if let Some((leaver, step, _)) = moved {
            self.multipliers[leaver as usize] = step;
        }

        let (mut total, mut magnitude) = (V::splat(0.0), V::splat(0.0));
        let slacks = self.multipliers[columns.items..].as_chunks::<LANES>().0;
        for (index, basic) in node.basics().iter().enumerate() {
            // In this order a NaN becomes the floor.
            let raised = V::from_lanes(slacks[index]).max(V::load(&self.floors[index]));
            let ceiling = V::load(&self.ceilings[index]);
            let multipliers = raised.greater(ceiling).select(ceiling, raised);
            self.clamped.as_flattened_mut()[index] = multipliers.block();
            let overdrawn = V::load(&basic.taken) - V::load(&self.limits[index]);
            total = multipliers.mul_add(overdrawn, total);
            magnitude = multipliers.abs().mul_add(overdrawn.abs() + V::load(&basic.free), magnitude);
        }
        let originals = columns.blocks.as_chunks::<K>().0;
        for (nonbasic, reduced_costs) in node.nonbasic[..octets].iter().zip(&mut self.reduced_costs) {
            let costs = products::<V, K>(&self.clamped[..groups], originals, &nonbasic.ids);
            (*reduced_costs, total) = (costs.block(), total + costs.max(V::splat(0.0)));
        }
        for basic in &node.basics()[..=columns.weight_rows / LANES] {
            total =
                total + products::<V, K>(&self.clamped[..groups], originals, &basic.ids).max(V::splat(0.0));
        }

        let magnitude = magnitude.sum();
        let chain = (height + 4) + (2 * height + octets + 8);
        let margin = magnitude * (chain as f32 * f32::EPSILON) + UNDERFLOW;
        Gap { safe: if magnitude < LARGEST_MAGNITUDE { total.sum() + margin } else { f32::INFINITY }, margin }
    }
}

/// `multipliers · column` for eight identifiers.
#[inline(always)]
fn products<V: Floats, const K: usize>(
    multipliers: &[[Block; K]],
    originals: &[[Block; K]],
    ids: &[u32; LANES],
) -> V {
    let mut sums = [V::splat(0.0); LANES];
    for (group, blocks) in multipliers.iter().enumerate() {
        let factors: [V; K] = from_fn(|block| V::load(&blocks[block]));
        for (sum, &id) in sums.iter_mut().zip(ids) {
            for (factor, block) in factors.iter().zip(&originals[id as usize * multipliers.len() + group]) {
                *sum = factor.mul_add(V::load(block), *sum);
            }
        }
    }
    V::sums(sums)
}
