//! One spawn, as a game sees it.

use godot::prelude::*;
use undercroft::evolve::Spawn;
use undercroft::mission::NodeId;
use undercroft::space::RoomId;
use undercroft::{Cell, Side};

use super::level_space::LevelSpace;
use crate::build::{SPAWN, fit_to_opening};
use crate::common::convert::field;

/// A lock that is fitted to its opening stands this far inside its own room.
const LOCK_INSET: f32 = 0.15;

/// One thing to put in the level: an enemy, a chest, a key, a lock and so on.
///
/// [RoomEvolver] makes these. The node that it instantiates for one has it as the metadata
/// `spawn` before `_ready` runs, and in a property named `spawn` if its script declares one.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct RoomSpawn {
    /// Its name in its level, and the name of its node. It is the same on every peer, and after a
    /// load, a growth or another room's reroll.
    #[var(get, no_set)]
    id: PhantomVar<GString>,
    /// Set this when the spawn is dead, taken or opened for good. It is saved with the level, and
    /// a consumed spawn gets no node when the level is built again. Setting it frees no node.
    #[var]
    pub consumed: bool,
    /// Your game's notes on this spawn, such as its health. They are saved with the level, and may
    /// hold any value but an object, a callable, a signal or a RID.
    #[var]
    pub state: VarDictionary,
    /// `enemy`, `treasure` or `trap` from evolution. `start`, `goal`, `key`, `lock` or a symbol's
    /// own `spawn` from the mission.
    #[var(get, no_set)]
    kind: PhantomVar<GString>,
    /// The [member SpawnEntry.id] of its entry in [member RoomEvolver.table]. Empty for the
    /// mission's spawns, and where there is no table.
    #[var(get, no_set)]
    variant: PhantomVar<GString>,
    /// The id of the room that it stands in.
    #[var(get, no_set)]
    room: PhantomVar<i64>,
    /// Its cell in the level's GridMaps. From [method RoomEvolver.evolve_room], the room's own cell.
    #[var(get, no_set)]
    cell: PhantomVar<Vector3i>,
    /// Where it stands on the floor, in global space, with -Z the way that it faces. It follows
    /// the level when that moves. From [method RoomEvolver.evolve_room], local to the room.
    #[var(get = placement, no_set)]
    transform: PhantomVar<Transform3D>,
    /// The name of the [EncounterProfile] weight that it does most for, such as `patrol`. Empty
    /// for the mission's spawns, and for an object that is only there to meet a minimum.
    #[var(get, no_set)]
    pattern: PhantomVar<GString>,
    /// The round of an enemy whose [member pattern] is `patrol`, in the space of
    /// [member transform]. It starts where the enemy stands. Each leg is a straight, clear walk,
    /// as is the one from the last point to the first.
    #[var(get, no_set)]
    waypoints: PhantomVar<PackedVector3Array>,
    /// The id of the mission node that it stands for, or -1 if evolution placed it.
    #[var(get, no_set)]
    mission_node: PhantomVar<i64>,
    /// The item that a key grants, or that a lock needs.
    #[var(get, no_set)]
    item: PhantomVar<GString>,
    /// For a key, the [member mission_node] of each lock that it helps to open.
    #[var(get, no_set)]
    locks: PhantomVar<PackedInt32Array>,
    /// For a lock, the [member mission_node] of each of its keys.
    #[var(get, no_set)]
    keys: PhantomVar<PackedInt32Array>,
    /// How many of its [member keys] open a lock: all of them, or any 1. A lock's room may have
    /// several locked doorways. They share a [member mission_node], and open together.
    #[var(get, no_set)]
    keys_needed: PhantomVar<i64>,
    /// Whether opening this lock uses up the key.
    #[var(get, no_set)]
    spends: PhantomVar<bool>,
    /// The id of the door that a lock closes, or -1. The lock stands in the middle of that
    /// doorway's threshold, and faces the player who comes through the lock's room.
    #[var(get, no_set)]
    door: PhantomVar<i64>,
    /// The width and height in cells of the doorway that a lock closes, or zero.
    #[var(get, no_set)]
    opening: PhantomVar<Vector2i>,
    /// The width and height in metres of the opening that a lock must close, or zero.
    #[var(no_set)]
    size: Vector2,
    /// The node made for it from [member SpawnEntry.scene] or [member RoomEvolver.spawn_scenes], or
    /// null if it has no scene or the node has been freed.
    #[var(get = instance, no_set)]
    instance: PhantomVar<Option<Gd<Node>>>,
    // All of the above but the node, for a scene in which that node is packed.
    #[var(get = packed, set = unpack, usage_flags = [STORAGE])]
    _packed: PhantomVar<VarDictionary>,

    #[init(val = Spawn::new(RoomId(0), "", Cell::default(), Side::North))]
    spawn: Spawn,
    /// The space of `place` and `points`.
    frame: LevelSpace,
    place: Transform3D,
    points: Vec<Vector3>,
    node: Option<InstanceId>,
    /// How far behind a lock the two rooms meet.
    depth: f32,
}

