//! A depth-first branch-and-bound, run for the nodes that it visits.

use mkb::{Phase, Solver};

use super::Fixings;

/// It prunes by the LP phase, and branches on the most fractional item, the nearer side first.
pub fn first_nodes(mut solver: Solver, count: usize) -> Vec<Fixings> {
    let (mut visited, mut stack) = (Vec::new(), vec![vec![None; solver.problem().items()]]);
    while let Some(node) = stack.pop().filter(|_| visited.len() < count) {
        solver.restrict(&node, 0..=i64::MAX).unwrap();
        if !solver.narrow(Phase::Lp).unwrap().value.is_empty() {
            let x = solver.lp_relaxation().unwrap().value.x;
            let from_half = |item: usize| (x[item] - 0.5).abs();
            let free = (0..node.len()).filter(|&item| node[item].is_none());
            if let Some(item) = free.min_by(|&a, &b| from_half(a).total_cmp(&from_half(b))) {
                for taken in [x[item] < 0.5, x[item] >= 0.5] {
                    let mut child = node.clone();
                    child[item] = Some(taken.into());
                    stack.push(child);
                }
            }
        }
        visited.push(node);
    }
    visited
}
