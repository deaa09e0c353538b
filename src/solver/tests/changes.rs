//! Changes in place, gaps, the k best and the exact fixings against brute force, in any order.

use crate::base::random::Random;
use crate::unstable::{Engine, Overrides, override_search};
use crate::{Cutoff, Decimal, Item, Phase, Problem, Solution, Solver, Status, Wanted};

type Limits = (Option<i64>, Option<i64>);

/// What the solver has been told.
#[derive(Debug, Clone)]
struct Case {
    profits: Vec<i64>,
    rows: Vec<(Vec<i64>, Limits)>,
    most: Vec<i64>,
    fixings: Vec<Option<i64>>,
    window: (i64, i64),
    cutoff: Option<i64>,
    wanted: Wanted,
}

fn dot(numbers: &[i64], x: &[i64]) -> i64 {
    numbers.iter().zip(x).map(|(number, &taken)| number * taken).sum()
}

fn numbers(random: &mut Random, items: usize, signed: bool) -> Vec<i64> {
    if random.below(6) == 0 {
        // Noise on a grid of thirds.
        let least = if signed { -3 } else { 1 };
        return (0..items)
            .map(|_| random.between(least, 9) * (1 << 42) / 3 + random.between(-4, 4))
            .collect();
    }
    let (least, most) = [(1, 1), (0, 2), (1, 6), (20, 100), (1, 1 << 40)][random.below(5)];
    (0..items).map(|_| random.between(if signed { -most / 2 } else { least }, most)).collect()
}

fn limits(random: &mut Random, weights: &[i64], most: &[i64], is_packing: bool) -> Limits {
    let some: Vec<_> = most.iter().map(|&most| random.below(most as usize + 1) as i64).collect();
    let sum = dot(weights, &some);
    match if is_packing { 9 } else { random.below(8) } {
        0 => (Some(sum), None),
        1 => (Some(sum - sum.abs() / 2), Some(sum)),
        2 => (None, [None, Some(-1)][random.below(2)]),
        _ => (None, Some(sum)),
    }
}

fn quantities(solution: &Solution) -> Vec<i64> {
    (0..solution.chosen.len()).map(|item| solution.quantity(item)).collect()
}

impl Case {
    fn draw(random: &mut Random) -> (Self, Solver) {
        let (has_quantities, is_packing) = (random.below(3) == 0, random.below(3) > 0);
        let items = 1 + random.below(if has_quantities { 5 } else { 11 });
        let most: Vec<_> =
            (0..items).map(|_| if has_quantities { random.below(6) as i64 } else { 1 }).collect();
        let row = |_| {
            let signed = !is_packing && random.below(3) == 0;
            let weights = numbers(random, items, signed);
            let limits = limits(random, &weights, &most, is_packing);
            (weights, limits)
        };
        let rows: Vec<_> = (0..items % 4).map(row).collect();
        let (profits, (packing, others)) =
            (numbers(random, items, false), rows.split_at(if is_packing { rows.len() } else { 0 }));
        let (weights, capacities): (Vec<_>, Vec<_>) =
            packing.iter().map(|row| (&row.0, row.1.1.unwrap())).unzip();
        let mut problem = Problem::new(&profits, &weights, &capacities).unwrap();
        for (weights, (lower, upper)) in others {
            problem
                .add_row(&weights.iter().copied().enumerate().collect::<Vec<_>>(), *lower, *upper)
                .unwrap();
        }
        if has_quantities {
            problem.set_items(&Vec::from_iter(most.iter().map(|&most| Item::up_to(most)))).unwrap();
        }
        let (fixings, wanted) = (vec![None; items], Wanted::Optimal);
        (
            Self { profits, rows, most, fixings, window: (0, 99), cutoff: None, wanted },
            Solver::new(problem).unwrap(),
        )
    }

    fn admits(&self, x: &[i64]) -> bool {
        let keeps = |(weights, (lower, upper)): &(Vec<i64>, Limits)| {
            (lower.unwrap_or(i64::MIN)..=upper.unwrap_or(i64::MAX)).contains(&dot(weights, x))
        };
        self.rows.iter().all(keeps)
            && self.fixings.iter().zip(x).all(|(fixing, taken)| fixing.is_none_or(|fixed| fixed == *taken))
            && (self.window.0..=self.window.1).contains(&(x.iter().sum::<i64>()))
    }

    /// The solutions that reach the cutoff, best first.
    fn ranking(&self) -> Vec<(i64, Vec<i64>)> {
        let (mut x, mut all) = (vec![0; self.most.len()], Vec::new());
        loop {
            if self.admits(&x) && Some(dot(&self.profits, &x)) >= self.cutoff {
                all.push((dot(&self.profits, &x), x.clone()));
            }
            let Some(next) = (0..x.len()).find(|&item| x[item] < self.most[item]) else { break };
            x[..next].fill(0);
            x[next] += 1;
        }
        all.sort_by_key(|solution| -solution.0);
        all
    }

