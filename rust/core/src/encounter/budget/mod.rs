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
