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
