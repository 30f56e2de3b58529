//! What each room may take from the spawn table.
//!
//! 1. `table` checks the entries and the budget curves.
//! 2. `pacing` finds how far through the level each room lies.
//! 3. `allowance` gives each room its budgets, and its share of each entry's `max_count`.
//! 4. `entry_places` finds the cells where each entry can stand.
//! 5. `room_entries` combines these into the entries that one room may use.

pub(super) mod allowance;
mod entry_places;
mod pacing;
mod room_entries;
mod table;

pub(super) use allowance::{Allowance, CandidateRoom, asks_for};
pub(super) use entry_places::EntryPlaces;
pub use pacing::progress;
pub(super) use room_entries::{RoomEntries, UsableEntry};
pub(super) use table::{Budget, Cost, PerBudget, UNLIMITED};
pub use table::{SpawnEntry, SpawnTable};
