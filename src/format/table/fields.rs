//! Sorts the fields of a grid into names, profits, resources, capacities and rules. The rest must be harmless.

use super::grid::Grid;
use super::header::{Header, names_objective};
use super::labels::{labels_capacities, says_total};
use super::records::{Records, is_signed_limit};
use super::sums::is_close;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::capacities::{Given, Listed};
use crate::format::relation::Relation;
use crate::format::request::Request;
use crate::format::rules::Rule;
use crate::format::sheet::Cell;
use crate::format::spelling::{Mark, is_amount, is_error_value};
use crate::format::text::quoted;
use crate::format::unused::{Column, Content, describes, is_label_header, names_a_ratio};
use crate::format::words::{Role, folded, has_phrase, names_any_limit, optimisation, words};

/// A grid whose records and fields have been sorted.
pub(super) struct Table<'a, 's> {
    pub grid: Grid<'a, 's>,
    pub records: Records,
    pub fields: Fields,
    /// The limits above the header, and the other rows of the sheet there.
    pub above: Vec<Listed<'a>>,
    pub titles: Vec<usize>,
    pub mark: Mark,
}

impl Table<'_, '_> {
    /// The profit's field and the resources'.
    pub fn numeric_fields(&self) -> impl Iterator<Item = usize> + Clone {
        [self.fields.profit].into_iter().chain(self.fields.resources.iter().copied())
    }

    pub fn numeric_field(&self, column: usize) -> usize {
        column.checked_sub(1).map_or(self.fields.profit, |row| self.fields.resources[row])
    }
}

#[derive(Debug, Default)]
pub(super) struct Fields {
    pub name: Option<usize>,
    /// Rules may name items by this too.
    pub id: Option<usize>,
    pub profit: usize,
    pub resources: Vec<usize>,
    pub capacities: Vec<usize>,
    pub rules: Vec<(Rule, usize)>,
    pub harmless: Vec<usize>,
    /// Those of the harmless ones that hold an earlier answer.
    pub answers: Vec<usize>,
}

impl Fields {
    pub fn of(
        grid: &Grid,
        profit: usize,
        records: &Records,
        has_limits_above: bool,
        request: Request,
    ) -> Result<Self> {
        let (items, given) = (&records.items[..], request.given);
        let texts = memory::collected((0..grid.all_fields()).map(|field| grid.texts(field, items)))?;
        let column = |field: usize| grid.column(field, items, &texts[field]);
        let has_own_limits = records.has_limits() || has_limits_above;
        let (mut fields, mut others) = (Self { profit, ..Self::default() }, Vec::new());
        for field in (0..grid.fields()).filter(|&field| field != profit) {
            let header = grid.header_words(field);
            let holds_numbers =
                || grid.down(field, items).any(|cell| cell.looks_numeric() || is_error_value(cell.inside()));
            // Running numbers go on beside the limits.
            let is_index = || {
                (header.is_empty() || is_label_header(header))
                    && (field == 0 || folded(header) == "id")
                    && column(field).holds_ids()
            };
            if is_limited(grid, records, field) && !is_index()
                || given.is_some_and(|given| given.names(header))
                    && !is_label_header(header)
                    && holds_numbers()
            {
                memory::push(&mut fields.resources, field)?;
            } else if let Some(rule) = Rule::of(header)
                .filter(|&rule| rule != Rule::MostUnits || has_own_limits || !limits_another(grid, field))
            {
                memory::push(&mut fields.rules, (rule, field))?;
            } else if !has_own_limits && holds_numbers() && holds_capacities(grid, field, items, given) {
                memory::push(&mut fields.capacities, field)?;
            } else {
                memory::push(&mut others, field)?;
            }
        }
        let mut labels = memory::collected(
            others.iter().filter_map(|&field| Some((rank_as_names(column(field))?, field))),
        )?;
        labels.sort_unstable();
        fields.name = labels.first().map(|label| label.1);
        fields.id = labels
            .iter()
            .skip(1)
            .find(|label| label.0 <= Naming::Ids && column(label.1).holds_ids())
            .map(|label| label.1);
        others.retain(|&field| Some(field) != fields.name);
        let namings = Vec::from_iter(fields.name.iter().chain(&fields.id).map(|&field| column(field)));
        let contents =
            memory::collected(others.iter().map(|&field| (field, column(field).content(&namings))))?;

        let ignored =
            (grid.fields()..grid.all_fields()).filter(|&field| grid.down(field, items).any(Cell::is_number));
        let placed =
            memory::collected([profit].into_iter().chain(fields.resources.iter().copied()).chain(ignored))?;
        let unplaced = contents.iter().filter(|other| other.1 == Content::Numbers).map(|other| other.0);
        let numeric = Vec::from_iter(
            placed
                .iter()
                .copied()
                .chain(unplaced)
                .filter(|&field| !names_a_ratio(grid.header_words(field)))
                .take(33),
        );
        let is_ratio = |field: usize, among: &[usize]| {
            let operands = Vec::from_iter(
                among.iter().filter(|&&other| other != field).take(32).map(|&other| column(other)),
            );
            [Mark::Point, Mark::Comma].into_iter().any(|mark| column(field).is_ratio_among(&operands, mark))
        };
        // Limits that come as a list may be for any field of numbers.
        let are_listed = has_limits_above
            || records.shifted_capacities.is_some()
            || !fields.capacities.is_empty()
            || given.map_or(!has_own_limits, |given| !given.is_by_name());
        let (mut unused, listed_from) = (Vec::new(), fields.resources.len());
        for (field, content) in contents {
            let has_limit_cell = || {
                records.limit_cells(grid, field).next().is_some()
                    || records.limits.iter().any(|limits| grid.cell(limits.record, field).is_covered())
            };
            match content {
                Content::Nothing => {}
                _ if content.is_harmless() => {
                    memory::push(&mut fields.harmless, field)?;
                    fields.answers.extend((content == Content::Answer).then_some(field));
                }
                Content::Numbers
                    if is_ratio(
                        field,
                        if names_a_ratio(grid.header_words(field)) { &numeric } else { &placed },
                    ) =>
                {
                    memory::push(&mut fields.harmless, field)?
                }
                Content::Numbers | Content::Flags if has_limit_cell() => {
                    memory::push(&mut fields.resources, field)?
                }
                Content::Numbers if are_listed && !grid.header(field).is_empty() => {
                    memory::push(&mut fields.resources, field)?
                }
                _ => memory::push(&mut unused, (field, content))?,
            }
        }
        let has_guessed_resources = fields.resources.len() > listed_from;
        fields.resources.sort_unstable();
        fields.set_totals_aside(grid, records, &mut unused)?;
        if let Some(&(field, content)) = unused.first() {
            let content = if content == Content::Numbers && column(field).holds_flags() {
                Content::Flags
            } else {
                content
            };
            let names = unused.iter().map(|unused| grid.field_name(unused.0));
            return Err(grid.sheet.source.error(
                grid.header(field).0,
                content.refusal(grid.nouns().1, &grid.field_name(field), names),
            ));
        }
        let header = grid.header_words(profit);
        let is_price = has_phrase(&words(header), "price|prices")
            && has_guessed_resources
            && !fields.resources.iter().any(|&field| Role::Weight.is_in(grid.header_words(field)));
        let doubt = match () {
            () if request.options.profit.is_some()
                || header == "profit"
                || optimisation(&words(header)).is_some()
                || grid.is_export =>
            {
                return Ok(fields);
            }
            () if names_a_ratio(header) || items.len() > 2 && is_ratio(profit, &numeric) => {
                "is the ratio of two others"
            }
            () if is_price => "may be the profit or what an item costs",
            () => return Ok(fields),
        };
        let message =
            format!("the {} {} {doubt}; name the objective with --profit", grid.nouns().1, quoted(header));
        Err(grid.sheet.source.error(grid.header(profit).0, message))
    }

