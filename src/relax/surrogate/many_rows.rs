//! The dual of any number of rows.

use super::Dual;
use super::game::Game;
use crate::base::budget::{Budget, Step};
use crate::base::memory;

/// The walk takes at most this many steps, and this many more for each row.
const WALK_STEPS: (usize, usize) = (100, 10);
/// The weight of the latest violations in the walk's direction.
const SMOOTHING: f64 = 0.06;
/// A step's length is a part of the shares' own. It grows after a success and shrinks after a failure.
const FIRST_LENGTH: f64 = 0.05;
const LONGER: f64 = 1.3;
const SHORTER: f64 = 0.93;

impl Dual<'_> {
    /// Goes from `start` to the shares that cut off all solutions met by the widest margin, again and
    /// again. Each of them is worth at least the bound, so once no shares cut off all, the bound is least.
    pub fn cut_until_exact(&mut self, start: &[f64], budget: &mut Budget) -> Step<()> {
        let mut game = Game::new(self.rows.len(), budget)?;
        let (mut shares, mut violations) = (memory::copied(start)?, memory::copied(start)?);
        while self.solve_at(&shares, budget)?
            && self.measure(&mut violations, budget)?
            && game.add(&violations, budget)?
            && game.best_shares(&mut shares, budget)?
        {}
        Ok(())
    }

    /// Walks from `start` along the rows' violations, and keeps only the steps that lower the bound. The
    /// direction is a running mean, since single subgradients zigzag across the ridges.
    pub fn walk(&mut self, start: &[f64], budget: &mut Budget) -> Step<()> {
        let (mut trial, mut violations) = (memory::copied(start)?, memory::copied(start)?);
        let mut direction = memory::filled(0.0, start.len())?;
        let mut length = FIRST_LENGTH;
        for _ in 0..WALK_STEPS.0 + WALK_STEPS.1 * start.len() {
            let before = self.bound;
            if !(self.solve_at(&trial, budget)? && self.measure(&mut violations, budget)?) {
                break;
            }
            length = f64::min(0.5, length * if self.bound < before { LONGER } else { SHORTER });
            for ((mean, violation), &share) in direction.iter_mut().zip(&violations).zip(&self.shares) {
                *mean += SMOOTHING * (violation - *mean);
                if share == 0.0 {
                    *mean = mean.max(0.0);
                }
            }
            let (stride, scale) = (length / norm(&direction), 1.0 / norm(&self.shares));
            if !(stride * scale).is_finite() {
                break;
            }
            for ((trial, share), mean) in trial.iter_mut().zip(&self.shares).zip(&direction) {
                *trial = (share * scale + stride * mean).max(0.0);
            }
        }
        Ok(())
    }
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}
