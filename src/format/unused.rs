//! The one check on what a reader has not used: it is known to be harmless, or the file is refused.
//!
//! What a column holds shows the danger: numbers, yes and no, or the names of other items. The words here say only
//! what is harmless all the same, so a word that is missing costs a refusal and never a wrong answer.

use std::collections::{HashMap, HashSet};

use super::options::ignore_flag;
use super::relation::Relation;
use super::rules::{Rule, flag, sounds_like_a_rule, states_a_rule};
use super::spelling::{Mark, is_amount, is_error_value, is_number};
use super::text::{Source, quoted};
use super::words::{Role, has_phrase, words};
use crate::base::error::{Error, Result};

/// Headers of free text and of categories.
const DESCRIPTIONS: &str = "note|notes|remark|remarks|comment|comments|description|details|source|author|owner|\
    region|category|class|department|unit|units|tags|bemerkung|bemerkungen|notas|commentaire";
/// Headers of an earlier answer.
const ANSWERS: &str = "x|selected|chosen|taken|picked|decision|decisions|solution|selection|answer";
const DATES: &str = "year|years|yr|fy|date|start|end|due|jahr|annee|ano|anno";
/// Keys and titles of a number that describes the file.
const FILE_FACTS: &str =
    "year|date|version|revision|seed|id|exported|created|updated|generated|timestamp|page";

/// So many cells of a column are compared with the names of the items.
const MOST_LINKS: usize = 200;
/// Past a size that a person would annotate, prose is not searched for the names of items.
const MOST_ANNOTATED: usize = 2000;

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Nothing,
    Text,
    /// Ids, years or ranks.
    Labels,
    /// An earlier answer.
    Answer,
    Numbers,
    Flags,
    /// Names of other items.
    Links,
    /// Text that sounds like a rule, or that stands under such a header.
    RuleInProse,
}

impl Content {
    pub fn is_harmless(self) -> bool {
        matches!(self, Self::Nothing | Self::Text | Self::Labels | Self::Answer)
    }

    /// The refusal of the `noun` called `name`. Its flag leaves out all of `unused`, so that one try is enough.
    pub fn refusal<S: AsRef<str>>(
        self,
        noun: &str,
        name: &str,
        unused: impl IntoIterator<Item = S>,
    ) -> String {
        format!(
            "the {noun} {} {}, or leave it out with {}",
            quoted(name),
            self.cause_and_remedy(),
            ignore_flag(unused)
        )
    }

    pub fn cause_and_remedy(self) -> String {
        let (cause, remedy) = match self {
            Self::Flags => ("marks some of the items, so it looks like a rule", Rule::ADVICE),
            Self::Links => ("names other items, so it looks like a rule", Rule::ADVICE),
            Self::RuleInProse => ("looks like a rule", Rule::ADVICE),
            _ => ("holds numbers, but has no capacity", "Give it one, or name it with --profit"),
        };
        format!("{cause}. {remedy}")
    }
}

/// A column of a table, or a key that the items of a file share.
#[derive(Clone, Copy)]
pub(super) struct Column<'c, 't> {
    pub header: &'c str,
    pub items: usize,
    /// The text beside an item.
    pub cell: &'c dyn Fn(usize) -> &'t str,
    pub is_first: bool,
}

