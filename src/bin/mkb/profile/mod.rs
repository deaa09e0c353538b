//! `mkb profile`: the bounds on the value at each count of items, against the threshold.

mod curves;
mod svg;
mod terminal;

use std::io::Write;

use mkb::unstable::joined;

use self::curves::{Curves, Point};
use crate::arguments::Profile;
use crate::display::{json_range, or_null, tell};
use crate::failure::Result;
use crate::output::{self, Outputs};
use crate::run::Run;

pub fn answer(job: &Profile, run: &mut Run, out: &mut impl Write) -> Result<()> {
    Outputs { svg: job.svg.as_deref(), force: job.force, ..Outputs::default() }.check(&job.shared, run)?;
    if let Some(meaning) = run.wording.difference() {
        tell(&format!("note: the values of a profile are {meaning}"));
    }
    let curves = Curves::compute(job, run)?;
    if let Some(path) = &job.svg {
        output::write(path, svg::draw(&curves, &run.heading()).as_bytes())?;
    }
    if job.shared.json { write_json(&curves, run, out) } else { Ok(terminal::write(&curves, run, out)?) }
}

fn write_json(curves: &Curves, run: &Run, out: &mut impl Write) -> Result<()> {
    let finite = |bound: f64| or_null(Some(bound).filter(|bound| bound.is_finite()));
    let point = |point: &Point| {
        let keys = ["psi_inf_continuous", "psi_inf_integer", "psi_sup_continuous", "psi_sup_integer", "lp"];
        let bounds =
            keys.iter().zip(point.bounds()).map(|(key, bound)| format!("\"{key}\": {}", finite(bound)));
        format!("{{\"count\": {}, {}}}", point.count, joined(bounds, ", "))
    };
    let status = match (curves.range.is_empty(), curves.is_complete) {
        (true, _) => "no_solution",
        (_, true) => "ok",
        (_, false) => "stopped",
    };
    write!(
        out,
        "{}, {}, \"threshold\": {}, ",
        run.json_opening(),
        run.json_status(status),
        curves.threshold
    )?;
    write!(out, "{}, ", json_range(curves.range))?;
    Ok(writeln!(
        out,
        "\"counts\": [{}], \"seconds\": {:.6}}}",
        joined(curves.points.iter().map(point), ", "),
        run.seconds()
    )?)
}
