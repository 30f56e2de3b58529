//! A finished level: what a game asks of it, and how it is saved.

mod navigation;
mod queries;
mod room_index;
mod route;
mod save;
#[doc(hidden)]
pub mod stream;

pub use navigation::{Agent, Hull, NavigationMesh, Navigator, Solids};
pub use queries::Level;
pub use save::{LoadError, Loaded, PlayState, SavedLevel, SpawnState};
