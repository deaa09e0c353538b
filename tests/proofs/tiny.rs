//! Seeded tiny models of every kind, after calls of every kind. VeriPB judges the proofs, and enumeration shows
//! that each formula says what the model and the solver's answer say.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::Path;

use mkb::unstable::{Overrides, Random, override_search};
use mkb::{Cutoff, Decimal, Phase, Problem, Solver, Status, Wanted};

use crate::checker::{assert_accepted, assert_rejected_if_stronger, fresh_folder, is_installed};

/// Numbers are in hundredths if `decimal`.
#[derive(Debug)]
struct TinyModel {
    decimal: bool,
    profits: Vec<i64>,
    rows: Vec<(Vec<i64>, Option<i64>, Option<i64>)>,
    quantities: Vec<u32>,
    fixings: Vec<Option<u32>>,
    counts: RangeInclusive<usize>,
    cutoff: Option<i64>,
    wanted: Wanted,
}

fn dot(weights: &[i64], x: &[u32]) -> i64 {
    weights.iter().zip(x).map(|(weight, &quantity)| weight * i64::from(quantity)).sum()
}

impl TinyModel {
    fn new(random: &mut Random) -> Self {
        let [signed, bundled, restricted, cut, all] = [2, 3, 3, 2, 3].map(|odds| random.below(odds) == 0);
        let (items, size) =
            (1 + random.below(if bundled { 5 } else { 10 }), [3, 30, 1000, 1 << 58][random.below(4)]);
        let numbers = |random: &mut Random| -> Vec<i64> {
            let number = |_| {
                if random.below(5) == 0 { 0 } else { random.between(if signed { -size } else { 0 }, size) }
            };
            (0..items).map(number).collect()
        };
        let quantities: Vec<u32> =
            (0..items).map(|_| if bundled { random.below(6) as u32 } else { 1 }).collect();
        let point: Vec<u32> = quantities.iter().map(|&most| random.below(most as usize + 1) as u32).collect();
        let profits = numbers(random);
        let row = |_| {
            let weights = numbers(random);
            let (load, [below, above]) =
                (dot(&weights, &point), [0; 2].map(|_| random.between(-size / 8, size)));
            match if signed { random.below(4) } else { 0 } {
                0 => (weights, None, Some(load + above)),
                1 => (weights, Some(load - below), None),
                2 => (weights, Some(load - below.abs()), Some(load + above.abs())),
                _ => (weights, Some(load + above % 2), Some(load + above % 2)),
            }
        };
        let rows = (0..1 + items % 4).map(row).collect();
        let fixing = |&most: &u32| {
            (restricted && random.below(4) == 0).then(|| random.below(most as usize + 1) as u32)
        };
        Self {
            decimal: size <= 1000 && items % 3 == 0,
            fixings: quantities.iter().map(fixing).collect(),
            counts: if restricted { random.below(3)..=random.below(9) } else { 0..=usize::MAX },
            cutoff: cut.then(|| dot(&profits, &point) + random.between(-size, size)),
            wanted: if all { Wanted::AboveCutoff } else { Wanted::Optimal },
            profits,
            rows,
            quantities,
        }
    }

    fn shown(&self, number: i64) -> Decimal {
        format!("{number}e{}", if self.decimal { -2 } else { 0 }).parse().unwrap()
    }

