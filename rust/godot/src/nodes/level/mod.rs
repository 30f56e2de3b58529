//! GeneratedLevel, with its rooms, doors and spawns.
//!
//! `generated`, `queries`, `room`, `door` and `spawn` are what a game sees. `add_nodes`, `spawner`,
//! `room_loading` and `changes` add the level's nodes to the scene and remove them.

mod add_nodes;
mod changes;
mod door;
mod generated;
mod level_space;
mod play_state;
mod queries;
mod room;
mod room_loading;
mod spawn;
mod spawner;
mod streamed_rooms;

pub use add_nodes::{add_door, add_navigation, add_room, paint};
pub use changes::{grow, reroll};
pub use generated::GeneratedLevel;
pub use level_space::LevelSpace;
pub use room::GeneratedRoom;
pub use spawn::RoomSpawn;
pub use spawner::{Spawner, spawned_nodes};
pub use streamed_rooms::StreamedRooms;
