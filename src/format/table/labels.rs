//! What the label of a record says, and the apostrophe that keeps a name from saying anything.
//!
//! The same apostrophe keeps a spreadsheet from taking a name for a formula.

use super::header::Header;
use crate::format::sheet::Cell;
use crate::format::spelling::is_amount;
use crate::format::words::{Role, folded, has_phrase, optimisation, words};

/// What a row beside the totals holds in a sheet that was set up for a solver.
const USAGE_WORDS: &str = "used|usage|utilized|utilised|utilization|utilisation|consumed|consumption|spent|slack|\
    remaining|unused|lhs|average|avg|mean|selected|chosen|allocated|sumproduct|overall|\
    solution|result|actual|planned|in use|verbraucht|genutzt|usado";

/// Whether a header stands over names or running numbers.
pub(super) fn is_label_header(header: &str) -> bool {
    let words = words(header);
    header == "#" || !words.is_empty() && words.iter().all(|word| Role::Name.is(word) || Role::Index.is(word))
}

/// `budget` is a resource as a header, and a capacity as a label.
pub(super) fn labels_capacities(cell: Cell) -> bool {
    let label = keyword(cell.inside());
    !cell.is_number()
        && (Role::Capacity.is_in(label) || words(label).iter().any(|word| word.starts_with("budget")))
}

pub(super) fn is_total(label: &str) -> bool {
    Role::Total.is_in(label) && words(label).iter().all(|word| Role::Total.is(word) || word == "grand")
}

pub(super) fn speaks_of_usage(label: &str) -> bool {
    has_phrase(&words(label), USAGE_WORDS)
}

/// Such as `Total`, `Used` or `Total cost`, but not `Used car`.
pub(super) fn is_summary(label: &str) -> bool {
    let is_key = |word: &String| Role::Total.is(word) || speaks_of_usage(word);
    let is_filler = |word: &String| {
        [Role::Weight, Role::Profit, Role::Capacity, Role::Name].iter().any(|role| role.is(word))
            || ["grand", "of", "all", "resource", "resources", "amount", "budget", "portfolio", "plan"]
                .contains(&&**word)
    };
    let words = words(label);
    words == ["in", "use"]
        || words.iter().any(is_key) && words.iter().all(|word| is_key(word) || is_filler(word))
}

pub(super) fn is_constant(label: &str) -> bool {
    // The length spares most items' names the folding.
    label.len() >= "objectiveconstant".len() && folded(label) == "objectiveconstant"
}

fn needs_guard(name: &str, is_header: bool) -> bool {
    let name = name.trim_start_matches('\'');
    let is_keyword = match is_header {
        true => {
            name.trim().is_empty()
                || is_amount(name)
                || is_label_header(name)
                || is_total(name)
                || Role::Profit.is(name)
                || optimisation(&words(name)).is_some()
                || !Header::parse(name).is_plain()
        }
        false => is_summary(name) || is_constant(name),
    };
    is_keyword || name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r'])
}

pub(in crate::format) fn guarded(name: &str, is_header: bool) -> String {
    format!("{}{name}", if needs_guard(name, is_header) { "'" } else { "" })
}

pub(in crate::format) fn unguarded(text: &str, is_header: bool) -> &str {
    text.strip_prefix('\'').filter(|name| needs_guard(name, is_header)).unwrap_or(text)
}

/// The text to look for keywords in. A guarded one gives a lone apostrophe: no keyword, but not empty either.
pub(super) fn keyword(text: &str) -> &str {
    if text.starts_with('\'') { "'" } else { text.trim() }
}
