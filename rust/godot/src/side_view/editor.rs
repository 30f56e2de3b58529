//! What the editor shows for a room template or a chunk: its frame and its warnings.

use godot::classes::TileMapLayer;
use godot::prelude::*;
use undercroft::side_view::{Extender, Kit};

use super::convert::to_point;
use crate::common::convert::to_packed;
use crate::side_view::authoring::{PlatformChunk, PlatformRoom};
use crate::side_view::read::{PhysicsMask, PieceReader};

const FRAME: Color = Color::from_rgb(0.35, 0.65, 1.0);
const OPEN_SIDE: Color = Color::from_rgb(0.4, 1.0, 0.5);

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
        let mut layers = layers
            .iter_shared()
            .filter_map(|n| n.try_cast::<TileMapLayer>().ok());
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
impl INode2D for PlatformChunk {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        warnings(&self.to_gd().upcast(), |kit| {
            let mut smallest = Extender::default();
            smallest.jump.body = to_point(Vector2i::ONE);
            smallest.validate(kit).err().map(|error| error.to_string())
        })
    }
}

/// What is wrong with a scene as it stands in the editor.
fn warnings(root: &Gd<Node>, more: impl FnOnce(&Kit) -> Option<String>) -> PackedStringArray {
    let mut reader = PieceReader::new(PhysicsMask::of(u32::MAX));
    let kit = reader
        .read(root, &root.get_name().to_string())
        .and_then(|(piece, _)| {
            Kit::new(reader.core_layers(), vec![piece]).map_err(|error| error.to_string())
        });
    to_packed(kit.map_or_else(Some, |kit| more(&kit)))
}
