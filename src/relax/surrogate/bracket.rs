//! The multipliers μ of `row 1 + μ·row 2` that no known solution rules out.

/// `numerator / denominator`, which is ∞ if the denominator is 0.
#[derive(Debug, Clone, Copy)]
struct Fraction {
    numerator: u64,
    denominator: u64,
}

impl Fraction {
    fn is_below(self, other: Self) -> bool {
        u128::from(self.numerator) * u128::from(other.denominator)
            < u128::from(other.numerator) * u128::from(self.denominator)
    }
}

/// An open interval with exact ends. Its floats are ratios of the second row's share to the first's.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bracket {
    left: Fraction,
    right: Fraction,
    /// Turns μ into a ratio of shares.
    scale: f64,
}

impl Bracket {
    /// Everything from 0 to ∞, for rows of these sizes.
    pub fn new(sizes: [f64; 2]) -> Self {
        let (left, right) =
            (Fraction { numerator: 0, denominator: 1 }, Fraction { numerator: 1, denominator: 0 });
        Self { left, right, scale: sizes[1] / sizes[0] }
    }

    /// Rules out every μ whose row admits a solution with these excesses. Returns whether any was still open.
    pub fn exclude(&mut self, excess: [i64; 2]) -> bool {
        let alpha = Fraction { numerator: excess[0].unsigned_abs(), denominator: excess[1].unsigned_abs() };
        match excess.map(|excess| excess > 0) {
            [false, false] => self.right = self.left,
            [false, true] if self.left.is_below(alpha) => self.left = alpha,
            [true, false] if alpha.is_below(self.right) => self.right = alpha,
            _ => return false,
        }
        true
    }

    pub fn is_empty(&self) -> bool {
        !self.left.is_below(self.right)
    }

    fn ends(&self) -> [f64; 2] {
        [self.left, self.right].map(|end| end.numerator as f64 / end.denominator as f64 * self.scale)
    }

    /// `guess` if it is still open, or else a point that is not far from it and still shrinks the bracket well.
    pub fn near(&self, guess: f64) -> f64 {
        match self.ends() {
            [left, right] if left < guess && guess < right => guess,
            [left, _] if left >= guess && left > 0.0 => self.middle().min(2.0 * left),
            _ => self.middle(),
        }
    }

    /// Past 1 the rows change places, so that the middle is always taken within `[0, 1]`.
    pub fn middle(&self) -> f64 {
        match self.ends() {
            [left, right] if right <= 1.0 => (left + right) / 2.0,
            [left, right] if left >= 1.0 => 2.0 / (1.0 / left + 1.0 / right),
            _ => 1.0,
        }
    }
}
