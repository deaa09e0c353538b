//! The switch and the statistics of each method.

use super::Solver;
use crate::base::budget::{FIGURES, Tally};
use crate::base::error::{Error, Result};
use crate::base::methods::Method;

#[derive(Debug, Clone, Default)]
pub(super) struct MethodStatistics {
    pub tally: Tally,
    pub stopped_by_memory: bool,
}

fn method_named(name: &str, is_listed: impl Fn(Method) -> bool) -> Result<Method> {
    Method::named(name).ok_or_else(|| {
        let known = Vec::from_iter(Method::all().filter(|&method| is_listed(method)).map(Method::name));
        Error::Argument(format!("there is no method {name:?}; the names are {}", known.join(", ")))
    })
}

impl Solver {
    /// Switches a method of the search on or off, by the name that the log's closing table gives it. All are on at
    /// first. No answer becomes untrue, but most calls get slower. The names may change between releases.
    pub fn set_method(&mut self, name: &str, is_on: bool) -> Result<()> {
        let method = method_named(name, Method::is_optional)?;
        if !is_on && !method.is_optional() {
            return Err(Error::Argument(format!(
                "the method {name:?} cannot be switched off, since some answers need it"
            )));
        }
        self.limits.switched_off.set(method, !is_on);
        Ok(())
    }

    pub(super) fn any_statistic(&self, name: &str) -> Result<i64> {
        match (name, name.split_once('.')) {
            ("stopped_by_memory", _) => Ok(self.methods.stopped_by_memory.into()),
            ("range_exact", _) => self.standing_with(self.settled().unwrap_or(self.proven)).statistic(name),
            (_, None) => self.standing().statistic(name),
            (_, Some((method, figure))) => {
                let figures = self.methods.tally.of(method_named(method, |_| true)?);
                let place = FIGURES.iter().position(|&known| known == figure).ok_or_else(|| {
                    Error::Argument(format!(
                        "there is no statistic {name:?}; a method has {}",
                        FIGURES.join(", ")
                    ))
                })?;
                Ok(figures[place].try_into().unwrap_or(i64::MAX))
            }
        }
    }
}

/// The name of each method, and whether it can be switched off.
pub fn method_names() -> impl Iterator<Item = (&'static str, bool)> {
    Method::all().map(|method| (method.name(), method.is_optional()))
}
