//! Sequences that once gave a wrong answer.

use mkb::unstable::{Engine, Overrides, Random};

use crate::calls::Call::{self, *};
use crate::case::Case;
use crate::data::Data;
use crate::handle::*;

fn replay(profits: &[i64], weights: &[&[i64]], capacities: &[i64], places: i32, calls: &[Call]) {
    let weights = weights.iter().map(|row| row.to_vec()).collect();
    let data = Data { places, ..Data::packing(profits.into(), weights, capacities) };
    assert_eq!(Case { data, calls: calls.into() }.shrunk_failure(), None);
}

#[test]
fn a_cutoff_a_millionth_from_a_value_is_not_taken_for_it() {
    for (places, offset, strict) in [(0, -1e-6, true), (0, 1e-6, false), (2, -1e-6, true), (2, 1e-6, false)] {
        let calls = [DoubleCutoff { rank: 0, offset, strict }, LpPhase, SearchPhase, Solve];
        replay(&[5, 3, 3], &[&[2, 1, 1]], &[2], places, &calls);
    }
}

#[test]
fn the_sparse_lp_gives_its_value_without_the_raised_profits() {
    let mut solver = mkb::Solver::new(mkb::Problem::new(&[3, 2], &[[2, 2]], &[3]).unwrap()).unwrap();
    mkb::unstable::override_search(&mut solver, Overrides { sparse_storage: true, ..Overrides::default() });
    let lp = solver.lp_relaxation().unwrap().value;
    assert!((lp.bound - 4.0).abs() < 1e-12 && (lp.duals[0] - 1.0).abs() < 1e-12, "{lp:?}");
}

#[test]
fn an_upper_bound_is_the_least_double_that_reaches_it() {
    let whole = 1 << 54;
    for (profit, bound) in [(whole, whole), (whole + 1, whole + 4), (whole + 3, whole + 4)] {
        let data = Data::packing(vec![profit], vec![], &[]);
        assert_eq!(data.handle().standing().upper_bound.1 as i64, bound);
    }
}

#[test]
fn an_item_stays_fixed_while_its_quantity_is_zero() {
    let handle = Data::packing(vec![5, 3, 2], vec![], &[]).handle();
    let set_quantities =
        |most: [i32; 3]| assert_eq!(on!(handle, mkb_set_quantities, most.as_ptr(), 3), MKB_OK);
    set_quantities([1, 0, 0]);
    assert_eq!(handle.restrict(&[0, 0, MKB_UNFIXED], (0, i32::MAX)), MKB_OK);
    set_quantities([0, 0, 0]);
    set_quantities([2, 2, 2]);
    assert_eq!((on!(handle, mkb_solve), handle.solution()), (MKB_OK, (4, vec![0, 0, 2])));
}

#[test]
fn threads_that_share_a_tree_list_dominated_solutions_too() {
    let overrides = Overrides { engine: Some(Engine::Sparse), no_shortcuts: true, sparse_storage: true };
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let [profits, first, second] =
            [(); 3].map(|()| (0..9).map(|_| random.between(1, 20)).collect::<Vec<_>>());
        replay(
            &profits,
            &[&first, &second],
            &[40, 40],
            0,
            &[Override(overrides), Threads(2), BestSolutions(300)],
        );
    }
}
