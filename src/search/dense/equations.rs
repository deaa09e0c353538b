//! Lists the solutions of a few equations on a few dozen items, by Schroeppel and Shamir's method.
//!
//! The equations are summed into one, with random multipliers and modulo 2⁶⁴. The items are cut into quarters, and
//! each quarter's subsets are sorted by the low bits of their sums. So the pairs of the left two whose sum has given
//! low bits are quickly listed, and so are those of the right two that could complete them. Each such slice is matched
//! in cache. Every solution makes a match, and the sink checks each match against the rows themselves.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::base::budget::{Budget, Halt, Step};
use crate::base::digest::Digest;
use crate::base::memory;
use crate::base::random::Random;
use crate::model::{Cutoff, DenseProblem, SolutionSink, chosen_sum};
use crate::search::heuristics::RootLp;

const MOST_ITEMS: usize = 76;
/// Equations are looked for among at most so many items and rows.
const MOST_EXAMINED_ITEMS: usize = 400;
const MOST_EXAMINED_ROWS: usize = 64;
/// A quarter has about two to this power of subsets for each value of the low bits.
const BUCKET_BITS: usize = 3;
const WORK_PER_PAIR: u64 = 1;
const WORK_PER_MATCH: f64 = 2_000.0;

/// What every solution that some cutoff admits has to meet exactly.
pub(super) struct Equations<'a> {
    problem: &'a DenseProblem,
    /// The items that reduced costs fix, in their states.
    base: Vec<bool>,
    /// The others, each with its term of the summed equation.
    terms: Vec<(usize, u64)>,
    target: u64,
    /// The expected work.
    pub work: f64,
}

impl<'a> Equations<'a> {
    /// The rows that are stated as equations, and those whose slack `cutoff` cannot pay for. `None` without any.
    pub fn under(
        cutoff: Cutoff,
        problem: &'a DenseProblem,
        lp: &RootLp,
        budget: &mut Budget,
    ) -> Step<Option<Self>> {
        if problem.items() > MOST_EXAMINED_ITEMS || problem.rows() > MOST_EXAMINED_ROWS {
            return Ok(None);
        }
        budget.spend(2 * problem.weights.len() as u64)?;
        let gap = lp.gap(cutoff);
        let is_free = |item: &usize| lp.reduced_costs[*item].abs() <= gap;
        let base = memory::collected(
            (0..problem.items()).map(|item| !is_free(&item) && lp.reduced_costs[item] > 0.0),
        )?;
        let mut terms = memory::collected((0..problem.items()).filter(is_free).map(|item| (item, 0_u64)))?;
        let is_negated = |row: usize| {
            let numbers = |row: usize| problem.row(row).iter().chain([&problem.capacities[row]]);
            row + 1 < problem.rows()
                && numbers(row).zip(numbers(row + 1)).all(|(a, b)| a.checked_neg() == Some(*b))
        };
        let is_equation =
            |&row: &usize| is_negated(row) || (lp.duals[row] > gap && !(row > 0 && is_negated(row - 1)));
        let (mut random, mut target, mut bits) = (Random::new(3), 0_u64, 0.0);
        for row in (0..problem.rows()).filter(is_equation) {
            let (weights, multiplier) = (problem.row(row), random.bits() | 1);
            let times = |number: i64| multiplier.wrapping_mul(number as u64);
            target = target.wrapping_add(times(problem.capacities[row] - chosen_sum(weights, &base)));
            terms.iter_mut().for_each(|(item, term)| *term = term.wrapping_add(times(weights[*item])));
            // The sums of subsets spread over about this many values.
            bits +=
                (1.0 + terms.iter().map(|term| (weights[term.0] as f64).powi(2)).sum::<f64>().sqrt()).log2();
        }
        let items = terms.len() as f64;
        let work = 4.0 * (items / 2.0).exp2() + WORK_PER_MATCH * (items - bits).exp2();
        Ok((bits > 0.0 && terms.len() <= MOST_ITEMS).then_some(Self { problem, base, terms, target, work }))
    }

