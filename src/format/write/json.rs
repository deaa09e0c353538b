//! Our JSON: a full matrix for a packing problem, and an object for each row of any other.

use std::io::{Result, Write};

use super::fitness::is_full_packing;
use super::text::{JsonText, joined};
use crate::format::instance::Instance;
use crate::format::reserved::{VERSION, VERSION_KEY};
use crate::model::{Decimal, Problem};

/// One object on one line, so that several instances make JSON Lines.
pub fn write_json(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let Instance { problem, name, item_names, constraint_names, objective, .. } = instance;
    let items = 0..problem.items();
    write!(out, "{{\"name\": {}", JsonText(name))?;
    for (key, names) in [("item_names", item_names), ("constraint_names", constraint_names)] {
        if !names.is_empty() {
            write!(out, ", \"{key}\": [{}]", joined(names.iter().map(|name| JsonText(name)), ", "))?;
        }
    }
    // Costs have a key of their own, so that a program which knows no sense does not maximise them.
    let own = joined(items.clone().map(|item| problem.profit(item).negated_if(objective.minimises)), ", ");
    match objective.minimises {
        true => write!(out, ", \"costs\": [{own}], \"sense\": \"min\"")?,
        false => write!(out, ", \"profits\": [{own}]")?,
    }
    if objective.constant != Decimal::default() {
        write!(out, ", \"constant\": {}", objective.constant)?;
    }
    if items.clone().any(|item| problem.quantity(item) != 1) {
        write!(out, ", \"quantities\": [{}]", joined(items.map(|item| problem.quantity(item)), ", "))?;
    }
    if is_full_packing(problem) || problem.constraints() == 0 {
        write_matrix(out, problem)?;
    } else {
        write_rows(out, problem)?;
    }
    writeln!(out, ", \"{VERSION_KEY}\": {VERSION}}}")
}

fn write_matrix(out: &mut impl Write, problem: &Problem) -> Result<()> {
    let rows = 0..problem.constraints();
    write!(out, ", \"weights\": [")?;
    for row in rows.clone() {
        let weights = (0..problem.items()).map(|item| problem.weight(row, item));
        write!(out, "{}[{}]", if row > 0 { ", " } else { "" }, joined(weights, ", "))?;
    }
    write!(out, "], \"capacities\": [{}]", joined(rows.map(|row| problem.capacity(row)), ", "))
}

fn write_rows(out: &mut impl Write, problem: &Problem) -> Result<()> {
    write!(out, ", \"constraints\": [")?;
    for row in 0..problem.constraints() {
        let (items, weights): (Vec<_>, Vec<_>) = problem.entries(row).unzip();
        let (items, weights) = (joined(items.iter(), ", "), joined(weights.iter(), ", "));
        write!(out, "{}{{\"indices\": [{items}], \"weights\": [{weights}]", if row > 0 { ", " } else { "" })?;
        let (lower, upper) = problem.limits(row);
        for (key, limit) in [("lower", lower), ("upper", upper)] {
            limit.map_or(Ok(()), |limit| write!(out, ", \"{key}\": {limit}"))?;
        }
        write!(out, "}}")?;
    }
    write!(out, "]")
}
