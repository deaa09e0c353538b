//! Matches a list of limits to the rows, by name or in order.

use std::collections::HashMap;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::draft::Row;
use crate::format::options::ignore_flag;
use crate::format::relation::Relation;
use crate::format::sheet::Cell;
use crate::format::spelling::{Mark, Unit, is_amount, why_no_number};
use crate::format::text::{Source, counted, quoted};
use crate::format::words::{Role, folded, words};
use crate::model::Decimal;

/// One limit of a list.
#[derive(Debug, Clone, Copy)]
pub(in crate::format) struct Listed<'a> {
    /// Names its row.
    pub label: Option<Cell<'a>>,
    /// A relation that stands outside `cell`.
    pub relation: Option<Relation>,
    pub cell: Cell<'a>,
}

impl<'a> Listed<'a> {
    pub fn new(label: Option<Cell<'a>>, cell: Cell<'a>) -> Self {
        Self { label, relation: None, cell }
    }

    /// The cell without its relation.
    pub fn number(&self) -> &'a str {
        Relation::split_limit(self.cell.inside()).1
    }

    /// Whether it is like `+10%`.
    fn is_relative(&self) -> bool {
        self.number().starts_with(['+', '-', '−']) && self.number().ends_with('%')
    }
}

/// Whether a cell holds a number, with or without a relation.
pub(in crate::format) fn is_limit(cell: Cell) -> bool {
    is_amount(Relation::split_limit(cell.inside()).1)
}

/// The rows' names, to look labels up in. A row without one goes by its number from 1.
pub(super) struct Names {
    by_row: Vec<String>,
    /// The row of each name, or `None` if several rows share it.
    exact: HashMap<String, Option<usize>>,
    /// The same without case and punctuation.
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    pub fn of(rows: &[Row]) -> Result<Self> {
        let name = |(row, number): (&Row, usize)| row.name.clone().unwrap_or_else(|| number.to_string());
        let by_row = memory::collected(rows.iter().zip(1..).map(name))?;
        let index = |spelling: fn(&str) -> String| {
            let mut index = HashMap::new();
            index.try_reserve(by_row.len()).map_err(|_| Error::Memory)?;
            for (row, name) in by_row.iter().enumerate() {
                index.entry(spelling(name)).and_modify(|found| *found = None).or_insert(Some(row));
            }
            Ok::<_, Error>(index)
        };
        let (exact, mut loose) = (index(str::to_owned)?, index(folded)?);
        // `$` is not `€`, although nothing is left of either.
        loose.remove("");
        Ok(Self { by_row, exact, loose })
    }

    pub fn knows(&self, label: Cell) -> bool {
        self.entry(label.inside()).is_some()
    }

    /// The row that `label` names, as `Staff` and `max staff` both name `staff`.
    fn find(&self, source: Source, label: Cell) -> Result<usize> {
        let cause = match self.entry(label.inside()) {
            Some(Some(row)) => return Ok(row),
            Some(None) => "several resources are called",
            None => "the items have no resource",
        };
        Err(source.error(label.0, format_args!("{cause} {}", quoted(label.inside()))))
    }

    fn entry(&self, label: &str) -> Option<Option<usize>> {
        let without_limit_words = || {
            let names_limit = |word: &String| Role::Capacity.is(word) || Relation::spelt(word).is_some();
            let mut bare: String = words(label).into_iter().filter(|word| !names_limit(word)).collect();
            bare.extend(label.chars().filter(char::is_ascii_digit));
            self.loose.get(&bare)
        };
        self.exact.get(label).or_else(|| self.loose.get(&folded(label))).or_else(without_limit_words).copied()
    }
}