    fn value_of(&self, solution: &Solution) -> i64 {
        let x = quantities(solution);
        assert!(self.admits(&x) && solution.value == dot(&self.profits, &x).into(), "{x:?} in {self:?}");
        dot(&self.profits, &x)
    }

    fn change(&mut self, solver: &mut Solver, random: &mut Random) {
        let items = self.most.len();
        match random.below(8) {
            0 | 1 => {
                let signed = random.below(3) == 0;
                self.profits = numbers(random, items, signed);
                solver.set_profits(&self.profits).unwrap();
            }
            2 | 3 if !self.rows.is_empty() => {
                let (row, is_packing) = (random.below(self.rows.len()), random.below(2) == 0);
                let (lower, upper) = limits(random, &self.rows[row].0, &self.most, is_packing);
                self.rows[row].1 = (lower, upper);
                solver.set_row_limits(row, lower, upper).unwrap();
            }
            4 => {
                let fixing =
                    |&most: &i64| (random.below(6) == 0).then(|| random.below(most as usize + 1) as i64);
                self.fixings = self.most.iter().map(fixing).collect();
                self.window = [(0, 99), (0, 99), (2, 99), (1, 3)][random.below(4)];
                solver.restrict(&self.fixings, self.window.0..=self.window.1).unwrap();
            }
            5 => {
                self.cutoff = None;
                let all = self.ranking();
                self.cutoff =
                    all.get(random.below(all.len().min(20) + 3)).map(|one| one.0 + random.between(0, 1));
                solver.set_cutoff(self.cutoff.map_or(Cutoff::None, |value| Cutoff::AtLeast(value.into())));
            }
            6 => {
                self.wanted = [Wanted::Optimal, Wanted::AboveCutoff][random.below(2)];
                solver.set_wanted(self.wanted);
            }
            _ => {}
        }
    }

    /// Makes one call, and checks its answer and all that the solver claims after it.
    fn ask(&self, solver: &mut Solver, random: &mut Random) {
        let (all, work) = (self.ranking(), (random.below(4) == 0).then(|| 200 << random.below(10)));
        let best = all.first().map(|best| best.0);
        let wanted: Vec<_> =
            all.iter().filter(|one| self.wanted == Wanted::AboveCutoff || Some(one.0) == best).collect();
        let (absolute, relative) = [(0, 0.0), (0, 0.0), (3, 0.0), (0, 0.25)][random.below(4)];
        let target = all.get(random.below(4 * all.len() + 1)).map(|one| one.0);
        solver.set_work_limit(work);
        solver.set_gap(absolute as f64, relative).unwrap();
        solver.set_target(target.map(Decimal::from));
        let status = match random.below(5) {
            0 | 1 => {
                let status = solver.solve().unwrap();
                if status == Status::Ok {
                    let value = self.value_of(solver.solution().unwrap());
                    let enough = value + absolute.max((relative * value.abs() as f64) as i64);
                    let is_on_target = target.is_some_and(|target| value >= target);
                    assert!(Some(value) >= self.cutoff, "{self:?}");
                    assert!(is_on_target || solver.upper_bound() <= Some(enough.into()), "{self:?}");
                }
                status
            }
            2 => self.check_ranking(solver, &all, [1, 2, 5, 40, usize::MAX][random.below(5)]),
            3 => self.check_fixings(solver, &wanted),
            _ => {
                let outcome = solver.narrow([Phase::Lp, Phase::Search][usize::from(work.is_none())]).unwrap();
                assert!(work.is_some() || solver.statistic("range_exact") == Ok(1), "{self:?}");
                if work.is_some() { Status::Stopped } else { outcome.status }
            }
        };
        let expected = if all.is_empty() { Status::NoSolution } else { Status::Ok };
        assert!(status == expected || (status == Status::Stopped && work.is_some()), "{status:?}: {self:?}");
        let (range, value) = (solver.range(), solver.solution().map(|solution| self.value_of(solution)));
        let counts = wanted.iter().map(|one| one.1.iter().sum::<i64>());
        assert!(counts.clone().all(|count| (range.lower..=range.upper).contains(&count)), "{self:?}");
        assert!(solver.upper_bound() >= best.map(Decimal::from), "{self:?}");
        assert!(solver.statistic("optimal") == Ok(0) || value == best, "{self:?}");
        if solver.statistic("range_exact") == Ok(1) {
            assert_eq!((range.lower, range.upper), counts.clone().min().zip(counts.max()).unwrap_or((1, 0)));
        }
    }

