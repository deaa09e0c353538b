//! The user's problem as the algorithms take it: 0-1 columns, whole numbers, and rows with one limit each.

use super::storage::suits_dense_storage;
use super::{
    DenseProblem, Encoding, Problem, ProblemRef, Role, RowScale, Rows, Scale, Scaler, Side, Span,
    SparseProblem, Subproblem, Term, Terms, Weights, activity, least_activity, magnitude,
};
use crate::base::budget::{Budget, Halt, Step};
use crate::base::error::Error;
use crate::base::memory::{self, OutOfMemory};

/// Why a problem has no model.
#[derive(Debug)]
pub(crate) enum Unbuilt {
    Halted(Halt),
    Refused(Error),
}

pub(crate) type Built<T> = Result<T, Unbuilt>;

impl From<Halt> for Unbuilt {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl From<OutOfMemory> for Unbuilt {
    fn from(_: OutOfMemory) -> Self {
        Self::Halted(Halt::OutOfMemory)
    }
}

impl From<Error> for Unbuilt {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// Which side of which of the problem's rows a row of the model stands for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RowOrigin {
    pub row: usize,
    /// The row of a lower limit is negated.
    pub is_lower: bool,
    pub scale: RowScale,
    /// The least sum of its weights.
    least: i64,
}

impl RowOrigin {
    pub fn sign(&self) -> f64 {
        if self.is_lower { -1.0 } else { 1.0 }
    }

    /// Clamping changes no solution, and lets any activity be subtracted from the capacity without overflow.
    fn capacity(&self, side: Side) -> Option<i64> {
        let least = i128::from(self.least);
        Some(self.scale.capacity(side.limit)?.clamp(least - 1, least + i128::from(i64::MAX)) as i64)
    }
}

/// The 0-1 form of a [`Problem`] of whole-number items, and the way from its rows and values back.
#[derive(Debug)]
pub(crate) struct Model {
    storage: Subproblem,
    origins: Vec<RowOrigin>,
    pub scale: Scale,
    /// How many of the problem's rows hold computed numbers.
    pub computed_rows: usize,
}

impl Default for Model {
    fn default() -> Self {
        let storage = Subproblem::Dense(DenseProblem::default());
        Self { storage, origins: Vec::new(), scale: Scale::default(), computed_rows: 0 }
    }
}

impl Model {
    pub fn of(problem: &Problem, encoding: &Encoding, budget: &mut Budget) -> Built<Self> {
        match encoding.is_identity() {
            true => Self::within(problem, encoding, |_| Span::BINARY, budget),
            false => Self::within(problem, encoding, |item| encoding.span(item), budget),
        }
    }

    fn within(
        problem: &Problem,
        encoding: &Encoding,
        span: impl Fn(usize) -> Span + Copy,
        budget: &mut Budget,
    ) -> Built<Self> {
        let (columns, scaler) = (encoding.all_columns(), &mut Scaler::default());
        let (mut profits, mut units) = (memory::filled(0, columns)?, memory::filled(1, columns)?);
        let mut whole = memory::filled(0, problem.items())?;
        let scale =
            scaler.profits(problem.profit_terms(), span, &mut whole).map_err(|unfit| unfit.of_profits())?;
        spread(encoding, &whole, &mut profits);
        if !encoding.is_identity() {
            (0..problem.items()).for_each(|item| whole[item] = encoding.is_counted(item).into());
            spread(encoding, &whole, &mut units);
        }
        let (sides, entries) = size(problem, encoding);
        let is_dense = !budget.overrides().sparse_storage && suits_dense_storage(columns, sides, entries);
        let mut weights = memory::with_capacity(if is_dense { sides * columns } else { 0 })?;
        let (mut rows, mut origins, mut listed) =
            (Rows::default(), memory::with_capacity(sides)?, Vec::new());
        for (row, side) in
            (0..problem.constraints()).flat_map(|row| problem.sides(row).map(move |side| (row, side)))
        {
            let (terms, start) = (problem.terms(row), weights.len());
            weights.resize(start + if is_dense { columns } else { 0 }, 0);
            let is_direct = is_dense && encoding.is_identity() && terms.len() == columns;
            let whole = if is_direct { &mut weights[start..] } else { &mut whole[..terms.len()] };
            let scale = scaler
                .row(terms, side, span, whole)
                .map_err(|unfit| unfit.of_row(&problem.row_label(row)))?;
            let least = if is_direct {
                whole.iter().map(|weight| weight & weight >> 63).sum()
            } else {
                list(encoding, terms, whole, &mut listed)?;
                listed
                    .iter()
                    .filter(|_| is_dense)
                    .for_each(|&(column, weight)| weights[start + column as usize] = weight);
                least_activity(listed.iter().copied())
            };
            let origin = RowOrigin { row, is_lower: side.is_lower, scale, least };
            let capacity = origin.capacity(side).expect("a row is scaled for its limit");
            if is_dense {
                memory::push(&mut rows.capacities, capacity)?
            } else {
                rows.push(&listed, capacity)?
            }
            origins.push(origin);
        }
        let storage = if is_dense {
            let (capacities, max_count) = (rows.capacities, units.iter().sum::<i64>() as usize);
            Subproblem::Dense(DenseProblem { profits, units, weights, capacities, min_count: 0, max_count })
        } else {
            Subproblem::Sparse(SparseProblem::with_units(profits, units, rows, budget)?)
        };
        let of_rows = origins.chunk_by(|one, next| one.row == next.row);
        let computed_rows = of_rows.filter(|sides| sides[0].scale.has_computed).count();
        Ok(Self { storage, origins, scale, computed_rows })
    }

