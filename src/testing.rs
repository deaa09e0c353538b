//! Small awkward problems and brute force, for the unit tests.

use std::collections::BTreeSet;
use std::sync::Mutex;

use crate::base::budget::{Budget, Step};
use crate::base::random::Random;
use crate::model::{
    Cutoff, DenseProblem, Goal, Rows, SolutionSink, SparseProblem, bundle_sizes, chosen_sum, to_sparse,
};

impl SparseProblem {
    /// Each item counts once.
    pub fn new(profits: Vec<i64>, rows: Rows, budget: &mut Budget) -> Step<Self> {
        let units = vec![1; profits.len()];
        Self::with_units(profits, units, rows, budget)
    }
}

impl DenseProblem {
    pub fn value(&self, chosen: &[bool]) -> i64 {
        chosen_sum(&self.profits, chosen)
    }

    pub fn count(&self, chosen: &[bool]) -> usize {
        chosen_sum(&self.units, chosen) as usize
    }

    /// Whether `chosen` keeps every row and the window.
    pub fn admits(&self, chosen: &[bool]) -> bool {
        (self.min_count..=self.max_count).contains(&self.count(chosen))
            && (0..self.rows()).all(|row| chosen_sum(self.row(row), chosen) <= self.capacities[row])
    }

    pub fn total_units(&self) -> usize {
        self.units.iter().sum::<i64>() as usize
    }

    pub fn sparse(&self) -> SparseProblem {
        to_sparse(self.try_clone().unwrap(), &mut Budget::unlimited()).unwrap()
    }

    fn with_random_window(mut self, random: &mut Random, most_width: usize) -> Self {
        let total = self.total_units();
        (self.min_count, self.max_count) = (0, total);
        if random.below(3) == 0 {
            self.min_count = random.below(total / 2 + 1);
            self.max_count = self.min_count + random.below((total - self.min_count).min(most_width) + 1);
        }
        self
    }
}

/// A problem of up to `most_items` items, with ties, zeros, numbers near the limit, and often with signed
/// rows or items of several units.
pub(crate) fn awkward_problem(random: &mut Random, most_items: usize, most_rows: usize) -> DenseProblem {
    let (items, rows) = (random.below(most_items + 1), random.below(most_rows + 1));
    let numbers = |random: &mut Random, signed: bool| -> Vec<i64> {
        let near_limit = i64::MAX / items.max(1) as i64;
        let largest = [1, 3, 20, 1000, 1_000_000_000, near_limit][random.below(6)];
        let style = random.below(6);
        let draw = |_| match style {
            0 if signed => random.between(-largest, largest),
            1 => random.between(0, largest) * random.between(0, 1),
            2 => largest - random.between(0, largest.min(3)),
            3 if random.below(4) > 0 => random.between(0, largest.min(10)),
            _ => random.between(0, largest),
        };
        (0..items).map(draw).collect()
    };
    let (profits, signed) = (numbers(random, true), random.below(3) == 0);
    let (mut weights, mut capacities, planted) = (Vec::new(), Vec::new(), random.bits() | random.bits());
    for _ in 0..rows {
        let sign = if signed && random.below(3) == 0 { -1 } else { 1 };
        let row: Vec<i64> = numbers(random, signed).iter().map(|weight| sign * weight).collect();
        // A subset's exact weight, or one less, puts solutions on the edge.
        let mut is_in =
            |item: &usize| if signed { planted >> (item % 64) & 1 == 1 } else { random.below(5) < 3 };
        let subset: i64 = (0..items).filter(&mut is_in).map(|item| row[item]).sum();
        capacities.push(if signed {
            subset - i64::from(random.below(8) == 0)
        } else {
            (subset - random.between(0, 1)).max(0)
        });
        weights.extend(row);
    }
    let mut problem = DenseProblem::new(profits, weights, capacities).unwrap();
    if random.below(5) == 0 {
        let (least, most) = [(1, 4), (0, 1), (0, 3)][random.below(3)];
        problem.units.fill_with(|| random.between(least, most));
    }
    problem.with_random_window(random, usize::MAX)
}

