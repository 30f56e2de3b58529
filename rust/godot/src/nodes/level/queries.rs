//! What a game asks of a level.

use godot::prelude::*;
use undercroft::layout::RoomId;
use undercroft::mission::NodeId;

use super::door::GeneratedDoor;
use super::generated::GeneratedLevel;
use super::room::GeneratedRoom;
use super::spawn::RoomSpawn;
use crate::common::convert::{to_cell, to_vector};
use crate::common::handle::Handle;
use crate::common::report::report;

#[godot_api(secondary)]
impl GeneratedLevel {
    /// Returns every room, including corridors and caps. A room's [member GeneratedRoom.id] is its
    /// index in this array.
    #[func]
    fn get_rooms(&mut self) -> Array<Gd<GeneratedRoom>> {
        self.core.room_ids().map(|id| self.room(id)).collect()
    }

    /// Returns the room that has this `id`. If there is none, it logs an error and returns `null`.
    #[func]
    fn get_room(&mut self, id: i64) -> Option<Gd<GeneratedRoom>> {
        Some(self.room(self.known_room(id)?))
    }

    /// Returns the room that contains a global position, or `null` if no room does.
    #[func]
    fn get_room_at(&mut self, position: Vector3) -> Option<Gd<GeneratedRoom>> {
        Some(self.room(self.room_at(position)?))
    }

    /// Returns the room that was built for a node of the [member mission]. Returns `null` if the
    /// mission node is a door, or is deferred and has no room yet.
    #[func]
    fn get_room_of_node(&mut self, node: i64) -> Option<Gd<GeneratedRoom>> {
        let node = report(&mut GString::new(), self.node_id(node))?;
        Some(self.room(self.core.layout().room_of(node)?))
    }

    /// Returns the room where the player starts.
    #[func]
    fn get_start_room(&mut self) -> Gd<GeneratedRoom> {
        self.room(self.core.start())
    }

    /// Returns the room where the level ends. Returns `null` if the goal is a deferred mission node
    /// that has no room yet.
    #[func]
    fn get_goal_room(&mut self) -> Option<Gd<GeneratedRoom>> {
        Some(self.room(self.core.goal()?))
    }

    /// Returns the global position at which to put the player's feet. This is the position of the
    /// `start` spawn, or the middle of the start room if there is no such spawn.
    #[func]
    fn get_start_position(&self) -> Vector3 {
        let start = self.core.start();
        let spawn = self
            .core
            .spawns()
            .iter()
            .find(|spawn| spawn.kind == "start");
        let middle = || {
            let bounds = self.core.bounds(start);
            let doubled = to_vector(bounds.min + bounds.max);
            let cells = self.core.walkable_cells(start).into_iter();
            cells.min_by_key(|&cell| (to_vector(cell * 2) - doubled).length_squared())
        };
        let cell = spawn.map(|spawn| spawn.cell).or_else(middle);
        self.position(cell.unwrap_or_default())
    }

    /// Returns every door between two rooms. A door's [member GeneratedDoor.id] is its index in
    /// this array.
    #[func]
    fn get_doors(&mut self) -> Array<Gd<GeneratedDoor>> {
        (0..).map_while(|id| self.door(id)).collect()
    }

    /// For internal use. Returns one of [method get_doors], or `null` if it has no such index.
    #[func(rename = _get_door)]
    fn door(&mut self, id: i64) -> Option<Gd<GeneratedDoor>> {
        let (level, count) = (self.to_gd(), self.core.layout().doors().len());
        let id = usize::try_from(id).ok().filter(|&id| id < count)?;
        Some(reuse(&mut self.doors, id, |id| {
            GeneratedDoor::create(level, id)
        }))
    }

    /// Returns the rooms that contain a lock. The player can enter such a room freely, and the lock
    /// closes its other doors.
    ///
    /// A lock that is a door has no room, so it is not listed, and you get a warning.
    /// `get_spawns("lock")` returns both kinds of lock.
    #[func]
    fn get_locks(&mut self) -> Array<Gd<GeneratedRoom>> {
        if (0..self.core.layout().doors().len()).any(|door| self.is_a_lock(door)) {
            self.logged.warn_once([
                "get_locks() lists only the rooms that are locks, and this level has locks that \
                 are doors. Use get_spawns(\"lock\"), which lists both kinds.",
            ]);
        }
        let is_lock = |&id: &RoomId| self.core.needs(id).is_some();
        let locks: Vec<_> = self.core.room_ids().filter(is_lock).collect();
        locks.into_iter().map(|id| self.room(id)).collect()
    }

