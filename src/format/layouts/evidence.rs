//! What speaks for or against a layout that has the right count of numbers.

use super::layout::{Frame, Layout, Part, Section};
use super::tokens::Tokens;
use super::view::View;
use crate::error::Result;
use crate::format::words::Role;
use crate::memory;

/// How well the line breaks follow a layout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lines {
    /// The header does not end with a line.
    Against,
    Unrelated,
    /// Each part starts a line.
    Parts,
    /// So does each row or item, or else each part is wrapped at the same width.
    Groups,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Against,
    Open,
    For,
}

pub(super) fn lines(tokens: &Tokens, layout: &Layout, frame: Frame) -> Lines {
    let body = || layout.sections(frame).skip_while(|section| layout.is_one_number(section.part));
    let (Some(first), Some(last)) = (body().next(), body().last()) else { return Lines::Against };
    if !body().all(|section| tokens.starts_line(section.start)) || !tokens.starts_line(last.end()) {
        let header_has_lines = (1..=4).any(|index| index < tokens.len() && tokens.starts_line(index));
        let header_is_cut = header_has_lines && !tokens.starts_line(first.start);
        let optimum_is_cut = last.part == Part::Optimum && !tokens.starts_line(last.start);
        let others_are_whole =
            || body().all(|section| section.part == Part::Optimum || tokens.starts_line(section.start));
        return if header_is_cut || optimum_is_cut && others_are_whole() {
            Lines::Against
        } else {
            Lines::Unrelated
        };
    }
    let widest = tokens.line_lengths(first.start, last.end()).max().unwrap_or(1);
    let breaks_every = |section: Section, step: usize| {
        (section.start..section.end()).step_by(step.max(1)).all(|index| tokens.starts_line(index))
    };
    let is_wrapped = |section: Section| {
        let lines = tokens.line_lengths(section.start, section.end()).count();
        breaks_every(section, widest) && lines == (section.end() - section.start).div_ceil(widest)
    };
    // Nobody wraps a list at two or three numbers: such lines are items.
    let narrow = |section: Section| {
        section.part == Part::Profits
            && tokens
                .line_lengths(section.start, section.end())
                .next()
                .is_some_and(|length| (2..=3).contains(&length) && length < section.width)
    };
    if body().any(narrow) {
        Lines::Parts
    } else if body().all(|section| breaks_every(section, section.width)) || body().all(is_wrapped) {
        Lines::Groups
    } else {
        Lines::Parts
    }
}

/// Whether the lines differ in length, so that their breaks can mean something.
pub(super) fn lines_tell(tokens: &Tokens) -> bool {
    let mut lengths = tokens.line_lengths(0, tokens.len()).peekable();
    let mut header = 0;
    while let Some(length) = lengths.next_if(|length| header + length <= 4 && header < 2) {
        header += length;
    }
    let Some(first) = lengths.next() else { return false };
    lengths.find(|&length| length != first).is_some_and(|other| other > first || lengths.next().is_some())
}

/// Whether the running numbers run, the solution is one, and a file without counts has a line per item.
pub(super) fn has_its_marks(tokens: &Tokens, layout: &Layout, frame: Frame) -> bool {
    let count = |index| tokens.numbers.count(index);
    layout.sections(frame).all(|section| match section.part {
        Part::NumberedItems => (0..2).any(|first| {
            (0..section.groups).all(|item| count(section.start + item * section.width) == Some(first + item))
        }),
        Part::Solution => (section.start..section.end()).all(|index| matches!(count(index), Some(0 | 1))),
        Part::Capacities if !layout.has(Part::N) => {
            // A first line that could be the count of items is a header, and the capacities are missing.
            (section.start..section.end()).all(|index| count(index) != Some(frame.items)) || section.width > 3
        }
        _ if !layout.has(Part::N) => {
            section.groups > 0
                && tokens.line_lengths(section.start, section.end()).all(|length| length == section.width)
        }
        _ => true,
    })
}

