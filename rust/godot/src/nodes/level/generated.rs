//! The level that a game is handed.

use std::collections::BTreeMap;
use std::sync::Arc;

use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::Cell;
use undercroft::encounter::{Intent, Spawn};
use undercroft::layout::RoomId;
use undercroft::level::Level;
use undercroft::mission::DoorKind;

use super::door::GeneratedDoor;
use super::level_space::LevelSpace;
use super::loaded_rooms::LoadedRooms;
use super::room::GeneratedRoom;
use super::spawn::RoomSpawn;
use crate::build::{LevelNodes, NavigationPolygons};
use crate::common::convert::side_basis;
use crate::common::handle::Handle;
use crate::common::report::LoggedWarnings;
use crate::kit::RoomSet;
use crate::nodes::mission::MissionGraph;

/// A finished level, with its rooms, doors, locks and spawns.
///
/// Positions are global, and follow the [SpaceBuilder] when it moves. Cells are those of the
/// level's GridMaps. You can keep a level and query it after another level has replaced it.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct GeneratedLevel {
    /// The seed that the level was generated from.
    #[var(no_set)]
    seed: i64,
    /// The level's mission: the graph of what the player must do.
    #[var(no_set)]
    pub(super) mission: Gd<MissionGraph>,
    /// The size of one cell, in metres.
    #[var(no_set)]
    cell_size: Vector3,
    /// If `true`, the level can be finished and no lock can be bypassed. This was checked for the
    /// [SpaceBuilder]'s agent, against the real collision of every room in the level. If it is
    /// `false`, [member UndercroftGenerator.last_warnings] says why. See also
    /// [member SpaceBuilder.strict].
    #[var(get = is_guaranteed, no_set)]
    is_guaranteed: PhantomVar<bool>,

    pub core: Level,
    pub set: Arc<RoomSet>,
    pub nodes: LevelNodes,
    pub loaded: LoadedRooms,
    /// Nodes are being added to a level that a game's scripts may be busy with.
    pub(super) is_growing: bool,

    /// The space of the builder that the level was put in.
    pub place: LevelSpace,
    /// One for each of the core's spawns, once the level is in place.
    pub spawns: Vec<Gd<RoomSpawn>>,
    /// From a spawn's id to its position, as far as `get_spawn` has needed it.
    pub(super) spawn_numbers: FxHashMap<String, usize>,
    /// What a save says of the spawns that have no object yet: `consumed` and `state`, by id.
    pub(super) resumed: FxHashMap<String, (bool, VarDictionary)>,
    pub(super) door_states: BTreeMap<usize, VarDictionary>,
    /// The room objects that a script still holds, so that asking twice gives the same object.
    pub(super) rooms: Vec<Handle<GeneratedRoom>>,
    pub(super) doors: Vec<Handle<GeneratedDoor>>,
    pub(super) polygons: Option<NavigationPolygons>,
    /// What the game has set each door's `blocks_navigation` to.
    pub(super) shut_doors: BTreeMap<usize, bool>,
    pub(super) logged: LoggedWarnings,
    base: Base<RefCounted>,
}

#[godot_api]
impl IRefCounted for GeneratedLevel {
    fn to_string(&self) -> GString {
        let (seed, rooms) = (self.seed, self.core.layout().rooms().len());
        GString::from(&format!("<GeneratedLevel of seed {seed}, {rooms} rooms>"))
    }
}

#[godot_api]
impl GeneratedLevel {
    /// Emitted after [method UndercroftGenerator.reroll_room] or
    /// [method UndercroftGenerator.resolve] has changed the level.
    #[signal]
    pub(super) fn changed();

    /// Returns the level as text for [method UndercroftGenerator.load_level]. The text includes
    /// each spawn's [member RoomSpawn.consumed] and [member RoomSpawn.state], and each door's
    /// [member GeneratedDoor.state] and [member GeneratedDoor.blocks_navigation].
    ///
    /// Save this text instead of the seed, because a later release may generate a different level
    /// from the same seed.
    #[func]
    fn to_json(&self) -> GString {
        GString::from(&self.core.to_json_with(self.play_state()))
    }

    #[func(rename = get_is_guaranteed)]
    fn is_guaranteed(&self) -> bool {
        self.core.doubts().is_empty()
    }

    /// Returns a hash of the level, 16 characters long. It is different if any room, cell, door or
    /// spawn is different, or the collision of any room. Peers in a multiplayer game can compare hashes to check that they have
    /// the same level.
    #[func]
    fn get_hash(&self) -> GString {
        GString::from(&self.core.hash())
    }
}

