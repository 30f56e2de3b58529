//! One door of a level, as a game sees it.

use godot::prelude::*;
use undercroft::layout::Door;

use super::generated::GeneratedLevel;
use crate::build::Folder;
use crate::common::convert::to_vector;

/// A door of a [GeneratedLevel]: the place where the doorways of two rooms are joined.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct GeneratedDoor {
    /// The door's index in [method GeneratedLevel.get_doors].
    #[var(no_set)]
    id: i64,
    /// The ids of the door's two rooms. A `one_way` or `shortcut` door leads from the first room to
    /// the second. For any other door, the first room is the one towards the parent in the mission.
    #[var(get, no_set)]
    rooms: PhantomVar<PackedInt32Array>,
    /// The kind of door: `two_way`, `one_way`, `shortcut` or `secret`. A locked door is a `two_way`
    /// door that has a `lock` spawn in it.
    #[var(get, no_set)]
    kind: PhantomVar<GString>,
    /// The id of the mission node that the door was built for, or -1 if there is none.
    #[var(get, no_set)]
    mission_node: PhantomVar<i64>,
    /// One cell of the door's threshold in each of its [member rooms]. The two cells are next to
    /// each other.
    #[var(get, no_set)]
    cells: PhantomVar<Array<Vector3i>>,
    /// The global position of the middle of the door, on the floor where the two rooms meet.
    #[var(get, no_set)]
    position: PhantomVar<Vector3>,
    /// The global transform of the middle of the door's threshold. Its -Z axis points from the
    /// first of the [member rooms] to the second.
    #[var(get, no_set)]
    transform: PhantomVar<Transform3D>,
    /// The measured width and height of the door's opening, in metres.
    #[var(get, no_set)]
    size: PhantomVar<Vector2>,
    /// The node that was made for this door from [member SpaceBuilder.door_scenes], or `null` if
    /// there is none.
    #[var(get, no_set)]
    instance: PhantomVar<Option<Gd<Node>>>,
    /// If `true`, the level's navigation mesh does not lead through the door. Turn it on while a
    /// lock is closed, and turn it off when the lock opens. It is saved with the level.
    ///
    /// A `shortcut` starts with this on, and can be passed from its first room until you set it
    /// yourself. A `one_way` door can never be passed from its second room.
    #[var(get, set)]
    blocks_navigation: PhantomVar<bool>,
    /// If `true`, a `lock` spawn closes this door. The lock is either the door's own mission node,
    /// or the one in its [member lock_room]. It stays `true` after the lock has been opened.
    #[var(get, no_set)]
    has_lock: PhantomVar<bool>,
    /// The id of the room whose lock closes this door, or -1 if there is none. It is also -1 for a
    /// door that is a lock itself, so use [member has_lock] to find locked doors.
    #[var(get, no_set)]
    lock_room: PhantomVar<i64>,
    /// Your game's own data about this door, such as whether it is open. It is saved with the
    /// level, in the same way as [member RoomSpawn.state].
    #[var(get, set)]
    state: PhantomVar<VarDictionary>,

    level: Gd<GeneratedLevel>,
}

#[godot_api]
impl IRefCounted for GeneratedDoor {
    fn to_string(&self) -> GString {
        let (id, [near, far]) = (self.id, self.door().rooms.map(|room| room.0));
        GString::from(&format!("<GeneratedDoor {id}: rooms {near} and {far}>"))
    }
}

#[godot_api]
impl GeneratedDoor {
    #[func]
    fn get_rooms(&self) -> PackedInt32Array {
        self.door().rooms.map(|room| room.0 as i32).into()
    }

    #[func]
    fn get_kind(&self) -> GString {
        let kind = self.level.bind().core.layout().door_kind(self.id as usize);
        kind.name().into()
    }

    #[func]
    fn get_mission_node(&self) -> i64 {
        let node = self
            .level
            .bind()
            .core
            .layout()
            .node_of_door(self.id as usize);
        node.map_or(-1, |node| node.0 as i64)
    }

    #[func]
    fn get_cells(&self) -> Array<Vector3i> {
        let ends = self.level.bind().core.thresholds(&self.door());
        ends.iter()
            .map(|cells| to_vector(cells[cells.len() / 2]))
            .collect()
    }

    #[func]
    fn get_position(&self) -> Vector3 {
        self.get_transform().origin
    }

    #[func]
    fn get_transform(&self) -> Transform3D {
        let level = self.level.bind();
        level.frame() * level.set.door(level.core.layout(), &self.door()).0
    }

    #[func]
    fn get_size(&self) -> Vector2 {
        let level = self.level.bind();
        level.set.door(level.core.layout(), &self.door()).1
    }

    #[func]
    fn get_instance(&self) -> Option<Gd<Node>> {
        self.level
            .bind()
            .nodes
            .node(Folder::Doors, self.id as usize)
    }

    #[func]
    fn get_blocks_navigation(&self) -> bool {
        self.level.bind().is_shut(self.id as usize)
    }

    #[func]
    fn set_blocks_navigation(&self, blocks: bool) {
        let (mut level, id) = (self.level.clone(), self.id as usize);
        let is_change = level.bind_mut().shut_doors.insert(id, blocks) != Some(blocks);
        let level = level.bind();
        let mesh = level.nodes.navigation().zip(level.polygons.as_ref());
        match mesh.filter(|_| is_change) {
            Some((region, polygons)) => {
                polygons.fill(&region, level.core.layout(), &level.shut_doors)
            }
            None if is_change && blocks => godot_warn!(
                "blocks_navigation has no effect, since the level has no navigation mesh. Turn on \
                 SpaceBuilder.build_navigation."
            ),
            None => {}
        }
    }

    #[func]
    fn get_state(&self) -> VarDictionary {
        let mut level = self.level.clone();
        let states = &mut level.bind_mut().door_states;
        states.entry(self.id as usize).or_default().clone()
    }

    #[func]
    fn set_state(&self, state: VarDictionary) {
        let mut level = self.level.clone();
        level.bind_mut().door_states.insert(self.id as usize, state);
    }

    #[func]
    fn get_has_lock(&self) -> bool {
        self.level.bind().is_a_lock(self.id as usize) || self.get_lock_room() >= 0
    }

    #[func]
    fn get_lock_room(&self) -> i64 {
        let lock = self.level.bind().core.lock_of(&self.door());
        lock.map_or(-1, |room| room.0 as i64)
    }
}

impl GeneratedDoor {
    pub(super) fn create(level: Gd<GeneratedLevel>, id: usize) -> Gd<Self> {
        Gd::from_object(Self {
            id: id as i64,
            rooms: PhantomVar::default(),
            kind: PhantomVar::default(),
            mission_node: PhantomVar::default(),
            cells: PhantomVar::default(),
            position: PhantomVar::default(),
            transform: PhantomVar::default(),
            size: PhantomVar::default(),
            instance: PhantomVar::default(),
            blocks_navigation: PhantomVar::default(),
            has_lock: PhantomVar::default(),
            lock_room: PhantomVar::default(),
            state: PhantomVar::default(),
            level,
        })
    }

    fn door(&self) -> Door {
        self.level.bind().core.layout().doors()[self.id as usize]
    }
}
