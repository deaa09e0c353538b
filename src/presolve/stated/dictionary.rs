//! A small simplex in whole numbers, for variables without bounds, which the LPs over 0-1 columns cannot hold.
//!
//! All entries share one denominator, so that a pivot divides exactly (Edmonds, 1967). The rule of the least label
//! keeps it from cycling (Bland, 1977).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::base::budget::{Budget, Step};

/// A value in terms of the columns: a factor for each, and then the constant, all over the denominator.
pub(super) type Line = Vec<BigInt>;

pub(super) struct Dictionary {
    /// The slacks that have to stay at 0 or above, each with its label.
    slacks: Vec<(usize, Line)>,
    /// Values that are only watched.
    watched: Vec<Line>,
    /// The label of each column's slack. `None` for a variable, which may move either way.
    columns: Vec<Option<usize>>,
    denominator: BigInt,
}

pub(super) enum Greatest {
    /// Rounded down.
    Whole(BigInt),
    /// By how much each watched value moves along a ray on which this one grows.
    Ray(Vec<BigInt>),
}

impl Dictionary {
    /// The columns are the variables. `None` if no point keeps all the slacks.
    pub fn feasible(
        slacks: Vec<Line>,
        watched: Vec<Line>,
        variables: usize,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        let slacks = slacks.into_iter().enumerate().collect();
        let mut new = Self { slacks, watched, columns: vec![None; variables], denominator: BigInt::one() };
        for column in 0..variables {
            // The last slacks are the variables' own bounds, which cause no fill.
            if let Some(row) = new.slacks.iter().rposition(|slack| !slack.1[column].is_zero()) {
                new.pivot(row, column, budget)?;
            }
        }
        loop {
            let broken = (0..new.slacks.len()).filter(|&row| new.slacks[row].1[variables].is_negative());
            let Some(row) = broken.min_by_key(|&row| new.slacks[row].0) else { return Ok(Some(new)) };
            let helpful = (0..variables).filter(|&column| new.slacks[row].1[column].is_positive());
            let Some(column) = helpful.min_by_key(|&column| new.columns[column]) else { return Ok(None) };
            new.pivot(row, column, budget)?;
        }
    }

    /// The greatest value of a watched line, or of its negation.
    pub fn greatest(&mut self, line: usize, is_negated: bool, budget: &mut Budget) -> Step<Greatest> {
        let constant = self.columns.len();
        loop {
            let factor = |column: usize| &self.watched[line][column];
            let rises = |column: usize| factor(column).is_positive() != is_negated;
            let helpful = (0..constant).filter(|&column| {
                !factor(column).is_zero() && (rises(column) || self.columns[column].is_none())
            });
            let Some(column) = helpful.min_by_key(|&column| self.columns[column]) else {
                let value = if is_negated { -factor(constant) } else { factor(constant).clone() };
                return Ok(Greatest::Whole(value.div_floor(&self.denominator)));
            };
            let falling = self.slacks.iter().enumerate().filter(|(_, slack)| slack.1[column].is_negative());
            let first = falling.min_by(|(_, (label, one)), (_, (other_label, other))| {
                (&other[constant] * &one[column])
                    .cmp(&(&one[constant] * &other[column]))
                    .then(label.cmp(other_label))
            });
            let Some((row, _)) = first else {
                let along = |line: &Line| if rises(column) { line[column].clone() } else { -&line[column] };
                return Ok(Greatest::Ray(self.watched.iter().map(along).collect()));
            };
            self.pivot(row, column, budget)?;
        }
    }

    /// Swaps a slack and a column. A variable that leaves the columns is free, and so needs no line.
    fn pivot(&mut self, row: usize, column: usize, budget: &mut Budget) -> Step<()> {
        let (label, mut line) = self.slacks.remove(row);
        let (pivot, words) = (line[column].clone(), 1 + self.denominator.bits() / 64);
        let signed = |entry: BigInt| if pivot.is_negative() { -entry } else { entry };
        for other in self.slacks.iter_mut().map(|slack| &mut slack.1).chain(&mut self.watched) {
            budget.spend(line.len() as u64 * (80 + 5 * words * words))?;
            let factor = other[column].clone();
            for (entry, own) in other.iter_mut().zip(&line) {
                *entry = signed((&*entry * &pivot - &factor * own) / &self.denominator);
            }
            other[column] = signed(factor);
        }
        line.iter_mut().for_each(|entry| *entry = signed(-&*entry));
        line[column] = signed(std::mem::replace(&mut self.denominator, pivot.abs()));
        self.slacks.extend(self.columns[column].replace(label).map(|label| (label, line)));
        Ok(())
    }
}