impl GeneratedLevel {
    pub fn create(core: Level, set: Arc<RoomSet>) -> Gd<Self> {
        Gd::from_init_fn(|base| Self {
            seed: core.seed(),
            mission: MissionGraph::create(core.layout().mission().clone()),
            cell_size: set.grid.size,
            is_guaranteed: PhantomVar::default(),
            core,
            set,
            nodes: LevelNodes::default(),
            loaded: LoadedRooms::default(),
            is_growing: false,
            logged: LoggedWarnings::default(),
            place: Default::default(),
            spawns: Vec::new(),
            spawn_numbers: FxHashMap::default(),
            resumed: FxHashMap::default(),
            door_states: BTreeMap::new(),
            rooms: Vec::new(),
            doors: Vec::new(),
            polygons: None,
            shut_doors: BTreeMap::new(),
            base,
        })
    }

    pub fn core(&self) -> &Level {
        &self.core
    }

    pub fn room_set(&self) -> &Arc<RoomSet> {
        &self.set
    }

    /// The profile and reserved cells of each room of the kit, as they are now.
    pub fn intents(&self) -> Vec<Intent> {
        self.set.intents()
    }

    /// From the level's own space to global space.
    pub fn frame(&self) -> Transform3D {
        self.place.to_global()
    }

    /// The middle of a cell's floor, in global space.
    pub fn position(&self, cell: Cell) -> Vector3 {
        let grid = &self.set.grid;
        let own = match self.core.room_at(cell) {
            Some(room) => self.stand(room, cell),
            None => grid.pivot_of(cell) + Vector3::UP * grid.ground,
        };
        self.frame() * own
    }

    pub fn cell_at(&self, position: Vector3) -> Option<Cell> {
        let frame = self.frame();
        let own = (frame.basis.determinant() != 0.0).then(|| frame.affine_inverse() * position);
        Some(self.set.grid.cell_at(own.filter(|own| own.is_finite())?))
    }

    /// Makes the RoomSpawn for one of the core's spawns.
    pub fn make_spawn(&self, spawn: &Spawn) -> Gd<RoomSpawn> {
        let placed = self.core.layout().room(spawn.room);
        let room = self.set.room(placed.template);
        let mut origin = self.set.placement(placed) * room.place(spawn, placed.to_own(spawn.cell));
        let door = spawn.door.map(|door| self.core.layout().doors()[door]);
        let end = door.and_then(|door| {
            Some(door.doorways[door.rooms.iter().position(|&it| it == spawn.room)?])
        });
        let opening = end.map(|doorway| {
            let (threshold, size) = self.set.doorway(placed, doorway);
            let depth = room.template.portals()[doorway].lock_depth;
            origin = threshold * (Vector3::BACK * depth);
            (size, depth)
        });
        let transform = Transform3D::new(side_basis(spawn.facing), origin);
        let points = spawn
            .waypoints
            .iter()
            .map(|&cell| self.stand(spawn.room, cell));
        let mut object = RoomSpawn::create(spawn.clone(), self.place, transform, points.collect());
        if let Some(opening) = opening {
            object.bind_mut().set_opening(opening);
        }
        object
    }

    pub fn set_spawns(&mut self, spawns: Vec<Gd<RoomSpawn>>) {
        let plain = spawns.iter().map(|spawn| spawn.bind().spawn().clone());
        self.core.set_spawns(plain.collect());
        self.spawns = spawns;
        self.spawn_numbers.clear();
    }

    /// Makes the objects of up to `count` more of the core's spawns.
    pub fn list_spawns(&mut self, count: usize) {
        for spawn in self.core.spawns()[self.spawns.len()..].iter().take(count) {
            let mut object = self.make_spawn(spawn);
            if let Some(play) = self.resumed.remove(&spawn.id) {
                let object = &mut *object.bind_mut();
                (object.consumed, object.state) = play;
            }
            self.spawns.push(object);
        }
    }

    /// Replaces the core level with `core`, which has grown from it.
    pub(super) fn grow_into(&mut self, core: Level) {
        self.mission = MissionGraph::create(core.layout().mission().clone());
        self.core = core;
    }

    /// Checks a room id that a script passed.
    pub fn room_id(&self, id: i64) -> Result<RoomId, String> {
        let count = self.core.layout().rooms().len();
        let known = usize::try_from(id).ok().filter(|&id| id < count);
        known.map(RoomId).ok_or_else(|| {
            let last = count - 1;
            format!("The level has no room {id}. Its rooms have the ids 0 to {last}.")
        })
    }

    /// Whether a door blocks navigation. A shortcut does until the game says otherwise.
    pub(super) fn is_shut(&self, door: usize) -> bool {
        let is_shortcut = || self.core.layout().door_kind(door) == DoorKind::Shortcut;
        self.shut_doors
            .get(&door)
            .copied()
            .unwrap_or_else(is_shortcut)
    }

    fn stand(&self, room: RoomId, cell: Cell) -> Vector3 {
        self.set.stand(self.core.layout().room(room), cell)
    }
}
