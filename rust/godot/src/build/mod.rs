//! From a level's plain data to GridMaps and nodes.

mod bodies;
mod doors;
mod fit;
mod fittings;
mod layer;
mod palette;
mod props;
mod room_maps;
mod room_node;
mod structure;

pub use bodies::{Bodies, body_limit};
pub use doors::DoorScenes;
pub use fit::fit_to_opening;
pub use layer::{Home, Layer};
pub use palette::{Palette, Stroke};
pub use props::Props;
pub use room_node::RoomState;
pub use structure::{Draft, Folder, Structure};
