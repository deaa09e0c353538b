//! Equations with large weights, solved over the integers as Aardal, Hurkens and Lenstra do.
//!
//! Their whole solutions are `x = origin + Σ zₖ·bₖ`, for a basis `b` of short vectors and any whole `z`. The `z` join
//! the items, and these equations replace the given ones, which keeps every solution. A branching on the last `z` cuts
//! across the thin side of the LP's region, where one on `x` would creep along it.

use crate::base::budget::{Budget, Step};
use crate::base::lattice::{self, Basis};
use crate::base::memory::{self, OutOfMemory};
use crate::base::methods::Method;
use crate::base::sorting;
use crate::model::{Rows, SparseProblem, Term, Weights};

/// An equation is taken if its weights are this large on average, and all that are taken hold at most so many items.
const LARGE_WEIGHT: i64 = 50;
const MOST_ITEMS: usize = 60;
/// An equation's part in the length of a vector rises by this factor, until all vectors but one keep the equation.
const PRESSURE_STEP: f64 = 1024.0;
const MOST_STAGES: usize = 12;
/// No entry of the basis or of its inverse passes this, so that their products with a row fit 128 bits.
const LARGEST_ENTRY: i64 = 1 << 52;
/// The bits after the point of an equation's multiplier in a bound, and the rounds in which that is chosen.
const FRACTION_BITS: u32 = 40;
const PROJECTIONS: usize = 30;

/// `None` if the problem has no such equations, or a number would grow too large.
pub(super) fn reformulated(problem: &SparseProblem, budget: &mut Budget) -> Step<Option<SparseProblem>> {
    let rows = &problem.rows;
    let is_taken = |&row: &usize| {
        let (terms, weights) = (rows.get(row), rows.get(row).iter().map(|term| term.1.abs()));
        terms.len() > 2
            && rows.is_equation(row)
            && weights.filter(|&weight| weight >= LARGE_WEIGHT).count() * 2 > terms.len()
    };
    let equations = memory::gathered((0..rows.len()).filter(is_taken), budget)?;
    let mut items =
        memory::gathered(equations.iter().flat_map(|&row| rows.get(row)).map(|term| term.0), budget)?;
    sorting::sort(&mut items, budget)?;
    items.dedup();
    if items.len() > MOST_ITEMS || 2 * items.len() < problem.items() {
        return Ok(None);
    }
    let solved = budget.attempt(Method::ReducedBasis, |budget| {
        let mut solutions = Solutions::all(problem, &items)?;
        for &row in &equations {
            let weights = memory::collected(
                items.iter().map(|&item| Weights::Sparse(rows.get(row)).of(item as usize)),
            )?;
            if !solutions.impose(&weights, rows.capacities[row], budget)? {
                return Ok(None);
            }
            memory::push(&mut solutions.equations, (weights, rows.capacities[row]))?;
        }
        Ok(Some(solutions))
    })?;
    let Some(solutions) = solved.flatten() else { return Ok(None) };
    let mut kept = rows.try_clone()?;
    kept.retain(|row| !equations.iter().any(|&first| row == first || row == first + 1));
    let (mut profits, mut quantities) =
        (memory::copied(&problem.profits)?, memory::copied(&problem.quantities)?);
    let coordinates = solutions.free;
    if !solutions.state(&items, &mut kept, &mut quantities)? {
        return Ok(None);
    }
    memory::extend(&mut profits, std::iter::repeat_n(0, coordinates), budget)?;
    budget.log(format_args!("presolve: {} equations are solved over the integers", equations.len()));
    SparseProblem::with_quantities(profits, quantities, kept, budget).map(Some)
}

/// The whole solutions of the equations so far: the origin, plus any whole multiples of the first `free` vectors.
struct Solutions {
    quantities: Vec<i64>,
    equations: Vec<(Vec<i64>, i64)>,
    origin: Vec<i128>,
    free: usize,
    /// A basis of all whole vectors, and for each the form that gives a point's coordinate on it.
    vectors: Vec<i64>,
    forms: Vec<i64>,
}

impl Basis for Solutions {
    fn subtract(&mut self, vector: usize, other: usize, times: i64) -> bool {
        let length = self.quantities.len();
        let add = |numbers: &mut [i64], to: usize, from: usize, times: i128| {
            (0..length).all(|place| {
                let sum = i128::from(numbers[to * length + place])
                    + times * i128::from(numbers[from * length + place]);
                numbers[to * length + place] = sum as i64;
                sum.abs() < LARGEST_ENTRY.into()
            })
        };
        add(&mut self.vectors, vector, other, -i128::from(times))
            && add(&mut self.forms, other, vector, times.into())
    }

    fn swap_down(&mut self, vector: usize) {
        let length = self.quantities.len();
        for numbers in [&mut self.vectors, &mut self.forms] {
            numbers[(vector - 1) * length..][..2 * length].rotate_left(length);
        }
    }
}

impl Solutions {
    fn all(problem: &SparseProblem, items: &[u32]) -> Result<Self, OutOfMemory> {
        let length = items.len();
        let identity =
            || memory::collected((0..length * length).map(|place| i64::from(place % (length + 1) == 0)));
        Ok(Self {
            quantities: memory::collected(items.iter().map(|&item| problem.most(item)))?,
            origin: memory::filled(0, length)?,
            equations: Vec::new(),
            free: length,
            vectors: identity()?,
            forms: identity()?,
        })
    }

    fn vector(&self, vector: usize) -> &[i64] {
        &self.vectors[vector * self.origin.len()..][..self.origin.len()]
    }

