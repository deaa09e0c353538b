//! Numbers as people and spreadsheets write them: `1,234.5`, `1.234,5`, `1 234`, `$12`, `(3)`, `9%`, `12k`.

use unicode_normalization::UnicodeNormalization;

use super::text::{Source, quoted};
use crate::base::error::Result;
use crate::model::Decimal;

const CURRENCIES: [char; 8] = ['$', '€', '£', '¥', '₹', '₩', '₽', '¤'];
#[rustfmt::skip]
const CURRENCY_WORDS: [&str; 47] = [
    "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "RMB", "INR", "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN",
    "CZK", "HUF", "BRL", "MXN", "ZAR", "KRW", "RUB", "TRY", "SGD", "HKD", "US$", "CA$", "AU$", "NZ$", "HK$",
    "R$", "A$", "C$", "dollars", "dollar", "euros", "euro", "pounds", "yen", "francs", "kr.", "kr", "zł",
    "Kč", "Rs.", "Rs", "Fr.",
];
/// Longer cells are not numbers. It leaves room for every digit that a `Decimal` prints.
const LONGEST: usize = 500;

/// The decimal mark. The other one may separate thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) enum Mark {
    #[default]
    Point,
    Comma,
    /// In a workbook, whose numbers have points, but whose texts may have commas.
    CommaInText,
}

/// How an amount is written. A limit and its weights must not differ in this by accident.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Unit {
    Plain,
    Percent,
    /// With `k`, `M` or the like.
    Multiple,
    /// A tick, `yes` or `no`.
    Tick,
    /// Such as `1:30`, which is counted in seconds.
    Duration,
    /// In a workbook whose formats we cannot see.
    PlainOrPercent,
}

impl Mark {
    /// Only where commas separate cells is `1.234` safe to take for a fraction, and `"1,234"` for a thousand.
    pub fn usual(separator: char) -> Option<Mark> {
        matches!(separator, ',' | ' ').then_some(Mark::Point)
    }

