//! Our table: a row for each item, then the limits.

use std::io::{Result, Write};

use crate::format::instance::Instance;
use crate::format::table::{guarded, holds_unlabelled_sums};
use crate::model::Decimal;

/// Limits are plain numbers in rows of their own, because a spreadsheet takes `=5` for a formula.
pub fn write_csv(out: &mut impl Write, instance: &Instance) -> Result<()> {
    let Instance { problem, item_names, constraint_names, .. } = instance;
    let objective = problem.objective();
    let rows = || 0..problem.constraints();
    let domains = || (0..problem.items()).map(|item| problem.item(item));
    let (has_least, has_most) = (
        domains().any(|item| item.lower != Some(0.into())),
        domains().any(|item| item.upper != Some(1.into())),
    );
    write!(out, "name,{}", if objective.minimises { "objective (minimise)" } else { "profit" })?;
    for row in rows() {
        let name = constraint_names.get(row).cloned().unwrap_or_else(|| format!("weight{}", row + 1));
        write!(out, ",{}", csv_cell(&name, true))?;
    }
    let number = |item, column: usize| {
        column.checked_sub(1).map_or(problem.profit(item), |row| problem.weight(row, item)).to_f64()
    };
    // The reader would take such an item for totals.
    let summing = holds_unlabelled_sums(problem.items(), 1 + problem.constraints(), &number);
    let last_cell = ",".repeat(usize::from(has_least) + usize::from(has_most));
    write!(out, "{}{}", if has_least { ",min units" } else { "" }, if has_most { ",max units" } else { "" })?;
    for item in 0..problem.items() {
        let name = item_names.get(item).map_or_else(|| (item + 1).to_string(), |name| guarded(name, false));
        let guard = if Some(item) == summing { "'" } else { "" };
        let name = quoted_if_need_be(&format!("{guard}{name}"));
        write!(out, "\n{name},{}", problem.profit(item).negated_if(objective.minimises))?;
        rows().try_for_each(|row| write!(out, ",{}", problem.weight(row, item)))?;
        for (is_listed, bound) in
            [(has_least, problem.item(item).lower), (has_most, problem.item(item).upper)]
        {
            if is_listed {
                write!(out, ",{}", bound.map_or("unlimited".into(), |bound| bound.to_string()))?;
            }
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