    /// Equations with one fingerprint have the same solutions in the same slices.
    pub fn fingerprint(&self) -> u64 {
        let mut digest = Digest::default();
        digest.word(self.target.into());
        self.base.iter().for_each(|&taken| digest.word(taken.into()));
        self.terms.iter().for_each(|&(item, term)| digest.word((item as u128) << 64 | u128::from(term)));
        digest.value() as u64
    }

    /// Offers every solution from slice `done` on, and advances `done` past the slices that are finished.
    pub fn search(&self, done: &mut usize, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let low_bits = (self.terms.len() / 4).saturating_sub(BUCKET_BITS);
        let quarter = |index: usize, budget: &mut Budget| {
            let terms = self.terms[self.quarter(index)]
                .iter()
                .map(|term| if index < 2 { term.1 } else { term.1.wrapping_neg() });
            Quarter::new(if index == 2 { self.target } else { 0 }, terms, low_bits, budget)
        };
        let quarters = [quarter(0, budget)?, quarter(1, budget)?, quarter(2, budget)?, quarter(3, budget)?];
        while *done < 1 << low_bits && sink.cutoff() != Cutoff::CLOSED {
            let (next, end) =
                (AtomicUsize::new(*done), (*done + 2 * budget.threads() - 1).min(1 << low_bits));
            budget.in_parallel_if_long(self.work / (1 << low_bits) as f64, |budget| {
                let mut slices =
                    std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&slice| slice < end);
                slices.try_for_each(|slice| self.search_slice(&quarters, slice, sink, budget))
            })?;
            *done = end;
            budget.pause_if_due()?;
        }
        Ok(())
    }

    fn quarter(&self, index: usize) -> Range<usize> {
        self.terms.len() * index / 4..self.terms.len() * (index + 1) / 4
    }

    fn search_slice(
        &self,
        [a, b, c, d]: &[Quarter; 4],
        slice: usize,
        sink: &dyn SolutionSink,
        budget: &mut Budget,
    ) -> Step<()> {
        let mut left_sums = Filter::new(a.sums.len() * b.sums.len() / a.buckets(), budget)?;
        a.pairs(b, slice, budget, |sum, _| {
            left_sums.insert(sum);
            Ok(())
        })?;
        // Degenerate equations let very many pairs through. There are two lists, and each doubles as it grows.
        let (mut passed, room) = (Vec::new(), budget.memory_limit() / 4);
        let keep = |list: &mut Vec<_>, pair| {
            if size_of_val(&list[..]) < room { Ok(memory::push(list, pair)?) } else { Err(Halt::MemoryLimit) }
        };
        c.pairs(d, slice, budget, |sum, places| {
            if left_sums.may_hold(sum) { keep(&mut passed, (sum, places)) } else { Ok(()) }
        })?;
        budget.spend(20 * passed.len() as u64)?;
        passed.sort_unstable();
        let (mut right_sums, mut matched) = (Filter::new(4 * passed.len(), budget)?, Vec::new());
        passed.iter().for_each(|right| right_sums.insert(right.0));
        a.pairs(b, slice, budget, |sum, places| {
            if right_sums.may_hold(sum) { keep(&mut matched, (sum, places)) } else { Ok(()) }
        })?;
        for (sum, left) in matched {
            budget.spend(30)?;
            let rights = passed[passed.partition_point(|right| right.0 < sum)..]
                .iter()
                .take_while(|right| right.0 == sum);
            for (_, right) in rights.take_while(|_| sink.cutoff() != Cutoff::CLOSED) {
                self.offer(
                    [a.subsets[left[0]], b.subsets[left[1]], c.subsets[right[0]], d.subsets[right[1]]],
                    sink,
                    budget,
                )?;
            }
        }
        Ok(())
    }

    fn offer(&self, subsets: [u32; 4], sink: &dyn SolutionSink, budget: &mut Budget) -> Step<()> {
        let mut chosen = memory::copied(&self.base)?;
        for (index, subset) in subsets.into_iter().enumerate() {
            self.terms[self.quarter(index)]
                .iter()
                .enumerate()
                .for_each(|(bit, term)| chosen[term.0] = subset >> bit & 1 == 1);
        }
        budget.spend(200)?;
        sink.offer(self.problem, &chosen, budget).map(drop)
    }
}

