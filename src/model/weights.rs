//! The weights of one row, however they are stored.

use super::chosen_sum;
use crate::base::budget::{Budget, STRETCH, Step};

/// An item or a row, and its weight.
pub(crate) type Term = (u32, i64);

#[derive(Debug, Clone, Copy)]
pub(crate) enum Weights<'a> {
    /// One for each item.
    Dense(&'a [i64]),
    /// Those that are not zero, by rising item.
    Sparse(&'a [Term]),
}

impl<'a> Weights<'a> {
    /// The weights that are not zero, by rising item.
    #[inline]
    pub fn terms(self) -> impl Iterator<Item = Term> + Clone + use<'a> {
        let (dense, sparse): (&[i64], &[Term]) = match self {
            Self::Dense(weights) => (weights, &[]),
            Self::Sparse(terms) => (&[], terms),
        };
        (0..).zip(dense.iter().copied()).filter(|term| term.1 != 0).chain(sparse.iter().copied())
    }

    /// The least and the greatest sum that a choice of items can have.
    pub fn activity_range(self, budget: &mut Budget) -> Step<(i64, i64)> {
        fn sums<T>(entries: &[T], weight: impl Fn(&T) -> i64, budget: &mut Budget) -> Step<(i64, i64)> {
            let (mut least, mut total) = (0, 0);
            for entries in entries.chunks(STRETCH) {
                budget.spend(2 + entries.len() as u64 / 2)?;
                least += entries.iter().map(|entry| weight(entry) & weight(entry) >> 63).sum::<i64>();
                total += entries.iter().map(&weight).sum::<i64>();
            }
            Ok((least, total - least))
        }
        match self {
            Self::Dense(weights) => sums(weights, |&weight| weight, budget),
            Self::Sparse(terms) => sums(terms, |term| term.1, budget),
        }
    }

    pub fn of(self, item: usize) -> i64 {
        match self {
            Self::Dense(weights) => weights[item],
            Self::Sparse(terms) => {
                terms.binary_search_by_key(&(item as u32), |term| term.0).map_or(0, |place| terms[place].1)
            }
        }
    }
}

/// The least sum that a choice of these terms can have.
#[inline]
pub(crate) fn least_activity(terms: impl IntoIterator<Item = Term>) -> i64 {
    terms.into_iter().map(|term| term.1.min(0)).sum()
}

/// The sum of the chosen items' weights.
pub(crate) fn activity(weights: Weights, chosen: &[bool], budget: &mut Budget) -> Step<i64> {
    let mut sum = 0;
    match weights {
        Weights::Dense(weights) => {
            for (weights, chosen) in weights.chunks(STRETCH).zip(chosen.chunks(STRETCH)) {
                budget.spend(5 + weights.len() as u64 / 2)?;
                sum += chosen_sum(weights, chosen);
            }
        }
        Weights::Sparse(terms) => {
            for terms in terms.chunks(STRETCH) {
                budget.spend(2 + terms.len() as u64)?;
                sum += terms
                    .iter()
                    .map(|&(item, weight)| weight * i64::from(chosen[item as usize]))
                    .sum::<i64>();
            }
        }
    }
    Ok(sum)
}

/// Adds up the sorted terms of each item, and drops those that cancel.
pub(crate) fn merge_terms(terms: &mut Vec<Term>) {
    terms.dedup_by(|next, kept| {
        kept.1 = kept.1.saturating_add(if next.0 == kept.0 { next.1 } else { 0 });
        next.0 == kept.0
    });
    terms.retain(|term| term.1 != 0);
}
