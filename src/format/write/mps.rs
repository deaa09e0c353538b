//! Free MPS. It always minimises the negated profits, because some readers refuse or ignore `OBJSENSE`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{Result, Write};

use super::identifiers::{OBJECTIVE, legal};
use super::model::{Model, Number, Row, Tightening};
use crate::format::instance::Instance;
use crate::format::relation::Relation;
use crate::format::reserved::{NEGATED_COMMENT, ONE};
use crate::model::{Decimal, Item};

/// A line of ROWS, and its entries in RHS and RANGES.
struct Line<'a> {
    row: &'a Row,
    name: String,
    relation: Relation,
    limit: Decimal,
    range: Option<Decimal>,
}

/// Writes the model, with the rows of `tightening` if given. Short names keep to the fixed format's columns.
pub fn write_mps(out: &mut impl Write, instance: &Instance, tightening: Option<&Tightening>) -> Result<()> {
    let mut model = Model::new(instance, &instance.item_names, tightening);
    model.fit_fixed_columns();
    let lines: Vec<Line> = model.rows.iter().enumerate().flat_map(|(index, row)| lines(index, row)).collect();
    let objective = instance.problem.objective();
    let constant = objective.constant.negated_if(!objective.minimises);
    writeln!(out, "*SENSE:Minimize")?;
    if !objective.minimises {
        writeln!(out, "{NEGATED_COMMENT}")?;
    }
    model.write_names(out, '*')?;
    writeln!(out, "NAME          {}\nROWS\n N  {OBJECTIVE}", legal(&instance.name, 'm'))?;
    for Line { name, relation, .. } in &lines {
        let kind = match relation {
            Relation::AtMost => 'L',
            Relation::AtLeast => 'G',
            Relation::Equal => 'E',
        };
        writeln!(out, " {kind}  {name}")?;
    }
    writeln!(out, "COLUMNS")?;
    write_columns(out, instance, &model, &lines)?;
    if constant != Decimal::default() {
        write_entry(out, ONE, OBJECTIVE, constant)?;
    }
    writeln!(out, "RHS")?;
    lines.iter().try_for_each(|line| write_entry(out, "RHS", &line.name, line.limit))?;
    if lines.iter().any(|line| line.range.is_some()) {
        writeln!(out, "RANGES")?;
        let mut ranges = lines.iter().filter_map(|line| Some((&line.name, line.range?)));
        ranges.try_for_each(|(name, range)| write_entry(out, "RHS", name, range))?;
    }
    writeln!(out, "BOUNDS")?;
    for (item, variable) in model.variables.iter().enumerate() {
        write_bounds(out, variable, instance.problem.item(item))?;
    }
    if constant != Decimal::default() {
        writeln!(out, " FX BND       {ONE:8}  1")?;
    }
    writeln!(out, "ENDATA")
}

/// A row with two limits is one line with a range, if the range reads back to the same lower limit.
fn lines(index: usize, row: &Row) -> impl Iterator<Item = Line<'_>> {
    let range = row.lower.zip(row.upper).and_then(|(lower, upper)| {
        let range = upper.plus(-lower);
        (lower < upper && range.as_read() == range && upper.plus(-range) == lower).then_some(range)
    });
    let sides = row.sides(index).into_iter().take(if range.is_some() { 1 } else { 2 });
    sides.map(move |(name, relation, limit)| Line { row, name, relation, limit, range })
}

/// Merges the rows, which are each in the order of the items, so that no copy by columns is needed.
fn write_columns(out: &mut impl Write, instance: &Instance, model: &Model, lines: &[Line]) -> Result<()> {
    let mut rows: Vec<_> = lines.iter().map(|line| model.terms(line.row)).collect();
    let mut next = |line: usize| rows[line].next().map(|(item, weight)| Reverse((item, line, weight)));
    let mut waiting: BinaryHeap<_> = (0..lines.len()).filter_map(&mut next).collect();
    let mut is_in_marker = false;
    for (item, variable) in model.variables.iter().enumerate() {
        if is_in_marker == instance.problem.item(item).is_continuous {
            is_in_marker = !is_in_marker;
            write_marker(out, is_in_marker)?;
        }
        write_entry(out, variable, OBJECTIVE, -instance.problem.profit(item))?;
        while let Some(&Reverse((_, line, weight))) = waiting.peek().filter(|first| first.0.0 == item) {
            write_entry(out, variable, &lines[line].name, weight)?;
            waiting.pop();
            waiting.extend(next(line));
        }
    }
    if is_in_marker { write_marker(out, false) } else { Ok(()) }
}

fn write_marker(out: &mut impl Write, opens: bool) -> Result<()> {
    writeln!(out, "    MARKER    'MARKER'                 '{}'", if opens { "INTORG" } else { "INTEND" })
}

/// A missing upper bound is written too, since some readers take an integer without one for a binary.
fn write_bounds(out: &mut impl Write, variable: &str, item: Item) -> Result<()> {
    let mut line = |kind: &str, bound: Option<Decimal>| match bound {
        Some(bound) => writeln!(out, " {kind} BND       {variable:8}  {}", Number(bound)),
        None => writeln!(out, " {kind} BND       {variable}"),
    };
    match (item.lower, item.upper) {
        _ if item == Item::up_to(1) => line("BV", None),
        (None, None) => line("FR", None),
        (lower, upper) if lower == upper => line("FX", upper),
        (lower, upper) => {
            // A negative upper bound alone would take the lower bound away.
            if lower != Some(0.into()) || upper.is_some_and(Decimal::is_negative) {
                line(if lower.is_some() { "LO" } else { "MI" }, lower)?;
            }
            line(if upper.is_some() { "UP" } else { "PL" }, upper)
        }
    }
}

fn write_entry(out: &mut impl Write, column: &str, row: &str, number: Decimal) -> Result<()> {
    writeln!(out, "    {column:8}  {row:8}  {}", Number(number))
}
