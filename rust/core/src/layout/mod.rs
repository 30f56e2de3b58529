//! Stage 2: authored rooms joined into a level.
//!
//! A [`RoomSpec`] is checked into a [`Template`], and templates into a [`Kit`], which lays a
//! mission out. Every [`Layout`] has passed the verifier.

mod error;
mod kit;
mod parts;
mod pins;
mod placed;
mod plan;
mod refit;
mod search;
mod settings;
mod verify;

pub use crate::region::Region;
pub use error::{Progress, SpaceError, SpaceErrorKind};
pub use kit::Kit;
pub use parts::{Door, DoorNode, Reserved, Room, RoomId, TemplateId};
pub use placed::Layout;
pub(super) use refit::{Change, OldLayout};
pub use search::draw_graph;
pub use settings::{Pin, Settings};
pub(super) use verify::LevelMap;
