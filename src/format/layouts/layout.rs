//! A layout is the order of an instance's parts, spelt like `n,m,profits,rows,capacities`.

use std::fmt;

use super::tokens::Tokens;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::format::text::counted;
use crate::model::Problem;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    N,
    M,
    /// 0 when it is not given.
    Optimum,
    Profits,
    Capacities,
    /// The n weights of each constraint.
    Rows,
    /// The m weights of each item.
    Columns,
    /// Each item's profit, then its weights.
    Items,
    ItemsProfitLast,
    /// Each item's running number, profit and weights.
    NumberedItems,
    NumberedItemsProfitLast,
    /// A 0 or 1 for each item.
    Solution,
}

const PARTS: [(&str, Part); 12] = [
    ("n", Part::N),
    ("m", Part::M),
    ("optimum", Part::Optimum),
    ("profits", Part::Profits),
    ("capacities", Part::Capacities),
    ("rows", Part::Rows),
    ("columns", Part::Columns),
    ("items", Part::Items),
    ("items-profit-last", Part::ItemsProfitLast),
    ("numbered-items", Part::NumberedItems),
    ("numbered-items-profit-last", Part::NumberedItemsProfitLast),
    ("solution", Part::Solution),
];

/// The layouts of the published collections: the name for `--format`, the title, and the parts.
const PUBLISHED: [(&str, &str, &str); 5] = [
    ("orlib", "OR-Library", "count,n,m,optimum,profits,rows,capacities"),
    ("gk", "Glover-Kochenberger", "n,m,optimum,profits,rows,capacities"),
    ("sac94", "SAC-94", "m,n,profits,capacities,rows,optimum"),
    ("kplib", "kplib", "n,capacities,items"),
    ("jooken", "Jooken", "n,numbered-items,capacities"),
];

/// Without `m` there is one constraint. Without `n` too, the first line holds the capacities, and each
/// other line an item or a whole list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::format) struct Layout {
    /// The file starts with the number of instances.
    pub(super) counted: bool,
    parts: Vec<Part>,
}

/// Where an instance starts among the numbers, and its size.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    pub start: usize,
    pub items: usize,
    pub constraints: usize,
}

/// A part in its place: `groups` runs of `width` numbers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Section {
    pub part: Part,
    pub start: usize,
    pub groups: usize,
    pub width: usize,
}

impl Section {
    pub fn end(self) -> usize {
        self.start + self.groups * self.width
    }
}

/// Why a layout does not fit, at which number. Its line is found only if the message is shown.
pub(super) struct Misfit(pub usize, pub Error);

impl Layout {
    /// A published layout's name, or a list of parts that holds each thing once.
    pub fn parse(spelling: &str) -> Option<Self> {
        let spelling = PUBLISHED.iter().find(|known| known.0 == spelling).map_or(spelling, |known| known.2);
        let (counted, list) = spelling.strip_prefix("count,").map_or((false, spelling), |rest| (true, rest));
        let part = |word: &str| PARTS.iter().find(|known| known.0 == word.trim()).map(|known| known.1);
        let layout = Self { counted, parts: list.split(',').map(part).collect::<Option<_>>()? };
        let times = |any: &[Part]| layout.parts.iter().filter(|part| any.contains(part)).count();
        let items =
            times(&[Part::Items, Part::ItemsProfitLast, Part::NumberedItems, Part::NumberedItemsProfitLast]);
        let complete = times(&[Part::Capacities]) == 1
            && times(&[Part::Profits]) + items == 1
            && times(&[Part::Rows, Part::Columns]) + items == 1
            && PARTS.iter().all(|known| times(&[known.1]) <= 1);
        let mut body = layout.parts.iter().skip_while(|&&part| layout.is_one_number(part));
        let sizes_known = match layout.has(Part::N) {
            true => !body.any(|part| matches!(part, Part::N | Part::M)),
            false => {
                let has_lists = layout.has(Part::Profits)
                    && matches!(
                        layout.parts[1..],
                        [Part::Profits | Part::Rows, Part::Profits | Part::Rows, ..]
                    );
                !counted
                    && !layout.has(Part::M)
                    && layout.parts[0] == Part::Capacities
                    && (layout.parts.len() == 2 || has_lists)
            }
        };
        (complete && sizes_known).then_some(layout)
    }

    pub(super) fn has(&self, part: Part) -> bool {
        self.parts.contains(&part)
    }

    pub(super) fn is_published(&self) -> bool {
        PUBLISHED.iter().any(|known| Self::parse(known.0).as_ref() == Some(self))
    }

    /// Whether the files of its collection end so.
    pub(super) fn has_extension(&self, extension: &str) -> bool {
        [("kp", "kplib"), ("in", "jooken")].iter().any(|&(end, name)| {
            extension.eq_ignore_ascii_case(end) && Self::parse(name).as_ref() == Some(self)
        })
    }

    /// The same with the profits and the weights exchanged, which no count of numbers can tell from it.
    pub(super) fn twin(&self, constraints: usize) -> Option<Self> {
        let exchanged = |part: &Part| match part {
            Part::Items => Part::ItemsProfitLast,
            Part::ItemsProfitLast => Part::Items,
            Part::NumberedItems => Part::NumberedItemsProfitLast,
            Part::NumberedItemsProfitLast => Part::NumberedItems,
            Part::Profits => Part::Rows,
            Part::Rows | Part::Columns => Part::Profits,
            other => *other,
        };
        let has_twin = constraints == 1 || !self.has(Part::Profits) || !self.has(Part::N);
        has_twin.then(|| Self { counted: self.counted, parts: self.parts.iter().map(exchanged).collect() })
    }

