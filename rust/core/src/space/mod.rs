//! Stage 2: authored rooms joined into a level.
//!
//! A [`RoomSpec`] is checked into a [`Template`], and templates into a [`Kit`], which lays a
//! mission out. Every [`Layout`] has passed the verifier.

mod cell_map;
mod doorway;
mod error;
mod fault;
mod floor;
mod footprint;
mod gaps;
mod item;
mod item_shape;
mod joins;
mod kit;
mod layout;
mod leaks;
mod level_map;
mod markers;
mod navigation;
mod orientation;
mod plan;
mod region;
mod search;
mod settings;
mod shape;
mod spec;
mod template;
mod terrain;
mod verify;

pub use doorway::Doorway;
pub use error::SpaceError;
pub use fault::KitError;
pub use floor::Floor;
pub use item::RoleSource;
pub use item_shape::ItemShape;
pub use kit::{Kit, TemplateId};
pub use layout::{Door, DoorNode, Layout, Reserved, Room, RoomId};
pub(crate) use level_map::LevelMap;
pub use navigation::{Agent, Hull, NavigationMesh, Navigator, Solids};
pub use orientation::Orientation;
pub use region::Region;
pub use settings::Settings;
pub use spec::{Item, ItemRole, MarkerSpec, RoomRole, RoomSpec, Tile};
pub use template::Template;
