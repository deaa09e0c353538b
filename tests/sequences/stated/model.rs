//! A tiny model as someone might state it, and its solutions by brute force.
//!
//! Its numbers are small and whole until they are handed over, each row and the profits divided by some number. So the
//! doubles here decide exactly, whatever the solver makes of those quotients.

use mkb::unstable::Random;
use mkb::{Decimal, Item, Problem};

/// Items without a near bound are listed this far from 0.
pub const REACH: i64 = 18;
/// Values that differ by less are equal.
pub const NOISE: f64 = 1e-7;
const DIVISORS: [f64; 8] = [1.0, 1.0, 1.0, 10.0, 3.0, 7e-3, 0.6, std::f64::consts::PI];

#[derive(Debug, Clone)]
pub struct Row {
    pub weights: Vec<f64>,
    pub limits: [f64; 2],
    pub divisor: f64,
}

#[derive(Debug, Clone)]
pub struct Model {
    /// The items after these are continuous. If there are two, the first row is an equation that defines the last.
    pub whole: usize,
    pub bounds: Vec<[f64; 2]>,
    pub profits: Vec<f64>,
    pub divisor: f64,
    pub rows: Vec<Row>,
    pub counted: Vec<bool>,
    pub tolerance: f64,
}

#[derive(Debug, Clone)]
pub struct Choice {
    pub x: Vec<i64>,
    /// It is infinite if a continuous item can grow without limit.
    pub value: f64,
}

fn small(random: &mut Random, least: i64, most: i64) -> f64 {
    random.between(least, most) as f64
}

impl Model {
    pub fn random(random: &mut Random) -> Self {
        let (whole, continuous) = (1 + random.below(4), [0, 0, 1, 1, 2][random.below(5)]);
        let (bounds, profits, rows, counted) = Default::default();
        let mut model = Self { whole, bounds, profits, divisor: 1.0, rows, counted, tolerance: 0.0 };
        model.draw_bounds(random, whole + continuous);
        model.draw_profits(random);
        model.counted = Vec::from_iter((0..model.items()).map(|item| item < whole));
        for row in 0..1 + random.below(3) + continuous / 2 {
            let mut new = model.random_row(random);
            if continuous == 2 && row == 0 {
                new.weights[whole + 1] = [1.0, -1.0, 3.0, -4.0][random.below(4)];
                new.limits = [small(random, -4, 8); 2];
            }
            model.rows.push(new);
        }
        model
    }

    pub fn items(&self) -> usize {
        self.bounds.len()
    }

    pub fn draw_bounds(&mut self, random: &mut Random, items: usize) {
        let mut far = 0;
        let mut draw = |item: usize| {
            let (least, none) =
                (small(random, -2, 1) * small(random, 0, 1), [f64::INFINITY, 1e9][random.below(4) / 3]);
            let near = [least, least + small(random, 0, 3) + if item < self.whole { 0.0 } else { 0.5 }];
            let kind = if item >= self.whole || far < 2 { random.below(8) } else { 9 };
            far += usize::from(kind < 4 && item < self.whole);
            [[least, none], [least, none], [-none, near[1]], [-none, none]].get(kind).copied().unwrap_or(near)
        };
        self.bounds = Vec::from_iter((0..items).map(&mut draw));
    }

    /// Most items are paid for moving towards a near bound, or few models would have an optimum.
    pub fn draw_profits(&mut self, random: &mut Random) {
        let draw = |&[least, most]: &[f64; 2]| match (least < -9.0, most > 9.0) {
            (false, true) if random.below(3) > 0 => small(random, -4, 0),
            (true, false) if random.below(3) > 0 => small(random, 0, 4),
            _ => small(random, -3, 5),
        };
        self.profits = Vec::from_iter(self.bounds.iter().map(draw));
        self.divisor = DIVISORS[random.below(DIVISORS.len())];
    }

    pub fn random_row(&self, random: &mut Random) -> Row {
        let weight =
            |item| if item > self.whole || random.below(4) == 0 { 0.0 } else { small(random, -3, 3) };
        let weights = Vec::from_iter((0..self.items()).map(weight));
        Row { weights, limits: Self::random_limits(random), divisor: DIVISORS[random.below(DIVISORS.len())] }
    }

    pub fn random_limits(random: &mut Random) -> [f64; 2] {
        let (lower, upper) = (small(random, -6, 2), small(random, -1, 7));
        match random.below(8) {
            0 => [upper; 2],
            1..=3 => [lower, upper],
            4 | 5 => [lower, f64::INFINITY],
            _ => [f64::NEG_INFINITY, upper],
        }
    }