    fn solver(&self) -> Solver {
        let real = |number: i64| number as f64 / 100.0;
        let mut problem = match self.decimal {
            true => Problem::from_f64(
                &self.profits.iter().copied().map(real).collect::<Vec<_>>(),
                &[[0.0; 0]; 0],
                &[],
            ),
            false => Problem::new(&self.profits, &[[0; 0]; 0], &[]),
        }
        .unwrap();
        for (weights, lower, upper) in &self.rows {
            let entries = weights.iter().copied().enumerate();
            if self.decimal {
                let entries: Vec<_> = entries.map(|(item, weight)| (item, real(weight))).collect();
                problem.add_row_f64(&entries, lower.map(real), upper.map(real)).unwrap();
            } else {
                problem.add_row(&entries.collect::<Vec<_>>(), *lower, *upper).unwrap();
            }
        }
        problem.set_quantities(&self.quantities).unwrap();
        let mut solver = Solver::new(problem).unwrap();
        let fixings = Vec::from_iter(self.fixings.iter().map(|fixing| fixing.map(i64::from)));
        let [lower, upper] = [self.counts.start(), self.counts.end()].map(|&end| end.min(1 << 40) as i64);
        solver.restrict(&fixings, lower..=upper).unwrap();
        solver.set_wanted(self.wanted);
        solver.set_cutoff(self.cutoff.map_or(Cutoff::None, |value| Cutoff::AtLeast(self.shown(value))));
        solver
    }

    fn allows(&self, x: &[u32]) -> bool {
        let keeps = |(weights, lower, upper): &(Vec<i64>, Option<i64>, Option<i64>)| {
            (lower.unwrap_or(i64::MIN)..=upper.unwrap_or(i64::MAX)).contains(&dot(weights, x))
        };
        self.rows.iter().all(keeps)
            && self.counts.contains(&(x.iter().sum::<u32>() as usize))
            && self
                .fixings
                .iter()
                .zip(x)
                .all(|(fixing, quantity)| fixing.is_none_or(|fixed| fixed == *quantity))
    }

    /// Whether these quantities would refute the claim, or be its witness, if the model allowed them.
    fn meets(&self, claim: &str, solver: &Solver, x: &[u32]) -> bool {
        let (value, count) = (self.shown(dot(&self.profits, x)), i64::from(x.iter().sum::<u32>()));
        let (range, best) = (solver.range(), solver.solution().map(|best| best.value));
        let wanted = self.cutoff.is_none_or(|cutoff| value >= self.shown(cutoff))
            && (self.wanted == Wanted::AboveCutoff || Some(value) >= best);
        match claim {
            "empty" => wanted,
            "value" => value > solver.upper_bound().unwrap(),
            "lower" => wanted && count < range.lower,
            "upper" => wanted && count > range.upper,
            "value_witness" => value >= best.unwrap(),
            "lower_witness" => wanted && count == range.lower,
            "upper_witness" => wanted && count == range.upper,
            _ => panic!("there is no claim {claim}"),
        }
    }
}

/// A sum in OPB, with each variable as its bit in an assignment.
fn parse_sum<'a>(text: &'a str, bits: &mut HashMap<&'a str, usize>) -> Vec<(i128, usize)> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let term = |pair: &[&'a str]| {
        let next = bits.len();
        (pair[0].parse().unwrap(), *bits.entry(pair[1]).or_insert(next))
    };
    words.chunks(2).map(term).collect()
}