/// An awkward problem, or one with short rows, conflicts, implications, copies and few distinct numbers.
pub(crate) fn any_problem(random: &mut Random, most_items: usize) -> DenseProblem {
    if random.below(3) == 0 {
        return awkward_problem(random, most_items, 6);
    }
    let items = most_items / 2 + random.below(most_items / 2 + 1);
    let kinds = if random.below(3) == 0 { 1 + random.below(items) } else { items };
    let numbers = |random: &mut Random, one_in: usize| -> Vec<i64> {
        let (least, most) = [(1, 1), (1, 3), (1, 30), (97, 100), (1, 100_000)][random.below(5)];
        let mut draw = |_| random.between(least, most) * i64::from(random.below(one_in) == 0);
        let numbers: Vec<i64> = (0..kinds).map(&mut draw).collect();
        (0..items).map(|item| numbers[item % kinds]).collect()
    };
    let (profits, one_in) = (numbers(random, 1), 1 + random.below(4));
    let mut problem = DenseProblem::new(profits, Vec::new(), Vec::new()).unwrap();
    for _ in 0..2 + random.below(3 * one_in) {
        let row = numbers(random, one_in);
        let share = row.iter().sum::<i64>() * random.between(2, 7) / 10;
        problem.capacities.push(share.max(row.iter().copied().max().unwrap_or(0)));
        problem.weights.extend(row);
    }
    if random.below(3) == 0 {
        add_side_rows(&mut problem, random);
    }
    problem.with_random_window(random, 3)
}

/// Adds conflicts, implications, and groups of which at most or exactly one is taken.
pub(crate) fn add_side_rows(problem: &mut DenseProblem, random: &mut Random) {
    let items = problem.items();
    for _ in 0..random.below(items / 2 + 1) {
        let (mut row, kind) = (vec![0; items], random.below(4));
        (0..if kind < 2 { 2 } else { 2 + random.below(5) }).for_each(|_| row[random.below(items)] = 1);
        if kind == 1 {
            row[random.below(items)] = -1;
        } else if kind == 3 {
            problem.weights.extend(row.iter().map(|weight| -weight));
            problem.capacities.push(-1);
        }
        problem.weights.extend(row);
        problem.capacities.push(i64::from(kind != 1));
    }
}

