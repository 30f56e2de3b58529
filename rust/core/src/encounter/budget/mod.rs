pub(super) mod allowance;
mod entry_places;
mod pacing;
mod room_entries;
mod table;

pub(super) use allowance::{Allowance, Taker, asks_for};
pub(super) use entry_places::Ground;
pub use pacing::progress;
pub(super) use room_entries::{Offer, Stock};
pub(super) use table::{Budget, Cost, PerBudget, UNLIMITED};
pub use table::{SpawnEntry, SpawnTable};
