//! `mkb export`: the problem in another format, tightened if asked.

use std::io::Write;

use mkb::unstable::{self, Narrow, Tightening, counted};
use mkb::{Instance, Solver};

use crate::arguments::{Export, Target};
use crate::display::{self, tell};
use crate::failure::{Failure, Result};
use crate::input;
use crate::run::Run;
use crate::signals::Signals;

pub fn export(job: &Export, out: &mut impl Write) -> Result<()> {
    let target = job.to.unwrap_or(Target::Json);
    if job.tighten && !is_for_solvers(target) {
        return Err(Failure::Usage(
            "--tighten needs --to lp, mps or opb: the other formats have no place for it".into(),
        ));
    }
    if job.tighten
        && job.shared.option.iter().any(|(name, value)| name == "feasibility_tolerance" && *value > 0.0)
    {
        return Err(Failure::Usage(
            "--tighten cannot go with a feasibility_tolerance: the export holds none, so it has other optima"
                .into(),
        ));
    }
    let mut instances = input::instances(&job.shared)?;
    if instances.len() > 1 && !matches!(target, Target::Json | Target::Orlib) {
        let count = instances.len();
        return Err(Failure::Usage(format!(
            "this format holds one instance; choose one of the {count} with --instance"
        )));
    }
    check(&instances, target)?;
    if let Some(warning) = matches!(target, Target::Lp | Target::Mps)
        .then(|| unstable::tolerance_warning(&instances[0].problem))
        .flatten()
    {
        tell(&format!("warning: {warning}"));
    }
    if target == Target::Orlib && instances.iter().any(|instance| instance.problem.objective().minimises) {
        tell("warning: this layout has no sense, so the costs are written negated, as profits");
    }
    if !job.tighten {
        return write(&instances, target, None, out);
    }
    let mut run = Run::new(instances.remove(0), &job.shared, &Signals::catch()?)?;
    let tightening = tighten(&mut run)?;
    write(&[run.into_instance()], target, Some(&tightening), out)
}

/// Refuses instances that the format cannot hold.
pub fn check(instances: &[Instance], target: Target) -> Result<()> {
    let narrow = match target {
        Target::Csv => Some(Narrow::Csv),
        Target::Orlib => Some(Narrow::Orlib),
        Target::Opb => Some(Narrow::Opb),
        Target::Json | Target::Lp | Target::Mps => None,
    };
    Ok(narrow
        .iter()
        .try_for_each(|format| instances.iter().try_for_each(|instance| format.check(instance)))?)
}

fn is_for_solvers(target: Target) -> bool {
    matches!(target, Target::Lp | Target::Mps | Target::Opb)
}

fn tighten(run: &mut Run) -> Result<Tightening> {
    let mut fixings = vec![None; run.problem().items()];
    run.before_fixings(|run| run.call(Solver::bounds))?;
    run.call(|solver| solver.implied_fixings(&mut fixings))?;
    let tightening = Tightening { range: run.solver().range(), fixings };
    let (range, fixed) = (tightening.range, tightening.at_bounds(run.problem()).iter().map(Vec::len).sum());
    tell(&format!(
        "Added what holds at every optimum: a count of {}, and {}.",
        display::range(range),
        counted(fixed, "fixed item")
    ));
    Ok(tightening)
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
        Target::Opb => unstable::write_opb(out, &instances[0], tightening)?,
    }
    Ok(())
}
