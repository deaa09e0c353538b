//! The postsolve of the continuous items: each is an affine function of the whole numbers that the search chooses.

use super::Decimal;

/// `item = (constant + Σ factor · quantity) / divisor`.
#[derive(Debug)]
pub(crate) struct Definition {
    pub item: usize,
    pub terms: Vec<(usize, Decimal)>,
    pub constant: Decimal,
    pub divisor: Decimal,
    /// Whether no number above was rounded or computed.
    pub is_exact: bool,
    /// The stated bounds, which a rounded result is brought back into.
    pub bounds: [Option<Decimal>; 2],
}

pub(crate) type Definitions = Vec<Definition>;

impl Definition {
    /// The amount at a fractional point.
    pub fn roughly(&self, x: &[f64]) -> f64 {
        let sum: f64 = self.terms.iter().map(|&(item, factor)| factor.to_f64() * x[item]).sum();
        (sum + self.constant.to_f64()) / self.divisor.to_f64()
    }

    /// The amount is exact if it is a decimal and the definition is exact. Otherwise it has 15 digits.
    pub fn amount(&self, quantity: impl Fn(usize) -> i64) -> Decimal {
        let product = |&(item, factor): &(usize, Decimal)| factor.times(quantity(item).into());
        let sum = self.terms.iter().map(product).fold(self.constant, Decimal::plus);
        if self.is_exact && self.divisor == 1.into() {
            return sum;
        }
        let amount = Decimal::rounded(sum.to_f64() / self.divisor.to_f64());
        let amount = self.bounds[0].map_or(amount, |lower| amount.max(lower));
        self.bounds[1].map_or(amount, |upper| amount.min(upper))
    }
}