/// The subsets of some items, as bits, in the order of the low bits of their sums.
struct Quarter {
    sums: Vec<u64>,
    subsets: Vec<u32>,
    starts: Vec<usize>,
}

impl Quarter {
    fn new(
        start: u64,
        terms: impl ExactSizeIterator<Item = u64>,
        low_bits: usize,
        budget: &mut Budget,
    ) -> Step<Self> {
        budget.claim_memory(128 << terms.len())?;
        let (mut unsorted, buckets) = (memory::with_capacity(1 << terms.len())?, 1 << low_bits);
        unsorted.push(start);
        for term in terms {
            budget.spend(2 * unsorted.len() as u64)?;
            (0..unsorted.len()).for_each(|subset| unsorted.push(unsorted[subset].wrapping_add(term)));
        }
        let mut starts = memory::filled(0, buckets + 2)?;
        unsorted.iter().for_each(|&sum| starts[sum as usize % buckets + 2] += 1);
        (2..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let (mut sums, mut subsets) =
            (memory::filled(0, unsorted.len())?, memory::filled(0, unsorted.len())?);
        for (subset, sum) in (0..).zip(unsorted) {
            budget.spend(6)?;
            let place = &mut starts[sum as usize % buckets + 1];
            (sums[*place], subsets[*place]) = (sum, subset);
            *place += 1;
        }
        starts.pop();
        Ok(Self { sums, subsets, starts })
    }

    fn buckets(&self) -> usize {
        self.starts.len() - 1
    }

    /// Visits the sum and the places of each pair whose sum has the low bits `slice`.
    #[inline(always)]
    fn pairs(
        &self,
        other: &Self,
        slice: usize,
        budget: &mut Budget,
        mut visit: impl FnMut(u64, [usize; 2]) -> Step<()>,
    ) -> Step<()> {
        for bucket in 0..self.buckets() {
            let partners = slice.wrapping_sub(bucket) & (self.buckets() - 1);
            let (first, partners) =
                (other.starts[partners], &other.sums[other.starts[partners]..other.starts[partners + 1]]);
            for own in self.starts[bucket]..self.starts[bucket + 1] {
                budget.spend(2 + WORK_PER_PAIR * partners.len() as u64)?;
                for (place, &partner) in (first..).zip(partners) {
                    visit(self.sums[own].wrapping_add(partner), [own, place])?;
                }
            }
        }
        Ok(())
    }
}

/// A Bloom filter that sets two bits of one word for each sum, by its high bits.
struct Filter {
    words: Vec<u64>,
    shift: u32,
}

impl Filter {
    fn new(sums: usize, budget: &mut Budget) -> Step<Self> {
        let (length, mut words) = ((sums / 4).next_power_of_two().max(2), Vec::new());
        memory::lengthen(&mut words, length, budget)?;
        Ok(Self { words, shift: u64::BITS - length.ilog2() })
    }

    #[inline(always)]
    fn bits(sum: u64) -> u64 {
        1 << ((sum >> 24) % 64) | 1 << ((sum >> 30) % 64)
    }

    #[inline(always)]
    fn insert(&mut self, sum: u64) {
        self.words[(sum >> self.shift) as usize] |= Self::bits(sum);
    }

    #[inline(always)]
    fn may_hold(&self, sum: u64) -> bool {
        !self.words[(sum >> self.shift) as usize] & Self::bits(sum) == 0
    }
}
