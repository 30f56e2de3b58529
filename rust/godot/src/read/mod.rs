//! From a room scene or a grammar file to plain data.
//!
//! `scene_nodes` sorts a room's nodes by class. `grid_map` and `library` read the GridMaps, and
//! `solids` reads the static bodies, CSG and meshes. `scan` puts the results together as a
//! `RoomScan`. `references` finds the nodes that must stay in their room, and `props` makes a room's
//! nodes for a level.
//!
//! To add a new source of room geometry, collect its nodes in `scene_nodes` and turn them into
//! triangles in `solids`. Meshes count only if a room has no floor with collision, which `scan`
//! decides. `pieces` says which nodes can be copied as seals, and `nodes/streamer/looks.rs` says
//! which hide what is behind them.

mod conditions;
mod csg;
pub mod grammar_file;
mod grammar_loader;
mod grid;
mod grid_map;
mod layer;
mod library;
mod obstacles;
mod pieces;
mod props;
mod references;
mod room_grid_maps;
mod scan;
mod scene_nodes;
mod script_text;
mod shapes;
mod solids;

pub use grammar_loader::{register_loader, unregister_loader};
pub use grid::Grid;
pub use grid_map::ReadFrom;
pub use layer::Layer;
pub use library::{ItemRoles, Libraries, Library, read_roles};
pub use props::Props;
pub use room_grid_maps::RoomGridMaps;
pub use scan::RoomScan;
pub use scene_nodes::SceneNodes;
pub use solids::WallStyle;
