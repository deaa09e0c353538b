//! Cuts for sparse rows. The search's separators only suggest them: each is then derived as a lemma, by a small
//! tree that refutes its opposite from the rows around it.

use super::derivation::{ConstraintId, Derivation};
use super::failure::{ProofFailure, Written};
use super::system::{Inequality, System};
use super::tree;
use crate::base::budget::{Budget, MILLISECOND, Step};
use crate::base::{memory, sorting};
use crate::model::{Domain, Rows, SparseProblem, Term};
use crate::relax::sparse_lp::{Ending, Simplex};
use crate::search::{Families, separate};

const MOST_ROUNDS: usize = 60;
/// A round has stalled if it closes less than this share of the gap, and so many in a row end the rounds.
const STALL: (f64, usize) = (0.005, 4);
/// A cut whose lemma takes more work is left out.
const LEMMA_WORK: u64 = 20 * MILLISECOND;
/// Each lemma passes over all items.
const MOST_ITEMS: usize = 50_000;

/// Appends cuts to the rows of `problem`, and their constraints to `ids`. The value has to reach `needed`.
pub(super) fn add(
    mut problem: SparseProblem,
    needed: f64,
    ids: &mut Vec<ConstraintId>,
    derivation: &mut Derivation,
    budget: &mut Budget,
) -> Written<SparseProblem> {
    if System::is_dense(&problem) || problem.items() > MOST_ITEMS {
        return Ok(problem);
    }
    for (terms, capacity) in suggest(&problem, needed, budget)?.iter() {
        if let Some(id) = derive(&problem, ids, (terms, capacity), derivation, budget)? {
            // The columns lack the cuts until the end, so lemmas rest on the formula's rows alone.
            problem.rows.push(terms, capacity)?;
            memory::push(ids, id)?;
        }
    }
    Ok(problem.reindexed(budget)?)
}

/// The cuts that are tight at the LP's solution after the last round.
fn suggest(problem: &SparseProblem, needed: f64, budget: &mut Budget) -> Step<Rows> {
    let mut simplex = Simplex::new(problem, &Rows::default(), budget)?;
    let (domain, most_pivots) =
        (Domain::new(problem, budget)?, 1000 + 20 * (problem.items() + problem.rows.len()));
    let (mut before, mut stalls) = (f64::INFINITY, 0);
    for round in 0.. {
        simplex.follow(&domain, budget)?;
        if simplex.solve(needed - 0.01, most_pivots, budget)? != Ending::Optimal {
            break;
        }
        simplex.drop_slack_cuts(budget)?;
        let bound = simplex.objective();
        stalls = if std::mem::replace(&mut before, bound) - bound < STALL.0 * (bound + 1.0 - needed) {
            stalls + 1
        } else {
            0
        };
        if round == MOST_ROUNDS || stalls == STALL.1 {
            break;
        }
        let cuts = separate(problem, &domain, &mut simplex, Families::Sparse, budget)?;
        if cuts.len() == 0 {
            break;
        }
        simplex.add_rows(cuts.iter(), budget)?;
    }
    let mut cuts = Rows::default();
    simplex.cuts().try_for_each(|(terms, capacity)| cuts.push(terms, capacity))?;
    Ok(cuts)
}

/// Writes the lemma of a cut, if a short one is found: from one row that holds all its items, or else from the
/// rows that hold two of them.
fn derive(
    problem: &SparseProblem,
    ids: &[ConstraintId],
    (terms, capacity): (&[Term], i64),
    derivation: &mut Derivation,
    budget: &mut Budget,
) -> Written<Option<ConstraintId>> {
    let met = terms.iter().flat_map(|term| problem.column(term.0)).map(|entry| entry.0 as usize);
    let mut met = memory::gathered(met, budget)?;
    sorting::sort(&mut met, budget)?;
    let holding =
        |least: usize| met.chunk_by(|a, b| a == b).filter(move |run| run.len() >= least).map(|run| run[0]);
    let (singles, all) = (memory::collected(holding(terms.len()))?, memory::collected(holding(2))?);
    let opposite = memory::collected(terms.iter().map(|&(item, weight)| (item, -weight)))?;
    for sources in singles.chunks(1).chain([&all[..]]) {
        let mut rows = Rows::default();
        sources.iter().try_for_each(|&row| rows.push(problem.rows.get(row), problem.rows.capacities[row]))?;
        let lemma = |derivation: &mut Derivation, budget: &mut Budget| -> Written<ConstraintId> {
            let id = derivation.assume_row(&opposite, -capacity - 1, budget)?;
            let denial = Inequality { terms: &opposite, capacity: -capacity - 1, id };
            let problem = System::maximising(&opposite, rows.try_clone()?, problem.items(), budget)?;
            let ids = memory::collected(sources.iter().map(|&row| ids[row]))?;
            tree::refute(&System::new(problem, ids, denial, budget)?, derivation, budget)?;
            Ok(derivation.close_case())
        };
        // Text cannot be taken back, so the lemma is tried out first.
        let rehearsed = budget.within(LEMMA_WORK + 100 * problem.items() as u64, |budget| {
            match lemma(&mut derivation.rehearsal()?, budget) {
                Err(ProofFailure::Halted(halt)) => Err(halt),
                result => Ok(result.is_ok()),
            }
        })?;
        if rehearsed == Some(true) {
            return lemma(derivation, budget).map(Some);
        }
    }
    Ok(None)
}
