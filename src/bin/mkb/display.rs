//! Text for a terminal: safe names, aligned tables, and figures in words.

use std::fmt::Display;
use std::io::{self, Write};

use mkb::{CountRange, Decimal};
use unicode_width::UnicodeWidthStr;

/// One line on standard error. A closed one is no reason to stop.
pub fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// `text` with line breaks, terminal codes and changes of direction spelt out.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
        {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Indented, with the first column to the left and the others to the right.
pub fn table(out: &mut impl Write, rows: &[Vec<String>]) -> io::Result<()> {
    /// One long name does not push every row apart.
    const WIDEST: usize = 48;
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let widest =
        |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max();
    let widths: Vec<usize> = (0..columns).map(|column| widest(column).unwrap_or(0).min(WIDEST)).collect();
    for row in rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line += &if column == 0 { format!("  {cell}{padding}") } else { format!("   {padding}{cell}") };
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// Writes `label: a, b, c` in lines of about 80 characters.
pub fn list(out: &mut impl Write, label: &str, entries: impl Iterator<Item = String>) -> io::Result<()> {
    let (mut line, mut entries) = (format!("{label}:"), entries.peekable());
    if entries.peek().is_none() {
        line += " none";
    }
    while let Some(entry) = entries.next() {
        if line.len() + entry.len() >= 79 {
            writeln!(out, "{}", std::mem::replace(&mut line, "   ".into()))?;
        }
        line += &format!(" {entry}{}", if entries.peek().is_some() { "," } else { "" });
    }
    writeln!(out, "{line}")
}

pub fn cells<const N: usize>(cells: [&dyn Display; N]) -> Vec<String> {
    cells.iter().map(|cell| cell.to_string()).collect()
}

pub fn range(range: CountRange) -> String {
    match (range.lower, range.upper) {
        _ if range.is_empty() => "none".into(),
        (i64::MIN, i64::MAX) => "any number of".into(),
        (i64::MIN, upper) => format!("at most {upper}"),
        (lower, i64::MAX) => format!("at least {lower}"),
        (lower, upper) if lower == upper => lower.to_string(),
        (lower, upper) => format!("{lower} to {upper}"),
    }
}

/// A row's limits in words. An upper limit alone is the bare number.
pub fn limits(limits: (Option<Decimal>, Option<Decimal>)) -> String {
    match limits {
        (Some(lower), Some(upper)) if lower == upper => format!("= {upper}"),
        (Some(lower), Some(upper)) => format!("{lower} to {upper}"),
        (Some(lower), None) => format!(">= {lower}"),
        (None, upper) => upper.map_or("none".into(), |upper| upper.to_string()),
    }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.009_995 => format!("{:.2} ms", seconds * 1e3),
        ..0.9995 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

/// How many counts a range holds.
pub fn width(range: CountRange) -> String {
    if range.lower == i64::MIN || range.upper == i64::MAX {
        "no end".into()
    } else {
        range.width().to_string()
    }
}

/// "3 items". A count may be negative.
pub fn count(count: i64, unit: &str) -> String {
    format!("{count} {unit}{}", if count == 1 { "" } else { "s" })
}

/// A sum of computed numbers is shown without the noise in its last digits.
pub fn sum(sum: Decimal) -> Decimal {
    let is_computed = sum.to_string().split_once('.').is_some_and(|(_, decimals)| decimals.len() > 9);
    if is_computed { format!("{:.10e}", sum.to_f64()).parse().unwrap_or(sum) } else { sum }
}
