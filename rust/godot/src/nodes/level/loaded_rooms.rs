//! Which parts of a level are in the scene, and what is needed to load the others.

use std::collections::BTreeSet;
use std::sync::Arc;

use godot::prelude::*;
use undercroft::encounter::Spawn;
use undercroft::layout::RoomId;
use undercroft::level::Level;

use super::spawn::RoomSpawn;
use super::spawner::Spawner;
use crate::build::{DoorScenes, LevelCells};

/// What a node comes and goes with. The navigation region belongs to the level, and always stays.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Room(RoomId),
    /// It is in the scene while either of its rooms is.
    Door(usize),
}

impl Owner {
    pub fn of(spawn: &Spawn) -> Self {
        spawn.door.map_or(Self::Room(spawn.room), Self::Door)
    }
}

/// A spawn whose node was freed with a room that it had moved to.
pub struct Roamer {
    pub spawn: Gd<RoomSpawn>,
    pub room: RoomId,
    /// In the level's own space.
    pub position: Vector3,
}

#[derive(Default)]
pub struct LoadedRooms {
    pub(super) rooms: BTreeSet<RoomId>,
    pub(super) doors: BTreeSet<usize>,
    pub cells: Arc<LevelCells>,
    pub(super) door_scenes: DoorScenes,
    pub(super) spawner: Option<Spawner>,
    pub(super) roamers: Vec<Roamer>,
    /// The position of each spawn in the level's list, sorted by its owner.
    spawns: Vec<(Owner, usize)>,
}

impl LoadedRooms {
    pub fn new(
        level: &Level,
        cells: Arc<LevelCells>,
        door_scenes: DoorScenes,
        spawner: Option<Spawner>,
    ) -> Self {
        let mut made = Self {
            cells,
            door_scenes,
            spawner,
            ..Self::default()
        };
        made.list_spawns(level);
        made
    }

    pub(super) fn has(&self, owner: Owner) -> bool {
        match owner {
            Owner::Room(room) => self.rooms.contains(&room),
            Owner::Door(door) => self.doors.contains(&door),
        }
    }

    pub(super) fn list_spawns(&mut self, level: &Level) {
        self.spawns = level.spawns().iter().map(Owner::of).zip(0..).collect();
        self.spawns.sort_unstable();
    }

    pub(super) fn spawns_of(&self, owner: Owner) -> impl Iterator<Item = usize> {
        let first = self.spawns.partition_point(|&(own, _)| own < owner);
        let own = self.spawns[first..].iter();
        own.map_while(move |&(own, index)| (own == owner).then_some(index))
    }
}
