//! `mkb solve`: a proven optimum, its items, and what it uses.

use std::io::Write;

use mkb::unstable::{Exact, counted};
use mkb::{Decimal, Solution, Solver, Status};
use serde::Serialize;

use crate::arguments::Solve;
use crate::display::{self, cells, printable};
use crate::failure::Result;
use crate::output::Outputs;
use crate::run::{Run, json, selected};
use crate::{output, proof, ranking, steering};

/// A model with more rows than this is not read by eye.
const MOST_ROWS_SHOWN: usize = 1000;

pub fn answer(job: &Solve, run: &mut Run, out: &mut impl Write) -> Result<()> {
    let (solutions, proof) = (job.output.as_deref(), job.proof.as_deref());
    Outputs { solutions, svg: None, proof, steering: Some(&job.steering), force: job.force }
        .check(&job.shared, run)?;
    steering::apply(&job.steering, run)?;
    run.set_cutoff(job.cutoff);
    run.set_gap(job.absolute_gap.unwrap_or(0.0), job.gap.unwrap_or(0.0))?;
    job.steering.checkpoint.iter().try_for_each(|path| run.keep_checkpoint(path))?;
    let status = match job.best {
        Some(count) => run.call(|solver| solver.best_solutions(count.get()))?.status,
        None => {
            // The answer holds no range.
            run.call(|solver| solver.set_method("closing_lp", false))?;
            run.search(Solver::solve)?
        }
    };
    let solutions = match job.best {
        Some(_) => Vec::from_iter((0..).map_while(|rank| run.solver().ranked_solution(rank))),
        None => Vec::from_iter(run.solver().solution().filter(|_| status != Status::NoSolution)),
    };
    if job.shared.json {
        write_json(job, run, status, &solutions, out)?;
    } else {
        write_text(job, run, status, solutions.first().copied(), out)?;
        let are_all = status == Status::Ok && job.best.is_some_and(|count| solutions.len() < count.get());
        ranking::write_text(&solutions, are_all && job.cutoff.is_none(), run, out)?;
    }
    job.output.iter().try_for_each(|path| output::write_solutions(path, &solutions, run))?;
    job.proof.iter().try_for_each(|folder| proof::write(folder, job.force, run, out))
}

/// Whether a gap has ended the search before the optimum was proven.
fn is_within_gap(job: &Solve, run: &Run, status: Status) -> Result<bool> {
    Ok(status == Status::Ok && job.best.is_none() && !run.is_optimal()?)
}

#[derive(Serialize)]
struct Keys {
    #[serde(flatten)]
    value: json::Value,
    upper_bound: Option<Exact>,
    #[serde(flatten)]
    items: json::Items,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<Ranked>>,
    nodes: i64,
}

#[derive(Serialize)]
struct Ranked {
    #[serde(flatten)]
    value: json::Value,
    #[serde(flatten)]
    items: json::Items,
}

fn write_json(
    job: &Solve,
    run: &Run,
    status: Status,
    solutions: &[&Solution],
    out: &mut impl Write,
) -> Result<()> {
    let best = solutions.first().copied();
    let status = match status {
        Status::Ok if is_within_gap(job, run, status)? => "within_gap",
        Status::Ok => "optimal",
        Status::Stopped => "stopped",
        Status::NoSolution => "no_solution",
    };
    let ranked =
        |one: &&Solution| Ranked { value: run.json_value(Some(one.value)), items: run.json_items(Some(one)) };
    let keys = Keys {
        value: run.json_value(best.map(|best| best.value)),
        upper_bound: run.upper_bound().map(Exact),
        items: run.json_items(best),
        solutions: job.best.map(|_| solutions.iter().map(ranked).collect()),
        nodes: run.solver().statistic("nodes")?,
    };
    run.write_json(status, keys, out)
}

