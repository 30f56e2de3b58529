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
mod orientation;
mod spec;
mod template;
mod tiers;

pub use doorway::{Doorway, Portal};
pub(super) use error::{Fault, MAX_CLASSES};
pub use error::{KitError, MAX_TRIANGLES};
pub use floor::Floor;
pub(super) use geometry::{
    Body, Bounds, Collider, Enclosure, Field, Lattice, Part, Piece, Placement, Point, Presence,
    Purpose, SLACK, SampleId, SharedPieces, Solid, window,
};
pub use gridmap::{ItemShape, RoleSource};
pub use orientation::Orientation;
pub use spec::{Item, ItemRole, MarkerSpec, RoomRole, RoomSpec, Tile};
pub use template::Template;
pub(super) use tiers::Tiers;
