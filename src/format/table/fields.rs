//! Sorts the fields of a grid into names, profits, resources, capacities, rules and remarks.

use super::grid::Grid;
use super::header::{Header, is_derived, names_objective};
use super::labels::{is_label_header, is_total, keyword, labels_capacities};
use super::records::{Records, is_blank, is_signed_limit};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::capacities::Given;
use crate::format::relation::Relation;
use crate::format::rules::{Rule, flag};
use crate::format::sheet::Cell;
use crate::format::spelling::Mark;
use crate::format::text::quoted;
use crate::format::words::{Role, folded, optimisation, sounds_like_a_resource, words};
use crate::model::Decimal;

#[derive(Debug, Default)]
pub(super) struct Fields {
    pub name: Option<usize>,
    /// Rules may name items by this too.
    pub id: Option<usize>,
    pub profit: usize,
    pub resources: Vec<usize>,
    pub capacities: Vec<usize>,
    pub rules: Vec<(Rule, usize)>,
    /// Text, and numbers that nothing limits.
    pub ignored: Vec<usize>,
}

/// What a field holds. Those before `Remarks` may be the items' names, the likeliest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    HeadedName,
    HeadedItem,
    /// The first field, or the one with the label of the capacities.
    Labels,
    Index,
    TextBeforeProfit,
    Remarks,
    Numbers,
    Empty,
}

/// Where limits come from, other than the grid.
#[derive(Clone, Copy)]
pub(super) struct Outside<'g> {
    pub given: Option<&'g Given>,
    pub above: bool,
}

impl Fields {
    pub fn of(grid: &Grid, profit: usize, records: &Records, outside: Outside) -> Result<Self> {
        let (source, noun) = (grid.sheet.source, grid.nouns().1);
        let has_own_limits = records.has_limits() || outside.above;
        let names_limits = |field: usize| {
            let text = keyword(grid.header(field).inside());
            Role::Capacity.is_in(text)
                && Rule::of(text).is_none()
                && !is_limited(grid, records, field)
                && !outside.given.is_some_and(|given| given.names(text))
        };
        // Limits that do not stand in their resources' fields may be for any field, so none of these is left out.
        let has_listed_limits = outside.above
            || records.shifted_capacities.is_some()
            || !has_own_limits && (0..grid.fields()).any(names_limits);
        let (mut fields, mut others) = (Self { profit, ..Self::default() }, Vec::new());
        for field in (0..grid.fields()).filter(|&field| field != profit) {
            let (header, limited) = (grid.header(field), is_limited(grid, records, field));
            let text = keyword(header.inside());
            let (kind, is_named) = (
                kind(grid, records, field, profit, limited),
                outside.given.is_some_and(|given| given.names(text)),
            );
            let rule = (!limited && kind != Kind::Empty && !(is_named && kind == Kind::Numbers))
                .then(|| rule(grid, records, field, kind))
                .flatten();
            let is_spare = || {
                let is_left_out =
                    !has_listed_limits && outside.given.map_or(!records.limits.is_empty(), Given::is_by_name);
                !limited
                    && !is_named
                    && (is_derived(text)
                        || is_left_out && !sounds_like_a_resource(text) && Rule::of(text).is_none())
            };
            let holds_capacities = || {
                !has_own_limits
                    && !limited
                    && Role::Capacity.is_in(text)
                    && outside.given.is_none_or(|given| given.is_by_name() && !is_named)
            };
            match (kind, rule) {
                (_, Some(Rule::Unknown)) => {
                    let message = format!("the {noun} {} looks like a rule. {}", quoted(text), Rule::ADVICE);
                    return Err(source.error(header.0, message));
                }
                (_, Some(rule)) => memory::push(&mut fields.rules, (rule, field))?,
                (Kind::Empty, _) => {}
                (Kind::Numbers, _) if header.is_empty() => {
                    return Err(source.error(header.0, format_args!("this {noun} of numbers has no header")));
                }
                (Kind::Numbers, _) if optimisation(&words(text)).is_some() => {
                    return Err(
                        source.error(header.0, format_args!("{} is a second objective", quoted(text)))
                    );
                }
                (Kind::Numbers, _) if holds_capacities() => memory::push(&mut fields.capacities, field)?,
                (Kind::Numbers, _) if is_spare() => memory::push(&mut others, (Kind::Remarks, field))?,
                (Kind::Numbers, _) => memory::push(&mut fields.resources, field)?,
                (kind, _) => memory::push(&mut others, (kind, field))?,
            }
        }
        if !has_own_limits && fields.capacities.is_empty() && outside.given.is_none_or(Given::is_relative) {
            fields.capacities.extend(take_lone_budget(grid, records, &mut fields.resources));
        }
        if let Some(total) = take_total(grid, records, &mut fields.resources) {
            memory::push(&mut others, (Kind::Remarks, total))?;
        }
        fields.name = others.iter().min().filter(|(kind, _)| *kind < Kind::Remarks).map(|&(_, field)| field);
        others.retain(|&(_, field)| Some(field) != fields.name);
        fields.id = others.iter().min().filter(|(kind, _)| *kind <= Kind::Index).map(|&(_, field)| field);
        fields.ignored = memory::collected(others.into_iter().map(|(_, field)| field))?;
        Ok(fields)
    }
}

