//! Turns rules into quantities and linear rows.

use std::collections::{HashMap, HashSet};

use super::names::ItemNames;
use super::vocabulary::{Rule, flag};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::spelling::Mark;
use crate::format::text::{Source, counted, quoted};
use crate::format::words::plain;
use crate::model::Decimal;

/// What one cell or field says of one item.
#[derive(Debug)]
pub(in crate::format) struct Statement<'a> {
    pub item: usize,
    pub rule: Rule,
    /// Groups of two columns differ, even if they share a name.
    pub column: usize,
    pub place: &'a str,
    pub text: String,
}

/// `ids` are second names for the items, if the file has them.
pub(in crate::format) fn apply<'a>(
    source: Source<'a>,
    statements: &[Statement<'a>],
    (ids, mark): (&[String], Mark),
    draft: &mut Draft<'a>,
    notes: &mut Notes,
) -> Result<()> {
    let those = |rules: &'static [Rule]| statements.iter().filter(move |one| rules.contains(&one.rule));
    let located = |statement: &Statement, outcome: Result<()>| {
        outcome.map_err(|error| source.locate(statement.place, error))
    };
    // The other rules depend on the quantities.
    let mut has_quantity = memory::filled(false, if statements.is_empty() { 0 } else { draft.items() })?;
    for statement in those(&[Rule::MostUnits]).filter(|statement| !is_blank(&statement.text)) {
        let (item, earlier) = (statement.item, draft.quantity(statement.item));
        located(statement, bound(statement, mark, draft))?;
        if std::mem::replace(&mut has_quantity[item], true) && draft.quantity(item) != earlier {
            let message = format!("{} has two different quantities; keep one", draft.item_label(item));
            return Err(source.error(statement.place, message));
        }
    }
    for statement in those(&[Rule::Forbidden, Rule::Mandatory, Rule::LeastUnits]) {
        located(statement, bound(statement, mark, draft))?;
    }
    if those(&[Rule::Requires, Rule::Excludes]).next().is_some() {
        let (names, mut excluded) = (ItemNames::new(draft.items(), &draft.item_names, ids)?, HashSet::new());
        for statement in those(&[Rule::Requires, Rule::Excludes]) {
            located(statement, link(statement, &names, &mut excluded, draft))?;
        }
    }
    let groups = groups(those(&[Rule::Group]))?;
    for Group { name, first, items } in groups.iter().filter(|group| group.items.len() > 1) {
        let outcome = match name.as_str() {
            "0" => {
                Err(Error::Data("0 may be a group or none; rename the group, or leave these empty".into()))
            }
            _ => at_most_one(format!("one of {name}"), first.place, items, draft),
        };
        located(first, outcome)?;
    }
    if !groups.is_empty() {
        notes.add(|| {
            format!("at most one item is taken from each group ({})", counted(groups.len(), "group"))
        });
    }
    Ok(())
}

fn is_blank(text: &str) -> bool {
    matches!(text.trim(), "" | "-" | "–" | "—" | "null")
}

fn is_nothing(text: &str) -> bool {
    is_blank(text) || matches!(&*text.trim().to_lowercase(), "none" | "no" | "n/a" | "false" | "null")
}

fn bound<'a>(statement: &Statement<'a>, mark: Mark, draft: &mut Draft<'a>) -> Result<()> {
    let Statement { item, rule, place, ref text, .. } = *statement;
    let refusal = |expected: &str| Error::Data(format!("expected {expected}, not {}", quoted(text)));
    let is_set = || flag(text).ok_or_else(|| refusal("yes or no"));
    let units = || {
        let whole = mark.read(text).and_then(Decimal::to_i64).filter(|&units| units < i64::from(i32::MAX));
        whole
            .and_then(|units| u32::try_from(units).ok())
            .ok_or_else(|| refusal("a whole number of units below 2^31 - 1"))
    };
    let is_unlimited =
        || matches!(&*text.trim().to_lowercase(), "unlimited" | "no limit" | "inf" | "infinity" | "∞");
    match rule {
        Rule::Mandatory if is_set()? => draft.require(place, item, 1.into()),
        Rule::Forbidden if is_set()? => draft.set_quantity(item, Some(0)),
        _ if is_blank(text) => Ok(()),
        Rule::MostUnits if is_unlimited() => draft.set_quantity(item, None),
        Rule::MostUnits => draft.set_quantity(item, Some(units()?)),
        Rule::LeastUnits if units()? > 0 => draft.require(place, item, i64::from(units()?).into()),
        _ => Ok(()),
    }
}