    /// A field `Total` is harmless if it sums the resources, or those and the profit, and so does its limit.
    fn set_totals_aside(
        &mut self,
        grid: &Grid,
        records: &Records,
        unused: &mut Vec<(usize, Content)>,
    ) -> Result<()> {
        let is_total = |&field: &usize| says_total(grid.header_words(field));
        let Some(total) =
            self.resources.iter().copied().chain(unused.iter().map(|unused| unused.0)).rfind(is_total)
        else {
            return Ok(());
        };
        let sums = |mark: Mark, profit_share: f64| {
            let limits = records
                .limits
                .iter()
                .map(|limits| &limits.record)
                .filter(|&&record| !grid.cell(record, total).is_blank());
            records.items.iter().chain(limits).all(|&record| {
                let number = |field| {
                    mark.read_amount(Relation::split_limit(grid.cell(record, field).inside()).1)
                        .map_or(0.0, |amount| amount.0.to_f64())
                };
                let others: f64 =
                    self.resources.iter().filter(|&&field| field != total).map(|&field| number(field)).sum();
                is_close(number(total), others + profit_share * number(self.profit))
            })
        };
        let has_only_upper_limits = records.relations.is_none()
            && records.limits.len() <= 1
            && !records.limits.iter().any(|limits| grid.filled(limits.record).any(is_signed_limit));
        if (has_only_upper_limits || !is_limited(grid, records, total))
            && self.resources.iter().filter(|&&field| field != total).count() > 1
            && [Mark::Point, Mark::Comma].into_iter().any(|mark| sums(mark, 0.0) || sums(mark, 1.0))
        {
            self.resources.retain(|&field| field != total);
            unused.retain(|unused| unused.0 != total);
            memory::push(&mut self.harmless, total)?;
        }
        Ok(())
    }
}

/// Whether the table gives `field` a limit or a relation, be it one that cannot be read.
fn is_limited(grid: &Grid, records: &Records, field: usize) -> bool {
    let is_limit = |cell: Cell| {
        let (relation, rest) = Relation::split_limit(cell.inside());
        is_amount(rest) || relation.is_some() && rest.contains(char::is_numeric)
    };
    let has_relation = |record| field > 0 && Relation::spelt(grid.cell(record, field).inside()).is_some();
    records.limit_cells(grid, field).any(|(_, cell)| is_limit(cell))
        || records.relations.is_some_and(has_relation)
        || Header::parse(grid.header_words(field)).name != grid.header_words(field)
}

