//! Stage 2 in Godot: room scenes in, GridMaps and nodes out.
//!
//! The `catalogue` keeps each scene's scan until the scene changes. The `kit` measures the scans
//! into `Room`s, and those make the `RoomSet` from which levels are built.

mod builder;
mod catalogue;
mod failure;
mod grid;
mod kit;
mod marker;
mod pinned;
mod room;
mod room_set;
mod room_volume;
mod warnings;

pub use builder::{Plan, SpaceBuilder};
pub use grid::Grid;
pub use marker::ConnectionMarker;
pub use room::Room;
pub use room_set::RoomSet;
pub use room_volume::RoomVolume;
pub use warnings::{draft_grid, find_openings, grammar_beside, inspect, read_beside};
