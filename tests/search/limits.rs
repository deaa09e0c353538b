//! Budgets, stops and memory.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use mkb::unstable::Random;
use mkb::{Phase, Problem, Status};

use crate::{chu_beasley, count, solver, value};

thread_local! {
    /// This thread's bytes in use, and their peak.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

struct Metered;

fn meter(change: isize) {
    let (used, peak) = BYTES.get();
    BYTES.set((used + change, peak.max(used + change)));
}

#[allow(unsafe_code)]
// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        meter(layout.size() as isize);
        // SAFETY: the caller keeps the trait's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        meter(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Metered = Metered;

fn peak_mebibytes(work: impl FnOnce()) -> isize {
    BYTES.set((0, 0));
    work();
    BYTES.get().1 >> 20
}

#[test]
fn a_search_holds_less_than_64_mebibytes_at_the_default_budget_or_under_that_limit() {
    for (items, constraints) in [(500, 5), (2000, 6), (500, 10), (500, 30)] {
        let mut solver = solver(&chu_beasley(items, constraints, 1));
        let at_default = peak_mebibytes(|| assert!(solver.bounds().is_ok()));
        solver.set_work_limit(Some(300_000_000));
        solver.set_memory_limit(Some(64 << 20));
        let limited = peak_mebibytes(|| assert!(solver.solve().is_ok()));
        assert!(at_default < 64 && limited < 64, "{constraints} by {items}: {at_default} and {limited} MiB");
    }
}

#[test]
fn a_long_search_takes_more_memory_within_its_limit() {
    let [mut finished, mut stopped] = [(2000, 5, 5), (340, 8, 1)].map(|(items, constraints, seed)| {
        let mut solver = solver(&chu_beasley(items, constraints, seed));
        solver.set_memory_limit(Some(256 << 20));
        solver
    });
    finished.set_work_limit(Some(5_000_000_000));
    assert!(peak_mebibytes(|| assert_eq!(finished.solve(), Ok(Status::Ok))) < 256);
    // The modular search would need far less than meeting in the middle.
    stopped.set_method("modular", false).unwrap();
    stopped.set_callback(Some(Box::new(|progress| progress.statistic("work").unwrap() > 1_500_000_000)));
    let peak = peak_mebibytes(|| assert!(stopped.solve().is_ok()));
    assert!((64..256).contains(&peak), "{peak} MiB");
}

#[test]
fn a_small_memory_limit_holds_and_changes_no_answer() {
    let problem = chu_beasley(250, 5, 2);
    let (mut free, mut limited) = (solver(&problem), solver(&problem));
    limited.set_memory_limit(Some(1 << 20));
    assert!(peak_mebibytes(|| assert_eq!(limited.solve(), Ok(Status::Ok))) < 2);
    free.solve().unwrap();
    assert_eq!(value(&limited), value(&free));
}

#[test]
fn a_stop_anywhere_leaves_a_valid_range_bound_and_solution() {
    for (items, constraints, threads) in [(100, 5, 1), (60, 10, 1), (100, 5, 2), (60, 10, 2)] {
        let problem = chu_beasley(items, constraints, 3);
        let mut finished = solver(&problem);
        let exact = finished.narrow(Phase::Search).unwrap().value;
        let mut stops = 0;
        for limit in (0..24).map(|power| 1 << power) {
            let mut solver = solver(&problem);
            solver.set_threads(threads);
            solver.set_work_limit(Some(limit));
            let outcome = solver.narrow(Phase::Search).unwrap();
            stops += usize::from(outcome.status == Status::Stopped);
            assert!(outcome.value.lower <= exact.lower && exact.upper <= outcome.value.upper);
            assert!(solver.upper_bound().unwrap().to_f64() >= value(&finished));
            assert!(solver.solution().is_none() || value(&solver) <= value(&finished));
        }
        assert!(stops >= 18);
    }
}

#[test]
fn a_repeated_call_keeps_the_counts_already_settled() {
    let problem = chu_beasley(100, 10, 4);
    let mut whole = solver(&problem);
    let exact = whole.narrow(Phase::Search).unwrap().value;
    let work = whole.statistic("work").unwrap();
    let mut in_parts = solver(&problem);
    in_parts.set_work_limit(Some(work as u64 * 4 / 5));
    assert_eq!(in_parts.narrow(Phase::Search).unwrap().status, Status::Stopped);
    let last = (0..4).map(|_| in_parts.narrow(Phase::Search).unwrap()).last().unwrap();
    assert_eq!((last.status, last.value), (Status::Ok, exact));
    whole.narrow(Phase::Search).unwrap();
    assert!(whole.statistic("work").unwrap() - work < work / 100);
}

#[test]
fn more_budget_gives_a_narrower_range() {
    let widths = [1, 10, 100].map(|milliseconds| {
        let width = |seed| {
            let mut solver = solver(&chu_beasley(250, 10, seed));
            solver.set_work_limit(Some(milliseconds * 1_000_000));
            solver.bounds().unwrap().value.width()
        };
        (0..5).map(width).sum::<usize>()
    });
    assert!(widths[0] > widths[1] && widths[1] > widths[2], "{widths:?}");
}

#[test]
fn the_same_calls_give_the_same_answers() {
    let problem = chu_beasley(250, 30, 5);
    let run = || {
        let mut solver = solver(&problem);
        (solver.bounds().unwrap(), solver.solution().cloned(), solver.statistic("work"))
    };
    assert_eq!(run(), run());
}

#[test]
fn the_heuristic_leaves_the_range_alone() {
    let mut solver = solver(&chu_beasley(50, 5, 6));
    assert_eq!(solver.heuristic(), Ok(Status::Ok));
    assert_eq!((solver.range().width(), solver.solution().is_some()), (51, true));
}

#[test]
fn the_default_work_and_memory_grow_no_faster_than_the_problem() {
    let mut solver = solver(&chu_beasley(100_000, 5, 7));
    let peak = peak_mebibytes(|| assert_eq!(solver.bounds().unwrap().status, Status::Ok));
    let range = solver.range();
    assert!((range.lower..=range.upper).contains(&count(&solver)) && range.width() < 200, "{range:?}");
    assert!(solver.statistic("work").unwrap() < 310_000_000 && peak < 80, "{peak} MiB");
}

/// With weights that follow the profits in a hundred rows or more, the default budget pays for one LP but not for two.
#[test]
fn the_default_range_is_narrow_when_the_lp_is_costly() {
    for (items, rows) in [(2500, 100), (2000, 200)] {
        let mut random = Random::new(1);
        let profits: Vec<i64> = (0..items).map(|_| random.between(50, 100)).collect();
        let row = |_| profits.iter().map(|profit| profit * 15 / 100 + random.between(-4, 4)).collect();
        let weights: Vec<Vec<i64>> = (0..rows).map(row).collect();
        let capacities: Vec<i64> = weights.iter().map(|row| row.iter().sum::<i64>() / 2).collect();
        let mut solver = solver(&Arc::new(Problem::new(&profits, &weights, &capacities).unwrap()));
        let range = solver.bounds().unwrap().value;
        assert!((range.lower..=range.upper).contains(&count(&solver)), "{range:?}");
        assert!(range.width() < 200, "{items} items: {range:?}");
    }
}

/// The callback sleeps, so that a unit of work takes several nanoseconds on any machine.
#[test]
fn a_time_limit_leaves_a_narrow_range_on_a_slow_machine() {
    let problem = chu_beasley(500, 10, 1);
    for is_solve in [false, true] {
        let mut solver = solver(&problem);
        solver.set_time_limit(Some(Duration::from_secs(3)));
        solver.set_callback(Some(Box::new(|_| {
            std::thread::sleep(Duration::from_millis(200));
            false
        })));
        let status = if is_solve { solver.solve().unwrap() } else { solver.bounds().unwrap().status };
        assert!(status == Status::Stopped && solver.range().width() < 20, "{:?}", solver.range());
    }
}
