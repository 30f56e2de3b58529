//! Stage 2 in Godot: room scenes in, GridMaps out.
//!
//! The `reader` turns a room scene into a `Room`, the `catalogue` keeps those until their scenes
//! change and joins them into a `RoomSet`, from which a level's `Structure` is built.

mod builder;
mod catalogue;
mod collision;
mod grid;
mod layer;
mod library;
mod marker;
mod palette;
mod parts;
mod props;
mod reader;
mod room_set;
mod room_volume;
mod structure;
mod warnings;

pub use builder::{Plan, SpaceBuilder};
pub use palette::{Palette, Stroke};
pub use reader::{Room, draft_grid};
pub use room_set::RoomSet;
pub use room_volume::RoomVolume;
pub use structure::{Draft, Structure, layers_of};
pub use warnings::{read_beside, read_room};
