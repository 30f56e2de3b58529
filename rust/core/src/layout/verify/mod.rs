//! The verifier. It reads a layout's cells as a player would meet them, and shares no logic with
//! the search.

mod cells;
mod counts;
mod level_map;
mod messages;
mod passages;
mod play;
mod references;

use super::error::SpaceError;
use super::kit::Kit;
use super::parts::{Door, DoorNode, Reserved, Room};
use super::placed::Layout;
use crate::mission::Mission;
pub(super) use counts::check_counts;
pub(super) use passages::check_passages;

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
        let layout = Self {
            mission,
            rooms,
            doors,
            door_nodes,
            reserved,
            index,
        };
        cells::crossings(kit, &layout)?;
        passages::check_doors(&layout)?;
        play::check(kit, &layout)?;
        Ok(layout)
    }
}
