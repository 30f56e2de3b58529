//! Every place in a room where the agent's feet could be, and how much space is around it.
//!
//! `surfaces` finds these samples and the steps between them. `clearance` measures the space, and
//! `gates` finds the samples at doorways and links. The origin is the middle of the floor of the
//! room's cell (0, 0, 0).

mod clearance;
mod gates;
mod obstacles;
mod surfaces;

use super::body::Body;
use super::bounds::{Bounds, Point, Triangle, Y, subtract};
use super::lattice::{Column, ColumnRect, Lattice};
use super::piece::Piece;
use super::scene::Link;
use crate::Side;
use crate::room::doorway::{Doorway, Portal};

pub(super) use clearance::nearest;

/// A position in [`Field::samples`].
pub(crate) type SampleId = u32;
const NONE: SampleId = SampleId::MAX;
/// A body may come this much nearer than its radius, so that rounding takes no place away.
pub(crate) const SLACK: f32 = 3e-3;

/// One place for the feet. There may be several in a column, one above the other.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub column: Column,
    pub height: f32,
    /// The lowest tread in its column from which a step leads up to it.
    foot: f32,
    /// How much its own surface rises or falls in one step along X, and along Z.
    slope: [f32; 2],
    /// How far the ground climbs within the body's radius.
    pub rise: f32,
    /// What is lower than this is stepped over.
    base: f32,
    /// 0 on the ground. In the air past a ledge, the number of steps from that.
    pub air: u8,
    /// The doorway whose plane it lies just outside of.
    pub beyond: Option<u8>,
    links: [SampleId; 4],
    /// The next sample in its column.
    next: SampleId,
    /// The distance to the nearest solid on each side.
    near: [f32; 4],
    /// Half the side of the largest square about it that holds no solid.
    pub square: f32,
    /// The distance to the nearest solid, or thing that can move.
    pub space: f32,
    /// The doorways that cannot be sealed without closing this place.
    pub barred: u64,
    /// The doorways whose seals come too near for someone to stay here.
    pub crowded: u64,
}

/// A room's collision, and the ways in and out of it.
#[derive(Clone, Copy)]
pub(crate) struct Solid<'a> {
    pub pieces: &'a [Piece],
    /// Where the field's origin lies among the pieces and links.
    pub origin: Point,
    pub doorways: &'a [Doorway],
    pub portals: &'a [Portal],
    pub links: &'a [Link],
}

impl Solid<'_> {
    pub fn bounds(&self) -> Bounds {
        let solid = self.pieces.iter().filter(|it| !it.triangles.is_empty());
        let around = solid.fold(Bounds::EMPTY, |all, piece| all.merged(piece.bounds));
        let doors: Vec<Point> = self.portals.iter().map(|portal| portal.middle).collect();
        let around = around.moved(self.origin.map(|value| -value));
        around.merged(Bounds::around(&doors))
    }

    pub fn triangles(&self, piece: &Piece) -> impl Iterator<Item = Triangle> {
        let own = |triangle: &Triangle| triangle.map(|corner| subtract(corner, self.origin));
        piece.triangles.iter().map(own)
    }
}

/// What a field is for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Only what is sure to stay in place is in the way.
    Guarantees,
    /// Whole squares must be free, even of pieces that the guarantees ignore. Ramps are entered
    /// only at their ends, since a plain `CharacterBody3D` gets stuck on their sides.
    Navigation,
}

pub(crate) struct Field {
    pub sheet: ColumnRect,
    pub body: Body,
    purpose: Purpose,
    pub samples: Vec<Sample>,
    /// For each doorway, the samples in the last row before its plane on which the body fits.
    pub entries: Vec<Vec<SampleId>>,
    /// The two ends of each link, if both have somewhere to stand.
    pub link_ends: Vec<Option<[SampleId; 2]>>,
    /// The jumps that the way between its doorways depends on.
    pub jumps: Vec<[SampleId; 2]>,
    /// The first sample in each column.
    heads: Vec<SampleId>,
}

impl Field {
    pub fn new(solid: Solid, lattice: Lattice, body: Body, purpose: Purpose) -> Self {
        let margin = body.radius + 3.0 * lattice.step();
        let sheet = ColumnRect::around(lattice, solid.bounds(), margin);
        let mut field = Self {
            heads: vec![NONE; sheet.len()],
            sheet,
            body,
            purpose,
            samples: Vec::new(),
            entries: Vec::new(),
            link_ends: Vec::new(),
            jumps: Vec::new(),
        };
        field.find_ground(solid);
        field.link_ground();
        field.find_bases();
        field.add_air();
        field.measure_clearance(solid);
        field.find_gates(solid);
        field
    }

    pub fn lattice(&self) -> Lattice {
        self.sheet.lattice
    }

    pub fn ids(&self) -> std::ops::Range<SampleId> {
        0..self.samples.len() as SampleId
    }

    pub fn at(&self, id: SampleId) -> &Sample {
        &self.samples[id as usize]
    }

    pub fn point(&self, id: SampleId) -> Point {
        self.lattice().point(self.at(id).column, self.at(id).height)
    }

    pub fn in_column(&self, column: Column) -> impl Iterator<Item = SampleId> {
        let known = |id: SampleId| (id != NONE).then_some(id);
        let head = self.sheet.number(column).and_then(|n| known(self.heads[n]));
        std::iter::successors(head, move |&id| known(self.at(id).next))
    }

    /// The sample that one step leads to, be it in the air or in a wall.
    pub fn link(&self, from: SampleId, side: Side) -> Option<SampleId> {
        Some(self.at(from).links[side as usize]).filter(|&to| to != NONE)
    }

    /// The sample that one step leads to, if the body can stand on it and it is in this room.
    pub fn step(&self, from: SampleId, side: Side) -> Option<SampleId> {
        self.link(from, side).filter(|&to| self.is_standable(to))
    }

    pub fn is_standable(&self, id: SampleId) -> bool {
        self.at(id).air == 0 && self.at(id).beyond.is_none() && self.fits(id)
    }

    /// The least distance to a solid at which the body might fit less than half a step away. It is
    /// more than half a step, so that no thin wall lies between two such samples.
    fn least_distance(&self) -> f32 {
        let step = self.lattice().step();
        (self.body.radius - step / 2.0).max(0.51 * step) - SLACK
    }

    /// Whether the body might get past. If that is not certain, the answer is yes.
    pub fn may_fit(&self, id: SampleId) -> bool {
        let least = self.least_distance();
        self.at(id).near.iter().all(|&distance| distance >= least)
    }

    /// Whether the body fits here, or else a little to one side.
    pub fn fits(&self, id: SampleId) -> bool {
        let [north, west, south, east] = self.at(id).near;
        self.may_fit(id) && (north + south).min(west + east) >= 2.0 * (self.body.radius - SLACK)
    }

    /// Whether a sample in the air is far enough from its ledge for the body to fall.
    pub fn is_falling(&self, id: SampleId) -> bool {
        let air = f32::from(self.at(id).air);
        air > 0.0 && air * self.lattice().step() >= self.body.radius
    }

    /// The highest ground under a sample.
    pub fn landing(&self, id: SampleId) -> Option<SampleId> {
        let from = self.at(id);
        let is_under = |&to: &SampleId| self.at(to).air == 0 && self.at(to).height < from.height;
        let under = self.in_column(from.column).filter(is_under);
        under.max_by(|&a, &b| self.point(a)[Y].total_cmp(&self.point(b)[Y]))
    }
}

pub(crate) fn beside([x, z]: Column, side: Side) -> Column {
    [x + side.step().x, z + side.step().z]
}
