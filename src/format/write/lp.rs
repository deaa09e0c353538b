//! CPLEX LP.

use std::io::{Result, Write};

use super::identifiers::OBJECTIVE;
use super::model::{Model, Number, Tightening};
use crate::format::instance::Instance;
use crate::format::reserved::{FILLER, FILLER_ROW, ONE};
use crate::model::{Decimal, Item};

const LINE_WIDTH: usize = 100;

/// Writes the model, with the rows of `tightening` if given.
pub fn write_lp(out: &mut impl Write, instance: &Instance, tightening: Option<&Tightening>) -> Result<()> {
    let (Instance { problem, item_names, .. }, objective) = (instance, instance.problem.objective());
    let model = Model::new(instance, item_names, tightening);
    let variables = || model.variables.iter().enumerate();
    let nothing = format!("0 {}", model.variables.first().map_or(FILLER, String::as_str));
    let constant = Some(objective.constant).filter(|&constant| constant != Decimal::default());
    model.write_names(out, '\\')?;
    writeln!(out, "{}", if objective.minimises { "Minimize" } else { "Maximize" })?;
    // Zero profits are written too: the objective fixes the order of the variables.
    let own =
        variables().map(|(item, name)| term(problem.profit(item).negated_if(objective.minimises), name));
    write_wrapped(out, &format!(" {OBJECTIVE}:"), own.chain(constant.map(|size| term(size, ONE))), &nothing)?;
    writeln!(out, "\nSubject To")?;
    for (index, row) in model.rows.iter().enumerate() {
        for (name, relation, limit) in row.sides(index) {
            let terms = model.terms(row).map(|(item, weight)| term(weight, &model.variables[item]));
            write_wrapped(out, &format!(" {name}:"), terms, &nothing)?;
            writeln!(out, " {} {}", relation.sign(), Number(limit))?;
        }
    }
    if model.rows.is_empty() {
        writeln!(out, " {FILLER_ROW}: {nothing} >= 0")?;
    }
    let is_binary = |item: usize| problem.item(item) == Item::up_to(1);
    let those = |binary: bool| {
        variables().filter(move |&(item, _)| !problem.item(item).is_continuous && is_binary(item) == binary)
    };
    let bounds = (variables().filter(|&(item, _)| !is_binary(item)))
        .map(|(item, name)| bounds(problem.item(item), name))
        .chain(constant.map(|_| format!("{ONE} = 1")))
        .chain(model.variables.is_empty().then(|| format!("{FILLER} = 0")));
    for (index, bound) in bounds.enumerate() {
        writeln!(out, "{} {bound}", if index == 0 { "Bounds\n" } else { "" })?;
    }
    for (section, binary) in [("Binaries", true), ("Generals", false)] {
        if those(binary).next().is_some() {
            writeln!(out, "{section}")?;
            write_wrapped(out, "", those(binary).map(|(_, name)| name.clone()), "")?;
            writeln!(out)?;
        }
    }
    writeln!(out, "End")
}

fn bounds(item: Item, name: &str) -> String {
    match (item.lower.map(Number), item.upper.map(Number)) {
        (None, None) => format!("{name} free"),
        (Some(lower), None) => format!("{name} >= {lower}"),
        (None, Some(upper)) => format!("-inf <= {name} <= {upper}"),
        (Some(lower), Some(upper)) => format!("{lower} <= {name} <= {upper}"),
    }
}

fn term(coefficient: Decimal, variable: &str) -> String {
    match coefficient.is_negative() {
        true => format!("- {} {variable}", Number(-coefficient)),
        false => format!("+ {} {variable}", Number(coefficient)),
    }
}

/// Leaves the last line open. Without any words it writes `nothing`.
fn write_wrapped(
    out: &mut impl Write,
    start: &str,
    mut words: impl Iterator<Item = String>,
    nothing: &str,
) -> Result<()> {
    let first = words.next().unwrap_or_else(|| nothing.into());
    write!(out, "{start} {}", first.trim_start_matches("+ "))?;
    let mut width = start.len() + first.len();
    for word in words {
        width += word.len() + 1;
        if width > LINE_WIDTH {
            write!(out, "\n  ")?;
            width = word.len() + 3;
        }
        write!(out, " {word}")?;
    }
    Ok(())
}
