//! Platformer levels, built from authored pieces and proved finishable under a [`JumpModel`].
//!
//! A [`Grower`] grows a grid of rooms as an L-system, and an [`Extender`] joins small chunks by
//! occupancy-regulated extension. Both read a [`Kit`] and return a [`Level`].
//! Coordinates are tiles, and Y grows downwards as it does in Godot's 2D.

mod error;
mod extender;
#[cfg(test)]
mod fixtures;
mod geometry;
mod grower;
mod jump;
mod kit;
mod level;
mod openings;
mod paint;
mod piece;
mod plan;
mod platforms;
mod save;
mod spawn;
mod tiles;
mod verify;

pub use error::SideError;
pub use extender::Extender;
pub use geometry::{Point, Rect};
pub use grower::{Difficulty, Grower};
pub use jump::JumpModel;
pub use kit::Kit;
pub use level::Level;
pub use openings::Openings;
pub use piece::{Area, Painted, Piece, Role, Route};
pub use plan::{Method, Placement, Plan};
pub use spawn::Spawn;
pub use tiles::{Layer, Matter, Tile};
pub use verify::{Action, Move};
