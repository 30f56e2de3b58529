//! The corridor pieces that every style has. The search joins them into corridors of any shape.

use crate::style::plan::Plan;
use crate::style::shapes::Pieces;

/// The shape's name, its weight and its rows.
const PIECES: [(&str, f64, &[&str]); 9] = [
    ("corridor", 0.01, &["│"]),
    ("corridor", 0.02, &["N", "S"]),
    ("corridor", 0.02, &["N", ".", ".", "S"]),
    ("corridor", 0.01, &["┌"]),
    ("junction", 1.0, &["┬"]),
    ("junction", 1.0, &["┼"]),
    ("stairs", 0.01, &["N", "^", "S"]),
    ("stairs", 0.01, &["N", "^", "1", "^", "S"]),
    ("stairs", 0.005, &["N", "^", "2", "^", "1", "^", "S"]),
];

pub(super) fn of(pieces: Pieces) -> impl Iterator<Item = (&'static str, f64, Plan)> {
    let usable = move |it: &(&str, _, _)| pieces.has_stairs || it.0 != "stairs";
    let parse = |(name, weight, rows)| Some((name, weight, Plan::parse(rows).ok()?));
    PIECES.into_iter().filter(usable).filter_map(parse)
}
