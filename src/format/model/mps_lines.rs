//! The lines of an MPS file, and their fields in the free and in the fixed format.

/// Where the fields of the fixed format start and end. Only there may a name hold spaces.
const FIXED_FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

pub(super) fn data_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with('*'))
}

/// The comments above the first section.
pub(super) fn opening_comments(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim_end).take_while(|line| line.is_empty() || line.starts_with('*'))
}

pub(in crate::format) fn recognises(text: &str) -> bool {
    data_lines(text).take(8).any(|line| line.trim_start().eq_ignore_ascii_case("ROWS"))
        && data_lines(text).any(|line| line.trim_start().eq_ignore_ascii_case("COLUMNS"))
}

pub(super) fn keeps_fixed_columns(line: &str) -> bool {
    let in_a_field = |at: usize| FIXED_FIELDS.iter().any(|&(start, end)| (start..end).contains(&at));
    let line = line.split_once(" $ ").map_or(line, |(data, _)| data);
    !line.starts_with(' ')
        || line.is_ascii() && line.bytes().enumerate().all(|(at, byte)| byte == b' ' || in_a_field(at))
}

/// Fills `fields`, up to a `$` or a `*` that starts a comment. A name may start with one too.
pub(super) fn split<'a>(
    line: &'a str,
    fixed: bool,
    is_name: impl Fn(&str) -> bool,
    fields: &mut Vec<&'a str>,
) {
    fields.clear();
    if fixed {
        let field = |&(start, end): &(usize, usize)| line.get(start..end.min(line.len())).map(str::trim);
        fields.extend(FIXED_FIELDS.iter().filter_map(field).filter(|field| !field.is_empty()));
    } else if line.is_ascii() {
        fields.extend(line.split_ascii_whitespace().take(7));
    } else {
        fields.extend(line.split_whitespace().take(7));
    }
    if let Some(comment) =
        fields.iter().skip(2).position(|field| field.starts_with(['$', '*']) && !is_name(field))
    {
        fields.truncate(comment + 2);
    }
}
