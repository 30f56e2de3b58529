//! From a level's plain data to GridMaps and nodes.
//!
//! `level_nodes` holds the nodes of one level. The other files each make one part: its cells, a
//! room's own nodes, its seals, the scene in a door, the scene of a spawn, or the navigation region.

mod door_scenes;
mod fit;
mod fittings;
mod level_cells;
mod level_nodes;
mod navigation;
mod room_node;
mod spawn_scenes;

pub use door_scenes::DoorScenes;
pub use fit::fit_to_opening;
pub use level_cells::{GridMaps, LevelCells};
pub use level_nodes::{DetachedLevel, Folder, LevelNodes};
pub use navigation::{NavigationPolygons, RegionBuilder, add_door_links};
pub use room_node::RoomState;
pub use spawn_scenes::{SPAWN, SpawnScenes};
