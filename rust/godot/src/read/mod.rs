//! From a room scene to plain data.
//!
//! A scene's `parts` are its `tiles`, its `solids` and its markers. Together they are its `Scan`,
//! which is kept until the scene changes.

mod conditions;
mod csg;
mod library;
mod parts;
mod scan;
mod shapes;
mod solids;
mod tiles;

pub use library::{ItemRoles, Libraries, Library, read_roles};
pub use parts::{Parts, is_wired};
pub use scan::Scan;

pub use solids::Finish;
pub use tiles::{Painting, Reading};
