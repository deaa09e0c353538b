//! `mkb profile`: the bounds on the value at each count of items, against the threshold.

mod curves;
mod svg;
mod terminal;

use std::io::Write;

use mkb::unstable::Exact;
use serde::Serialize;

use self::curves::{Curves, Point};
use crate::arguments::Profile;
use crate::display::tell;
use crate::failure::Result;
use crate::output::{self, Outputs};
use crate::run::{Run, json};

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

#[derive(Serialize)]
struct Keys {
    threshold: Exact,
    #[serde(flatten)]
    range: json::Range,
    counts: Vec<CountKeys>,
}

/// A bound that is not finite is null.
#[derive(Serialize)]
struct CountKeys {
    count: i64,
    psi_inf_continuous: Option<Exact>,
    psi_inf_integer: Option<Exact>,
    psi_sup_continuous: Option<Exact>,
    psi_sup_integer: Option<Exact>,
    lp: Option<Exact>,
}

fn write_json(curves: &Curves, run: &Run, out: &mut impl Write) -> Result<()> {
    let point = |point: &Point| {
        let [psi_inf_continuous, psi_inf_integer, psi_sup_continuous, psi_sup_integer, lp] =
            point.bounds().map(|bound| bound.to_string().parse().ok().map(Exact));
        CountKeys {
            count: point.count,
            psi_inf_continuous,
            psi_inf_integer,
            psi_sup_continuous,
            psi_sup_integer,
            lp,
        }
    };
    let status = match (curves.range.is_empty(), curves.is_complete) {
        (true, _) => "no_solution",
        (_, true) => "ok",
        (_, false) => "stopped",
    };
    let counts = curves.points.iter().map(point).collect();
    run.write_json(
        status,
        Keys { threshold: Exact(curves.threshold), range: curves.range.into(), counts },
        out,
    )
}
