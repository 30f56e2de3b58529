//! The designer's choices about a layout.

use super::Region;
use crate::Registers;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// From 0 to 1: how often spare doorways near each other are joined into a shortcut.
    pub loop_chance: f64,
    /// Above 0, up to 1: each use of a room multiplies its weight by this.
    pub boredom: f64,
    /// The most fillers in a row on a side branch, up to 8.
    pub filler_depth: u32,
    /// The cells that the level must stay within.
    pub bounds: Option<Region>,
    /// The most heights at which doors may stand, or 0 for any number.
    pub max_storeys: u32,
    pub registers: Registers,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            loop_chance: 0.0,
            boredom: 0.7,
            filler_depth: 2,
            bounds: None,
            max_storeys: 0,
            registers: Registers::default(),
        }
    }
}
