//! What a run's instance, items and ending are called.

use mkb::Decimal;
use mkb::unstable::{Items, counted};

use super::Run;
use crate::display;

impl Run<'_> {
    /// What is counted: "item", or "unit" if some item may be taken more than once.
    pub fn unit(&self) -> &'static str {
        if (0..self.problem().items()).any(|item| self.problem().is_counted(item) && !self.is_binary(item)) {
            "unit"
        } else {
            "item"
        }
    }

    pub fn items(&self) -> Items<'_> {
        Items { count: self.problem().items(), names: &self.item_names, continuous: &self.continuous }
    }

    pub fn item_name(&self, item: usize) -> String {
        self.items().name(item)
    }

    pub fn names_items(&self) -> bool {
        !self.item_names.is_empty()
    }

    pub fn constraint_name(&self, row: usize) -> String {
        self.constraint_names.get(row).cloned().unwrap_or_else(|| (row + 1).to_string())
    }

    /// "Stopped by Ctrl-C", or by a limit.
    pub fn stopped_by(&self) -> &'static str {
        let has_spent = |limit| self.solver.statistic("work").is_ok_and(|work| work.unsigned_abs() >= limit);
        match (self.signals.have_come(), self.shared.time_limit, self.shared.work_limit) {
            (true, ..) if self.signals.is_sigterm() => "Stopped by SIGTERM",
            (true, ..) => "Stopped by Ctrl-C",
            (_, Some(limit), _) if self.start.elapsed() >= limit => "Stopped by the time limit",
            (.., Some(limit)) if has_spent(limit) => "Stopped by the work limit",
            _ => "Stopped by the memory limit",
        }
    }

    /// The name and the size, for a person.
    pub fn heading(&self) -> String {
        let problem = self.problem();
        let (items, constraints) =
            (counted(problem.items(), "item"), counted(problem.constraints(), "constraint"));
        format!("{} ({items}, {constraints})", display::printable(&self.name))
    }

    /// The sentence for a proof that no solution is wanted.
    pub fn no_solution(&self, cutoff: Option<Decimal>) -> String {
        let fixed = if self.has_fixings { " with these items fixed" } else { "" };
        let cause = if cutoff.is_none() { ": the constraints cannot all be met" } else { "" };
        format!("there is no solution{}{fixed}{cause}.", self.wording.reaching(cutoff))
    }
}