/// Weights up to `largest`, profits that follow them, and room for half.
pub(crate) fn correlated(random: &mut Random, items: usize, rows: usize, largest: i64) -> DenseProblem {
    let weights: Vec<i64> = (0..items * rows).map(|_| random.between(1, largest)).collect();
    let mean = |item: usize| weights.iter().skip(item).step_by(items).sum::<i64>() / rows as i64;
    let profits = (0..items).map(|item| mean(item) + random.between(0, largest / 2)).collect();
    let capacities = weights.chunks(items).map(|row| row.iter().sum::<i64>() / 2).collect();
    DenseProblem::new(profits, weights, capacities).unwrap()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BagKind {
    Knapsacks,
    Bins,
    Machines,
}

/// Items in `count` bags, which are often equal, and the optimum from trying every way to place them.
pub(crate) fn bags(
    random: &mut Random,
    kind: BagKind,
    items: usize,
    count: usize,
) -> (DenseProblem, Option<i64>) {
    let (heaviest, richest) = ([4, 12, 200][random.below(3)], [0, 5, 1 << 40][random.below(3)]);
    let weights = Vec::from_iter((0..items).map(|_| random.between(2, heaviest)));
    let profits = Vec::from_iter(weights.iter().map(|weight| weight + random.between(-richest / 8, richest)));
    let share = weights.iter().sum::<i64>() / count as i64 * if kind == BagKind::Bins { 3 } else { 1 } / 2
        + heaviest / 3;
    let spread = share * random.between(0, 1);
    let rooms = Vec::from_iter((0..count).map(|_| share + random.between(-spread / 2, spread / 2)));
    let (latest, price) = (weights.iter().sum::<i64>() * 2 / 3, random.between(1, 3));
    let steps = match kind {
        BagKind::Knapsacks => Vec::new(),
        BagKind::Bins => vec![1; count],
        BagKind::Machines => Vec::from_iter(bundle_sizes(latest as u64).map(|size| size as i64)),
    };
    let all_profits =
        profits.repeat(count).into_iter().chain(steps.iter().map(|steps| -price * steps)).collect();
    let mut problem = DenseProblem::new(all_profits, Vec::new(), Vec::new()).unwrap();
    let (placings, columns) = (items * count, problem.items());
    for (item, &sign) in
        (0..items).flat_map(|item| [1, -1][..1 + steps.len().min(1)].iter().map(move |sign| (item, sign)))
    {
        problem
            .weights
            .extend((0..columns).map(|column| sign * i64::from(column < placings && column % items == item)));
        problem.capacities.push(sign);
    }
    for (bag, &room) in rooms.iter().enumerate() {
        problem
            .weights
            .extend((0..placings).map(|column| weights[column % items] * i64::from(column / items == bag)));
        let own = |(place, &steps): (usize, &i64)| {
            if kind == BagKind::Bins { -room * i64::from(place == bag) } else { -steps }
        };
        problem.weights.extend(steps.iter().enumerate().map(own));
        problem.capacities.push(if kind == BagKind::Knapsacks { room } else { 0 });
    }
    let choices = count + usize::from(kind == BagKind::Knapsacks);
    let value = |mut code: usize| {
        let (mut loads, mut value) = ([0; 8], 0);
        for item in 0..items {
            loads[code % choices] += weights[item];
            (value, code) = (value + profits[item] * i64::from(code % choices < count), code / choices);
        }
        let (fit, end) =
            (loads.iter().zip(&rooms).all(|(load, room)| load <= room), loads.into_iter().max()?);
        match kind {
            BagKind::Knapsacks => fit.then_some(value),
            BagKind::Bins => {
                fit.then_some(value - price * loads.iter().filter(|&&load| load > 0).count() as i64)
            }
            BagKind::Machines => (end <= latest).then_some(value - price * end),
        }
    };
    (problem, (0..choices.pow(items as u32)).filter_map(value).max())
}

/// A few whole numbers in bundles, under rows that are often equations or fixed charges, and the optimum from trying
/// all quantities. With `copies` above 1, so many exchangeable blocks share further rows.
pub(crate) fn whole_numbers(random: &mut Random, items: usize, copies: usize) -> (DenseProblem, Option<i64>) {
    let widest = (30_000_f64.powf(1.0 / (items * copies) as f64) as i64).max(2);
    let quantities =
        Vec::from_iter((0..items).map(|_| [1, widest / 2 + 1, widest][random.below(3)])).repeat(copies);
    let (richest, one_in) = ([1, 20, 1 << 45][random.below(3)], 1 + 4 * random.below(2));
    let profit = |_| random.between(-richest, richest) * i64::from(random.below(one_in) == 0);
    let profits = Vec::from_iter((0..items).map(profit)).repeat(copies);
    let planted = Vec::from_iter(quantities.iter().map(|&most| random.between(0, most)));
    let (mut rows, heaviest) = (Vec::<(Vec<i64>, i64)>::new(), [1, 9, 3000, 1 << 40][random.below(4)]);
    for _ in 0..1 + random.below(5) {
        let (style, least) = (random.below(5), -heaviest * random.between(0, 1));
        let mut own = Vec::from_iter(
            (0..items).map(|_| random.between(least, heaviest) * i64::from(style > 0 && random.below(6) > 0)),
        );
        if style == 0 {
            (own[random.below(items)], own[random.below(items)]) = (1, -random.between(2, 2 * widest));
        }
        let placed = |block: usize| {
            Vec::from_iter(
                (0..items * copies).map(|item| own[item % items] * i64::from(item / items == block)),
            )
        };
        let alike = if random.below(2) == 0 {
            vec![own.repeat(copies)]
        } else {
            Vec::from_iter((0..copies).map(placed))
        };
        let loads = alike
            .iter()
            .map(|row| row.iter().zip(&planted).map(|(weight, units)| weight * units).sum::<i64>());
        let side = if style == 0 { 0 } else { loads.max().unwrap() - i64::from(random.below(8) == 0) };
        for row in alike {
            let negated = (row.iter().map(|weight| -weight).collect(), -side);
            rows.extend([(row, side)].into_iter().chain((style <= 2 && style > 0).then_some(negated)));
        }
    }
    let spread = |numbers: &[i64]| {
        let sizes =
            |(&number, &most): (&i64, &i64)| bundle_sizes(most as u64).map(move |size| number * size as i64);
        Vec::from_iter(numbers.iter().zip(&quantities).flat_map(sizes))
    };
    let weights = rows.iter().flat_map(|row| spread(&row.0)).collect();
    let mut problem =
        DenseProblem::new(spread(&profits), weights, rows.iter().map(|row| row.1).collect()).unwrap();
    problem.units = spread(&vec![1; quantities.len()]);
    problem.max_count = problem.total_units();
    let (mut point, mut best) = (vec![0; quantities.len()], None);
    loop {
        let sum =
            |numbers: &[i64]| numbers.iter().zip(&point).map(|(number, units)| number * units).sum::<i64>();
        best = best.max(rows.iter().all(|row| sum(&row.0) <= row.1).then(|| sum(&profits)));
        let Some(next) = (0..point.len()).find(|&item| point[item] < quantities[item]) else {
            return (problem, best);
        };
        point[..next].fill(0);
        point[next] += 1;
    }
}

/// A sink that keeps every solution that its cutoff admits.
pub(crate) struct Listing(pub Cutoff, pub Mutex<BTreeSet<Vec<bool>>>);

impl SolutionSink for Listing {
    fn cutoff(&self) -> Cutoff {
        self.0
    }

    fn goal(&self) -> Goal {
        Goal::Every
    }

    fn accept(&self, _: i64, chosen: &[bool], _: &mut Budget) -> Step<()> {
        self.1.lock().unwrap().insert(chosen.to_vec());
        Ok(())
    }
}

impl Listing {
    pub fn new(cutoff: Cutoff) -> Self {
        Self(cutoff, Mutex::default())
    }

    /// Asserts that it holds just the solutions of `problem` that it admits, and returns how many they are.
    #[track_caller]
    pub fn assert_complete(self, problem: &DenseProblem) -> usize {
        let admitted = solutions(problem).into_iter().filter(|solution| self.0.admits(solution.0));
        let expected = BTreeSet::from_iter(admitted.map(|solution| solution.1));
        assert!(self.1.into_inner().unwrap() == expected, "{problem:?}");
        expected.len()
    }
}

pub(crate) fn subsets(items: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << items).map(move |bits| (0..items).map(|item| bits >> item & 1 == 1).collect())
}

