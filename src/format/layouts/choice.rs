//! Picks the one layout that a file of numbers allows, or refuses.
//!
//! A layout is dropped only if there is evidence against it and none for it. The one that remains must still
//! agree with the line breaks, because a file with one number missing often has the right length for another.

use super::candidates::{Candidate, candidates, without_sizes};
use super::conventions;
use super::evidence::Verdict;
use super::layout::{Frame, Layout};
use super::lines::Lines;
use super::tokens::Tokens;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::request::Request;
use crate::format::text::{quoted, reworded};

type Choice = (Layout, Vec<Frame>);

/// Comments count as labels. Since they may be any prose, they are set aside if no layout agrees with them.
pub(super) fn choose(tokens: &mut Tokens, request: Request) -> Result<Choice> {
    let mut by_comments = None;
    if !tokens.comments.is_empty() {
        let labels = tokens.add_comments_to_labels()?;
        by_comments = by_labels(tokens, request.extension).ok();
        tokens.labels = labels;
    }
    let choice = by_comments.map_or_else(|| by_labels(tokens, request.extension), Ok);
    let mut lengths = tokens.line_lengths(0, tokens.len());
    let Some(width) =
        lengths.next().filter(|&width| (2..=12).contains(&width) && lengths.all(|other| other == width))
    else {
        return choice;
    };
    let weights = if width == 2 {
        ",weight".into()
    } else {
        String::from_iter((1..width).map(|row| format!(",weight{row}")))
    };
    let advice = format!(
        "If it is a list of items without a header, name its columns, as in --columns profit{weights}"
    );
    match choice {
        Ok((layout, _)) if request.given.is_some() && !layout.has_extension(request.extension) => {
            Err(Error::Data(format!(
                "the first line may be an item. If it is not, pass --format {layout}\n{advice}"
            )))
        }
        choice => choice.map_err(|error| reworded(error, |cause| format!("{cause}\n{advice}"))),
    }
}

fn by_labels(tokens: &Tokens, extension: &str) -> Result<Choice> {
    let with_sizes = candidates(tokens)?;
    let refusal = match among(tokens, &with_sizes, extension) {
        Err(refusal @ (Error::Data(_) | Error::TooLarge(_))) => refusal,
        outcome => return outcome,
    };
    match without_sizes(tokens)? {
        others if others.is_empty() => Err(refusal),
        // A second line of up to three numbers is more likely a header.
        others if with_sizes.is_empty() && others[0].frames[0].items > 3 => among(tokens, &others, extension),
        others => Err(reworded(refusal, |message| {
            format!("{message}\nOr, without counts:{}", offers(others.iter()))
        })),
    }
}

fn among(tokens: &Tokens, candidates: &[Candidate], extension: &str) -> Result<Choice> {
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
    conventions::settle_ties(tokens, candidates, &mut left);
    let ambiguity =
        |offers| Error::Data(format!("the numbers can be read in more than one way. Choose one:{offers}"));
    match left[..] {
        [] if candidates.is_empty() => Err(nothing_fits(tokens)),
        [] => Err(ambiguity(offers(candidates.iter()))),
        [only] => match only.doubt(tokens) {
            None => match conventions::rival(tokens, only, extension)? {
                Some(other) => {
                    Err(ambiguity(offer(&only.layout, only.frames[0]) + &offer(&other, only.frames[0])))
                }
                None => Ok((only.layout.clone(), memory::copied(&only.frames)?)),
            },
            Some(doubt) => Err(doubtful(tokens, only, doubt)),
        },
        _ => Err(ambiguity(offers(left.into_iter()))),
    }
}

fn doubtful(tokens: &Tokens, only: &Candidate, doubt: &str) -> Error {
    let (layout, suggested) = (&only.layout, suggested_layout(tokens));
    let advice = format!("If the file is sound, choose its order:{}", offers([only].into_iter()));
    let message = format!("the count of numbers fits the order {layout}, but {doubt}. {advice}");
    match suggested.fit_or_explain(tokens) {
        Err(misfit) if only.lines < Lines::Parts => {
            Error::Data(format!("{misfit} (read as {suggested}); {message}"))
        }
        _ => tokens.source.error(tokens.place(0), message),
    }
}

/// A line for each reading, and for its twin with the weights first unless labels rule that out.
fn offers<'c>(readings: impl Iterator<Item = &'c Candidate>) -> String {
    let mut lines = Vec::new();
    for Candidate { layout, frames, labels, .. } in readings {
        let twin = layout.twin(frames[0].constraints).filter(|_| *labels != Verdict::For);
        for line in [layout].into_iter().chain(&twin).map(|layout| offer(layout, frames[0])) {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    lines.concat()
}

fn offer(layout: &Layout, frame: Frame) -> String {
    format!("\n  --format {layout}  (n = {}, m = {})", frame.items, frame.constraints)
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
