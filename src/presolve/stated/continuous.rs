//! Turns a problem with continuous items into one of whole numbers. It keeps the best value of every choice of the
//! whole-number items.
//!
//! An item in an equation is substituted, and its bounds become a row. Each item that is left has to be the only
//! continuous one in its rows, and is put on a grid. The result keeps the user's numbers for its items and its rows.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;

use super::coefficient::{Coefficient, fraction, roughly};
use super::expression::{Expression, nearest_decimal};
use super::grid::ItemGrid;
use crate::base::budget::{Budget, Step};
use crate::base::error::Error;
use crate::base::memory;
use crate::model::{Built, Decimal, Definitions, Item, Items, Number, Problem, Scale, Values};

/// The work of one operation on fractions, and the memory that one takes in an expression.
const WORK_PER_TERM: u64 = 1_000;
const BYTES_PER_TERM: usize = 200;
/// About how large an item gets whose bounds say nothing.
const USUAL_REACH: f64 = 1_000.0;

/// A problem of whole numbers, and the way back from it.
#[derive(Debug)]
pub(crate) struct Elimination {
    /// Its rows after the user's stand for the bounds of substituted items.
    pub problem: Problem,
    /// The user's value is that of `problem`, plus the constant, over the divisor.
    constant: Decimal,
    divisor: f64,
    /// How far that can lie from the best value of the same whole numbers: through the grids, and in all.
    rounding: f64,
    error: f64,
    /// What each row was multiplied by: when it was read, and when it was written.
    factors: Vec<[f64; 2]>,
    pivots: Vec<Pivot>,
}

/// An equation that defined an item, with that item's numbers at the time.
#[derive(Debug)]
struct Pivot {
    row: usize,
    weight: f64,
    profit: f64,
    others: Vec<(usize, f64)>,
}

struct Substitution<'a> {
    stated: &'a Problem,
    /// The rows that hold a continuous item, by their numbers. Each such item follows the stated rows, as a row of its
    /// own between its bounds.
    rows: BTreeMap<usize, Expression>,
    objective: Expression,
    /// The rows of each continuous item that is still to be dealt with.
    columns: BTreeMap<usize, BTreeSet<usize>>,
    reach: Vec<f64>,
    factors: Vec<[f64; 2]>,
    pivots: Vec<Pivot>,
    error: f64,
}

impl Elimination {
    pub fn of(stated: &Problem, budget: &mut Budget) -> Built<(Self, Definitions)> {
        let mut substitution = Substitution::new(stated, budget)?;
        substitution.substitute_equations(budget)?;
        substitution.refuse_shared_rows()?;
        substitution.allow_tolerance();
        substitution.put_on_grids(budget)?;
        substitution.finish(budget)
    }

    /// The scale of the user's values, given that of this problem's.
    pub fn scale(&self, scale: Scale) -> Scale {
        let [error, tie] = [self.error, self.rounding].map(|error| error * self.divisor * scale.factor());
        scale.plus(self.constant).times(1.0 / self.divisor).blurred(error, 1.001 * tie)
    }

    /// No solution that the user's objective finds worth `value` is worth less in this problem, but for rounding.
    pub fn own_value(&self, value: f64) -> f64 {
        (value - self.error) * self.divisor - self.constant.to_f64()
    }

    /// The inverse of [`Self::own_value`].
    pub fn users_value(&self, value: f64) -> f64 {
        (value + self.constant.to_f64()) / self.divisor + self.error
    }

    /// What a row of the user's was multiplied by.
    pub fn factor(&self, row: usize) -> f64 {
        self.factors[row][0] * self.factors[row][1]
    }

    /// Turns the duals of this problem's rows, in the user's values, into those of the user's rows. An equation that
    /// defined an item gets the dual that leaves that item no reduced cost.
    pub fn restore_duals(&self, duals: &mut [f64]) {
        duals.iter_mut().zip(&self.factors).for_each(|(dual, factors)| *dual *= factors[1]);
        for pivot in self.pivots.iter().rev() {
            let priced: f64 = pivot.others.iter().map(|&(row, weight)| duals[row] * weight).sum();
            duals[pivot.row] = (pivot.profit - priced) / pivot.weight;
        }
        duals.iter_mut().zip(&self.factors).for_each(|(dual, factors)| *dual *= factors[0]);
    }
}

