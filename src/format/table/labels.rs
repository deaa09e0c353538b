//! What the label of a record says, and the apostrophe that keeps a name from saying anything.
//!
//! The same apostrophe keeps a spreadsheet from taking a name for a formula.

use super::header::Header;
use crate::format::relation::Relation;
use crate::format::spelling::{is_amount, is_error_value};
use crate::format::unused::is_label_header;
use crate::format::words::{Role, folded, optimisation, words};

/// What a record says that its numbers are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    Total,
    Mean,
    /// The sums of some of the items.
    Used,
    /// What those leave of the limits.
    Slack,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Summary {
    pub claim: Claim,
    /// As `Total cost` does, but not `Total station` or `Used car`.
    pub says_no_more: bool,
}

impl Summary {
    pub fn of(label: &str) -> Option<Self> {
        let claim = |word: &String| match word.as_str() {
            "used" | "usage" | "utilized" | "utilised" | "utilization" | "utilisation" | "consumed"
            | "consumption" | "spent" | "lhs" | "selected" | "chosen" | "allocated" | "sumproduct"
            | "solution" | "result" | "actual" | "planned" | "overall" | "verbraucht" | "genutzt"
            | "usado" => Some(Claim::Used),
            "slack" | "remaining" | "unused" => Some(Claim::Slack),
            "average" | "avg" | "mean" => Some(Claim::Mean),
            word => Role::Total.has(word).then_some(Claim::Total),
        };
        let is_filler = |word: &String| {
            [Role::Weight, Role::Profit, Role::Capacity, Role::Name].iter().any(|role| role.has(word))
                || ["grand", "of", "all", "resource", "resources", "amount", "budget", "portfolio", "plan"]
                    .contains(&&**word)
        };
        let words = words(label);
        if words == ["in", "use"] {
            return Some(Self { claim: Claim::Used, says_no_more: true });
        }
        let last = words.iter().filter_map(claim).max_by_key(|&claim| claim as u8)?;
        Some(Self {
            claim: last,
            says_no_more: words.iter().all(|word| claim(word).is_some() || is_filler(word)),
        })
    }
}

pub(super) fn says_total(label: &str) -> bool {
    Summary::of(label).is_some_and(|summary| summary.claim == Claim::Total)
}

/// `budget` is a resource as a header, and a capacity as a label.
pub(super) fn labels_capacities(label: &str) -> bool {
    let label = keyword(label);
    !is_amount(label)
        && words(label).iter().any(|word| Role::Capacity.has(word) || word.starts_with("budget"))
}

/// Such as `Limit` or `Minimum`, and nothing else.
pub(super) fn names_only_limits(label: &str) -> bool {
    labels_capacities(label) && words(label).len() == 1 || Relation::spelt(keyword(label)).is_some()
}

pub(super) fn is_constant(label: &str) -> bool {
    // The length spares most items' names the folding.
    label.len() >= "objectiveconstant".len() && folded(label) == "objectiveconstant"
}

/// It may only grow, or the apostrophes in earlier exports would stay.
fn needs_guard(name: &str, is_header: bool) -> bool {
    let name = name.trim_start_matches('\'');
    let is_keyword = match is_header {
        true => {
            is_amount(name)
                || is_label_header(name)
                || says_total(name)
                || Role::Profit.is(name)
                || optimisation(&words(name)).is_some()
                || !Header::parse(name).is_plain()
        }
        false => Summary::of(name).is_some() || is_constant(name) || names_only_limits(name),
    };
    is_keyword
        || name.trim().is_empty()
        || is_error_value(name)
        || name.trim_start().starts_with(['=', '+', '-', '@'])
        || name.starts_with(['\t', '\r'])
}

pub(in crate::format) fn guarded(name: &str, is_header: bool) -> String {
    format!("{}{name}", if needs_guard(name, is_header) { "'" } else { "" })
}

pub(in crate::format) fn unguarded(text: &str, is_header: bool) -> &str {
    text.strip_prefix('\'').filter(|name| needs_guard(name, is_header)).unwrap_or(text)
}

/// What a guarded text has in place of its words: no keyword, but not empty either.
pub(super) const GUARDED: &str = "'";

/// The text to look for keywords in.
pub(super) fn keyword(text: &str) -> &str {
    if text.starts_with('\'') { GUARDED } else { text.trim() }
}
