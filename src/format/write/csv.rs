//! Our table: a row for each item, then the limits.

use std::io::{Result, Write};

use crate::format::instance::Instance;
use crate::format::table::{guarded, holds_unlabelled_sums};
use crate::model::Decimal;

/// Limits are plain numbers in rows of their own, because a spreadsheet takes `=5` for a formula.
pub fn write_csv(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let Instance { problem, item_names, constraint_names, objective, .. } = instance;
    let rows = || 0..problem.constraints();
    let has_quantities = (0..problem.items()).any(|item| problem.quantity(item) != 1);
    write!(out, "name,{}", if objective.minimises { "objective (minimise)" } else { "profit" })?;
    for row in rows() {
        let name = constraint_names.get(row).cloned().unwrap_or_else(|| format!("weight{}", row + 1));
        write!(out, ",{}", csv_cell(&name, true))?;
    }
    let (last_header, last_cell) = if has_quantities { (",max units", ",") } else { ("", "") };
    write!(out, "{last_header}")?;
    let number = |item, column: usize| {
        column.checked_sub(1).map_or(problem.profit(item), |row| problem.weight(row, item)).to_f64()
    };
    // The reader would take such an item for totals.
    let summing = holds_unlabelled_sums(problem.items(), 1 + problem.constraints(), &number);
    for item in 0..problem.items() {
        let name = item_names.get(item).map_or_else(|| (item + 1).to_string(), |name| guarded(name, false));
        let guard = if Some(item) == summing { "'" } else { "" };
        let name = quoted_if_need_be(&format!("{guard}{name}"));
        write!(out, "\n{name},{}", problem.profit(item).negated_if(objective.minimises))?;
        rows().try_for_each(|row| write!(out, ",{}", problem.weight(row, item)))?;
        if has_quantities {
            write!(out, ",{}", problem.quantity(item))?;
        }
    }
    if objective.constant != Decimal::default() {
        write!(out, "\nobjective constant,{}{}{last_cell}", objective.constant, ",".repeat(rows().len()))?;
    }
    let (lower, upper): (Vec<_>, Vec<_>) = rows().map(|row| problem.limits(row)).unzip();
    for (label, limits) in [("minimum", lower), ("capacity", upper)] {
        if limits.iter().any(Option::is_some) || limits.is_empty() && label == "capacity" {
            write!(out, "\n{label},")?;
            for limit in limits {
                write!(out, ",{}", limit.map_or(String::new(), |limit| limit.to_string()))?;
            }
            write!(out, "{last_cell}")?;
        }
    }
    writeln!(out)
}

/// A name as a cell that stays text, for a spreadsheet and for our reader.
pub(in crate::format) fn csv_cell(name: &str, is_header: bool) -> String {
    quoted_if_need_be(&guarded(name, is_header))
}

fn quoted_if_need_be(text: &str) -> String {
    // No text file holds a NUL.
    let text = text.replace('\0', "\u{fffd}");
    let needs_quotes =
        text.trim() != text || text.contains([',', ';', '|', '"']) || text.contains(char::is_control);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
