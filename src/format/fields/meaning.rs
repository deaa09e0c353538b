//! What the fields of one object mean: parallel lists, an object for each item, or one for each constraint.

use super::constraints::{self, Context};
use super::domains;
use super::items::{self, Rules};
use super::keys::{Keys, maximises};
use super::leftovers;
use super::lists::{self, Kind};
use super::matrix::{self, Names, Square};
use super::tree::{Field, Node, Value};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::capacities::Given;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::numbers::Numbers;
use crate::format::request::Request;
use crate::format::reserved::{VERSION_KEY, check_version};
use crate::format::rules;
use crate::format::spelling::Mark;
use crate::format::text::{Source, counted, quoted, reworded};
use crate::format::words::{Role, folded};
use crate::model::Problem;

const OPTIMA: &str = "optimum opt optimal optimalvalue bestknown z";
const ITEM_COUNTS: &str = "n nitems nbitems numitems numberofitems itemcount nobjects nbobjects items size";
const CONSTRAINT_COUNTS: &str = "m nconstraints nbconstraints numconstraints nresources nbresources numresources dimensions constraints resources";

struct Reader<'a, 'n> {
    source: Source<'a>,
    draft: Draft<'a>,
    constraint_names: Vec<String>,
    /// With these, the capacities may be missing.
    given: Option<&'n Given>,
    notes: &'n mut Notes,
}

pub(super) fn draft<'a>(
    source: Source<'a>,
    node: Node<'a>,
    square: Square,
    request: Request,
    notes: &mut Notes,
) -> Result<Draft<'a>> {
    let place = node.place;
    let mut keys = Keys::of(source, node, "an instance")?;
    let mut reader =
        Reader { source, draft: Draft::default(), constraint_names: Vec::new(), given: request.given, notes };
    if let Some(field) = keys.take(|field| field.key == VERSION_KEY)? {
        check_version(source, field.node.place)?;
    }
    let is_records = |field: &Field, names: &str| {
        let is_record = |node: &Node| matches!(node.value, Value::Object(_));
        names.split(' ').any(|name| folded(&field.key) == name)
            && match &field.node.value {
                Value::List(nodes) => nodes.first().is_some_and(is_record),
                Value::Object(fields) => fields.first().is_some_and(|field| is_record(&field.node)),
                _ => false,
            }
    };
    let items = keys.take(|field| is_records(field, "items objects projects"))?;
    let constraints = keys.take(|field| is_records(field, "constraints resources"))?;
    // The sense goes first, since `opt` may hold it or a stated optimum.
    let is_negated = reader.take_objective(&mut keys)?;
    reader.take_names(&mut keys)?;
    let relations = keys.take(constraints::states_relations)?;
    let domains = keys.take(|field| is_records(field, "domains"))?;
    let mut rules = Rules::default();
    match (items, constraints) {
        (Some(items), constraints) => rules = reader.read_item_objects(&mut keys, items.node, constraints)?,
        (None, Some(constraints)) => {
            reader.take_profits(&mut keys)?;
            reader.read_constraint_objects(constraints.node, Some(reader.draft.items()))?;
        }
        (None, None) => reader.read_lists(&mut keys, place, square)?,
    }
    reader.check_sizes(&mut keys, place, (reader.draft.items(), reader.draft.rows.len()))?;
    let Reader { mut draft, mut constraint_names, notes, .. } = reader;
    if let Some(field) = relations {
        constraints::set_relations(source, field.node, &mut draft.rows, &mut constraint_names)?;
    }
    draft.rows.iter_mut().zip(constraint_names).for_each(|(row, name)| row.name = Some(name));
    if is_negated {
        draft.coefficients.negate();
    }
    domains.map_or(Ok(()), |field| domains::read(source, field.node, &mut draft, notes))?;
    rules.take_lists(&mut keys, &draft)?;
    rules.check_references(source, &draft)?;
    rules.unknown.check(source, &draft, notes)?;
    leftovers::check(keys, &draft, notes)?;
    rules::apply(source, &rules.statements, (&rules.ids, Mark::Point), &mut draft, notes)?;
    Ok(draft)
}

