//! The one rule by which methods share work.
//!
//! Work is handed out in rounds, each of which doubles what every method may have had in all. Within a round the
//! methods take their turns in a set order. Nothing here looks at the caller's limits, which only cut the rounds off.
//! So on one thread a stopped call is the start of a longer one, and more work cannot give a worse answer.

use super::budget::{Budget, Halt, Step, Turn};
use super::methods::{METHODS, Method, MethodSet};

/// A method that starts over in each turn waits until the turn is so many times its last.
const RESTART_GROWTH: u64 = 3;

/// A method that has work to do, and its weight. A weight of 0 claims nothing.
pub(crate) type Claim = (Method, f64);

#[derive(Debug, Clone, Copy, Default)]
struct Account {
    spent: u64,
    /// A shorter turn is of no use to it.
    least_turn: u64,
}

#[derive(Debug)]
pub(crate) struct Schedule {
    /// What a method of weight 1 may have had by the end of this round.
    level: u64,
    accounts: [Account; METHODS],
    /// The methods that have run out of memory.
    aside: MethodSet,
}

impl Schedule {
    pub fn new(first_round: u64) -> Self {
        Self {
            level: first_round.max(1),
            accounts: [Account::default(); METHODS],
            aside: MethodSet::default(),
        }
    }

    pub fn spent(&self, method: Method) -> u64 {
        self.accounts[method as usize].spent
    }

    pub fn total(&self) -> u64 {
        self.accounts.iter().map(|account| account.spent).sum()
    }

    pub fn charge(&mut self, method: Method, work: u64) {
        self.accounts[method as usize].spent += work;
    }

    /// Takes note that a method which starts over each time has had a turn of this much `work`.
    pub fn outgrow(&mut self, method: Method, work: u64) {
        self.accounts[method as usize].least_turn = work.saturating_mul(RESTART_GROWTH);
    }

    /// Whether a method is switched on, and has not stepped aside.
    pub fn is_ready(&self, method: Method, budget: &Budget) -> bool {
        budget.is_on(method) && !self.aside.contains(method)
    }

    /// The first of `claims` that is owed work, and how much. `None` if no method that is ready claims any.
    pub fn next(&mut self, claims: &[Claim], budget: &Budget) -> Option<(Method, u64)> {
        loop {
            let mut ready =
                claims.iter().filter(|claim| claim.1 > 0.0 && self.is_ready(claim.0, budget)).peekable();
            ready.peek()?;
            for &(method, weight) in ready {
                let Account { spent, least_turn } = self.accounts[method as usize];
                let owed = ((weight * self.level as f64) as u64).saturating_sub(spent);
                if owed >= least_turn.max(1) {
                    return Some((method, owed));
                }
            }
            self.level = self.level.saturating_mul(2);
        }
    }

    /// Gives a method its turn. `None` if that ended first, or if the method ran out of memory and stepped aside.
    pub fn take<T>(
        &mut self,
        method: Method,
        turn: Turn,
        budget: &mut Budget,
        work: impl FnOnce(&mut Budget) -> Step<T>,
    ) -> Step<Option<T>> {
        budget.pause_if_due()?;
        let before = budget.counters.work;
        let end = budget.turn(turn, |budget| budget.measured(method, work));
        self.charge(method, (budget.counters.work - before).max(1));
        if matches!(end, Err(Halt::MemoryLimit)) {
            budget.log_stepping_aside(method);
            self.aside.set(method, true);
            return Ok(None);
        }
        end
    }

    /// Ends a run in which every method that could finish has stepped aside. A later run tries them all again, since
    /// it may have more memory.
    pub fn give_up<T>(&mut self) -> Step<T> {
        self.aside = MethodSet::default();
        Err(Halt::MemoryLimit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLAIMS: [Claim; 3] = [(Method::Cores, 1.0), (Method::Trials, 0.25), (Method::Proof, 0.0)];

    #[test]
    fn rounds_double_and_keep_the_weights() {
        let (mut schedule, budget) = (Schedule::new(100), &mut Budget::unlimited());
        let turns = [(); 6].map(|()| {
            let (method, work) = schedule.next(&CLAIMS, budget).unwrap();
            let endless = |budget: &mut Budget| loop {
                budget.spend(5)?;
                budget.pause_if_due()?;
            };
            assert_eq!(schedule.take::<()>(method, Turn::until_pause(work), budget, endless), Ok(None));
            work
        });
        assert_eq!(turns, [100, 25, 100, 25, 200, 50]);
    }

    #[test]
    fn a_method_without_memory_steps_aside_until_the_schedule_gives_up() {
        let (mut schedule, budget) = (Schedule::new(100), &mut Budget::unlimited());
        for expected in [Method::Cores, Method::Trials] {
            let (method, work) = schedule.next(&CLAIMS, budget).unwrap();
            let end =
                schedule.take(method, Turn::at_most(work), budget, |budget| budget.claim_memory(usize::MAX));
            assert_eq!((method, end), (expected, Ok(None)));
        }
        assert_eq!(
            (schedule.next(&CLAIMS, budget), schedule.give_up::<()>()),
            (None, Err(Halt::MemoryLimit))
        );
        assert!(schedule.next(&CLAIMS, budget).is_some());
    }
}
