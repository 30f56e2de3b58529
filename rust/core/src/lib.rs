//! Undercroft's level generation, free of any engine.
//!
//! A [`mission`] says what the player must do, [`space`] builds it from authored rooms, and
//! [`evolve`] fills the rooms, with what [`encounter`] allows. [`side_view`] holds the two
//! generators for platformers.

mod cell_map;
pub mod encounter;
pub mod evolve;
mod grid;
mod json;
pub mod layout;
pub mod level;
pub mod mission;
#[doc(hidden)]
pub mod names;
mod random;
mod region;
mod registers;
#[doc(hidden)]
pub mod room;
mod saved_text;
pub mod side_view;
pub mod space;
pub mod survey;
mod text;

pub use grid::{Cell, Side, Turns};
pub use registers::{RegisterError, Registers};
pub use saved_text::Unreadable;
pub use text::{TextError, decode_text};