impl<'a> Substitution<'a> {
    fn new(stated: &'a Problem, budget: &mut Budget) -> Step<Self> {
        let reach = |item| {
            let reach = stated.domains().whole_range(item).map(f64::abs).into_iter().fold(1.0, f64::max);
            if reach < crate::model::WIDE { reach } else { USUAL_REACH }
        };
        let continuous = || (0..stated.items()).filter(|&item| stated.is_continuous(item));
        budget.spend(WORK_PER_TERM / 4 * stated.items() as u64)?;
        let mut new = Self {
            stated,
            rows: BTreeMap::new(),
            objective: Expression::of(stated.profit_terms()),
            columns: continuous().map(|item| (item, BTreeSet::new())).collect(),
            reach: memory::collected((0..stated.items()).map(reach))?,
            factors: memory::filled([1.0; 2], stated.constraints() + continuous().count())?,
            pivots: Vec::new(),
            error: 0.0,
        };
        for row in 0..stated.constraints() {
            let terms = stated.terms(row);
            budget.spend(10 * terms.len() as u64)?;
            if stated.sides(row).next().is_some() && terms.numbers().any(|term| stated.is_continuous(term.0))
            {
                let expression;
                (expression, new.factors[row][0]) =
                    Expression::of_row(terms, stated.limits(row).into(), stated.precision());
                new.insert(row, expression, budget)?;
            }
        }
        for (row, item) in (stated.constraints()..).zip(continuous()) {
            new.insert(row, Expression::of_item(item, stated.item(item), stated.precision()), budget)?;
        }
        Ok(new)
    }

    fn insert(&mut self, row: usize, expression: Expression, budget: &mut Budget) -> Step<()> {
        budget.spend(WORK_PER_TERM * expression.terms.len() as u64)?;
        for item in expression.terms.keys() {
            self.columns.get_mut(item).map(|column| column.insert(row));
        }
        self.rows.insert(row, expression);
        Ok(())
    }

    fn continuous_in<'r>(&'r self, row: &'r Expression) -> impl Iterator<Item = usize> + 'r {
        row.terms.keys().copied().filter(|item| self.columns.contains_key(item))
    }

    /// An item whose bounds are equal is defined by its own row, and those come first, as they cause no fill.
    fn substitute_equations(&mut self, budget: &mut Budget) -> Step<()> {
        let (stated_rows, mut terms) = (self.stated.constraints(), 0);
        let equations = self.rows.iter().filter(|row| row.1.is_equation()).map(|row| *row.0);
        let mut equations = memory::collected(equations)?;
        equations.sort_unstable_by_key(|&row| (row < stated_rows, row));
        for row in equations {
            let equation = &self.rows[&row];
            let item = self.continuous_in(equation).min_by_key(|item| self.columns[item].len());
            let (Some(item), Some(limit)) = (item, &equation.limits[0]) else { continue };
            let value = equation.solved_for(item, limit);
            let weight = |row: &Expression| row.terms.get(&item).map_or(0.0, |weight| roughly(&weight.value));
            let others = self.columns[&item].iter().filter(|&&other| other != row);
            let others =
                memory::collected(others.filter_map(|&other| Some((other, weight(self.rows.get(&other)?)))))?;
            terms += others.len() * value.terms.len();
            budget.claim_memory(terms.saturating_mul(BYTES_PER_TERM))?;
            memory::push(
                &mut self.pivots,
                Pivot { row, weight: weight(equation), profit: weight(&self.objective), others },
            )?;
            // The equation holds by itself from now on.
            self.rows.entry(row).and_modify(|equation| equation.limits = [None, None]);
            self.replace(item, &value, !value.terms.is_empty(), budget)?;
        }
        Ok(())
    }

    fn replace(
        &mut self,
        item: usize,
        value: &Expression,
        is_substitution: bool,
        budget: &mut Budget,
    ) -> Step<()> {
        let put_in = |expression: &mut Expression| {
            expression.is_substituted |= is_substitution && expression.terms.contains_key(&item);
            expression.substitute(item, value);
        };
        put_in(&mut self.objective);
        for row in self.columns.remove(&item).unwrap_or_default() {
            self.rows.entry(row).and_modify(put_in);
            budget.spend(WORK_PER_TERM * (1 + value.terms.len() as u64))?;
            for other in value.terms.keys() {
                self.columns.get_mut(other).map(|column| column.insert(row));
            }
        }
        Ok(())
    }

    fn refuse_shared_rows(&self) -> Result<(), Error> {
        for row in self.rows.values().filter(|row| row.limits != [None, None]) {
            if let [one, other] = Vec::from_iter(self.continuous_in(row).take(2))[..] {
                let [one, other] = [one, other].map(|item| self.stated.item_label(item));
                return Err(Error::Data(format!(
                    "{one} is continuous, and shares a row with {other}, which is too; mkb takes a continuous \
                     variable only if an equation defines it or its rows hold no other, so declare it integer if it is one"
                )));
            }
        }
        Ok(())
    }

    /// The bounds of a substituted item get the tolerance in place of its equation.
    fn allow_tolerance(&mut self) {
        let tolerance = fraction(self.stated.tolerance());
        let rows =
            self.rows.iter_mut().filter(|(row, one)| **row < self.stated.constraints() || one.is_substituted);
        for (&row, expression) in rows {
            let scaled = Coefficient::exact(&tolerance * fraction(Decimal::rounded(self.factors[row][0])));
            expression.widen([&scaled; 2]);
        }
    }