/// Whether the table gives `field` a limit or a relation, be it one that cannot be read.
fn is_limited(grid: &Grid, records: &Records, field: usize) -> bool {
    let has_digit = |cell: Cell| cell.inside().contains(|next: char| next.is_ascii_digit());
    let header = keyword(grid.header(field).inside());
    // The field of the names holds the label of the limits, and both may have digits.
    let may_be_resource = field > 0 && !is_label_header(header);
    let holds_amounts = || grid.down(field, &records.items).all(has_digit);
    let is_limit = |cell: Cell| {
        is_signed_limit(cell)
            || !labels_capacities(cell) && cell.looks_numeric()
            || may_be_resource && has_digit(cell) && holds_amounts()
            || may_be_resource && sounds_like_a_resource(header) && !labels_capacities(cell)
    };
    records.limit_cells(grid, field).any(|(_, cell)| is_limit(cell))
        || field > 0
            && records
                .relations
                .is_some_and(|record| Relation::spelt(grid.cell(record, field).inside()).is_some())
        || Header::parse(header).name != header
}

fn rule(grid: &Grid, records: &Records, field: usize, kind: Kind) -> Option<Rule> {
    let header = keyword(grid.header(field).inside());
    let cells = || grid.down(field, &records.items);
    // `max units` beside `units` is that resource's capacity.
    let limits_another = || {
        let bare: String = words(header).into_iter().filter(|word| !Role::Capacity.is(word)).collect();
        (0..grid.fields()).any(|other| other != field && folded(grid.header(other).inside()) == bare)
    };
    match Rule::of(header)? {
        _ if records.limit_cells(grid, field).any(|(_, cell)| labels_capacities(cell)) && field == 0 => None,
        // Such as `Hours required`.
        Rule::Unknown if kind == Kind::Numbers && !cells().all(|cell| flag(cell.inside()).is_some()) => None,
        Rule::Unknown if kind <= Kind::HeadedItem => None,
        Rule::MostUnits if !records.has_limits() && limits_another() => None,
        rule => Some(rule),
    }
}

