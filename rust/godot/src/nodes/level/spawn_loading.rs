//! Making and freeing the nodes of spawns, as their owners come and go.
//!
//! A lock belongs to its door. Any other spawn belongs to its room, until it moves to another.

use godot::prelude::*;
use undercroft::layout::RoomId;

use super::generated::GeneratedLevel;
use super::loaded_rooms::{Owner, Roamer};
use super::spawn::RoomSpawn;
use super::spawner::Spawner;
use crate::common::discard::discard_all;
use crate::common::objects::moves_itself;

/// A spawn that is this near to its place, in metres, has not left its room.
const AT_HOME: f32 = 1.0;
/// Feet may sink a little into the floor, which may be the bottom of its room's cells.
const ABOVE_FLOOR: f32 = 0.25;

impl GeneratedLevel {
    /// The nodes of the spawns that are loaded.
    pub fn spawn_nodes(&self) -> Vec<Gd<Node>> {
        self.loaded
            .spawner
            .iter()
            .flat_map(Spawner::nodes)
            .collect()
    }

    pub fn spawner(&self) -> Option<&Spawner> {
        self.loaded.spawner.as_ref()
    }

    /// Makes the nodes of those `spawns` whose owners are loaded. The others get theirs from the
    /// same `spawner` as they load.
    pub fn add_spawns(this: &Gd<Self>, spawner: &Spawner, spawns: &[Gd<RoomSpawn>]) {
        let mut spawns = spawns.to_vec();
        {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            let loaded = &mut level.loaded;
            loaded.spawner = Some(spawner.clone());
            loaded.list_spawns(&level.core);
            loaded.roamers.retain(|it| level.spawns.contains(&it.spawn));
            spawns.retain(|spawn| loaded.has(Owner::of(spawn.bind().spawn())));
        }
        spawner.instantiate(&spawns);
    }

    /// Makes the nodes of the spawns that belong to `owners`, which have just been loaded.
    pub(super) fn add_spawns_of(this: &Gd<Self>, owners: impl Iterator<Item = Owner>) {
        let owners: Vec<Owner> = owners.collect();
        let (spawner, mut spawns, mut roamers) = {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            let own = owners.iter().flat_map(|&it| level.loaded.spawns_of(it));
            let spawns: Vec<_> = own.filter_map(|it| level.spawns.get(it)).cloned().collect();
            let is_here = |it: &Roamer| owners.contains(&Owner::Room(it.room));
            let is_back = |it: &mut Roamer| is_here(it) || spawns.contains(&it.spawn);
            let back = level.loaded.roamers.extract_if(.., is_back);
            let roamers: Vec<Roamer> = back.filter(is_here).collect();
            (level.loaded.spawner.clone(), spawns, roamers)
        };
        let Some(spawner) = spawner else { return };
        // A spawn that has left its room, such as an enemy or a carried key, may still have a node.
        let is_absent = |spawn: &Gd<RoomSpawn>| {
            let node = spawn.bind().instance();
            node.is_none_or(|node| node.is_queued_for_deletion())
        };
        spawns.retain(is_absent);
        roamers.retain(|it| is_absent(&it.spawn));
        spawns.extend(roamers.iter().map(|it| it.spawn.clone()));
        spawner.instantiate(&spawns);
        for Roamer {
            mut spawn,
            position,
            ..
        } in roamers
        {
            let body = spawn.bind_mut().bodies().into_iter().next();
            let root = spawn.bind().instance().and_then(|it| it.try_cast().ok());
            if let Some(body) = body {
                let way = this.bind().frame() * position - body.get_global_position();
                let mut moved = root.filter(|_| !moves_itself(&body)).unwrap_or(body);
                moved.global_translate(way);
            }
        }
    }

    /// Frees the node of each spawn whose owner is not loaded.
    pub fn unload_spawns(this: &Gd<Self>) {
        let mut nodes = this.bind().spawn_nodes();
        nodes.retain(|node| {
            RoomSpawn::of_node(node).is_some_and(|it| this.clone().bind_mut().lets_go(it))
        });
        discard_all(nodes);
    }

    /// Whether a spawn's node must be freed. If it has moved to another room, this notes where.
    fn lets_go(&mut self, mut spawn: Gd<RoomSpawn>) -> bool {
        let (home, start) = (Owner::of(spawn.bind().spawn()), spawn.bind().placement());
        let bodies = spawn.bind_mut().bodies();
        let to_own = self.frame().affine_inverse();
        let place = |body: &Gd<Node3D>| -> Option<(RoomId, Vector3)> {
            let position = body.get_global_position();
            let has_left = position.distance_to(start.origin) > AT_HOME;
            let cell = self.cell_at(position + Vector3::UP * ABOVE_FLOOR);
            let room = self.core.room_under(cell.filter(|_| has_left)?)?;
            matches!(home, Owner::Room(own) if own != room).then(|| (room, to_own * position))
        };
        let mut places: Vec<_> = bodies.iter().map(place).collect();
        places.resize(places.len().max(1), None);
        let mut owners = places
            .iter()
            .map(|it| it.map_or(home, |it| Owner::Room(it.0)));
        if owners.any(|owner| self.loaded.has(owner)) {
            return false;
        }
        let roamer = |(room, position)| Roamer {
            spawn,
            room,
            position,
        };
        self.loaded.roamers.extend(places[0].map(roamer));
        true
    }
}
