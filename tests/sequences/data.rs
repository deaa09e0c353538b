//! Small problems of every awkward kind.

use mkb::unstable::Random;

use crate::handle::*;
use crate::model::{MOST_ITEMS, Point, total};
use crate::rows::Row;

/// The choices that the quantities allow are kept below this, unless a row rules most of them out.
const MOST_CHOICES: i64 = 1 << 16;

/// Whole numbers, which the library gets divided by ten to the power `places`.
#[derive(Debug, Clone, PartialEq)]
pub struct Data {
    pub profits: Vec<i64>,
    pub rows: Vec<Row>,
    pub quantities: Vec<i32>,
    pub places: i32,
    /// Numbers of like size, so that floats are good enough for the LP's own answer.
    pub ordinary: bool,
}

pub fn pick<T: Copy>(random: &mut Random, options: &[T]) -> T {
    options[random.below(options.len())]
}

impl Data {
    pub fn packing(profits: Vec<i64>, weights: Vec<Vec<i64>>, capacities: &[i64]) -> Self {
        let rows = weights.into_iter().zip(capacities).map(|(row, &most)| Row::at_most(row, most)).collect();
        Self { quantities: vec![1; profits.len()], profits, rows, places: 0, ordinary: false }
    }

    /// A 0-1 packing problem, or one that also has quantities and rows of any kind.
    pub fn random(random: &mut Random, general: bool) -> Self {
        let most_items = pick(random, &[3, 8, 8, 12, 12, 12, 16, 16, MOST_ITEMS]);
        let items = random.below(most_items + 1).max(random.below(most_items + 1));
        let most_rows = pick(random, &[2, 2, 4, 4, 4, 9, 20]);
        let rows = random.below(most_rows + 1);
        let (ordinary, places) = (random.below(4) == 0, pick(random, &[0, 0, 0, 0, 0, 0, 1, 2, 6]));
        let mut data = Self { places, ordinary, ..Self::packing(vec![0; items], vec![], &[]) };
        if general && random.below(2) == 0 {
            data.quantities = quantities(random, items);
        }
        data.profits = data.numbers(random, true);
        // Rows that are laid around one point have a solution together.
        let (mut point, sparsity) = (Point::default(), if items > 16 { 8 } else { 2 });
        for (entry, &most) in point.iter_mut().zip(&data.quantities) {
            *entry = if random.below(sparsity) == 0 {
                random.between(most.min(1).into(), most.into()) as u8
            } else {
                0
            };
        }
        for _ in 0..rows {
            let row = if general { Row::random(random, &data, &point) } else { data.packing_row(random) };
            data.rows.push(row);
        }
        if !ordinary {
            data.correlate(random);
        }
        if items > 16 {
            // Room for about four items keeps the solutions few enough to list.
            data.rows.insert(0, Row::at_most((0..items).map(|_| random.between(300, 1000)).collect(), 2600));
        }
        data
    }

    fn packing_row(&self, random: &mut Random) -> Row {
        let repeated = self.rows.last().filter(|_| random.below(8) == 0);
        let weights = repeated.map_or_else(|| self.numbers(random, false), |row| row.weights.clone());
        // A subset's own weight, or one less, puts solutions on the edge.
        let share = 2 + random.below(3);
        let subset: i64 = weights.iter().filter(|_| random.below(5) < share).sum();
        let loose = self.places == 0 && !self.ordinary && random.below(30) == 0;
        Row::at_most(weights, if loose { i64::MAX } else { (subset - random.between(0, 1)).max(0) })
    }

    /// One for each item, within the library's limit on their sum. Now and then they reach it.
    pub fn numbers(&self, random: &mut Random, signed: bool) -> Vec<i64> {
        if self.ordinary {
            let least = if signed && !self.is_packing() { pick(random, &[1, -300]) } else { 1 };
            return (0..self.items()).map(|_| random.between(least, 1000)).collect();
        }
        let mut numbers = awkward(random, self.items(), self.largest_number(), signed);
        let single = self.quantities.iter().position(|&most| most <= 1);
        if let Some(item) = single.filter(|_| self.places == 0 && random.below(25) == 0) {
            let room = (i128::from(i64::MAX) - self.magnitude(&numbers)) as i64;
            numbers[item] += if numbers[item] < 0 { -room } else { room };
        }
        numbers
    }

