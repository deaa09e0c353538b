//! Published instances with one row, whose surrogate dual is the knapsack itself.

use mkb::{Kind, Method, Solver, Status};

use crate::common::data_dir;
use crate::tables::lines;

#[test]
fn the_optimum_is_proven_or_bounded() {
    let Some(folder) = data_dir().map(|data| data.join("kp")) else { return };
    let table = std::fs::read_to_string(folder.join("optima.tsv")).unwrap();
    assert_eq!(lines(&table).len(), 32);
    for line in lines(&table) {
        let (file, optimum) = (line["file"], line["optimum"].parse::<i64>().unwrap());
        let mut solver = Solver::new(mkb::read(folder.join(file), None).unwrap().remove(0).problem).unwrap();
        solver.set_work_limit(Some(100_000_000));
        let outcome = solver.surrogate_dual(Kind::Integer, Method::Exact).unwrap();
        if outcome.status == Status::Stopped && file.starts_with("jooken") {
            assert!((optimum as f64..optimum as f64 * 1.05).contains(&outcome.value.bound), "{file}");
            continue;
        }
        assert_eq!((outcome.status, outcome.value.bound), (Status::Ok, optimum as f64), "{file}");
        assert_eq!(solver.solution().unwrap().value, optimum.into(), "{file}");
    }
}
