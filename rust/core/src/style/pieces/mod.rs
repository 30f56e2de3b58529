//! Finds out what the models of an art pack are, and how they lie.
//!
//! [`measure`] turns a model so that it lies as its role needs, and finds the part of it that
//! tiles. It sees the model through `view`s along the axes. [`sort`] gives each model of a folder
//! its role.

mod flat;
mod names;
mod post;
mod sort;
mod stairs;
mod upright;
mod view;

use serde::{Deserialize, Serialize};

pub use sort::{Candidate, sort};

use super::mesh::Mesh;
use crate::room::geometry::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Floor,
    Wall,
    Doorway,
    Corner,
    Stairs,
    Pillar,
    Railing,
    Ceiling,
}

impl Role {
    pub const ALL: [Self; 8] = [
        Self::Floor,
        Self::Wall,
        Self::Doorway,
        Self::Corner,
        Self::Stairs,
        Self::Pillar,
        Self::Railing,
        Self::Ceiling,
    ];

    /// The property of a `RoomStyle` that lists such pieces.
    pub fn list(self) -> &'static str {
        const LISTS: [&str; 8] = [
            "floors", "walls", "doorways", "corners", "stairs", "pillars", "railings", "ceilings",
        ];
        LISTS[self as usize]
    }
}

/// What the designer changes about the way in which a piece was understood.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Correction {
    /// Quarter turns about X, before it is measured.
    pub tips: u8,
    /// Quarter turns about Y, after those that were guessed.
    pub turns: u8,
    /// A floor or a ceiling shows the side that was not guessed.
    pub is_flipped: bool,
    /// Moves its look, and not its collision.
    pub offset: Point,
}

/// The way through a doorway piece.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub across: [f32; 2],
    /// The height of its highest point.
    pub top: f32,
    /// For an arch with no wall around it, the height up to which it hides a square hole of its
    /// width.
    pub shoulder: Option<f32>,
}

/// All that a level's collision takes from a piece, so a dedicated server needs nothing else.
///
/// Lengths are those of the turned piece: a wall runs along X and faces +Z, a floor or a ceiling
/// faces up, and stairs climb toward -Z.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub tips: u8,
    pub turns: u8,
    /// The box that tiles. A wall's ends at its two faces, and a floor's at its surface. That of a
    /// corner is the quarter that is used.
    pub body: [[f32; 2]; 3],
    /// The box around all of it.
    pub whole: [[f32; 2]; 3],
    /// How far its collision reaches: a wall's on Z, and from the middle on X for the treads of
    /// stairs and for a pillar.
    pub solid: f32,
    /// The share of its outline that it fills.
    pub cover: f32,
    /// The share of its face that is flat, or of its slope that is straight.
    pub evenness: f32,
    pub has_back: bool,
    /// It is made of bricks with gaps between them.
    pub is_cracked: bool,
    pub opening: Option<Opening>,
    /// The parts of the model that are a door, and not its frame.
    pub leaves: Vec<usize>,
}

impl Measure {
    pub fn size(&self) -> Point {
        self.body.map(length)
    }
}

/// One model in one of a style's lists.
#[derive(Clone, Debug)]
pub struct Piece {
    pub name: String,
    pub role: Role,
    /// One for each of its mesh nodes.
    pub parts: Vec<Mesh>,
    pub measure: Measure,
    pub offset: Point,
    /// The caller's number for it, if it has nodes that must be in the level.
    pub anchor: Option<usize>,
    /// Its script may move its meshes, so they stay nodes and cannot be cut.
    pub is_scripted: bool,
}

impl Piece {
    /// Its leaves, or the rest of it, turned as it was measured.
    pub fn mesh(&self, is_leaf: bool) -> Mesh {
        let parts = self.parts.iter().enumerate();
        let wanted = parts.filter(|(n, _)| self.measure.leaves.contains(n) == is_leaf);
        let mesh = joined(wanted.map(|(_, part)| part));
        self.turned(mesh)
    }

    /// From the model's own space to that of its measure.
    pub(super) fn turned(&self, mesh: Mesh) -> Mesh {
        let mesh = mesh.tipped(self.measure.tips).turned(self.measure.turns);
        mesh.moved(self.offset)
    }
}

pub(super) fn length([low, high]: [f32; 2]) -> f32 {
    high - low
}

pub(super) fn middle([low, high]: [f32; 2]) -> f32 {
    low.midpoint(high)
}

fn joined<'a>(parts: impl IntoIterator<Item = &'a Mesh>) -> Mesh {
    parts.into_iter().fold(Mesh::default(), Mesh::with)
}

/// A span without the little by which stones stick out of a piece of a round length.
fn tidied(span: [f32; 2]) -> [f32; 2] {
    let round = (length(span) * 2.0).round() / 2.0;
    match (length(span) - round).abs() < 0.035 * round {
        true => [middle(span) - round / 2.0, middle(span) + round / 2.0],
        false => span,
    }
}

/// Measures a model for a role. An error says what is wrong with it, and follows its name.
pub fn measure(parts: &[Mesh], role: Role, correction: Correction) -> Result<Measure, String> {
    let tipped = |part: &Mesh| {
        let mut part = part.clone().tipped(correction.tips);
        // The last bits of a transform may differ between platforms.
        for vertex in &mut part.vertices {
            vertex.position = vertex.position.map(|it| (it * 1024.0).round() / 1024.0);
        }
        part
    };
    let parts: Vec<Mesh> = parts.iter().map(tipped).collect();
    let whole = joined(&parts);
    let mut values = whole.vertices.iter().flat_map(|it| it.position);
    if whole.faces.is_empty() {
        return Err("has no mesh".to_owned());
    } else if !values.all(|value| value.abs() < 1e4) {
        return Err("reaches more than 10 km from its origin".to_owned());
    }
    let turns = correction.turns % 4;
    let mut measure = match role {
        Role::Floor | Role::Ceiling => flat::measure(whole, role, turns, correction.is_flipped),
        Role::Wall | Role::Doorway | Role::Railing => upright::measure(&parts, role, turns),
        Role::Stairs => stairs::measure(whole, turns),
        Role::Pillar => post::pillar(whole, turns),
        Role::Corner => post::corner(whole, turns),
    }?;
    measure.tips = (measure.tips + correction.tips % 4) % 4;
    Ok(measure)
}

fn spans(bounds: crate::room::geometry::Bounds) -> [[f32; 2]; 3] {
    [0, 1, 2].map(|axis| bounds.span(axis))
}
