//! Saves a search to a file, and takes it up in another process.

mod contents;
mod file;
mod first_models;
mod frames;
mod items;
mod version1;

use std::path::Path;

use contents::{Checkpoint, Facts, Frame};
pub use file::checkpoint_digest;
use file::{refusal, unreadable};
use frames::Move;
use items::Items;

use super::Solver;
use super::bounding::Reach;
use crate::base::budget::Limits;
use crate::base::digest::digest_of;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::record::{Record, Unreadable};
use crate::model::{Encoding, Role, Solution, Span};
use crate::range::{Proven, Root, RootFacts, Wanted};

const OTHER_MODEL: &str = "it belongs to another model";
const OTHER_REQUEST: &str =
    "it was saved with other fixings, another window, another cutoff or other wanted solutions";

impl Solver {
    /// Writes the best solution, all that is proven, and the searches that were stopped to a file, from which
    /// [`Solver::resume_search`] goes on. The file is replaced in one step, so a crash leaves the old one or the new.
    /// A file that is neither empty nor a checkpoint is left alone, with an error.
    pub fn save_search(&self, path: impl AsRef<Path>) -> Result<()> {
        if !self.is_current && self.problem.domains().are_plain() {
            let mut copy = self.try_clone()?;
            return copy.prepare().and_then(|_| copy.save_search(path.as_ref()));
        }
        let quantities =
            |best: &Solution| memory::collected((0..self.problem.items()).map(|item| best.quantity(item)));
        let solution = self.incumbent.best().or(self.solution()).map(quantities).transpose()?;
        let mut checkpoint =
            Checkpoint { model: self.model_digest(), request: [0; 2], solution, proven: None };
        if self.is_current {
            let frame = Frame::of(&self.encoding, &self.model.scale)?;
            checkpoint.request = self.request_digest(&self.encoding, self.request.cutoff.value())?;
            let facts = self.facts(&Items::new(&frame)?)?;
            checkpoint.proven = Some((frame, facts));
        }
        file::write(path.as_ref(), &checkpoint)
    }

    fn facts(&self, items: &Items) -> Result<Facts> {
        let (proven, root, mut searches) = (self.settled()?, self.root.facts()?, Vec::new());
        root.searches.iter().try_for_each(|search| memory::push(&mut searches, items.describe(search)?))?;
        Ok(Facts {
            witnesses: memory::copied(self.incumbent.witnesses())?,
            range: (proven.range().lower as usize, proven.range().upper as usize),
            upper_bound: proven.upper_bound(),
            count_bounds: root.count_bounds,
            searches,
        })
    }

    /// Takes in a file of [`Solver::save_search`], so that the next call goes on where that search was.
    ///
    /// The model, the restriction, the cutoff and the wanted solutions must be those that it was saved with. Any
    /// other file, or a damaged one, gives [`Error::Data`](crate::Error::Data) and changes nothing.
    /// What an undamaged file says is believed, so take files only from those whom you trust.
    pub fn resume_search(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (version, bytes) = file::read(path)?;
        let checkpoint = self.open(version, &bytes).map_err(|cause| unreadable(path, cause))?;
        let Checkpoint { request, solution, proven, .. } =
            checkpoint.ok_or_else(|| refusal(path, OTHER_MODEL))?;
        let taken_up = match proven {
            Some((frame, facts)) if self.is_current => self.in_own_frame(path, request, &frame, facts)?,
            Some((frame, facts)) => self.prepared_copy()?.in_own_frame(path, request, &frame, facts)?,
            None => None,
        };
        if taken_up.is_some() {
            self.prepare_in_full()?;
        }
        if let Some(solution) = solution {
            self.set_incumbent(&solution)
                .map_err(|error| if error == Error::Memory { error } else { refusal(path, OTHER_MODEL) })?;
        }
        taken_up.map_or(Ok(()), |(facts, root)| self.take_up(facts, root))
    }

    /// Moves to a model that holds every solution, if there is one to which what is proven carries over.
    pub(super) fn hold_every_solution(&mut self) -> Result<()> {
        let (frame, whole) =
            (Frame::of(&self.encoding, &self.model.scale)?, Reach { is_whole: true, ..Reach::OPTIMA });
        let mut copy = self.try_clone()?;
        if copy.derive(whole)?
            && copy.derivation.serves.is_none()
            && let Some(hither) =
                Move::between(&frame, &Frame::of(&copy.encoding, &copy.model.scale)?, &self.problem)
        {
            let mut facts = self.facts(&Items::new(&frame)?)?;
            hither.apply(&mut facts);
            if self.derive(whole)? {
                self.take_up(facts, Root::default())?;
            }
        }
        Ok(())
    }

