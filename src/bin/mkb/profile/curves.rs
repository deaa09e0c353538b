//! The figures of a profile, and the part of the value axis that is worth showing.

use mkb::{CountRange, Decimal, Kind, Outcome, Phase, Side, Solver, Status};

use crate::arguments::Profile;
use crate::failure::{Failure, Result};
use crate::run::Run;

/// Without `--counts`, a wider window is sampled.
const MOST_POINTS: usize = 41;
/// Work for each call, unless the user sets a limit. A stopped one still gives a valid bound.
const SHORT_WORK: Option<u64> = Some(50_000_000);

/// Upper bounds at one count, `-inf` where no solution exists.
pub struct Point {
    pub count: i64,
    /// Ψ_inf: with at most this many items. Continuous, then integer.
    pub at_most: [f64; 2],
    /// Ψ_sup: with at least this many.
    pub at_least: [f64; 2],
    /// The LP with exactly this many.
    pub lp: f64,
}

impl Point {
    pub fn bounds(&self) -> [f64; 5] {
        [self.at_most[0], self.at_most[1], self.at_least[0], self.at_least[1], self.lp]
    }
}

pub struct Curves {
    /// At least one, by rising count.
    pub points: Vec<Point>,
    pub threshold: Decimal,
    pub threshold_is_cutoff: bool,
    /// What all the phases leave.
    pub range: CountRange,
    /// No bound was cut short.
    pub is_complete: bool,
}

impl Curves {
    pub fn compute(job: &Profile, run: &mut Run) -> Result<Self> {
        run.set_cutoff(job.cutoff);
        let first_range = run.call(|solver| solver.narrow(Phase::Lp))?.value;
        let mut is_complete = true;
        if job.cutoff.is_none() {
            is_complete = run.call(Solver::heuristic)? != Status::Stopped;
        }
        let centre = run.call(|solver| solver.narrow(Phase::Lp))?.value;
        let mut points = Vec::new();
        for count in counts(job, if centre.is_empty() { first_range } else { centre }, run.all_counts())? {
            let mut bound = |call: &dyn Fn(&mut Solver) -> mkb::Result<Outcome<f64>>, work| {
                let outcome = run.call_within(work, call)?;
                is_complete &= outcome.status != Status::Stopped;
                Ok::<_, Failure>(outcome.value)
            };
            let mut psi = |side| {
                let continuous = bound(&|solver| solver.psi(side, Kind::Continuous, count), None)?;
                Ok::<_, Failure>([
                    continuous,
                    bound(&|solver| solver.psi(side, Kind::Integer, count), SHORT_WORK)?.min(continuous),
                ])
            };
            let (at_most, at_least) = (psi(Side::AtMost)?, psi(Side::AtLeast)?);
            points.push(Point {
                count,
                at_most,
                at_least,
                lp: bound(&|solver| solver.count_bound(count), None)?,
            });
        }
        // Past the most items that fit no count has a solution, so only the first of them is shown.
        let beyond = points.iter().position(|point| point.at_least[0] == f64::NEG_INFINITY);
        if let (Some(beyond), None) = (beyond, job.counts) {
            points.truncate(beyond + 1);
        }
        // Last, because under a limit it takes all that is left.
        let range = run.call(Solver::bounds)?.value;
        let best = run.solver().solution().map(|best| best.value);
        let cutoff = job.cutoff.filter(|&cutoff| best <= Some(cutoff));
        let threshold = cutoff.or(best).unwrap_or_default();
        Ok(Self { points, threshold, threshold_is_cutoff: cutoff.is_some(), range, is_complete })
    }

    pub fn threshold_in_words(&self) -> String {
        format!(
            "{} ({})",
            self.threshold,
            if self.threshold_is_cutoff { "the cutoff" } else { "the best value found" }
        )
    }

    pub fn keeps(&self, count: i64) -> bool {
        (self.range.lower..=self.range.upper).contains(&count)
    }

    /// The lowest and highest value to plot. The curves plunge far from the range, and are cut off there.
    pub fn value_window(&self) -> (f64, f64) {
        let threshold = self.threshold.to_f64();
        let finite = || self.points.iter().flat_map(Point::bounds).filter(|bound| bound.is_finite());
        let (lowest, highest) = (finite().fold(threshold, f64::min), finite().fold(threshold, f64::max));
        let gap = (highest - threshold).max((highest - lowest) / 40.0);
        let low = lowest.max(threshold - 4.0 * gap);
        let margin = if highest > low { 0.06 * (highest - low) } else { 1.0 }.max(1e-9 * highest.abs());
        (low - margin, highest + margin)
    }
}

/// `all` are the counts that the items' bounds allow.
fn counts(job: &Profile, range: CountRange, all: CountRange) -> Result<Vec<i64>> {
    let (first, last, step) = match job.counts {
        Some((first, _)) if first > all.upper => {
            let cause = format!("--counts starts at {first}, but there are only {} items", all.upper);
            return Err(Failure::Usage(cause));
        }
        Some((first, last)) => (first, last.min(all.upper), 1),
        None => {
            let CountRange { lower, upper } = if range.is_empty() { all } else { range };
            if lower == i64::MIN || upper == i64::MAX || lower > upper {
                return Err(Failure::Usage(
                    "the range has no ends to show; choose them with --counts".into(),
                ));
            }
            let margin = 4 + (upper - lower) / 2;
            let (first, last) = (all.lower.max(lower - margin), all.upper.min(upper + margin));
            (first, last, ((last - first + 1) as usize).div_ceil(MOST_POINTS))
        }
    };
    Ok((first..=last).step_by(step).collect())
}

/// Round values between `low` and `high`, about `wanted` of them, and the decimals that tell them apart.
pub fn ticks(low: f64, high: f64, wanted: usize) -> (Vec<f64>, usize) {
    let rough = (high - low) / wanted as f64;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power);
    let values = (0..=wanted)
        .map(|index| ((low / step).ceil() + index as f64) * step + 0.0)
        .filter(|&tick| tick <= high);
    (values.collect(), (-step.log10().floor()).clamp(0.0, 12.0) as usize)
}