    fn check_ranking(&self, solver: &mut Solver, all: &[(i64, Vec<i64>)], k: usize) -> Status {
        let k = if all.len() > 300 { k.min(60) } else { k };
        let outcome = solver.best_solutions(k).unwrap();
        let ranked: Vec<_> = (0..).map_while(|rank| solver.ranked_solution(rank)).collect();
        let values: Vec<_> = ranked.iter().map(|solution| self.value_of(solution)).collect();
        let distinct: std::collections::HashSet<_> = ranked.iter().map(|one| quantities(one)).collect();
        assert!(distinct.len() == outcome.value && ranked.len() == outcome.value && outcome.value <= k);
        assert!(values.is_sorted_by(|a, b| a >= b) && values.iter().all(|&value| Some(value) >= self.cutoff));
        if outcome.status != Status::Stopped {
            assert_eq!(values, all.iter().take(k).map(|one| one.0).collect::<Vec<_>>(), "{self:?}");
            assert_eq!(solver.statistic("optimal"), Ok(i64::from(!all.is_empty())), "{self:?}");
        }
        outcome.status
    }

    fn check_fixings(&self, solver: &mut Solver, wanted: &[&(i64, Vec<i64>)]) -> Status {
        let mut fixings = vec![Some(77); self.most.len()];
        let outcome = solver.exact_fixings(&mut fixings).unwrap();
        assert_eq!(outcome.value, fixings.iter().flatten().count());
        for (item, &fixing) in fixings.iter().enumerate().filter(|_| !wanted.is_empty()) {
            let shared =
                Some(wanted[0].1[item]).filter(|&first| wanted.iter().all(|one| one.1[item] == first));
            assert!(
                fixing == shared || (fixing.is_none() && outcome.status == Status::Stopped),
                "{item}: {self:?}"
            );
        }
        outcome.status
    }
}

#[test]
fn every_answer_agrees_with_brute_force_after_any_changes() {
    for seed in 0..1500 {
        let random = &mut Random::new(seed);
        let (mut case, mut solver) = Case::draw(random);
        let engine =
            [None, None, None, Some(Engine::Sparse), Some(Engine::DenseTree), Some(Engine::DenseMitm)]
                [seed as usize % 6];
        let overrides = Overrides { engine, no_shortcuts: seed % 6 > 1, sparse_storage: seed % 7 == 0 };
        override_search(&mut solver, overrides);
        let mut clone = None;
        for step in 0..8 {
            case.change(&mut solver, random);
            case.ask(&mut solver, random);
            if step == 3 {
                clone = Some((case.clone(), solver.try_clone().unwrap()));
            }
        }
        let (case, mut solver) = clone.unwrap();
        case.ask(&mut solver, random);
    }
}

#[test]
fn a_refused_change_leaves_the_solver_as_it_was() {
    let mut solver = Solver::new(Problem::new(&[5, 4, 3], &[[2, 2, 1]], &[3]).unwrap()).unwrap();
    solver.best_solutions(2).unwrap();
    let before = solver.problem().try_clone().unwrap();
    let refusals = [
        solver.set_profits(&[1, 2]),
        solver.set_profits(&[i64::MAX, 1, 0]),
        solver.set_profits_f64(&[1.0, f64::NAN, 0.5]),
        solver.set_row_limits(1, None, Some(1)),
        solver.set_row_limits_f64(0, Some(f64::INFINITY), None),
        solver.set_gap(-1.0, 0.0),
        solver.set_gap(0.0, f64::NAN),
        solver.set_target_f64(f64::NAN),
        solver.best_solutions(0).map(drop),
        solver.exact_fixings(&mut [None; 2]).map(drop),
    ];
    assert!(refusals.iter().all(Result::is_err), "{refusals:?}");
    assert_eq!((&**solver.problem(), solver.statistic("optimal")), (&before, Ok(1)));
    assert_eq!(solver.ranked_solution(1).map(|second| second.value), Some(7.into()));
}

#[test]
fn a_cutoff_and_a_gap_keep_their_meaning_when_the_unit_of_the_profits_changes() {
    let mut solver = Solver::new(Problem::new(&[5, 4, 3], &[[2, 2, 1]], &[3]).unwrap()).unwrap();
    solver.set_cutoff(Cutoff::AtLeast(7.into()));
    solver.set_gap(0.5, 0.0).unwrap();
    solver.set_incumbent(&[false, true, true]).unwrap();
    solver.set_profits_f64(&[4.75, 4.125, 3.0]).unwrap();
    assert_eq!(solver.solution().unwrap().value.to_string(), "7.125");
    solver.solve().unwrap();
    assert_eq!(solver.solution().unwrap().value.to_string(), "7.75");
    assert_eq!(solver.best_solutions(9).unwrap().value, 2);
}

#[test]
fn a_hosts_own_sum_stays_wanted_with_computed_profits() {
    let mut solver = Solver::new(Problem::from_f64(&[1.0 / 3.0; 4], &[[1.0; 4]], &[4.0]).unwrap()).unwrap();
    solver.set_quantities(&[500_000_000; 4]).unwrap();
    solver.set_quantities(&[1; 4]).unwrap();
    solver.set_cutoff_f64(4.0 / 3.0, false).unwrap();
    assert_eq!((solver.statistic("rounded_rows"), solver.solve()), (Ok(1), Ok(Status::Ok)));
}
