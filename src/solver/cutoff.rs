//! The cutoff as the host gives it, and what it means in whole profit units.

use crate::model::{Cutoff, Decimal, Encoding, Model};

/// The value that a wanted solution must reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HostCutoff {
    /// Any value will do.
    None,
    /// This value or more.
    AtLeast(Decimal),
    /// More than this value.
    Above(Decimal),
}

/// It is kept as given, because a change of the profits can change their unit.
#[derive(Debug, Clone, Copy)]
pub(super) enum GivenCutoff {
    Exact(HostCutoff),
    /// A sum that the host made in doubles. It is not NaN.
    Summed {
        value: f64,
        strict: bool,
    },
}

impl GivenCutoff {
    pub const NONE: Self = Self::Exact(HostCutoff::None);

    #[inline]
    pub fn in_whole_units(self, encoding: &Encoding, model: &Model) -> Cutoff {
        let (value, strict, summation_error) = match self {
            Self::Exact(HostCutoff::None) | Self::Summed { value: f64::NEG_INFINITY, .. } => {
                return Cutoff::NONE;
            }
            Self::Summed { value: f64::INFINITY, .. } => return Cutoff::CLOSED,
            Self::Exact(HostCutoff::AtLeast(value)) => (value, false, 0.0),
            Self::Exact(HostCutoff::Above(value)) => (value, true, 0.0),
            Self::Summed { value, strict } => {
                (Decimal::from_f64_in_full(value), strict, model.summation_error(encoding))
            }
        };
        match (model.scale.units(value), summation_error + model.scale.error_at(value)) {
            (units, 0.0) if strict => Cutoff::above(units.floor_at(0)),
            (units, 0.0) => Cutoff::at_least(units.ceil_at(0)),
            (units, error) => within_error(units, error, strict),
        }
    }

    /// About the value that it asks for.
    pub fn roughly(self) -> f64 {
        match self {
            Self::Exact(HostCutoff::None) => f64::NEG_INFINITY,
            Self::Exact(HostCutoff::AtLeast(value) | HostCutoff::Above(value)) => value.to_f64(),
            Self::Summed { value, .. } => value,
        }
    }
}

/// So many `units`, if they lie within `error` of a whole number, mean that number.
fn within_error(units: Decimal, error: f64, strict: bool) -> Cutoff {
    // In parts of a profit unit that are finer than any error.
    const PLACES: u32 = 18;
    const UNIT: i128 = 10i128.pow(PLACES);
    let fine = units.floor_at(PLACES);
    let (fine, error) =
        (fine.clamp(i128::MIN / 4, i128::MAX / 4), (error.min(1e19) * UNIT as f64) as i128 + 1);
    let nearest = (fine + UNIT / 2).div_euclid(UNIT);
    Cutoff::at_least(if error < UNIT / 2 && (fine - nearest * UNIT).abs() <= error {
        nearest + i128::from(strict)
    } else if strict || error < UNIT / 2 {
        fine.div_euclid(UNIT) + 1
    } else {
        // The host cannot tell neighbouring units apart, and its own solution has to stay wanted.
        (fine - error).div_euclid(UNIT)
    })
}
