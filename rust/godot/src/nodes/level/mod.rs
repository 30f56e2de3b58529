//! A level in Godot: what a game can ask of it, and how it is put in the scene.

mod assembly;
mod changes;
mod door;
mod frame;
mod generated;
mod navigation;
mod play;
mod queries;
mod room;
mod streamed;

pub use assembly::{Assembly, Batches, Populace, Work};
pub use changes::{grow, reroll};
pub use frame::Frame;
pub use generated::GeneratedLevel;
pub use room::GeneratedRoom;
