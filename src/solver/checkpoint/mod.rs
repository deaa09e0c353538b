//! Saves a search to a file, and takes it up in another process.

mod contents;
mod file;
mod items;
mod version1;

use std::path::Path;

use contents::Checkpoint;
pub use file::checkpoint_digest;
use file::{refusal, unreadable};
use items::Items;

use super::Solver;
use crate::base::digest::Digest;
use crate::base::error::Result;
use crate::base::memory::{self, OutOfMemory};
use crate::base::record::{Record, Unreadable};
use crate::model::Solution;
use crate::range::{CountRange, Proven, Root, RootFacts, Wanted};

fn digest_of(words: impl IntoIterator<Item = u128>) -> [u64; 2] {
    let mut digest = Digest::default();
    words.into_iter().for_each(|word| digest.word(word));
    [digest.value() as u64, (digest.value() >> 64) as u64]
}

impl Solver {
    /// Writes the best solution, all that is proven, and the searches that were stopped to a file, from which
    /// [`Solver::resume_search`] goes on. The file is replaced in one step, so a crash leaves the old one or the new.
    pub fn save_search(&self, path: impl AsRef<Path>) -> Result<()> {
        let quantities =
            |best: &Solution| memory::collected((0..self.problem.items()).map(|item| best.quantity(item)));
        let (items, proven, facts, mut searches) =
            (self.items()?, self.settled()?, self.root.facts()?, Vec::new());
        facts.searches.iter().try_for_each(|search| memory::push(&mut searches, items.describe(search)?))?;
        let checkpoint = Checkpoint {
            model: self.model_digest(),
            request: self.request_digest(),
            solution: self.incumbent.best().map(quantities).transpose()?,
            witnesses: memory::copied(self.incumbent.witnesses())?,
            range: (proven.range().lower, proven.range().upper),
            upper_bound: proven.upper_bound(),
            count_bounds: facts.count_bounds,
            searches,
        };
        file::write(path.as_ref(), &checkpoint)
    }

    /// Takes in a file of [`Solver::save_search`], so that the next call goes on where that search was.
    ///
    /// The model, the restriction, the cutoff and the wanted solutions must be those that it was saved with. Any
    /// other file, or a damaged one, gives [`Error::Data`](crate::Error::Data) and changes nothing.
    /// What an undamaged file says is believed, so take files only from those whom you trust.
    pub fn resume_search(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let (version, bytes) = file::read(path)?;
        // Every version starts with the digests.
        let [model, request] =
            <[[u64; 2]; 2]>::read(&mut &bytes[..]).map_err(|cause| unreadable(path, cause))?;
        if self.model_digest() != model {
            return Err(refusal(path, "it belongs to another model"));
        }
        if self.request_digest() != request {
            return Err(refusal(
                path,
                "it was saved with other fixings, another window, another cutoff or other wanted solutions",
            ));
        }
        let (checkpoint, root) = self.open(version, &bytes).map_err(|cause| unreadable(path, cause))?;
        self.update_model()?;
        checkpoint.solution.map_or(Ok(()), |solution| self.set_incumbent_quantities(&solution))?;
        checkpoint
            .witnesses
            .into_iter()
            .try_for_each(|(count, value)| self.incumbent.witness(count, value))?;
        let (lower, upper) = checkpoint.range;
        self.proven = self.settled()?;
        self.proven.join(Proven::stated(CountRange { lower, upper }, checkpoint.upper_bound));
        self.root = root;
        Ok(())
    }

    fn open(&self, version: u32, mut bytes: &[u8]) -> std::result::Result<(Checkpoint, Root), Unreadable> {
        let items = self.items()?;
        let checkpoint =
            if version == 1 { version1::read(bytes, &items)? } else { Checkpoint::read(&mut bytes)? };
        let mut facts =
            RootFacts { count_bounds: memory::copied(&checkpoint.count_bounds)?, searches: Vec::new() };
        for search in &checkpoint.searches {
            memory::push(&mut facts.searches, items.spell(search)?)?;
        }
        Ok((checkpoint, Root::knowing(facts)?))
    }

    fn items(&self) -> std::result::Result<Items, OutOfMemory> {
        let quantity = |item| self.encoding.bundles(item).map(|bundle| bundle.1).sum();
        Items::new(memory::collected((0..self.problem.items()).map(quantity))?)
    }

    /// A search counts in whole units of profit, so their size belongs to the model here.
    fn model_digest(&self) -> [u64; 2] {
        let unit = self.problem.profit_scale().decimal(1);
        let unit = [unit.places().into(), unit.floor_at(unit.places()) as u128];
        digest_of(self.problem.fingerprint().bytes().map(u128::from).chain(unit))
    }

    fn request_digest(&self) -> [u64; 2] {
        let (least, most) = self.restriction.window();
        let numbers = [
            (self.request.wanted == Wanted::Optimal).into(),
            self.request.cutoff.value() as u128,
            least as u128,
            most.min(self.restriction.total_units()) as u128,
        ];
        let fixed = (0..)
            .zip(self.restriction.fixings())
            .filter_map(|(column, fixing)| fixing.map(|taken| 2 * column + u128::from(taken)));
        digest_of(numbers.into_iter().chain(fixed))
    }
}