fn kind(grid: &Grid, records: &Records, field: usize, profit: usize, limited: bool) -> Kind {
    let header = keyword(grid.header(field).inside());
    let cells = || grid.down(field, &records.items);
    let mostly_numbers = || {
        let (numbers, others) =
            cells().filter(|&cell| !is_blank(cell)).fold((0, 0), |(numbers, others), cell| {
                if cell.is_number() { (numbers + 1, others) } else { (numbers, others + 1) }
            });
        numbers > 0 && numbers >= others
    };
    let holds_label = !limited && records.limit_cells(grid, field).any(|(_, cell)| labels_capacities(cell));
    let runs_from =
        |first: usize| cells().zip(first..).all(|(cell, number)| cell.inside().parse() == Ok(number));
    let is_running = || (runs_from(0) || runs_from(1)) && cells().count() == records.items.len();
    // With a capacity, a field `items` or `number` limits the count.
    let is_label = is_label_header(header) && (!limited || folded(header) == "id" || is_running());
    if cells().next().is_none() && !limited {
        Kind::Empty
    } else if is_label && Role::Name.is_in(header) && !Role::Index.is_in(header) {
        if folded(header).contains("name") { Kind::HeadedName } else { Kind::HeadedItem }
    } else if is_label || header.is_empty() && is_running() {
        Kind::Index
    } else if limited || !holds_label && mostly_numbers() {
        Kind::Numbers
    } else if holds_label || field == 0 {
        Kind::Labels
    } else if holds_amounts_in_words(header, cells()) {
        Kind::Numbers
    } else if field < profit {
        Kind::TextBeforeProfit
    } else {
        Kind::Remarks
    }
}

/// A field `weight` full of `12 kg` is a resource whose cells cannot be read, and no remark.
fn holds_amounts_in_words<'a>(header: &str, mut cells: impl Iterator<Item = Cell<'a>>) -> bool {
    sounds_like_a_resource(header)
        && cells.all(|cell| cell.looks_numeric() && !cell.inside().contains(['/', ':', '-']))
}

/// A field `budget` with a single number, beside several items, is the capacity.
fn take_lone_budget(grid: &Grid, records: &Records, resources: &mut Vec<usize>) -> Option<usize> {
    let is_lone = |&field: &usize| {
        labels_capacities(grid.header(field)) && grid.down(field, &records.items).count() == 1
    };
    let index =
        resources.iter().position(is_lone).filter(|_| records.items.len() > 1 && resources.len() > 1)?;
    Some(resources.remove(index))
}

/// A field `total` is a resource only if it has a capacity of its own, and not the sum of the others.
fn take_total(grid: &Grid, records: &Records, resources: &mut Vec<usize>) -> Option<usize> {
    let [limits] = records.limits[..] else { return None };
    let index = resources.iter().rposition(|&field| is_total(keyword(grid.header(field).inside())))?;
    let total = resources[index];
    let is_sum = |mark: Mark| {
        let capacity =
            |&field: &usize| mark.read(grid.cell(limits.record, field).inside()).map_or(0.0, Decimal::to_f64);
        let others: f64 = resources.iter().filter(|&&field| field != total).map(capacity).sum();
        others > 0.0 && (capacity(&total) - others).abs() <= 1e-12 * others
    };
    (grid.cell(limits.record, total).is_empty() || is_sum(Mark::Point) || is_sum(Mark::Comma))
        .then(|| resources.remove(index))
}

/// Of several headers that could mean the profit, those with a limit are resources, and ratios are spare.
pub(super) fn profit_field(grid: &Grid) -> Result<usize> {
    let header = |field: usize| keyword(grid.header(field).inside());
    let mut candidates =
        memory::collected((0..grid.fields()).filter(|&field| names_objective(header(field))))?;
    let labels_limits = |cell: Cell| labels_capacities(cell) || Relation::spelt(cell.inside()).is_some();
    for record in 1..grid.records() {
        if candidates.len() > 1
            && candidates.iter().any(|&field| is_blank(grid.cell(record, field)))
            && grid.record(record).any(labels_limits)
        {
            candidates.retain(|&field| is_blank(grid.cell(record, field)));
        }
    }
    if candidates.iter().any(|&field| !is_derived(header(field))) {
        candidates.retain(|&field| !is_derived(header(field)));
    }
    let source = grid.sheet.source;
    match candidates[..] {
        [only] => Ok(only),
        [one, other, ..] => {
            let (first, second) = (quoted(grid.header(one).inside()), quoted(grid.header(other).inside()));
            Err(source.error(
                grid.header(other).0,
                format_args!("both {first} and {second} could be the profit; rename or remove one"),
            ))
        }
        [] => Err(source.error(grid.header(0).0, "no header says \"profit\" or \"value\"")),
    }
}
