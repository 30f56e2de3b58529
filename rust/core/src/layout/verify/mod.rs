//! The verifier. Every [`Layout`] is made here, so none exists that has not passed it.
//!
//! 1. `references` checks that the parts refer to things that exist.
//! 2. `cells` checks how the rooms lie against each other.
//! 3. `passages` checks that each door node stands between the right rooms.
//! 4. `play` gives a `level_map` to the mission's solver, which checks the gates and the goal.
//!
//! The search also runs `check_passages`, `check_counts` and `check_sky` on each new layout. A
//! loaded layout does not need to pass those.
//!
//! The verifier uses none of the search's placement code. Both rely on the same room templates and
//! the same mission solver.

mod cells;
mod counts;
mod level_map;
mod messages;
mod passages;
mod play;
mod references;
mod sky;

use super::error::SpaceError;
use super::kit::Kit;
use super::parts::{Door, DoorNode, Reserved, Room};
use super::placed::Layout;
use crate::mission::Mission;
pub(super) use counts::check_counts;
pub(super) use passages::check_passages;
pub(super) use sky::check_sky;

pub(crate) use level_map::LevelMap;

impl Layout {
    /// Puts a layout together from its parts, as when loading it, and verifies it. The parts may
    /// be anything: whatever is wrong with them is an error.
    pub fn new(
        kit: &Kit,
        mission: Mission,
        rooms: Vec<Room>,
        doors: Vec<Door>,
        reserved: Vec<Reserved>,
    ) -> Result<Self, SpaceError> {
        Self::with_door_nodes(kit, mission, rooms, (doors, Vec::new()), reserved)
    }

    /// As [`Self::new`], for a mission some of whose nodes are doors.
    pub fn with_door_nodes(
        kit: &Kit,
        mission: Mission,
        rooms: Vec<Room>,
        (doors, door_nodes): (Vec<Door>, Vec<DoorNode>),
        reserved: Vec<Reserved>,
    ) -> Result<Self, SpaceError> {
        let index = references::index(kit, &mission, &rooms, (&doors, &door_nodes), &reserved)?;
        let mut layout = Self {
            mission,
            rooms,
            doors,
            door_nodes,
            reserved,
            index,
            softlock: None,
        };
        cells::check(kit, &layout)?;
        passages::check_doors(&layout)?;
        layout.softlock = play::check(kit, &layout)?;
        Ok(layout)
    }
}
