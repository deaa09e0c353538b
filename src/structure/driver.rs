//! Presolves, searches, and starts again on what is left whenever enough items are fixed for good.

use super::domain::Domain;
use super::model::Model;
use super::presolve::{Components, Piece};
use super::sink::{Frame, Sink};
use super::tree;
use crate::budget::{Budget, Step};
use crate::knapsack::{Aim, Knapsack};
use crate::memory;

/// Presolve is repeated at most this often in a row.
const PRESOLVE_ROUNDS: usize = 8;

/// What a search is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    Proof,
    /// A heuristic's search, which starts no others and may end early.
    Neighbourhood,
}

/// Gives `sink` solutions of the piece until none passes its bar.
pub(super) fn solve(piece: Piece, sink: &mut dyn Sink, effort: Effort, budget: &mut Budget) -> Step<()> {
    solve_in(&mut Frame::new(sink, piece.model.items())?, piece, effort, budget)
}

/// The same, in a frame that has descended to the piece.
pub(super) fn solve_in(frame: &mut Frame, mut piece: Piece, effort: Effort, budget: &mut Budget) -> Step<()> {
    loop {
        for round in 0..PRESOLVE_ROUNDS {
            let model = &piece.model;
            let mut domain = Domain::new(model, budget)?;
            let hopeless = model.profits.iter().map(|&profit| profit.max(0)).sum::<i64>() <= frame.bar();
            if hopeless
                || !domain.propagate(model, budget)?
                || !Components::new(model)?.settle(model, &mut domain, effort, budget)?
            {
                return Ok(());
            }
            if round > 0 && domain.trail.is_empty() {
                break;
            }
            let rest = Piece::of_free_items(model, &domain, piece.cuts.iter(), budget)?;
            frame.descend(model, &domain, &rest)?;
            piece = rest;
        }
        match piece.model.rows.len() {
            0 => {
                let chosen = memory::collected(piece.model.profits.iter().map(|&profit| profit > 0))?;
                return frame.offer(&piece.model, &chosen).map(drop);
            }
            1 if solve_knapsack(&piece.model, frame, budget)? => return Ok(()),
            _ => {}
        }
        match tree::search(piece, frame, effort, budget)? {
            Some(rest) => piece = rest,
            None => return Ok(()),
        }
    }
}

/// Solves a model of one row. Returns false, having done nothing, if the row leaves an item out.
fn solve_knapsack(model: &Model, frame: &mut Frame, budget: &mut Budget) -> Step<bool> {
    let terms = model.rows.get(0);
    if terms.len() < model.items() {
        return Ok(false);
    }
    let mut knapsack = Knapsack::default();
    let entries = model.profits.iter().zip(terms).map(|(&profit, term)| (profit, term.1));
    knapsack.load(entries, model.rows.capacities[0].into(), budget)?;
    let solved = knapsack.solve(Aim::of(frame.goal(), frame.bar()), budget);
    if solved.value.is_some() {
        frame.offer(model, knapsack.chosen())?;
    }
    solved.end.map(|()| true)
}
