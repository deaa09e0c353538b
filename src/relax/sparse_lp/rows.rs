//! Which of the exact rows the LP holds, and how they come and go.
//!
//! A row that is followed by its own negation shares one two-sided LP row with it. Where rows far outnumber
//! the items, few of them can be tight, so the short ones stay out of the LP until its solution breaks them.

use super::Simplex;
use super::basis::PRIMAL_TOLERANCE;
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::{Term, retain_at};

/// Short rows are lazy in a problem with more rows than this, and than so many for each item.
pub(super) const MANY_ROWS: usize = 1_000;
pub(super) const MANY_ROWS_PER_ITEM: usize = 2;
const LONGEST_LAZY_ROW: usize = 64;

/// The exact row behind an LP row.
#[derive(Clone, Copy)]
pub(super) struct RowSource {
    pub row: u32,
    /// Whether the next exact row is its negation, and gives the load a lower bound.
    pub two_sided: bool,
}

impl Simplex {
    /// Appends an exact row, which is not in the LP yet.
    pub(super) fn store_row(&mut self, (terms, capacity): (&[Term], i64), budget: &mut Budget) -> Step<()> {
        budget.spend(40 + 6 * terms.len() as u64)?;
        let weights = terms
            .iter()
            .map(|term| term.1.abs() as f64 * self.matrix.range(term.0) * self.matrix.unit(term.0))
            .sum::<f64>();
        memory::push(&mut self.magnitudes, weights + (capacity as f64).abs())?;
        Ok(self.exact.push(terms, capacity)?)
    }

    /// Fills the empty LP with the problem's rows, but for the short ones if `lazy`.
    pub(super) fn load_problem_rows(&mut self, lazy: bool, budget: &mut Budget) -> Step<()> {
        let (rows, mut row) = (self.capacities.len(), 0);
        while row < rows {
            let terms = self.exact.get(row);
            budget.spend(10)?;
            let two_sided = self.exact.is_two_sided(row);
            if lazy && !two_sided && terms.len() <= LONGEST_LAZY_ROW {
                memory::push(&mut self.waiting, row as u32)?;
            } else {
                self.load_row(RowSource { row: row as u32, two_sided }, budget)?;
            }
            row += 1 + usize::from(two_sided);
        }
        self.matrix.make_permanent(budget)
    }

    /// Gives the LP a slack row. `finish_loading` must follow the last.
    pub(super) fn load_row(&mut self, source: RowSource, budget: &mut Budget) -> Step<()> {
        let terms = self.exact.get(source.row as usize);
        let (load, work) = (self.load(source.row as usize), 100 + 8 * terms.len() as u64);
        let scale = self.matrix.push(terms)?;
        memory::push(&mut self.sources, source)?;
        self.basis.add_row(load * scale, self.bounds_of(self.sources.len() - 1))?;
        self.inverse.add_row(&mut self.basis, &self.matrix, budget)?;
        budget.spend(work)
    }

    pub(super) fn finish_loading(&mut self, budget: &mut Budget) -> Step<()> {
        self.fit_scratch()?;
        self.matrix.index_columns(budget)
    }

    /// An exact row's capacity, as of the last `follow`.
    fn capacity(&self, row: usize) -> f64 {
        *self.capacities.get(row).unwrap_or_else(|| &self.exact.capacities[row]) as f64
    }

    /// The least and the most load of an LP row.
    #[inline]
    pub(super) fn bounds_of(&self, lp_row: usize) -> (f64, f64) {
        let (RowSource { row, two_sided }, scale) = (self.sources[lp_row], self.matrix.scales[lp_row]);
        let lower = if two_sided { -self.capacity(row as usize + 1) * scale } else { f64::NEG_INFINITY };
        (lower, self.capacity(row as usize) * scale)
    }

    /// An LP row's multiplier as that of an exact row: of the negation, if it has one and `lower_side`.
    pub(super) fn unscaled(&self, lp_row: u32, multiplier: f64, lower_side: bool) -> (usize, f64) {
        let source = self.sources[lp_row as usize];
        let multiplier = multiplier * self.matrix.scales[lp_row as usize];
        match source.two_sided && lower_side {
            true => (source.row as usize + 1, -multiplier),
            false => (source.row as usize, multiplier),
        }
    }

    /// Brings in lazy rows that the solution breaks. Returns whether there were any.
    pub(super) fn load_broken_rows(&mut self, budget: &mut Budget) -> Step<bool> {
        let (mut broken, mut touched) = (Vec::new(), Vec::new());
        for (place, &row) in self.waiting.iter().enumerate() {
            let (terms, row) = (self.exact.get(row as usize), row as usize);
            budget.spend(5 + 2 * terms.len() as u64)?;
            if self.load(row) - self.capacity(row) <= PRIMAL_TOLERANCE * self.magnitudes[row] {
                continue;
            }
            // A row whose items are all in rows of this round may well be mended along with those.
            if touched.is_empty() {
                memory::refill(&mut touched, false, self.basis.items)?;
            }
            if terms.is_empty() || terms.iter().any(|term| !touched[term.0 as usize]) {
                terms.iter().for_each(|term| touched[term.0 as usize] = true);
                memory::push(&mut broken, place)?;
            }
        }
        if broken.is_empty() {
            return Ok(false);
        }
        if self.sources.len() > self.matrix.permanent_rows + MANY_ROWS_PER_ITEM * self.basis.items {
            self.unload_slack_rows(false, budget)?;
        }
        for &place in broken.iter().rev() {
            let row = self.waiting.swap_remove(place);
            self.load_row(RowSource { row, two_sided: false }, budget)?;
        }
        self.finish_loading(budget).map(|()| true)
    }

    /// Takes the slack lazy rows out of the LP, and if `cuts_too` removes the slack cuts altogether.
    pub(super) fn unload_slack_rows(&mut self, cuts_too: bool, budget: &mut Budget) -> Step<()> {
        let Self { exact, matrix, basis, sources, waiting, .. } = self;
        let first_cut = self.capacities.len() as u32;
        let stays = |lp_row: usize| {
            lp_row < matrix.permanent_rows
                || basis.position(basis.items + lp_row).is_none()
                || (!cuts_too && sources[lp_row].row >= first_cut)
        };
        if (matrix.permanent_rows..sources.len()).all(stays) {
            return Ok(());
        }
        let keep = memory::collected((0..sources.len()).map(stays))?;
        // Cuts are in the same order among the LP's rows as among the exact ones.
        let (mut keep_cuts, mut next_cut) =
            (memory::with_capacity(exact.len() - first_cut as usize)?, first_cut);
        for (source, &stays) in sources.iter_mut().zip(&keep) {
            if source.row >= first_cut {
                keep_cuts.push(stays);
                source.row = next_cut;
                next_cut += u32::from(stays);
            } else if !stays {
                memory::push(waiting, source.row)?;
            }
        }
        let keep_exact = |row: usize| row.checked_sub(first_cut as usize).is_none_or(|cut| keep_cuts[cut]);
        exact.retain(keep_exact);
        retain_at(&mut self.magnitudes, keep_exact);
        retain_at(sources, |lp_row| keep[lp_row]);
        self.inverse.retain_rows(basis, &keep);
        basis.retain_rows(&keep)?;
        matrix.retain(&keep);
        let work = 4 * (basis.values.len() + exact.len()) + exact.terms.entries();
        self.finish_loading(budget)?;
        budget.spend(work as u64)
    }
}
