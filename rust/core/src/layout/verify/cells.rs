//! Checks that rooms do not overlap, and that the player can pass between them only by doors.
//!
//! The inside of each room was checked when it was read. This checks how the rooms lie against each
//! other.

use rustc_hash::FxHashMap;

use super::messages::{invalid, room_name};
use crate::cell_map::CellMap;
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::{Door, RoomId};
use crate::layout::placed::Layout;
use crate::room::Template;
use crate::{Cell, Side};

/// A doorway of a room.
type End = (RoomId, usize);

#[derive(Clone, Copy)]
struct CellCheck<'a> {
    kit: &'a Kit,
    layout: &'a Layout,
}

pub(super) fn check(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    let check = CellCheck { kit, layout };
    check.check_space()?;
    check.check_open_edges()?;
    check.check_drops()?;
    check.rooms().try_for_each(|room| check.check_walks(room))?;
    layout
        .doors()
        .iter()
        .try_for_each(|door| check.check_door(door))
}

impl<'a> CellCheck<'a> {
    fn rooms(self) -> impl Iterator<Item = RoomId> {
        (0..self.layout.rooms().len()).map(RoomId)
    }

    fn template(self, room: RoomId) -> &'a Template {
        self.kit.template(self.layout.room(room).template)
    }

    fn name(self, room: RoomId) -> String {
        room_name(self.kit, self.layout, room)
    }

    fn marker(self, (room, doorway): End) -> String {
        let name = &self.template(room).spec().markers[doorway].name;
        format!("marker \"{name}\" of {}", self.name(room))
    }

    fn check_space(self) -> Result<(), SpaceError> {
        // Each cell's room, counted from 1.
        let mut owners = CellMap::<u32>::default();
        for id in self.rooms() {
            let (room, mut rival) = (self.layout.room(id), 0);
            for region in self.template(id).regions() {
                owners.update(region.placed(room.cell, room.turns), |owner| {
                    rival = rival.max(std::mem::replace(owner, id.0 as u32 + 1));
                });
            }
            if rival != 0 {
                let rival = self.name(RoomId(rival as usize - 1));
                let message = format!("{} overlaps {rival}", self.name(id));
                return Err(invalid("rooms overlap", message).with_room(id));
            }
        }
        Ok(())
    }

    fn check_open_edges(self) -> Result<(), SpaceError> {
        let mut edges = FxHashMap::default();
        for id in self.rooms() {
            let room = self.layout.room(id);
            for &(beyond, side) in self.template(id).open_edges() {
                let (beyond, side) = (room.to_level(beyond), side.turned(room.turns));
                let from = beyond - side.step();
                if edges
                    .get(&(from, side.opposite()))
                    .is_some_and(|&other| other != id)
                {
                    let message = format!(
                        "the player can walk out of {} at cell {from}, where there is no door. \
                         Paint a wall on that edge of the room",
                        self.name(id)
                    );
                    return Err(invalid("open edge", message).with_room(id));
                }
                edges.insert((beyond, side), id);
            }
        }
        Ok(())
    }

    /// No fall out of one room may end in another.
    fn check_drops(self) -> Result<(), SpaceError> {
        let mut drops = FxHashMap::<[i32; 2], Vec<(i32, RoomId)>>::default();
        for id in self.rooms() {
            for &own in self.template(id).drops() {
                let cell = self.layout.room(id).to_level(own);
                drops
                    .entry([cell.x, cell.z])
                    .or_default()
                    .push((cell.y, id));
            }
        }
        for id in self.rooms().filter(|_| !drops.is_empty()) {
            let (room, template) = (self.layout.room(id), self.template(id));
            let lowest = room.cell.y + template.lowest_floor();
            let placed = template
                .regions()
                .iter()
                .map(|it| it.placed(room.cell, room.turns));
            for region in placed {
                for cell in region.cells().take_while(|cell| cell.y == region.min.y) {
                    let mut above = drops.get(&[cell.x, cell.z]).into_iter().flatten();
                    if let Some(&(y, from)) = above.find(|&&(y, from)| from != id && y > lowest) {
                        let message = format!(
                            "the player can fall from {} into {} at cell {}, where there is no \
                             door. Put a wall or a railing on that edge",
                            self.name(from),
                            self.name(id),
                            Cell { y, ..cell }
                        );
                        return Err(invalid("open edge", message).with_room(from));
                    }
                }
            }
        }
        Ok(())
    }

    fn check_walks(self, id: RoomId) -> Result<(), SpaceError> {
        match self.template(id).cut_off(self.layout.open_doorways(id)) {
            Some(doorway) => Err(invalid(
                "doorway cut off",
                format!(
                    "{} cannot be reached once the spare doorways are sealed. Move them apart",
                    self.marker((id, doorway))
                ),
            )
            .with_room(id)),
            None => Ok(()),
        }
    }

    /// The cells of a doorway's threshold in the level, from left to right, and the way out.
    fn threshold(self, (id, doorway): End) -> (Vec<Cell>, Side) {
        let (room, doorway) = (self.layout.room(id), &self.template(id).doorways()[doorway]);
        let cells = doorway.threshold().map(|cell| room.to_level(cell));
        (cells.collect(), doorway.side.turned(room.turns))
    }

    /// Every cell of one doorway must lead into the other.
    fn check_door(self, door: &Door) -> Result<(), SpaceError> {
        let [from, to] = [0, 1].map(|side| (door.rooms[side], door.doorways[side]));
        let ((near, out), (far, back)) = (self.threshold(from), self.threshold(to));
        let beyond = near.into_iter().map(|cell| cell + out.step());
        if from.0 != to.0 && back == out.opposite() && beyond.eq(far.into_iter().rev()) {
            return Ok(());
        }
        let message = format!("{} does not open on {}", self.marker(from), self.marker(to));
        Err(invalid("doorway opens on nothing", message).with_room(from.0))
    }
}
