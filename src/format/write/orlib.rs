//! OR-Library's layout of bare numbers.

use std::io::{Result, Write};

use crate::format::instance::Instance;
use crate::model::Decimal;

/// The count of instances, then each one with a line for each row. It has no place for names.
pub fn write_orlib(out: &mut impl Write, instances: &[Instance]) -> Result<()> {
    writeln!(out, "{}", instances.len())?;
    for Instance { problem, stated_optimum, .. } in instances {
        let (items, rows) = (0..problem.items(), 0..problem.constraints());
        writeln!(out, "{} {} {}", items.len(), rows.len(), stated_optimum.unwrap_or_default())?;
        write_line(out, items.clone().map(|item| problem.profit(item)))?;
        for row in rows.clone() {
            let is_negated = problem.limits(row).1.is_none();
            let weights = items.clone().map(|item| problem.weight(row, item).negated_if(is_negated));
            write_line(out, weights)?;
        }
        let capacity = |(lower, upper): (Option<Decimal>, _)| lower.map(|lower| -lower).or(upper);
        write_line(out, rows.filter_map(|row| capacity(problem.limits(row))))?;
    }
    Ok(())
}

fn write_line(out: &mut impl Write, numbers: impl Iterator<Item = Decimal>) -> Result<()> {
    numbers
        .enumerate()
        .try_for_each(|(index, number)| write!(out, "{}{number}", if index > 0 { " " } else { "" }))?;
    writeln!(out)
}
