//! A level as JSON, and back again, also after its rooms have been patched.

mod digest;
mod error;
mod format;
mod load;
mod play;
mod relayout;
mod scenes;
mod spawns;

pub use error::LoadError;
pub use load::{Loaded, SavedLevel};
pub use play::{PlayState, SpawnState};