    pub fn stated_items(&self) -> Vec<Item> {
        let bound = |bound: f64| Decimal::try_from(bound).ok();
        let item = |(item, &[lower, upper]): (usize, &[f64; 2])| Item {
            lower: bound(lower),
            upper: bound(upper),
            is_continuous: item >= self.whole,
        };
        self.bounds.iter().enumerate().map(item).collect()
    }

    pub fn stated_profits(&self) -> Vec<f64> {
        self.profits.iter().map(|profit| profit / self.divisor).collect()
    }

    pub fn problem(&self) -> Problem {
        let mut problem = Problem::from_f64(&self.stated_profits(), &[[0.0; 0]; 0], &[]).unwrap();
        problem.set_items(&self.stated_items()).unwrap();
        for row in &self.rows {
            let [lower, upper] = row.stated_limits();
            problem.add_row_f64(&row.stated_entries(), lower, upper).unwrap();
        }
        problem
    }

    pub fn count(&self, x: &[i64]) -> i64 {
        x.iter().zip(&self.counted).filter(|item| *item.1).map(|item| item.0).sum()
    }

    /// The best value of these whole numbers, before the division. `None` if they are no solution.
    pub fn value(&self, x: &[i64]) -> Option<f64> {
        let dot = |numbers: &[f64]| {
            numbers.iter().zip(x).map(|(number, &taken)| number * taken as f64).sum::<f64>()
        };
        let first = |numbers: &[f64]| numbers.get(self.whole).copied().unwrap_or(0.0);
        let mut range = self.bounds.get(self.whole).copied().unwrap_or([0.0; 2]);
        // Each row limits `sum + factor · y`, where y is the first continuous item.
        let mut limit = |sum: f64, factor: f64, [lower, upper]: [f64; 2]| {
            let ends = [(lower - sum) / factor, (upper - sum) / factor];
            match factor == 0.0 {
                true => {
                    range[0] = if lower - NOISE <= sum && sum <= upper + NOISE { range[0] } else { f64::NAN }
                }
                false if !range[0].is_nan() => {
                    range = [range[0].max(ends[0].min(ends[1])), range[1].min(ends[0].max(ends[1]))]
                }
                false => {}
            }
        };
        let (mut value, mut gain, has_defined) =
            (dot(&self.profits), first(&self.profits), self.items() == self.whole + 2);
        for (index, Row { weights, limits, divisor }) in self.rows.iter().enumerate() {
            if has_defined && index == 0 {
                let (weight, profit) = (weights[self.whole + 1], self.profits[self.whole + 1]);
                let (rest, factor) = ((limits[0] - dot(weights)) / weight, -first(weights) / weight);
                (value, gain) = (value + profit * rest, gain + profit * factor);
                limit(rest, factor, self.bounds[self.whole + 1]);
            } else if limits[0] > limits[1] + 2.0 * self.tolerance * divisor + NOISE {
                return None;
            } else {
                let leeway = self.tolerance * divisor;
                limit(dot(weights), first(weights), [limits[0] - leeway, limits[1] + leeway]);
            }
        }
        let is_within = x
            .iter()
            .zip(&self.bounds)
            .all(|(&taken, bounds)| (bounds[0]..=bounds[1]).contains(&(taken as f64)));
        let earned = if gain.abs() < NOISE { 0.0 } else { gain * range[usize::from(gain > 0.0)] };
        (is_within && range[0] <= range[1] + NOISE).then_some(value + earned)
    }

    /// The solutions within reach, best first.
    pub fn solutions(&self) -> Vec<Choice> {
        let ends = |end: usize| {
            self.bounds[..self.whole].iter().map(move |bounds| (bounds[end] as i64).clamp(-REACH, REACH))
        };
        let (least, most) = (Vec::from_iter(ends(0)), Vec::from_iter(ends(1)));
        let (mut x, mut all) = (least.clone(), Vec::new());
        loop {
            all.extend(self.value(&x).map(|value| Choice { x: x.clone(), value }));
            let Some(next) = (0..x.len()).find(|&item| x[item] < most[item]) else { break };
            x[..next].copy_from_slice(&least[..next]);
            x[next] += 1;
        }
        all.sort_by(|one, other| other.value.total_cmp(&one.value));
        all
    }

    /// Whether some solutions may lie out of reach.
    pub fn has_far_items(&self) -> bool {
        self.bounds[..self.whole].iter().flatten().any(|bound| bound.abs() > REACH as f64)
    }
}

impl Row {
    pub fn stated_entries(&self) -> Vec<(usize, f64)> {
        self.weights.iter().map(|weight| weight / self.divisor).enumerate().collect()
    }

    pub fn stated_limits(&self) -> [Option<f64>; 2] {
        self.limits.map(|limit| Some(limit / self.divisor))
    }
}