/// Whether lines of text stand between rows or items only, and name the part that follows them.
pub(super) fn labels(tokens: &Tokens, layout: &Layout, frame: Frame) -> Verdict {
    let mut verdict = Verdict::Open;
    for section in layout.sections(frame) {
        let first = tokens.labels.partition_point(|label| label.0 < section.start);
        for &(index, label) in tokens.labels[first..].iter().take_while(|label| label.0 < section.end()) {
            if !(index - section.start).is_multiple_of(section.width) {
                return Verdict::Against;
            }
            let [capacity, profit, weight] =
                [Role::Capacity, Role::Profit, Role::Weight].map(|role| role.position_in(label));
            let agrees = match (section.part, capacity, profit, weight) {
                (Part::N | Part::M | Part::Optimum | Part::Solution, ..) | (_, None, None, None) => continue,
                (Part::Capacities, ..) if index == frame.start && capacity.is_none() => continue,
                (Part::Capacities, ..) => capacity.is_some(),
                (Part::Profits, ..) => profit.is_some(),
                (Part::Rows | Part::Columns, ..) => weight.is_some() && capacity.is_none(),
                (part, _, Some(profit), Some(weight)) => (weight < profit) == (part == Part::ItemsProfitLast),
                _ => continue,
            };
            if !agrees {
                return Verdict::Against;
            } else if section.part != Part::Capacities {
                verdict = Verdict::For;
            }
        }
    }
    verdict
}

/// A real capacity mostly holds any one item, but not all together. A weight taken for one does not.
pub(super) fn capacities(tokens: &Tokens, view: &View) -> Verdict {
    let makes_sense = |&row: &usize| {
        let weights = (0..view.items).map(|item| tokens.numbers.roughly(view.weight(row, item)));
        let (heaviest, sum) =
            weights.fold((0.0, 0.0), |(most, sum), weight| (weight.max(most), sum + weight));
        (heaviest..sum).contains(&tokens.numbers.roughly(view.capacity(row)))
    };
    match 3 * (0..view.constraints).filter(makes_sense).count() {
        thirds if thirds <= view.constraints => Verdict::Against,
        thirds if thirds < 2 * view.constraints => Verdict::Open,
        _ => Verdict::For,
    }
}

/// A stated optimum lies between a greedy solution and the continuous bound of the summed rows.
pub(super) fn optimum(tokens: &Tokens, view: &View) -> Result<Verdict> {
    /// Files often state the best value known at the time.
    const SHORTFALL: f64 = 0.02;
    let Some(stated) = view.stated_optimum(tokens) else { return Ok(Verdict::Open) };
    let number = |index| tokens.numbers.roughly(index);
    let rows = 0..view.constraints;
    let mut room = memory::collected(rows.clone().map(|row| number(view.capacity(row))))?;
    let mut order = Vec::new();
    for item in (0..view.items).filter(|&item| number(view.profit(item)) > 0.0) {
        let shares =
            rows.clone().map(|row| number(view.weight(row, item)) / room[row].max(f64::MIN_POSITIVE));
        if shares.clone().all(|share| share <= 1.0) {
            memory::push(&mut order, (shares.sum::<f64>() / number(view.profit(item)), item))?;
        }
    }
    order.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let (mut greedy, mut bound, mut shares_left) = (0.0, 0.0, view.constraints as f64);
    for (share_per_profit, item) in order {
        let (profit, weight) = (number(view.profit(item)), |row| number(view.weight(row, item)));
        bound += profit.min(shares_left / share_per_profit);
        shares_left = (shares_left - share_per_profit * profit).max(0.0);
        if rows.clone().all(|row| weight(row) <= room[row]) {
            rows.clone().for_each(|row| room[row] -= weight(row));
            greedy += profit;
        }
    }
    let possible = (greedy * (1.0 - SHORTFALL)..=bound * (1.0 + 1e-9)).contains(&stated.to_f64());
    Ok(if possible { Verdict::For } else { Verdict::Against })
}
