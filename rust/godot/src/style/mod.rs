//! `RoomStyle`: rooms from the pieces of an art pack.
//!
//! `model` reads a piece's meshes, and `measured` has the core crate measure them. A `pack` is the
//! result for one cell size: a MeshLibrary, and the `room`s and `doors` that are made of it.

mod doors;
mod folder;
mod measured;
mod model;
mod pack;
mod resource;
mod room;
mod shape_file;

pub use pack::Pack;
pub use resource::RoomStyle;
pub use shape_file::ShapeFile;
