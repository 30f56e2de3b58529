//! Stage 2: authored rooms joined into a level.
//!
//! A [`RoomSpec`] is checked into a [`Template`], and templates into a [`Kit`], which lays a
//! mission out. Every [`Layout`] has passed the verifier.

mod error;
mod gaps;
mod joins;
mod kit;
mod layout;
mod leaks;
mod level_map;
mod navigation;
mod pins;
mod plan;
mod refit;
mod search;
mod settings;
mod shape;
mod themes;
mod verify;

pub use error::{Progress, SpaceError};
pub use kit::{Kit, TemplateId};
pub use layout::{Door, DoorNode, Layout, Reserved, Room, RoomId};
pub(crate) use level_map::LevelMap;
pub use navigation::{Agent, Hull, NavigationMesh, Navigator, Solids};
pub use pins::Pin;
pub(crate) use refit::{Change, Remains};
pub use search::draw_graph;
pub use settings::Settings;

pub use crate::region::Region;
use crate::room::fault;
pub use crate::room::{
    Doorway, Floor, Item, ItemRole, ItemShape, KitError, MarkerSpec, Orientation, RoleSource,
    RoomRole, RoomSpec, Template, Tile,
};
