//! Proofs of what a solver claims, in the formats of the checker VeriPB.
//!
//! The search leaves no trace. This is a pass of its own, which knows the answer and refutes each claim's
//! denial anew, with only such steps as the checker can follow.

mod claims;
mod combination;
mod cuts;
mod derivation;
mod failure;
mod folder;
mod formula;
mod guide;
mod lp;
mod refutation;
mod system;
mod text;
mod trail;
mod tree;
mod variables;
mod witness;

use std::path::Path;

use claims::Statement;
use derivation::Derivation;
pub(crate) use failure::ProofFailure;
use failure::Written;
use folder::{GUIDE, ProofFolder, file_names};
pub use folder::{force_proof, proof_file_names};
use formula::Subject;
use variables::Variables;

use crate::base::budget::Budget;
use crate::model::{Model, Problem};
use crate::range::Query;

/// Writes a formula and a proof for each statement that stands, and whose name `is_chosen`.
pub(crate) fn write(
    path: &Path,
    (problem, model): (&Problem, &Model),
    query: &Query,
    is_chosen: &dyn Fn(&str) -> bool,
    budget: &mut Budget,
) -> Written<()> {
    budget.poll()?;
    let encoding = query.shared.encoding;
    let (variables, fingerprint) = (Variables::new(encoding, budget)?, problem.fingerprint_within(budget)?);
    let subject =
        &Subject { problem, encoding, model, restriction: query.restriction, variables, fingerprint };
    let mut statements = claims::statements(query);
    statements.retain(|statement| is_chosen(statement.name));
    let mut folder = ProofFolder::open(path)?;
    let mut witnesses = Vec::new();
    for statement in &statements {
        budget.log(format_args!("proof: writing {}", statement.name));
        witnesses.push(prove(subject, statement, query, &mut folder, budget)?);
    }
    let mut text = folder.create(GUIDE.into())?;
    guide::begin(&mut text, subject);
    for (statement, witness) in statements.iter().zip(&witnesses).rev() {
        guide::describe(&mut text, subject, statement, witness.as_deref(), budget)?;
    }
    guide::end(&mut text, &statements, query.request.wanted);
    text.close(budget)?;
    Ok(folder.publish()?)
}

/// Writes the two files of a statement. Returns its witness, if it has one.
fn prove(
    subject: &Subject,
    statement: &Statement,
    query: &Query,
    folder: &mut ProofFolder,
    budget: &mut Budget,
) -> Written<Option<Vec<bool>>> {
    let [formula_name, proof_name] = file_names(statement.name);
    let premises = formula::write(subject, statement, folder.create(formula_name)?, budget)?;
    let mut derivation = Derivation::new(folder.create(proof_name)?, &subject.variables, premises.written);
    let Some(count) = statement.witness else {
        refutation::refute(premises, &mut derivation, budget)?;
        return derivation.conclude_unsatisfiable(budget).map(|()| None);
    };
    let columns = witness::with_count(query, count, budget)?;
    derivation.conclude_satisfiable(&columns, budget).map(|()| Some(columns))
}
