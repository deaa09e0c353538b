//! Proves how many items every optimum holds, then finds one: `cargo run --example range`.

use mkb::{Problem, Solver};

fn main() -> mkb::Result<()> {
    let profits = [92, 57, 49, 68, 60, 43, 67, 84];
    let weights = [[23, 31, 29, 44, 53, 38, 63, 85], [40, 12, 35, 21, 8, 30, 17, 26]];
    let mut solver = Solver::new(Problem::new(&profits, &weights, &[165, 100])?)?;

    let range = solver.bounds()?.value;
    println!("every optimum holds {} to {} items", range.lower, range.upper);

    solver.solve()?;
    if let Some(best) = solver.solution() {
        println!("the optimum is worth {}: {:?}", best.value, best.chosen);
    }
    Ok(())
}
