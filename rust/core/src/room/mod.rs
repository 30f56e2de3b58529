//! One room, read and checked.
//!
//! A [`RoomSpec`] is a room scene as plain data. Reading it gives a [`Template`], which is all that
//! the later stages know of the room. `geometry` reads it from its collision triangles. For
//! [`Template::new`], `gridmap` makes those triangles from the roles of the items in its cells.
//! `checks` covers the room's properties and markers.

mod checks;
mod cover;
mod doorway;
mod error;
mod floor;
mod footprint;
#[doc(hidden)]
pub mod geometry;
mod gridmap;
mod one_way_drop;
mod orientation;
mod planned;
mod spec;
mod template;

pub use doorway::{Doorway, Portal};
pub use error::{KitError, MAX_TRIANGLES};
pub(super) use error::{MAX_CLASSES, RoomError};
pub use floor::Floor;
pub(super) use geometry::{
    Body, Bounds, Collider, Enclosure, Field, Lattice, Part, Piece, Placement, Point, Presence,
    Purpose, SLACK, SampleId, SharedPieces, Solid, window,
};
pub(super) use gridmap::boxes;
pub use gridmap::{ItemShape, RoleSource};
pub(super) use one_way_drop::OneWayDrop;
pub use orientation::Orientation;
pub use spec::{Item, ItemRole, MarkerSpec, RoomRole, RoomSpec, Tile};
pub use template::Template;
