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

    pub(super) fn stop_cause(&self) -> &'static str {
        let spent = self.solver.statistic("work").unwrap_or(0) as f64;
        let has_spent = |limit: u64| spent >= (super::SHARE_BEFORE_FIXINGS * limit as f64).floor();
        match (self.shared.time_limit, self.shared.work_limit) {
            _ if self.signals.have_come() => "signal",
            _ if self.has_lacked_memory => "memory",
            (Some(_), work) if !work.is_some_and(has_spent) => "time",
            _ => "work",
        }
    }

    /// "Stopped by Ctrl-C", or by a limit.
    pub fn stopped_by(&self) -> String {
        match self.stop_cause() {
            "signal" if self.signals.is_sigterm() => "Stopped by SIGTERM".into(),
            "signal" => "Stopped by Ctrl-C".into(),
            limit => format!("Stopped by the {limit} limit"),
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
