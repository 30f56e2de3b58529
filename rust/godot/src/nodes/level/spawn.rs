//! One spawn, as a game sees it.

use godot::prelude::*;
use undercroft::encounter::Spawn;
use undercroft::layout::RoomId;
use undercroft::mission::NodeId;
use undercroft::{Cell, Side};

use super::level_space::LevelSpace;
use crate::build::{SPAWN, fit_to_opening};
use crate::common::convert::field;
use crate::common::handle::Handle;
use crate::common::objects::{all_under, moves_itself};

/// A lock that is fitted to its opening stands this far inside its own room.
const LOCK_INSET: f32 = 0.15;

/// One object to place in the level, such as an enemy, a chest, a key or a lock.
///
/// A [RoomEvolver] makes the spawns, and instantiates a node for each one that has a scene. Before
/// the node's `_ready` runs, its metadata `spawn` is set to this object. If the node's script has a
/// property named `spawn`, that is set too.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct RoomSpawn {
    /// The spawn's unique name in its level, which is also the name of its node. It is the same on
    /// every peer. It does not change when the level is loaded or grows, or when another room is
    /// rerolled.
    #[var(get, no_set)]
    id: PhantomVar<GString>,
    /// Set this to `true` when the spawn has been killed, taken or opened permanently. It is saved
    /// with the level, and a consumed spawn gets no node when the level is built again. Setting it
    /// does not free the current node.
    #[var]
    pub consumed: bool,
    /// Your game's own data about this spawn, such as its health. It is saved with the level. It
    /// may contain any value except an object, a callable, a signal or a RID.
    #[var]
    pub state: VarDictionary,
    /// The kind of spawn. The spawns of an encounter are `enemy`, `treasure` or `trap`. The spawns
    /// of the mission are `start`, `goal`, `key`, `lock`, or the `spawn` that the grammar gives to
    /// a symbol.
    #[var(get, no_set)]
    kind: PhantomVar<GString>,
    /// The [member SpawnEntry.id] of the spawn's entry in [member RoomEvolver.table]. It is empty
    /// for the mission's spawns, and if there is no table.
    #[var(get, no_set)]
    variant: PhantomVar<GString>,
    /// The id of the room that the spawn is in.
    #[var(get, no_set)]
    room: PhantomVar<i64>,
    /// The spawn's cell in the level's GridMaps. For a spawn from [method RoomEvolver.evolve_room],
    /// it is a cell of the room's own grid.
    #[var(get, no_set)]
    cell: PhantomVar<Vector3i>,
    /// The spawn's global transform. Its origin is on the floor, and the spawn faces -Z. It follows
    /// the level when the level moves. For a spawn from [method RoomEvolver.evolve_room], it is
    /// local to the room.
    #[var(get = placement, no_set)]
    transform: PhantomVar<Transform3D>,
    /// The name of the [EncounterProfile] pattern that the spawn contributes most to, such as
    /// `patrol`. It is empty for the mission's spawns, and for an object that was placed only to
    /// meet a minimum.
    #[var(get, no_set)]
    pattern: PhantomVar<GString>,
    /// The route of an enemy whose [member pattern] is `patrol`, in the same space as
    /// [member transform]. It starts at the enemy's position. The enemy can walk in a straight line
    /// from each point to the next, and from the last point to the first.
    #[var(get, no_set)]
    waypoints: PhantomVar<PackedVector3Array>,
    /// The id of the mission node that the spawn belongs to. It is -1 for an enemy, treasure or
    /// trap of an encounter.
    #[var(get, no_set)]
    mission_node: PhantomVar<i64>,
    /// The item that a key gives, or that a lock needs.
    #[var(get, no_set)]
    item: PhantomVar<GString>,
    /// For a key, this lists the [member mission_node] of each lock that the key helps to open.
    #[var(get, no_set)]
    locks: PhantomVar<PackedInt32Array>,
    /// For a lock, this lists the [member mission_node] of each of its keys.
    #[var(get, no_set)]
    keys: PhantomVar<PackedInt32Array>,
    /// How many of the [member keys] are needed to open a lock. This is either all of them or 1.
    ///
    /// A lock's room may have several locked doorways. Their spawns have the same
    /// [member mission_node], and they open together.
    #[var(get, no_set)]
    keys_needed: PhantomVar<i64>,
    /// If `true`, opening this lock uses up the key.
    #[var(get, no_set)]
    spends: PhantomVar<bool>,
    /// The id of the door that a lock closes, or -1 if there is none. The lock is in the middle of
    /// that doorway's threshold. It faces a player who comes through the lock's room.
    #[var(get, no_set)]
    door: PhantomVar<i64>,
    /// The width and height of the doorway that a lock closes, in cells. It is zero if the spawn
    /// closes no doorway.
    #[var(get, no_set)]
    opening: PhantomVar<Vector2i>,
    /// The width and height of the opening that a lock must close, in metres. It is zero if the
    /// spawn closes no doorway.
    #[var(no_set)]
    size: Vector2,
    /// The node that was made for this spawn from [member SpawnEntry.scene] or
    /// [member RoomEvolver.spawn_scenes]. It is `null` if the spawn has no scene, or if the node
    /// has been freed.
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
    /// The parts of that node that tell where it is, once they have been looked for.
    bodies: Option<Vec<Handle<Node3D>>>,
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

    /// Takes the spawn's new data, such as its keys and locks, after its level has grown. The spawn
    /// does not move.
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
        (self.node, self.bodies) = (Some(node.instance_id()), None);
    }

    /// The nodes that tell where the spawn is now: the bodies that move by themselves, or else what
    /// is drawn, or else its root.
    pub(super) fn bodies(&mut self) -> Vec<Gd<Node3D>> {
        let root = self.instance();
        let bodies = self.bodies.get_or_insert_with(|| {
            let all: Vec<Gd<Node3D>> = root.iter().flat_map(all_under).collect();
            let is_drawn = |node: &Gd<Node3D>| node.is_class("GeometryInstance3D");
            let tests: [fn(&Gd<Node3D>) -> bool; 2] = [moves_itself, is_drawn];
            match tests.into_iter().find(|test| all.iter().any(test)) {
                Some(test) => all.iter().filter(|it| test(it)).map(Handle::new).collect(),
                None => all.iter().take(1).map(Handle::new).collect(),
            }
        });
        let alive = bodies.iter().filter_map(|body| body.get());
        alive.filter(|body| body.is_inside_tree()).collect()
    }
}

fn ids(nodes: &[NodeId]) -> PackedInt32Array {
    nodes.iter().map(|node| node.0 as i32).collect()
}