    fn put_on_grids(&mut self, budget: &mut Budget) -> Step<()> {
        while let Some((&item, column)) = self.columns.first_key_value() {
            let holds_it = |row: &&usize| self.rows[*row].terms.contains_key(&item);
            let column = memory::collected(column.iter().filter(holds_it).copied())?;
            let rows = memory::collected(column.iter().map(|row| &self.rows[row]))?;
            budget.spend(WORK_PER_TERM * rows.iter().map(|row| row.terms.len() as u64).sum::<u64>())?;
            let grid = ItemGrid::of(item, &rows, &self.objective, &self.reach);
            self.reach[item] = grid.reach;
            self.replace(item, &grid.expression(item), !grid.is_exact, budget)?;
            if !grid.is_exact {
                self.allow_rounding(item, &column, grid.rises);
            }
        }
        Ok(())
    }

    /// An item that is rounded against the push loses up to a step's profit, and passes the rows behind it by as much.
    fn allow_rounding(&mut self, item: usize, column: &[usize], rises: bool) {
        self.error += self.objective.terms.get(&item).map_or(0.0, Coefficient::size);
        for &row in column {
            self.rows.entry(row).and_modify(|row| {
                let (step, none) = (row.terms[&item].clone(), Coefficient::default());
                let size = if step.is_positive() { step.clone() } else { -&step };
                row.widen(if step.is_positive() == rises { [&size, &none] } else { [&none, &size] });
            });
        }
    }

    fn finish(mut self, budget: &mut Budget) -> Built<(Elimination, Definitions)> {
        let (stated, reach) = (self.stated, &self.reach);
        let multiplier = self.objective.decimal_multiplier(reach).map(BigRational::from);
        let times = Coefficient::exact(multiplier.clone().unwrap_or(BigRational::from_integer(1.into())));
        let mut profits = Values::default();
        for item in 0..stated.items() {
            let profit =
                self.objective.terms.get(&item).map_or(Coefficient::default(), |profit| profit * &times);
            let exact = || Number::Exact(nearest_decimal(&profit.value));
            profits.push(if multiplier.is_some() { exact() } else { profit.to_number() })?;
        }
        let continuous = (0..stated.items()).filter(|&item| stated.is_continuous(item));
        let define =
            |(row, item): (usize, usize)| self.rows[&row].to_definition(item, stated.item(item), reach);
        let definitions = memory::collected((stated.constraints()..).zip(continuous).map(define))?;
        // An item with steps of its own is in its own definition. Any other continuous one stays at 0.
        let mut items = memory::collected((0..stated.items()).map(|item| stated.item(item)))?;
        for definition in &definitions {
            let has_steps = definition.terms.iter().any(|term| term.0 == definition.item);
            items[definition.item] = if has_steps { Item::whole(None, None) } else { Item::up_to(0) };
        }
        let mut problem = stated.derived(profits);
        for row in 0..self.factors.len() {
            let Some(expression) = self.rows.get(&row).filter(|row| row.limits != [None, None]) else {
                match row < stated.constraints() && !self.rows.contains_key(&row) {
                    true => problem.copy_row(stated, row, |item| !stated.is_continuous(item))?,
                    false => problem.push_derived_row(std::iter::empty(), [None, None])?,
                }
                continue;
            };
            budget.spend(WORK_PER_TERM * expression.terms.len() as u64)?;
            let steps = expression.terms.keys().copied().find(|&item| stated.is_continuous(item));
            let mut derived = expression.to_row(steps, reach);
            self.factors[row][1] = derived.factor;
            if let (Some(item), true, [(_, Number::Exact(weight))]) =
                (steps, row >= stated.constraints(), &derived.terms[..])
            {
                bound(&mut items[item], *weight, derived.limits);
                (derived.terms, derived.limits) = (Vec::new(), [None, None]);
            }
            problem.push_derived_row(derived.terms.into_iter(), derived.limits)?;
        }
        problem.set_derived_items(Items::new(items.into_iter(), stated.precision())?);
        let constant = &self.objective.constant * &times;
        let (divisor, error) =
            (times.size(), self.error + constant.to_number().radius() * f64::from(multiplier.is_none()));
        let (constant, factors, pivots) = (nearest_decimal(&constant.value), self.factors, self.pivots);
        Ok((
            Elimination { problem, constant, divisor, rounding: self.error, error, factors, pivots },
            definitions,
        ))
    }
}

/// Takes in the limits of a row whose one weight is 1 or −1.
fn bound(item: &mut Item, weight: Decimal, [lower, upper]: [Option<Decimal>; 2]) {
    let [lower, upper] =
        if weight.is_negative() { [upper, lower].map(|end| end.map(|end| -end)) } else { [lower, upper] };
    item.lower = item.lower.max(lower.map(|lower| Decimal::new(lower.ceil_at(0), 0)));
    item.upper = item.upper.into_iter().chain(upper.map(|upper| Decimal::new(upper.floor_at(0), 0))).min();
}
