//! One instance's solver, under the user's limits and signals.

pub mod json;
mod words;

use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use mkb::unstable::{Items, counted};
use mkb::{CountRange, Cutoff, Decimal, Instance, Item, Problem, Solution, Solver, Status, Wanted};

use crate::arguments::Shared;
use crate::checkpoint::Checkpoint;
use crate::display::tell;
use crate::failure::{Failure, Result};
use crate::signals::Signals;
use crate::wording::Wording;
use crate::{input, progress, steering};

const SHARE_BEFORE_FIXINGS: f64 = 0.9;

pub struct Run<'a> {
    name: String,
    item_names: Vec<String>,
    constraint_names: Vec<String>,
    continuous: Vec<bool>,
    /// The counts that the items' bounds allow.
    all_counts: CountRange,
    /// Whether the command has other instances too.
    is_one_of_several: bool,
    has_fixings: bool,
    /// The share of the instance's limits that its calls may use for now.
    share: f64,
    has_lacked_memory: bool,
    pub wording: Wording,
    solver: Solver,
    shared: &'a Shared,
    start: Instant,
    signals: Signals,
    checkpoint: Option<Checkpoint>,
    /// When the running call is to pause for a save. The callback takes it as it does so.
    pause: Arc<Mutex<Option<Instant>>>,
}

/// Answers each chosen instance in turn, until Ctrl-C.
pub fn each<W: Write>(
    shared: &Shared,
    out: &mut W,
    answer: impl Fn(&mut Run, &mut W) -> Result<()>,
) -> Result<()> {
    let instances = input::instances(shared)?;
    let (count, signals) = (instances.len(), Signals::catch()?);
    for (index, instance) in instances.into_iter().enumerate() {
        if index > 0 && signals.have_come() {
            tell(&format!("Interrupted: {} not started.", counted(count - index, "instance")));
            break;
        }
        if index > 0 && !shared.json {
            writeln!(out)?;
        }
        let mut run = Run::new(instance, shared, &signals)?;
        run.is_one_of_several = count > 1;
        answer(&mut run, out)?;
        out.flush()?;
    }
    Ok(())
}

/// The items that are not 0.
pub fn selected(quantities: &[Decimal]) -> impl Iterator<Item = usize> + Clone {
    (0..quantities.len()).filter(|&item| quantities[item] != 0.into())
}

impl<'a> Run<'a> {
    pub fn new(instance: Instance, shared: &'a Shared, signals: &Signals) -> Result<Self> {
        let Instance { problem, name, item_names, constraint_names, .. } = instance;
        let wording = Wording(problem.objective());
        let continuous = Vec::from_iter((0..problem.items()).map(|item| problem.item(item).is_continuous));
        let (start, pause) = (Instant::now(), Arc::<Mutex<Option<Instant>>>::default());
        let (stop, due) = (signals.clone(), Arc::clone(&pause));
        let items = Items { count: problem.items(), names: &item_names, continuous: &continuous };
        let mut solver = Solver::new(problem)?;
        steering::apply_to_model(shared, items, &mut solver)?;
        let all_counts = solver.range();
        solver.set_threads(shared.threads);
        // To the solver `None` is no limit, and not its default.
        if let Some(bytes) = shared.memory_limit {
            solver.set_memory_limit(Some(bytes));
        }
        let is_logged = shared.log;
        if is_logged {
            solver.set_log(Some(Box::new(tell)));
        }
        solver.set_callback(Some(Box::new(move |so_far| {
            if !is_logged {
                progress::show(so_far, wording, start.elapsed());
            }
            stop.have_come()
                || due.lock().is_ok_and(|mut due| due.take_if(|due| Instant::now() >= *due).is_some())
        })));

        Ok(Self {
            name,
            item_names,
            constraint_names,
            continuous,
            all_counts,
            is_one_of_several: false,
            has_fixings: false,
            share: 1.0,
            has_lacked_memory: false,
            wording,
            solver,
            shared,
            start,
            signals: signals.clone(),
            checkpoint: None,
            pause,
        })
    }

    pub fn set_cutoff(&mut self, cutoff: Option<Decimal>) {
        if let Some(meaning) = cutoff.and(self.wording.difference()) {
            tell(&format!("note: --cutoff is {meaning}, as \"value\" is in JSON"));
        }
        self.solver.set_cutoff(cutoff.map_or(Cutoff::None, Cutoff::AtLeast));
    }

    pub fn set_gap(&mut self, absolute: f64, relative: f64) -> Result<()> {
        Ok(self.solver.set_gap(absolute, relative)?)
    }

    pub fn set_wanted(&mut self, wanted: Wanted) {
        self.solver.set_wanted(wanted);
    }

    pub fn fix(&mut self, fixings: &[Option<i64>]) -> Result<()> {
        self.has_fixings = true;
        Ok(self.solver.restrict(fixings, i64::MIN..=i64::MAX)?)
    }

    pub fn start_from(&mut self, solution: &[i64]) -> mkb::Result<()> {
        self.solver.set_incumbent(solution)
    }

