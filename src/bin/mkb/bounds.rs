//! `mkb bounds`: the range of the item count, phase by phase.

use std::io::Write;

use mkb::unstable::Exact;
use mkb::{CountRange, Phase, Solver, Status, Wanted};
use serde::Serialize;

use crate::arguments::Bounds;
use crate::display::{self, cells};
use crate::failure::Result;
use crate::fixings::Fixings;
use crate::output::Outputs;
use crate::run::{Run, json};
use crate::{proof, steering};

struct Step {
    phase: Phase,
    range: CountRange,
    seconds: f64,
}

pub fn answer(job: &Bounds, run: &mut Run, out: &mut impl Write) -> Result<()> {
    Outputs {
        proof: job.proof.as_deref(),
        steering: Some(&job.steering),
        force: job.force,
        ..Outputs::default()
    }
    .check(&job.shared, run)?;
    let (mut status, steps) =
        if job.fixings { run.before_fixings(|run| narrow(job, run)) } else { narrow(job, run) }?;
    let fixings = job.fixings.then(|| Fixings::find(job.exact, &mut status, run)).transpose()?;
    if job.shared.json {
        write_json(run, status, &steps, fixings.as_ref(), out)?;
    } else {
        write_text(job, run, status, &steps, out)?;
        let mut fixings = fixings.iter().filter(|_| status != Status::NoSolution);
        fixings.try_for_each(|fixings| fixings.write_text(wanted(job), run, out))?;
    }
    job.proof.iter().try_for_each(|folder| proof::write(folder, job.force, run, out))
}

fn wanted(job: &Bounds) -> &'static str {
    if job.above_cutoff { "solution" } else { "optimum" }
}

fn narrow(job: &Bounds, run: &mut Run) -> Result<(Status, Vec<Step>)> {
    steering::apply(&job.steering, run)?;
    run.set_cutoff(job.cutoff);
    run.set_wanted(if job.above_cutoff { Wanted::AboveCutoff } else { Wanted::Optimal });
    job.steering.checkpoint.iter().try_for_each(|path| run.keep_checkpoint(path))?;
    let (mut steps, mut phases) = (Vec::new(), job.phases.clone().unwrap_or_default());
    let mut status = match (&job.phases, job.cutoff) {
        (Some(_), Some(_)) => Status::Ok,
        (Some(_), None) => run.call(Solver::heuristic)?,
        (None, _) => {
            let bounds = |solver: &mut Solver| Ok(solver.bounds()?.status);
            // After a pause, the default budget would start anew.
            let status = if run.has_limit() { run.search(bounds)? } else { run.call(bounds)? };
            let records = run.solver().phases().iter();
            steps.extend(records.map(|record| Step {
                phase: record.phase,
                range: record.range,
                seconds: record.seconds,
            }));
            status
        }
    };
    if job.exact && phases.last() != Some(&Phase::Search) {
        phases.push(Phase::Search);
    }
    for phase in phases {
        if status != Status::Ok {
            break;
        }
        let mut start = run.seconds();
        // `--exact` carries on the search that `bounds` began.
        if let Some(begun) = steps.pop_if(|last| job.phases.is_none() && last.phase == phase) {
            start -= begun.seconds;
        }
        status = run.search(|solver| Ok(solver.narrow(phase)?.status))?;
        steps.push(Step { phase, range: run.solver().range(), seconds: run.seconds() - start });
    }
    run.save()?;
    Ok((status, steps))
}

#[derive(Serialize)]
struct Keys<'a> {
    #[serde(flatten)]
    value: json::Value,
    upper_bound: Option<Exact>,
    #[serde(flatten)]
    range: json::Range,
    exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fixings: Option<&'a [Option<i64>]>,
    phases: Vec<PhaseKeys>,
}

#[derive(Serialize)]
struct PhaseKeys {
    phase: &'static str,
    #[serde(flatten)]
    range: json::Range,
    seconds: Exact,
}

fn write_json(
    run: &Run,
    status: Status,
    steps: &[Step],
    fixings: Option<&Fixings>,
    out: &mut impl Write,
) -> Result<()> {
    let solver = run.solver();
    let status = match status {
        Status::Ok => "ok",
        Status::Stopped => "stopped",
        Status::NoSolution => "no_solution",
    };
    let phase = |step: &Step| PhaseKeys {
        phase: step.phase.name(),
        range: step.range.into(),
        seconds: json::seconds(step.seconds),
    };
    let keys = Keys {
        value: run.json_value(solver.solution().map(|best| best.value)),
        upper_bound: run.upper_bound().map(Exact),
        range: solver.range().into(),
        exact: run.is_range_exact()?,
        fixings: fixings.map(|fixings| &fixings.quantities[..]),
        phases: steps.iter().map(phase).collect(),
    };
    run.write_json(status, keys, out)
}

fn write_text(job: &Bounds, run: &Run, status: Status, steps: &[Step], out: &mut impl Write) -> Result<()> {
    let (solver, seconds) = (run.solver(), run.seconds());
    let range = solver.range();
    let (wording, unit) = (run.wording, run.unit());
    write!(out, "{}: ", run.heading())?;
    if status == Status::NoSolution {
        writeln!(out, "{}", run.no_solution(job.cutoff))?;
    } else {
        let holds = match range.lower == range.upper {
            true => format!("exactly {}", display::count(range.lower, unit)),
            false => format!("{} {unit}s", display::range(range)),
        };
        writeln!(out, "every {}{} holds {holds}.", wanted(job), wording.reaching(job.cutoff))?;
        match (status, run.is_range_exact()?) {
            (Status::Stopped, _) => {
                writeln!(out, "{}: the range is proven, but may be wider than it need be.", run.stopped_by())?
            }
            _ if range.lower == range.upper => {}
            (_, true) => writeln!(out, "The range is exact: both ends are reached.")?,
            _ if range.lower == i64::MIN || range.upper == i64::MAX => {
                writeln!(out, "An item that costs nothing has no bound, so the range has no end there.")?
            }
            (_, false) => {
                writeln!(out, "The range is proven; --exact searches until it cannot be narrower.")?
            }
        }
    }
    match (solver.solution().map(|best| best.value), run.upper_bound()) {
        (Some(value), Some(_)) if run.is_optimal()? => {
            writeln!(out, "The optimal value is {}.", wording.number(value))?
        }
        (Some(value), Some(bound)) => writeln!(
            out,
            "The best solution found {}; none {}.",
            wording.is_worth(value),
            wording.beats(bound)
        )?,
        (None, Some(bound)) => writeln!(out, "No solution {}.", wording.beats(bound))?,
        (Some(value), None) if status != Status::NoSolution => {
            writeln!(out, "The best solution found {}.", wording.is_worth(value))?
        }
        (_, None) => {}
    }
    let all = run.all_counts();
    let mut rows = vec![
        cells([&"phase", &format!("{unit}s"), &"counts", &"time"]),
        cells([&"at first", &display::range(all), &display::width(all)]),
    ];
    for Step { phase, range, seconds } in steps {
        rows.push(cells([
            &phase.name(),
            &display::range(*range),
            &display::width(*range),
            &display::duration(*seconds),
        ]));
    }
    rows.push(cells([&"in all", &"", &"", &display::duration(seconds)]));
    writeln!(out)?;
    Ok(display::table(out, &rows)?)
}
