//! The words of a CPLEX LP file.

use crate::format::relation::Relation;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Maximise,
    Minimise,
    Rows,
    Bounds,
    Binaries,
    Integers,
    /// HiGHS writes some of these without entries.
    Unsupported,
    End,
}

/// As in every solver. It bounds the search for a closing bracket.
const LONGEST_NAME: usize = 255;

/// Longer spellings come first.
const SECTIONS: [(&[&str], Section); 8] = [
    (&["maximize", "maximise", "maximum", "max"], Section::Maximise),
    (&["minimize", "minimise", "minimum", "min"], Section::Minimise),
    (&["subject to", "such that", "s.t.", "st.", "st", "lazy constraints", "user cuts"], Section::Rows),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["semi-continuous", "semis", "semi", "sos", "general constraints", "pwlobj"], Section::Unsupported),
    (&["generals", "general", "gen", "integers", "integer", "int"], Section::Integers),
    (&["end"], Section::End),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Section(Section),
    /// A name with a colon after it.
    Label,
    Name,
    Number,
    Plus,
    Minus,
    Relation(Relation),
    Other,
    EndOfFile,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub next: Token<'a>,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lexer = Self { next: Token { kind: Kind::EndOfFile, text }, rest: text };
        lexer.scan(true);
        lexer
    }

    pub fn take(&mut self) -> Token<'a> {
        let token = self.next;
        self.scan(false);
        token
    }

    /// Takes the next word for a heading although it starts no line, if it can be one.
    pub fn find_heading(&mut self, source: &'a str) {
        if self.next.kind == Kind::Name {
            self.rest = &source[self.next.text.as_ptr().addr() - source.as_ptr().addr()..];
            self.scan(true);
        }
    }

    pub fn take_if(&mut self, kind: Kind) -> Option<&'a str> {
        (self.next.kind == kind).then(|| self.take().text)
    }

    fn scan(&mut self, mut starts_line: bool) {
        loop {
            let text = self.rest.trim_start();
            starts_line |= self.rest[..self.rest.len() - text.len()].contains('\n');
            let Some(comment) = text.strip_prefix('\\') else { break self.rest = text };
            self.rest = comment.trim_start_matches(|next| next != '\n');
        }
        let text = self.rest;
        let (kind, length) = match text.as_bytes() {
            [] => (Kind::EndOfFile, 0),
            [b'+', ..] => (Kind::Plus, 1),
            [b'-', b'>', ..] => (Kind::Other, 2),
            [b'-', ..] => (Kind::Minus, 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Relation(Relation::AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Relation(Relation::AtLeast), 2),
            [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
            [b'<', ..] => (Kind::Relation(Relation::AtMost), 1),
            [b'>', ..] => (Kind::Relation(Relation::AtLeast), 1),
            [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
            [b'0'..=b'9' | b'.', ..] => match starts_line.then(|| word(text, false)) {
                Some(label @ (Kind::Label, _)) => label,
                _ => (Kind::Number, number_length(text.as_bytes())),
            },
            [b'[' | b']' | b'*' | b'^' | b':', ..] => (Kind::Other, 1),
            _ => word(text, starts_line),
        };
        self.next = Token { kind, text: &text[..length] };
        self.rest = &text[length..];
        if kind == Kind::Label {
            self.rest = &self.rest.trim_start()[1..];
        }
    }
}

/// Gurobi and Pyomo put any index in brackets, as in `x[A-1]`, so signs end a name only outside them.
fn name_length(text: &str) -> usize {
    let (mut depth, mut first_sign) = (0usize, None);
    for (at, next) in text.char_indices() {
        match next {
            '[' | '(' => depth += 1,
            ']' | ')' if depth > 0 => {
                depth -= 1;
                first_sign = first_sign.filter(|_| depth > 0);
            }
            '+' | '-' | ':' | '*' if depth > 0 && at < LONGEST_NAME => _ = first_sign.get_or_insert(at),
            '+' | '-' | '<' | '>' | '=' | ':' | '*' | '^' | '\\' => return first_sign.unwrap_or(at),
            _ if next.is_whitespace() => return first_sign.unwrap_or(at),
            _ => {}
        }
    }
    first_sign.unwrap_or(text.len())
}

fn word(text: &str, starts_line: bool) -> (Kind, usize) {
    let length = name_length(text);
    if text[length..].trim_start_matches([' ', '\t']).starts_with(':') {
        return (Kind::Label, length);
    }
    // No heading has a digit, and most names do.
    let starts_line = starts_line && !text[..length].contains(|next: char| next.is_ascii_digit());
    let section = |&(spellings, section): &(&[&str], Section)| {
        Some((Kind::Section(section), spellings.iter().find_map(|spelling| heading_length(text, spelling))?))
    };
    // A variable may be called like a section. Before a relation, it cannot be one.
    let is_variable = || text[length..].trim_start_matches([' ', '\t']).starts_with(['<', '>', '=']);
    starts_line
        .then(|| SECTIONS.iter().find_map(section))
        .flatten()
        .filter(|_| !is_variable())
        .unwrap_or((Kind::Name, length))
}

/// How much of `text` spells a heading, in any case and with any blanks between its words.
fn heading_length(text: &str, spelling: &str) -> Option<usize> {
    let rest = spelling.split(' ').try_fold(text, |rest, word| {
        let (start, rest) = rest.trim_start_matches([' ', '\t']).split_at_checked(word.len())?;
        (start.eq_ignore_ascii_case(word)
            && rest.chars().next().is_none_or(|next| next.is_whitespace() || next == '\\'))
        .then_some(rest)
    });
    Some(text.len() - rest?.len())
}

/// `3e2x` is 300 times x, and `3ex` is 3 times ex. SCIP also writes `3/4`.
fn number_length(bytes: &[u8]) -> usize {
    let mantissa = bytes.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',')).count();
    let exponent_start = match bytes[mantissa..] {
        [b'/', b'0'..=b'9', ..] => mantissa + 1,
        [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
        _ => return mantissa,
    };
    exponent_start + bytes[exponent_start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}
