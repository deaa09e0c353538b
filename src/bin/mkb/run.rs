//! One instance's solver, under the user's limits, with Ctrl-C and a line of progress.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use mkb::unstable::{JsonText, counted};
use mkb::{Instance, Problem, Progress, Solver};
use signal_hook::{consts::SIGINT, flag};

use crate::arguments::Shared;
use crate::display::{self, tell};
use crate::failure::Result;
use crate::input;

const QUIET_AT_FIRST: Duration = Duration::from_millis(500);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Run<'a> {
    pub name: String,
    item_names: Vec<String>,
    constraint_names: Vec<String>,
    /// Whether the command has other instances too.
    pub is_one_of_several: bool,
    solver: Solver,
    shared: &'a Shared,
    start: Instant,
    interrupted: Arc<AtomicBool>,
}

/// Answers each chosen instance in turn, until Ctrl-C.
pub fn each<W: Write>(
    shared: &Shared,
    out: &mut W,
    answer: impl Fn(&mut Run, &mut W) -> Result<()>,
) -> Result<()> {
    let instances = input::instances(shared)?;
    let (count, interrupted) = (instances.len(), catch_ctrl_c()?);
    for (index, instance) in instances.into_iter().enumerate() {
        if index > 0 && interrupted.load(Relaxed) {
            tell(&format!("Interrupted: {} not started.", counted(count - index, "instance")));
            break;
        }
        if index > 0 && !shared.json {
            writeln!(out)?;
        }
        let mut run = Run::new(instance, shared, &interrupted)?;
        run.is_one_of_several = count > 1;
        answer(&mut run, out)?;
        out.flush()?;
    }
    Ok(())
}

/// From now on Ctrl-C raises the flag. `timeout` sends it twice, so a second one does no more.
pub fn catch_ctrl_c() -> Result<Arc<AtomicBool>> {
    let interrupted = Arc::default();
    flag::register(SIGINT, Arc::clone(&interrupted))?;
    Ok(interrupted)
}

impl<'a> Run<'a> {
    pub fn new(instance: Instance, shared: &'a Shared, interrupted: &Arc<AtomicBool>) -> Result<Self> {
        let Instance { problem, name, item_names, constraint_names, .. } = instance;
        let (start, stop) = (Instant::now(), Arc::clone(interrupted));
        let mut solver = Solver::new(problem)?;
        solver.set_threads(shared.threads);
        let is_watched = shows_progress();
        solver.set_callback(Some(Box::new(move |progress| {
            if is_watched && start.elapsed() > QUIET_AT_FIRST {
                show(progress, start.elapsed());
            }
            stop.load(Relaxed)
        })));
        let interrupted = Arc::clone(interrupted);
        Ok(Self {
            name,
            item_names,
            constraint_names,
            is_one_of_several: false,
            solver,
            shared,
            start,
            interrupted,
        })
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
        let left = self.shared.work_limit.map(|limit| limit.saturating_sub(spent));
        self.solver.set_work_limit(left.or(units.filter(|_| self.shared.time_limit.is_none())));
        self.solver
            .set_time_limit(self.shared.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed())));
        if self.interrupted.load(Relaxed) {
            self.solver.interrupter().interrupt();
        }
        let result = call(&mut self.solver);
        if self.start.elapsed() > QUIET_AT_FIRST && shows_progress() {
            let _ = write!(io::stderr(), "{CLEAR_LINE}");
        }
        Ok(result?)
    }

    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn has(&self, statistic: &str) -> Result<bool> {
        Ok(self.solver.statistic(statistic)? != 0)
    }

    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn item_name(&self, item: usize) -> String {
        self.item_names.get(item).cloned().unwrap_or_else(|| (item + 1).to_string())
    }

    pub fn names_items(&self) -> bool {
        !self.item_names.is_empty()
    }

    pub fn constraint_name(&self, row: usize) -> String {
        self.constraint_names.get(row).cloned().unwrap_or_else(|| (row + 1).to_string())
    }

    /// "Stopped by Ctrl-C", or by a limit.
    pub fn stopped_by(&self) -> &'static str {
        match (self.interrupted.load(Relaxed), self.shared.time_limit, self.shared.work_limit) {
            (true, ..) => "Stopped by Ctrl-C",
            (_, Some(limit), _) if self.start.elapsed() >= limit => "Stopped by the time limit",
            (.., Some(_)) => "Stopped by the work limit",
            _ => "Stopped by the memory limit",
        }
    }

    /// The name and the size, for a person.
    pub fn heading(&self) -> String {
        let problem = self.problem();
        let (items, constraints) =
            (counted(problem.items(), "item"), counted(problem.constraints(), "constraint"));
        format!("{} ({items}, {constraints})", display::printable(&self.name))
    }

    /// The keys that open every JSON answer.
    pub fn json_opening(&self) -> String {
        let (items, constraints) = (self.problem().items(), self.problem().constraints());
        format!("{{\"name\": {}, \"items\": {items}, \"constraints\": {constraints}", JsonText(&self.name))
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

fn shows_progress() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

fn show(progress: &Progress, elapsed: Duration) {
    let value = progress.solution().map_or("none".into(), |solution| solution.value.to_string());
    let bound = progress.upper_bound().map_or("none".into(), |bound| bound.to_string());
    let (seconds, range) = (elapsed.as_secs_f64(), display::range(progress.range()));
    let line = format!("{seconds:.1} s  best {value}  bound {bound}  items {range}  (Ctrl-C stops)");
    // A line that wraps could not be drawn over.
    let _ = write!(io::stderr(), "{CLEAR_LINE}{line:.78}");
}
