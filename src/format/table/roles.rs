//! Sorts the records into items, capacities and totals, and the fields into names, profits and resources.

use super::grid::Grid;
use super::guard::{is_label_header, is_total, keyword};
use super::sheet::Cell;
use crate::error::Result;
use crate::format::instance::Notes;
use crate::format::spelling::Mark;
use crate::format::text::quoted;
use crate::format::words::{Role, folded, words};
use crate::memory;
use crate::problem::Decimal;

#[derive(Debug, Default)]
pub(super) struct Roles {
    pub items: Vec<usize>,
    /// The capacities, each in its resource's field.
    pub capacity_record: Option<usize>,
    pub total_records: Vec<usize>,
    /// Labelled as capacities, but shifted into the field of the profits.
    pub shifted_capacities: Option<usize>,
    pub name: Option<usize>,
    pub profit: usize,
    pub resources: Vec<usize>,
    pub capacity_fields: Vec<usize>,
}

/// `budget` is a resource as a header, and a capacity as a label.
pub(super) fn labels_capacities(cell: Cell) -> bool {
    let label = keyword(cell.inside());
    !cell.is_number()
        && (Role::Capacity.is_in(label) || words(label).iter().any(|word| word.starts_with("budget")))
}

fn is_blank(cell: Cell) -> bool {
    matches!(cell.inside().trim(), "" | "-" | "–" | "—" | "<=" | "≤")
}

impl Roles {
    /// With `capacities_given`, they come from outside the grid.
    pub fn of(grid: &Grid, capacities_given: bool, notes: &mut Notes) -> Result<Self> {
        let mut roles = Self { profit: profit_field(grid)?, ..Self::default() };
        roles.sort_records(grid, notes)?;
        if roles.capacity_record.is_none() && !capacities_given {
            roles.find_odd_capacities(grid)?;
        }
        let in_a_field = roles.capacity_record.or(roles.shifted_capacities).is_none() && !capacities_given;
        roles.sort_fields(grid, in_a_field, notes)?;
        Ok(roles)
    }

    fn sort_records(&mut self, grid: &Grid, notes: &mut Notes) -> Result<()> {
        let source = grid.sheet.source;
        for record in 1..grid.records() {
            let (profit, cells) = (grid.cell(record, self.profit), grid.record(record));
            let mut texts = cells.clone().filter(|cell| !cell.is_empty() && !cell.is_number());
            let Some(first) = cells.clone().find(|cell| !cell.is_empty()) else { continue };
            let has_digits = || {
                cells.clone().any(|cell| {
                    cell.inside().starts_with(|first: char| first.is_ascii_digit()) || cell.is_number()
                })
            };
            let is_remark = || {
                let repeats_header =
                    cells.clone().zip(grid.record(0)).all(|(cell, header)| cell.0 == header.0);
                repeats_header
                    || !has_digits()
                        && (record == 1
                            || record + 1 == grid.records()
                            || cells.clone().filter(|cell| !cell.is_empty()).count() == 1)
            };
            if (is_blank(profit) || labels_capacities(profit))
                && texts.clone().any(labels_capacities)
                && (grid.fields() == 2 || !is_remark())
            {
                if let Some(earlier) = self.capacity_record.replace(record) {
                    let (line, column) = source.position(grid.cell(earlier, 0).0);
                    return Err(source.error(
                        first.0,
                        format_args!("capacities stand here and at line {line}, column {column}"),
                    ));
                }
            } else if !profit.is_number() && is_remark() {
                let noun = grid.nouns().0;
                notes.add(|| {
                    format!(
                        "skipped the {noun} without numbers at {} on line {}",
                        quoted(first.inside()),
                        source.line(first.0)
                    )
                });
            } else if texts.next().is_some_and(|label| is_total(keyword(label.inside()))) {
                memory::push(&mut self.total_records, record)?;
            } else {
                memory::push(&mut self.items, record)?;
            }
        }
        Ok(())
    }

    /// Finds `capacity,0,50,4` and `capacity,50,4`, where the profit's cell should be empty.
    fn find_odd_capacities(&mut self, grid: &Grid) -> Result<()> {
        let is_labelled = |&record: &usize| {
            grid.record(record)
                .find(|cell| !cell.is_empty() && !cell.is_number())
                .is_some_and(|label| labels_capacities(label) && words(label.inside()).len() == 1)
        };
        let ends = [self.items.len().saturating_sub(1), 0];
        let Some(index) = ends.into_iter().find(|&index| self.items.get(index).is_some_and(is_labelled))
        else {
            return Ok(());
        };
        let record = self.items[index];
        if grid.cell(record, self.profit).inside().trim().bytes().all(|byte| b"0.,".contains(&byte)) {
            self.capacity_record = Some(self.items.remove(index));
        } else if grid.cell(record, grid.fields() - 1).is_empty() {
            self.shifted_capacities = Some(self.items.remove(index));
        }
        Ok(())
    }

