//! The JSON keys that several commands share.

use std::io::Write;

use mkb::unstable::{Exact, write_json_line};
use mkb::{CountRange, Decimal, Solution};
use serde::Serialize;

use super::{Run, selected};
use crate::failure::Result;

#[derive(Serialize)]
struct Answer<'a, K> {
    name: &'a str,
    items: usize,
    constraints: usize,
    version: &'a str,
    fingerprint: String,
    status: &'a str,
    stopped_by: Option<&'a str>,
    #[serde(flatten)]
    own: K,
    seconds: Exact,
}

#[derive(Serialize)]
pub struct Value {
    value: Option<Exact>,
    objective: Option<Exact>,
}

/// Each item's quantity, and the names of those that are taken.
#[derive(Serialize)]
pub struct Items {
    solution: Option<Vec<Exact>>,
    selected: Option<Vec<String>>,
}

/// An end without a limit is null.
#[derive(Serialize)]
pub struct Range {
    min_items: Option<i64>,
    max_items: Option<i64>,
}

impl From<CountRange> for Range {
    fn from(CountRange { lower, upper }: CountRange) -> Self {
        Self {
            min_items: (lower > i64::MIN).then_some(lower),
            max_items: (upper < i64::MAX).then_some(upper),
        }
    }
}

/// To the microsecond.
pub fn seconds(seconds: f64) -> Exact {
    Exact(format!("{seconds:.6}").parse().unwrap_or_default())
}

impl Run<'_> {
    /// Writes the keys of every answer around the command's `own`.
    pub fn write_json(&self, status: &str, own: impl Serialize, out: &mut impl Write) -> Result<()> {
        let (problem, seconds) = (self.problem(), seconds(self.seconds()));
        let (items, constraints, version) =
            (problem.items(), problem.constraints(), env!("CARGO_PKG_VERSION"));
        let (fingerprint, stopped_by) =
            (problem.fingerprint(), (status == "stopped").then(|| self.stop_cause()));
        Ok(write_json_line(
            out,
            &Answer {
                name: &self.name,
                items,
                constraints,
                version,
                fingerprint,
                status,
                stopped_by,
                own,
                seconds,
            },
        )?)
    }

    pub fn json_value(&self, value: Option<Decimal>) -> Value {
        Value { value: value.map(Exact), objective: value.map(|value| Exact(self.wording.number(value))) }
    }

    pub fn json_items(&self, solution: Option<&Solution>) -> Items {
        let quantities = solution.map(|solution| self.quantities(solution));
        Items {
            selected: quantities
                .as_ref()
                .map(|quantities| selected(quantities).map(|item| self.item_name(item)).collect()),
            solution: quantities.map(|quantities| quantities.into_iter().map(Exact).collect()),
        }
    }
}
