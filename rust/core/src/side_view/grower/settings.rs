//! The designer's choices for the grower.

use super::difficulty::Difficulty;
use crate::side_view::geometry::{Point, Rect};
use crate::side_view::jump::JumpModel;
use crate::side_view::openings::Openings;

/// The settings of the room generator. Cells of the board are counted in rooms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Grower {
    pub jump: JumpModel,
    pub iterations: i32,
    pub bounds: Option<Rect>,
    pub holes: Vec<Point>,
    pub start: Point,
    pub start_openings: Openings,
    /// By [`Openings::bits`]. A type of weight 0 is used only where nothing else fits.
    pub type_weights: [f64; 16],
    /// The share of the last iteration's rooms that get an exit.
    pub exit_share: f64,
    pub table: Vec<Difficulty>,
    /// Rows of the table, spread evenly over the iterations. One row makes it constant.
    pub platform_difficulty: Vec<i32>,
    pub enemy_difficulty: Vec<i32>,
    pub trap_difficulty: Vec<i32>,
    pub enemy_size: Point,
    pub trap_size: Point,
}

impl Default for Grower {
    fn default() -> Self {
        Self {
            jump: JumpModel::default(),
            iterations: 4,
            bounds: None,
            holes: Vec::new(),
            start: Point::default(),
            start_openings: Openings::ALL,
            type_weights: [1.0; 16],
            exit_share: 0.5,
            table: Difficulty::published(),
            platform_difficulty: vec![2],
            enemy_difficulty: vec![2],
            trap_difficulty: vec![2],
            enemy_size: Point::new(2, 2),
            trap_size: Point::ONE,
        }
    }
}
