//! One entry of a style's MeshLibrary.

use crate::room::geometry::{Bounds, Point};
use crate::style::mesh::Mesh;

/// How a wall or a railing meets the next one, as seen from the floor that it stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum End {
    Straight,
    Inner,
    Outer,
}

/// The ends at -X and +X.
pub(super) type Ends = [End; 2];
pub(super) const STRAIGHT: Ends = [End::Straight; 2];

pub(super) fn all_ends() -> impl Iterator<Item = Ends> {
    const ALL: [End; 3] = [End::Straight, End::Inner, End::Outer];
    ALL.into_iter()
        .flat_map(|left| ALL.map(|right| [left, right]))
}

/// The place that an item is for. Whatever has a side stands on the north side of its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Floor,
    Ceiling,
    /// With its height in cells.
    Wall(u32, Ends),
    Doorway(Ends),
    /// The face of higher ground, one cell tall.
    Riser(Ends),
    Railing(Ends),
    /// With its length in cells. It starts in its own cell.
    Stairs(i32),
    /// With its height in cells.
    Pillar(u32),
    /// A quarter of a post in the north-west corner, with its height in cells.
    Corner(u32),
}

/// One collision shape.
#[derive(Clone, Debug, PartialEq)]
pub enum Solid {
    Box(Bounds),
    Hull(Vec<Point>),
}

impl Solid {
    pub(super) fn spanning(spans: [[f32; 2]; 3]) -> Self {
        Self::Box(Bounds::spanning(spans))
    }
}

/// Its origin is in the middle of its cell's floor.
#[derive(Clone, Debug)]
pub struct Item {
    pub(super) key: Key,
    /// The name of the piece that it is made of.
    pub piece: String,
    pub mesh: Mesh,
    pub solids: Vec<Solid>,
}

impl Item {
    pub(super) fn new(key: Key, piece: &str, mesh: Mesh, solids: Vec<Solid>) -> Self {
        let piece = piece.to_owned();
        Self {
            key,
            piece,
            mesh,
            solids,
        }
    }

    /// Its name in the library, such as "wall 2 inner-straight (bricks)".
    pub fn name(&self) -> String {
        let ends = |[left, right]: Ends| format!("{left:?}-{right:?}").to_lowercase();
        let place = match self.key {
            Key::Floor => "floor".to_owned(),
            Key::Ceiling => "ceiling".to_owned(),
            Key::Wall(steps, own) => format!("wall {steps} {}", ends(own)),
            Key::Doorway(own) => format!("doorway {}", ends(own)),
            Key::Riser(own) => format!("riser {}", ends(own)),
            Key::Railing(own) => format!("railing {}", ends(own)),
            Key::Stairs(length) => format!("stairs {length}"),
            Key::Pillar(steps) => format!("pillar {steps}"),
            Key::Corner(steps) => format!("corner pillar {steps}"),
        };
        format!("{place} ({})", self.piece)
    }
}