    #[inline]
    pub fn problem(&self) -> ProblemRef<'_> {
        self.storage.as_ref()
    }

    /// Takes a whole profit for each item, without allocating.
    pub fn set_profits(&mut self, encoding: &Encoding, whole: &[i64], scale: Scale) {
        self.scale = scale;
        match &mut self.storage {
            Subproblem::Dense(own) => spread(encoding, whole, &mut own.profits),
            Subproblem::Sparse(own) => spread(encoding, whole, &mut own.profits),
        }
    }

    /// Follows new limits of a row of `problem`, and tells `moved` each row of this model whose capacity rose, and by
    /// how much, modulo 2⁶⁴. Returns false, and changes nothing, if the model has to be built anew.
    pub fn set_limits(&mut self, problem: &Problem, row: usize, mut moved: impl FnMut(usize, i64)) -> bool {
        let first = self.origins.partition_point(|origin| origin.row < row);
        let origins = self.origins[first..].iter().take_while(|origin| origin.row == row);
        let capacity = |(origin, side): (&RowOrigin, Side)| {
            origin.capacity(side).filter(|_| origin.is_lower == side.is_lower && !origin.scale.is_clipped)
        };
        let new = || origins.clone().zip(problem.sides(row)).map(capacity);
        if origins.clone().count() != problem.sides(row).count() || new().any(|capacity| capacity.is_none()) {
            return false;
        }
        let capacities = match &mut self.storage {
            Subproblem::Dense(own) => &mut own.capacities,
            Subproblem::Sparse(own) => &mut own.rows.capacities,
        };
        for (place, capacity) in (first..).zip(new().flatten()) {
            moved(place, capacity.wrapping_sub(std::mem::replace(&mut capacities[place], capacity)));
        }
        true
    }

    /// One for each row of the model.
    pub fn origins(&self) -> &[RowOrigin] {
        &self.origins
    }

    /// The row that stands for the problem's `row`: for its upper limit, if it has one.
    pub fn row_for(&self, row: usize) -> Option<usize> {
        let place = self.origins.partition_point(|origin| origin.row < row);
        self.origins.get(place).filter(|origin| origin.row == row).map(|_| place)
    }

    /// How far, in whole profit units, a host's sum of profits in doubles can lie from the true value.
    pub fn summation_error(&self, encoding: &Encoding) -> f64 {
        let total = magnitude(self.problem().profits()) + self.scale.units(0.into()).magnitude();
        // Each profit was rounded to a double, and a host may add it once for each unit.
        let is_exact =
            self.scale.is_whole() && encoding.definitions.is_empty() && total < (1u64 << 53) as f64;
        if is_exact { 0.0 } else { (encoding.summands() + 2.0) * f64::EPSILON * total }
    }

    /// Gives each continuous item its best value beside the other columns. Its own columns come in as not taken.
    /// No row holds two such items, so each row limits one of them.
    pub fn complete(&self, encoding: &Encoding, columns: &mut [bool], budget: &mut Budget) -> Step<()> {
        let model = self.problem();
        let mut ranges = memory::collected((0..encoding.items()).map(|item| [0, encoding.span(item).width]))?;
        for (row, &capacity) in model.capacities().iter().enumerate() {
            let first_columns = model
                .weights(row)
                .terms()
                .map(|(column, weight)| (encoding.item_of(column as usize), weight));
            let Some((item, weight)) =
                first_columns.clone().find(|term| encoding.role(term.0) == Role::Continuous)
            else {
                continue;
            };
            let (room, [least, most]) =
                (capacity - activity(model.weights(row), columns, budget)?, &mut ranges[item]);
            match weight > 0 {
                true => *most = room.div_euclid(weight).min(*most),
                false => *least = room.div_euclid(-weight).saturating_neg().max(*least),
            }
        }
        for item in (0..encoding.items()).filter(|&item| encoding.role(item) == Role::Continuous) {
            let pays = encoding.columns(item).next().is_some_and(|column| model.profits()[column] > 0);
            let units = ranges[item][usize::from(pays)].clamp(0, encoding.span(item).width);
            encoding.spell(item, units).for_each(|(column, taken)| columns[column] = taken);
        }
        Ok(())
    }
}

/// The model's rows, and about how many weights they hold.
fn size(problem: &Problem, encoding: &Encoding) -> (usize, usize) {
    let of_row = |row: usize| {
        let (terms, (lower, upper)) = (problem.terms(row), problem.limits(row));
        let sides = usize::from(lower.is_some()) + usize::from(upper.is_some());
        let bundles = || terms.numbers().map(|(item, _)| encoding.columns(item).len()).sum();
        (sides, sides * if encoding.is_identity() { terms.len() } else { bundles() })
    };
    (0..problem.constraints()).map(of_row).fold((0, 0), |sum, row| (sum.0 + row.0, sum.1 + row.1))
}

/// Gives each column its share of its item's number.
#[inline]
fn spread(encoding: &Encoding, of_items: &[i64], of_columns: &mut [i64]) {
    if encoding.is_identity() {
        return of_columns.copy_from_slice(of_items);
    }
    for (item, &number) in of_items.iter().enumerate() {
        encoding.bundles(item).for_each(|(column, size)| of_columns[column] = number * size);
    }
}

/// The columns of a row whose whole weights are not zero.
fn list(encoding: &Encoding, terms: Terms, whole: &[i64], listed: &mut Vec<Term>) -> Result<(), OutOfMemory> {
    listed.clear();
    for (term, weight) in Weights::Dense(whole).terms() {
        for (column, size) in encoding.bundles(terms.item(term as usize)) {
            memory::push(listed, (column as u32, weight * size))?;
        }
    }
    Ok(())
}
