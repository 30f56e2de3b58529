//! One door of a level, as a game sees it.

use godot::prelude::*;
use undercroft::space::Door;

use super::GeneratedLevel;
use crate::convert::to_vector;

/// Two doorways of a [GeneratedLevel], joined.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct GeneratedDoor {
    /// Its index in [method GeneratedLevel.get_doors].
    #[var(no_set)]
    id: i64,
    /// The ids of its two rooms. The first is the nearer to the start, unless it closes a loop.
    #[var(get, no_set)]
    rooms: PhantomVar<PackedInt32Array>,
    /// A cell of its threshold in each of its [member rooms]. The two are neighbours.
    #[var(get, no_set)]
    cells: PhantomVar<Array<Vector3i>>,
    /// The global position of its middle, on the floor where the two rooms meet.
    #[var(get, no_set)]
    position: PhantomVar<Vector3>,
    /// The id of the room whose lock closes it, or -1.
    #[var(get, no_set)]
    lock_room: PhantomVar<i64>,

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
    fn get_cells(&self) -> Array<Vector3i> {
        let ends = self.level.bind().core.thresholds(&self.door());
        (ends.iter().map(|cells| to_vector(cells[cells.len() / 2]))).collect()
    }

    #[func]
    fn get_position(&self) -> Vector3 {
        let level = self.level.bind();
        let cells = level.core.thresholds(&self.door()).concat();
        let sum: Vector3 = cells.iter().map(|&cell| level.position(cell)).sum();
        sum / cells.len() as f32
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
            cells: PhantomVar::default(),
            position: PhantomVar::default(),
            lock_room: PhantomVar::default(),
            level,
        })
    }

    fn door(&self) -> Door {
        self.level.bind().core.layout().doors()[self.id as usize]
    }
}
