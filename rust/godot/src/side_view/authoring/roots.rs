//! The roots of template and chunk scenes.

use godot::classes::TileMapLayer;
use godot::prelude::*;
use undercroft::side_view::{Extender, Kit, Openings, Piece, Role};

use super::collision::Mask;
use super::reader::Reader;
use super::to_point;
use crate::convert::to_packed;

const FRAME: Color = Color::from_rgb(0.35, 0.65, 1.0);
const OPEN_SIDE: Color = Color::from_rgb(0.4, 1.0, 0.5);

/// The root of a room template for [PlatformGrower].
///
/// Paint the room in [TileMapLayer]s under it, from cell (0, 0) over [member size]. Add
/// [PlatformRoute]s, [SideSpawnArea]s, [SideSpawnPoint]s and [PlatformTrack]s as you need them.
/// Any other node is copied into the level with the room.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformRoom {
    /// The sides that lead to another room, which make the room's type. Paint each opening in the
    /// same place in every template.
    #[export(flags = (Up = 1, Down = 2, Left = 4, Right = 8))]
    #[var(set)]
    #[init(val = 15)]
    openings: u32,
    /// The room's width and height in tiles. All of a generator's templates have the same.
    #[export]
    #[var(set)]
    #[init(val = Vector2i::new(56, 36))]
    size: Vector2i,
    /// How often it is picked among the templates of its type.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    weight: f64,
    base: Base<Node2D>,
}

#[godot_api]
impl INode2D for PlatformRoom {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        // A jump model belongs to a generator, so what depends on one is left to it.
        warnings(&self.to_gd().upcast(), |_| None)
    }

    /// Frames the room while it is being edited, with its open sides in green.
    fn draw(&mut self) {
        let this = self.to_gd().upcast::<Node>();
        if this.get_tree().get_edited_scene_root().as_ref() != Some(&this) {
            return;
        }
        let layers = this.get_children();
        let mut layers = (layers.iter_shared()).filter_map(|n| n.try_cast::<TileMapLayer>().ok());
        let Some(tile_set) = layers.find_map(|layer| layer.get_tile_set()) else {
            return;
        };
        let end = self.size.to_vector2() * tile_set.get_tile_size().to_vector2();
        let (right, down) = (Vector2::new(end.x, 0.0), Vector2::new(0.0, end.y));
        let zero = Vector2::ZERO;
        let sides = [(zero, right), (down, end), (zero, down), (right, end)];
        for (bit, (from, to)) in sides.into_iter().enumerate() {
            let is_open = self.openings >> bit & 1 == 1;
            let colour = if is_open { OPEN_SIDE } else { FRAME };
            let mut canvas = self.base_mut();
            canvas.draw_line_ex(from, to, colour).width(6.0).done();
        }
    }
}

#[godot_api]
impl PlatformRoom {
    #[func]
    fn set_openings(&mut self, openings: u32) {
        self.openings = openings;
        self.base_mut().queue_redraw();
    }

    #[func]
    fn set_size(&mut self, size: Vector2i) {
        self.size = size;
        self.base_mut().queue_redraw();
    }
}

/// The root of a chunk for [ChunkExtender].
///
/// Paint a small piece of level in [TileMapLayer]s under it, and add at least one [ChunkAnchor].
/// [SideSpawnPoint]s and [PlatformTrack]s are optional. Any other node is copied into the level
/// with the chunk.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformChunk {
    /// How often it is picked among the chunks that fit.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    frequency: f64,
    /// It needs precise play, which makes it five times rarer.
    #[export]
    precise: bool,
    /// The solid tiles of its lowest row continue down to the bottom of the level, and the gaps
    /// between them stay pits. Turn this off for a chunk that floats.
    #[export]
    #[init(val = true)]
    extend_down: bool,
    base: Base<Node2D>,
}

#[godot_api]
impl INode2D for PlatformChunk {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        warnings(&self.to_gd().upcast(), |kit| {
            let mut smallest = Extender::default();
            smallest.jump.body = to_point(Vector2i::ONE);
            smallest.validate(kit).err().map(|error| error.to_string())
        })
    }
}

/// A piece with the properties of `root` and no contents yet, if `root` is the root of one.
pub fn blank_piece(root: &Gd<Node>, name: &str) -> Option<Piece> {
    let (role, weight) = match root.clone().try_cast::<PlatformRoom>() {
        Ok(room) => {
            let room = room.bind();
            let role = Role::Room {
                openings: Openings::from_bits(room.openings as u8),
                size: to_point(room.size),
            };
            (role, room.weight)
        }
        Err(other) => {
            let chunk = other.try_cast::<PlatformChunk>().ok()?;
            let chunk = chunk.bind();
            let role = Role::Chunk {
                precise: chunk.precise,
                extend_down: chunk.extend_down,
            };
            (role, chunk.frequency)
        }
    };
    let mut piece = Piece::new(name.to_owned(), role);
    piece.weight = weight;
    Some(piece)
}

/// What is wrong with a scene as it stands in the editor.
fn warnings(root: &Gd<Node>, more: impl FnOnce(&Kit) -> Option<String>) -> PackedStringArray {
    let mut reader = Reader::new(Mask::of(u32::MAX));
    let kit = reader
        .read(root, &root.get_name().to_string())
        .and_then(|(piece, _)| {
            Kit::new(reader.core_layers(), vec![piece]).map_err(|error| error.to_string())
        });
    to_packed(kit.map_or_else(Some, |kit| more(&kit)))
}
