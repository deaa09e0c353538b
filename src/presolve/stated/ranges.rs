//! Finite ranges for the whole-number items whose stated bounds are wide or missing.
//!
//! The rows stay in the problem, so a range that is too wide does no harm. Doubles with a margin will do.

use std::rc::Rc;

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::model::{Decimal, Number, Problem, Role, Span, Terms, WIDE};

/// Doubles hold every whole number below this.
const LARGEST: f64 = (1u64 << 53) as f64;

/// Which items may be cut off where going further helps no row and earns nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cuts {
    /// Continuous items, which keeps the best value of every choice of whole numbers.
    Continuous,
    /// Also the items that cost something, which keeps every optimum.
    Costly,
    /// In place of those, any that has no bound and earns nothing by growing. Each solution that is lost differs from one that is as
    /// good only in such items.
    Unbounded,
    /// Any item in either direction, which keeps a solution if there is one.
    Any,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Weight {
    pub item: usize,
    pub value: f64,
    /// That of a computed number, or of a typed one that no double holds.
    pub radius: f64,
}

impl Weight {
    pub fn of(item: usize, number: Number, has_double: bool) -> Self {
        let value = number.roughly().clamp(-1e300, 1e300);
        let radius = if has_double { 0.0 } else { (f64::EPSILON * value.abs()).max(f64::MIN_POSITIVE) };
        Self { item, value, radius: number.radius() + radius }
    }

    /// The least that the term can be, for the most lenient weight.
    pub fn least(self, ends: [f64; 2]) -> f64 {
        let at = |end: f64| if end == 0.0 { 0.0 } else { (self.value - self.radius.copysign(end)) * end };
        at(ends[0]).min(at(ends[1]))
    }

    fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

/// `Σ weights · x ≤ limit`.
#[derive(Debug)]
pub(super) struct Inequality {
    pub weights: Vec<Weight>,
    pub limit: f64,
    /// No sum up to this breaks the row. It lies half a unit above a limit that sums can meet exactly, so that the
    /// margin of the doubles does not cost an item one more value.
    broken_above: f64,
}

impl Inequality {
    fn new(weights: Vec<Weight>, limit: Decimal) -> Self {
        let places =
            |weight: &Weight| (weight.radius == 0.0).then(|| Decimal::shortest(weight.value).places());
        let places = weights.iter().try_fold(0, |most, weight| Some(places(weight)?.max(most)));
        let between = |places: u32| Decimal::new(10 * limit.floor_at(places) + 5, -1 - places as i32);
        let kept = places.filter(|&places| places <= 9 && limit.magnitude() < 1e18).map_or(limit, between);
        let finite = |limit: Decimal| limit.to_f64().clamp(-1e300, 1e300);
        Self { weights, limit: finite(limit).next_up(), broken_above: finite(kept).next_down() }
    }
}

pub(super) fn weights_of(terms: Terms) -> impl Iterator<Item = Weight> {
    let weight =
        move |term: usize| Weight::of(terms.item(term), terms.number(term), !terms.doubles()[term].is_nan());
    (0..terms.len()).filter(move |&term| terms.doubles()[term] != 0.0).map(weight)
}

/// A sum of terms of which some may be infinite, from which one can be taken out again.
#[derive(Default)]
pub(super) struct Sum {
    finite: f64,
    infinite: usize,
    size: f64,
    terms: usize,
}

impl Sum {
    pub fn of(terms: impl Iterator<Item = f64>) -> Self {
        let mut sum = Self::default();
        for term in terms {
            match term.is_finite() {
                true => {
                    (sum.finite, sum.size, sum.terms) =
                        (sum.finite + term, sum.size + term.abs(), sum.terms + 1)
                }
                false => sum.infinite += 1,
            }
        }
        sum
    }

