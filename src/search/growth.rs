//! Foretells the work of a proof from how the work has grown while the bound fell.

use crate::base::record::record;

/// The depth is how far the bound lies below the LP's. The logarithm of the work is taken to grow with the root of
/// the depth, as does that of the number of subsets within a gap.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Growth {
    /// Points `(√depth, ln work)`. The slope runs from `base` to `last`. Whenever the work has doubled, `middle`
    /// becomes the base, so that the slope is recent but never taken over a short stretch.
    pub base: Option<(f64, f64)>,
    pub middle: Option<(f64, f64)>,
    pub last: Option<(f64, f64)>,
}
record!(Growth { base, middle, last });

impl Growth {
    /// Takes in that it took `work` to bring the bound `depth` below the LP's.
    pub fn note(&mut self, depth: f64, work: f64) {
        let point = (depth.max(0.0).sqrt(), work.ln());
        if self.middle.is_none_or(|middle| point.1 >= middle.1 + 2f64.ln()) {
            self.base = self.middle.replace(point);
        }
        self.last = Some(point);
    }

    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    /// Whether `work` is clearly more than the last that was noted.
    pub fn is_below(&self, work: f64) -> bool {
        self.last.is_none_or(|last| last.1 + 0.5 < work.ln())
    }

    fn slope(&self) -> Option<f64> {
        let (base, last) = self.base.zip(self.last)?;
        (last.0 > base.0 && last.1 > base.1).then(|| (last.1 - base.1) / (last.0 - base.0))
    }

    pub fn work_at(&self, depth: f64) -> Option<f64> {
        let (slope, last) = self.slope().zip(self.last)?;
        Some((last.1 + slope * (depth.max(0.0).sqrt() - last.0)).exp())
    }

    /// The depth that takes so many times the last work.
    pub fn depth_for(&self, times: f64) -> Option<f64> {
        let (slope, last) = self.slope().zip(self.last)?;
        Some((last.0 + times.ln() / slope).powi(2))
    }
}
