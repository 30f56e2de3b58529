//! A SpaceBuilder's rooms, checked and ready to build.
//!
//! `scene_cache` keeps the scan of each scene until the scene changes. `measure` has the core crate
//! find each room's floor and doorways, which gives a `KitRoom`. All the rooms together are a
//! `RoomSet`, whose `palette` turns their tiles into GridMap cells.
//!
//! Each of the builder's `styles` has one sample room in that set. `making` gives a level a larger
//! set, with the rooms that were made for it.

mod body_count;
mod cell_write;
mod making;
mod measure;
mod merged_library;
mod palette;
mod room;
mod room_set;
mod scene_cache;
mod single_room;
mod styles;

pub use body_count::{BodyCount, body_limit};
pub use cell_write::CellWrite;
pub use making::Making;
pub use palette::Palette;
pub use room::KitRoom;
pub use room_set::RoomSet;
pub use scene_cache::SceneCache;
pub use single_room::{
    ReadSettings, find_openings, inspect, painted_grid, read_with, remember, settings_of,
};
pub use styles::Styles;
