//! Estimates of a search's size. Only speed depends on them.

use crate::model::Cutoff;
use crate::search::dense::root::CountRoot;
use crate::search::select::LeafSize;

/// The census and the bands divide the gap into so many levels.
pub(super) const LEVELS: usize = 64;
/// An LP's basis has a larger determinant than a random one, so its windows are narrower by about this factor.
const WIDTH_OF_RANDOM_BASIS: f64 = 0.85;

/// How many subsets of some flips cost at most each level. As many zeros come first, to shift in.
#[derive(Clone, Copy)]
pub(super) struct Census([f32; 2 * LEVELS]);

impl Census {
    pub const OF_NOTHING: Self = {
        let (mut counts, mut level) = ([0.0; 2 * LEVELS], LEVELS);
        while level < 2 * LEVELS {
            (counts[level], level) = (1.0, level + 1);
        }
        Self(counts)
    };

    /// Adds a flip that costs this `share` of the gap.
    #[inline(always)]
    pub fn add(&mut self, share: f32) {
        let (levels, mut sums) = ((share * (LEVELS - 1) as f32 + 0.5) as usize, [0.0; LEVELS]);
        let with = &self.0[LEVELS - levels.min(LEVELS)..][..LEVELS];
        for level in 0..LEVELS {
            sums[level] = self.0[LEVELS + level] + with[level];
        }
        self.0[LEVELS..].copy_from_slice(&sums);
    }

    pub fn up_to(&self, level: usize) -> f32 {
        self.0[LEVELS + level]
    }
}

/// The size of a node whose flips cost these `shares` of the gap.
#[inline(always)]
pub(super) fn size(shares: impl Iterator<Item = f32>, width: f64, tight_rows: usize) -> LeafSize {
    let mut census = Census::OF_NOTHING;
    for share in shares {
        census.add(share);
    }
    let [subsets, within_half] =
        [LEVELS - 1, LEVELS / 2].map(|level| f64::from(census.up_to(level).min(f32::MAX)));
    LeafSize { subsets, power: (subsets / within_half).log2().max(1.0), width, tight_rows }
}

/// The size of a whole count. It needs no basis.
pub(in crate::search::dense) fn size_of_count(root: &CountRoot, cutoff: Cutoff) -> LeafSize {
    let (problem, gap) = (&root.problem, root.gap(cutoff).max(1e-9));
    let (mut tight_rows, mut log_volume) = (0, 0.0);
    for row in (0..problem.rows()).filter(|&row| root.duals[row] > 0.0) {
        let weights = problem.row(row).iter().map(|&weight| weight as f64);
        let mean = weights.clone().sum::<f64>() / problem.items() as f64;
        let variance = weights.map(|weight| (weight - mean).powi(2)).sum::<f64>() / problem.items() as f64;
        tight_rows += 1;
        // The determinant of a random matrix of k rows is about √k! times the product of their deviations.
        log_volume += (gap / root.duals[row] / (1e-9 + variance * tight_rows as f64).sqrt()).ln();
    }
    let width = WIDTH_OF_RANDOM_BASIS * (log_volume / tight_rows.max(1) as f64).exp();
    let nonbasic = root.reduced_costs.iter().zip(&root.x).filter(|&(_, &x)| x.min(1.0 - x) < 1e-6);
    size(nonbasic.map(|(cost, _)| (cost.abs() / gap) as f32), width, tight_rows)
}
