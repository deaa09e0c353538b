//! The ratio test, which flips variables to their other bound for as long as that helps.

use super::basis::PRIMAL_TOLERANCE;
use super::blocks::in_blocks;
use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};

const SMALLEST_PIVOT: f64 = 1e-11;
/// Most steps pass few candidates, so among up to `SHORT_LIST` the first few are found by scanning.
const FLIPS_BY_SCANNING: usize = 8;
const SHORT_LIST: usize = 4096;
/// A pivot below this share of one that the step has passed is too small.
const STABLE_SHARE: f64 = 1e-4;

/// A variable that may enter.
#[derive(Clone, Copy)]
struct Candidate {
    /// The dual step at which its reduced cost changes sign.
    ratio: f64,
    size: f64,
    /// The distance between its bounds, rounded up: a flip that just removes the excess must end the step.
    range: f32,
    variable: u32,
}

impl Candidate {
    /// How much of the leaving variable's excess a flip removes.
    fn relief(&self) -> f64 {
        self.size * f64::from(self.range)
    }
}

#[derive(Default)]
pub(super) struct RatioTest {
    /// Those that the step passes gather at the front.
    candidates: Vec<Candidate>,
}

impl RatioTest {
    /// Starts a test among at most `variables`.
    pub fn start(&mut self, variables: usize) -> Result<(), OutOfMemory> {
        self.candidates.clear();
        memory::reserve(&mut self.candidates, variables)
    }

    /// Whether a variable is a candidate, if moving it off its bound cuts the excess at the rate `size`.
    #[inline(always)]
    pub fn admits(size: f64) -> bool {
        size > SMALLEST_PIVOT
    }

    /// Adds a candidate whose move costs `cost` a unit.
    #[inline(always)]
    pub fn add(&mut self, variable: usize, size: f64, cost: f64, range: f64) {
        let (ratio, rounded) = (cost.max(0.0) / size, range as f32);
        let range = if f64::from(rounded) < range { rounded.next_up() } else { rounded };
        self.candidates.push(Candidate { ratio, size, range, variable: variable as u32 });
    }

    /// The entering variable and those that flip. `None` if all of them together cannot remove `excess`.
    pub fn choose(
        &mut self,
        excess: f64,
        dual_tolerance: f64,
        budget: &mut Budget,
    ) -> Step<Option<(usize, impl Iterator<Item = usize> + use<'_>)>> {
        let Some(passed) = self.pass(excess, budget)? else { return Ok(None) };
        let (flipped, rest) = self.candidates.split_at(passed);
        // A larger pivot is worth a step that is too long within the tolerance, or a shorter one.
        let (mut chosen, mut longest, mut largest) = (rest[0], f64::INFINITY, 0.0_f64);
        in_blocks(rest.len(), 1, budget, |block| {
            for other in &rest[block] {
                if other.ratio < longest {
                    longest = longest.min(other.ratio + dual_tolerance / other.size);
                }
            }
        })?;
        in_blocks(rest.len(), 1, budget, |block| {
            for other in &rest[block] {
                if other.ratio <= longest && other.size > chosen.size {
                    chosen = *other;
                }
            }
        })?;
        in_blocks(passed, 2, budget, |block| {
            flipped[block].iter().for_each(|other| largest = largest.max(other.size))
        })?;
        let mut end = f64::INFINITY;
        if chosen.size < STABLE_SHARE * largest {
            let stable = flipped.iter().filter(|other| other.size >= STABLE_SHARE * largest);
            chosen = stable.max_by(|a, b| a.ratio.total_cmp(&b.ratio)).map_or(chosen, |&last| last);
            end = chosen.ratio;
        }
        let flips =
            flipped.iter().filter(move |other| other.ratio < end).map(|other| other.variable as usize);
        Ok(Some((chosen.variable as usize, flips)))
    }

    /// Brings the candidates that the step passes to the front, and then the one that ends it. Returns how
    /// many it passes.
    fn pass(&mut self, mut excess: f64, budget: &mut Budget) -> Step<Option<usize>> {
        let candidates = &mut self.candidates[..];
        let (mut passed, mut end) = (0, candidates.len());
        while passed < end {
            let rest = &mut candidates[passed..end];
            let below = if passed < FLIPS_BY_SCANNING && rest.len() <= SHORT_LIST {
                let least = (1..rest.len()).fold(0, |a, b| if rest[b].ratio < rest[a].ratio { b } else { a });
                rest.swap(0, least);
                budget.spend(20 + 2 * rest.len() as u64)?;
                0
            } else {
                partition(rest, budget)?
            };
            let mut relief = 0.0;
            in_blocks(below, 1, budget, |block| {
                relief += rest[block].iter().map(Candidate::relief).sum::<f64>()
            })?;
            if below > 0 && excess - relief <= PRIMAL_TOLERANCE {
                end = passed + below;
                continue;
            }
            excess -= relief + rest[below].relief();
            passed += below;
            // Sums in another order can differ, so the last of a part that was enough ends the step.
            if excess <= PRIMAL_TOLERANCE || (passed + 1 == end && end < candidates.len()) {
                return Ok(Some(passed));
            }
            passed += 1;
        }
        Ok(None)
    }
}

/// Splits the candidates around one of a middling ratio. Returns its place.
fn partition(candidates: &mut [Candidate], budget: &mut Budget) -> Step<usize> {
    let last = candidates.len() - 1;
    let mut sample = [last / 4, last / 2, last - last / 4];
    sample.sort_unstable_by(|&a, &b| candidates[a].ratio.total_cmp(&candidates[b].ratio));
    candidates.swap(sample[1], last);
    let (middle, mut below) = (candidates[last].ratio, 0);
    in_blocks(last, 4, budget, |block| {
        for index in block {
            // Ties go to each side in turn, so that many of them still halve the list.
            let ratio = candidates[index].ratio;
            candidates.swap(index, below);
            below += usize::from((ratio < middle) | ((ratio == middle) & (index % 2 == 0)));
        }
    })?;
    candidates.swap(below, last);
    Ok(below)
}
