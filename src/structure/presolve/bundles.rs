//! Identical items, packed into bundles of 1, 2, 4, ... that can make up any number of them.

use crate::budget::{Budget, Step};
use crate::memory;
use crate::problem::Goal;
use crate::structure::model::{Lists, Model, Rows};
use crate::structure::sink::Sink;
use crate::structure::sorting;

/// Takes solutions in bundles, and passes them on in items.
pub(in crate::structure) struct Bundles<'a> {
    outer: &'a mut dyn Sink,
    bundle_of: Vec<u32>,
    chosen: Vec<bool>,
}

impl<'a> Bundles<'a> {
    /// The model in bundles and its sink, if that saves a quarter of the items.
    pub fn of(model: &Model, outer: &'a mut dyn Sink, budget: &mut Budget) -> Step<Option<(Model, Self)>> {
        let mut order = memory::with_capacity(model.items())?;
        for item in 0..model.items() as u32 {
            budget.spend(5 + 3 * model.column(item).len() as u64)?;
            order.push((model.fingerprint(item, 1), item));
        }
        sorting::sort(&mut order, budget)?;
        if 4 * order.chunk_by(|a, b| a.0 == b.0).count() >= 3 * model.items() {
            return Ok(None);
        }
        let data = |item: u32| (model.profits[item as usize], model.column(item));
        let (mut profits, mut columns) = (Vec::new(), Lists::default());
        let mut bundle_of = memory::filled(0, model.items())?;
        for mut copies in order.chunk_by(|a, b| a.0 == b.0 && data(a.1) == data(b.1)) {
            let ((profit, column), mut size) = (data(copies[0].1), 1);
            while let Some(bundle) =
                copies.split_off(..size.min(copies.len())).filter(|bundle| !bundle.is_empty())
            {
                budget.spend((bundle.len() * (5 + column.len())) as u64)?;
                bundle.iter().for_each(|member| bundle_of[member.1 as usize] = profits.len() as u32);
                memory::push(&mut profits, profit * bundle.len() as i64)?;
                columns.push(column.iter().map(|&(row, weight)| (row, weight * bundle.len() as i64)))?;
                size *= 2;
            }
        }
        if 4 * profits.len() > 3 * model.items() {
            return Ok(None);
        }
        let terms = columns.transposed(model.rows.len(), budget)?;
        let rows = Rows { terms, capacities: memory::copied(&model.rows.capacities)? };
        let chosen = memory::filled(false, model.items())?;
        Ok(Some((Model::new(profits, rows, budget)?, Self { outer, bundle_of, chosen })))
    }
}

impl Sink for Bundles<'_> {
    fn bar(&self) -> i64 {
        self.outer.bar()
    }

    fn goal(&self) -> Goal {
        self.outer.goal()
    }

    fn accept(&mut self, value: i64, bundles: &[bool]) -> Step<()> {
        self.chosen
            .iter_mut()
            .zip(&self.bundle_of)
            .for_each(|(taken, &bundle)| *taken = bundles[bundle as usize]);
        self.outer.accept(value, &self.chosen)
    }

    fn limit(&mut self, bound: i64) {
        self.outer.limit(bound);
    }
}
