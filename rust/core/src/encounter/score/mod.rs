//! Rates the objects in one room.
//!
//! The `scorer` sums each pattern's raw value over the `object`s, divides it by the pattern's
//! `full_marks`, takes a `root`, and multiplies by the profile's weight. A `board` gives the same
//! score step by step while the search changes single objects, and tracks their `spending`.

mod board;
mod full_marks;
mod object;
mod root;
mod scorer;
mod spending;

pub(super) use board::Board;
pub(super) use object::{BARRED, Object, cells_of, count};
pub(super) use root::root;
pub use scorer::{PatternScore, Score};
pub(super) use scorer::{ScoredPattern, Scorer};
pub(super) use spending::Spending;
