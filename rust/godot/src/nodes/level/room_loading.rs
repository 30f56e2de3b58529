//! Loading and unloading the rooms of a streamed level.
//!
//! Adding or removing a node runs a game's scripts, so the level is never bound while that happens.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::RoomId;

use super::add_nodes::{add_door, add_node, add_room};
use super::generated::GeneratedLevel;
use super::spawn::RoomSpawn;
use super::spawner::Spawner;
use crate::build::Folder;
use crate::common::discard::discard;
use crate::kit::CellWrite;

impl GeneratedLevel {
    /// Whether a room stands in the scene, if the level does.
    pub fn is_loaded(&self, room: RoomId) -> bool {
        self.streamed
            .as_ref()
            .is_none_or(|streamed| streamed.loaded.contains(&room))
    }

    pub fn is_streamed(&self) -> bool {
        self.streamed.is_some()
    }

    pub fn loaded_rooms(&self) -> impl Iterator<Item = RoomId> {
        self.streamed.iter().flat_map(|it| &it.loaded).copied()
    }

    pub fn left_out(&self, room: RoomId) -> &[usize] {
        self.streamed
            .as_ref()
            .map_or(&[], |it| &it.left_out[room.0])
    }

    /// The node that holds all of a loaded room.
    pub fn holder(&self, room: RoomId) -> Option<Gd<Node3D>> {
        let node = self.nodes.node(Folder::Streamed, room.0)?;
        node.try_cast().ok()
    }

    pub fn door_node(&self, door: usize) -> Option<Gd<Node>> {
        self.nodes.node(Folder::Doors, door)
    }

    /// The nodes of the spawns that are loaded, each with the room that it is in now.
    pub fn spawn_nodes(&self) -> Vec<(Gd<Node>, Option<RoomId>)> {
        let spawner = self.streamed.iter().flat_map(|it| &it.spawner);
        let to_own = self.frame().affine_inverse();
        let place = |node: Gd<Node>| {
            let body = node.clone().try_cast::<Node3D>().ok();
            let position = body.filter(|it| it.is_inside_tree());
            let position = position.map(|it| to_own * it.get_global_position());
            let cell = position.map(|own| self.set.grid.cell_at(own));
            (node, cell.and_then(|cell| self.core.room_under(cell)))
        };
        spawner.flat_map(Spawner::nodes).map(place).collect()
    }

    /// Builds a room with its doors and spawns. Returns the number of its cells.
    pub fn load_room(this: &Gd<Self>, room: RoomId) -> usize {
        let (set, writes, left_out) = {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            let Some(streamed) = level.streamed.as_mut() else {
                return 0;
            };
            if !streamed.loaded.insert(room) {
                return 0;
            }
            let left_out = streamed.left_out[room.0].clone();
            let writes = level.set.palette.room_writes(&level.core, room, &left_out);
            (Arc::clone(&level.set), writes, left_out)
        };
        let mut holder = Node3D::new_alloc();
        holder.set_name(&format!("Room{}", room.0));
        set.paint_room(&holder, &writes);
        add_node(this, Folder::Streamed, room.0, holder.upcast());
        add_room(this, room, &left_out);
        Self::add_doors(this, room);
        let (spawner, spawns): (_, Vec<Gd<RoomSpawn>>) = {
            let level = this.bind();
            let streamed = level.streamed.as_ref();
            let own = streamed.into_iter().flat_map(|it| it.spawns_in(room));
            let own = own.filter_map(|index| level.spawns.get(index)).cloned();
            (streamed.and_then(|it| it.spawner.clone()), own.collect())
        };
        // A spawn that has left the room, such as an enemy or a carried key, still has its node.
        let is_away = |spawn: &Gd<RoomSpawn>| {
            let node = spawn.bind().instance();
            node.is_some_and(|node| !node.is_queued_for_deletion())
        };
        if let Some(spawner) = spawner {
            let absent = spawns.iter().filter(|spawn| !is_away(spawn));
            absent.for_each(|spawn| spawner.instantiate(spawn));
        }
        writes.len()
    }

    /// Gives a loaded room each door that it lacks.
    pub(super) fn add_doors(this: &Gd<Self>, room: RoomId) {
        let (scenes, doors) = {
            let level = this.bind();
            let scenes = level.streamed.as_ref().map(|it| it.door_scenes.clone());
            (scenes, level.core.neighbours(room).to_vec())
        };
        for (_, door) in doors {
            let is_missing = this.bind().door_node(door).is_none();
            if let Some(scenes) = scenes.as_ref().filter(|_| is_missing) {
                add_door(this, scenes, door);
            }
        }
    }

    /// Changes the cells of a loaded room that had the cells `before`.
    pub(super) fn repaint_room(&self, room: RoomId, before: &[CellWrite]) {
        if let Some((streamed, holder)) = self.streamed.as_ref().zip(self.holder(room)) {
            let left_out = &streamed.left_out[room.0];
            let after = self.set.palette.room_writes(&self.core, room, left_out);
            self.set
                .paint_room(&holder, &CellWrite::changes(before, &after));
        }
    }

    /// Frees a room, and each of its doors whose other room is not loaded.
    pub fn unload_room(this: &Gd<Self>, room: RoomId) {
        let nodes: Vec<Gd<Node>> = {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            if let Some(streamed) = level.streamed.as_mut() {
                streamed.loaded.remove(&room);
            }
            let doors = level.core.neighbours(room).iter();
            let doors = doors.filter(|(other, _)| !level.is_loaded(*other));
            let mut all: Vec<_> = doors.map(|&(_, door)| (Folder::Doors, door)).collect();
            all.push((Folder::Streamed, room.0));
            for inner in [Folder::Rooms, Folder::Fittings] {
                level.nodes.forget(inner, room.0);
            }
            let mut forget = |(folder, number)| level.nodes.forget(folder, number);
            all.into_iter().filter_map(&mut forget).collect()
        };
        nodes.into_iter().for_each(discard);
    }

    /// Frees the node of each spawn that has no loaded room to stand in.
    pub fn unload_spawns(this: &Gd<Self>) {
        let mut nodes = this.bind().spawn_nodes();
        nodes.retain(|(node, room)| {
            let home = || Some(RoomSpawn::of_node(node)?.bind().spawn().room);
            room.or_else(home)
                .is_some_and(|room| !this.bind().is_loaded(room))
        });
        nodes.into_iter().for_each(|(node, _)| discard(node));
    }

    /// Makes the nodes of those `spawns` whose rooms are loaded. Other rooms get theirs from the
    /// same `spawner` as they load.
    pub fn add_spawns(this: &Gd<Self>, spawner: &Spawner, spawns: &[Gd<RoomSpawn>]) {
        {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            if let Some(streamed) = level.streamed.as_mut() {
                streamed.spawner = Some(spawner.clone());
                streamed.list_spawns(&level.core);
            }
        }
        for spawn in spawns {
            let room = spawn.bind().spawn().room;
            if this.bind().is_loaded(room) {
                spawner.instantiate(spawn);
            }
        }
    }
}
