//! The search's side of a spawn table.
//!
//! A layout's score depends on cells and kinds alone. The genetic algorithm therefore gives each
//! object the cheapest entry that may stand in its cell, which leaves the most budget for others.
//! `choose_entries` then chooses the entries that the room really gets.

mod choose_entries;
mod method;
mod moves;
mod observer;
mod proof;
mod restarts;
mod thesis;
mod tuned;

pub use method::Method;
pub(super) use method::without_cuts;