    /// Returns the rooms that contain the keys to the lock in the room with the id `lock_room`. The
    /// lock's [member RoomSpawn.keys_needed] says whether it needs all of the keys or any one of
    /// them.
    #[func]
    fn get_keys(&mut self, lock_room: i64) -> Array<Gd<GeneratedRoom>> {
        let keys = self.known_room(lock_room).map(|lock| self.core.keys(lock));
        keys.into_iter().flatten().map(|id| self.room(id)).collect()
    }

    /// Returns the spawns of one `kind`, or all spawns if `kind` is empty. A level has no spawns
    /// until a [RoomEvolver] has filled it.
    #[func]
    fn get_spawns(&self, #[opt(default = "")] kind: GString) -> Array<Gd<RoomSpawn>> {
        let kind = kind.to_string();
        self.spawns
            .iter()
            .filter(|spawn| kind.is_empty() || spawn.bind().spawn().kind == kind)
            .cloned()
            .collect()
    }

    /// Returns the spawn that has this [member RoomSpawn.id], or `null` if there is none.
    #[func]
    fn get_spawn(&mut self, id: GString) -> Option<Gd<RoomSpawn>> {
        let spawns = self.core.spawns().iter().enumerate();
        let unlisted = spawns.skip(self.spawn_numbers.len());
        self.spawn_numbers
            .extend(unlisted.map(|(number, spawn)| (spawn.id.clone(), number)));
        let number = self.spawn_numbers.get(&id.to_string())?;
        self.spawns.get(*number).cloned()
    }

    /// Returns a route from the start to the goal, as a list of room ids. The route collects each
    /// key that it needs before it reaches the lock.
    ///
    /// Each room has a door to the next one, and a room may appear more than once. The route passes
    /// doors only in a direction that they allow, and uses no secret door.
    #[func]
    fn get_solution_route(&self) -> PackedInt32Array {
        let route = self.core.solution_route();
        route.into_iter().map(|room| room.0 as i32).collect()
    }

    /// Returns the global position of the middle of a cell's floor.
    #[func]
    fn cell_to_world(&self, cell: Vector3i) -> Vector3 {
        self.position(to_cell(cell))
    }

    /// Returns the cell that contains a global position.
    #[func]
    fn world_to_cell(&self, position: Vector3) -> Vector3i {
        self.cell_at(position).map_or(Vector3i::MAX, to_vector)
    }
}

impl GeneratedLevel {
    pub fn room(&mut self, id: RoomId) -> Gd<GeneratedRoom> {
        let level = self.to_gd();
        reuse(&mut self.rooms, id.0, |_| GeneratedRoom::create(level, id))
    }

    pub fn room_at(&self, position: Vector3) -> Option<RoomId> {
        self.core.room_at(self.cell_at(position)?)
    }

    /// Whether a door's own mission node is a lock.
    pub(super) fn is_a_lock(&self, door: usize) -> bool {
        let layout = self.core.layout();
        let node = layout.node_of_door(door);
        node.is_some_and(|node| layout.mission().node(node).needs.is_some())
    }

    /// Checks a mission node id that a script passed.
    pub fn node_id(&self, node: i64) -> Result<NodeId, String> {
        self.mission.bind().id(node)
    }

    fn known_room(&self, id: i64) -> Option<RoomId> {
        report(&mut GString::new(), self.room_id(id))
    }
}

fn reuse<T: GodotClass>(
    held: &mut Vec<Handle<T>>,
    index: usize,
    make: impl FnOnce(usize) -> Gd<T>,
) -> Gd<T> {
    held.resize(held.len().max(index + 1), Handle::default());
    let object = held[index].get().unwrap_or_else(|| make(index));
    held[index] = Handle::new(&object);
    object
}
