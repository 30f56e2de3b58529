//! Guarantee 1, by walking every cell: where can the player really pass from room to room?

use super::{room_name, unsound};
use crate::space::cell_map::CellMap;
use crate::space::terrain::Terrain;
use crate::space::{Kit, Layout, RoomId, SpaceError};
use crate::{Cell, Side};

/// A doorway of a room.
pub(super) type End = (RoomId, usize);

#[derive(Clone, Copy, Default)]
struct Claim {
    /// The room's number plus one, or 0 for none.
    owner: u32,
    is_walked: bool,
}

struct Ground<'a> {
    kit: &'a Kit,
    layout: &'a Layout,
    terrain: Terrain,
    claims: CellMap<Claim>,
}

/// The two doorways of each passage between rooms. Any other way out of a room is an error.
pub(super) fn crossings(kit: &Kit, layout: &Layout) -> Result<Vec<[End; 2]>, SpaceError> {
    let mut ground = Ground {
        kit,
        layout,
        terrain: Terrain::default(),
        claims: CellMap::default(),
    };
    let rooms = || (0..layout.rooms().len()).map(RoomId);
    rooms().try_for_each(|room| ground.lay(room))?;
    let mut pending = Vec::new();
    rooms().try_for_each(|room| ground.walk(room, &mut pending))?;
    let cross = |door: &crate::space::Door| {
        let [a, b] = [0, 1].map(|side| (door.rooms[side], door.doorways[side]));
        ground.cross(a, b).and(ground.cross(b, a)).map(|()| [a, b])
    };
    layout.doors().iter().map(cross).collect()
}

impl Ground<'_> {
    fn name(&self, room: RoomId) -> String {
        room_name(self.kit, self.layout, room)
    }

    fn marker(&self, (room, doorway): End) -> String {
        let spec = self.kit.template(self.layout.room(room).template).spec();
        format!(
            "marker \"{}\" of {}",
            spec.markers[doorway].name,
            self.name(room)
        )
    }

    fn lay(&mut self, id: RoomId) -> Result<(), SpaceError> {
        let room = self.layout.room(id);
        let template = self.kit.template(room.template);
        for region in template.regions() {
            let mut rival = 0;
            self.claims
                .update(region.placed(room.cell, room.turns), |claim| {
                    rival = rival.max(std::mem::replace(&mut claim.owner, id.0 as u32 + 1));
                });
            if rival != 0 {
                let rival = self.name(RoomId(rival as usize - 1));
                return Err(unsound(
                    "rooms overlap",
                    format!("{} overlaps {rival}", self.name(id)),
                ));
            }
        }
        for tile in self.layout.tiles(self.kit, id) {
            self.terrain.paint(
                tile.cell,
                &template.spec().items[tile.item],
                tile.orientation,
            );
        }
        Ok(())
    }

    /// The cells of a doorway's threshold in the level, each with the way out.
    fn threshold(&self, (id, doorway): End) -> impl Iterator<Item = (Cell, Side)> + use<> {
        let room = *self.layout.room(id);
        let doorway = &self.kit.template(room.template).doorways()[doorway];
        let side = doorway.side.turned(room.turns);
        doorway
            .threshold()
            .map(move |cell| (room.to_level(cell), side))
    }

    /// Floods one room from its entrance. The flood must reach each doorway in use, and leave the
    /// room by no other way.
    fn walk(&mut self, id: RoomId, pending: &mut Vec<Cell>) -> Result<(), SpaceError> {
        let open = self.layout.open_doorways(id);
        let doorways = (0..u64::BITS - open.leading_zeros()).filter(|n| open >> n & 1 == 1);
        let ends = doorways.map(|doorway| (id, doorway as usize));
        let exits: Vec<(Cell, Side)> = ends.clone().flat_map(|end| self.threshold(end)).collect();
        pending.extend(
            exits
                .first()
                .map(|&(cell, _)| cell)
                .filter(|&cell| self.terrain.is_walkable(cell)),
        );
        pending
            .iter()
            .for_each(|&cell| self.claims.at(cell).is_walked = true);
        while let Some(from) = pending.pop() {
            for side in Side::ALL {
                let Some(to) = self.terrain.step(from, side) else {
                    continue;
                };
                let claim = self.claims.at(to);
                if claim.owner as usize == id.0 + 1 {
                    pending.extend((!std::mem::replace(&mut claim.is_walked, true)).then_some(to));
                } else if !exits.contains(&(from, side)) {
                    let message = format!(
                        "the player can walk out of {} at cell {from}, where there is no door. \
                         Paint a wall on that edge of the room",
                        self.name(id)
                    );
                    return Err(unsound("open edge", message));
                }
            }
        }
        let is_cut_off = |&end: &End| {
            self.threshold(end)
                .any(|(cell, _)| !self.claims.get(cell).is_walked)
        };
        match ends.into_iter().find(is_cut_off) {
            Some(end) => Err(unsound(
                "doorway cut off",
                format!(
                    "{} cannot be reached once the spare doorways are sealed. Move them apart",
                    self.marker(end)
                ),
            )),
            None => Ok(()),
        }
    }

    /// Every cell of one doorway must lead into the other.
    fn cross(&self, from: End, to: End) -> Result<(), SpaceError> {
        let arrives = |(cell, side): (Cell, Side)| {
            let beyond = self.terrain.step(cell, side);
            self.threshold(to)
                .any(|(there, back)| Some(there) == beyond && back == side.opposite())
        };
        if from.0 != to.0 && self.threshold(from).all(arrives) {
            return Ok(());
        }
        let message = format!("{} does not open on {}", self.marker(from), self.marker(to));
        Err(unsound("doorway opens on nothing", message))
    }
}
