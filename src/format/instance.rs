//! A problem with its names.

use crate::model::{Decimal, Problem};

/// A problem as a file gives it.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The numbers. Its profits are maximised, so they are the negated costs of a model that minimises.
    pub problem: Problem,
    /// The name given in the file, or else the file's, with `#1`, `#2`, ... if it holds several.
    pub name: String,
    /// One for each item, or empty if the file names none.
    pub item_names: Vec<String>,
    /// One for each constraint, or empty if the file names none.
    pub constraint_names: Vec<String>,
    /// The optimum that the file states. It is not checked, and the solver does not use it.
    pub stated_optimum: Option<Decimal>,
}

/// An instance without names.
impl From<Problem> for Instance {
    fn from(problem: Problem) -> Self {
        let (name, item_names, constraint_names) = Default::default();
        Self { problem, name, item_names, constraint_names, stated_optimum: None }
    }
}