    pub fn expect_one_instance(&self, flag: &str) -> Result<()> {
        match self.is_one_of_several {
            true => Err(Failure::Usage(format!("{flag} is for one instance; choose it with --instance"))),
            false => Ok(()),
        }
    }

    /// To be called once the cutoff, the wanted solutions and the fixings are set.
    pub fn keep_checkpoint(&mut self, path: &Path) -> Result<()> {
        self.checkpoint = Some(Checkpoint::open(path, &mut self.solver)?);
        Ok(())
    }

    /// Makes a call that goes on where it was stopped. With a checkpoint it pauses now and then for a save.
    pub fn search(&mut self, call: impl Fn(&mut Solver) -> mkb::Result<Status>) -> Result<Status> {
        loop {
            let due = self
                .checkpoint
                .as_ref()
                .and_then(|file| Instant::now().checked_add(file.interval(self.start.elapsed())));
            self.set_pause(due);
            let status = self.call(&call)?;
            let has_paused = self.set_pause(None) != due;
            self.save()?;
            if status != Status::Stopped || !has_paused {
                return Ok(status);
            }
        }
    }

    /// Returns the pause that was still to come.
    fn set_pause(&self, due: Option<Instant>) -> Option<Instant> {
        self.pause.lock().map_or(None, |mut pause| std::mem::replace(&mut *pause, due))
    }

    pub fn save(&mut self) -> Result<()> {
        self.checkpoint.as_mut().map_or(Ok(()), |checkpoint| checkpoint.save(&self.solver))
    }

    pub fn has_limit(&self) -> bool {
        self.shared.time_limit.is_some() || self.shared.work_limit.is_some()
    }

    /// Runs `first` so that a part of the limits is left for the fixings that follow it.
    pub fn before_fixings<T>(&mut self, first: impl FnOnce(&mut Self) -> T) -> T {
        self.share = SHARE_BEFORE_FIXINGS;
        let result = first(self);
        self.share = 1.0;
        result
    }

    /// Makes one call, with what is left of the instance's limits.
    pub fn call<T>(&mut self, call: impl FnOnce(&mut Solver) -> mkb::Result<T>) -> Result<T> {
        self.call_within(None, call)
    }

    /// As [`Self::call`], and with at most `units` of work unless the user has set a limit.
    pub fn call_within<T>(
        &mut self,
        units: Option<u64>,
        call: impl FnOnce(&mut Solver) -> mkb::Result<T>,
    ) -> Result<T> {
        let spent = self.solver.statistic("work")?.unsigned_abs();
        let left =
            self.shared.work_limit.map(|limit| ((limit as f64 * self.share) as u64).saturating_sub(spent));
        self.solver.set_work_limit(left.or(units.filter(|_| self.shared.time_limit.is_none())));
        let time = self.shared.time_limit.map(|limit| limit.saturating_sub(limit.mul_f64(1.0 - self.share)));
        self.solver.set_time_limit(time.map(|limit| limit.saturating_sub(self.start.elapsed())));
        self.call_as_limited(call)
    }

    /// Makes a call that adds to an answer, and so gets the instance's limits in full once more.
    pub fn call_with_new_limits<T>(&mut self, call: impl FnOnce(&mut Solver) -> mkb::Result<T>) -> Result<T> {
        self.solver.set_work_limit(self.shared.work_limit);
        self.solver.set_time_limit(self.shared.time_limit);
        self.call_as_limited(call)
    }

    fn call_as_limited<T>(&mut self, call: impl FnOnce(&mut Solver) -> mkb::Result<T>) -> Result<T> {
        if self.signals.have_come() {
            self.solver.interrupter().interrupt();
        }
        let result = call(&mut self.solver);
        self.has_lacked_memory |= self.solver.statistic("stopped_by_memory") == Ok(1);
        progress::clear(self.start.elapsed());
        Ok(result?)
    }

    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn is_optimal(&self) -> Result<bool> {
        Ok(self.solver.statistic("optimal")? != 0)
    }

    pub fn is_range_exact(&self) -> Result<bool> {
        Ok(self.solver.statistic("range_exact")? != 0)
    }

    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn quantities(&self, solution: &Solution) -> Vec<Decimal> {
        (0..self.problem().items()).map(|item| solution.amount(item)).collect()
    }

    pub fn all_counts(&self) -> CountRange {
        self.all_counts
    }

    /// Whether `item` is taken at most once.
    pub fn is_binary(&self, item: usize) -> bool {
        let Item { lower, upper, is_continuous } = self.problem().item(item);
        !is_continuous && lower >= Some(0.into()) && upper.is_some_and(|upper| upper <= 1.into())
    }

    /// `None` if nothing is wanted, or if no bound is known yet.
    pub fn upper_bound(&self) -> Option<Decimal> {
        self.solver.upper_bound().filter(|&bound| bound != Decimal::UNBOUNDED)
    }

    /// Gives the instance back.
    pub fn into_instance(self) -> Instance {
        let problem = Arc::clone(self.solver.problem());
        drop(self.solver);
        let mut instance = Instance::from(Arc::into_inner(problem).expect("the solver was the other owner"));
        (instance.name, instance.item_names, instance.constraint_names) =
            (self.name, self.item_names, self.constraint_names);
        instance
    }
}