impl<'a> Reader<'a, '_> {
    fn take_names(&mut self, keys: &mut Keys<'a>) -> Result<()> {
        let is_list_of_names = |field: &Field, names: &str| {
            names.split(' ').any(|name| folded(&field.key) == name)
                && (field.key.to_lowercase().ends_with("names") && !matches!(field.node.value, Value::Other)
                    || matches!(field.node.value, Value::List(_)) && !field.node.holds_numbers())
        };
        if let Some(field) =
            keys.take(|field| is_list_of_names(field, "itemnames names name items item objects labels"))?
        {
            self.draft.item_names = lists::names(self.source, field.node)?;
        }
        if let Some(field) =
            keys.take(|field| is_list_of_names(field, "constraintnames resourcenames resources constraints"))?
        {
            self.constraint_names = lists::names(self.source, field.node)?;
        }
        if let Some(field) = keys.named("name")? {
            self.draft.name = lists::name(self.source, field.node)?;
        }
        let stated = |field: &Field| match field.node.value {
            Value::Number(optimum) if OPTIMA.split(' ').any(|name| folded(&field.key) == name) => {
                Some(optimum)
            }
            _ => None,
        };
        self.draft.stated_optimum =
            keys.take_first(stated).map(|(optimum, _)| optimum).filter(|&optimum| optimum != 0.into());
        Ok(())
    }

    /// Reads the sense and the constant. Returns whether the profits are negated costs, as in earlier exports.
    fn take_objective(&mut self, keys: &mut Keys<'a>) -> Result<bool> {
        let is_negated = keys.flag("negated_costs")?;
        let sense = keys.take_first(|field| maximises(field).filter(|&maximises| !maximises));
        if let Some((_, other)) = keys.take_first(|field| maximises(field).filter(|_| sense.is_some())) {
            return Err(self.source.error(other.node.place, "the objective has two senses"));
        } else if let Some((_, field)) = sense.as_ref().filter(|_| is_negated) {
            return Err(self.source.error(field.node.place, "\"negated_costs\" gives the sense already"));
        }
        self.draft.objective.minimises = is_negated || sense.is_some();
        if let Some(field) = keys.named("constant objectiveconstant objectiveoffset")? {
            self.draft.objective.constant = Kind::Profit.number(self.source, &field.node)?;
        }
        Ok(is_negated)
    }

    fn take_profits(&mut self, keys: &mut Keys<'a>) -> Result<()> {
        let others = if self.draft.objective.minimises {
            "coefficients p P v V c C costs cost"
        } else {
            "coefficients p P v V c C"
        };
        let field = keys.with_role(Role::Profit, others)?.ok_or_else(|| keys.missing("\"profits\""))?;
        self.draft.coefficients =
            Kind::Profit.numbers(self.source, field.node, &mut self.draft.item_names)?;
        Ok(())
    }

    /// `None` if they are missing, and given elsewhere.
    fn take_capacities(&mut self, keys: &mut Keys<'a>) -> Result<Option<Numbers>> {
        match keys.with_role(Role::Capacity, "binsizes budget budgets b B c C W")? {
            Some(field) => {
                Kind::Capacity.numbers(self.source, field.node, &mut self.constraint_names).map(Some)
            }
            None if self.given.is_some() => Ok(None),
            None => Err(reworded(keys.missing("\"capacities\""), |cause| {
                format!("{cause}. Add it, or pass --capacities")
            })),
        }
    }

    fn read_lists(&mut self, keys: &mut Keys<'a>, place: &str, mut square: Square) -> Result<()> {
        let has = |key: &str| keys.fields().iter().any(|field| field.key == key);
        // Under our own keys, each list is a constraint.
        if (has("profits") || has("costs")) && has("weights") && (has("capacities") || self.given.is_some()) {
            square.by_item.get_or_insert(false);
        }
        self.take_profits(keys)?;
        let weights =
            keys.with_role(Role::Weight, "a A w r R matrix constraints resources coefficients W")?;
        let weights = weights.ok_or_else(|| keys.missing("\"weights\""))?.node;
        let (items, capacities) = (self.draft.items(), self.take_capacities(keys)?);
        let rows = capacities.as_ref().map_or_else(|| matrix::count_rows(&weights, items), Numbers::len);
        Problem::check_sparse_size(items, rows, items.saturating_mul(rows))
            .map_err(|error| self.source.locate(place, error))?;
        let names = Names { items: &mut self.draft.item_names, constraints: &mut self.constraint_names };
        self.draft.rows = matrix::read(self.source, weights, (items, rows), names, square)?;
        let limits = capacities.iter().flat_map(Numbers::iter);
        self.draft.rows.iter_mut().zip(limits).for_each(|(row, limit)| row.upper = Some(limit));
        Ok(())
    }

    /// Given the number of `items`, they hold the weights too.
    fn read_constraint_objects(&mut self, node: Node<'a>, items: Option<usize>) -> Result<()> {
        let (item_names, names) = (&mut self.draft.item_names, &mut self.constraint_names);
        let context =
            Context { items, item_names, names, limits_given: self.given.is_some(), notes: self.notes };
        self.draft.rows = constraints::from_objects(self.source, node, context)?;
        Ok(())
    }

    fn read_item_objects(
        &mut self,
        keys: &mut Keys<'a>,
        node: Node<'a>,
        constraints: Option<Field<'a>>,
    ) -> Result<Rules<'a>> {
        let mut given = None;
        if let Some(constraints) = constraints {
            self.read_constraint_objects(constraints.node, None)?;
        } else if let Some(capacities) = self.take_capacities(keys)? {
            let row = |limit| Row { place: node.place, upper: Some(limit), ..Row::default() };
            self.draft.rows = memory::collected(capacities.iter().map(row))?;
        } else {
            given = self.given;
        }
        items::from_objects((self.source, node), &mut self.constraint_names, given, &mut self.draft)
    }

    /// Checks stated counts and lists of names against the data. Some files swap the letters n and m.
    fn check_sizes(
        &self,
        keys: &mut Keys<'a>,
        place: &str,
        (items, constraints): (usize, usize),
    ) -> Result<()> {
        let sides = [
            (ITEM_COUNTS, items, constraints, "item", &self.draft.item_names),
            (CONSTRAINT_COUNTS, constraints, items, "constraint", &self.constraint_names),
        ];
        for (key_names, size, other_size, thing, names) in sides {
            if !names.is_empty() && names.len() != size {
                let (names, things) = (counted(names.len(), &format!("{thing} name")), counted(size, thing));
                return Err(self
                    .source
                    .error(place, format_args!("this instance has {names}, for {things}")));
            }
            let is_count = |field: &Field| {
                matches!(field.node.value, Value::Number(_))
                    && key_names.split(' ').any(|name| name == folded(&field.key))
            };
            if let Some(Field { key, node: Node { place, value: Value::Number(stated) } }) =
                keys.take(is_count)?
                && stated != (size as i64).into()
                && (key.len() > 1 || stated != (other_size as i64).into())
            {
                let (key, held) = (quoted(&key), counted(size, thing));
                return Err(self
                    .source
                    .error(place, format_args!("{key} is {stated}, but the data has {held}")));
            }
        }
        Ok(())
    }
}
