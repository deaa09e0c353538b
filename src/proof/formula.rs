//! Writes a statement's formula in OPB: the user's rows as given, the restriction, and the statement's limits.

use super::claims::Statement;
use super::derivation::ConstraintId;
use super::failure::Written;
use super::text::TextFile;
use super::variables::Variables;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{
    Encoding, Model, Problem, Restriction, RowOrigin, Rows, Span, SparseProblem, Term, Weights,
};

/// What all statements of one proof are about.
pub(super) struct Subject<'a> {
    pub problem: &'a Problem,
    pub encoding: &'a Encoding,
    pub model: &'a Model,
    pub restriction: &'a Restriction,
    pub variables: Variables,
    pub fingerprint: String,
}

/// The constraints of a formula that can bind, each as a `≤` row.
#[derive(Default)]
pub(super) struct Premises {
    pub rows: Rows,
    pub ids: Vec<ConstraintId>,
    /// The row whose slack the LP maximises: the statement's limit on the value, or else on the count.
    pub objective: Option<usize>,
    /// How many constraints the formula has.
    pub written: ConstraintId,
}

struct FormulaWriter<'a> {
    subject: &'a Subject<'a>,
    text: TextFile,
    /// The left side of the next constraints.
    terms: Vec<Term>,
    premises: Premises,
}

pub(super) fn write(
    subject: &Subject,
    statement: &Statement,
    text: TextFile,
    budget: &mut Budget,
) -> Written<Premises> {
    let mut writer = FormulaWriter { subject, text, terms: Vec::new(), premises: Premises::default() };
    writer.heading(statement, budget)?;
    writer.model(budget)?;
    writer.restriction(budget)?;
    writer.statement(statement, budget)?;
    writer.text.close(budget)?;
    Ok(writer.premises)
}

