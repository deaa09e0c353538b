//! Whether a number limits its row from above, from below or both, and how people spell that.

use super::spelling::is_amount;
use super::words::{has_phrase, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(super) enum Relation {
    #[default]
    AtMost,
    AtLeast,
    Equal,
}

/// Every character of a relation's sign.
pub(super) const SIGNS: [char; 9] = ['<', '>', '=', '≤', '≥', '≦', '≧', '⩽', '⩾'];
const AT_MOST: &str = "at most|max|maximum|up to|no more than|upper|hochstens|maximal|au plus|maximo|massimo";
const AT_LEAST: &str = "at least|min|minimum|no less than|no fewer than|or more|lower bound|lower limit|\
    mindestens|minimal|au moins|al menos|minimo|almeno";
const EQUAL: &str = "exactly|exact|equal|equals|equal to|genau|exactement";

impl Relation {
    /// The relation with its two sides exchanged.
    pub fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Equal => "=",
        }
    }

    /// A spreadsheet needs the apostrophe to keep `=` from starting a formula.
    pub fn of_sign(text: &str) -> Option<Self> {
        match text.trim().trim_start_matches('\'') {
            "<=" | "=<" | "< =" | "≤" | "≦" | "⩽" => Some(Self::AtMost),
            ">=" | "=>" | "> =" | "≥" | "≧" | "⩾" => Some(Self::AtLeast),
            "=" | "==" => Some(Self::Equal),
            _ => None,
        }
    }

    /// A sign, or words that say nothing else.
    pub fn spelt(text: &str) -> Option<Self> {
        Self::of_sign(text).or_else(|| {
            let phrase = Some(words(text).join(" ")).filter(|_| !text.contains(char::is_numeric))?;
            let is_in = |phrases: &str| phrases.split('|').any(|known| known == phrase);
            match &*phrase {
                "le" | "leq" | "less than or equal" | "less equal" => Some(Self::AtMost),
                "ge" | "geq" | "greater than or equal" | "greater equal" | "lower" => Some(Self::AtLeast),
                "eq" => Some(Self::Equal),
                _ if is_in(AT_MOST) => Some(Self::AtMost),
                _ if is_in(AT_LEAST) => Some(Self::AtLeast),
                _ => is_in(EQUAL).then_some(Self::Equal),
            }
        })
    }

    /// The relation that a label such as `Minimum staff` speaks of, if it is not the usual one.
    pub fn unusual_in(label: &str) -> Option<Self> {
        let words = words(label);
        [(AT_LEAST, Self::AtLeast), (EQUAL, Self::Equal)]
            .into_iter()
            .find_map(|(phrases, relation)| has_phrase(&words, phrases).then_some(relation))
    }

    /// As [`Self::unusual_in`], and `AtMost` for a label such as `Max staff`.
    pub fn stated_in(label: &str) -> Option<Self> {
        Self::unusual_in(label).or_else(|| has_phrase(&words(label), AT_MOST).then_some(Self::AtMost))
    }

    /// Splits a limit such as `<=50` or `at least 2` into its relation and its number.
    pub fn split_limit(text: &str) -> (Option<Self>, &str) {
        let text = text.trim();
        let is_sign = |next: char| SIGNS.contains(&next) || matches!(next, ' ' | '\'');
        let after_sign = text.trim_start_matches(is_sign);
        let after_words = text.trim_start_matches(|next: char| next.is_alphabetic() || next == ' ');
        let split = |rest: &'_ str| Self::spelt(&text[..text.len() - rest.len()]);
        match (split(after_sign), split(after_words)) {
            _ if is_amount(text) => (None, text),
            (Some(relation), _) => (Some(relation), after_sign),
            (_, Some(relation)) => (Some(relation), after_words.trim_start_matches(['.', ':']).trim()),
            _ => (None, text),
        }
    }
}
