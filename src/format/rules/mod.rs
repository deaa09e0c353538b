//! Rules about items, such as "mandatory" and "requires", as tables and JSON state them.

mod names;
mod rows;
mod vocabulary;

pub(super) use names::ItemNames;
pub(super) use rows::{Statement, apply};
pub(super) use vocabulary::{Rule, flag, sounds_like_a_rule, states_a_rule};