impl FormulaWriter<'_> {
    fn heading(&mut self, statement: &Statement, budget: &mut Budget) -> Written<()> {
        let Subject { problem, encoding, model, restriction, variables, fingerprint } = self.subject;
        let given = |limits: &[Option<i128>]| limits.iter().flatten().count();
        let constraints = model.origins().len()
            + (variables.len() - restriction.free().len())
            + given(&self.window())
            + given(&[statement.least_value, statement.least_count, statement.most_count]);
        self.text.format(format_args!("* #variable= {} #constraint= {constraints}\n", variables.len()));
        self.text.format(format_args!(
            "* The model with fingerprint {fingerprint}. Items and rows count from 1.\n"
        ));
        for item in (0..encoding.items()).filter(|&item| encoding.span(item) != Span::BINARY) {
            let span = encoding.span(item);
            self.terms.clear();
            self.terms.extend(encoding.bundles(item).map(|(column, size)| (column as u32, size)));
            self.text.format(format_args!("* The quantity of item {} is ", item + 1));
            if span.least != 0 {
                self.text.number(span.least).put(" ");
            }
            variables.sum(&mut self.text, &self.terms, budget)?;
            let is_stated =
                problem.domains().whole_range(item) == [span.least, span.most()].map(|end| end as f64);
            let source = if is_stated { "" } else { ", as the rows imply" };
            self.text.format(format_args!("(at most {}{source})\n", span.most())).settle(budget)?;
        }
        if (0..encoding.items()).any(|item| encoding.span(item).least != 0) {
            self.text.put("* Each limit below is less what the items add at their least.\n");
        }
        Ok(())
    }

    /// The lower limit of a row comes before its upper one, which the model has first.
    fn model(&mut self, budget: &mut Budget) -> Written<()> {
        let Subject { problem, model, .. } = *self.subject;
        for row in 0..problem.constraints() {
            let sides = model.row_for(row).map_or(0..0, |first| first..first + problem.sides(row).count());
            self.text.put("* Row ").number(row as u64 + 1);
            match model.origins().get(sides.start).filter(|_| !sides.is_empty()) {
                Some(RowOrigin { scale, .. }) => {
                    self.end_title(scale.places(), scale.factor(), scale.has_computed, scale.is_clipped)
                }
                None => _ = self.text.put(" has no limit\n"),
            }
            let mut sides = sides.zip(problem.sides(row));
            let [first, second] = [sides.next(), sides.next()];
            for (place, side) in second.into_iter().chain(first) {
                let (weights, sign) = (model.problem().weights(place), if side.is_lower { -1 } else { 1 });
                budget.spend(if let Weights::Dense(weights) = weights { weights.len() as u64 } else { 0 })?;
                self.load(weights.terms().map(|(column, weight)| (column, sign * weight)), budget)?;
                let limit = model.origins()[place]
                    .scale
                    .capacity(side.limit)
                    .map(|limit| limit.saturating_mul(sign.into()));
                self.limit(if side.is_lower { [limit, None] } else { [None, limit] }, budget)?;
            }
        }
        Ok(())
    }

    /// The ends of the restriction's window, where they rule out any count.
    fn window(&self) -> [Option<i128>; 2] {
        let (restriction, (least, most)) = (self.subject.restriction, self.subject.restriction.window());
        [(least > 0).then_some(least as i128), (most < restriction.total_units()).then_some(most as i128)]
    }

    fn restriction(&mut self, budget: &mut Budget) -> Written<()> {
        let Subject { restriction, variables, .. } = self.subject;
        if restriction.free().len() < variables.len() || self.window() != [None; 2] {
            self.text.put("* The restriction\n");
        }
        for (column, fixing) in (0..).zip(restriction.fixings()) {
            budget.spend(1)?;
            if let Some(taken) = *fixing {
                memory::refill(&mut self.terms, (column, 1), 1)?;
                self.limit(if taken { [Some(1), None] } else { [None, Some(0)] }, budget)?;
            }
        }
        self.limit_count(self.window(), budget).map(drop)
    }

    fn statement(&mut self, statement: &Statement, budget: &mut Budget) -> Written<()> {
        let (model, mut objective) = (self.subject.model, None);
        self.text.put(match statement.witness {
            Some(_) => "* The claim is that some solution keeps the rows below as well.\n",
            None => "* The claim is that no solution keeps the rows below as well.\n",
        });
        if statement.least_value.is_some() {
            self.text.put("* The value");
            self.end_title(model.scale.places(), model.scale.factor(), !model.scale.is_exact(), false);
            self.load(Weights::Dense(model.problem().profits()).terms(), budget)?;
            objective = self.limit([statement.least_value, None], budget)?;
        }
        let on_count = self.limit_count([statement.least_count, statement.most_count], budget)?;
        self.premises.objective = objective.or(on_count);
        Ok(())
    }

    /// Says how the whole numbers of a row follow from the stated ones.
    fn end_title(&mut self, places: Option<u32>, factor: f64, has_computed: bool, is_clipped: bool) {
        match places {
            None => self
                .text
                .format(format_args!(", in multiples of {:e}, which its intervals all hold", 1.0 / factor)),
            Some(0) => &mut self.text,
            Some(places) => self.text.put(", times 10^").number(places),
        };
        if has_computed && places.is_some() {
            self.text.put(
                ", with each computed number rounded within or beyond its interval, in the solutions' favour",
            );
        }
        self.text.put(if is_clipped { ", with the weights that decide it alone cut down\n" } else { "\n" });
    }

    fn load(&mut self, weights: impl Iterator<Item = Term>, budget: &mut Budget) -> Step<()> {
        self.terms.clear();
        memory::extend(&mut self.terms, weights, budget)
    }

    fn limit_count(&mut self, limits: [Option<i128>; 2], budget: &mut Budget) -> Written<Option<usize>> {
        if limits == [None; 2] {
            return Ok(None);
        }
        self.text.put("* The count\n");
        self.load(Weights::Dense(self.subject.model.problem().units()).terms(), budget)?;
        self.limit(limits, budget)
    }

    /// Writes a constraint for the lower limit and one for the upper. Returns the last premise that they gave.
    fn limit(&mut self, [lower, upper]: [Option<i128>; 2], budget: &mut Budget) -> Written<Option<usize>> {
        let mut premise = None;
        for (sign, relation, limit) in [(-1, ">= ", lower), (1, "<= ", upper)] {
            let Some(limit) = limit else { continue };
            self.subject.variables.sum(&mut self.text, &self.terms, budget)?;
            self.text.put(relation).number(limit).put(" ;\n").settle(budget)?;
            let Premises { rows, ids, written, .. } = &mut self.premises;
            *written += 1;
            let (least, most) = Weights::Sparse(&self.terms).activity_range(budget)?;
            let (least, most) = if sign > 0 { (least, most) } else { (-most, -least) };
            let capacity = limit.saturating_mul(sign.into());
            if capacity < most.into() {
                budget.claim_memory(SparseProblem::search_bytes(rows.terms.entries() + self.terms.len()))?;
                premise = Some(rows.len());
                rows.terms.push(self.terms.iter().map(|&(column, weight)| (column, sign * weight)))?;
                // A row that nothing keeps stays one, with a capacity that fits.
                memory::push(&mut rows.capacities, capacity.max(i128::from(least) - 1) as i64)?;
                memory::push(ids, *written)?;
            }
        }
        Ok(premise)
    }
}
