//! Makes items of a model's integer variables. A continuous one must be fixed, or the slack of a range.

use super::own_marks::{Originals, restore_rows};
use super::parsed::{Model, Variable};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::reserved::FILLER;
use crate::format::text::{Source, owned, quoted};
use crate::model::Decimal;

/// What becomes of a variable.
#[derive(Clone, Copy)]
enum Fate {
    Item(usize),
    Constant(Decimal),
}

/// `comment` starts a comment line in the model's format.
pub(super) fn draft<'a>(mut model: Model<'a>, comment: char, notes: &mut Notes) -> Result<Draft<'a>> {
    let (source, originals) = (model.source, Originals::of(model.source, comment)?);
    model.rows.iter_mut().chain([&mut model.objective]).try_for_each(Row::merge_terms)?;
    restore_rows(&mut model, notes);
    if model.variables.iter().any(|variable| !variable.integer) {
        fix_by_own_rows(&mut model);
        widen_by_range_variables(&mut model)?;
    }
    let mut draft = Draft { name: owned(originals.get("*").unwrap_or(model.name))?, ..Draft::default() };
    let mut fates = memory::with_capacity(model.variables.len())?;
    for (index, variable) in model.variables.iter().enumerate() {
        let coefficient = model.objective.weight(index);
        if let Some(value) = constant_value(source, variable)? {
            model.constant = model.constant.plus(coefficient.times(value));
            fates.push(Fate::Constant(value));
        } else {
            fates.push(Fate::Item(draft.items()));
            draft.coefficients.push(coefficient)?;
            memory::push(&mut draft.item_names, originals.name(&variable.name)?)?;
        }
    }
    for (variable, fate) in model.variables.iter().zip(&fates) {
        if let &Fate::Item(item) = fate {
            set_bounds(&mut draft, source, item, variable)?;
        }
    }
    for (index, row) in model.rows.iter_mut().enumerate() {
        row.name =
            Some(if row.place.is_empty() { (index + 1).to_string() } else { originals.name(row.place)? });
        if draft.items() < fates.len() {
            remove_constants(row, &fates)?;
        }
    }
    (draft.rows, draft.objective.constant) = (model.rows, model.constant);
    draft.objective.minimises = model.maximises != Some(true);
    model.printed_double.inspect(|&number| notes.printed_double(number));
    Ok(draft)
}

/// PuLP and Pyomo fix their helper variables by an equation, which then has no other use.
fn fix_by_own_rows(model: &mut Model) {
    model.rows.retain(|row| {
        let (Some((index, weight)), 1) = (row.terms().next(), row.weights.len()) else { return true };
        let variable = &mut model.variables[index];
        let Some(limit) = row.upper.filter(|_| row.lower == row.upper && !variable.integer) else {
            return true;
        };
        let value = Decimal::try_from(limit.to_f64() / weight.to_f64()).unwrap_or_default();
        let fixes = weight != 0.into()
            && value.times(weight) == limit
            && variable.lower.is_none_or(|lower| lower <= value)
            && variable.upper.is_none_or(|upper| value <= upper);
        if fixes {
            (variable.lower, variable.upper) = (Some(value), Some(value));
        }
        !fixes
    });
}

/// In an LP file, GLPK and Gurobi write a range as an equation with a slack, `~r_1` or `RgName`.
fn widen_by_range_variables(model: &mut Model) -> Result<()> {
    let mut uses = memory::filled(0u32, model.variables.len())?;
    let terms = model.rows.iter().chain([&model.objective]).flat_map(Row::terms);
    terms.filter(|term| term.1 != 0.into()).for_each(|(index, _)| uses[index] += 1);
    for row in model.rows.iter_mut().filter(|row| row.lower == row.upper) {
        let is_slack = |&(index, weight): &(usize, Decimal)| {
            let Variable { name, integer, lower, upper, .. } = &model.variables[index];
            (name.starts_with("~r_") || name.starts_with("Rg"))
                && !integer
                && uses[index] == 1
                && matches!(weight.to_i64(), Some(1 | -1))
                && lower.zip(*upper).is_some_and(|(lower, upper)| lower <= upper)
        };
        let Some((index, weight)) = row.terms().find(is_slack) else { continue };
        let slack = &mut model.variables[index];
        let ends = [&mut slack.lower, &mut slack.upper]
            .map(|bound| Some(row.upper?.plus(-weight.times(bound.replace(0.into())?))));
        (row.lower, row.upper) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    }
    Ok(())
}

/// The value of a variable that is no item.
fn constant_value(source: Source, variable: &Variable) -> Result<Option<Decimal>> {
    let Variable { name, integer, lower, upper, .. } = variable;
    match lower.filter(|_| lower == upper) {
        Some(value) if !integer || name == FILLER => Ok(Some(value)),
        _ if *integer => Ok(None),
        _ => {
            let advice = "mkb takes integer variables only, so declare it binary or general if it is one";
            Err(source.error(name, format_args!("the variable {} is continuous; {advice}", quoted(name))))
        }
    }
}

fn set_bounds<'a>(draft: &mut Draft<'a>, source: Source<'a>, item: usize, variable: &Variable) -> Result<()> {
    // An integer between -0.5 and 1.5 is binary too.
    let least = variable.lower.map_or(i128::MIN, |lower| lower.ceil_at(0));
    let most = variable.upper.map_or(i128::MAX, |upper| upper.floor_at(0));
    let (least, most) = if variable.binary { (least.max(0), most.min(1)) } else { (least, most) };
    if least.min(most) < 0 {
        let cause = format!("the variable {} may be negative", quoted(&variable.name));
        return Err(source.error(&variable.name, format_args!("{cause}; shift it so that it starts at 0")));
    }
    // A bound too large to be a quantity stands for none, as long as a row gives a smaller one.
    draft.set_quantity(item, u32::try_from(most).ok().filter(|&most| most < i32::MAX as u32))?;
    if least > 0 {
        let place = source.text.get(source.before(&variable.name).len()..).unwrap_or_default();
        draft.require(place, item, Decimal::new(least.min(i64::MAX.into()), 0))?;
    }
    Ok(())
}

fn remove_constants(row: &mut Row, fates: &[Fate]) -> Result<()> {
    let (variables, weights) = (row.items.replace(Vec::new()), std::mem::take(&mut row.weights));
    for (variable, weight) in variables.into_iter().flatten().zip(weights.iter()) {
        match fates[variable as usize] {
            Fate::Item(item) => row.push(item, weight)?,
            Fate::Constant(value) => row.absorb(weight.times(value)),
        }
    }
    Ok(())
}