/// For each choice of quantities that the formula's variables can spell: whether some spelling keeps the rows
/// before the claim, and whether it keeps those of the claim.
fn meaning(path: &Path, items: usize) -> HashMap<Vec<u32>, [bool; 2]> {
    let (text, mut bits) = (std::fs::read_to_string(path).unwrap(), HashMap::new());
    let (mut spellings, mut rows, mut part) = (HashMap::new(), [Vec::new(), Vec::new()], 0);
    for line in text.lines() {
        if let Some((item, sum)) =
            line.strip_prefix("* The quantity of item ").and_then(|rest| rest.split_once(" is "))
        {
            spellings
                .insert(item.parse::<usize>().unwrap(), parse_sum(sum.split('(').next().unwrap(), &mut bits));
        } else if line.starts_with('*') {
            part += usize::from(line.starts_with("* The claim"));
        } else {
            let (sum, limit) = line.strip_suffix(" ;").unwrap().split_once("= ").unwrap();
            let sign = if sum.ends_with('>') { 1 } else { -1 };
            rows[part].push((
                parse_sum(&sum[..sum.len() - 1], &mut bits),
                sign,
                limit.parse::<i128>().unwrap(),
            ));
        }
    }
    let names: Vec<String> = (1..=items).map(|item| format!("+1 x{item}")).collect();
    for (item, name) in (1..).zip(&names) {
        spellings.entry(item).or_insert_with(|| parse_sum(name, &mut bits));
    }
    let heading = format!("* #variable= {} #constraint= {}\n", bits.len(), rows[0].len() + rows[1].len());
    assert!(text.starts_with(&heading), "{text}");
    let mut meaning = HashMap::<_, [bool; 2]>::new();
    for set in 0..1u32 << bits.len() {
        let total = |sum: &[(i128, usize)]| {
            sum.iter().map(|&(weight, bit)| weight * i128::from(set >> bit & 1)).sum::<i128>()
        };
        let kept =
            meaning.entry((1..=items).map(|item| total(&spellings[&item]) as u32).collect()).or_default();
        for (kept, rows) in kept.iter_mut().zip(&rows) {
            *kept |= rows.iter().all(|(sum, sign, limit)| sign * (total(sum) - limit) >= 0);
        }
    }
    meaning
}

fn call(solver: &mut Solver, random: &mut Random) {
    match random.below(8) {
        0 => {}
        1 => drop(solver.solve().unwrap()),
        2 => {
            let phase = [Phase::Glover, Phase::Continuous, Phase::Integer, Phase::Lp][random.below(4)];
            solver.narrow(phase).unwrap();
        }
        kind => {
            solver.set_work_limit(Some(if kind < 5 { 200 << random.below(10) } else { 1 << 40 }));
            solver.bounds().unwrap();
        }
    }
    solver.set_work_limit(Some(1 << 32));
}

#[test]
fn every_claim_about_a_tiny_model_is_stated_truly_and_proven() {
    if !is_installed() {
        return;
    }
    let (folder, mut seen) = (fresh_folder("tiny"), HashMap::<String, usize>::new());
    let seeds = std::env::var("MKB_PROOF_SEEDS").map_or(300, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut Random::new(seed);
        let model = TinyModel::new(random);
        let (mut solver, context) = (model.solver(), format!("seed {seed}: {model:?}"));
        override_search(
            &mut solver,
            Overrides { sparse_storage: seed % 4 == 0, no_shortcuts: seed % 3 == 0, engine: None },
        );
        call(&mut solver, random);
        let status = if solver.range().is_empty() { Status::NoSolution } else { Status::Ok };
        assert_eq!(solver.write_proof(&folder), Ok(status), "{context}");
        let claims = assert_accepted(&folder, &context);
        let has = |name: &str| claims.iter().any(|claim| claim == name);
        match status {
            Status::NoSolution => assert_eq!(claims, ["empty"], "{context}"),
            _ => assert!(has("value") && has("lower") && has("upper") && !has("empty"), "{context}"),
        }
        if status == Status::Ok && solver.statistic("range_exact") == Ok(1) {
            assert!(has("value_witness") && has("lower_witness") && has("upper_witness"), "{context}");
            assert_rejected_if_stronger(&folder, ["lower", "upper"][seed as usize % 2], &context);
        }
        for claim in claims {
            let meaning = meaning(&folder.join(format!("{claim}.opb")), model.profits.len());
            assert_eq!(
                meaning.len(),
                model.quantities.iter().map(|&most| most as usize + 1).product::<usize>(),
                "{context}"
            );
            for (x, kept) in meaning {
                assert_eq!(
                    kept,
                    [model.allows(&x), model.meets(&claim, &solver, &x)],
                    "{claim} at {x:?}, {context}"
                );
            }
            *seen.entry(claim).or_default() += 1;
        }
    }
    assert!(seen.len() == 7 && seen.values().all(|&times| times >= 20), "{seen:?}");
}
