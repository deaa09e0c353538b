//! Marchand and Wolsey's way to a sum of rows that is worth rounding, for flows, stocks and other wide items.
//!
//! A wide item far from its bounds weakens the cut, so another of its rows is added to cancel it. One that is near a
//! limit which a 0-1 item switches on, as in `x ≤ 400 y`, is cancelled with that row.

use super::rounding::{LARGEST_PRODUCT, RowSum};
use super::{CutPool, WHOLE, is_fractional};
use crate::base::budget::{Budget, Step};
use crate::base::memory;
use crate::model::gcd;
use crate::relax::sparse_lp::Simplex;

const MOST_ROWS: usize = 8;
const LONGEST_ROW: usize = 200;
const MOST_DIVISORS: usize = 6;
/// The multipliers are scaled so that an item cancels exactly, but not beyond this.
const LARGEST_MULTIPLIER: i128 = 1 << 24;
/// The search ends after this many passes over the problem.
const PASSES: u64 = 3_000;

type Multipliers = Vec<(usize, i128)>;

struct Aggregator<'a> {
    simplex: &'a Simplex,
    slacks: Vec<f64>,
    /// For each item, the tightest row that holds it with weight 1 beside one 0-1 item.
    switches: Vec<Option<usize>>,
    has_switches: bool,
    sum: RowSum,
    /// For each variable of the sum: its weight, its distance from the bound, and the length of its normal.
    variables: Vec<[f64; 3]>,
}

pub(super) fn separate(simplex: &Simplex, pool: &mut CutPool, budget: &mut Budget) -> Step<()> {
    let problem = pool.problem;
    let slack = |row: usize| (problem.rows.capacities[row] as f64 - simplex.load(row)).max(0.0);
    budget.spend(4 * problem.size())?;
    let slacks = memory::collected((0..problem.rows.len()).map(slack))?;
    let mut switches = memory::filled(None::<usize>, problem.items())?;
    for (row, (terms, _)) in problem.rows.iter().enumerate() {
        if let &[one, other] = terms {
            for (wide, switch) in [(one, other), (other, one)] {
                let best = &mut switches[wide.0 as usize];
                if wide.1 == 1
                    && switch.1 < -1
                    && problem.most(switch.0) == 1
                    && best.is_none_or(|best| slacks[row] < slacks[best])
                {
                    *best = Some(row);
                }
            }
        }
    }
    let has_switches = switches.iter().any(Option::is_some);
    let mut aggregator = Aggregator {
        simplex,
        slacks,
        switches,
        has_switches,
        sum: RowSum::new(problem.items())?,
        variables: Vec::new(),
    };
    let search = |budget: &mut Budget| {
        for row in 0..problem.rows.len() {
            let terms = problem.rows.get(row);
            let is_switch = terms.len() == 2
                && terms.iter().any(|term| aggregator.switches[term.0 as usize] == Some(row));
            let is_second_half = row > 0 && problem.rows.is_equation(row - 1);
            if !is_switch && !is_second_half && aggregator.is_usable(row, pool) {
                aggregator.start_from(row, pool, budget)?;
            }
        }
        Ok(())
    };
    budget.within(100_000 + PASSES * problem.size().min(10_000), search).map(drop)
}

