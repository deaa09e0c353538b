//! OPB in its strictest form: whole numbers, variables `x1` to `xN`, `min:`, and only `>=` and `=`.

use std::io::{Result, Write};

use super::identifiers::OBJECTIVE;
use super::model::{Model, Tightening};
use crate::format::instance::Instance;
use crate::format::relation::Relation;
use crate::format::reserved::{ALWAYS_TAKEN, CONSTANT_COMMENT, NEVER_TAKEN, ROW_COMMENT};
use crate::model::{Decimal, Item};

/// Writes a 0-1 model, with the rows of `tightening` if given.
pub fn write_opb(out: &mut impl Write, instance: &Instance, tightening: Option<&Tightening>) -> Result<()> {
    let (problem, model) = (&instance.problem, Model::new(instance, &[], tightening));
    let sides = || model.rows.iter().enumerate().map(|(index, row)| (row, row.sides(index)));
    let fixed_at = |value: i64| {
        let fixed = Item::whole(Some(value), Some(value));
        (0..problem.items()).filter(move |&item| problem.item(item) == fixed).map(|item| (item, 1.into()))
    };
    let fixings = fixed_at(0).take(1).count() + fixed_at(1).take(1).count();
    let rows = sides().map(|(_, sides)| sides.len()).sum::<usize>() + fixings;
    writeln!(out, "* #variable= {} #constraint= {rows}", problem.items())?;
    model.write_names(out, '*')?;
    let objective = problem.objective();
    if objective.constant != Decimal::default() {
        writeln!(out, "* {CONSTANT_COMMENT} {}", objective.constant)?;
    }
    let own =
        || (0..problem.items()).map(|item| (item, problem.profit(item).negated_if(objective.minimises)));
    let factor = Factor::announce(out, OBJECTIVE, !objective.minimises, own().map(|term| term.1))?;
    write!(out, "min: ")?;
    factor.write_terms(out, own())?;
    writeln!(out, ";")?;
    for (row, sides) in sides() {
        sides.iter().try_for_each(|side| write_row(out, || model.terms(row), side))?;
    }
    for (value, name, relation) in [(0, NEVER_TAKEN, Relation::AtMost), (1, ALWAYS_TAKEN, Relation::AtLeast)]
    {
        if let items @ 1.. = fixed_at(value).count() as i64 {
            write_row(out, || fixed_at(value), &(name.into(), relation, (value * items).into()))?;
        }
    }
    Ok(())
}

fn write_row<I: Iterator<Item = (usize, Decimal)>>(
    out: &mut impl Write,
    terms: impl Fn() -> I,
    (name, relation, limit): &(String, Relation, Decimal),
) -> Result<()> {
    let numbers = terms().map(|term| term.1).chain([*limit]);
    let factor = Factor::announce(out, name, *relation == Relation::AtMost, numbers)?;
    factor.write_terms(out, terms())?;
    writeln!(out, "{} {} ;", if *relation == Relation::Equal { "=" } else { ">=" }, factor.apply(*limit))
}

/// ±10^`places`.
struct Factor {
    negated: bool,
    places: u32,
}

impl Factor {
    /// The factor that makes `numbers` whole, in a comment for our reader.
    fn announce(
        out: &mut impl Write,
        name: &str,
        negated: bool,
        numbers: impl Iterator<Item = Decimal>,
    ) -> Result<Self> {
        let places = numbers.map(Decimal::places).max().unwrap_or(0);
        writeln!(out, "* {ROW_COMMENT} {name} {}1e{places}", if negated { "-" } else { "" })?;
        Ok(Self { negated, places })
    }

    fn apply(&self, number: Decimal) -> Decimal {
        number.shifted(self.places as i32).negated_if(self.negated)
    }

    fn write_terms(
        &self,
        out: &mut impl Write,
        mut terms: impl Iterator<Item = (usize, Decimal)>,
    ) -> Result<()> {
        // The format has no empty sum.
        let first = terms.next().unwrap_or_default();
        [first]
            .into_iter()
            .chain(terms)
            .try_for_each(|(item, weight)| write!(out, "{:+} x{} ", self.apply(weight), item + 1))
    }
}
