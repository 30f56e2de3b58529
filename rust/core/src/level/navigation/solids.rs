//! The collision of a room that was read from the roles of its items.

use std::sync::Arc;

use crate::room::{
    Bounds, Collider, ItemRole, Part, Piece, Placement, Point, Presence, RoomSpec, Template, Tile,
    boxes,
};

/// A convex solid, by a few points that it does not reach beyond: a triangle, or a box's corners.
pub type Hull = Vec<Point>;

/// The collision of one room. The origin is the middle of the floor of its cell (0, 0, 0).
#[derive(Clone, Debug, Default)]
pub struct Solids {
    /// For each of [`RoomSpec::items`], its hulls about the item's own origin.
    pub items: Vec<Arc<[Hull]>>,
    /// For each of [`RoomSpec::layers`], where an item in cell (0, 0, 0) has its origin, and its
    /// scale.
    pub layers: Vec<(Point, f32)>,
    /// Those that belong to no cell.
    pub others: Vec<Hull>,
}

fn collider(hulls: &[Hull]) -> Collider {
    let surface = |hull: &Hull| match hull.len() {
        3 => Collider::mesh(hull, false),
        _ => Collider::convex(hull),
    };
    let triangles = hulls
        .iter()
        .flat_map(|hull| surface(hull).triangles)
        .collect();
    Collider { triangles }
}

fn obstacle(collider: Collider, presence: Presence) -> Piece {
    Piece {
        is_ground: false,
        ..Piece::new(Part::Plug(Bounds::EMPTY, None), presence, collider)
    }
}

impl Solids {
    /// The boxes that the room's roles stand for, and these solids.
    pub(super) fn pieces(&self, room: &Template) -> Vec<Piece> {
        let spec = room.spec();
        let items: Vec<Collider> = self.items.iter().map(|hulls| collider(hulls)).collect();
        let mut pieces = vec![obstacle(collider(&self.others), Presence::default())];
        for (tiles, presence) in room.tile_groups() {
            pieces.push(boxes(spec, &tiles, presence, spec.cell_size, 1.0));
            let own = tiles.iter().map(|&tile| self.of_tile(spec, &items, tile));
            pieces.extend(own.map(|collider| obstacle(collider, presence)));
        }
        pieces
    }

    /// What is walked on has only the box of its role, since its own collision may be at fault.
    fn of_tile(&self, spec: &RoomSpec, items: &[Collider], tile: Tile) -> Collider {
        let is_ground = matches!(
            spec.items[tile.item].role,
            ItemRole::Floor | ItemRole::Stairs | ItemRole::Block
        );
        let layer = self.layers.get(tile.layer).or(self.layers.first());
        let (origin, scale) = layer.copied().unwrap_or(([0.0; 3], 1.0));
        let placement = Placement::of_tile(tile, spec.cell_size, origin, scale);
        let item = items.get(tile.item).filter(|_| !is_ground);
        item.map(|item| item.placed(&placement)).unwrap_or_default()
    }
}
