//! Our JSON: a full matrix for a packing problem, and an object for each row of any other.

use std::io::{Result, Write};

use super::fitness::is_full_packing;
use super::text::{JsonText, joined};
use crate::format::instance::Instance;
use crate::format::reserved::{VERSION, VERSION_KEY};
use crate::model::{Decimal, Item, Problem};

/// One object on one line, so that several instances make JSON Lines.
pub fn write_json(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let Instance { problem, name, item_names, constraint_names, .. } = instance;
    let objective = problem.objective();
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
    let quantity = |item| problem.item(item).quantity().filter(|&most| most < i32::MAX.into());
    if items.clone().any(|item| quantity(item).is_none()) {
        write_domains(out, problem)?;
    } else if items.clone().any(|item| quantity(item) != Some(1)) {
        write!(out, ", \"quantities\": [{}]", joined(items.filter_map(quantity), ", "))?;
    }
    if is_full_packing(problem) || problem.constraints() == 0 {
        write_matrix(out, problem)?;
    } else {
        write_rows(out, problem)?;
    }
    writeln!(out, ", \"{VERSION_KEY}\": {VERSION}}}")
}

fn write_domains(out: &mut impl Write, problem: &Problem) -> Result<()> {
    let domain = |item| {
        let Item { lower, upper, is_continuous } = problem.item(item);
        let [lower, upper] =
            [lower, upper].map(|bound| bound.map_or("null".into(), |bound| bound.to_string()));
        let kind = if is_continuous { ", \"continuous\": true" } else { "" };
        format!("{{\"lower\": {lower}, \"upper\": {upper}{kind}}}")
    };
    write!(out, ", \"domains\": [{}]", joined((0..problem.items()).map(domain), ", "))
}

fn write_matrix(out: &mut impl Write, problem: &Problem) -> Result<()> {
    let rows = 0..problem.constraints();
    write!(out, ", \"weights\": [")?;
    for row in rows.clone() {
        let weights = (0..problem.items()).map(|item| problem.weight(row, item));
        write!(out, "{}[{}]", if row > 0 { ", " } else { "" }, joined(weights, ", "))?;
    }
    write!(out, "], \"capacities\": [{}]", joined(rows.filter_map(|row| problem.limits(row).1), ", "))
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
