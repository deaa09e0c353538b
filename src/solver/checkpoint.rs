//! Saves a search to a file, and takes it up in another process.

use std::path::Path;

use super::Solver;
use super::checkpoint_file::{self, refusal, unreadable};
use crate::base::digest::Digest;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::record::{Recorded, record};
use crate::model::Solution;
use crate::range::{Memo, Proven, Wanted};

struct Checkpoint {
    /// Digests of the model, and of what was asked about it.
    model: [u64; 2],
    request: [u64; 2],
    /// The quantities of the best solution, and the counts and values of others.
    solution: Option<Vec<u32>>,
    witnesses: Vec<(usize, i64)>,
    proven: Proven,
    memo: Recorded,
}
record!(Checkpoint { model, request, solution, witnesses, proven, memo });

fn digest_of(words: impl IntoIterator<Item = u128>) -> [u64; 2] {
    let mut digest = Digest::default();
    words.into_iter().for_each(|word| digest.word(word));
    [digest.value() as u64, (digest.value() >> 64) as u64]
}

impl Solver {
    /// Writes the best solution, all that is proven, and the searches that were stopped to a file, from which
    /// [`Solver::resume_search`] goes on. The file is replaced in one step, so a crash leaves the old one or the new.
    pub fn save_search(&self, path: impl AsRef<Path>) -> Result<()> {
        if !self.is_current {
            let mut copy = self.try_clone()?;
            return copy.prepare().and_then(|_| copy.save_search(path.as_ref()));
        }
        let quantities = |best: &Solution| {
            memory::collected((0..self.problem.items()).map(|item| best.quantity(item) as u32))
        };
        let checkpoint = Checkpoint {
            model: self.model_digest()?,
            request: self.request_digest(),
            solution: self.incumbent.best().map(quantities).transpose()?,
            witnesses: memory::copied(self.incumbent.witnesses())?,
            proven: self.proven,
            memo: Recorded::of(&self.memo)?,
        };
        checkpoint_file::write(path.as_ref(), &checkpoint)
    }

    /// Takes in a file of [`Solver::save_search`], so that the next call goes on where that search was.
    ///
    /// The model, the restriction, the cutoff and the wanted solutions must be those that it was saved with. Any
    /// other file, or a damaged one, gives [`Error::Data`](crate::Error::Data) and changes nothing.
    /// What an undamaged file says is believed, so take files only from those whom you trust.
    pub fn resume_search(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let checkpoint: Checkpoint = checkpoint_file::read(path)?;
        if checkpoint.model != self.model_digest()? {
            return Err(refusal(path, "it belongs to another model"));
        }
        let mut copy = self.try_clone()?;
        copy.prepare()?;
        if checkpoint.request != copy.request_digest() {
            return Err(refusal(
                path,
                "it was saved with other fixings, another window, another cutoff or other wanted solutions",
            ));
        }
        let memo: Memo = checkpoint.memo.open().map_err(|cause| unreadable(path, cause))?;
        self.prepare()?;
        checkpoint.solution.map_or(Ok(()), |solution| self.set_incumbent(&solution))?;
        checkpoint
            .witnesses
            .into_iter()
            .try_for_each(|(count, value)| self.incumbent.witness(count, value))?;
        self.proven.join(checkpoint.proven);
        self.memo = memo;
        Ok(())
    }

    /// A search counts in whole units of profit, so their size belongs to the model here.
    fn model_digest(&self) -> Result<[u64; 2]> {
        let mut copy = self.try_clone()?;
        copy.prepare()?;
        let unit = copy.model.scale.value(1);
        let unit = [unit.places().into(), unit.floor_at(unit.places()) as u128];
        Ok(digest_of(self.problem.fingerprint().bytes().map(u128::from).chain(unit)))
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
