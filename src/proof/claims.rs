//! What a solver's state claims, each as a formula that has no solution, or one that has.
//!
//! Let z be the value that every wanted solution reaches: the host's cutoff, or among the optima the best
//! value known. The ends of the range are shown for all solutions worth z or more. Those include the optima
//! only if some solution is worth z, which the witness of the value shows.

use crate::model::Cutoff;
use crate::range::Query;

/// Every name that a statement can have.
pub(super) const NAMES: [&str; 7] =
    ["empty", "value", "lower", "upper", "value_witness", "lower_witness", "upper_witness"];

/// The model and the restriction with these limits added, in whole profit units and in items.
#[derive(Debug, Clone, Copy)]
pub(super) struct Statement {
    pub name: &'static str,
    pub least_value: Option<i128>,
    pub least_count: Option<i128>,
    pub most_count: Option<i128>,
    /// The count of a solution, if the statement is that there is one. Otherwise it is that there is none.
    pub witness: Option<usize>,
}

fn least_admitted(cutoff: Cutoff) -> Option<i128> {
    (cutoff != Cutoff::NONE).then(|| i128::from(cutoff.value()) + 1)
}

/// The statements that stand, the cheaper ones first.
pub(super) fn statements(query: &Query) -> Vec<Statement> {
    let [empty, value, lower, upper, value_witness, lower_witness, upper_witness] = NAMES;
    let worth = |name, least_value| Statement {
        name,
        least_value,
        least_count: None,
        most_count: None,
        witness: None,
    };
    let cutoff = query.wanted_cutoff();
    let Some((least, most)) = query.open_counts() else { return vec![worth(empty, least_admitted(cutoff))] };
    let wanted = |name| worth(name, least_admitted(cutoff));
    let (incumbent, mut statements) = (query.shared.incumbent(), Vec::new());
    if let Some(best) = incumbent.best() {
        statements.push(Statement {
            witness: Some(best.units),
            ..worth(value_witness, Some(best.whole_value.into()))
        });
    }
    for (name, count) in [(lower_witness, least), (upper_witness, most)] {
        if incumbent.value_at(count).is_some_and(|value| cutoff.admits(value)) {
            let limit = Some(count as i128);
            statements.push(Statement {
                least_count: limit,
                most_count: limit,
                witness: Some(count),
                ..wanted(name)
            });
        }
    }
    statements.extend([
        Statement { most_count: Some(least as i128 - 1), ..wanted(lower) },
        Statement { least_count: Some(most as i128 + 1), ..wanted(upper) },
        worth(value, Some(i128::from(query.proven.upper_bound()) + 1)),
    ]);
    statements
}