    fn take_up(&mut self, facts: Facts, root: Root) -> Result<()> {
        facts.witnesses.into_iter().try_for_each(|(count, value)| self.incumbent.witness(count, value))?;
        self.proven = self.settled()?;
        self.proven.join(Proven::stated(facts.range, facts.upper_bound));
        self.root = root;
        Ok(())
    }

    /// `None` if the file belongs to another model.
    fn open(&self, version: u32, mut bytes: &[u8]) -> std::result::Result<Option<Checkpoint>, Unreadable> {
        // Every version starts with the digests.
        let digests = <[[u64; 2]; 2]>::read(&mut &bytes[..])?;
        match version {
            1 => first_models::read(bytes, digests, &self.problem),
            _ => (digests[0] == self.model_digest()).then(|| Checkpoint::read(&mut bytes)).transpose(),
        }
    }

    /// `None` if facts in that frame say nothing exact about this one, so that only the solution is of use.
    fn in_own_frame(
        &self,
        path: &Path,
        request: [u64; 2],
        frame: &Frame,
        mut facts: Facts,
    ) -> Result<Option<(Facts, Root)>> {
        let own = Frame::of(&self.encoding, &self.model.scale)?;
        if !frame
            .spans
            .iter()
            .all(|&(least, width)| least.unsigned_abs() < 1 << 53 && (0..1 << 54).contains(&width))
        {
            return Err(unreadable(path, Unreadable::Damaged));
        }
        let Some(hither) = Move::between(frame, &own, &self.problem)
            .filter(|_| frame.least_count(&self.problem).abs() < 1 << 52)
        else {
            return Ok(None);
        };
        let span =
            |item: usize| (Span { least: frame.spans[item].0, width: frame.spans[item].1 }, Role::Whole);
        let cutoff = hither.back().value(self.request.cutoff.value());
        if self.request_digest(&Encoding::within(&self.problem, span)?, cutoff)? != request {
            return Err(refusal(path, OTHER_REQUEST));
        }
        hither.apply(&mut facts);
        let (items, count_bounds) = (Items::new(&own)?, std::mem::take(&mut facts.count_bounds));
        let mut root = RootFacts { count_bounds, searches: Vec::new() };
        for search in &facts.searches {
            memory::push(&mut root.searches, items.spell(search).map_err(|cause| unreadable(path, cause))?)?;
        }
        Ok(Some((facts, Root::knowing(root)?)))
    }

    fn prepared_copy(&self) -> Result<Self> {
        let mut copy = self.try_clone()?;
        copy.prepare_in_full().map(|()| copy)
    }

    /// The run that wrote the file got through presolve, so no limit needs to guard it.
    fn prepare_in_full(&mut self) -> Result<()> {
        let (limits, callback) = (self.limits, self.callback.take());
        let interrupter = std::mem::replace(&mut self.interrupter, super::Interrupter::new());
        self.limits = Limits { time: None, work: None, ..limits };
        let is_done = self.prepare();
        (self.limits, self.callback, self.interrupter, self.head_start) =
            (limits, callback, interrupter, Default::default());
        is_done?.then_some(()).ok_or(Error::Memory)
    }

    /// The fingerprint leaves out the options and the choice of counted items.
    fn model_digest(&self) -> [u64; 2] {
        let problem = &self.problem;
        let options = [problem.tolerance().to_f64().to_bits().into(), problem.precision() as u128];
        let uncounted =
            (0..problem.items()).filter(|&item| !problem.is_counted(item)).map(|item| item as u128);
        digest_of(problem.fingerprint().bytes().map(u128::from).chain(options).chain(uncounted))
    }

    /// What is asked, in the columns of `encoding`, with the `cutoff` in the units that go with them.
    fn request_digest(&self, encoding: &Encoding, cutoff: i64) -> Result<[u64; 2]> {
        let (items, mut columns) = (0..encoding.items(), memory::filled(None, encoding.all_columns())?);
        let are_inside = encoding.encode(items.clone().map(|item| self.given.fixing(item)), &mut columns);
        let (least, most) = self.given.window_in(encoding).filter(|_| are_inside).unwrap_or((1, 0));
        let units =
            items.filter(|&item| encoding.is_counted(item)).map(|item| encoding.span(item).width as u128);
        let is_optimal = self.request.wanted == Wanted::Optimal;
        let numbers =
            [is_optimal.into(), cutoff as u128, least as u128, units.sum::<u128>().min(most as u128)];
        let fixed = (0..)
            .zip(columns)
            .filter_map(|(column, fixing)| fixing.map(|taken| 2 * column + u128::from(taken)));
        Ok(digest_of(numbers.into_iter().chain(fixed)))
    }
}
