//! The roots of template and chunk scenes.

use godot::prelude::*;
use undercroft::side_view::{Openings, Piece, Role};

use crate::side_view::convert::to_point;

/// The root node of a room template for a [PlatformGrower].
///
/// Paint the room in [TileMapLayer]s under it. The room starts at cell (0, 0) and covers
/// [member size]. Add [PlatformRoute]s, [SideSpawnArea]s, [SideSpawnPoint]s and [PlatformTrack]s as
/// you need them. Any other node is copied into the level with the room.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformRoom {
    /// The sides that lead to another room. Together they are the room's type. Paint each opening
    /// at the same position in every template.
    #[export(flags = (Up = 1, Down = 2, Left = 4, Right = 8))]
    #[var(set)]
    #[init(val = 15)]
    pub openings: u32,
    /// The room's width and height in tiles. All templates of one generator must have the same
    /// size.
    #[export]
    #[var(set)]
    #[init(val = Vector2i::new(56, 36))]
    pub size: Vector2i,
    /// How likely the template is to be chosen, compared with the other templates of its type.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    weight: f64,
    base: Base<Node2D>,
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

/// The root node of a chunk for a [ChunkExtender].
///
/// Paint a small piece of a level in [TileMapLayer]s under it, and add at least one [ChunkAnchor].
/// [SideSpawnPoint]s and [PlatformTrack]s are optional. Any other node is copied into the level
/// with the chunk.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct PlatformChunk {
    /// How likely the chunk is to be chosen, compared with the other chunks that fit.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    frequency: f64,
    /// Turn this on if the chunk needs precise play. It is then five times less likely to be
    /// chosen.
    #[export]
    precise: bool,
    /// If `true`, the solid tiles of the chunk's lowest row continue down to the bottom of the
    /// level. The gaps between them become pits. Turn this off for a chunk that floats.
    #[export]
    #[init(val = true)]
    extend_down: bool,
    base: Base<Node2D>,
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