/// Sets the limits of `rows`. One that is not listed keeps its own, and must have one.
pub(in crate::format) fn assign(
    source: Source,
    listed: &[Listed],
    rows: &mut [Row],
    mark: Mark,
) -> Result<()> {
    if let [only @ Listed { label: None, .. }] = listed
        && only.is_relative()
        && rows.iter().all(Row::has_limit)
    {
        let change = |row: &mut Row| set_limit(source, only, only.relation, row, &"a row", mark).map(drop);
        return rows.iter_mut().try_for_each(change);
    }
    let (names, mut given) = (Names::of(rows)?, memory::filled([false; 2], rows.len())?);
    let mismatch = format!("{} for {}", counted(listed.len(), "capacity"), counted(rows.len(), "resource"));
    for (index, limit) in listed.iter().enumerate() {
        let row = match limit.label {
            None if listed.len() != rows.len() => {
                let known: Vec<String> = names.by_row.iter().take(12).map(|name| quoted(name)).collect();
                let advice = if listed.len() < rows.len() {
                    ". Name each, as in NAME=5, and leave out the others with --ignore"
                } else {
                    ""
                };
                return Err(
                    source.error(limit.cell.0, format_args!("{mismatch} ({}){advice}", known.join(", ")))
                );
            }
            None => index,
            Some(label) => names.find(source, label)?,
        };
        let name = quoted(&names.by_row[row]);
        let label = limit.label.map(Cell::inside).filter(|label| folded(label) != folded(&names.by_row[row]));
        let stated = limit.relation.or_else(|| Relation::stated_in(label?));
        let relation = set_limit(source, limit, stated, &mut rows[row], &name, mark)?;
        for (side, other) in given[row].iter_mut().zip([Relation::AtMost, Relation::AtLeast]) {
            if relation != other && std::mem::replace(side, true) {
                return Err(source.error(limit.cell.0, format_args!("the capacity of {name} is given twice")));
            }
        }
    }
    let mut missing =
        rows.iter().zip(&names.by_row).filter(|(row, _)| !row.has_limit()).map(|(_, name)| name).peekable();
    let Some(first) = missing.peek().map(|name| quoted(name)) else { return Ok(()) };
    Err(Error::Data(format!(
        "{mismatch}: {first} has none. Give it one, or leave it out with {}",
        ignore_flag(missing)
    )))
}

/// Without a relation, the number replaces the row's own limit, or the upper one of two. Returns the relation.
fn set_limit(
    source: Source,
    limit: &Listed,
    stated: Option<Relation>,
    row: &mut Row,
    name: &dyn std::fmt::Display,
    mark: Mark,
) -> Result<Relation> {
    let relation =
        Relation::split_limit(limit.cell.inside()).0.or(stated).unwrap_or(match (row.lower, row.upper) {
            (None, None) => row.relation,
            (Some(_), None) => Relation::AtLeast,
            (lower, upper) if lower == upper => Relation::Equal,
            _ => Relation::AtMost,
        });
    let own = if relation == Relation::AtLeast { row.lower } else { row.upper };
    let number = match (own, mark.read_amount(limit.number()).filter(|_| limit.is_relative())) {
        (Some(own), Some((share, _))) => own.plus(own.max(-own).times(share)),
        (None, Some(_)) => {
            return Err(source.error(limit.cell.0, format_args!("{name} has no limit of its own to change")));
        }
        (_, None) => read_limit(source, limit.cell, row, name, mark)?,
    };
    row.set_limit(relation, number);
    Ok(relation)
}

/// The number in a limit's cell. It is refused if it seems to be in another unit than the row's weights.
pub(in crate::format) fn read_limit(
    source: Source,
    cell: Cell,
    row: &Row,
    name: &dyn std::fmt::Display,
    mark: Mark,
) -> Result<Decimal> {
    let refusal = |cause: &str| {
        source.error(cell.0, format_args!("the capacity of {name} {cause}: {}", quoted(cell.inside())))
    };
    let (relation, text) = Relation::split_limit(cell.inside());
    let Some((limit, unit)) = mark.read_amount(text) else {
        let is_strict = relation.is_none() && text.starts_with(['<', '>']);
        return Err(if is_strict {
            refusal("is strict, so write <= or >=")
        } else {
            refusal(&why_no_number(text))
        });
    };
    let size = limit.magnitude();
    let sizes = || row.weights.iter().map(Decimal::magnitude).filter(|&size| size > 0.0);
    let cause = match (row.unit, unit) {
        _ if size == 0.0 || row.unit == Some(unit) => return Ok(limit),
        (Some(Unit::Duration), _) if sizes().next().is_some() => {
            "is no duration such as 8:00, as its weights are"
        }
        (_, Unit::Duration) if sizes().next().is_some() => "is a duration, but its weights are not",
        (Some(Unit::PlainOrPercent), Unit::Plain)
            if size > 1.0
                && sizes().all(|size| size < 1.0)
                && (f64::MIN_POSITIVE..size).contains(&sizes().sum()) =>
        {
            "is above the sum of its weights, which may be percentages, so write both alike or save the workbook as .xlsx"
        }
        (_, Unit::Percent) if sizes().any(|size| size > 1.0) || sizes().all(|size| size == 1.0) => {
            "is a percentage, but its weights are not (a change is written with a sign, as +10%)"
        }
        (Some(Unit::Percent), _) if size > 1.0 => "lacks the % that its weights have",
        (Some(Unit::Plain | Unit::PlainOrPercent), Unit::Multiple) if size > 30.0 * sizes().sum::<f64>() => {
            "is in thousands or millions, and its weights may be too, so write both alike"
        }
        (Some(Unit::Multiple), Unit::Plain) if sizes().all(|weight| weight > size) => {
            "lacks the thousands or millions that its weights have"
        }
        _ => return Ok(limit),
    };
    Err(refusal(cause))
}
