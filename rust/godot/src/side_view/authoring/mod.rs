//! The nodes and resources with which a designer describes rooms, chunks and the player.

mod jump_model;
mod markers;
mod roots;

pub use jump_model::JumpModel;
pub use markers::{ChunkAnchor, PlatformRoute, PlatformTrack, SideSpawnArea, SideSpawnPoint};
pub use roots::{PlatformChunk, PlatformRoom, blank_piece};
