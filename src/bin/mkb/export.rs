//! `mkb export` and `mkb generate`: the commands that write a problem.

use std::io::Write;

use mkb::unstable::{self, Family, Tightening, counted};
use mkb::{Instance, Solver};

use crate::arguments::{Export, FamilyName, Generate, Target};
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

pub fn generate(job: &Generate, out: &mut impl Write) -> Result<()> {
    let family = match (job.family, job.alpha, job.beta, job.tightness) {
        (FamilyName::Table2, alpha, beta, None) => {
            let alpha = alpha.unwrap_or(0.2);
            Family::Table2 { alpha, beta: beta.unwrap_or(0.6) }
        }
        (FamilyName::ChuBeasley, None, None, tightness) => {
            Family::ChuBeasley { tightness: tightness.unwrap_or(0.5) }
        }
        _ => {
            return Err(Failure::Usage(
                "--alpha and --beta belong to table2, and --tightness to chu-beasley".into(),
            ));
        }
    };
    write(&[unstable::generate(family, job.items, job.constraints, job.seed)?], job.to, None, out)
}

fn write(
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
