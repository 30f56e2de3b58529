//! Stage 2 in Godot: room scenes in, GridMaps out.

mod marker;
mod room_volume;

pub use marker::ConnectionMarker;
pub use room_volume::RoomVolume;
