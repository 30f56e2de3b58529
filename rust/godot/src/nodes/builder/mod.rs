//! Stage 2: SpaceBuilder and PinnedRoom.
//!
//! `rooms` and `settings` turn the builder's properties into the input of the layout search.
//! `assembly` puts the finished level in the scene.

mod agent;
mod assembly;
mod calls;
mod cycle_trial;
mod node;
mod pinned_room;
mod rooms;
mod settings;
mod warnings;

pub use assembly::{Assembly, Prepared};
pub use node::SpaceBuilder;
pub use pinned_room::PinnedRoom;
pub use rooms::read_beside;
pub use settings::LayoutInput;
