//! Reads rooms from their collision. Only the Godot bindings use this module.
//!
//! `read` takes a `scene` of each room through these steps:
//!
//! 1. `measure` cuts the room into `piece`s, and finds the `opening` at each marker.
//! 2. `fit` chooses one grid for the whole kit, and `dock` brings each doorway to a line of it.
//! 3. `field` samples the places where the agent can stand.
//! 4. From those samples, `walk` checks that the doorways reach each other, `cells` makes the
//!    floor, and `leaks` finds the ways out that are not doorways. `jump` checks the same for an
//!    agent that jumps.
//! 5. From the pieces, `outline` finds the cells that the room takes up, and `sight` finds what
//!    blocks the view.
//! 6. `doubts` says where the result is not exact, and `digest` hashes the collision.
//!    `blame` finds the solid that a message must name.
//!
//! `token` takes the boxes of item roles through steps 3 to 5.

mod back_faces;
mod baked_light;
mod blame;
mod body;
mod bounds;
mod cells;
mod clear_space;
mod collider;
pub(super) mod digest;
mod dock;
mod doubts;
mod enclosure;
mod field;
mod fit;
mod jump;
mod lattice;
mod leaks;
mod measure;
mod opening;
mod outline;
mod piece;
mod probe;
mod propose;
mod reach;
mod read;
mod roof;
mod scene;
mod shared;
mod sight;
mod standing;
mod token;
mod walk;

use super::one_way_drop::OneWayDrop;
use super::spec::Tile;
use crate::{Cell, Turns};
use shared::Overhang;

pub use body::Body;
pub use bounds::{Bounds, Point};
pub use collider::{Collider, Placement};
pub use enclosure::Enclosure;
pub(crate) use enclosure::window;
pub(crate) use field::{Field, Purpose, SLACK, SampleId, Solid};
pub(crate) use lattice::Lattice;
pub use piece::Part;
pub(crate) use piece::Piece;
pub use propose::{Proposal, propose};
pub use read::read_kit;
pub use scene::{
    ItemSolid, LayerSolid, Link, MarkerPlace, NodeSolid, Obstacle, PaintedGrid, Presence, RoomScene,
};
pub(crate) use shared::SharedPieces;
pub(crate) use token::{TOKEN_CELL, TOKEN_RAMP, TokenWalk};

/// What was found in a room's collision, in addition to what every [`Template`](super::Template)
/// holds.
#[derive(Clone, Debug)]
pub struct RoomGeometry {
    origin: Point,
    cell_size: Point,
    /// The body that got through the room.
    body: Body,
    pieces: Vec<Piece>,
    links: Vec<Link>,
    obstacles: Vec<Obstacle>,
    pub(super) one_way_drop: Option<OneWayDrop>,
    overhangs: Vec<Overhang>,
    /// The middle of each doorway's threshold in its own wall, which may be short of the grid.
    thresholds: Vec<Point>,
    leaks: Vec<Point>,
    jump_arcs: Vec<Point>,
    warnings: Vec<String>,
    remarks: Vec<String>,
    pub(crate) join_faults: blame::JoinFaults,
    /// Measured when a spawn table first asks for it.
    space: std::sync::OnceLock<Vec<f32>>,
}

impl RoomGeometry {
    /// The middle of the floor of cell (0, 0, 0), in the room's space.
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// What makes a level worse, each with its remedy.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Those of the room's doubts that the designer may have meant: a leak and a pit.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The places where the agent gets out by no doorway, from [`Self::origin`].
    pub fn leaks(&self) -> &[Point] {
        &self.leaks
    }

    /// A line through the jumps that break the room, from [`Self::origin`]. It is empty if none do.
    pub fn jump_arcs(&self) -> &[Point] {
        &self.jump_arcs
    }

    /// Where a seal scene stands in a doorway, in the room's space.
    pub fn threshold(&self, doorway: usize) -> Point {
        self.thresholds[doorway]
    }

    /// Every part that the room may have, in any state.
    pub fn all_parts(&self) -> impl Iterator<Item = Part> {
        self.pieces.iter().map(|piece| piece.part)
    }

    /// Each part, and whether it is there while the doorways in `open` are in use. `left_out` has
    /// the sorted positions of those that another room's pieces stand for.
    pub fn parts(&self, open: u64, left_out: &[usize]) -> impl Iterator<Item = (Part, bool)> {
        self.pieces.iter().enumerate().map(move |(number, piece)| {
            let is_there = piece.presence.holds(open) && left_out.binary_search(&number).is_err();
            (piece.part, is_there)
        })
    }

    pub fn tiles(&self, open: u64, left_out: &[usize]) -> impl Iterator<Item = Tile> {
        self.parts(open, left_out).filter_map(|part| match part {
            (Part::Tile(tile), true) => Some(tile),
            _ => None,
        })
    }

    /// Adds the pieces that reach out of this room to `shared`.
    pub(crate) fn share(
        &self,
        (room, cell, turns): (usize, Cell, Turns),
        open: u64,
        shared: &mut SharedPieces,
    ) {
        let cell = <[i32; 3]>::from(cell);
        let offset = [0, 1, 2].map(|axis| cell[axis] as f32 * self.cell_size[axis]);
        self.overhangs(open)
            .for_each(|it| shared.add(room, it, offset, turns));
    }

    /// The box of each piece that reaches out of the room's cells, from [`Self::origin`].
    pub(crate) fn overhanging(&self, open: u64) -> impl Iterator<Item = Bounds> {
        self.overhangs(open).map(|it| it.bounds)
    }

    fn overhangs(&self, open: u64) -> impl Iterator<Item = Overhang> {
        let all = self.overhangs.iter().copied();
        all.filter(move |it| self.pieces[it.piece].presence.holds(open))
    }

    pub(crate) fn body(&self) -> Body {
        self.body
    }
}
