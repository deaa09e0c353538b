//! New profits, a solve and its value on a warm handle, beside a plain search.

use std::time::{Duration, Instant};

use mkb::unstable::Random;
use mkb::{Problem, Solver, Status};

use crate::plain::PlainSearch;
use crate::support::fastest;

/// The plain search is stopped at this many times mkb's time.
const PATIENCE: f64 = 120.0;
/// mkb is stopped after this long on one call.
const LONGEST_CALL: Duration = Duration::from_secs(1);

/// Rows and quantities, and the profits of one call after another.
struct Calls {
    weights: Vec<Vec<i64>>,
    capacities: Vec<i64>,
    most: Vec<u32>,
    profits: Vec<Vec<f64>>,
}

impl Calls {
    fn draw(rows: usize, items: usize, (least, most): (i64, i64), random: &mut Random) -> Self {
        let weights = (0..rows).map(|_| (0..items).map(|_| random.between(least, most)).collect()).collect();
        Self { weights, capacities: vec![1000; rows], most: vec![1; items], profits: Vec::new() }
    }

    /// Each profit is the item's mean weight in thousands, times a factor near 1, as duals are late in a run.
    fn with_duals(mut self, calls: usize, random: &mut Random) -> Self {
        let mean = |item: usize| {
            self.weights.iter().map(|row| row[item] as f64).sum::<f64>() / self.weights.len() as f64
        };
        let mut dual = |item| mean(item) / 1000.0 * (0.9 + 0.2 * random.fraction());
        self.profits = (0..calls).map(|_| (0..self.most.len()).map(&mut dual).collect()).collect();
        self.most.fill_with(|| 1 + random.below(4) as u32);
        self
    }

    /// Each profit is the item's weight in the first row, in thousands and with noise in its last digits, as duals
    /// are at the end of a run in which that row decides.
    fn with_raw_duals(mut self, calls: usize, random: &mut Random) -> Self {
        self = self.with_duals(0, random);
        let mut dual = |&weight: &i64| weight as f64 / 1000.0 + 1e-14 * (random.fraction() - 0.5);
        self.profits = (0..calls).map(|_| self.weights[0].iter().map(&mut dual).collect()).collect();
        self
    }

    /// The cells of a line: µs for a call of mkb and of the plain search, and their ratio.
    fn compare<const ROWS: usize>(&self) -> String {
        let mut problem = Problem::new(&vec![0; self.most.len()], &self.weights, &self.capacities).unwrap();
        if self.most.iter().any(|&most| most > 1) {
            problem.set_quantities(&self.most).unwrap();
        }
        let mut solver = Solver::new(problem).unwrap();
        solver.set_work_limit(Some(LONGEST_CALL.as_nanos() as u64));
        let mut call = |profits: &Vec<f64>| {
            solver.set_profits_f64(profits).unwrap();
            (solver.solve().unwrap() == Status::Ok).then(|| solver.solution().unwrap().value.to_f64())
        };
        let (ours, our_time) = fastest(5, || self.profits.iter().map(&mut call).collect::<Vec<_>>());
        let mut plain = PlainSearch::<ROWS>::new(&self.weights, &self.capacities, &self.most);
        let (theirs, their_time) = fastest(5, || {
            let deadline = Instant::now() + Duration::from_secs_f64((PATIENCE * our_time).min(2.0));
            let each = self.profits.iter().map(|profits| plain.solve(profits, Some(deadline)));
            each.map_while(|value| value).collect::<Vec<_>>()
        });
        for (ours, theirs) in ours.iter().zip(&theirs) {
            assert!(ours.is_none_or(|ours| (ours - theirs).abs() <= 1e-11 * theirs), "{ours:?} and {theirs}");
        }
        let [our_mark, their_mark, ratio_mark] = match (ours.contains(&None), theirs.len() < ours.len()) {
            (true, true) => ["over ", "over ", "about "],
            (true, false) => ["over ", "", "over "],
            (false, true) => ["", "over ", "under "],
            (false, false) => [""; 3],
        };
        let [our_time, their_time] = [our_time, their_time].map(|time| 1e6 * time / ours.len() as f64);
        format!(
            "{our_mark}{our_time:.1} | {their_mark}{their_time:.1} | {ratio_mark}{:.3}",
            our_time / their_time
        )
    }
}

pub fn one_row() {
    println!("| one row | n | mkb, µs | plain, µs | ratio |\n|---|--:|--:|--:|--:|");
    for kind in ["uncorrelated", "weakly correlated", "cutting stock"] {
        for items in [20, 50, 100, 200] {
            let random = &mut Random::new(items as u64);
            let mut calls =
                Calls::draw(1, items, if kind == "cutting stock" { (100, 500) } else { (1, 1000) }, random);
            if kind == "cutting stock" {
                calls = calls.with_duals(300, random);
            } else {
                calls.capacities[0] = calls.weights[0].iter().sum::<i64>() / 2;
                let mut profit = |&weight: &i64| match kind {
                    "uncorrelated" => random.fraction(),
                    _ => weight as f64 / 1000.0 + 0.2 * random.fraction() - 0.1,
                };
                calls.profits =
                    (0..300).map(|_| calls.weights[0].iter().map(&mut profit).collect()).collect();
            }
            println!("| {kind} | {items} | {} |", calls.compare::<1>());
        }
    }
    println!();
}

/// Weights lie in `sizes`, and every capacity is 1,000.
pub fn several_rows(sizes: (i64, i64), calls: usize, are_raw: bool) {
    println!(
        "| weights {} to {}: rows | types | mkb, µs | plain, µs | ratio |\n|--:|--:|--:|--:|--:|",
        sizes.0, sizes.1
    );
    for (rows, compare) in
        [(2, Calls::compare::<2> as fn(&Calls) -> String), (3, Calls::compare::<3>), (5, Calls::compare::<5>)]
    {
        for items in [50, 100, 200] {
            let random = &mut Random::new((rows * items) as u64);
            let drawn = Calls::draw(rows, items, sizes, random);
            let calls =
                if are_raw { drawn.with_raw_duals(calls, random) } else { drawn.with_duals(calls, random) };
            println!("| {rows} | {items} | {} |", compare(&calls));
        }
    }
    println!();
}
