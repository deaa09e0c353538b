//! Looks up what the dear flips leave of the limits, a batch at a time.

use std::array::from_fn;

use super::halves::Halves;
use super::lanes::{COST, Vector, Vectors, add, subtract};
use super::packing::unpack;
use super::probes::{BATCH, Probes};
use super::table::{AHEAD, CellTable};
use crate::base::budget::{Budget, Step};
use crate::base::vector::{Floats, prefetch};
use crate::model::Cutoff;

pub(super) struct Queries<'a> {
    halves: &'a Halves<'a>,
    probes: Probes,
    limits: Vectors,
    cutoff: Cutoff,
}

/// Whether the sum of four subsets stays within `limits`.
#[inline(always)]
fn fits<V: Floats>(
    [a, b, c, d]: [&[Vector]; 4],
    inner: [usize; 2],
    outer: [usize; 2],
    limits: &Vector,
) -> bool {
    let slack = subtract(limits, &add(&add(&a[inner[0]], &b[inner[1]]), &add(&c[outer[0]], &d[outer[1]])));
    V::from_lanes(from_fn(|lane| f32::from_bits(slack[lane] as u32))).bits() == 0
}

impl<'a> Queries<'a> {
    pub fn new(halves: &'a Halves<'a>) -> Step<Self> {
        let (cutoff, mut probes) = (halves.sink.cutoff(), Probes::default());
        probes.prepare()?;
        Ok(Self { halves, probes, limits: halves.layout.limits(cutoff), cutoff })
    }

    /// The most that one side can cost when the other costs `spent`. It is negative if nothing can.
    #[inline(always)]
    pub fn left_beside(&self, spent: i32) -> i32 {
        if self.cutoff == Cutoff::CLOSED { -1 } else { self.limits[0][COST].saturating_sub(spent) }
    }

    /// Looks up every subset of the band's dear flips whose count is `count`.
    #[inline(always)]
    pub fn run<V: Floats>(&mut self, table: &CellTable, count: i32, budget: &mut Budget) -> Step<()> {
        let Halves { grid, outer, outer_points, .. } = self.halves;
        let (levels, bottom) = (outer[0].levels, self.halves.bottom_level());
        // The cheaper half goes in the outer loop, so that the inner one is long.
        for (level, side) in (0..levels.count).flat_map(|level| [(level, 0), (level, 1)]) {
            let top = levels.top(self.left_beside(table.least_cost));
            let Some(top) = top.filter(|&top| top >= 2 * level) else { break };
            let (outer, inner) = (&outer[side], &outer[1 - side]);
            let parts = outer.counts_beside(inner, count);
            budget.spend(parts.len() as u64)?;
            for part in parts {
                let subsets = outer.span(part, level..level + 1);
                if subsets.is_empty() {
                    continue;
                }
                let partners = inner
                    .span(count - part, (level + side).max(bottom.saturating_sub(level))..top - level + 1);
                for subset in subsets {
                    let (sums, mut partners) = (outer.vectors(subset), partners.clone());
                    let rest = from_fn(|half| subtract(&self.limits[half], &sums[half]));
                    while !partners.is_empty() {
                        self.probes.append::<false>(
                            grid,
                            (side, subset, &rest),
                            (&outer_points[1 - side], &mut partners),
                        );
                        if self.probes.length == BATCH {
                            self.flush::<V>(table, budget)?;
                        }
                    }
                }
            }
        }
        self.flush::<V>(table, budget)
    }

    #[inline(always)]
    fn flush<V: Floats>(&mut self, table: &CellTable, budget: &mut Budget) -> Step<()> {
        let (halves, probes, limits) = (self.halves, &mut self.probes, self.limits);
        budget.spend(100 + 3 * probes.length as u64)?;
        probes.spread::<V, false>(&halves.grid, table.least_cost.max(halves.reach), budget)?;
        budget.spend(2 * probes.length as u64)?;
        table.look_up(probes, halves.inner[1].levels.bits);
        let lists = [&halves.inner[0], &halves.inner[1], &halves.outer[0], &halves.outer[1]];
        let [first, second] = [0, 1].map(|half| lists.map(|list| &list.sums[half][..]));
        while probes.length > 0 {
            probes.keep_affordable::<V>();
            budget.spend(20 + 6 * probes.length as u64)?;
            let sides = probes.subsets.each_ref().map(|subsets| &subsets[..BATCH]);
            let (places, matches) =
                (&mut probes.places[..probes.length + AHEAD], &mut probes.offsets[..probes.length]);
            for (probe, subsets) in matches.iter_mut().enumerate() {
                prefetch(&table.entries, places[probe + AHEAD] as usize);
                [places[probe], *subsets] = table.entries[places[probe] as usize];
                prefetch(first[1], unpack(*subsets)[1]);
            }
            for (&subsets, &source) in matches.iter().zip(&probes.sources) {
                let (inner, outer) =
                    (unpack(subsets), sides.map(|subsets| subsets[source as usize % BATCH] as usize));
                if fits::<V>(first, inner, outer, &limits[0])
                    && (second[0].is_empty() || fits::<V>(second, inner, outer, &limits[1]))
                {
                    halves.offer(inner, outer, budget)?;
                }
            }
        }
        if halves.sink.cutoff() != self.cutoff {
            self.cutoff = halves.sink.cutoff();
            self.limits = halves.layout.limits(self.cutoff);
        }
        Ok(())
    }
}
