//! The layouts that a file of numbers may have, each with the evidence on it.

use super::evidence::{self, Verdict};
use super::layout::{Frame, Layout, Part};
use super::lines::{Lines, breaks_are_evidence};
use super::tokens::Tokens;
use super::view::View;
use crate::base::error::{Error, Result};

/// The layouts that are tried. Each entry pairs all of its headers with all of its bodies.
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
const KNOWN_BY_LABELS: [(&[&str], &[&str]); 6] = [
    (
        &["n,m", "m,n", "n"],
        &["rows,profits,capacities", "capacities,rows,profits", "rows,capacities,profits"],
    ),
    (&["n,m", "n"], &["capacities,items-profit-last", "items-profit-last,capacities"]),
    (&["capacities,n"], &["items-profit-last", "rows,profits"]),
    (&["n,capacities", "capacities,n"], &["numbered-items-profit-last"]),
    (&["n"], &["numbered-items-profit-last,capacities"]),
    (&["capacities"], &["items-profit-last"]),
];

/// Lists without n or m, each on its line. They are the last resort, as a damaged file may look like them.
const WITHOUT_SIZES: [(&[&str], &[&str]); 1] = [(
    &["capacities"],
    &[
        "profits,rows",
        "rows,profits",
        "profits,rows,optimum",
        "rows,profits,optimum",
        "profits,rows,optimum,solution",
        "rows,profits,optimum,solution",
    ],
)];

pub(super) struct Candidate {
    pub layout: Layout,
    pub frames: Vec<Frame>,
    pub lines: Lines,
    pub labels: Verdict,
    capacities: Verdict,
    pub optimum: Verdict,
}

impl Candidate {
    pub fn views(&self) -> impl Iterator<Item = View> {
        self.frames.iter().map(|&frame| View::new(&self.layout, frame))
    }

    /// Whether some evidence is clearly for this one and against `other`.
    pub fn has_an_edge_over(&self, other: &Self) -> bool {
        let clearly = |own, others| (own, others) == (Verdict::For, Verdict::Against);
        // With one constraint and few items, a capacity looks right or wrong by chance.
        let is_tiny =
            self.frames[0].items < 20 && [self, other].iter().all(|one| one.frames[0].constraints == 1);
        // A line for each item is also what a list looks like that is wrapped at that width.
        let may_be_wrapped = other.lines == Lines::Groups && !self.layout.has(Part::Profits);
        self.lines > other.lines && !may_be_wrapped
            || clearly(self.capacities, other.capacities) && !is_tiny
            || self.optimum != Verdict::Against && other.optimum == Verdict::Against
    }

    /// What keeps it from being taken without a word from the user, even with no rival.
    pub fn doubt(&self, tokens: &Tokens) -> Option<&'static str> {
        let follows_lines = self.lines >= Lines::Groups;
        // With one number more or less, a file may fit a similar layout. No layout is that close to these.
        let stands_alone = self.is("orlib") || self.is("gk") && self.lines == Lines::Parts;
        let needs_sense = !follows_lines || !self.layout.has(Part::N);
        let little_fits = || self.views().any(|view| evidence::little_fits(tokens, &view));
        if follows_lines && self.is("orlib") && self.labels != Verdict::Against {
            None
        } else if self.lines == Lines::Against
            || !follows_lines && !stands_alone && breaks_are_evidence(tokens)
        {
            Some("the line breaks do not, so a number may be missing or extra")
        } else if self.views().any(|view| evidence::profits_count_the_items(tokens, &self.layout, &view)) {
            Some(
                "the profits would count the items, as running numbers do (a file with several bags is not read)",
            )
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

    pub fn is(&self, published: &str) -> bool {
        Some(&self.layout) == Layout::parse(published).as_ref()
    }
}

/// The known layouts that account for every number, less those that the labels or the lines rule out.
pub(super) fn candidates(tokens: &Tokens) -> Result<Vec<Candidate>> {
    let mut candidates = fitting(tokens, &KNOWN)?;
    if !tokens.labels.is_empty() {
        candidates.extend(
            fitting(tokens, &KNOWN_BY_LABELS)?.into_iter().filter(|found| found.labels == Verdict::For),
        );
    }
    weighed(tokens, candidates)
}

/// As [`candidates`], for the layouts that state neither n nor m.
pub(super) fn without_sizes(tokens: &Tokens) -> Result<Vec<Candidate>> {
    weighed(tokens, fitting(tokens, &WITHOUT_SIZES)?)
}

fn weighed(tokens: &Tokens, mut candidates: Vec<Candidate>) -> Result<Vec<Candidate>> {
    if candidates.iter().any(|found| found.labels != Verdict::Against) {
        candidates.retain(|found| found.labels != Verdict::Against);
    }
    if breaks_are_evidence(tokens) && candidates.iter().any(|found| found.lines >= Lines::Groups) {
        candidates.retain(|found| found.lines >= Lines::Parts);
    }
    for candidate in &mut candidates {
        // A stated optimum or solution may show that the weights come first.
        let (frame, verdict) = (candidate.frames[0], |layout: &Layout, frame| {
            evidence::optimum(tokens, &View::new(layout, frame))
        });
        if let Some(twin) = candidate.layout.twin(frame.constraints).filter(|_| {
            candidate.layout.has(Part::N)
                && !candidate.layout.has(Part::M)
                && candidate.labels == Verdict::Open
        }) && verdict(&candidate.layout, frame)? == Verdict::Against
            && verdict(&twin, frame)? == Verdict::For
        {
            candidate.layout = twin;
        }
        let (mut capacities, mut optimum) = (Verdict::For, Verdict::For);
        for view in candidate.views() {
            capacities = capacities.min(evidence::capacities(tokens, &view));
            optimum = optimum.min(evidence::optimum(tokens, &view)?);
        }
        (candidate.capacities, candidate.optimum) = (capacities, optimum);
    }
    Ok(candidates)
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
            if each().all(|frame| evidence::is_well_formed(tokens, &layout, frame)) {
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
