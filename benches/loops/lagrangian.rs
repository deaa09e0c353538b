//! The calls of a Lagrangian solver for generalised assignment: one row with weights up to 100, profits of which many
//! are not positive, and fixings.
//!
//! The calls are also written to files, which `replay.py` and `replay.jl` make again through the bindings.

use std::fmt::Write;

use mkb::unstable::Random;
use mkb::{Problem, Solver};

use crate::plain::{PlainSearch, PlainTable};
use crate::support::fastest;

const ITERATIONS: usize = 400;
/// After so many iterations the solver goes to another node, which assigns other jobs.
const ITERATIONS_PER_NODE: usize = 25;
/// The plain search is stopped after this long.
const PATIENCE: std::time::Duration = std::time::Duration::from_secs(1);

struct Agent {
    costs: Vec<f64>,
    weights: Vec<i64>,
    capacity: i64,
}

struct Call {
    agent: usize,
    profits: Vec<f64>,
    fixings: Vec<Option<i64>>,
    optimum: f64,
}

impl Agent {
    /// As in the public instances of types C, D and E.
    fn draw(kind: char, agents: usize, jobs: usize, random: &mut Random) -> Self {
        let job = |_| match kind {
            'C' => (random.between(5, 25), random.between(10, 50) as f64),
            'D' => {
                let weight = random.between(1, 100);
                (weight, (111 - weight + random.between(-10, 10)) as f64)
            }
            _ => {
                let weight = (1.0 - 10.0 * (1.0 - random.fraction()).ln()).min(100.0) as i64;
                (weight, (1000.0 / weight as f64 - 10.0 * random.fraction()).floor())
            }
        };
        let (weights, costs): (Vec<_>, _) = (0..jobs).map(job).unzip();
        Self { costs, capacity: weights.iter().sum::<i64>() * 4 / 5 / agents as i64, weights }
    }

    /// What a host does about the fixings: it leaves the free items' profits in `free`, and returns the value of the
    /// others and the room that they leave.
    fn unfixed(&self, call: &Call, free: &mut Vec<f64>) -> (f64, i64) {
        let (mut value, mut room) = (0.0, self.capacity);
        free.clear();
        free.extend(call.fixings.iter().zip(&call.profits).zip(&self.weights).map(
            |((fixing, &profit), weight)| {
                if *fixing == Some(1) {
                    (value, room) = (value + profit, room - weight);
                }
                if fixing.is_none() { profit } else { 0.0 }
            },
        ));
        (value, room)
    }
}

/// Gives up to a tenth of the jobs to their cheapest agents, as far as they fit. Returns the fixings of each agent.
fn node(agents: &[Agent], random: &mut Random) -> Vec<Vec<Option<i64>>> {
    let jobs = agents[0].weights.len();
    let mut fixings = vec![vec![None; jobs]; agents.len()];
    let mut rooms = Vec::from_iter(agents.iter().map(|agent| agent.capacity / 3));
    for job in (0..jobs).filter(|_| random.below(10) == 0) {
        let burden = |agent: usize| agents[agent].costs[job] + agents[agent].weights[job] as f64;
        let owner = (0..agents.len()).min_by(|&one, &other| burden(one).total_cmp(&burden(other))).unwrap();
        if agents[owner].weights[job] <= rooms[owner] {
            rooms[owner] -= agents[owner].weights[job];
            (0..agents.len()).for_each(|agent| fixings[agent][job] = Some((agent == owner).into()));
        }
    }
    fixings
}

/// Runs the subgradient method on the rows that assign each job once, and returns its calls.
fn calls(agents: &[Agent], random: &mut Random) -> Vec<Call> {
    let jobs = agents[0].weights.len();
    let mean_cost =
        |job: usize| agents.iter().map(|agent| agent.costs[job]).sum::<f64>() / agents.len() as f64;
    let mut prices = Vec::from_iter((0..jobs).map(|job| mean_cost(job) + random.fraction()));
    let mut step = prices.iter().sum::<f64>() / jobs as f64 / 10.0;
    let (mut calls, mut fixings, mut table, mut free) =
        (Vec::new(), Vec::new(), PlainTable::default(), Vec::new());
    for iteration in 0..ITERATIONS {
        if iteration % ITERATIONS_PER_NODE == 0 {
            fixings = node(agents, random);
        }
        let mut missing = vec![1.0; jobs];
        for (index, agent) in agents.iter().enumerate() {
            let profits = prices.iter().zip(&agent.costs).map(|(price, cost)| price - cost).collect();
            let mut call = Call { agent: index, profits, fixings: fixings[index].clone(), optimum: 0.0 };
            let (value, room) = agent.unfixed(&call, &mut free);
            call.optimum = value + table.solve(&free, &agent.weights, room);
            let fixed = (0..jobs).filter(|&job| call.fixings[job] == Some(1));
            table.solution.iter().copied().chain(fixed).for_each(|job| missing[job] -= 1.0);
            calls.push(call);
        }
        prices.iter_mut().zip(missing).for_each(|(price, missing)| *price += step * f64::max(missing, -2.0));
        step *= 0.985;
    }
    calls
}

