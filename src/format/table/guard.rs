//! A leading apostrophe keeps a name from being taken for a formula by a spreadsheet, or for a keyword by us.

use crate::format::spelling::is_number;
use crate::format::words::{Role, words};

/// Whether a header stands over names or running numbers.
pub(super) fn is_label_header(header: &str) -> bool {
    let words = words(header);
    header == "#" || !words.is_empty() && words.iter().all(|word| Role::Name.is(word) || Role::Index.is(word))
}

fn needs_guard(name: &str, is_header: bool) -> bool {
    let name = name.trim_start_matches('\'');
    let is_keyword = match is_header {
        true => {
            name.trim().is_empty()
                || is_number(name)
                || is_label_header(name)
                || is_total(name)
                || Role::Profit.is(name)
        }
        false => is_total(name),
    };
    is_keyword || name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r'])
}

pub(super) fn is_total(label: &str) -> bool {
    Role::Total.is_in(label) && words(label).iter().all(|word| Role::Total.is(word) || word == "grand")
}

pub(in crate::format) fn guarded(name: &str, is_header: bool) -> String {
    format!("{}{name}", if needs_guard(name, is_header) { "'" } else { "" })
}

pub(super) fn unguarded(text: &str, is_header: bool) -> &str {
    text.strip_prefix('\'').filter(|name| needs_guard(name, is_header)).unwrap_or(text)
}

/// The text, unless it is guarded against being read as a keyword.
pub(super) fn keyword(text: &str) -> &str {
    if text.starts_with('\'') { "'" } else { text.trim() }
}
