//! Small problems of every awkward kind.

use mkb::unstable::Random;

use crate::handle::*;

/// Whole numbers, which the library gets divided by ten to the power `places`.
#[derive(Debug, Clone)]
pub struct Data {
    pub profits: Vec<i64>,
    pub weights: Vec<Vec<i64>>,
    pub capacities: Vec<i64>,
    pub places: i32,
    /// Numbers of like size, so that floats are good enough for the LP's own answer.
    pub ordinary: bool,
}

pub fn pick<T: Copy>(random: &mut Random, options: &[T]) -> T {
    options[random.below(options.len())]
}

impl Data {
    pub fn random(random: &mut Random) -> Self {
        let most_items = pick(random, &[3, 8, 8, 12, 12, 12, 16, 16, 24]);
        let items = random.below(most_items + 1).max(random.below(most_items + 1));
        let most_rows = pick(random, &[2, 2, 4, 4, 4, 9, 20]);
        let rows = random.below(most_rows + 1);
        let (ordinary, places) = (random.below(4) == 0, pick(random, &[0, 0, 0, 0, 0, 0, 1, 2, 7]));
        let limit = if places > 0 { 1 << 36 } else { i64::MAX } / items.max(1) as i64;
        let numbers = |random: &mut Random, signed| match ordinary {
            true => (0..items).map(|_| random.between(1, 1000)).collect(),
            false => awkward(random, items, limit, signed),
        };
        let mut data =
            Self { profits: numbers(random, true), weights: vec![], capacities: vec![], places, ordinary };
        for row in 0..rows {
            let repeat = row > 0 && random.below(8) == 0;
            let weights: Vec<i64> =
                if repeat { data.weights[row - 1].clone() } else { numbers(random, false) };
            // A subset's own weight, or one less, puts solutions on the edge.
            let share = 2 + random.below(3);
            let subset: i64 = weights.iter().filter(|_| random.below(5) < share).sum();
            let loose = places == 0 && !ordinary && random.below(30) == 0;
            data.capacities.push(if loose { i64::MAX } else { (subset - random.between(0, 1)).max(0) });
            data.weights.push(weights);
        }
        if !ordinary {
            data.correlate(random, limit);
        }
        if items > 16 {
            // Room for about four items keeps the solutions few enough to list.
            data.weights.push((0..items).map(|_| random.between(300, 1000)).collect());
            data.capacities.push(2600);
        }
        data
    }

    /// Makes profits follow a row or be equal, or items repeat, since all of these breed ties.
    fn correlate(&mut self, random: &mut Random, limit: i64) {
        if let Some(row) = self.weights.first().filter(|_| random.below(5) == 0) {
            let bonus = random.between(0, 2);
            self.profits = row.iter().map(|weight| weight.saturating_add(bonus).min(limit)).collect();
        }
        if let Some(&first) = self.profits.first().filter(|_| random.below(10) == 0) {
            self.profits.fill(first);
        }
        if random.below(5) == 0 {
            let kinds = 1 + random.below(5);
            for numbers in self.weights.iter_mut().chain([&mut self.profits]) {
                (kinds..numbers.len()).for_each(|item| numbers[item] = numbers[item % kinds]);
            }
        }
    }

    pub fn items(&self) -> usize {
        self.profits.len()
    }

    /// The nearest double to a whole number in the caller's units.
    pub fn double(&self, units: i128) -> f64 {
        units as f64 / 10f64.powi(self.places)
    }

    pub fn handle(&self) -> Handle {
        let numbers = [&self.profits, &self.weights.concat(), &self.capacities];
        let handle = if self.places > 0 {
            let doubles = |list: &Vec<i64>| list.iter().map(|&units| self.double(units.into())).collect();
            let [profits, weights, capacities]: [Vec<f64>; 3] = numbers.map(doubles);
            Handle::new(mkb_new_f64, &profits, &weights, &capacities)
        } else {
            Handle::new(mkb_new, numbers[0], numbers[1], numbers[2])
        };
        handle.unwrap_or_else(|_| panic!("legal data was refused: {}", last_error()))
    }
}

fn awkward(random: &mut Random, items: usize, limit: i64, signed: bool) -> Vec<i64> {
    let largest = pick(random, &[1, 3, 20, 1000, 1 << 24, 1_000_000_000, 1 << 53, limit]).min(limit);
    let style = random.below(10);
    let draw = |_| match style {
        0 | 1 if signed => random.between(-largest, largest),
        2 => random.between(0, largest) * random.between(0, 1),
        3 => largest - random.between(0, largest.min(3)),
        4 if random.below(4) > 0 => random.between(0, largest.min(10)),
        4 => largest - random.between(0, largest.min(10)),
        5 => random.between(0, largest) >> random.below(largest.ilog2() as usize + 1),
        6 if signed => (largest - random.between(0, largest.min(3))) * pick(random, &[-1, -1, 1]),
        6 if random.below(4) > 0 => 0,
        7 => (largest / 4 * random.between(1, 3) + random.between(0, 1)).min(limit),
        _ => random.between(0, largest),
    };
    (0..items).map(draw).collect()
}