    fn largest_number(&self) -> i64 {
        (if self.places > 0 { 1 << 36 } else { i64::MAX })
            / self.magnitude(&vec![1; self.items()]).max(1) as i64
    }

    /// The sum that has to stay below 2⁶³. An item that may not be taken counts once.
    pub fn magnitude(&self, numbers: &[i64]) -> i128 {
        let sizes = numbers.iter().zip(&self.quantities);
        sizes.map(|(&number, &most)| i128::from(number).abs() * i128::from(most.max(1))).sum()
    }

    pub fn is_too_large(&self) -> bool {
        let lists = self.rows.iter().map(|row| &row.weights).chain([&self.profits]);
        lists.into_iter().any(|numbers| self.magnitude(numbers) > i64::MAX.into())
    }

    /// Makes profits follow a row or be equal, or items repeat, since all of these breed ties.
    fn correlate(&mut self, random: &mut Random) {
        let (limit, before) = (self.largest_number(), self.clone());
        if let Some(row) = self.rows.first().filter(|_| random.below(5) == 0) {
            let bonus = random.between(0, 2);
            self.profits = row.weights.iter().map(|weight| weight.saturating_add(bonus).min(limit)).collect();
        }
        if let Some(&first) = self.profits.first().filter(|_| random.below(10) == 0) {
            self.profits.fill(first);
        }
        if random.below(5) == 0 {
            let kinds = 1 + random.below(5);
            for numbers in self.rows.iter_mut().map(|row| &mut row.weights).chain([&mut self.profits]) {
                (kinds..numbers.len()).for_each(|item| numbers[item] = numbers[item % kinds]);
            }
        }
        if self.is_too_large() {
            *self = before;
        }
    }

    pub fn is_packing(&self) -> bool {
        self.quantities.iter().all(|&most| most == 1) && self.rows.iter().all(Row::is_packing)
    }

    pub fn value(&self, x: &Point) -> i128 {
        total(&self.profits, x)
    }

    pub fn items(&self) -> usize {
        self.profits.len()
    }

    /// The nearest double to a whole number in the caller's units.
    pub fn double(&self, units: i128) -> f64 {
        units as f64 / 10f64.powi(self.places)
    }

    pub fn doubles(&self, numbers: &[i64]) -> Vec<f64> {
        numbers.iter().map(|&units| self.double(units.into())).collect()
    }

    /// The weights and the capacities of the first rows, as far as they are packing rows.
    pub fn matrix(&self) -> (Vec<i64>, Vec<i64>) {
        let rows = self.rows.iter().take_while(|row| row.is_packing());
        (
            rows.clone().flat_map(|row| &row.weights).copied().collect(),
            rows.filter_map(|row| row.upper).collect(),
        )
    }

    pub fn handle(&self) -> Handle {
        let (weights, capacities) = self.matrix();
        let handle = if self.places > 0 {
            let [profits, weights, capacities] =
                [&self.profits, &weights, &capacities].map(|list| self.doubles(list));
            Handle::new(mkb_new_f64, &profits, &weights, &capacities)
        } else {
            Handle::new(mkb_new, &self.profits, &weights, &capacities)
        };
        let mut handle = handle.unwrap_or_else(|_| panic!("legal data was refused: {}", last_error()));
        for row in &self.rows[capacities.len()..] {
            assert_eq!(row.add_to(&mut handle, self), MKB_OK, "{}", last_error());
        }
        if self.quantities.iter().any(|&most| most != 1) {
            let status = on!(handle, mkb_set_quantities, self.quantities.as_ptr(), self.items() as i32);
            assert_eq!(status, MKB_OK, "{}", last_error());
        }
        handle
    }
}

/// Mostly 1, with zeros, and as many larger ones as keep the choices few enough to list.
pub fn quantities(random: &mut Random, items: usize) -> Vec<i32> {
    let mut room = (MOST_CHOICES >> items.min(16)) as f64;
    let quantity = |_| {
        let most = pick(random, &[0, 1, 1, 1, 1, 2, 2, 3, 4, 6, 9, 70, 255]);
        let most = if f64::from(most + 1) / 2.0 > room { 1 } else { most };
        room /= f64::from(most + 1) / 2.0;
        most
    };
    (0..items).map(quantity).collect()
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
