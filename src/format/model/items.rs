//! Makes items of a model's variables. Only those that spell a constant or a range are no items.

use super::own_marks::{Originals, restore_rows};
use super::parsed::{Model, Variable};
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::format::notes::Notes;
use crate::format::reserved::{FILLER, ONE, PYOMO_ONE};
use crate::format::text::owned;
use crate::model::{Decimal, Item};

/// What becomes of a variable.
#[derive(Clone, Copy)]
enum Fate {
    Item(usize),
    Constant(Decimal),
}

/// `comment` starts a comment line in the model's format.
pub(super) fn draft<'a>(mut model: Model<'a>, comment: char, notes: &mut Notes) -> Result<Draft<'a>> {
    let originals = Originals::of(model.source, comment)?;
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
        if let Some(value) = constant_value(variable) {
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
            draft.set_domain(item, domain(variable))?;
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
    Ok(draft)
}

/// PuLP and Pyomo fix the variable that carries their constants by an equation, which has no other use.
fn fix_by_own_rows(model: &mut Model) {
    model.rows.retain(|row| {
        let (Some((index, weight)), 1) = (row.terms().next(), row.weights.len()) else { return true };
        let variable = &mut model.variables[index];
        let fixes = [FILLER, PYOMO_ONE].contains(&&*variable.name)
            && weight == 1.into()
            && row.lower == row.upper
            && variable.lower <= row.lower
            && variable.upper.is_none_or(|upper| row.upper <= Some(upper));
        if fixes {
            (variable.lower, variable.upper) = (row.lower, row.upper);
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
        slack.name = FILLER.into();
        let ends = [&mut slack.lower, &mut slack.upper]
            .map(|bound| Some(row.upper?.plus(-weight.times(bound.replace(0.into())?))));
        (row.lower, row.upper) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    }
    Ok(())
}

/// The value of a variable that a writer has added only to spell a constant.
fn constant_value(Variable { name, lower, upper, .. }: &Variable) -> Option<Decimal> {
    lower.filter(|_| lower == upper && [FILLER, ONE, PYOMO_ONE].contains(&&**name))
}

fn domain(&Variable { integer, binary, lower, upper, .. }: &Variable) -> Item {
    let upper = if binary { Some(upper.map_or(1.into(), |upper| upper.min(1.into()))) } else { upper };
    let stated = Item {
        lower: if binary { lower.max(Some(0.into())) } else { lower },
        upper,
        is_continuous: !integer,
    };
    // An integer between -0.5 and 1.5 is binary too.
    if integer { stated.rounded() } else { stated }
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
