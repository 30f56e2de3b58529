//! One room, read and checked.
//!
//! ```text
//! collision triangles -> geometry -+
//!                                  +-> Template -> layout, verifier, evolution, navigation
//! items and roles     -> gridmap  -+
//! ```
//!
//! The stable names are those that [`crate::space`] exports. The rest serves the Godot bindings.

mod checks;
mod cover;
mod doorway;
mod error;
mod floor;
mod footprint;
pub mod geometry;
mod gridmap;
mod one_way_drop;
mod orientation;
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
pub use gridmap::{ItemShape, RoleSource};
pub(super) use one_way_drop::OneWayDrop;
pub use orientation::Orientation;
pub use spec::{Item, ItemRole, MarkerSpec, RoomRole, RoomSpec, Tile};
pub use template::Template;
