//! Which rooms of a streamed level are loaded, and what is needed to load the others.

use std::collections::BTreeSet;

use undercroft::layout::RoomId;
use undercroft::level::Level;

use super::spawner::Spawner;
use crate::build::DoorScenes;

pub struct StreamedRooms {
    pub(super) loaded: BTreeSet<RoomId>,
    /// For each room, the parts that are not built because a neighbour has the same part in the
    /// same place.
    pub(super) left_out: Vec<Vec<usize>>,
    pub(super) door_scenes: DoorScenes,
    pub(super) spawner: Option<Spawner>,
    /// The position of each spawn in the level's list, sorted by its room.
    spawns: Vec<(RoomId, usize)>,
}

impl StreamedRooms {
    pub fn new(level: &Level, door_scenes: DoorScenes, spawner: Option<Spawner>) -> Self {
        let mut made = Self {
            loaded: BTreeSet::new(),
            left_out: level.layout().shared_parts(level.kit()),
            door_scenes,
            spawner,
            spawns: Vec::new(),
        };
        made.list_spawns(level);
        made
    }

    pub(super) fn list_spawns(&mut self, level: &Level) {
        let rooms = level.spawns().iter().map(|spawn| spawn.room);
        self.spawns = rooms.zip(0..).collect();
        self.spawns.sort_unstable();
    }

    pub(super) fn spawns_in(&self, room: RoomId) -> impl Iterator<Item = usize> {
        let first = self.spawns.partition_point(|&(own, _)| own < room);
        let own = self.spawns[first..]
            .iter()
            .take_while(move |it| it.0 == room);
        own.map(|&(_, index)| index)
    }
}