impl<'t> Column<'_, 't> {
    /// The cells that say anything, each with its item.
    fn filled(self) -> impl Iterator<Item = (usize, &'t str)> + Clone {
        (0..self.items).map(move |item| (item, (self.cell)(item).trim())).filter(|cell| !is_missing(cell.1))
    }

    fn texts(self) -> impl Iterator<Item = &'t str> + Clone {
        self.filled().map(|cell| cell.1)
    }

    /// `namings` are the items' names and ids.
    pub fn content(self, namings: &[Column]) -> Content {
        let (header, is_described) = (words(self.header), describes(self.header));
        let is_mostly = |is_it: fn(&str) -> bool| {
            2 * self.texts().filter(|text| is_it(text)).count() >= self.texts().count()
        };
        // Among texts, `3M` is one more.
        let is_plain_number = |text: &str| is_number(Relation::split_limit(text).1) || is_error_value(text);
        let has_numbers = || {
            !is_described && (self.texts().any(is_plain_number) || self.texts().all(is_measure))
                || is_mostly(is_amount)
        };
        if self.texts().next().is_none() {
            Content::Nothing
        } else if names_an_answer(self.header)
            && self.texts().all(|text| flag(text).is_some() || is_amount(text))
        {
            Content::Answer
        } else if has_numbers() {
            let is_harmless = self.holds_years(&header) || self.holds_ids() && !self.holds_links(namings);
            if is_harmless { Content::Labels } else { Content::Numbers }
        } else if self.holds_links(namings) && !(is_described && self.texts().count() == self.items) {
            Content::Links
        } else if self.holds_flags() {
            Content::Flags
        } else if sounds_like_a_rule(self.header) || self.holds_a_rule(namings) {
            Content::RuleInProse
        } else {
            Content::Text
        }
    }

    /// Yes and no in a language that we know, or in any other one mark that only some items have.
    pub fn holds_flags(self) -> bool {
        let is_sign = |text: &str| !text.contains(char::is_alphanumeric);
        // A single letter may be a category, as N for north is.
        let is_word = |text: &&str| {
            text.len() > 1
                && text
                    .split([' ', ','])
                    .next()
                    .is_some_and(|first| !first.is_empty() && flag(first).is_some())
        };
        let is_one_mark = |mark: &str| {
            mark.len() <= 12
                && !mark.contains(' ')
                && self.texts().all(|text| text == mark)
                && self.texts().count() < self.items
        };
        self.texts().all(|text| flag(text).is_some() || is_sign(text))
            || !describes(self.header)
                && (self.texts().next().is_some_and(is_one_mark)
                    || 2 * self.texts().take(MOST_LINKS).filter(is_word).count()
                        >= self.texts().take(MOST_LINKS).count())
    }

    /// Numbers that name the items, or codes.
    pub fn holds_ids(self) -> bool {
        let header = words(self.header);
        let numbers = || self.texts().map(whole);
        let steps = || numbers().zip(numbers().skip(1)).map(|(one, next)| next?.checked_sub(one?));
        let are_distinct = || {
            let mut seen = HashSet::new();
            self.texts().all(|text| seen.try_reserve(1).is_ok() && seen.insert(text))
        };
        let rise = || steps().all(|step| step > Some(0));
        let is_long = |least| numbers().all(|number| number >= Some(least));
        match header.last().map_or("", String::as_str) {
            "id" | "ids" | "code" | "sku" | "ref" | "zip" | "postcode" | "uuid" => {
                rise() || is_long(10) || are_distinct()
            }
            "rank" => {
                are_distinct() && numbers().all(|rank| (Some(1)..=Some(self.items as i64)).contains(&rank))
            }
            // `Number` alone may be a quantity.
            _ if is_label_header(self.header) => {
                steps().all(|step| step == Some(1))
                    || (self.is_first || header.len() > 1 || is_long(100)) && (rise() || are_distinct())
            }
            _ => {
                let is_first = self.is_first && (self.header.is_empty() || self.items > 3);
                (is_first || self.items > 2 && is_long(100))
                    && steps().all(|step| step == Some(1))
                    && is_long(0)
            }
        }
    }

    /// Under a header that says nothing of dates, only years near ours count, and not round numbers alone.
    fn holds_years(self, header: &[String]) -> bool {
        let years = || self.texts().filter(|text| is_amount(text)).map(whole);
        let lie_in = |first, last| {
            years().next().is_some() && years().all(|year| (Some(first)..=Some(last)).contains(&year))
        };
        let is_amount = Role::Weight.is_in(self.header) || Role::Capacity.is_in(self.header);
        !is_amount
            && match has_phrase(header, DATES) {
                true => lie_in(1800, 2200),
                false => lie_in(2015, 2045) && years().flatten().any(|year| year % 5 != 0),
            }
    }

    /// Whether at least half of its cells name another item, alone or in a list.
    fn holds_links(self, namings: &[Column]) -> bool {
        let sample = Vec::from_iter(self.filled().take(MOST_LINKS));
        let mut cells_of: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, (_, text)) in sample.iter().enumerate() {
            let parts = text
                .split([';', ',', '+', '&', '/'])
                .flat_map(|part| part.split(" and "))
                .flat_map(|part| part.split(" or "));
            for part in parts.take(20).chain([*text]) {
                cells_of.entry(part.trim().to_ascii_lowercase()).or_default().push(index);
            }
        }
        let (mut is_link, mut name) = (vec![false; sample.len()], String::new());
        let is_own = |&index: &usize| {
            let (item, text) = sample[index];
            namings
                .iter()
                .any(|naming| self.items == naming.items && (naming.cell)(item).eq_ignore_ascii_case(text))
        };
        for text in namings.iter().flat_map(|naming| naming.texts()) {
            name.replace_range(.., text);
            name.make_ascii_lowercase();
            for index in cells_of.remove(&name).into_iter().flatten() {
                is_link[index] = !is_own(&index);
            }
        }
        2 * is_link.iter().filter(|&&is_link| is_link).count() >= sample.len()
    }

    /// A description may well say "at least 2 years". It is a rule if it says no more, or names an item.
    fn holds_a_rule(self, namings: &[Column]) -> bool {
        let mut seen = HashSet::new();
        self.filled().any(|(item, text)| {
            let names_an_item = || mentions_an_item(text, namings, Some(item));
            if text.len() > 16 {
                return names_an_item() && states_a_rule(text, || true);
            }
            !seen.contains(text)
                && (seen.len() > MOST_ANNOTATED || seen.insert(text))
                && states_a_rule(text, names_an_item)
        })
    }

    /// Whether each number is that of `over` divided by that of `under`, to the digits shown. It may be in percent,
    /// per thousand or the like, or be a gain on `under`.
    pub fn is_ratio(self, over: Column, under: Column, mark: Mark) -> bool {
        let number = |column: Column, item| mark.read_amount((column.cell)(item)).map(|amount| amount.0);
        // Small numbers with few digits would be near a ratio by chance.
        let most_rounding = if names_a_ratio(self.header) { f64::INFINITY } else { 0.02 };
        let fits = |(scale, less): (f64, f64)| {
            let mut divides = false;
            let all_fit = self.filled().all(|(item, _)| {
                let operands = number(over, item)
                    .zip(number(under, item))
                    .map(|(over, under)| (over.to_f64(), under.to_f64()));
                let Some((over, under)) = operands.filter(|operands| operands.1 != 0.0) else {
                    return most_rounding > 1.0;
                };
                divides |= under != 1.0;
                number(self, item).is_some_and(|shown| {
                    let ratio = scale * (over / under - less);
                    let rounding =
                        f64::min(0.5 * 0.1f64.powi(shown.places() as i32), most_rounding * ratio.abs());
                    (shown.to_f64() - ratio).abs() <= rounding + 1e-9 * ratio.abs()
                })
            });
            all_fit && divides
        };
        let scales = [(1.0, 0.0), (1e2, 0.0), (1e3, 0.0), (1e6, 0.0), (1.0, 1.0), (1e2, 1.0)];
        let is_a_number = |text| mark.read_amount(text).is_some_and(|amount| amount.0 != 0.into());
        self.texts().any(is_a_number) && scales.into_iter().any(fits)
    }

    /// Whether it is the ratio of two of the first few `others`.
    pub fn is_ratio_among(self, others: &[Column], mark: Mark) -> bool {
        let others = || others.iter().take(32).enumerate();
        others().any(|(one, &over)| {
            others().any(|(other, &under)| one != other && self.is_ratio(over, under, mark))
        })
    }
}