/// `max units` beside `units` is that resource's capacity.
fn limits_another(grid: &Grid, field: usize) -> bool {
    let header = grid.header_words(field);
    let mut bare: String = words(header).into_iter().filter(|word| !Role::Capacity.has(word)).collect();
    bare.extend(header.chars().filter(char::is_ascii_digit));
    (0..grid.fields()).any(|other| other != field && folded(grid.header(other).inside()) == bare)
}

/// A field `budget` does only with a single number. So does `capacity` beside a list of limits, or with equal numbers.
fn holds_capacities(grid: &Grid, field: usize, items: &[usize], given: Option<&Given>) -> bool {
    let (header, cells) = (grid.header_words(field), grid.down(field, items));
    let is_lone = items.len() > 1 && cells.clone().count() == 1;
    let is_even = || cells.clone().zip(cells.clone().skip(1)).all(|(one, next)| one.0 == next.0);
    match Role::Capacity.is_in(header) {
        _ if !names_any_limit(header) && !limits_another(grid, field) => false,
        true => {
            given.is_none_or(Given::is_by_name)
                || cells.clone().count() < items.len()
                || items.len() > 1 && is_even()
        }
        false => labels_capacities(header) && is_lone && given.is_none_or(Given::is_relative),
    }
}

/// Why a field may hold the items' names, the best reason first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    HeadedName,
    HeadedItem,
    FirstText,
    Ids,
    Text,
}

fn rank_as_names(column: Column) -> Option<Naming> {
    let cells = || (0..column.items).map(column.cell).filter(|text| !text.trim().is_empty());
    let is_headed = is_label_header(column.header)
        && Role::Name.is_in(column.header)
        && !Role::Index.is_in(column.header);
    let is_text = || 2 * cells().take(200).filter(|text| is_amount(text)).count() < cells().take(200).count();
    // Items may be called x and y.
    let are_letters = || {
        column.items > 1
            && (0..column.items).map(column.cell).all(|text| text.len() == 1)
            && cells().zip(cells().skip(1)).all(|(one, next)| one < next)
    };
    let is_full = || 2 * cells().count() > column.items;
    match () {
        () if cells().next().is_none() => None,
        () if is_headed && folded(column.header).contains("name") => Some(Naming::HeadedName),
        () if !is_text() => {
            column.holds_ids().then_some(if is_headed { Naming::HeadedItem } else { Naming::Ids })
        }
        () if column.holds_flags() && !are_letters() => None,
        () if is_headed => Some(Naming::HeadedItem),
        () if is_label_header(column.header)
            || words(column.header).last().is_some_and(|last| last == "id") =>
        {
            Some(Naming::Ids)
        }
        () if !is_full()
            || describes(column.header) && !column.is_first
            || column.content(&[]) != Content::Text =>
        {
            None
        }
        () => Some(if column.is_first { Naming::FirstText } else { Naming::Text }),
    }
}

/// Of several headers that could mean the profit, those with a limit are resources, and ratios and texts are spare.
pub(super) fn profit_field(grid: &Grid, request: Request) -> Result<usize> {
    let is_candidate = |&field: &usize| {
        let header = grid.header_words(field);
        let by_its_words =
            || names_objective(header) && !request.given.is_some_and(|given| given.limits(header));
        request
            .options
            .is_profit(grid.header(field).text().trim_start_matches('\''))
            .unwrap_or_else(by_its_words)
    };
    let mut candidates = memory::collected((0..grid.fields()).filter(is_candidate))?;
    let mut prefer = |is_better: &dyn Fn(usize) -> bool| {
        if candidates.len() > 1 && candidates.iter().any(|&field| is_better(field)) {
            candidates.retain(|&field| is_better(field));
        }
        candidates.len() > 1
    };
    let labels_limits =
        |cell: Cell| labels_capacities(cell.inside()) || Relation::spelt(cell.inside()).is_some();
    let mut are_several = prefer(&|field| {
        let cells = || (1..grid.records()).map(|record| grid.cell(record, field));
        cells().any(Cell::is_number) || cells().all(Cell::is_empty)
    });
    for record in 1..grid.records() {
        if are_several && grid.record(record).any(Cell::is_blank) && grid.record(record).any(labels_limits) {
            are_several = prefer(&|field| grid.cell(record, field).is_blank());
        }
    }
    prefer(&|field| !names_a_ratio(grid.header_words(field)));
    let names = Vec::from_iter(candidates.iter().take(12).map(|&field| quoted(grid.header(field).inside())));
    let cause = match (&candidates[..], &names[..]) {
        (&[only], _) => return Ok(only),
        (_, [others @ .., last]) => format!("{} and {last} could each be the profit", others.join(", ")),
        _ => "no header without a limit says \"profit\" or \"value\"".into(),
    };
    let place = grid.header(candidates.get(1).copied().unwrap_or(0)).0;
    Err(grid.sheet.source.error(place, format_args!("{cause}; name the objective with --profit")))
}
