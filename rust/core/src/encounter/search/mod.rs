//! The search's side of a spawn table.
//!
//! A layout's score depends on cells and kinds alone. The genetic algorithm therefore gives each
//! object the cheapest entry that may stand in its cell, which leaves the most budget for others.
//! `recruit` then chooses the entries that the room really gets.

mod ledger;
mod proof;
mod recruit;
pub(crate) mod restarts;
mod stock;

pub(crate) use ledger::Ledger;
pub(crate) use recruit::Licence;
pub(crate) use stock::Stock;