/// Every solution of `problem` within its window, with its value.
pub(crate) fn solutions(problem: &DenseProblem) -> Vec<(i64, Vec<bool>)> {
    subsets(problem.items())
        .filter(|chosen| problem.admits(chosen))
        .map(|chosen| (problem.value(&chosen), chosen))
        .collect()
}

/// The best value within the window.
pub(crate) fn optimum(problem: &DenseProblem) -> Option<i64> {
    solutions(problem).into_iter().map(|(value, _)| value).max()
}

/// A number of either sign and of any length up to 63 bits.
pub(crate) fn any_size(random: &mut Random) -> i64 {
    random.between(-i64::MAX, i64::MAX) >> random.below(64).saturating_sub(random.below(16))
}

/// A double of either sign: short, whole, halfway between two roundings, or of any digits and nearly any size.
pub(crate) fn any_double(random: &mut Random) -> f64 {
    let size = match random.below(8) {
        0 => random.below(2000) as f64 / 1000.0,
        1 => (random.bits() >> random.below(64)) as f64,
        2 => (random.bits() >> 11 >> random.below(53)) as f64 / (1 << random.below(20)) as f64,
        3 | 4 => random.fraction() * 10f64.powi(random.between(-20, 16) as i32),
        _ => random.fraction(),
    };
    if random.below(4) == 0 { -size } else { size }
}