    fn product(&self, vector: usize, weights: &[i64]) -> i128 {
        self.vector(vector)
            .iter()
            .zip(weights)
            .map(|(&own, &weight)| i128::from(own) * i128::from(weight))
            .sum()
    }

    /// Keeps the solutions of one more equation. Returns false if it cannot, or if there are none.
    fn impose(&mut self, weights: &[i64], side: i64, budget: &mut Budget) -> Step<bool> {
        let largest = weights.iter().map(|weight| weight.abs() as f64).fold(1.0, f64::max);
        let widest = self.quantities.iter().fold(1, |widest, &quantity| quantity.max(widest)) as f64;
        let (mut pressure, mut embedded) = (PRESSURE_STEP / largest, Vec::new());
        for _ in 0..MOST_STAGES {
            let last = self.free.saturating_sub(1);
            if (0..last).all(|vector| self.product(vector, weights) == 0) {
                return Ok(self.free > 0 && self.pin(last, weights, side).is_some());
            }
            // A step of an item with a narrow range counts as a long one.
            embedded.clear();
            for vector in 0..self.free {
                let steps = self.vector(vector).iter().zip(&self.quantities);
                let steps = steps
                    .map(|(&step, &quantity)| step as f64 * (widest / quantity as f64).min(PRESSURE_STEP));
                memory::extend(
                    &mut embedded,
                    steps.chain([pressure * self.product(vector, weights) as f64]),
                    budget,
                )?;
            }
            if !lattice::reduce(&mut embedded, weights.len() + 1, self, budget)? {
                break;
            }
            pressure *= PRESSURE_STEP;
        }
        Ok(false)
    }

    /// Moves the origin along the one free vector that changes an equation's sum, until that is `side`.
    fn pin(&mut self, vector: usize, weights: &[i64], side: i64) -> Option<()> {
        let mut terms = self.origin.iter().zip(weights);
        let missing = terms.try_fold(i128::from(side), |rest, (&own, &weight)| {
            rest.checked_sub(own.checked_mul(weight.into())?)
        })?;
        let rate = self.product(vector, weights);
        if rate == 0 || missing % rate != 0 {
            return (rate == 0 && missing == 0).then_some(());
        }
        self.free -= 1;
        self.shift(vector, missing / rate)
    }

    fn shift(&mut self, vector: usize, times: i128) -> Option<()> {
        (0..self.origin.len()).try_for_each(|place| {
            let step = times.checked_mul(self.vector(vector)[place].into())?;
            self.origin[place] = self.origin[place].checked_add(step)?;
            Some(())
        })
    }

    /// The least and the greatest coordinate on `vector` that a solution can have. `None` on an overflow.
    ///
    /// The origin's coordinate is 0, so a solution's is the value of `form`. Any multiples of the equations may be taken
    /// from that at the price of a constant, and those that leave it short give the best bounds.
    fn coordinates(&self, mut form: Vec<i128>) -> Option<(i128, i128)> {
        let mut constant = 0_i128;
        for (weights, side) in self.equations.iter().cycle().take(PROJECTIONS * self.equations.len()) {
            let along =
                form.iter().zip(weights).map(|(&own, &weight)| own as f64 * weight as f64).sum::<f64>();
            let times = (along / weights.iter().map(|&weight| (weight as f64).powi(2)).sum::<f64>()) as i128;
            for (own, &weight) in form.iter_mut().zip(weights) {
                *own = own.checked_sub(times.checked_mul(weight.into())?)?;
            }
            constant = constant.checked_add(times.checked_mul((*side).into())?)?;
        }
        let (mut least, mut most) = (constant, constant);
        for (own, &quantity) in form.iter().zip(&self.quantities) {
            let end = own.checked_mul(quantity.into())?;
            (least, most) = (least.checked_add(end.min(0))?, most.checked_add(end.max(0))?);
        }
        Some((least >> FRACTION_BITS, most >> FRACTION_BITS))
    }

    /// Adds the coordinates to `quantities`, and for each of the `items` its equation to `rows`. Returns false if a
    /// number is too large for that.
    fn state(
        mut self,
        items: &[u32],
        rows: &mut Rows,
        quantities: &mut Vec<i64>,
    ) -> Result<bool, OutOfMemory> {
        let (first, length) = (quantities.len(), items.len());
        for vector in 0..self.free {
            let form = self.forms[vector * length..][..length]
                .iter()
                .map(|&entry| i128::from(entry) << FRACTION_BITS);
            let Some((least, most)) = self.coordinates(memory::collected(form)?) else { return Ok(false) };
            let width = (most - least).max(1);
            if width >= LARGEST_ENTRY.into() || self.shift(vector, least).is_none() {
                return Ok(false);
            }
            memory::push(quantities, width as i64)?;
        }
        for (place, &item) in items.iter().enumerate() {
            let coordinates =
                (0..self.free).map(|vector| ((first + vector) as u32, -self.vector(vector)[place]));
            let mut terms: Vec<Term> =
                memory::collected([(item, 1)].into_iter().chain(coordinates.filter(|term| term.1 != 0)))?;
            let size =
                terms.iter().map(|term| i128::from(term.1.abs()) * i128::from(quantities[term.0 as usize]));
            if size.sum::<i128>().saturating_add(self.origin[place].saturating_abs()) >= (i64::MAX / 2).into()
            {
                return Ok(false);
            }
            for sign in [1, -1] {
                rows.push(&terms, sign * self.origin[place] as i64)?;
                terms.iter_mut().for_each(|term| term.1 = -term.1);
            }
        }
        Ok(true)
    }
}
