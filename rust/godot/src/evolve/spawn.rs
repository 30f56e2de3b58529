//! One spawn, as a game sees it.

use godot::prelude::*;
use undercroft::evolve::Spawn;
use undercroft::mission::NodeId;

use super::scenes::SPAWN;
use crate::build::fit_to_opening;

/// A lock that is fitted to its opening stands this far inside its own room.
const LOCK_INSET: f32 = 0.15;

/// One thing to put in the level: an enemy, a chest, a key, a lock and so on.
///
/// [RoomEvolver] makes these. The node that it instantiates for one has it as the metadata
/// `spawn` before `_ready` runs, and in a property named `spawn` if its script declares one.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct RoomSpawn {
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
    /// Where it stands on the floor, in global space as the level stood when it was made, with -Z
    /// the way that it faces. From [method RoomEvolver.evolve_room], local to the room.
    #[var(no_set)]
    transform: Transform3D,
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

    spawn: Spawn,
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
        PackedVector3Array::from(&self.points[..])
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
}

impl RoomSpawn {
    /// `points` are the spawn's waypoints, in the space of `transform`.
    pub fn create(spawn: Spawn, transform: Transform3D, points: Vec<Vector3>) -> Gd<Self> {
        Gd::from_object(Self {
            kind: PhantomVar::default(),
            variant: PhantomVar::default(),
            room: PhantomVar::default(),
            cell: PhantomVar::default(),
            transform,
            pattern: PhantomVar::default(),
            waypoints: PhantomVar::default(),
            mission_node: PhantomVar::default(),
            item: PhantomVar::default(),
            locks: PhantomVar::default(),
            keys: PhantomVar::default(),
            keys_needed: PhantomVar::default(),
            spends: PhantomVar::default(),
            door: PhantomVar::default(),
            opening: PhantomVar::default(),
            instance: PhantomVar::default(),
            spawn,
            points,
            node: None,
            size: Vector2::ZERO,
            depth: 0.0,
        })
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

    pub(super) fn placement(&self) -> Transform3D {
        self.transform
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