fn write_text(
    job: &Solve,
    run: &Run,
    status: Status,
    best: Option<&Solution>,
    out: &mut impl Write,
) -> Result<()> {
    let effort = match run.solver().statistic("nodes")? as usize {
        0 => display::duration(run.seconds()),
        nodes => format!("{} and {}", display::duration(run.seconds()), counted(nodes, "node")),
    };
    let (wording, quantities) = (run.wording, best.map_or(Vec::new(), |best| run.quantities(best)));
    let items = selected(&quantities).filter(|&item| run.problem().is_counted(item)).count();
    let with = match (items, best.map_or(0, Solution::count)) {
        (items, units) if units != items as i64 => {
            format!("{} of {}", display::count(units, "unit"), counted(items, "item"))
        }
        (items, _) => counted(items, "item"),
    };
    write!(out, "{}: ", run.heading())?;
    match (status, best) {
        (Status::NoSolution, _) => writeln!(out, "{}", run.no_solution(job.cutoff))?,
        (Status::Ok, Some(best)) if !is_within_gap(job, run, status)? => {
            writeln!(out, "the optimum is {}, with {with}.", wording.number(best.value))?
        }
        (_, Some(best)) => {
            writeln!(out, "the best solution found {}, with {with}.", wording.is_worth(best.value))?
        }
        (_, None) => writeln!(out, "no solution was found yet.")?,
    }
    match (status, run.upper_bound()) {
        (Status::Stopped, bound) => {
            let bound =
                bound.map_or(String::new(), |bound| format!(" No solution {}.", wording.beats(bound)));
            writeln!(out, "{} after {effort}.{bound}", run.stopped_by())?
        }
        (_, Some(bound)) if is_within_gap(job, run, status)? => writeln!(
            out,
            "It is within the gap: no solution {}, as proven in {effort}.",
            wording.beats(bound)
        )?,
        _ => writeln!(out, "Proven in {effort}.")?,
    }
    if best.is_some() {
        write_items(run, &quantities, out)?;
        write_usage(run, &quantities, out)?;
    }
    Ok(())
}

/// Named items, and those with several units, get a line each. Numbers fill lines.
fn write_items(run: &Run, quantities: &[Decimal], out: &mut impl Write) -> Result<()> {
    if selected(quantities).next().is_none() {
        return Ok(());
    }
    writeln!(out)?;
    let has_units = selected(quantities).any(|item| quantities[item] != 1.into());
    if run.names_items() || has_units {
        let header = format!("{}{}", run.wording.coefficient(), if has_units { " each" } else { "" });
        let own = |profit: Decimal| if run.wording.0.minimises { -profit } else { profit };
        let row = |item| {
            cells([&printable(&run.item_name(item)), &own(run.problem().profit(item)), &quantities[item]])
        };
        let mut rows = Vec::from_iter(
            [cells([&"item", &header, &"units"])].into_iter().chain(selected(quantities).map(row)),
        );
        rows.iter_mut().for_each(|row| row.truncate(2 + usize::from(has_units)));
        return Ok(display::table(out, &rows)?);
    }
    let mut line = String::from("  items, counted from 1:");
    for number in selected(quantities).map(|item| run.item_name(item)) {
        if line.len() + number.len() >= 80 {
            writeln!(out, "{}", std::mem::replace(&mut line, " ".into()))?;
        }
        line += &format!(" {number}");
    }
    Ok(writeln!(out, "{line}")?)
}

fn write_usage(run: &Run, quantities: &[Decimal], out: &mut impl Write) -> Result<()> {
    let problem = run.problem();
    let is_packing = mkb::unstable::is_packing(problem);
    let mut rows =
        vec![cells([&"constraint", &"used", &if is_packing { "capacity" } else { "limit" }, &"share"])];
    for row in 0..problem.constraints().min(MOST_ROWS_SHOWN) {
        let (used, limits) =
            (display::sum(problem.activity(row, |item| quantities[item])), problem.limits(row));
        let share = match limits {
            (None, Some(capacity)) if used >= 0.into() && (capacity > 0.into() || is_packing) => {
                share(used, capacity)
            }
            _ => String::new(),
        };
        rows.push(cells([&printable(&run.constraint_name(row)), &used, &display::limits(limits), &share]));
    }
    if rows.len() > 1 {
        writeln!(out)?;
        display::table(out, &rows)?;
    }
    if problem.constraints() > MOST_ROWS_SHOWN {
        writeln!(out, "  and {} more", problem.constraints() - MOST_ROWS_SHOWN)?;
    }
    Ok(())
}

/// Rounded down, so that 100% means full.
fn share(used: Decimal, capacity: Decimal) -> String {
    let tenths = if used >= capacity {
        1000.0
    } else {
        (1000.0 * used.to_f64() / capacity.to_f64()).floor().min(999.0)
    };
    format!("{:.1}%", tenths / 10.0)
}
