//! Platformer levels, built from authored pieces and proved finishable under a [`JumpModel`].
//!
//! A [`Grower`] grows a grid of rooms as an L-system, and an [`Extender`] joins small chunks by
//! occupancy-regulated extension. Both read a [`Kit`] and return a [`Level`].
//! Coordinates are tiles, and Y grows downwards as it does in Godot's 2D.
//!
//! ```
//! use std::sync::Arc;
//!
//! use undercroft::side_view::{Extender, Kit, Layer, Matter, Painted, Piece, Point, Role, Tile};
//!
//! let tiles = [Matter::Solid, Matter::OneWay].map(|matter| {
//!     let mut tile = Tile::default();
//!     tile.matter = matter;
//!     tile
//! });
//! let layer = Layer::new("Terrain".into(), tiles.to_vec());
//!
//! // One chunk: seven tiles of ground, with an anchor above each end.
//! let mut flat = Piece::new("flat".into(), Role::Chunk { precise: false, extend_down: true });
//! flat.tiles.extend((0..7).map(|x| Painted { layer: 0, tile: 0, cell: Point::new(x, 1) }));
//! flat.anchors = vec![Point::new(0, 0), Point::new(6, 0)];
//!
//! let kit = Arc::new(Kit::new(vec![layer], vec![flat])?);
//! let level = Extender::default().generate(&kit, 7)?;
//! assert!(level.dead_ends().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
