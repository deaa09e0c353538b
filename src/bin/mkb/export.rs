//! `mkb export`: the problem in another format, tightened if asked.

use std::io::Write;

use mkb::unstable::{self, Tightening, counted};
use mkb::{Instance, Solver};

use crate::arguments::{Export, Target};
use crate::display::{self, tell};
use crate::failure::{Failure, Result};
use crate::input;
use crate::run::{Run, catch_ctrl_c};

pub fn export(job: &Export, out: &mut impl Write) -> Result<()> {
    let target = job.to.unwrap_or(Target::Json);
    if job.tighten && !matches!(target, Target::Lp | Target::Mps) {
        return Err(Failure::Usage(
            "--tighten needs --to lp or --to mps: the other formats have no place for it".into(),
        ));
    }
    let mut instances = input::instances(&job.shared)?;
    if instances.len() > 1 && !matches!(target, Target::Json | Target::Orlib) {
        let count = instances.len();
        return Err(Failure::Usage(format!(
            "this format holds one instance; choose one of the {count} with --instance"
        )));
    }
    if !job.tighten {
        return write(&instances, target, None, out);
    }
    let mut run = Run::new(instances.remove(0), &job.shared, &catch_ctrl_c()?)?;
    let tightening = tighten(&mut run)?;
    write(&[run.into_instance()], target, Some(&tightening), out)
}

fn tighten(run: &mut Run) -> Result<Tightening> {
    let mut fixings = vec![None; run.problem().items()];
    run.call(Solver::bounds)?;
    let fixed = run.call(|solver| solver.implied_fixings(&mut fixings))?.value;
    let range = run.solver().range();
    tell(&format!(
        "Added what holds at every optimum: a count of {}, and {}.",
        display::range(range),
        counted(fixed, "fixed item")
    ));
    Ok(Tightening { range, fixings })
}

pub fn write(
    instances: &[Instance],
    target: Target,
    tightening: Option<&Tightening>,
    out: &mut impl Write,
) -> Result<()> {
    match target {
        Target::Json => instances.iter().try_for_each(|instance| unstable::write_json(out, instance))?,
        Target::Orlib => unstable::write_orlib(out, instances)?,
        Target::Csv => unstable::write_csv(out, &instances[0])?,
        Target::Lp => unstable::write_lp(out, &instances[0], tightening)?,
        Target::Mps => unstable::write_mps(out, &instances[0], tightening)?,
    }
    Ok(())
}
