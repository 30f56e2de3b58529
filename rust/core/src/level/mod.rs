//! A finished level: a layout, its kit and its spawns.
//!
//! - `queries` and `route` answer what a game asks of a [`Level`].
//! - `save` writes it as JSON and loads it again.
//! - `navigation` makes its navigation mesh, with a [`Navigator`].
//! - `stream` tells which rooms must be in the scene, and which a camera can see.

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
