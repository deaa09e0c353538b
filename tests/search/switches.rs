//! The switch and the statistics of each method, and what happens when one runs out of memory.

use std::sync::{Arc, Mutex};

use mkb::unstable::{Engine, Overrides, Random, method_names, override_search};
use mkb::{Error, Problem, Solver, Status};

use crate::shapes::SHAPES;
use crate::{chu_beasley, solver, value};

fn figure(solver: &Solver, name: &str) -> i64 {
    solver.statistic(name).unwrap()
}

#[test]
fn a_method_that_is_switched_off_never_runs_and_no_answer_changes() {
    let shapes =
        SHAPES.iter().map(|shape| Arc::new(shape.generate(shape.usual_items.min(150) * 3 / 10, 3).problem()));
    let answer = |solver: &mut Solver| {
        solver.set_work_limit(Some(2_000_000_000));
        assert_eq!(solver.bounds().unwrap().status, Status::Ok);
        (solver.range(), value(solver))
    };
    let mut tried = std::collections::HashSet::new();
    for problem in shapes.chain([chu_beasley(80, 5, 1), chu_beasley(45, 16, 1), chu_beasley(20, 1, 1)]) {
        let mut usual = solver(&problem);
        let expected = answer(&mut usual);
        for (name, _) in method_names()
            .filter(|&(name, is_optional)| is_optional && figure(&usual, &format!("{name}.calls")) > 0)
        {
            let mut without = solver(&problem);
            without.set_method(name, false).unwrap();
            assert_eq!(
                (answer(&mut without), figure(&without, &format!("{name}.calls"))),
                (expected, 0),
                "{name}"
            );
            tried.insert(name);
        }
    }
    assert!(tried.len() >= 20, "{tried:?}");
}

#[test]
fn a_wrong_name_and_a_needed_method_are_refused() {
    let mut solver = solver(&chu_beasley(10, 2, 1));
    for (result, cause) in [
        (solver.set_method("magic", false), "the names are few_items, "),
        (solver.set_method("search", false), "cannot be switched off"),
        (solver.statistic("cores.luck").map(drop), "calls, successes, work"),
        (solver.statistic("magic.work").map(drop), "no method"),
    ] {
        assert!(matches!(&result, Err(Error::Argument(message)) if message.contains(cause)), "{result:?}");
    }
}

#[test]
fn the_log_ends_with_the_figures_of_each_method_that_ran() {
    let (mut solver, lines) = (solver(&chu_beasley(100, 5, 1)), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&lines);
    solver.set_log(Some(Box::new(move |line| log.lock().unwrap().push(line.to_owned()))));
    solver.solve().unwrap();
    let lines = lines.lock().unwrap();
    let table = Vec::from_iter(
        lines
            .iter()
            .map(|line| Vec::from_iter(line.split_whitespace().skip(2)))
            .skip_while(|cells| cells[0] != "method"),
    );
    assert_eq!(table[0], ["method", "calls", "successes", "work"]);
    for (cells, column) in table[1..].iter().flat_map(|cells| (1..4).map(move |column| (cells, column))) {
        assert_eq!(cells[column], figure(&solver, &format!("{}.{}", cells[0], table[0][column])).to_string());
    }
    let ran = method_names().filter(|(name, _)| figure(&solver, &format!("{name}.calls")) > 0);
    assert_eq!(ran.count(), table.len() - 1);
    assert!(
        figure(&solver, "cores.successes") > 0
            && figure(&solver, "search.work") > figure(&solver, "work") / 2
    );
}

fn subset_sum(items: usize, largest: i64) -> Solver {
    let random = &mut Random::new(1);
    let weights = Vec::from_iter((0..items).map(|_| random.between(1, largest)));
    Solver::new(Problem::new(&weights, &[&weights], &[weights.iter().sum::<i64>() / 2]).unwrap()).unwrap()
}

#[test]
fn the_others_go_on_when_a_method_runs_out_of_memory() {
    let mut by_cuts = solver(&chu_beasley(60, 5, 1));
    override_search(&mut by_cuts, Overrides { engine: Some(Engine::Sparse), ..Overrides::default() });
    for (mut limited, bytes) in [(subset_sum(21, 1 << 40), 20_000), (by_cuts, 40_000)] {
        let mut free = limited.try_clone().unwrap();
        limited.set_memory_limit(Some(bytes));
        limited.set_work_limit(Some(2_000_000_000));
        assert_eq!((limited.solve(), free.solve()), (Ok(Status::Ok), Ok(Status::Ok)));
        assert_eq!((value(&limited), figure(&limited, "stopped_by_memory")), (value(&free), 0));
        assert!(figure(&limited, "dense_engine.calls") > 0 && figure(&free, "dense_engine.calls") == 0);
    }
}

#[test]
fn a_call_in_which_no_method_can_go_on_says_so_and_gives_its_best_answer() {
    let (mut limited, mut free) = (solver(&chu_beasley(100, 10, 1)), solver(&chu_beasley(100, 10, 1)));
    limited.set_memory_limit(Some(100));
    assert_eq!((limited.solve(), figure(&limited, "stopped_by_memory")), (Ok(Status::Stopped), 1));
    free.solve().unwrap();
    assert!(value(&limited) > 0.98 * value(&free) && limited.range().width() < 12);
    limited.set_memory_limit(None);
    assert_eq!((limited.solve(), figure(&limited, "stopped_by_memory")), (Ok(Status::Ok), 0));
    assert_eq!(value(&limited), value(&free));
}
