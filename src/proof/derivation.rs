//! The steps of a proof in VeriPB's format 3.0, and the numbers that the checker gives their results.
//!
//! A case is a subproof by contradiction. When it ends, the checker deletes all that was derived in it, so it
//! holds no more constraints than one path of the tree has.
//!
//! | Step | In the proof |
//! |---|---|
//! | A row is saturated, and divided by its common divisor | `pol ROW s DIVISOR d;` |
//! | A cut, as a lemma with a small tree of its own | `pbc CUT : subproof … qed : -1;` |
//! | An LP refutes a node, or its reduced costs fix items | `pol ROW u * ROW v * + …;` |
//! | The first side of a branching, on an item or on a group's count | `pbc OPPOSITE : subproof` |
//! | That side is refuted by the constraints on its path | `rup >= 1 : REASONS; qed : -1;` |
//! | A dense row without its fixed items, for a faster check | `pol ROW STATES m * +; ia SHORTER : -1;` |

use super::failure::Written;
use super::text::TextFile;
use super::variables::Variables;
use crate::base::budget::Budget;
use crate::base::memory::OutOfMemory;
use crate::model::Term;

/// A constraint's number in the checker, from 1.
pub(super) type ConstraintId = u64;

pub(super) struct Derivation<'a> {
    text: TextFile,
    pub variables: &'a Variables,
    last: ConstraintId,
}

impl<'a> Derivation<'a> {
    /// Starts the proof about a formula of so many constraints.
    pub fn new(mut text: TextFile, variables: &'a Variables, constraints: ConstraintId) -> Self {
        text.put("pseudo-Boolean proof version 3.0\nf ").number(constraints).put(";\n");
        Self { text, variables, last: constraints }
    }

    /// A derivation that goes on from here, and whose text goes nowhere.
    pub fn rehearsal(&self) -> Result<Self, OutOfMemory> {
        Ok(Self { text: TextFile::new(None)?, ..*self })
    }

    fn derived(&mut self, ending: &str) -> ConstraintId {
        self.text.put(ending);
        self.last += 1;
        self.last
    }

    /// Names a constraint by its number, or by how far back it is if that is shorter.
    #[inline]
    fn refer(&mut self, id: ConstraintId) -> &mut TextFile {
        let back = self.last + 1 - id;
        self.text.put(" ").number(if 10 * back < id { -i128::from(back) } else { id.into() })
    }

    /// Adds up constraints, of which there is at least one, each times a positive multiplier.
    pub fn sum(&mut self, parts: impl Iterator<Item = (ConstraintId, i128)>) -> ConstraintId {
        self.text.put("pol");
        for (index, (id, multiplier)) in parts.enumerate() {
            let text = self.refer(id);
            if multiplier > 1 {
                text.put(" ").number(multiplier).put(" *");
            }
            if index > 0 {
                text.put(" +");
            }
        }
        self.derived(";\n")
    }

    /// Saturates a constraint and then divides it.
    pub fn tighten(&mut self, id: ConstraintId, divisor: i64) -> ConstraintId {
        self.text.put("pol");
        self.refer(id).put(" s ").number(divisor);
        self.derived(" d;\n")
    }

    /// Derives `terms · x ≥ least`, which is what remains of the constraint `id` without its other variables.
    pub fn weaken(
        &mut self,
        id: ConstraintId,
        (terms, least): (&[Term], i128),
        budget: &mut Budget,
    ) -> Written<ConstraintId> {
        self.variables.sum(self.text.put("ia "), terms, budget)?;
        self.text.put(">= ").number(least).put(" :");
        self.refer(id);
        Ok(self.derived(";\n"))
    }

    /// Opens the case that `column` has this state.
    pub fn assume_state(&mut self, column: u32, taken: bool) -> ConstraintId {
        self.variables.literal(self.text.put("pbc 1 "), column, !taken);
        self.derived(">= 1 : subproof\n")
    }

    /// Opens the case `terms · x ≤ capacity`.
    pub fn assume_row(
        &mut self,
        terms: &[Term],
        capacity: i64,
        budget: &mut Budget,
    ) -> Written<ConstraintId> {
        self.variables.sum(self.text.put("pbc "), terms, budget)?;
        self.text.put(">= ").number(i128::from(capacity) + 1);
        Ok(self.derived(" : subproof\n"))
    }

    /// Derives in one constraint all the states that propagating `reasons` gives.
    pub fn gather(
        &mut self,
        states: impl Iterator<Item = (u32, bool)>,
        reasons: &[ConstraintId],
        budget: &mut Budget,
    ) -> Written<ConstraintId> {
        self.text.put("rup ");
        let mut count = 0u64;
        for (column, taken) in states {
            self.variables.literal(self.text.put("1 "), column, taken);
            self.text.settle(budget)?;
            count += 1;
        }
        self.text.put(">= ").number(count);
        Ok(self.by_propagating(reasons))
    }

    /// Derives `0 ≥ 1` from the conflict that propagating `reasons` ends in.
    pub fn contradiction(&mut self, reasons: &[ConstraintId]) -> ConstraintId {
        self.text.put("rup >= 1");
        self.by_propagating(reasons)
    }

    fn by_propagating(&mut self, reasons: &[ConstraintId]) -> ConstraintId {
        self.text.put(" :");
        for &id in reasons {
            self.refer(id);
        }
        self.derived(" ~;\n")
    }

    /// Ends the innermost case, whose contradiction was the last step. The result is the opposite of the case.
    pub fn close_case(&mut self) -> ConstraintId {
        self.derived("qed : -1;\n")
    }

    #[inline]
    pub fn settle(&mut self, budget: &mut Budget) -> Written<()> {
        self.text.settle(budget)
    }

    /// Ends a proof whose last step was a contradiction.
    pub fn conclude_unsatisfiable(mut self, budget: &mut Budget) -> Written<()> {
        self.text.put("output NONE;\nconclusion UNSAT : ").number(self.last);
        self.end(budget)
    }

    /// Ends a proof with a solution of the formula.
    pub fn conclude_satisfiable(mut self, columns: &[bool], budget: &mut Budget) -> Written<()> {
        self.text.put("output NONE;\nconclusion SAT : ");
        if columns.is_empty() {
            // The checker takes an empty list for no solution at all.
            self.text.put("~unused");
        }
        for (column, &taken) in (0..).zip(columns) {
            self.variables.literal(&mut self.text, column, taken);
            self.text.settle(budget)?;
        }
        self.end(budget)
    }

    fn end(mut self, budget: &mut Budget) -> Written<()> {
        self.text.put(";\nend pseudo-Boolean proof;\n");
        self.text.close(budget)
    }
}