    /// The same with a line of weights for each item.
    pub(super) fn transposed(&self) -> Self {
        let turned = |&part: &Part| if part == Part::Rows { Part::Columns } else { part };
        Self { counted: self.counted, parts: self.parts.iter().map(turned).collect() }
    }

    /// Whether `part` is a single number, whatever n and m are.
    pub(super) fn is_one_number(&self, part: Part) -> bool {
        matches!(part, Part::N | Part::M | Part::Optimum)
            || part == Part::Capacities && self.has(Part::N) && !self.has(Part::M)
    }

    pub(super) fn sections(&self, frame: Frame) -> impl Iterator<Item = Section> {
        let (n, m) = (frame.items, frame.constraints);
        self.parts.iter().scan(frame.start, move |start, &part| {
            let (groups, width) = match part {
                Part::N | Part::M | Part::Optimum => (1, 1),
                Part::Profits | Part::Solution => (1, n),
                Part::Capacities => (1, m),
                Part::Rows => (m, n),
                Part::Columns => (n, m),
                Part::Items | Part::ItemsProfitLast => (n, m + 1),
                Part::NumberedItems | Part::NumberedItemsProfitLast => (n, m + 2),
            };
            let section = Section { part, start: *start, groups, width };
            *start = section.end();
            Some(section)
        })
    }

    /// The instances, if the headers account for every number of the file.
    pub(super) fn fit(&self, tokens: &Tokens) -> std::result::Result<Vec<Frame>, Misfit> {
        let misfit = |index, message| Err(Misfit(index, Error::Data(message)));
        let instances = if self.counted { size(tokens, 0, "instances")? } else { 1 };
        let (mut frames, mut start) = (Vec::new(), usize::from(self.counted));
        while frames.len() < instances {
            if start == tokens.len() {
                let promised = counted(instances, "instance");
                return misfit(0, format!("the file promises {promised} but holds {}", frames.len()));
            }
            let frame = self.frame_at(tokens, start)?;
            let end = self.sections(frame).last().map_or(start, Section::end);
            if end > tokens.len() || end < tokens.len() && frames.len() + 1 == instances {
                let (n, m) = (counted(frame.items, "item"), counted(frame.constraints, "constraint"));
                let (needed, held) = (end - start, tokens.len() - start);
                return misfit(
                    start,
                    format!("{n} and {m} take {needed} numbers from here on, but there are {held}"),
                );
            }
            memory::push(&mut frames, frame).map_err(|error| Misfit(0, error.into()))?;
            start = end;
        }
        if frames.is_empty() { misfit(0, "the file promises 0 instances".into()) } else { Ok(frames) }
    }

    fn frame_at(&self, tokens: &Tokens, start: usize) -> std::result::Result<Frame, Misfit> {
        let stated = |part, what| {
            let offset = self.parts.iter().position(|&other| other == part);
            offset.map(|offset| size(tokens, start + offset, what)).transpose()
        };
        let (items, constraints) = match stated(Part::N, "items")? {
            Some(items) => (items, stated(Part::M, "constraints")?.unwrap_or(1)),
            None if self.has(Part::Profits) => {
                let mut lengths = tokens.line_lengths(0, tokens.len());
                let constraints = lengths.next().unwrap_or(0);
                (lengths.next().unwrap_or(0), constraints)
            }
            None => {
                let constraints = tokens.line_lengths(0, tokens.len()).next().unwrap_or(0);
                let width = constraints
                    + 1
                    + usize::from(self.has(Part::NumberedItems) || self.has(Part::NumberedItemsProfitLast));
                ((tokens.len() - constraints).div_ceil(width), constraints)
            }
        };
        Problem::check_size(items, constraints).map_err(|error| Misfit(start, error))?;
        Ok(Frame { start, items, constraints })
    }

    /// The instances, or an error that says where the file departs from this layout.
    pub(super) fn fit_or_explain(&self, tokens: &Tokens) -> Result<Vec<Frame>> {
        self.fit(tokens).map_err(|Misfit(index, error)| tokens.source.locate(tokens.place(index), error))
    }

    /// The parts, after the title if it has one.
    pub(super) fn description(&self) -> String {
        let spelling = self.to_string();
        match PUBLISHED.iter().find(|known| known.2 == spelling) {
            Some((_, title, _)) => format!("{title} ({spelling})"),
            None => format!("numbers in the order {spelling}"),
        }
    }
}

fn size(tokens: &Tokens, index: usize, what: &str) -> std::result::Result<usize, Misfit> {
    let error = if index >= tokens.len() {
        Error::Data(format!("the file ends before the number of {what}"))
    } else if let Some(size) = tokens.numbers.count(index) {
        return Ok(size);
    } else if tokens.numbers.roughly(index) > 1e18 {
        Error::TooLarge(format!("{:e} {what} are past the limit", tokens.numbers.roughly(index)))
    } else {
        Error::Data(format!("{} cannot be the number of {what}", tokens.numbers.get(index)))
    };
    Err(Misfit(index, error))
}

impl fmt::Display for Layout {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |part| PARTS.iter().find(|known| known.1 == part).map(|known| known.0);
        let words: Vec<_> = self.parts.iter().copied().filter_map(word).collect();
        write!(formatter, "{}{}", if self.counted { "count," } else { "" }, words.join(","))
    }
}