#[godot_api]
impl IRefCounted for RoomSpawn {
    fn to_string(&self) -> GString {
        let Spawn {
            kind, cell, room, ..
        } = &self.spawn;
        GString::from(&format!("<RoomSpawn {kind} at {cell} in room {}>", room.0))
    }
}

#[godot_api]
impl RoomSpawn {
    #[func]
    fn get_id(&self) -> GString {
        GString::from(&self.spawn.id)
    }

    #[func(rename = get_transform)]
    pub(super) fn placement(&self) -> Transform3D {
        self.frame.to_global() * self.place
    }

    #[func]
    fn get_kind(&self) -> GString {
        GString::from(&self.spawn.kind)
    }

    #[func]
    fn get_variant(&self) -> GString {
        GString::from(self.spawn.variant.as_deref().unwrap_or(""))
    }

    #[func]
    fn get_room(&self) -> i64 {
        self.spawn.room.0 as i64
    }

    #[func]
    fn get_cell(&self) -> Vector3i {
        Vector3i::from_array(self.spawn.cell.into())
    }

    #[func]
    fn get_pattern(&self) -> GString {
        GString::from(self.spawn.pattern.map_or("", |pattern| pattern.name()))
    }

    #[func]
    fn get_waypoints(&self) -> PackedVector3Array {
        let frame = self.frame.to_global();
        self.points.iter().map(|&point| frame * point).collect()
    }

    #[func]
    fn get_mission_node(&self) -> i64 {
        self.spawn.node.map_or(-1, |node| node.0 as i64)
    }

    #[func]
    fn get_item(&self) -> GString {
        GString::from(self.spawn.item.as_deref().unwrap_or(""))
    }

    #[func]
    fn get_locks(&self) -> PackedInt32Array {
        ids(&self.spawn.locks)
    }

    #[func]
    fn get_keys(&self) -> PackedInt32Array {
        ids(&self.spawn.keys)
    }

    #[func]
    fn get_keys_needed(&self) -> i64 {
        self.spawn.keys_needed as i64
    }

    #[func]
    fn get_spends(&self) -> bool {
        self.spawn.spends
    }

    #[func]
    fn get_door(&self) -> i64 {
        self.spawn.door.map_or(-1, |door| door as i64)
    }

    #[func]
    fn get_opening(&self) -> Vector2i {
        Vector2i::from_array(self.spawn.opening.unwrap_or_default())
    }

    #[func(rename = get_instance)]
    pub fn instance(&self) -> Option<Gd<Node>> {
        Gd::try_from_instance_id(self.node?).ok()
    }

    #[func(rename = _get_packed)]
    fn packed(&self) -> VarDictionary {
        vdict! {
            "spawn" => serde_json::to_string(&self.spawn).unwrap_or_default(),
            "transform" => self.placement(),
            "waypoints" => &self.get_waypoints(),
            "size" => self.size,
            "consumed" => self.consumed,
            "state" => &self.state,
        }
    }

    #[func(rename = _set_packed)]
    fn unpack(&mut self, packed: VarDictionary) {
        if let Ok(spawn) = serde_json::from_str(&field::<String>(&packed, "spawn")) {
            (self.spawn, self.frame) = (spawn, LevelSpace::default());
            self.place = field(&packed, "transform");
            self.points = field::<PackedVector3Array>(&packed, "waypoints").to_vec();
            (self.size, self.consumed) = (field(&packed, "size"), field(&packed, "consumed"));
            self.state = field(&packed, "state");
        }
    }
}

impl RoomSpawn {
    /// `place` and `points`, which are the spawn's waypoints, are in the space of `frame`.
    pub fn create(
        spawn: Spawn,
        frame: LevelSpace,
        place: Transform3D,
        points: Vec<Vector3>,
    ) -> Gd<Self> {
        let mut object = Self::new_gd();
        {
            let own = &mut *object.bind_mut();
            (own.spawn, own.frame, own.place, own.points) = (spawn, frame, place, points);
        }
        object
    }

    /// The spawn that a node was made for.
    pub fn of_node(node: &Gd<Node>) -> Option<Gd<Self>> {
        let meta = node.has_meta(SPAWN).then(|| node.get_meta(SPAWN));
        meta?.try_to().ok()
    }

    pub fn spawn(&self) -> &Spawn {
        &self.spawn
    }

    /// Takes the ties that a spawn has now that its level has grown. It has not moved.
    pub fn update(&mut self, spawn: Spawn) {
        self.spawn = spawn;
    }

    /// Tells a lock the size of its opening, and how far behind it the two rooms meet.
    pub fn set_opening(&mut self, (size, depth): (Vector2, f32)) {
        (self.size, self.depth) = (size, depth);
    }

    pub(super) fn set_instance(&mut self, node: &Gd<Node>) {
        if self.size != Vector2::ZERO {
            fit_to_opening(node, self.size, self.depth - LOCK_INSET);
        }
        self.node = Some(node.instance_id());
    }
}

fn ids(nodes: &[NodeId]) -> PackedInt32Array {
    nodes.iter().map(|node| node.0 as i32).collect()
}
