//! Stage 3 in Godot: profiles in, spawns and their nodes out.

mod calls;
mod evolver;
mod export;
mod learning;
mod profile;
mod reserved_cells;
mod scenes;
mod spawn;
mod table;
mod tuning;

pub use evolver::RoomEvolver;
pub use profile::EncounterProfile;
pub use reserved_cells::ReservedCells;
pub use scenes::SpawnScenes;
pub use spawn::RoomSpawn;
pub use table::SpawnTable;
