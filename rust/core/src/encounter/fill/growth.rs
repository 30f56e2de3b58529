//! Fills the new rooms of a level that has grown, and keeps the old spawns.

use super::evolver::Evolver;
use crate::encounter::error::EvolveError;
use crate::encounter::floor::UsedRoom;
use crate::encounter::profile::Reservation;
use crate::encounter::spawn::{Evolved, Spawn, to_level};
use crate::encounter::spawns::{MissionSpawns, spawn_ids};
use crate::layout::{Kit, Layout, RoomId};

impl Evolver {
    /// Every spawn of a level that has grown, given those that it had when it had `old_rooms`.
    ///
    /// The old spawns come first, in their order and in their cells. Only their ties to keys, locks
    /// and doors may change. Then comes what the mission now needs in old rooms, and the new rooms.
    pub fn extend(
        &self,
        kit: &Kit,
        layout: &Layout,
        old_rooms: usize,
        old: &[Spawn],
        seed: i64,
    ) -> Result<Evolved, EvolveError> {
        let new_rooms: Vec<RoomId> = (old_rooms..layout.rooms().len()).map(RoomId).collect();
        let mut grown = self.refill(kit, layout, &new_rooms, old, seed)?;
        let mission_spawns = MissionSpawns::new(layout);
        let mut spawns = old.to_vec();
        let mut by_room = vec![Vec::new(); layout.rooms().len()];
        for (index, spawn) in spawns.iter_mut().enumerate() {
            by_room[spawn.room.0].push(index);
            if spawn.node.is_some() {
                *spawn = mission_spawns.tied(spawn.clone());
            }
        }
        for (id, room) in layout.rooms().iter().enumerate().take(old_rooms) {
            let (here, id, template) = (&by_room[id], RoomId(id), kit.template(room.template));
            let mut usage = mission_spawns.usage(id);
            let has = |kind: &str| {
                here.iter()
                    .map(|&index| &old[index])
                    .any(|s| s.node.is_some() && s.kind == kind)
            };
            usage.spots.retain(|kind| !has(kind));
            let mut needed = mission_spawns.in_doorways(id, template);
            if !usage.spots.is_empty() {
                let mut reserved = self.intent(room.template).reserved.clone();
                let taken = here.iter().map(|&index| &old[index]);
                reserved.extend(
                    taken.map(|s| Reservation::new(room.to_own(s.cell), s.facing, [1; 3], "")),
                );
                needed.extend(mission_spawns.inside(
                    id,
                    &usage,
                    &UsedRoom::new(template, &reserved, &usage),
                ));
            }
            for mut spawn in needed {
                to_level(room, &mut spawn);
                let place = |s: &Spawn| (s.cell, s.facing, s.opening);
                let is_same =
                    |&&i: &&usize| old[i].kind == spawn.kind && place(&old[i]) == place(&spawn);
                match here.iter().find(is_same) {
                    Some(&index) => {
                        let id = old[index].id.clone();
                        spawns[index] = Spawn { id, ..spawn };
                    }
                    None => spawns.push(spawn),
                }
            }
        }
        spawns.append(&mut grown.spawns);
        spawn_ids::assign(&mut spawns, [].into_iter());
        Ok(Evolved { spawns, ..grown })
    }
}
