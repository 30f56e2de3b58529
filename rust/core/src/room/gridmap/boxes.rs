//! The solids that item roles stand for.

use rustc_hash::FxHashSet;

use crate::room::geometry::{Bounds, Collider, Part, Piece, Point, Presence};
use crate::room::spec::{ItemRole, RoomSpec, Tile};
use crate::{Cell, Side};

/// What a tile is in its cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// The cell's underside.
    Floor,
    /// A ramp through the whole cell, which climbs toward this side.
    Stairs(Side),
    /// One side of the cell.
    Wall(Side),
    /// The whole cell.
    Block,
}

fn shape(spec: &RoomSpec, tile: &Tile) -> Option<(Cell, Shape)> {
    let item = &spec.items[tile.item];
    // A floor or stairs set upside down is a ceiling, and a wall laid flat bars no side.
    let (is_upright, side) = (
        tile.orientation.is_upright(),
        tile.orientation.side(item.side),
    );
    let shape = match item.role {
        ItemRole::Floor if is_upright => Shape::Floor,
        ItemRole::Stairs if is_upright => Shape::Stairs(side?),
        ItemRole::Wall => Shape::Wall(side?),
        ItemRole::Block => Shape::Block,
        _ => return None,
    };
    Some((tile.cell, shape))
}

/// The shapes in each cell.
pub(super) struct Shapes(FxHashSet<(Cell, Shape)>);

impl Shapes {
    pub fn new(spec: &RoomSpec, tiles: &[Tile]) -> Self {
        Self(tiles.iter().filter_map(|it| shape(spec, it)).collect())
    }

    pub fn has(&self, cell: Cell, shape: Shape) -> bool {
        self.0.contains(&(cell, shape))
    }

    pub fn stairs(&self, cell: Cell) -> Option<Side> {
        let mut sides = Side::ALL.into_iter();
        sides.find(|&side| self.has(cell, Shape::Stairs(side)))
    }

    pub fn has_ground(&self, cell: Cell) -> bool {
        self.has(cell, Shape::Floor)
            || self.has(cell - Cell::UP, Shape::Block)
            || self.stairs(cell).is_some()
    }

    /// The faces of a shape, in cells. Those between two blocks are left out.
    fn faces(&self, (cell, shape): (Cell, Shape), ramp: f32, mut add: impl FnMut([Point; 4])) {
        let corner = |side: Side, height: f32| {
            let [x, y, z] = <[i32; 3]>::from(cell * 2 + side.step() + side.right().step());
            [x as f32 / 2.0, y as f32 / 2.0 + height, z as f32 / 2.0]
        };
        let top = |first: Side, [near, far]: [f32; 2]| {
            let [right, back, left] = [first.right(), first.opposite(), first.opposite().right()];
            [(first, far), (right, near), (back, near), (left, far)].map(|(at, y)| corner(at, y))
        };
        let upright = |side: Side, height: f32| {
            let left = side.opposite().right();
            [(left, 0.0), (side, 0.0), (side, height), (left, height)].map(|(at, y)| corner(at, y))
        };
        let is_bare = |step: Cell| !self.has(cell + step, Shape::Block);
        match shape {
            Shape::Floor => add(top(Side::North, [0.0; 2])),
            Shape::Stairs(side) => {
                let [a, b, c, d] = top(side, [0.0, 1.0]);
                let end = |low: Point, high: Point| {
                    [0, 1, 2].map(|axis| low[axis] + ramp * (high[axis] - low[axis]))
                };
                add([end(b, a), b, c, end(c, d)]);
            }
            // Someone halfway up the stairs would step over a wall that ends with its cell.
            Shape::Wall(side) if self.stairs(cell).is_some() => add(upright(side, 1.5)),
            Shape::Wall(side) => add(upright(side, 1.0)),
            Shape::Block => {
                let sides = Side::ALL.into_iter().filter(|side| is_bare(side.step()));
                sides.for_each(|side| add(upright(side, 1.0)));
                if is_bare(Cell::UP) {
                    add(top(Side::North, [1.0; 2]));
                }
                if is_bare(Cell::UP * -1) {
                    let [a, b, c, d] = top(Side::North, [0.0; 2]);
                    add([d, c, b, a]);
                }
            }
        }
    }
}

/// One piece for some tiles that come and go together, in cells of `size`. The origin is the middle
/// of the floor of cell (0, 0, 0). A ramp ends after the share `ramp` of its cell.
pub(crate) fn boxes(
    spec: &RoomSpec,
    tiles: &[Tile],
    presence: Presence,
    size: Point,
    ramp: f32,
) -> Piece {
    let (shapes, mut triangles) = (Shapes::new(spec, tiles), Vec::new());
    for own in tiles.iter().filter_map(|it| shape(spec, it)) {
        shapes.faces(own, ramp, |face| {
            let [a, b, c, d] = face.map(|at| [0, 1, 2].map(|axis| at[axis] * size[axis]));
            triangles.extend([[a, b, c], [a, c, d]]);
        });
    }
    let part = Part::Plug(Bounds::EMPTY, None);
    Piece::new(part, presence, Collider { triangles })
}
