//! Which solutions the caller wants.

use crate::model::Cutoff;

/// The solutions that every range and implied fixing holds for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Wanted {
    /// Those that are optimal within the restriction and reach the cutoff. Needs the host's whole model.
    #[default]
    Optimal,
    /// All within the restriction that reach the cutoff: for hosts with constraints of their own.
    AboveCutoff,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Request {
    pub wanted: Wanted,
    /// The host's own.
    pub cutoff: Cutoff,
    /// A solution that falls short of the best by no more than this may tie with it, since profits were computed.
    pub tie: i64,
}

impl Default for Request {
    fn default() -> Self {
        Self { wanted: Wanted::default(), cutoff: Cutoff::NONE, tie: 0 }
    }
}

impl Request {
    /// The cutoff that admits every wanted solution, given the best value known. It is the paper's z.
    pub fn wanted_cutoff(self, best: Option<i64>) -> Cutoff {
        best.filter(|_| self.wanted == Wanted::Optimal).map_or(self.cutoff, |best| {
            self.cutoff.max(Cutoff::at_least(i128::from(best) - i128::from(self.tie)))
        })
    }
}
