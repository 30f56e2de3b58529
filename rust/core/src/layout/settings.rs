//! The designer's choices about a layout.

use super::error::{SpaceError, SpaceErrorKind};
use super::parts::TemplateId;
use crate::region::Region;
use crate::{Cell, Registers, Turns};

const MAX_FILLER_DEPTH: u32 = 8;
const MAX_FILLER_SHARE: f64 = 8.0;
const MAX_CANDIDATES: u32 = 256;

/// The designer's choices about a layout. [`Self::check`] checks their ranges.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// From 0 to 1: how often spare doorways near each other are joined into a shortcut.
    pub loop_chance: f64,
    /// Above 0 and at most 1. A room's weight is multiplied by this for each use beyond its fair
    /// share, so a lower value spreads the uses more evenly.
    pub boredom: f64,
    /// From 0 to 1: how often a corridor leads to a room that would fit without one.
    pub corridor_chance: f64,
    /// The most fillers in a row on a side branch, up to 8.
    pub filler_depth: u32,
    /// From 0 to 8: the most fillers for each mission room.
    pub filler_share: f64,
    /// From 0 to 1: how often a spare doorway gets a cap rather than a seal.
    pub cap_chance: f64,
    /// From 1 to 256: how many layouts are tried, of which the best is kept.
    pub candidates: u32,
    /// The cells that the level must stay within.
    pub bounds: Option<Region>,
    /// The most heights at which doors may stand, or 0 for any number.
    pub max_storeys: u32,
    pub registers: Registers,
    pub pins: Vec<Pin>,
    /// Uses only rooms without [doubts](crate::room::Template::doubts), and refuses a level that
    /// would not be guaranteed.
    pub strict: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            loop_chance: 0.0,
            boredom: 0.7,
            corridor_chance: 0.3,
            filler_depth: 2,
            filler_share: 0.0,
            cap_chance: 0.0,
            candidates: 4,
            bounds: None,
            max_storeys: 0,
            registers: Registers::default(),
            pins: Vec::new(),
            strict: false,
        }
    }
}

impl Settings {
    /// Refuses a value outside its range, by name.
    pub fn check(&self) -> Result<(), SpaceError> {
        let refuse = |name: &str, value: &dyn std::fmt::Display, range: &str| {
            let message = format!("{name} is {value}. Set it to {range}.");
            Err(SpaceError::new(
                SpaceErrorKind::InvalidSetting,
                format!("bad {name}"),
                message,
            ))
        };
        let chances = [
            ("loop_chance", self.loop_chance),
            ("corridor_chance", self.corridor_chance),
            ("cap_chance", self.cap_chance),
        ];
        for (name, chance) in chances {
            if !(0.0..=1.0).contains(&chance) {
                return refuse(name, &chance, "a number from 0 to 1");
            }
        }
        if !(self.boredom > 0.0 && self.boredom <= 1.0) {
            return refuse("boredom", &self.boredom, "a number above 0 and at most 1");
        }
        if self.filler_depth > MAX_FILLER_DEPTH {
            let range = format!("{MAX_FILLER_DEPTH} or less");
            return refuse("filler_depth", &self.filler_depth, &range);
        }
        if !(0.0..=MAX_FILLER_SHARE).contains(&self.filler_share) {
            let range = format!("a number from 0 to {MAX_FILLER_SHARE}");
            return refuse("filler_share", &self.filler_share, &range);
        }
        if !(1..=MAX_CANDIDATES).contains(&self.candidates) {
            let range = format!("a number from 1 to {MAX_CANDIDATES}");
            return refuse("candidates", &self.candidates, &range);
        }
        match self.bounds {
            Some(bounds)
                if Region::between(bounds.min, bounds.max) != bounds
                    || !bounds.meets(Region::WORLD) =>
            {
                let corners = format!("{} to {}", bounds.min, bounds.max);
                refuse(
                    "bounds",
                    &corners,
                    "a box of some size within 32000 cells of the origin",
                )
            }
            _ => Ok(()),
        }
    }

    /// The cells that rooms may take.
    pub(super) fn limits(&self) -> Region {
        self.bounds
            .map_or(Region::WORLD, |bounds| bounds.clipped(Region::WORLD))
    }
}

impl Pin {
    pub fn new(room: &str, template: TemplateId, cell: Cell, turns: Turns) -> Self {
        Self {
            name: room.to_owned(),
            room: room.to_owned(),
            template,
            cell,
            turns,
        }
    }
}

/// A room that the designer placed by hand, and the mission node that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// What errors call the pin.
    pub name: String,
    /// The name of a room in a drawn map, or else a symbol. A symbol means the first mission node
    /// that has it and that no other pin has taken.
    pub room: String,
    pub template: TemplateId,
    pub cell: Cell,
    pub turns: Turns,
}
