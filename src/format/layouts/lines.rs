//! How well the line breaks of a file follow a layout.

use super::layout::{Frame, Layout, Part, Section};
use super::tokens::Tokens;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lines {
    /// The header does not end with a line, or a closing optimum has no line of its own.
    Against,
    Unrelated,
    /// Each part starts a line.
    Parts,
    /// So does each row or item, or else long rows are wrapped at the same width as the rest.
    Groups,
    /// Each part, row or item is exactly one line.
    Exact,
}

impl Lines {
    pub fn of(tokens: &Tokens, layout: &Layout, frame: Frame) -> Self {
        let body: Vec<Section> =
            layout.sections(frame).skip_while(|section| layout.is_one_number(section.part)).collect();
        let (Some(first), Some(last)) = (body.first(), body.last()) else { return Lines::Against };
        let adrift: Vec<Part> = body
            .iter()
            .filter(|section| !tokens.starts_line(section.start))
            .map(|section| section.part)
            .collect();
        let header_has_lines = (1..tokens.len().min(5)).any(|index| tokens.starts_line(index));
        if header_has_lines && !tokens.starts_line(first.start) || adrift == [Part::Optimum] {
            return Lines::Against;
        } else if !adrift.is_empty() || !tokens.starts_line(last.end()) {
            return Lines::Unrelated;
        }
        let lengths = |section: &Section| tokens.line_lengths(section.start, section.end());
        if body.iter().all(|section| lengths(section).all(|length| length == section.width)) {
            return Lines::Exact;
        }
        let widest = body.iter().flat_map(lengths).max().unwrap_or(1);
        let flows = layout.has(Part::Rows)
            && (frame.items > widest || body.iter().all(|section| lengths(section).count() <= 1))
            && body.iter().all(|section| is_regular(lengths(section), widest));
        let is_aligned =
            body.iter().flat_map(|&section| group_starts(section)).all(|start| tokens.starts_line(start));
        // Nobody wraps a list at two or three numbers: such lines are items.
        let is_narrow = |section: &Section| {
            section.part == Part::Profits
                && lengths(section)
                    .next()
                    .is_some_and(|first| matches!(first, 2 | 3) && first < section.width)
        };
        let is_sound = flows || is_aligned && (!has_a_stray_break(tokens, &body) || layout.is_published());
        if is_sound && !body.iter().any(is_narrow) { Lines::Groups } else { Lines::Parts }
    }
}

fn group_starts(section: Section) -> impl Iterator<Item = usize> {
    (section.start..section.end()).step_by(section.width.max(1))
}

/// Whether each line holds `width` numbers, but for a shorter last one.
fn is_regular(mut lengths: impl Iterator<Item = usize>, width: usize) -> bool {
    lengths.find(|&length| length != width).is_none_or(|other| other < width && lengths.next().is_none())
}

/// Whether some row or item is broken unlike the rest of a regular file, as when a number is missing.
fn has_a_stray_break(tokens: &Tokens, body: &[Section]) -> bool {
    let is_even = |&section: &Section| {
        let lengths = |start| tokens.line_lengths(start, start + section.width);
        // A lone row has no other to compare with, but the profits are as long.
        let is_model = |other: &&Section| {
            section.groups == 1 && section.part == Part::Rows && other.part == Part::Profits
        };
        let model = body.iter().find(is_model).unwrap_or(&section);
        let width = lengths(model.start).next().unwrap_or(0);
        group_starts(section).all(|start| is_regular(lengths(start), width))
    };
    let mut filled = body.iter().filter(|section| section.end() > section.start);
    filled.next().is_some_and(is_even) && !filled.all(is_even)
}

/// Whether the lines after the header differ in length, so that their breaks can mean something.
pub(super) fn breaks_are_evidence(tokens: &Tokens) -> bool {
    let mut lengths = tokens.line_lengths(0, tokens.len()).peekable();
    let mut header = 0;
    while let Some(length) = lengths.next_if(|length| header + length <= 4 && header < 2) {
        header += length;
    }
    lengths.peek().copied().is_some_and(|first| !is_regular(lengths, first))
}
