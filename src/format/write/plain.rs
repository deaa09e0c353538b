//! JSON, CSV and OR-Library.

use std::io::{Result, Write};

use super::{JsonText, joined};
use crate::format::Instance;
use crate::format::table::guarded;

/// One object on one line, so that several instances make JSON Lines.
pub fn write_json(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let problem = &instance.problem;
    let (items, rows) = (0..problem.items(), 0..problem.constraints());
    write!(out, "{{\"name\": {}", JsonText(&instance.name))?;
    for (key, names) in
        [("item_names", &instance.item_names), ("constraint_names", &instance.constraint_names)]
    {
        if !names.is_empty() {
            write!(out, ", \"{key}\": [{}]", joined(names.iter().map(|name| JsonText(name)), ", "))?;
        }
    }
    write!(
        out,
        ", \"profits\": [{}], \"weights\": [",
        joined(items.clone().map(|item| problem.profit(item)), ", ")
    )?;
    for row in rows.clone() {
        let weights = items.clone().map(|item| problem.weight(row, item));
        write!(out, "{}[{}]", if row > 0 { ", " } else { "" }, joined(weights, ", "))?;
    }
    writeln!(out, "], \"capacities\": [{}]}}", joined(rows.map(|row| problem.capacity(row)), ", "))
}

/// A row for each item, then the capacities.
pub fn write_csv(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let problem = &instance.problem;
    let rows = || 0..problem.constraints();
    write!(out, "name,profit")?;
    for row in rows() {
        let name =
            instance.constraint_names.get(row).cloned().unwrap_or_else(|| format!("weight{}", row + 1));
        write!(out, ",{}", cell(&name, true))?;
    }
    for item in 0..problem.items() {
        let name =
            instance.item_names.get(item).map_or_else(|| (item + 1).to_string(), |name| cell(name, false));
        write!(out, "\n{name},{}", problem.profit(item))?;
        rows().try_for_each(|row| write!(out, ",{}", problem.weight(row, item)))?;
    }
    write!(out, "\ncapacity,")?;
    rows().try_for_each(|row| write!(out, ",{}", problem.capacity(row)))?;
    writeln!(out)
}

fn cell(name: &str, is_header: bool) -> String {
    // No text file holds a NUL.
    let text = guarded(&name.replace('\0', "\u{fffd}"), is_header);
    let needs_quotes =
        text.trim() != text || text.contains([',', ';', '|', '"']) || text.contains(char::is_control);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// The count of instances, then each one with a line for each row. It has no place for names.
pub fn write_orlib(out: &mut impl Write, instances: &[Instance]) -> Result<()> {
    writeln!(out, "{}", instances.len())?;
    for Instance { problem, stated_optimum, .. } in instances {
        let (items, rows) = (0..problem.items(), 0..problem.constraints());
        writeln!(out, "{} {} {}", items.len(), rows.len(), stated_optimum.unwrap_or_default())?;
        writeln!(out, "{}", joined(items.clone().map(|item| problem.profit(item)), " "))?;
        for row in rows.clone() {
            writeln!(out, "{}", joined(items.clone().map(|item| problem.weight(row, item)), " "))?;
        }
        writeln!(out, "{}", joined(rows.map(|row| problem.capacity(row)), " "))?;
    }
    Ok(())
}
