mod board;
mod scorer;
mod spending;

pub(super) use board::{BARRED, Board};
pub(super) use scorer::{Goal, Object, Scorer, cells_of, count, root};
pub use scorer::{PatternScore, Score};
pub(super) use spending::Ledger;
