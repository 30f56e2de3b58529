//! From room templates and chunks to plain data.
//!
//! `piece` reads one scene, with `tile_set` and `collision`. `scene_kit` keeps the result until a
//! scene changes.

mod collision;
mod piece;
mod scene_kit;
mod tile_set;

pub use collision::PhysicsMask;
pub use piece::PieceReader;
pub use scene_kit::SceneKit;
