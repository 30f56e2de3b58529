//! Stage 2: decides where a level's rooms stand.
//!
//! Make a [`Kit`] from checked rooms, and call [`Kit::lay_out`] with a mission and [`Settings`].
//! The result is a [`Layout`], which has always passed the verifier.
//!
//! 1. `kit` works out once how its rooms can be joined.
//! 2. `plan` decides which room connects to which, and splits the cycles into chains.
//! 3. `search` places the rooms and the corridors between them, with backtracking.
//! 4. `verify` checks the finished layout.
//!
//! `refit` has the same search repair a saved layout whose room scenes have changed.
//! `docs/internals/layout-search.md` explains the search.

mod doubts;
mod error;
mod kit;
mod parts;
mod pins;
mod placed;
mod plan;
mod refit;
mod search;
mod settings;
mod trial;
mod verify;

pub use crate::region::Region;
pub(super) use doubts::Doubt;
pub use error::{Progress, SpaceError, SpaceErrorKind};
pub use kit::Kit;
pub use parts::{Door, DoorNode, Reserved, Room, RoomId, TemplateId};
pub use placed::Layout;
pub(super) use refit::{Change, OldLayout};
pub use search::draw_graph;
pub use settings::{Pin, Settings};
pub(super) use verify::LevelMap;
