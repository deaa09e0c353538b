//! `mkb solve`: a proven optimum, its items, and what it uses.

use std::io::Write;

use mkb::unstable::{JsonText, counted, joined};
use mkb::{Solution, Solver, Status};

use crate::arguments::Solve;
use crate::display::{self, cells, or_null, printable};
use crate::failure::Result;
use crate::run::Run;

pub fn answer(job: &Solve, run: &mut Run, out: &mut impl Write) -> Result<()> {
    run.set_cutoff(job.cutoff);
    let status = run.call(Solver::solve)?;
    let best = run.solver().solution().filter(|_| status != Status::NoSolution);
    if job.shared.json { write_json(run, status, best, out) } else { write_text(job, run, status, best, out) }
}

fn selected(solution: &Solution) -> impl Iterator<Item = usize> + Clone {
    (0..solution.chosen.len()).filter(|&item| solution.chosen[item])
}

fn write_json(run: &Run, status: Status, best: Option<&Solution>, out: &mut impl Write) -> Result<()> {
    let seconds = run.seconds();
    let status = match status {
        Status::Ok => "optimal",
        Status::Stopped => "stopped",
        Status::NoSolution => "no_solution",
    };
    let (value, bound) = (or_null(best.map(|best| best.value)), or_null(run.solver().upper_bound()));
    write!(
        out,
        "{}, \"status\": \"{status}\", \"value\": {value}, \"upper_bound\": {bound}, ",
        run.json_opening()
    )?;
    match best {
        None => write!(out, "\"solution\": null, \"selected\": null, ")?,
        Some(best) => {
            let bits = joined(best.chosen.iter().map(|&taken| u8::from(taken)), ", ");
            let names = joined(selected(best).map(|item| JsonText(&run.item_name(item)).to_string()), ", ");
            write!(out, "\"solution\": [{bits}], \"selected\": [{names}], ")?;
        }
    }
    Ok(writeln!(out, "\"nodes\": {}, \"seconds\": {seconds:.6}}}", run.solver().statistic("nodes")?)?)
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
    let with = |best| counted(selected(best).count(), "item");
    write!(out, "{}: ", run.heading())?;
    match (status, best) {
        (Status::NoSolution, _) => {
            writeln!(out, "there is no solution worth {} or more.", or_null(job.cutoff))?
        }
        (Status::Ok, Some(best)) => writeln!(out, "the optimum is {}, with {}.", best.value, with(best))?,
        (_, Some(best)) => {
            writeln!(out, "the best solution found is worth {}, with {}.", best.value, with(best))?
        }
        (_, None) => writeln!(out, "no solution was found yet.")?,
    }
    match (status, run.solver().upper_bound()) {
        (Status::Stopped, Some(bound)) => {
            writeln!(out, "{} after {effort}. No solution is worth more than {bound}.", run.stopped_by())?
        }
        _ => writeln!(out, "Proven in {effort}.")?,
    }
    let Some(best) = best else { return Ok(()) };
    write_items(run, best, out)?;
    write_usage(run, best, out)
}

/// Named items get a line each. Numbers fill lines.
fn write_items(run: &Run, best: &Solution, out: &mut impl Write) -> Result<()> {
    if !best.chosen.contains(&true) {
        return Ok(());
    }
    writeln!(out)?;
    if run.names_items() {
        let rows =
            selected(best).map(|item| cells([&printable(&run.item_name(item)), &run.problem().profit(item)]));
        return Ok(display::table(
            out,
            &[cells([&"item", &"profit"])].into_iter().chain(rows).collect::<Vec<_>>(),
        )?);
    }
    let mut line = String::from("  items, counted from 1:");
    for number in selected(best).map(|item| run.item_name(item)) {
        if line.len() + number.len() >= 80 {
            writeln!(out, "{}", std::mem::replace(&mut line, " ".into()))?;
        }
        line += &format!(" {number}");
    }
    Ok(writeln!(out, "{line}")?)
}

fn write_usage(run: &Run, best: &Solution, out: &mut impl Write) -> Result<()> {
    let problem = run.problem();
    let mut rows = vec![cells([&"constraint", &"used", &"capacity", &"share"])];
    for row in 0..problem.constraints() {
        let (used, capacity) = (problem.usage(row, &best.chosen), problem.capacity(row));
        // Rounded down, so that 100% means full.
        let tenths = if used == capacity {
            1000.0
        } else {
            (1000.0 * used.to_f64() / capacity.to_f64()).floor().min(999.0)
        };
        rows.push(cells([
            &printable(&run.constraint_name(row)),
            &used,
            &capacity,
            &format!("{:.1}%", tenths / 10.0),
        ]));
    }
    if rows.len() > 1 {
        writeln!(out)?;
        display::table(out, &rows)?;
    }
    Ok(())
}