    /// A number, or one with a currency's name, a percent sign or a multiple.
    pub fn read_amount(self, text: &str) -> Option<(Decimal, Unit)> {
        if let Some(number) = self.read(text) {
            return Some((number, Unit::Plain));
        }
        let text =
            Some(text.trim()).filter(|text| text.len() <= LONGEST && text.contains(char::is_numeric))?;
        if text.contains(':') {
            return Some((seconds(text)?, Unit::Duration));
        }
        let (outer_minus, signed) = split_sign(text);
        let unnamed = without_currency_word(signed);
        let (inner_minus, bare) = split_sign(without_currency(unnamed));
        let bare = without_currency(bare);
        let is_money = unnamed.len() < signed.len() || text.contains(CURRENCIES);
        let digits = bare.trim_end_matches(|next: char| next.is_alphabetic() || matches!(next, '%' | '.'));
        let (places, unit) = match &bare[digits.len()..] {
            "" => (0, Unit::Plain),
            "%" if !is_money => (-2, Unit::Percent),
            "k" | "K" | "thousand" | "Tsd" | "Tsd." => (3, Unit::Multiple),
            "M" | "mn" | "mln" | "million" | "Mio" | "Mio." => (6, Unit::Multiple),
            // On its own it may be metres.
            "m" | "MM" if is_money => (6, Unit::Multiple),
            "bn" | "billion" | "Mrd" | "Mrd." => (9, Unit::Multiple),
            "B" if is_money => (9, Unit::Multiple),
            _ => return None,
        };
        let is_unsigned =
            digits.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '.' | ','));
        let number = self.read(digits).filter(|_| is_unsigned && !(outer_minus && inner_minus))?;
        Some((number.shifted(places).negated_if(outer_minus || inner_minus), unit))
    }

    pub fn read(self, text: &str) -> Option<Decimal> {
        let text = text.trim();
        if self == Mark::CommaInText {
            return if text.contains(',') { Mark::Comma } else { Mark::Point }.read(text);
        } else if text.len() > LONGEST {
            return None;
        } else if !text.bytes().any(|byte| byte.is_ascii_digit()) {
            return text
                .contains(|next| ('０'..='９').contains(&next))
                .then(|| self.read(&String::from_iter(text.nfkc())))?;
        }
        if (self == Mark::Point || !text.contains('.'))
            && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
        {
            return text.parse().ok().or_else(|| {
                Some(-text.strip_suffix('-').filter(|size| !size.contains('-'))?.parse::<Decimal>().ok()?)
            });
        }
        // A spreadsheet's way to keep a cell as it is.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        let (negative, unsigned) = split_sign(without_currency(text));
        let unsigned = without_currency(unsigned);
        let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let (mark, separator) = if self == Mark::Point { ('.', ',') } else { (',', '.') };
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let whole = ungrouped(whole, separator)?;
        let number: Decimal = format!("{whole}.{fraction}{exponent}").parse().ok()?;
        Some(if negative { -number } else { number })
    }

    /// The mark that `cells` show. Where they allow both and the values differ, `usual` decides if given.
    pub fn of<'a>(
        source: Source,
        cells: impl Iterator<Item = &'a str>,
        usual: Option<Mark>,
        remedy: &str,
    ) -> Result<Mark> {
        let (mut point, mut comma, mut either) = (None, None, None);
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let seen = match (Mark::Point.read_amount(cell), Mark::Comma.read_amount(cell)) {
                (Some(_), None) => &mut point,
                (None, Some(_)) => &mut comma,
                (Some(one), Some(other)) if one == other => continue,
                (Some(_), Some(_)) => &mut either,
                (None, None) => continue,
            };
            seen.get_or_insert(cell);
        }
        match (point, comma, either, usual) {
            (Some(point), Some(comma), ..) => {
                let (other, line) = (quoted(point), source.line(point));
                let cause = format!("has a decimal comma, but {other} on line {line} has a decimal point");
                Err(source.error(comma, format_args!("{} {cause}", quoted(comma))))
            }
            (None, Some(_), ..) => Ok(Mark::Comma),
            (None, None, Some(_), Some(usual)) => Ok(usual),
            (None, None, Some(cell), None) => {
                let cause = "may have decimals or a thousands separator";
                Err(source.error(cell, format_args!("{} {cause}; {remedy}", quoted(cell))))
            }
            _ => Ok(Mark::Point),
        }
    }
}

/// Of `H:MM` or `H:MM:SS`.
fn seconds(text: &str) -> Option<Decimal> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let is_sixtieths = |part: &str| {
        matches!(part.as_bytes(), [b'0'..=b'5', b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9', b'.', ..])
    };
    let whole = 3600 * i64::from(hours.parse::<u32>().ok()?) + 60 * i64::from(minutes.parse::<u8>().ok()?);
    (is_sixtieths(minutes) && is_sixtieths(seconds))
        .then_some(seconds.parse::<Decimal>().ok()?.plus(whole.into()))
}

/// In a workbook's text, it stands before a formula that has no saved value.
pub(super) const UNCALCULATED: &str = "#UNCALCULATED! ";

/// Such as `#REF!`, `#N/A` or `Err:502`, in the language of any spreadsheet.
pub(super) fn is_error_value(text: &str) -> bool {
    match text.strip_prefix('#') {
        Some(code) => {
            text.starts_with(UNCALCULATED)
                || ["N/A", "NV", "N/D", "N/B"].contains(&code)
                || code.len() > 3 && code.ends_with(['!', '?']) && !code.contains(char::is_lowercase)
        }
        None => text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok()),
    }
}

/// Whether `text` is a number under either mark.
pub(super) fn is_number(text: &str) -> bool {
    Mark::Point.read(text).is_some() || Mark::Comma.read(text).is_some()
}

/// Why `text` was not read as a number, as the end of a sentence about it.
pub(super) fn why_no_number(text: &str) -> String {
    match text.trim().len() > LONGEST {
        true => format!("is too long: a number has at most {LONGEST} characters"),
        false => "is not a number".into(),
    }
}

