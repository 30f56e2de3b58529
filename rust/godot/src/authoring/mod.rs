//! The nodes and resources with which a designer describes rooms and encounters.
//!
//! They hold properties and little else. `read` reads them, and `editor` gives them their warnings.

mod connection_marker;
mod encounter_profile;
mod reserved_cells;
mod room_volume;
mod spawn_table;

pub use connection_marker::ConnectionMarker;
pub use encounter_profile::EncounterProfile;
pub use reserved_cells::ReservedCells;
pub use room_volume::RoomVolume;
pub use spawn_table::SpawnTable;
