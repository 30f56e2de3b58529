//! One room of a level, as a game sees it.

use godot::prelude::*;
use undercroft::layout::{self, RoomId};

use super::generated::GeneratedLevel;
use crate::authoring::RoomVolume;
use crate::build::Folder;
use crate::common::convert::{to_packed, to_vector};

/// One room of a [GeneratedLevel].
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct GeneratedRoom {
    /// The room's index in [method GeneratedLevel.get_rooms].
    #[var(no_set)]
    id: i64,
    /// The id of the mission node that the room was built for. It is -1 for a corridor, a filler or
    /// a cap.
    #[var(get, no_set)]
    node: PhantomVar<i64>,
    /// The symbol of the room's mission node. It is empty if the room has no mission node.
    #[var(get, no_set)]
    symbol: PhantomVar<GString>,
    /// The path of the room's scene. For a room that a [RoomStyle] made, it is a name that starts
    /// with the style's path.
    #[var(get, no_set)]
    scene: PhantomVar<GString>,
    /// The floor plan of a room that a [RoomStyle] made, as [method RoomStyle.make_room] takes it.
    /// It is empty for an authored room.
    #[var(get, no_set)]
    plan: PhantomVar<PackedStringArray>,
    /// How the room is used. This is [constant RoomVolume.ROLE_ROOM] if the room has a mission
    /// node. Otherwise it is the [member RoomVolume.role] of its scene.
    #[var(get, no_set)]
    role: PhantomVar<i32>,
    /// How far through the level the room is, from 0 at the start to 1 at the goal. A lock comes
    /// after its keys. The value changes when the level grows.
    #[var(get, no_set)]
    progress: PhantomVar<f64>,
    /// The cell of the level where the room's own cell (0, 0, 0) is.
    #[var(get, no_set)]
    cell: PhantomVar<Vector3i>,
    /// The room's rotation around the Y axis, in quarter turns from 0 to 3.
    #[var(get, no_set)]
    turns: PhantomVar<i64>,
    /// The global transform of the root of the room's scene.
    #[var(get, no_set)]
    transform: PhantomVar<Transform3D>,
    /// The box around the room's cells, in global space.
    #[var(get, no_set)]
    bounds: PhantomVar<Aabb>,
    /// The id of the room behind each of this room's doors.
    #[var(get, no_set)]
    neighbors: PhantomVar<PackedInt32Array>,
    /// The node that holds the room's lights, props and scripts in the level. Its metadata
    /// `room_id` is this room's [member id]. It is `null` if the scene contains only cells and
    /// markers.
    #[var(get, no_set)]
    instance: PhantomVar<Option<Gd<Node3D>>>,
    /// Whether the room is in the scene. It is `false` only if a [RoomStreamer] has not loaded the
    /// room. [member instance] is then `null`.
    #[var(get, no_set)]
    is_loaded: PhantomVar<bool>,

    level: Gd<GeneratedLevel>,
}

#[godot_api]
impl IRefCounted for GeneratedRoom {
    fn to_string(&self) -> GString {
        GString::from(&format!(
            "<GeneratedRoom {}: {}>",
            self.id,
            self.get_scene()
        ))
    }
}

#[godot_api]
impl GeneratedRoom {
    /// Returns the cells of this room that the player can walk on, in the level's cell coordinates.
    #[func]
    fn get_walkable_cells(&self) -> Array<Vector3i> {
        let cells = self.level.bind().core.walkable_cells(self.key());
        cells.into_iter().map(to_vector).collect()
    }

    #[func]
    fn get_node(&self) -> i64 {
        self.placed().node.map_or(-1, |node| node.0 as i64)
    }

    #[func]
    fn get_symbol(&self) -> GString {
        let level = self.level.bind();
        let symbol = |node| GString::from(&level.core.layout().mission().node(node).symbol);
        self.placed().node.map(symbol).unwrap_or_default()
    }

    #[func]
    fn get_scene(&self) -> GString {
        GString::from(&self.level.bind().core.template(self.key()).spec().name)
    }

    #[func]
    fn get_plan(&self) -> PackedStringArray {
        let level = self.level.bind();
        let made = level.core.template(self.key()).spec().made.iter();
        to_packed(made.flat_map(|it| it.plan.rows()))
    }

    /// For the editor: a made room as a scene, or `null` for an authored one.
    #[func]
    fn _to_scene(&self) -> Option<Gd<PackedScene>> {
        self.level.bind().set.made_scene(self.placed().template)
    }

    #[func]
    fn get_role(&self) -> i32 {
        let role = self.level.bind().core.template(self.key()).spec().role;
        RoomVolume::role_number(
            self.placed()
                .node
                .map_or(role, |_| undercroft::room::RoomRole::Room),
        )
    }

    #[func]
    fn get_progress(&self) -> f64 {
        self.level.bind().core.progress(self.key())
    }

    #[func]
    fn get_cell(&self) -> Vector3i {
        to_vector(self.placed().cell)
    }

    #[func]
    fn get_turns(&self) -> i64 {
        self.placed().turns.count().into()
    }

    #[func]
    fn get_transform(&self) -> Transform3D {
        let level = self.level.bind();
        level.frame() * level.set.placement(&self.placed())
    }

    #[func]
    fn get_bounds(&self) -> Aabb {
        let level = self.level.bind();
        level.frame() * level.set.grid.box_around(level.core.bounds(self.key()))
    }

    #[func]
    fn get_neighbors(&self) -> PackedInt32Array {
        let level = self.level.bind();
        let neighbours = level.core.neighbours(self.key()).iter();
        neighbours.map(|(room, _)| room.0 as i32).collect()
    }

    #[func]
    fn get_is_loaded(&self) -> bool {
        self.level.bind().is_loaded(self.key())
    }

    #[func]
    fn get_instance(&self) -> Option<Gd<Node3D>> {
        let node = self.level.bind().nodes.node(Folder::Rooms, self.key().0);
        node?.try_cast().ok()
    }
}

impl GeneratedRoom {
    pub(super) fn create(level: Gd<GeneratedLevel>, id: RoomId) -> Gd<Self> {
        Gd::from_object(Self {
            id: id.0 as i64,
            node: PhantomVar::default(),
            symbol: PhantomVar::default(),
            scene: PhantomVar::default(),
            plan: PhantomVar::default(),
            role: PhantomVar::default(),
            progress: PhantomVar::default(),
            cell: PhantomVar::default(),
            turns: PhantomVar::default(),
            transform: PhantomVar::default(),
            bounds: PhantomVar::default(),
            neighbors: PhantomVar::default(),
            instance: PhantomVar::default(),
            is_loaded: PhantomVar::default(),
            level,
        })
    }

    fn key(&self) -> RoomId {
        RoomId(self.id as usize)
    }

    fn placed(&self) -> layout::Room {
        *self.level.bind().core.layout().room(self.key())
    }
}
