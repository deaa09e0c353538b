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
fn a_sum_of_seven_large_weights_is_not_searched_unit_by_unit() {
    let weights = [453894376, -323153024, -367010230, 778336084, 824205884, -795063587, -371944245];
    let mut solver = mkb::Solver::new(mkb::Problem::new(&weights, &[[0; 7]; 0], &[]).unwrap()).unwrap();
    solver.set_quantities(&[1, 2, 9, 1, 1, 9, 4]).unwrap();
    solver.add_row(&Vec::from_iter(weights.into_iter().enumerate()), None, Some(-5010295732)).unwrap();
    solver.set_work_limit(Some(100_000_000));
    assert_eq!(solver.exact_fixings(&mut [None; 7]), Ok(mkb::Outcome { status: mkb::Status::Ok, value: 7 }));
}

#[test]
fn walks_without_memory_for_a_proof_do_not_go_on_for_ever() {
    let profits = [
        188, 106, 506, 612, 197, 906, 626, 980, 780, 972, 425, 615, 112, 258, 583, 218, 744, 567, 895, 99,
        166, 739, 893,
    ];
    let budget = [
        583, 773, 317, 318, 483, 660, 693, 307, 763, 992, 428, 906, 593, 888, 810, 913, 665, 788, 930, 714,
        812, 319, 778,
    ];
    let equation = [
        4, 139, 775, 727, 19, 735, 823, 700, 377, 297, 305, 709, 408, 422, 718, 258, 768, 689, 300, 328, 194,
        465, 744,
    ];
    let demand = [
        162, 263, 931, 134, 523, 441, 915, 561, 845, 852, 623, 605, 911, 512, 109, 954, 817, 320, 265, 175,
        534, 992, 734,
    ];
    let mut solver = mkb::Solver::new(mkb::Problem::new(&profits, &[budget], &[2600]).unwrap()).unwrap();
    for (weights, lower, upper) in [(equation, 1149, Some(1149)), (demand, 2355, None)] {
        solver.add_row(&Vec::from_iter(weights.into_iter().enumerate()), Some(lower), upper).unwrap();
    }
    solver.set_memory_limit(Some(1023));
    solver.set_work_limit(Some(5_000_000_000));
    assert_eq!(solver.solve(), Ok(mkb::Status::Stopped));
    assert_eq!(solver.statistic("stopped_by_memory"), Ok(1));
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