/// Whether `text` is an amount under either mark.
pub(super) fn is_amount(text: &str) -> bool {
    Mark::Point.read_amount(text).is_some() || Mark::Comma.read_amount(text).is_some()
}

/// Whether `text` is empty, or the dash that accounts show for zero: `-`, `$-`, `- €`.
pub(super) fn is_nil(text: &str) -> bool {
    let text = text.trim();
    text.is_empty() || matches!(without_currency(without_currency_word(text)), "-" | "–" | "—" | "−" | "--")
}

fn without_currency_word(text: &str) -> &str {
    if !text.contains(char::is_alphabetic) {
        return text.trim();
    }
    // Bytes that equal a word's start and end on characters' boundaries.
    let is = |start: usize, word: &str| {
        text.as_bytes()[start..][..word.len()].eq_ignore_ascii_case(word.as_bytes())
    };
    let strip = |word: &str| match text.len().checked_sub(word.len())? {
        _ if is(0, word) => Some(&text[word.len()..]),
        end => is(end, word).then(|| &text[..end]),
    };
    CURRENCY_WORDS.into_iter().find_map(strip).unwrap_or(text).trim()
}

fn without_currency(text: &str) -> &str {
    text.strip_prefix(CURRENCIES).or_else(|| text.strip_suffix(CURRENCIES)).unwrap_or(text).trim()
}

fn split_sign(text: &str) -> (bool, &str) {
    let in_brackets = || text.strip_prefix('(')?.strip_suffix(')');
    match text
        .strip_prefix(['-', '−'])
        .or_else(|| text.strip_suffix('-').filter(|size| !size.ends_with([',', '.'])))
        .or_else(in_brackets)
    {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// The digits of `whole`, if any separators in it stand between thousands (or lakhs: `12,34,567`).
fn ungrouped(whole: &str, separator: char) -> Option<String> {
    let groups: Vec<&str> =
        whole.split([separator, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_']).collect();
    let regular = match groups[..] {
        [first, ref middle @ .., last] => {
            let all_of = |length| first.len() <= length && middle.iter().all(|group| group.len() == length);
            !first.is_empty() && !first.starts_with('0') && last.len() == 3 && (all_of(3) || all_of(2))
        }
        _ => true,
    };
    Some(groups.concat()).filter(|digits| regular && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_may_have_a_currency_a_percent_sign_or_a_multiple() {
        for (text, expected) in [
            ("9%", Some("0.09")),
            ("-12.5 %", Some("-0.125")),
            ("$12k", Some("12000")),
            ("($1.5M)", Some("-1500000")),
            ("12 k€", Some("12000")),
            ("EUR 1,200", Some("1200")),
            ("USD -3", Some("-3")),
            ("2m dollars", Some("2000000")),
            ("2m", None),
            ("5 kg", None),
            ("-USD -3", None),
            ("EUR", None),
        ] {
            let read = Mark::Point.read_amount(text).map(|(number, _)| number.to_string());
            assert_eq!(read.as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn each_mark_reads_its_own_spellings() {
        let cases = [
            ("1,234.5", Some("1234.5"), None),
            ("1.234,5", None, Some("1234.5")),
            ("1,234", Some("1234"), Some("1.234")),
            ("0,234", None, Some("0.234")),
            ("1 234", Some("1234"), Some("1234")),
            ("12,34,567", Some("1234567"), None),
            ("-$1,200.00", Some("-1200"), None),
            ("(75,5 €)", None, Some("-75.5")),
            ("1,5E+03", None, Some("1500")),
            ("１２．５", Some("12.5"), None),
            ("1.234,5-", None, Some("-1234.5")),
            ("15-", Some("-15"), Some("-15")),
            ("12 34", None, None),
            ("1.2.3", None, None),
            ("--1", None, None),
            ("5%", None, None),
            ("e5", None, None),
        ];
        for (text, point, comma) in cases {
            let read = |mark: Mark| mark.read(text).map(|number| number.to_string());
            assert_eq!(
                (read(Mark::Point).as_deref(), read(Mark::Comma).as_deref()),
                (point, comma),
                "{text}"
            );
        }
    }
}
