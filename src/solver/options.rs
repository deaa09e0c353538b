//! Settings that go by name.

use super::Solver;
use crate::base::error::{Error, Result};
use crate::model::Precision;

impl Solver {
    /// Sets one of these, by name. Each changes what the problem means, and so discards what was proven.
    ///
    /// | name | meaning | default |
    /// |---|---|---|
    /// | `feasibility_tolerance` | by how much each row may pass its limits | 0 |
    /// | `single_precision` | 1 if the fractions were of single precision before they became doubles | 0 |
    ///
    /// `METHOD.on` is [`Solver::set_method`] with 0 or 1, and discards nothing.
    pub fn set_option(&mut self, name: &str, value: f64) -> Result<()> {
        let refusal = |needed: &str| Error::Argument(format!("{name} is {value}, but has to be {needed}"));
        let flag = || [0.0, 1.0].contains(&value).then_some(value == 1.0).ok_or_else(|| refusal("0 or 1"));
        if let Some(method) = name.strip_suffix(".on") {
            return self.set_method(method, flag()?);
        }
        match name {
            "feasibility_tolerance" if !(0.0..f64::INFINITY).contains(&value) => {
                Err(refusal("finite, and 0 or more"))
            }
            "feasibility_tolerance" => self.change_problem(|problem| {
                problem.set_tolerance(value.try_into()?);
                problem.check()
            }),
            "single_precision" => match if flag()? { Precision::Single } else { Precision::Double } {
                same if same == self.problem.precision() => Ok(()),
                precision => self.change_problem(|problem| problem.set_precision(precision)),
            },
            _ => Err(Error::Argument(format!(
                "there is no option {name:?}; the names are feasibility_tolerance, single_precision and METHOD.on"
            ))),
        }
    }
}