/// A line for each agent with its capacity and weights, and one for each call with its agent, optimum, profits and
/// fixings.
fn write_for_bindings(name: &str, agents: &[Agent], calls: &[Call]) {
    let mut text = format!("{}\n", agents.len());
    for agent in agents {
        write!(text, "{}", agent.capacity).unwrap();
        agent.weights.iter().for_each(|weight| write!(text, " {weight}").unwrap());
        text.push('\n');
    }
    for call in calls {
        write!(text, "{} {}", call.agent, call.optimum).unwrap();
        call.profits.iter().for_each(|profit| write!(text, " {profit}").unwrap());
        call.fixings.iter().for_each(|fixing| write!(text, " {}", fixing.unwrap_or(-1)).unwrap());
        text.push('\n');
    }
    std::fs::write(format!("{}/lagrangian-{name}.txt", env!("CARGO_TARGET_TMPDIR")), text).unwrap();
}

/// The µs for a call. `solve` may give up, and then the time is that of the calls before.
fn time(calls: &[Call], mut solve: impl FnMut(&Call) -> Option<f64>) -> f64 {
    let (values, seconds) = fastest(5, || Vec::from_iter(calls.iter().map_while(&mut solve)));
    for (value, call) in values.iter().zip(calls) {
        assert!((value - call.optimum).abs() <= 1e-9 * (1.0 + value.abs()), "{value} and {}", call.optimum);
    }
    1e6 * seconds / values.len() as f64
}

pub fn compare() {
    println!("| type | agents | jobs | mkb, µs | plain table, µs | plain search, µs | ratio to the better |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (kind, count, jobs) in
        [('C', 10, 100), ('C', 10, 200), ('D', 10, 100), ('D', 5, 200), ('D', 20, 200), ('E', 10, 200)]
    {
        let random = &mut Random::new((count * jobs) as u64);
        let agents = Vec::from_iter((0..count).map(|_| Agent::draw(kind, count, jobs, random)));
        let (calls, mut free) = (calls(&agents, random), Vec::new());
        write_for_bindings(&format!("{kind}-{count}-{jobs}"), &agents, &calls);
        let problem =
            |agent: &Agent| Problem::new(&vec![0; jobs], &[&agent.weights], &[agent.capacity]).unwrap();
        let mut solvers = Vec::from_iter(agents.iter().map(|agent| Solver::new(problem(agent)).unwrap()));
        let ours = time(&calls, |call| {
            let solver = &mut solvers[call.agent];
            solver.set_profits_f64(&call.profits).unwrap();
            solver.restrict(&call.fixings, 0..=i64::MAX).unwrap();
            solver.solve().unwrap();
            Some(solver.solution().unwrap().value.to_f64())
        });
        let mut table = PlainTable::default();
        let by_table = time(&calls, |call| {
            let (value, room) = agents[call.agent].unfixed(call, &mut free);
            Some(value + table.solve(&free, &agents[call.agent].weights, room))
        });
        let search = |agent: &Agent| {
            PlainSearch::<1>::new(std::slice::from_ref(&agent.weights), &[agent.capacity], &vec![1; jobs])
        };
        let (mut searches, deadline) =
            (Vec::from_iter(agents.iter().map(search)), std::time::Instant::now() + PATIENCE);
        let by_search = time(&calls, |call| {
            let (value, room) = agents[call.agent].unfixed(call, &mut free);
            Some(value + searches[call.agent].solve_within(&free, [room as i32], Some(deadline))?)
        });
        let ratio = ours / by_table.min(by_search);
        println!("| {kind} | {count} | {jobs} | {ours:.2} | {by_table:.2} | {by_search:.2} | {ratio:.3} |");
    }
    println!();
}
