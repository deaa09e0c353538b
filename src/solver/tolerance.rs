//! The gap and the target as the host gives them, and what they mean in whole profit units.

use super::Solver;
use super::cutoff::{GivenCutoff, HostCutoff};
use crate::base::error::{Error, Result};
use crate::model::{Cutoff, Decimal, Encoding, Model, Objective, Tolerance};

/// No two values lie further apart, so a wider gap means no more.
const WIDEST_GAP: f64 = 1e20;

/// It is kept as given, because a change of the profits can change their unit.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct GivenTolerance {
    absolute: Decimal,
    relative: f64,
    target: Option<GivenCutoff>,
}

impl GivenTolerance {
    pub fn in_whole_units(&self, objective: Objective, encoding: &Encoding, model: &Model) -> Tolerance {
        let absolute =
            if self.absolute == Decimal::default() { 0 } else { model.scale.difference(self.absolute) };
        let zero = || model.scale.units(objective.constant.negated_if(!objective.minimises)).to_f64();
        let target = self.target.map_or(Cutoff::CLOSED, |target| target.in_whole_units(encoding, model));
        Tolerance {
            absolute,
            relative: self.relative,
            zero: if self.relative > 0.0 { zero() } else { 0.0 },
            target,
        }
    }
}

impl Solver {
    /// Lets [`Solver::solve`] end once no solution can beat its own by more than `absolute`, or by more than
    /// `relative` times the absolute value of its objective, constant included. Both are 0 at first.
    ///
    /// Such an end gives [`Status::Ok`](crate::Status::Ok), and the statistic `optimal` still means gap zero. No
    /// range, fixing or ranking rests on the gap.
    pub fn set_gap(&mut self, absolute: f64, relative: f64) -> Result<()> {
        for (name, gap) in [("absolute", absolute), ("relative", relative)] {
            if gap.is_nan() || gap < 0.0 {
                return Err(Error::Argument(format!("the {name} gap is {gap}, but has to be 0 or more")));
            }
        }
        (self.tolerance.absolute, self.tolerance.relative) =
            (absolute.min(WIDEST_GAP).try_into()?, relative.min(WIDEST_GAP));
        Ok(())
    }

    /// Lets [`Solver::solve`] end at any wanted solution that is worth this much, as a gap does. If there is
    /// none, it goes on to the optimum.
    pub fn set_target(&mut self, target: Option<Decimal>) {
        self.tolerance.target = target.map(|value| GivenCutoff::Exact(HostCutoff::AtLeast(value)));
    }

    /// Like [`Solver::set_target`], for a value that the host summed in doubles, as in
    /// [`Solver::set_cutoff_f64`]. `inf` is no target.
    pub fn set_target_f64(&mut self, value: f64) -> Result<()> {
        if value.is_nan() {
            return Err(Error::Data("the target is NaN".into()));
        }
        self.tolerance.target = Some(GivenCutoff::Summed { value, strict: false });
        Ok(())
    }
}
