//! Both forms of the inverse against dense arithmetic.

use super::BasisInverse;
use super::bit_queue::BitQueue;
use crate::base::budget::Budget;
use crate::base::random::Random;
use crate::model::SparseProblem;
use crate::relax::sparse_lp::basis::SparseBasis;
use crate::relax::sparse_lp::matrix::ScaledMatrix;
use crate::relax::sparse_lp::vector::SparseVector;

/// A random matrix under its slack basis.
struct Fixture {
    matrix: ScaledMatrix,
    basis: SparseBasis,
    inverse: BasisInverse,
    column: SparseVector,
    row: Vec<(u32, f64)>,
}

impl Fixture {
    /// The last item is a copy of the first.
    fn new(random: &mut Random, mut inverse: BasisInverse, budget: &mut Budget) -> Self {
        let (rows, items) = (1 + random.below(40), 2 + random.below(60));
        let (one_in, largest) = (1 + random.below(12), [1, 9][random.below(2)]);
        let mut matrix =
            ScaledMatrix::new(&SparseProblem { profits: vec![0; items], ..SparseProblem::default() })
                .unwrap();
        let mut basis = SparseBasis::of_items(&vec![0.0; items], vec![1.0; items]).unwrap();
        for row in 0..rows {
            if row == rows / 2 {
                matrix.make_permanent(budget).unwrap();
            }
            let draw = |_| random.between(-largest, largest) * i64::from(random.below(one_in) == 0);
            let mut weights: Vec<i64> = (1..items).map(draw).collect();
            weights.push(weights[0]);
            let terms: Vec<_> = (0..).zip(weights).filter(|term| term.1 != 0).collect();
            matrix.push(&terms).unwrap();
            basis.add_row(0.0, (0.0, 0.0)).unwrap();
            inverse.add_row(&mut basis, &matrix, budget).unwrap();
        }
        matrix.index_columns(budget).unwrap();
        let mut fixture = Self { matrix, basis, inverse, column: SparseVector::default(), row: Vec::new() };
        fixture.column.reset(rows).unwrap();
        fixture.rebuild(budget);
        fixture
    }

    fn rebuild(&mut self, budget: &mut Budget) -> bool {
        self.inverse.rebuild(&mut self.basis, &self.matrix, &mut self.column, budget).unwrap()
    }

    /// Brings in a random variable, at the position where its pivot is largest.
    fn pivot(&mut self, random: &mut Random, budget: &mut Budget) {
        let Self { matrix, basis, inverse, column, row } = self;
        let entering = random.below(basis.values.len());
        inverse.solve(basis, matrix.column(entering), column, budget).unwrap();
        let size = |position: &usize| column.values[*position].abs();
        let position = (0..basis.basic.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap();
        if basis.position(entering).is_none() && size(&position) > 0.1 {
            inverse.row(basis, position, row, budget).unwrap();
            inverse.exchange(basis, (position, entering), (column, row), budget).unwrap();
        }
    }

    /// The inverse times the basis is the identity, by columns and by rows. Returns the rows' squared norms.
    fn check(&mut self, budget: &mut Budget) -> Vec<f64> {
        let Self { matrix, basis, inverse, column, row } = self;
        let check_position = |position: usize| {
            inverse.solve(basis, matrix.column(basis.basic[position] as usize), column, budget).unwrap();
            inverse.row(basis, position, row, budget).unwrap();
            let mut dense = vec![0.0; basis.basic.len()];
            row.iter().for_each(|&(row, entry)| dense[row as usize] += entry);
            for (other, &variable) in basis.basic.iter().enumerate() {
                let product: f64 =
                    matrix.column(variable as usize).map(|(row, weight)| weight * dense[row as usize]).sum();
                let expected = f64::from(other == position);
                assert!((product - expected).abs() < 1e-8 && (column.values[other] - expected).abs() < 1e-8);
            }
            dense.iter().map(|entry| entry * entry).sum()
        };
        (0..basis.basic.len()).map(check_position).collect()
    }
}

fn for_both_forms(test: impl Fn(&mut Fixture, &mut Random, &mut Budget)) {
    for seed in 0..300 {
        for inverse in [BasisInverse::explicit(), BasisInverse::factored()] {
            let (random, budget) = (&mut Random::new(seed), &mut Budget::unlimited());
            test(&mut Fixture::new(random, inverse, budget), random, budget);
        }
    }
}

#[test]
fn pivots_and_rebuilds_keep_the_inverse_and_its_norms() {
    for_both_forms(|fixture, random, budget| {
        for _ in 0..3 {
            (0..30).for_each(|_| fixture.pivot(random, budget));
            for (norm, kept) in fixture.check(budget).iter().zip(&fixture.basis.norms) {
                assert!((norm - kept).abs() <= 1e-4 + 1e-6 * norm, "{norm} {kept}");
            }
            assert_eq!(fixture.rebuild(budget), fixture.inverse.is_factored());
            fixture.check(budget);
        }
    });
}

#[test]
fn restoring_undoes_pivots() {
    for_both_forms(|fixture, random, budget| {
        (0..20).for_each(|_| fixture.pivot(random, budget));
        let mut saved = SparseBasis::default();
        saved.copy_from(&fixture.basis, budget).unwrap();
        fixture.inverse.save(budget).unwrap();
        for _ in 0..2 {
            (0..10).for_each(|_| fixture.pivot(random, budget));
            fixture.basis.copy_from(&saved, budget).unwrap();
            fixture.inverse.restore(budget).unwrap();
            fixture.check(budget);
        }
    });
}

#[test]
fn a_singular_basis_is_repaired() {
    for_both_forms(|fixture, random, budget| {
        let (rows, copy) = (fixture.basis.basic.len(), fixture.basis.items - 1);
        let others = (1..copy).filter(|_| random.below(2) == 0);
        for (position, item) in (0..rows).zip([0, copy].into_iter().chain(others)) {
            fixture.basis.exchange(position, item).unwrap();
        }
        fixture.rebuild(budget);
        assert!(fixture.basis.position(0).is_none() || fixture.basis.position(copy).is_none());
        fixture.check(budget);
    });
}

#[test]
fn the_queue_yields_indices_in_order() {
    let (mut random, mut queue) = (Random::new(1), BitQueue::default());
    for length in [1, 64, 65, 5_000, 600_000] {
        queue.reset(length).unwrap();
        let mut expected: std::collections::BTreeSet<_> = (0..300).map(|_| random.below(length)).collect();
        expected.iter().for_each(|&index| queue.insert(index as u32));
        for _ in 0..151 {
            assert_eq!(queue.pop::<true>(), expected.pop_first());
            assert_eq!(queue.pop::<false>(), expected.pop_last());
        }
    }
}
