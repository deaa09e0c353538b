//! `--count`, `--option`, `--fix` and `--start`: what the user says beside the file.

use std::path::Path;

use mkb::unstable::{Items, load};
use mkb::{Decimal, Item, Solver};

use crate::arguments::{Shared, Steering};
use crate::display;
use crate::failure::{Failure, Result};
use crate::run::Run;

pub fn apply(steering: &Steering, run: &mut Run) -> Result<()> {
    if !steering.fix.is_empty() {
        let fixings = fixings(&steering.fix, run)?;
        run.fix(&fixings)?;
    }
    if let Some(path) = &steering.start {
        run.expect_one_instance("--start")?;
        start(path, run).map_err(|cause| Failure::Input(format!("--start {}: {cause}", path.display())))?;
    }
    Ok(())
}

/// `--count` and `--option`, which say what the model means.
pub fn apply_to_model(shared: &Shared, items: Items, solver: &mut Solver) -> Result<()> {
    if !shared.count.is_empty() {
        let mut counted = vec![false; items.count];
        let read = shared.count.iter().try_for_each(|list| items.read_names(list, &mut counted));
        read.and_then(|()| solver.set_counted(&counted))
            .map_err(|error| Failure::Input(format!("--count: {error}")))?;
    }
    Ok(shared.option.iter().try_for_each(|(name, value)| solver.set_option(name, *value))?)
}

fn fixings(lists: &[String], run: &Run) -> Result<Vec<Option<i64>>> {
    let mut fixings = vec![None; run.problem().items()];
    for list in lists {
        run.items().read_fixings(list, &mut fixings).map_err(|error| match error {
            mkb::Error::Data(cause) => Failure::Input(format!("--fix: {cause}")),
            other => other.into(),
        })?;
    }
    // A fixing under a lower bound is answered as one that breaks a row is.
    let fault = |(item, fixing): (usize, &Option<i64>)| {
        let lower = run.problem().item(item).lower;
        misfit(
            run,
            item,
            fixing.map(Decimal::from).filter(|&units| units < 0.into() || lower <= Some(units))?,
        )
    };
    match fixings.iter().enumerate().find_map(fault) {
        Some(cause) => Err(Failure::Input(format!("--fix: {cause}"))),
        None => Ok(fixings),
    }
}

/// The solver refuses a solution that does not fit, but without the names.
fn start(path: &Path, run: &mut Run) -> std::result::Result<(), String> {
    let solution =
        load(path).and_then(|bytes| run.items().read_solution(&bytes)).map_err(|error| error.to_string())?;
    let whole = (0..solution.len()).filter(|&item| !run.problem().item(item).is_continuous);
    if let Some(cause) = whole.clone().find_map(|item| misfit(run, item, solution[item])) {
        return Err(cause);
    }
    let Err(error) =
        run.start_from(&Vec::from_iter(solution.iter().map(|units| units.to_i64().unwrap_or(0))))
    else {
        return Ok(());
    };
    let problem = run.problem();
    let breach = |row| {
        let (used, (lower, upper)) =
            (display::sum(problem.activity(row, |item| solution[item])), problem.limits(row));
        (lower > Some(used) || upper.is_some_and(|upper| used > upper)).then(|| {
            let (name, limits) = (run.constraint_name(row), display::limits((lower, upper)));
            format!("the solution uses {used} of {name:?}, whose limit is {limits}")
        })
    };
    Err((0..problem.constraints()).find_map(breach).unwrap_or_else(|| error.to_string()))
}

/// Says why an item cannot be taken so many times.
fn misfit(run: &Run, item: usize, units: Decimal) -> Option<String> {
    let (Item { lower, upper, .. }, name) = (run.problem().item(item), run.item_name(item));
    match (lower.filter(|&lower| units < lower), upper.filter(|&upper| units > upper)) {
        (Some(lower), _) => Some(format!("{name:?} is at least {lower}, not {units}")),
        (_, Some(upper)) => Some(format!(
            "{name:?} has {upper} unit{}, not {units}",
            if upper == 1.into() { "" } else { "s" }
        )),
        _ => units.to_i64().is_none().then(|| format!("{name:?} is a whole number, not {units}")),
    }
}
