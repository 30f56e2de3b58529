//! GeneratedLevel, with its rooms, doors and spawns.
//!
//! `generated`, `queries`, `room`, `door` and `spawn` are what a game sees. `room_loading`,
//! `spawn_loading` and `changes` decide which of the level's nodes are in the scene, and `add_nodes`
//! and `spawner` make them.

mod add_nodes;
mod changes;
mod door;
mod generated;
mod level_space;
mod loaded_rooms;
mod play_state;
mod queries;
mod room;
mod room_loading;
mod spawn;
mod spawn_loading;
mod spawner;

pub use add_nodes::add_navigation;
pub use changes::{grow, reroll};
pub use generated::GeneratedLevel;
pub use level_space::LevelSpace;
pub use loaded_rooms::LoadedRooms;
pub use play_state::{note_spawn, noted_of_spawn};
pub use room::GeneratedRoom;
pub use room_loading::RoomPart;
pub use spawn::RoomSpawn;
pub use spawner::{Spawner, spawned_nodes};
