//! The designer's choices for the extender.

use std::collections::BTreeMap;

use crate::side_view::geometry::Point;
use crate::side_view::jump::JumpModel;
use crate::side_view::spawn::Spawn;

/// The settings of the chunk generator. The level runs from a start on the left to an exit on the
/// right.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extender {
    pub jump: JumpModel,
    pub size: Point,
    /// How many floating chunks may share a column before it is full.
    pub density: i32,
    /// What a chunk keeps of its weight with each use.
    pub boredom: f64,
    /// The most spawns of each kind.
    pub limits: BTreeMap<String, i32>,
}

impl Default for Extender {
    fn default() -> Self {
        Self {
            jump: JumpModel {
                body: Point::new(1, 2),
                height: 4,
                ..JumpModel::default()
            },
            size: Point::new(160, 22),
            density: 2,
            boredom: 0.7,
            limits: [(Spawn::ENEMY.to_owned(), 14), ("power_up".to_owned(), 3)].into(),
        }
    }
}
