//! The collision of a room that was read from the roles of its items.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::room::{
    Bounds, Collider, ItemRole, Part, Piece, Placement, Point, Presence, RoomSpec, Template, Tile,
};
use crate::{Cell, Side};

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

fn piece(collider: Collider, presence: Presence, is_ground: bool) -> Piece {
    Piece {
        is_ground,
        ..Piece::new(Part::Plug(Bounds::EMPTY, None), presence, collider)
    }
}

impl Solids {
    /// The room's floor as its roles have it, fenced wherever no step leads on, and these solids.
    pub(super) fn pieces(&self, room: &Template) -> Vec<Piece> {
        let items: Vec<Collider> = self.items.iter().map(|hulls| collider(hulls)).collect();
        let always = Presence::default();
        let mut pieces = vec![piece(collider(&self.others), always, false)];
        let open: FxHashSet<Tile> = room.tiles(u64::MAX).collect();
        let mut add = |tile: Tile, presence| {
            pieces.push(piece(
                self.of_tile(room.spec(), &items, tile),
                presence,
                false,
            ));
        };
        room.tiles(u64::MAX).for_each(|tile| add(tile, always));
        for doorway in 0..room.doorways().len() {
            let seals = room
                .tiles(!(1 << doorway))
                .filter(|tile| !open.contains(tile));
            seals.for_each(|tile| add(tile, Presence::when_sealed(doorway)));
        }

        let floor = room.floor();
        for (number, &cell) in floor.cells().iter().enumerate() {
            let [a, b, c, d] = Side::ALL.map(|side| edge(room, cell, side)[0]);
            pieces.push(piece(
                Collider::mesh(&[a, d, c, a, c, b], false),
                always,
                true,
            ));
            for (side, step) in Side::ALL.into_iter().zip(floor.neighbours(number)) {
                let mut doorways = room.doorways().iter();
                let exit = doorways
                    .position(|it| it.side == side && it.threshold().any(|own| own == cell));
                let filler = |doorway: &usize| room.filled_by(*doorway).contains(&number);
                let filler = (0..room.doorways().len()).find(filler);
                let presence = match (step, exit) {
                    (None, None) => Some(always),
                    _ => filler.or(exit).map(Presence::when_sealed),
                };
                pieces.extend(
                    presence.map(|presence| piece(fence(room, cell, side), presence, false)),
                );
            }
        }
        pieces
    }

    /// What is walked on has no solid: the rules of walking say where it ends.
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

/// The left and right ends of one side of a cell's floor or stairs.
fn edge(room: &Template, cell: Cell, side: Side) -> [Point; 2] {
    let climb = room.floor().stairs(cell).map(Side::step);
    [-1, 1].map(|along| {
        let offset = side.step() + side.right().step() * along;
        let rise = climb.map_or(0, |climb| 1 + climb.x * offset.x + climb.z * offset.z);
        let doubled = <[i32; 3]>::from(cell * 2 + offset + Cell::UP * rise);
        [0, 1, 2].map(|axis| doubled[axis] as f32 * room.spec().cell_size[axis] / 2.0)
    })
}

fn fence(room: &Template, cell: Cell, side: Side) -> Collider {
    let [left, right] = edge(room, cell, side);
    let [over_left, over_right] =
        [left, right].map(|[x, y, z]| [x, y + room.spec().cell_size[1], z]);
    Collider::mesh(
        &[left, right, over_right, left, over_right, over_left],
        false,
    )
}
