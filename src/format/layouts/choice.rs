//! Picks the one layout that a file of numbers allows, or refuses.

use super::evidence::{self, Verdict};
use super::layout::{Frame, Layout, Part};
use super::lines::{Lines, lines_tell};
use super::tokens::Tokens;
use super::view::View;
use crate::error::{Error, Result};
use crate::format::instance::Notes;
use crate::format::text::quoted;

/// The layouts that are tried: any header of a line with any body of that line.
const KNOWN: [(&[&str], &[&str]); 6] = [
    (
        &["count,n,m,optimum", "n,m,optimum", "n,m", "m,n", "m,n,optimum", "count,n,m"],
        &[
            "profits,rows,capacities",
            "profits,capacities,rows",
            "capacities,profits,rows",
            "capacities,items",
            "items,capacities",
        ],
    ),
    (&["m,n", "n,m"], &["profits,capacities,rows,optimum", "profits,rows,capacities,optimum"]),
    (&["n,m", "n,m,optimum"], &["profits,columns,capacities", "profits,capacities,columns"]),
    (
        &["n,capacities", "capacities,n"],
        &["items", "items,solution", "items,optimum", "numbered-items", "profits,rows"],
    ),
    (
        &["n"],
        &[
            "numbered-items,capacities",
            "items,capacities",
            "profits,rows,capacities",
            "profits,capacities,rows",
        ],
    ),
    (&["capacities"], &["items"]),
];

/// Weights before profits look like profits before weights. These are tried only if labels say so.
const KNOWN_BY_LABELS: [(&[&str], &[&str]); 2] = [
    (
        &["n,m", "m,n", "n"],
        &["rows,profits,capacities", "capacities,rows,profits", "rows,capacities,profits"],
    ),
    (&["n,m", "n"], &["capacities,items-profit-last", "items-profit-last,capacities"]),
];

struct Candidate {
    layout: Layout,
    frames: Vec<Frame>,
    lines: Lines,
    labels: Verdict,
    capacities: Verdict,
    optimum: Verdict,
}

impl Candidate {
    fn views(&self) -> impl Iterator<Item = View> {
        self.frames.iter().map(|&frame| View::new(&self.layout, frame))
    }

    /// Whether some evidence is clearly for this one and against `other`.
    fn has_an_edge_over(&self, other: &Self) -> bool {
        let clearly = |own, others| (own, others) == (Verdict::For, Verdict::Against);
        // One short row makes sense, or none, by chance.
        let is_tiny =
            self.frames[0].items < 20 && [self, other].iter().all(|one| one.frames[0].constraints == 1);
        // A line for each item is also what a list looks like that is wrapped at that width.
        let may_be_wrapped = other.lines == Lines::Groups && !self.layout.has(Part::Profits);
        self.lines > other.lines && !may_be_wrapped
            || clearly(self.capacities, other.capacities) && !is_tiny
            || self.optimum != Verdict::Against && other.optimum == Verdict::Against
    }

    /// What keeps it from being taken without a word from the user, even with no rival.
    fn doubt(&self, tokens: &Tokens) -> Option<&'static str> {
        let follows_lines = self.lines >= Lines::Groups;
        // With one number more or less, a file fits the count of a neighbouring layout. These have none.
        let stands_alone = self.is("orlib") || self.is("gk") && self.lines == Lines::Parts;
        let needs_sense = !follows_lines || !self.layout.has(Part::N);
        let little_fits = || self.views().any(|view| evidence::little_fits(tokens, &view));
        if follows_lines && self.is("orlib") && self.labels != Verdict::Against {
            None
        } else if self.lines == Lines::Against || !follows_lines && !stands_alone && lines_tell(tokens) {
            Some("the line breaks do not, so a number may be missing or extra")
        } else if self.labels == Verdict::Against {
            Some("the lines of text do not")
        } else if self.optimum == Verdict::Against {
            Some("the stated optimum is impossible for them")
        } else if self.capacities != Verdict::For && (needs_sense || little_fits()) {
            Some("the capacities make little sense that way")
        } else {
            None
        }
    }

    fn is(&self, published: &str) -> bool {
        Some(&self.layout) == Layout::parse(published).as_ref()
    }
}