/// Adds a row for each item that `statement` requires or excludes.
fn link<'a>(
    statement: &Statement<'a>,
    names: &ItemNames,
    excluded: &mut HashSet<[usize; 2]>,
    draft: &mut Draft<'a>,
) -> Result<()> {
    let Statement { item, place, ref text, .. } = *statement;
    for name in listed_names(text, names) {
        let other = names.find(name)?;
        let [own_name, other_name] = [item, other].map(|item| draft.item_name(item));
        if other == item {
            return Err(Error::Data(format!(
                "this rule of {} names the item itself",
                draft.item_label(item)
            )));
        } else if statement.rule == Rule::Requires {
            let terms = [(item, 1), (other, -most_units(draft, item)?)];
            add_row(format!("{own_name} requires {other_name}"), place, terms.into_iter(), 0, draft)?;
        } else if excluded.insert([item.min(other), item.max(other)]) {
            at_most_one(format!("{own_name} excludes {other_name}"), place, &[item, other], draft)?;
        }
    }
    Ok(())
}

/// A name may hold a separator, so the text is split only as far as need be.
fn listed_names<'t>(text: &'t str, names: &ItemNames) -> Vec<&'t str> {
    let mut parts = vec![text.trim()];
    for separator in [";", "\n", ",", "+", "&", " and ", " AND "] {
        let pieces = |part: &'t str| part.splitn(if names.knows(part) { 1 } else { usize::MAX }, separator);
        parts = parts.into_iter().flat_map(pieces).map(str::trim).collect();
    }
    // A column of numbers that had gaps comes back from many programs as `3.0`.
    let whole = |part: &'t str| part.strip_suffix(".0").filter(|_| !names.knows(part)).unwrap_or(part);
    let is_name = |part: &&str| !part.is_empty() && (names.knows(part) || !is_nothing(part) && *part != "0");
    parts.into_iter().map(whole).filter(is_name).collect()
}

struct Group<'s, 'a> {
    name: String,
    first: &'s Statement<'a>,
    items: Vec<usize>,
}

/// In the order in which they appear. An item may be in several.
fn groups<'s, 'a>(statements: impl Iterator<Item = &'s Statement<'a>>) -> Result<Vec<Group<'s, 'a>>> {
    let (mut groups, mut index) = (Vec::new(), HashMap::new());
    for statement in statements {
        let is_number = Mark::Comma.read(&statement.text).is_some();
        for name in statement.text.split(|next| next == ';' || next == ',' && !is_number).map(str::trim) {
            if is_nothing(name) {
                continue;
            }
            index.try_reserve(1).map_err(|_| Error::Memory)?;
            let group = *index.entry((statement.column, plain(name))).or_insert(groups.len());
            if group == groups.len() {
                memory::push(&mut groups, Group { name: name.into(), first: statement, items: Vec::new() })?;
            }
            memory::push(&mut groups[group].items, statement.item)?;
        }
    }
    // An item that stood twice in its group would exclude itself.
    for group in &mut groups {
        group.items.sort_unstable();
        group.items.dedup();
    }
    Ok(groups)
}

fn most_units(draft: &Draft, item: usize) -> Result<i64> {
    let refusal =
        || Error::Data(format!("this rule needs a limit on the units of {}", draft.item_label(item)));
    draft.quantity(item).map(i64::from).ok_or_else(refusal)
}

/// One of `items` may have several units: each other one then weighs as much as all of those.
fn at_most_one<'a>(name: String, place: &'a str, items: &[usize], draft: &mut Draft<'a>) -> Result<()> {
    let mut several = items.iter().copied().filter(|&item| draft.quantity(item).is_none_or(|most| most > 1));
    let (first, second) = (several.next(), several.next());
    if let Some((first, second)) = first.zip(second) {
        let [first, second] = [first, second].map(|item| draft.item_label(item));
        return Err(Error::Data(format!(
            "{first} and {second} exclude each other and both have several units, which no linear row can say; \
             add an item that the one requires and the other excludes"
        )));
    }
    let limit = first.map_or(Ok(1), |item| most_units(draft, item))?;
    let terms = items.iter().map(|&item| (item, if Some(item) == first { 1 } else { limit }));
    add_row(name, place, terms, limit, draft)
}

fn add_row<'a>(
    name: String,
    place: &'a str,
    mut terms: impl Iterator<Item = (usize, i64)>,
    limit: i64,
    draft: &mut Draft<'a>,
) -> Result<()> {
    let mut row = Row { name: Some(name), upper: Some(limit.into()), ..Row::sparse(place) };
    terms.try_for_each(|(item, weight)| row.push(item, weight.into()))?;
    row.merge_terms()?;
    Ok(memory::push(&mut draft.rules, row)?)
}
