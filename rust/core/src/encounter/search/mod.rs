//! Finds objects that score well in one room.
//!
//! 1. `method` chooses the search: `tuned` by default, or `thesis` or `restarts` for comparison.
//! 2. The search changes a board by the `moves`. `proof` lets it stop early.
//! 3. `choose_entries` picks an entry of the spawn table for each object.
//!
//! The score depends only on cells and kinds. So during the search each object has the cheapest
//! entry that may stand in its cell, which leaves the most budget for the others.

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
