//! Splits text into numbers, and keeps where the lines break and what text stands between them.

use crate::base::error::Result;
use crate::base::memory;
use crate::format::numbers::Numbers;
use crate::format::spelling::{Mark, is_number, why_no_number};
use crate::format::text::{Source, quoted};
use crate::format::words::Role;

pub(super) struct Tokens<'a> {
    pub source: Source<'a>,
    pub numbers: Numbers,
    /// Lines of text, each with the index of the number that follows.
    pub labels: Vec<(usize, &'a str)>,
    /// Comments that name profits, weights or capacities, each with the index of the first number that it is for.
    pub comments: Vec<(usize, &'a str)>,
    starts_line: Vec<bool>,
    text: &'a str,
    commas_separate: bool,
}

impl<'a> Tokens<'a> {
    /// `text` is all or a part of `source`.
    pub fn scan(source: Source<'a>, text: &'a str) -> Result<Self> {
        let spelt_with_commas = text.contains(',') && number_lines(text).any(has_comma_inside_a_number);
        let (numbers, labels, comments, starts_line) = Default::default();
        let mut tokens = Self {
            source,
            numbers,
            labels,
            comments,
            starts_line,
            text,
            commas_separate: !spelt_with_commas,
        };
        let mark = match spelt_with_commas {
            true => Mark::of(source, tokens.words(), None, "write the numbers without commas")?,
            false => Mark::Point,
        };
        for line in text.lines() {
            let first = tokens.len();
            if is_label(line) {
                memory::push(&mut tokens.labels, (first, line.trim()))?;
                continue;
            }
            let rest = if mark == Mark::Point { tokens.push_plain(line)? } else { line };
            let (data, comment) = rest.split_at(without_comment(rest).len());
            if !comment.is_empty()
                && [Role::Profit, Role::Weight, Role::Capacity].iter().any(|role| role.is_in(comment))
            {
                memory::push(&mut tokens.comments, (first, comment.trim()))?;
            }
            for word in split(data, tokens.commas_separate) {
                let refusal = || source.error(word, format_args!("{} {}", quoted(word), why_no_number(word)));
                tokens.numbers.push(mark.read(word).ok_or_else(refusal)?)?;
            }
            let added = tokens.len() - first;
            memory::reserve(&mut tokens.starts_line, added)?;
            tokens.starts_line.extend((0..added).map(|index| index == 0));
        }
        Ok(tokens)
    }

    /// The fast path: takes unsigned numbers between blanks, and returns what is left of the line.
    fn push_plain(&mut self, line: &'a str) -> Result<&'a str> {
        let bytes = line.as_bytes();
        let mut start = 0;
        while start < bytes.len() {
            let (mut end, mut digits, mut point) = (start, 0i64, None);
            while let Some(&byte) = bytes.get(end) {
                match byte {
                    b'0'..=b'9' => digits = digits.wrapping_mul(10).wrapping_add(i64::from(byte - b'0')),
                    b' ' | b'\t' => break,
                    b'.' if point.is_none() && end > start => point = Some(end + 1),
                    _ => return Ok(&line[start..]),
                }
                end += 1;
            }
            if end - start > Numbers::SHORT_DIGITS {
                return Ok(&line[start..]);
            } else if end > start {
                self.numbers.push_short(digits, (end - point.unwrap_or(end)) as u32)?;
            }
            start = end + 1;
        }
        Ok("")
    }

    /// Makes labels of the comments too. Returns the labels as they were.
    pub fn add_comments_to_labels(&mut self) -> Result<Vec<(usize, &'a str)>> {
        let mut all = memory::collected(self.labels.iter().chain(&self.comments).copied())?;
        all.sort_unstable_by_key(|&(index, text)| (index, text.as_ptr()));
        Ok(std::mem::replace(&mut self.labels, all))
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Whether a line break comes before number `index`. The end counts as one.
    pub fn starts_line(&self, index: usize) -> bool {
        self.starts_line.get(index).copied().unwrap_or(true)
    }

    /// How many numbers each line holds, between `start` and `end`.
    pub fn line_lengths(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        self.starts_line[start..end].chunk_by(|_, &starts| !starts).map(<[bool]>::len)
    }

    /// Where number `index` stands. It scans again: call it for messages only.
    pub fn place(&self, index: usize) -> &'a str {
        self.words().nth(index).unwrap_or(&self.text[self.text.trim_end().len()..])
    }

    fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let commas_separate = self.commas_separate;
        number_lines(self.text).flat_map(move |line| split(line, commas_separate))
    }
}

fn number_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !is_label(line)).map(without_comment)
}

/// A label starts with a word, or is a line such as `-----`. A word before several numbers is more likely a typo.
fn is_label(line: &str) -> bool {
    let line = line.trim_start();
    if line.starts_with(|first: char| first.is_ascii_digit()) {
        return false;
    }
    let line = without_comment(line);
    let mut rest = split(line, true).skip(1);
    if line.trim_start_matches(['"', '[', '<', '*', '=', '-', ' ']).starts_with(char::is_alphabetic) {
        rest.clone().count() < 2 || !rest.all(is_number)
    } else {
        line.len() > 2 && line.trim_end().bytes().all(|byte| b"+-=*_".contains(&byte))
    }
}

fn without_comment(line: &str) -> &str {
    let line = line.split_once("//").map_or(line, |(before, _)| before);
    // Straight after a digit, `%` is a unit.
    let is_comment = |&(at, sign): &(usize, &str)| sign == "#" || !line[..at].ends_with(char::is_numeric);
    line.match_indices(['#', '%']).find(is_comment).map_or(line, |(at, _)| &line[..at])
}

fn split(line: &str, commas_separate: bool) -> impl Iterator<Item = &str> + Clone {
    line.split(move |next: char| next.is_whitespace() || next == ';' || next == ',' && commas_separate)
        .map(|word| word.trim_end_matches(',').trim_matches('"'))
        .filter(|word| !word.is_empty())
}

/// A comma between digits is part of a number when something else separates the numbers of its line.
fn has_comma_inside_a_number(line: &str) -> bool {
    let words = || line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
    words().any(|word| word.trim_matches(',').contains(','))
        && words().filter(|word| !word.ends_with(',')).count() > 1
}
