//! Small inputs of kinds that have broken other knapsack solvers.

use serde_json::Value;

use crate::support::*;

struct Case {
    name: String,
    data: Numbers,
    optimum: i64,
    counts: (i32, i32),
}

fn cases() -> Vec<Case> {
    let numbers = |list: &Value| -> Vec<i64> { serde_json::from_value(list.clone()).unwrap() };
    let cases: Vec<Value> = serde_json::from_str(include_str!("../reference/edge_cases.json")).unwrap();
    let read = |case: &Value| Case {
        name: case["name"].as_str().unwrap().into(),
        data: Numbers {
            profits: numbers(&case["profits"]),
            weights: case["weights"].as_array().unwrap().iter().map(numbers).collect(),
            capacities: numbers(&case["capacities"]),
        },
        optimum: case["optimum"].as_i64().unwrap(),
        counts: (case["min_items"].as_i64().unwrap() as i32, case["max_items"].as_i64().unwrap() as i32),
    };
    cases.iter().map(read).collect()
}

const PAST_THE_LIMIT: &str = "profit_total_wraps";

fn valid_cases() -> impl Iterator<Item = Case> {
    cases().into_iter().filter(|case| case.name != PAST_THE_LIMIT)
}

#[test]
fn profits_whose_total_would_wrap_are_refused() {
    let case = cases().into_iter().find(|case| case.name == PAST_THE_LIMIT).unwrap();
    assert_refused(case.data.try_open().unwrap_err(), MKB_ERR_TOO_LARGE, "profits");
}

#[test]
fn each_phase_keeps_every_optimum_under_any_work_limit() {
    for case in valid_cases() {
        for (phase, limit) in
            PHASES.into_iter().flat_map(|phase| [-1, 0, 100, 3000].map(|limit| (phase, limit)))
        {
            let handle = case.data.open();
            assert_eq!(unsafe { mkb_set_work_limit(handle.pointer, limit) }, MKB_OK);
            let (status, (lower, upper)) = handle.narrow(phase);
            assert!(status == MKB_OK || (status == MKB_STOPPED && limit >= 0), "{}: {status}", case.name);
            assert!(lower <= case.counts.0 && case.counts.1 <= upper, "{}: {lower}..{upper}", case.name);
        }
    }
}

#[test]
fn the_search_gives_the_exact_range_and_the_optimum() {
    for case in valid_cases() {
        let handle = case.data.open();
        assert_eq!(handle.narrow(mkb_search_phase), (MKB_OK, case.counts), "{}", case.name);
        let handle = case.data.open();
        assert_eq!(unsafe { mkb_solve(handle.pointer) }, MKB_OK);
        let (value, x) = handle.solution();
        assert!(x.iter().all(|entry| matches!(entry, 0 | 1)), "{}: {x:?}", case.name);
        assert_eq!(
            (value, case.data.value(|item| x[item] == 1)),
            (case.optimum, Some(case.optimum)),
            "{}",
            case.name
        );
    }
}

#[test]
fn hundredths_as_doubles_lose_no_unit() {
    for case in valid_cases().filter(|case| case.data.capacities.iter().all(|&capacity| capacity < 1 << 49)) {
        let [c, a, b] = case
            .data
            .arrays()
            .map(|array| array.iter().map(|&entry| entry as f64 / 100.0).collect::<Vec<_>>());
        let (handle, mut value) = (Handle::new(mkb_new_f64, &c, &a, &b).unwrap(), 0.0);
        assert_eq!(unsafe { mkb_solve(handle.pointer) }, MKB_OK);
        assert_eq!(unsafe { mkb_solution_f64(handle.pointer, &mut value, std::ptr::null_mut(), 0) }, MKB_OK);
        assert_eq!(value, case.optimum as f64 / 100.0, "{}", case.name);
    }
}
