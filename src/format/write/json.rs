//! Our JSON: a full matrix for a packing problem, and an object for each row of any other.

use std::io::{Result, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::fitness::is_full_packing;
use super::serial::{Each, Exact, write_json_line};
use crate::format::instance::Instance;
use crate::format::reserved::{VERSION, VERSION_KEY};
use crate::model::{Decimal, Item};

/// One object on one line, so that several instances make JSON Lines.
pub fn write_json(out: &mut impl Write, instance: &Instance) -> Result<()> {
    write_json_line(out, &Export(instance))
}

struct Export<'a>(&'a Instance);

#[derive(serde::Serialize)]
struct Domain {
    lower: Option<Exact>,
    upper: Option<Exact>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    continuous: bool,
}

#[derive(serde::Serialize)]
struct Row {
    indices: Vec<usize>,
    weights: Vec<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lower: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    upper: Option<Exact>,
}

impl Serialize for Export<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let Instance { problem, name, item_names, constraint_names, .. } = self.0;
        let (items, rows, objective) = (problem.items(), problem.constraints(), problem.objective());
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("name", name)?;
        for (key, names) in [("item_names", item_names), ("constraint_names", constraint_names)] {
            if !names.is_empty() {
                object.serialize_entry(key, names)?;
            }
        }
        // Costs have a key of their own, so that a program which knows no sense does not maximise them.
        let own = Each(items, |item| Exact(problem.profit(item).negated_if(objective.minimises)));
        object.serialize_entry(if objective.minimises { "costs" } else { "profits" }, &own)?;
        if objective.minimises {
            object.serialize_entry("sense", "min")?;
        }
        if objective.constant != Decimal::default() {
            object.serialize_entry("constant", &Exact(objective.constant))?;
        }
        let quantity = |item| problem.item(item).quantity().filter(|&most| most < i32::MAX.into());
        if (0..items).any(|item| quantity(item).is_none()) {
            let domain = |item| {
                let Item { lower, upper, is_continuous } = problem.item(item);
                Domain { lower: lower.map(Exact), upper: upper.map(Exact), continuous: is_continuous }
            };
            object.serialize_entry("domains", &Each(items, domain))?;
        } else if (0..items).any(|item| quantity(item) != Some(1)) {
            object.serialize_entry("quantities", &Each(items, quantity))?;
        }
        if is_full_packing(problem) || rows == 0 {
            object.serialize_entry(
                "weights",
                &Each(rows, |row| Each(items, move |item| Exact(problem.weight(row, item)))),
            )?;
            object.serialize_entry("capacities", &Each(rows, |row| problem.limits(row).1.map(Exact)))?;
        } else {
            let row = |row| {
                let (indices, weights) =
                    problem.entries(row).map(|(item, weight)| (item, Exact(weight))).unzip();
                let (lower, upper) = problem.limits(row);
                Row { indices, weights, lower: lower.map(Exact), upper: upper.map(Exact) }
            };
            object.serialize_entry("constraints", &Each(rows, row))?;
        }
        object.serialize_entry(VERSION_KEY, &VERSION)?;
        object.end()
    }
}
