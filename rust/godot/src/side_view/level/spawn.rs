//! One side-view spawn, as a game sees it.

use godot::prelude::*;
use undercroft::side_view::{Point, Spawn};

use crate::common::convert::field;
use crate::common::handle::Handle;
use crate::side_view::convert::to_vector;

/// One object to place in a [SideLevel], such as an enemy, a trap or an exit.
///
/// It is passed to its node in the same way as a [RoomSpawn]. Before the node's `_ready` runs, its
/// metadata `spawn` is set to this object. If the node's script has a property named `spawn`, that
/// is set too.
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct SideSpawn {
    /// The spawn's unique name in its level. It is the same on every peer, and does not change when
    /// the level is loaded.
    #[var(no_set)]
    pub id: GString,
    /// Set this to `true` when the spawn has been killed or taken permanently. It is saved with the
    /// level, and a consumed spawn gets no node when the level is loaded. Setting it does not free
    /// the current node.
    #[var]
    pub consumed: bool,
    /// Your game's own data about this spawn. It is saved with the level, in the same way as
    /// [member RoomSpawn.state].
    #[var]
    pub state: VarDictionary,
    /// The kind of spawn: `start`, `exit`, `enemy`, `trap`, `collectible`, `moving_platform`, or
    /// the kind of a [SideSpawnPoint].
    #[var(no_set)]
    pub kind: GString,
    /// The variant of the marker that the spawn comes from, such as `flying`.
    #[var(no_set)]
    pub variant: GString,
    /// The index of the spawn's room or chunk in [method SideLevel.get_pieces], or -1 if it has
    /// none.
    #[var(no_set)]
    piece: i64,
    /// The spawn's bottom left cell.
    #[var(no_set)]
    cell: Vector2i,
    /// The spawn's width and height in pixels.
    #[var(no_set)]
    size: Vector2,
    /// The middle of the spawn's bottom edge, local to the generator.
    #[var(no_set)]
    pub position: Vector2,
    /// For a moving platform, this is the offset to its other stop, in pixels.
    #[var(no_set)]
    travel: Vector2,
    /// The node that was made for this spawn from the generator's `spawn_scenes`. It is `null` if
    /// the spawn's kind has no scene, or if the node has been freed.
    #[var(get, no_set)]
    instance: PhantomVar<Option<Gd<Node>>>,
    // All of the above but the node, for a scene in which that node is packed.
    #[var(get = packed, set = unpack, usage_flags = [STORAGE])]
    _packed: PhantomVar<VarDictionary>,

    pub node: Handle<Node>,
}

#[godot_api]
impl IRefCounted for SideSpawn {
    fn to_string(&self) -> GString {
        GString::from(&format!("<SideSpawn {} at {}>", self.kind, self.cell))
    }
}

#[godot_api]
impl SideSpawn {
    #[func]
    fn get_instance(&self) -> Option<Gd<Node>> {
        self.node.get()
    }

    #[func(rename = _get_packed)]
    fn packed(&self) -> VarDictionary {
        vdict! {
            "id" => &self.id,
            "consumed" => self.consumed,
            "state" => &self.state,
            "kind" => &self.kind,
            "variant" => &self.variant,
            "piece" => self.piece,
            "cell" => self.cell,
            "size" => self.size,
            "position" => self.position,
            "travel" => self.travel,
        }
    }

    #[func(rename = _set_packed)]
    fn unpack(&mut self, packed: VarDictionary) {
        (self.kind, self.variant) = (field(&packed, "kind"), field(&packed, "variant"));
        (self.piece, self.cell) = (field(&packed, "piece"), field(&packed, "cell"));
        (self.size, self.position) = (field(&packed, "size"), field(&packed, "position"));
        (self.travel, self.id) = (field(&packed, "travel"), field(&packed, "id"));
        (self.consumed, self.state) = (field(&packed, "consumed"), field(&packed, "state"));
    }
}

impl SideSpawn {
    pub fn create(spawn: &Spawn, id: &str, tile_size: Vector2i) -> Gd<Self> {
        let pixels = |cells| to_vector(cells).to_vector2() * tile_size.to_vector2();
        Gd::from_object(Self {
            id: id.into(),
            consumed: false,
            state: VarDictionary::new(),
            kind: GString::from(&spawn.kind),
            variant: GString::from(&spawn.variant),
            piece: spawn.piece.map_or(-1, |piece| piece as i64),
            cell: to_vector(spawn.cell),
            size: pixels(spawn.size),
            position: feet(spawn.cell, spawn.size.x, tile_size),
            travel: pixels(spawn.travel),
            instance: PhantomVar::default(),
            _packed: PhantomVar::default(),
            node: Handle::default(),
        })
    }
}

/// The middle of the bottom edge of something `width` tiles wide whose bottom left is `cell`.
pub fn feet(cell: Point, width: i32, tile_size: Vector2i) -> Vector2 {
    (to_vector(cell).to_vector2() + Vector2::new(width as f32 / 2.0, 1.0)) * tile_size.to_vector2()
}