fn whole(text: &str) -> Option<i64> {
    text.parse()
        .ok()
        .or_else(|| [Mark::Point, Mark::Comma].into_iter().find_map(|mark| mark.read(text)?.to_i64()))
}

fn is_missing(text: &str) -> bool {
    text.len() <= 4
        && ["", "-", "–", "—", "n/a", "none", "null", "nan"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word))
}

/// A number with its unit, such as `12 kg`.
fn is_measure(text: &str) -> bool {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
    is_amount(number)
        && unit.chars().all(|next| next.is_alphabetic() || "./²³".contains(next))
        && !["st", "nd", "rd", "th"].contains(&unit)
}

/// Whether a header or a label announces free text or categories.
pub(super) fn describes(label: &str) -> bool {
    words(label).last().is_some_and(|last| DESCRIPTIONS.split('|').any(|word| word == last))
}

/// Such as `Selected` or `best_solution`, but not `x1`.
pub(super) fn names_an_answer(header: &str) -> bool {
    let is_filler =
        |word: &String| ["is", "was", "optimal", "best", "known", "variable", "items"].contains(&&**word);
    let words = Vec::from_iter(words(header).into_iter().filter(|word| !is_filler(word)));
    words.len() == 1 && has_phrase(&words, ANSWERS) && !header.contains(char::is_numeric)
}