    fn sort_fields(&mut self, grid: &Grid, capacities_in_a_field: bool, notes: &mut Notes) -> Result<()> {
        let noun = grid.nouns().1;
        // The rank says how likely a field is to hold the names.
        let mut labels = Vec::new();
        for field in (0..grid.fields()).filter(|&field| field != self.profit) {
            let header = keyword(grid.header(field).inside());
            let cells =
                || self.items.iter().map(|&record| grid.cell(record, field)).filter(|cell| !cell.is_empty());
            let (filled, numbers) = (cells().count(), cells().filter(|cell| cell.is_number()).count());
            let capacity =
                self.capacity_record.map(|record| grid.cell(record, field)).filter(|&cell| !is_blank(cell));
            let has_capacity = capacity.is_some_and(|cell| {
                cell.is_number()
                    || cell.inside().starts_with(|first: char| first.is_ascii_digit())
                        && !labels_capacities(cell)
            });
            let is_running = || {
                (0..2).any(|first| {
                    cells().zip(first..).all(|(cell, number)| cell.inside().parse() == Ok::<usize, _>(number))
                })
            };
            if filled == 0 && !has_capacity {
                continue;
            } else if is_label_header(header)
                || header.is_empty() && numbers == self.items.len() && is_running()
            {
                let rank = if Role::Index.is_in(header) || !Role::Name.is_in(header) {
                    3
                } else {
                    usize::from(!folded(header).contains("name"))
                };
                memory::push(&mut labels, (rank, field))?;
            } else if capacity.is_some_and(labels_capacities) && !has_capacity
                || !has_capacity && 2 * numbers < filled
            {
                let is_names = capacity.is_some_and(labels_capacities) || field == 0;
                memory::push(&mut labels, (if is_names { 2 } else { 4 }, field))?;
            } else if capacities_in_a_field && Role::Capacity.is_in(header) {
                memory::push(&mut self.capacity_fields, field)?;
            } else if header.is_empty() {
                let place = cells().next().unwrap_or(grid.header(field)).0;
                return Err(grid
                    .sheet
                    .source
                    .error(place, format_args!("this {noun} of numbers has no header")));
            } else {
                memory::push(&mut self.resources, field)?;
            }
        }
        if capacities_in_a_field && self.capacity_fields.is_empty() {
            self.take_lone_budget(grid);
        }
        let total = self.resources.iter().rposition(|&field| is_total(keyword(grid.header(field).inside())));
        if let Some(index) = total.filter(|&index| self.sums_the_others(grid, self.resources[index])) {
            memory::push(&mut labels, (5, self.resources.remove(index)))?;
        }
        // Remarks after the numbers are not names.
        self.name = labels
            .iter()
            .min()
            .filter(|&&(rank, field)| rank < 4 || rank == 4 && field < self.profit)
            .map(|label| label.1);
        for &(_, field) in labels.iter().filter(|label| Some(label.1) != self.name) {
            notes.add(|| format!("ignored the {noun} {}", quoted(grid.header(field).inside())));
        }
        Ok(())
    }

    /// A field `total` is a resource only if it has a capacity of its own, and not the sum of the others.
    fn sums_the_others(&self, grid: &Grid, total: usize) -> bool {
        let Some(record) = self.capacity_record else {
            return false;
        };
        [Mark::Point, Mark::Comma].into_iter().any(|mark| {
            let capacity =
                |&field: &usize| mark.read(grid.cell(record, field).inside()).map_or(0.0, Decimal::to_f64);
            let others: f64 = self.resources.iter().filter(|&&field| field != total).map(capacity).sum();
            grid.cell(record, total).is_empty()
                || others > 0.0 && (capacity(&total) - others).abs() <= 1e-12 * others
        })
    }

    /// A field `budget` with a single number, beside several items, is the capacity.
    fn take_lone_budget(&mut self, grid: &Grid) {
        let is_lone = |&field: &usize| {
            labels_capacities(grid.header(field))
                && self.items.iter().filter(|&&record| !grid.cell(record, field).is_empty()).count() == 1
        };
        if let Some(index) = self.resources.iter().position(is_lone).filter(|_| self.items.len() > 1) {
            self.capacity_fields.push(self.resources.remove(index));
        }
    }
}

/// Of several headers that could mean the profit, those with a capacity are resources.
fn profit_field(grid: &Grid) -> Result<usize> {
    let is_candidate = |&field: &usize| Role::Profit.is_in(keyword(grid.header(field).inside()));
    let mut candidates = memory::collected((0..grid.fields()).filter(is_candidate))?;
    if candidates.len() > 1 {
        let holds_capacities = |&record: &usize| {
            candidates.iter().any(|&field| is_blank(grid.cell(record, field)))
                && grid.record(record).any(labels_capacities)
        };
        if let Some(record) = (1..grid.records()).find(holds_capacities) {
            candidates.retain(|&field| is_blank(grid.cell(record, field)));
        }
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