impl Aggregator<'_> {
    fn is_usable(&self, row: usize, pool: &CutPool) -> bool {
        let terms = pool.problem.rows.get(row);
        terms.len() <= LONGEST_ROW
            && self.slacks[row] < 0.1 * terms.iter().fold(0, |most, term| term.1.abs().max(most)) as f64
    }

    fn start_from(&mut self, row: usize, pool: &mut CutPool, budget: &mut Budget) -> Step<()> {
        let (rows, mut multipliers) = (&self.simplex.exact, memory::collected([(row, 1)])?);
        for _ in 0..MOST_ROWS {
            self.sum.load(rows, multipliers.iter().copied(), budget)?;
            let (next, length) = (self.next_row(pool), multipliers.len());
            for (item, weight) in self.sum.terms() {
                let (own, switch) = (pool.distance(item), self.switches[item as usize]);
                let switch =
                    switch.filter(|&row| self.slacks[row] <= own + WHOLE && !has_row(&multipliers, row));
                switch.map_or(Ok(()), |row| memory::push(&mut multipliers, (row, -weight)))?;
            }
            if multipliers
                .iter()
                .any(|&(row, times)| times.abs() as f64 * self.simplex.magnitude(row) > LARGEST_PRODUCT)
            {
                break;
            }
            self.sum.load(rows, multipliers.iter().copied(), budget)?;
            if let Some(divisor) = self.best_divisor(pool, budget)? {
                self.sum.round(rows, divisor, pool, budget)?;
            }
            multipliers.truncate(length);
            let Some((row, own, its)) = next else { break };
            let divisor = gcd(own, its);
            multipliers.iter_mut().for_each(|entry| entry.1 *= i128::from(its / divisor));
            memory::push(&mut multipliers, (row, (-own / divisor).into()))?;
            if multipliers.iter().any(|entry| entry.1.abs() > LARGEST_MULTIPLIER) {
                break;
            }
        }
        Ok(())
    }

    /// A row that cancels the wide item which is furthest from its limits, and that item's weight in the sum and there.
    fn next_row(&self, pool: &CutPool) -> Option<(usize, i64, i64)> {
        let (problem, mut best, mut furthest) = (pool.problem, None, WHOLE);
        for (item, weight) in self.sum.terms().filter(|term| problem.most(term.0) > 1) {
            let switch = self.switches[item as usize];
            let distance = pool.distance(item).min(switch.map_or(f64::INFINITY, |row| self.slacks[row]));
            if distance <= furthest || weight.abs() > LARGEST_MULTIPLIER {
                continue;
            }
            let is_new = |row: usize| {
                let twin = if problem.rows.is_equation(row) {
                    row + 1
                } else {
                    row.saturating_sub(usize::from(problem.rows.is_in_equation(row)))
                };
                !has_row(&self.sum.multipliers, row) && !has_row(&self.sum.multipliers, twin)
            };
            let rows =
                problem.column(item).iter().take(LONGEST_ROW).map(|&(row, weight)| (row as usize, weight));
            let rows =
                rows.filter(|&(row, _)| Some(row) != switch && self.is_usable(row, pool) && is_new(row));
            // Sums of inequalities pay only where fixed charges make the LP weak.
            let rows = rows.filter(|&(row, _)| self.has_switches || problem.rows.is_in_equation(row));
            if let Some((row, its)) =
                rows.min_by_key(|&(row, _)| (!problem.rows.is_in_equation(row), problem.rows.get(row).len()))
            {
                (best, furthest) = (Some((row, weight as i64, its)), distance);
            }
        }
        best
    }

    /// The divisor whose cut lies deepest, among the weights of the fractional items and their halves.
    fn best_divisor(&mut self, pool: &CutPool, budget: &mut Budget) -> Step<Option<i128>> {
        let (mut divisors, mut count) = ([0; MOST_DIVISORS], 0);
        self.variables.clear();
        for (item, weight) in self.sum.terms().filter(|term| pool.domain.is_free(term.0)) {
            let sign = pool.nearer_bound(item).1 as f64;
            memory::push(
                &mut self.variables,
                [sign * weight as f64, pool.distance(item), 1.0 / pool.domain.width(item) as f64],
            )?;
            if is_fractional(pool.x[item as usize])
                && weight.abs() > 1
                && count < MOST_DIVISORS
                && !divisors.contains(&weight.abs())
            {
                divisors[count] = weight.abs();
                count += 1;
            }
        }
        for &(row, multiplier) in
            self.sum.multipliers.iter().filter(|entry| !pool.problem.rows.is_in_equation(entry.0))
        {
            memory::push(
                &mut self.variables,
                [multiplier as f64, self.slacks[row], 1.0 / pool.problem.heaviest[row] as f64],
            )?;
        }
        let side = self.sum.side_at_bounds(pool);
        let depth = |divisor: i128| depth(&self.variables, divisor as f64, side.rem_euclid(divisor) as f64);
        let deepest = |divisors: &mut dyn Iterator<Item = i128>| {
            let depths = divisors.map(|divisor| (depth(divisor), divisor)).filter(|cut| cut.0 > WHOLE);
            depths.max_by(|one, other| one.0.total_cmp(&other.0)).map(|cut| cut.1)
        };
        budget.spend((40 + 8 * (count + 3) * self.variables.len()) as u64)?;
        let best = deepest(&mut divisors[..count].iter().copied());
        Ok(best.and_then(|best| {
            deepest(&mut (0..4).map(|halvings| best >> halvings).filter(|&divisor| divisor > 1))
        }))
    }
}

fn has_row(multipliers: &Multipliers, row: usize) -> bool {
    multipliers.iter().any(|entry| entry.0 == row)
}

/// How far the LP's solution lies beyond the cut, in the form `Σ share · variable ≥ 1`, with ranges scaled to 1.
fn depth(variables: &[[f64; 3]], divisor: f64, remainder: f64) -> f64 {
    if remainder.min(divisor - remainder) <= 0.01 * divisor {
        return 0.0;
    }
    let (mut sum, mut norm) = (0.0, 0.0);
    for &[weight, distance, scale] in variables {
        let rest = weight - divisor * ((weight / divisor) as i64) as f64;
        let rest = if rest < 0.0 { rest + divisor } else { rest };
        let share = (rest / remainder).min((divisor - rest) / (divisor - remainder));
        (sum, norm) = (sum + share * distance, norm + (share / scale).min(1e3).powi(2));
    }
    (1.0 - sum) / norm.sqrt().max(WHOLE)
}
