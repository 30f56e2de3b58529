//! Loading and unloading a level's rooms. Every level is put in the scene in this way. Without a
//! streamer, all its rooms are loaded and none is unloaded.
//!
//! Adding or removing a node runs a game's scripts, so the level is never bound while that happens.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::RoomId;

use super::add_nodes::{add_door, add_holder, add_room, paint};
use super::generated::GeneratedLevel;
use super::loaded_rooms::Owner;
use crate::build::Folder;
use crate::common::discard::discard_all;

/// Rooms that load together get each of these before any gets the next. So the script of a room
/// finds all their cells, and the script of a spawn finds all their nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RoomPart {
    Cells,
    Nodes,
    /// Its doors, and the spawns of the room and of those doors.
    Contents,
}

impl RoomPart {
    pub const ALL: [Self; 3] = [Self::Cells, Self::Nodes, Self::Contents];
}

impl GeneratedLevel {
    /// Whether a room stands in the scene, if the level does.
    pub fn is_loaded(&self, room: RoomId) -> bool {
        !self.is_streamed() || self.loaded.rooms.contains(&room)
    }

    pub fn is_streamed(&self) -> bool {
        self.loaded.cells.is_streamed()
    }

    pub fn loaded_rooms(&self) -> impl Iterator<Item = RoomId> {
        self.loaded.rooms.iter().copied()
    }

    pub fn unloaded_rooms(&self) -> Vec<RoomId> {
        self.core
            .room_ids()
            .filter(|&it| !self.loaded.rooms.contains(&it))
            .collect()
    }

    pub fn left_out(&self, room: RoomId) -> &[usize] {
        &self.loaded.cells.left_out[room.0]
    }

    /// The node that holds all of a loaded room, if the level is streamed.
    pub fn holder(&self, room: RoomId) -> Option<Gd<Node3D>> {
        let node = self.nodes.node(Folder::Streamed, room.0)?;
        node.try_cast().ok()
    }

    pub fn door_nodes(&self) -> impl Iterator<Item = Gd<Node>> {
        let doors = self.loaded.doors.iter();
        doors.filter_map(|&door| self.nodes.node(Folder::Doors, door))
    }

    /// The root of each room scene, door scene and spawn scene that is loaded.
    pub fn part_nodes(&self) -> Vec<Gd<Node>> {
        let rooms = self
            .loaded_rooms()
            .filter_map(|it| self.nodes.node(Folder::Rooms, it.0));
        rooms
            .chain(self.door_nodes())
            .chain(self.spawn_nodes())
            .collect()
    }

    /// Builds rooms that are not loaded. Returns the number of their cells.
    pub fn load_rooms(this: &Gd<Self>, rooms: &[RoomId]) -> usize {
        let load = |part| rooms.iter().map(move |&it| Self::load_part(this, it, part));
        RoomPart::ALL.into_iter().flat_map(load).sum()
    }

    /// Returns the number of cells that it painted.
    pub fn load_part(this: &Gd<Self>, room: RoomId, part: RoomPart) -> usize {
        match part {
            RoomPart::Cells => {
                let cells = Arc::clone(&this.bind().loaded.cells);
                let writes = cells.of(&this.bind().core, &this.bind().set.palette, room);
                if cells.is_streamed() {
                    add_holder(this, room, &writes);
                }
                paint(this, room, &writes);
                return writes.len();
            }
            RoomPart::Nodes => {
                this.clone().bind_mut().loaded.rooms.insert(room);
                add_room(this, room);
            }
            RoomPart::Contents => {
                let doors = Self::add_doors(this, room);
                Self::add_spawns_of(this, doors.into_iter().chain([Owner::Room(room)]));
            }
        }
        0
    }

    /// Gives a loaded room the doors that are not in the scene, and returns those.
    pub(super) fn add_doors(this: &Gd<Self>, room: RoomId) -> Vec<Owner> {
        let mut doors = this.bind().core.neighbours(room).to_vec();
        doors.retain(|&(_, door)| this.clone().bind_mut().loaded.doors.insert(door));
        doors.iter().for_each(|&(_, door)| add_door(this, door));
        doors.iter().map(|&(_, door)| Owner::Door(door)).collect()
    }

    /// Empties a room's part of the GridMaps that a whole level shares. Returns the number of
    /// cells.
    pub fn erase_cells(this: &Gd<Self>, room: RoomId) -> usize {
        let cells = Arc::clone(&this.bind().loaded.cells);
        let writes = cells.of(&this.bind().core, &this.bind().set.palette, room);
        let erased: Vec<_> = writes.iter().map(|write| write.erased()).collect();
        paint(this, room, &erased);
        writes.len()
    }

    /// Frees a room of a streamed level, and each of its doors whose other room is not loaded.
    /// [`Self::unload_spawns`] then frees what they owned.
    pub fn unload_room(this: &Gd<Self>, room: RoomId) {
        let nodes: Vec<Gd<Node>> = {
            let mut level = this.clone();
            let level = &mut *level.bind_mut();
            level.loaded.rooms.remove(&room);
            let doors = level.core.neighbours(room).iter();
            let doors = doors.filter(|(other, _)| !level.is_loaded(*other));
            let doors: Vec<_> = doors.map(|&(_, door)| door).collect();
            level.loaded.doors.retain(|door| !doors.contains(door));
            level.nodes.maps.remove(&Some(room));
            for inner in [Folder::Rooms, Folder::Fittings] {
                level.nodes.forget(inner, room.0);
            }
            let doors = doors.into_iter().map(|door| (Folder::Doors, door));
            let forget = |(folder, number)| level.nodes.forget(folder, number);
            let all = doors.chain([(Folder::Streamed, room.0)]);
            all.filter_map(forget).collect()
        };
        discard_all(nodes);
    }
}