    /// No less than `limit` less the terms other than `own`. Infinite terms are negative.
    pub fn room(&self, limit: f64, own: f64) -> f64 {
        let margin = (self.terms + 8) as f64 * f64::EPSILON * (self.size + limit.abs());
        match (self.infinite, own.is_finite()) {
            (0, _) => limit - (self.finite - own) + margin,
            (1, false) => limit - self.finite + margin,
            _ => f64::INFINITY,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct State {
    /// Whole numbers, or infinite.
    pub ends: [f64; 2],
    pub role: Role,
    /// Whether its range is looked at. Other items keep their stated bounds, so that a model of them stays as it is.
    pub is_loose: bool,
}

impl State {
    pub fn is_open(&self) -> bool {
        self.ends[1] - self.ends[0] == f64::INFINITY
    }

    pub fn is_long(&self) -> bool {
        self.ends[1] - self.ends[0] >= WIDE
    }

    /// Whether a narrower range is worth a search. The steps of a continuous item are many by nature.
    pub fn is_wide(&self) -> bool {
        self.is_open() || (self.role != Role::Continuous && self.is_long())
    }
}

/// The rows that hold a loose item, and what has been derived from them.
pub(crate) struct Ranges<'a> {
    pub(super) problem: &'a Problem,
    pub(super) rows: Rc<Vec<Inequality>>,
    /// Rows that the request adds: on the count, and on the value.
    pub(super) added: Vec<Rc<Inequality>>,
    pub(super) items: Vec<State>,
    /// Whether it is proven that no solution is left.
    pub is_empty: bool,
    /// For each end, the items that [`Cuts::Unbounded`] has cut off there.
    pub cut_off: [Vec<usize>; 2],
}

impl<'a> Ranges<'a> {
    /// `problem` has only whole numbers, of which some may be the steps of a continuous item.
    pub fn of(problem: &'a Problem, is_steps: impl Fn(usize) -> bool, budget: &mut Budget) -> Step<Self> {
        let state = |item: usize| {
            let (ends, role) = (
                problem.domains().whole_range(item),
                if is_steps(item) { Role::Continuous } else { Role::Whole },
            );
            State { ends, role, is_loose: is_steps(item) || ends[1] - ends[0] >= WIDE }
        };
        let (items, mut rows) = (memory::gathered((0..problem.items()).map(state), budget)?, Vec::new());
        for row in 0..problem.constraints() {
            let terms = problem.terms(row);
            budget.spend(10 * terms.len() as u64)?;
            let is_of_use = terms.numbers().any(|term| items[term.0].is_loose);
            for side in problem.sides(row).filter(|_| is_of_use) {
                let weights =
                    weights_of(terms).map(|weight| if side.is_lower { weight.negated() } else { weight });
                memory::push(&mut rows, Inequality::new(memory::collected(weights)?, side.limit))?;
            }
        }
        let is_crossed = |row| {
            problem.sides(row).count() == 2
                && problem.sides(row).map(|side| side.limit).reduce(Decimal::plus) < Some(0.into())
        };
        let is_empty = items.iter().any(|item| item.ends[0] > item.ends[1])
            || (0..problem.constraints()).any(is_crossed);
        Ok(Self {
            problem,
            rows: rows.into(),
            added: Vec::new(),
            items,
            is_empty,
            cut_off: Default::default(),
        })
    }

    pub fn try_clone(&self) -> Result<Self, OutOfMemory> {
        let cut_off = [memory::copied(&self.cut_off[0])?, memory::copied(&self.cut_off[1])?];
        let (added, items) = (self.added.clone(), memory::copied(&self.items)?);
        Ok(Self { rows: self.rows.clone(), added, items, cut_off, ..*self })
    }

    pub(super) fn inequalities(&self) -> impl DoubleEndedIterator<Item = &Inequality> + Clone {
        self.rows.iter().chain(self.added.iter().map(|row| &**row))
    }

    /// An item that still lacks a bound, and whether that is its upper one.
    pub fn open_item(&self) -> Option<(usize, bool)> {
        let item = self.items.iter().position(State::is_open).filter(|_| !self.is_empty)?;
        Some((item, self.items[item].ends[1].is_infinite()))
    }

    pub fn has_wide(&self) -> bool {
        !self.is_empty && self.items.iter().any(State::is_wide)
    }

    /// About how many columns the loose items need.
    pub fn loose_columns(&self) -> f64 {
        let loose = self.items.iter().filter(|item| item.is_loose && !self.is_empty);
        loose.map(|item| (item.ends[1] - item.ends[0] + 1.0).log2()).sum()
    }

    /// The least and the greatest value of `item`.
    pub fn ends(&self, item: usize) -> [f64; 2] {
        self.items[item].ends
    }

    /// Without a solution, any one value will do for an item that has no finite range.
    pub fn span(&self, item: usize) -> (Span, Role) {
        let State { ends, role, is_loose } = self.items[item];
        (Span::between(if self.is_empty && is_loose { [0.0; 2] } else { ends }), role)
    }

    /// Keeps the solutions in which `item` lies between these ends.
    pub fn limit(&mut self, item: usize, [least, most]: [f64; 2]) {
        let ends = &mut self.items[item].ends;
        let usable = |end: f64, none: f64| if end.abs() < LARGEST { end } else { none };
        *ends = [ends[0].max(usable(least, ends[0])), ends[1].min(usable(most, ends[1]))];
        self.is_empty |= ends[0] > ends[1];
    }

    /// Keeps the solutions whose sum of the `counted` items lies between these ends.
    pub fn limit_count(
        &mut self,
        counted: impl Fn(usize) -> bool,
        ends: [Option<i64>; 2],
    ) -> Result<(), OutOfMemory> {
        for (sign, end) in [-1.0, 1.0].into_iter().zip(ends) {
            let weight = |item| Weight { item, value: sign, radius: 0.0 };
            let weights =
                || memory::collected((0..self.items.len()).filter(|&item| counted(item)).map(weight));
            if let Some(end) = end {
                self.added
                    .push(Inequality::new(weights()?, Decimal::from(end).negated_if(sign < 0.0)).into());
            }
        }
        Ok(())
    }

    /// Keeps the solutions that are worth about `value` or more, whatever the rounding of a sum of profits.
    pub fn require_value(&mut self, value: f64) -> Result<(), OutOfMemory> {
        let weights = memory::collected(weights_of(self.problem.profit_terms()).map(Weight::negated))?;
        let size = value.abs() + weights.iter().map(|weight| weight.value.abs()).sum::<f64>();
        self.added.push(
            Inequality::new(weights, Decimal::shortest((1e-9 * size - value).clamp(-1e300, 1e300))).into(),
        );
        Ok(())
    }

    /// Narrows each wide item to `width` on either side of its value nearest to 0, which may lose every solution.
    pub fn narrow_to(&mut self, width: f64, roles: impl Fn(Role) -> bool) {
        for item in 0..self.items.len() {
            let state @ State { ends: [least, most], .. } = self.items[item];
            if state.is_wide() && roles(state.role) {
                let middle = most.min(least.max(0.0));
                self.limit(item, [middle - width, middle + width]);
            }
        }
    }

    /// Propagates the rows and cuts items off, for as long as that gains much. Each item that is cut off keeps
    /// `spare` more values, so that as many further solutions are kept.
    pub fn tighten(&mut self, cuts: Cuts, spare: usize, budget: &mut Budget) -> Step<()> {
        for pass in 0.. {
            let before = memory::copied(&self.items)?;
            let (rows, added) = (self.rows.clone(), self.added.clone());
            let mut rows = rows.iter().chain(added.iter().map(|row| &**row));
            // A chain of bounds runs in one direction or the other.
            while let Some(row) = if pass % 2 == 0 { rows.next() } else { rows.next_back() } {
                budget.spend(10 * row.weights.len() as u64)?;
                self.propagate(row);
            }
            self.cut(cuts, spare as f64, budget)?;
            let has_gained = |(old, new): (&State, &State)| {
                (0..2).any(|end| old.ends[end].is_infinite() && new.ends[end].is_finite())
                    || 2.0 * (new.ends[1] - new.ends[0]) < old.ends[1] - old.ends[0]
            };
            if self.is_empty || !before.iter().zip(&self.items).any(has_gained) {
                break;
            }
        }
        Ok(())
    }

    /// Each item has at most the room that the others leave at their least.
    fn propagate(&mut self, row: &Inequality) {
        let least = Sum::of(row.weights.iter().map(|weight| weight.least(self.items[weight.item].ends)));
        for weight in row.weights.iter().filter(|weight| weight.value.abs() > 2.0 * weight.radius) {
            let State { ends, is_loose: true, .. } = self.items[weight.item] else { continue };
            let most = quotient_above(least.room(row.limit, weight.least(ends)), weight).floor();
            self.limit(weight.item, if weight.value > 0.0 { [-LARGEST, most] } else { [-most, LARGEST] });
        }
    }

    /// An item that can move towards one end without a loss need not lie further from it than its rows need, with
    /// the other items at their worst.
    fn cut(&mut self, cuts: Cuts, spare: f64, budget: &mut Budget) -> Step<()> {
        // For each end, the value from which on every row that resists a move there holds. It is negated for the upper.
        let mut needs = memory::filled([f64::NEG_INFINITY; 2], self.items.len())?;
        for row in self.inequalities() {
            budget.spend(10 * row.weights.len() as u64)?;
            let worst = |weight: &Weight| weight.negated().least(self.items[weight.item].ends);
            let sum = Sum::of(row.weights.iter().map(worst));
            for weight in row.weights.iter().filter(|weight| self.items[weight.item].is_loose) {
                let excess = sum.room(-row.broken_above, worst(weight));
                let is_sure = weight.value.abs() > 2.0 * weight.radius;
                let need = if is_sure { quotient_above(excess, weight) } else { f64::INFINITY };
                for end in (0..2).filter(|&end| !is_sure || (end == 0) == (weight.value < 0.0)) {
                    needs[weight.item][end] = needs[weight.item][end].max(need.ceil());
                }
            }
        }
        let profits = self.problem.profit_terms();
        for (item, needs) in needs.into_iter().enumerate() {
            let profit = if cuts == Cuts::Any { 0.0 } else { profits.roughly(item) };
            for (end, sign) in [(0, 1.0), (1, -1.0)].into_iter().filter(|&(_, sign)| sign * profit <= 0.0) {
                let State { ends, role, is_loose: true } = self.items[item] else { continue };
                let (near, far) = (sign * ends[end], sign * ends[1 - end]);
                let keeps_all = role == Role::Continuous || (cuts == Cuts::Costly && profit != 0.0);
                let may_cut =
                    keeps_all || cuts == Cuts::Any || (cuts == Cuts::Unbounded && far.is_infinite());
                // Where nothing resists an item that earns nothing, any value will do.
                let needed = Some(needs[end].max(near))
                    .filter(|needed| needed.is_finite() || *needed > 0.0 || profit != 0.0);
                let last =
                    needed.unwrap_or(far.min(0.0)) + if role == Role::Continuous { 0.0 } else { spare };
                if may_cut && last < far && last.abs() < LARGEST {
                    self.items[item].ends[1 - end] = sign * last;
                    if !keeps_all {
                        self.items[item].role = Role::CutOff;
                        memory::push(&mut self.cut_off[1 - end], item)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// No less than `room` over the size of any weight in the interval.
fn quotient_above(room: f64, weight: &Weight) -> f64 {
    let quotient = room / (weight.value.abs() - weight.radius.copysign(room));
    quotient + 4.0 * f64::EPSILON * quotient.abs().min(f64::MAX)
}

/// How many times each item may be taken: its upper bound, or what single rows allow if that is none below 2³¹ − 1.
pub(crate) fn quantities(problem: &Problem) -> crate::base::error::Result<Vec<f64>> {
    let budget = &mut Budget::unlimited();
    let mut ranges = Ranges::of(problem, |_| false, budget).map_err(|_| OutOfMemory)?;
    let is_odd = |&item: &usize| {
        let ([least, most], stated) = (ranges.ends(item), problem.item(item));
        least < 0.0 || (stated.is_continuous && (least != most || stated.lower != stated.upper))
    };
    if let Some(item) = (0..problem.items()).find(is_odd) {
        let message =
            format!("a quantity does not describe {}; ask for its bounds", problem.item_label(item));
        return Err(crate::base::error::Error::Data(message));
    }
    ranges.items.iter_mut().for_each(|item| item.is_loose = item.ends[1] >= i32::MAX.into());
    ranges.tighten(Cuts::Continuous, 0, budget).map_err(|_| OutOfMemory)?;
    Ok(memory::collected(ranges.items.iter().map(|item| item.ends[1].max(0.0)))?)
}