pub(super) fn choose(tokens: &Tokens, notes: &mut Notes) -> Result<(Layout, Vec<Frame>)> {
    let mut candidates = fitting(tokens, &KNOWN)?;
    if !tokens.labels.is_empty() {
        candidates.extend(
            fitting(tokens, &KNOWN_BY_LABELS)?.into_iter().filter(|found| found.labels == Verdict::For),
        );
    }
    if candidates.iter().any(|found| found.labels != Verdict::Against) {
        candidates.retain(|found| found.labels != Verdict::Against);
    }
    if lines_tell(tokens) && candidates.iter().any(|found| found.lines >= Lines::Groups) {
        candidates.retain(|found| found.lines >= Lines::Parts);
    }
    for candidate in &mut candidates {
        let (mut capacities, mut optimum) = (Verdict::For, Verdict::For);
        for view in candidate.views() {
            capacities = capacities.min(evidence::capacities(tokens, &view));
            optimum = optimum.min(evidence::optimum(tokens, &view)?);
        }
        (candidate.capacities, candidate.optimum) = (capacities, optimum);
    }
    let is_beaten = |one: &Candidate| {
        candidates.iter().any(|other| other.has_an_edge_over(one) && !one.has_an_edge_over(other))
    };
    let mut left: Vec<&Candidate> = Vec::new();
    for candidate in candidates.iter().filter(|candidate| !is_beaten(candidate)) {
        let repeats = |kept: &&Candidate| {
            kept.frames.len() == candidate.frames.len()
                && kept.views().zip(candidate.views()).all(|(one, other)| one.agrees_with(&other, tokens))
        };
        if !left.iter().any(repeats) {
            left.push(candidate);
        }
    }
    // A count line and a header of three are OR-Library's signature: lines that follow it settle the matter.
    if let Some(first) = candidates.first().filter(|first| first.lines >= Lines::Groups)
        && first.is("orlib")
        && tokens.line_lengths(0, tokens.len()).take(2).eq([1, 3])
    {
        match left[..] {
            [rival] if rival.layout != first.layout => {
                notes.add(|| format!("the capacities would make more sense with --format {}", rival.layout))
            }
            _ => {}
        }
        left = vec![first];
    }
    // A square matrix fits either way round. With a possible optimum in the header, it follows OR-Library.
    if let [rows, columns] = left[..]
        && rows.is("gk")
        && columns.layout.has(Part::Columns)
        && (rows.lines, rows.optimum) == (Lines::Exact, Verdict::For)
    {
        notes.add(|| "the weights are square: each line was taken for a constraint".into());
        left.pop();
    }
    match left[..] {
        [] if candidates.is_empty() => Err(nothing_fits(tokens)),
        [] => Err(ambiguity(&candidates.iter().collect::<Vec<_>>())),
        [only] => match only.doubt(tokens) {
            None => Ok((only.layout.clone(), only.frames.clone())),
            Some(doubt) => {
                let layout = &only.layout;
                let advice = format!("If that is the order, pass --format {layout}");
                let message = format!("the count of numbers fits the order {layout}, but {doubt}. {advice}");
                let suggested = suggested_layout(tokens);
                Err(match suggested.fit_or_explain(tokens) {
                    Err(misfit) if only.lines < Lines::Parts => {
                        Error::Data(format!("{misfit} (read as {suggested}); {message}"))
                    }
                    _ => tokens.source.error(tokens.place(0), message),
                })
            }
        },
        _ => Err(ambiguity(&left)),
    }
}

fn fitting(tokens: &Tokens, known: &[(&[&str], &[&str])]) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for (headers, bodies) in known {
        for spelling in
            headers.iter().flat_map(|header| bodies.iter().map(move |body| format!("{header},{body}")))
        {
            let layout = Layout::parse(&spelling).expect("the known layouts are complete");
            let frames = match layout.fit(tokens) {
                Ok(frames) => frames,
                Err(misfit) if misfit.1 == Error::Memory => return Err(Error::Memory),
                Err(_) => continue,
            };
            let each = || frames.iter().copied();
            if each().all(|frame| evidence::has_its_marks(tokens, &layout, frame)) {
                let lines =
                    each().map(|frame| Lines::of(tokens, &layout, frame)).fold(Lines::Exact, Lines::min);
                let labels = each()
                    .map(|frame| evidence::labels(tokens, &layout, frame))
                    .fold(Verdict::For, Verdict::min);
                candidates.push(Candidate {
                    layout,
                    frames,
                    lines,
                    labels,
                    capacities: Verdict::Open,
                    optimum: Verdict::Open,
                });
            }
        }
    }
    Ok(candidates)
}

fn ambiguity(readings: &[&Candidate]) -> Error {
    let mut message = String::from("the numbers can be read in more than one way. Choose one:");
    for Candidate { layout, frames, .. } in readings {
        message +=
            &format!("\n  --format {layout}  (n = {}, m = {})", frames[0].items, frames[0].constraints);
    }
    Error::Data(message)
}

/// The layout that the first lines look like, whose misfit is the one to explain.
fn suggested_layout(tokens: &Tokens) -> Layout {
    let lengths: Vec<usize> = tokens.line_lengths(0, tokens.len()).take(4).collect();
    let spelling = match lengths[..] {
        [1, 3, 3, 3] if tokens.numbers.count(4).is_some_and(|second| second <= 2) => "jooken",
        [1, 3, ..] => "orlib",
        [3, ..] => "gk",
        [2, 2, 2, 2] | [1, 1, 2, 2] => "kplib",
        _ => "n,m,profits,rows,capacities",
    };
    Layout::parse(spelling).expect("the known layouts are complete")
}

fn nothing_fits(tokens: &Tokens) -> Error {
    let layout = suggested_layout(tokens);
    let mut advice = format!(" (read as {layout}; no other known layout fits either)");
    if let Some((_, label)) = tokens.labels.iter().find(|label| label.0 > 0).or(tokens.labels.first()) {
        advice += &format!(". Line {} was taken for text: {}", tokens.source.line(label), quoted(label));
    }
    match layout.fit_or_explain(tokens) {
        Err(Error::Data(message)) => Error::Data(message + &advice),
        Err(Error::TooLarge(message)) => Error::TooLarge(message + &advice),
        Err(other) => other,
        Ok(_) => {
            tokens.source.error(tokens.place(1), format_args!("the items are not numbered in order{advice}"))
        }
    }
}
