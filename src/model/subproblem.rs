//! A 0-1 problem in whole numbers, stored either way, and what can be asked of both.

use super::{DenseProblem, SparseProblem, Weights, Window, activity};
use crate::base::budget::{Budget, Step};

/// What a search takes: the whole model, or what fixing items leaves of it.
#[derive(Debug)]
pub(crate) enum Subproblem {
    Dense(DenseProblem),
    Sparse(SparseProblem),
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum ProblemRef<'a> {
    Dense(&'a DenseProblem),
    Sparse(&'a SparseProblem),
}

impl Subproblem {
    /// Replaces the objective. Cuts stay, since they follow from the rows alone.
    pub fn set_profits(&mut self, profits: Vec<i64>) {
        match self {
            Self::Dense(problem) => problem.profits = profits,
            Self::Sparse(problem) => problem.profits = profits,
        }
    }

    pub fn as_ref(&self) -> ProblemRef<'_> {
        match self {
            Self::Dense(problem) => problem.into(),
            Self::Sparse(problem) => problem.into(),
        }
    }
}

impl<'a> From<&'a DenseProblem> for ProblemRef<'a> {
    fn from(problem: &'a DenseProblem) -> Self {
        Self::Dense(problem)
    }
}

impl<'a> From<&'a SparseProblem> for ProblemRef<'a> {
    fn from(problem: &'a SparseProblem) -> Self {
        Self::Sparse(problem)
    }
}

impl<'a> ProblemRef<'a> {
    pub fn profits(self) -> &'a [i64] {
        match self {
            Self::Dense(problem) => &problem.profits,
            Self::Sparse(problem) => &problem.profits,
        }
    }

    /// What each item adds to the count.
    pub fn units(self) -> &'a [i64] {
        match self {
            Self::Dense(problem) => &problem.units,
            Self::Sparse(problem) => &problem.units,
        }
    }

    pub fn capacities(self) -> &'a [i64] {
        match self {
            Self::Dense(problem) => &problem.capacities,
            Self::Sparse(problem) => &problem.rows.capacities,
        }
    }

    pub fn weights(self, row: usize) -> Weights<'a> {
        match self {
            Self::Dense(problem) => Weights::Dense(problem.row(row)),
            Self::Sparse(problem) => Weights::Sparse(problem.rows.get(row)),
        }
    }

    /// A sparse problem has its window among its rows.
    pub fn window(self) -> Window {
        match self {
            Self::Dense(problem) => problem.window(),
            Self::Sparse(_) => (0, usize::MAX),
        }
    }

    pub fn items(self) -> usize {
        self.profits().len()
    }

    pub fn rows(self) -> usize {
        self.capacities().len()
    }

    /// How many weights are stored.
    pub fn entries(self) -> usize {
        match self {
            Self::Dense(problem) => problem.weights.len(),
            Self::Sparse(problem) => problem.columns.entries(),
        }
    }

    pub fn value(self, chosen: &[bool], budget: &mut Budget) -> Step<i64> {
        activity(Weights::Dense(self.profits()), chosen, budget)
    }

    pub fn count(self, chosen: &[bool], budget: &mut Budget) -> Step<usize> {
        Ok(activity(Weights::Dense(self.units()), chosen, budget)? as usize)
    }

    /// The first row that `chosen` overfills.
    pub fn broken_row(self, chosen: &[bool], budget: &mut Budget) -> Step<Option<usize>> {
        for (row, &capacity) in self.capacities().iter().enumerate() {
            if activity(self.weights(row), chosen, budget)? > capacity {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// Whether `chosen` keeps every row and the window.
    pub fn is_feasible(self, chosen: &[bool], budget: &mut Budget) -> Step<bool> {
        let (least, most) = self.window();
        Ok(self.broken_row(chosen, budget)?.is_none()
            && (least..=most).contains(&self.count(chosen, budget)?))
    }
}