/// Whether a header stands over names or running numbers.
pub(super) fn is_label_header(header: &str) -> bool {
    let words = words(header);
    header == "#" || !words.is_empty() && words.iter().all(|word| Role::Name.is(word) || Role::Index.is(word))
}

/// Whether a header says that its column is worked out by a division.
pub(super) fn names_a_ratio(header: &str) -> bool {
    let words = words(header);
    has_phrase(&words, "ratio|density|efficiency|roi")
        || Role::Profit.is_in(header)
            && Role::Weight.is_in(header)
            && (header.contains('/') || has_phrase(&words, "per"))
}

/// Whether the number beside `label` is a fact about the file, such as its version.
pub(super) fn names_a_file_fact(label: &str) -> bool {
    has_phrase(&words(label), FILE_FACTS) && !Role::Capacity.is_in(label) && !label.contains(" per ")
}

/// Whether `text` holds, as whole words, the name of an item other than `own`.
fn mentions_an_item(text: &str, namings: &[Column], own: Option<usize>) -> bool {
    let is_edge = |next: Option<char>| !next.is_some_and(char::is_alphanumeric);
    let mentions = |name: &str| {
        name.contains(char::is_alphabetic)
            && text.match_indices(name).any(|(start, _)| {
                is_edge(text[..start].chars().next_back())
                    && is_edge(text[start + name.len()..].chars().next())
            })
    };
    let names =
        namings.iter().filter(|naming| naming.items <= MOST_ANNOTATED).flat_map(|naming| naming.filled());
    names.into_iter().any(|(item, name)| Some(item) != own && mentions(name))
}

/// Refuses a title, a comment or a remark that seems to state a rule.
pub(super) fn check_prose(source: Source, place: &str, text: &str, namings: &[Column]) -> Result<()> {
    match states_a_rule(text, || mentions_an_item(text, namings, None)) {
        true => {
            Err(unused_line(source, place, &format!("{} looks like a rule. {}", quoted(text), Rule::ADVICE)))
        }
        false => Ok(()),
    }
}

/// Refuses the line of `place`. `cause` ends with a remedy.
pub(super) fn unused_line(source: Source, place: &str, cause: &str) -> Error {
    let flag = ignore_flag([format!("line {}", source.line(place))]);
    source.error(place, format_args!("{cause}, or leave it out with {flag}"))
}
