//! Doorways, and the doors that stand in them.
//!
//! A doorway is the plain wall with a square hole, and the doorway piece in that hole. So a piece
//! may be of any size, and there need not be one.

use super::item::{Item, Key, Solid, all_ends};
use super::walls::SINK;
use super::{Workshop, look};
use crate::room::geometry::Bounds;
use crate::style::mesh::{Keep, Mesh, X, Y, Z};
use crate::style::pieces::{Piece, Role, length, middle};

/// The largest opening that is cut into a wall.
const CUT: [f32; 2] = [2.0, 2.6];

/// Each has its origin in the middle of the threshold.
#[derive(Clone, Debug)]
pub struct DoorLooks {
    /// The width and height of the way through.
    pub opening: [f32; 2],
    /// The door of the doorway piece, if it has one.
    pub leaf: Option<Mesh>,
    /// A wall that hides the doorway from both sides.
    pub secret: Mesh,
    /// The thickness of two rooms' doorways together.
    pub depth: f32,
}

/// A doorway piece that is fitted to the cell.
#[derive(Default)]
struct Frame {
    mesh: Mesh,
    leaf: Option<Mesh>,
    opening: [f32; 2],
    /// The hole that the wall needs: its ends on X, and its height.
    hole: ([f32; 2], f32),
    /// How far its collision and its look stand from the grid line.
    depths: [f32; 2],
}

impl Workshop<'_> {
    fn frame(&self, piece: &Piece) -> Option<Frame> {
        let (it, opening) = (&piece.measure, piece.measure.opening?);
        let (cell, height) = (self.module.cell, self.module.height());
        let [width, own_height, _] = it.size();
        // A piece of about the wall's size gets exactly that size.
        let stretch = |own: f32, wanted: f32| {
            if own > 0.88 * wanted {
                wanted / own
            } else {
                1.0
            }
        };
        let mut scale = [stretch(width, cell), stretch(own_height, height), 1.0];
        // In a corridor, the walls on both sides must not stand in the opening.
        let clear = cell - 2.0 * self.module.thickness;
        scale[X] = scale[X].min((clear - 0.05) / length(opening.across));
        let mut line = self.line_of(piece);
        if opening.shoulder.is_some() {
            line = middle(it.body[Z]).min(it.body[Z][1] - 0.02);
            scale[Z] = ((self.module.thickness + 0.05) / (it.body[Z][1] - line)).max(1.0);
        }
        let origin = [-middle(opening.across), -it.body[Y][0], 0.0];
        let place = |mesh: Mesh| mesh.moved(origin).scaled(scale);
        let on = |axis: usize, value: f32| (value + origin[axis]) * scale[axis];
        let (across, top) = (opening.across.map(|x| on(X, x)), on(Y, opening.top));
        let hole = match opening.shoulder {
            Some(shoulder) => ([across[0] - 0.04, across[1] + 0.04], on(Y, shoulder)),
            None => (it.body[X].map(|x| on(X, x)), on(Y, it.body[Y][1])),
        };
        let mesh = place(Self::front_half(look(piece), line));
        let mesh = mesh.cut(Keep::Above(X, -self.half() - SINK));
        let leaf = piece.mesh(true);
        let depth = leaf.bounds().middle()[Z];
        Some(Frame {
            mesh: mesh.cut(Keep::Below(X, self.half() + SINK)),
            leaf: (!it.leaves.is_empty()).then(|| place(leaf.moved([0.0, 0.0, -depth]))),
            opening: [length(across), top.min(hole.1)],
            depths: [it.solid, it.whole[Z][1]].map(|z| (z - line) * scale[Z]),
            hole,
        })
    }

    fn plain_hole(&self) -> Frame {
        let module = self.module;
        let clear = module.cell - 2.0 * module.thickness;
        let width = (0.5 * module.cell).clamp(1.3, CUT[0]).min(clear - 0.1);
        let height = (0.85 * module.height()).min(CUT[1]);
        Frame {
            opening: [width, height],
            hole: ([-width / 2.0, width / 2.0], height),
            ..Frame::default()
        }
    }

    fn in_wall(&self, frame: &Frame) -> Mesh {
        let (([left, right], top), wall) = (frame.hole, self.bare_panel());
        let mut mesh = frame.mesh.clone();
        if left > SINK - self.half() {
            mesh = mesh.with(&wall.clone().folded(Keep::Below(X, left)));
        }
        if right < self.half() - SINK {
            mesh = mesh.with(&wall.clone().folded(Keep::Above(X, right)));
        }
        if top < self.module.height() - SINK {
            let over = wall.cut(Keep::Above(X, left)).cut(Keep::Below(X, right));
            mesh = mesh.with(&over.folded(Keep::Above(Y, top)));
        }
        mesh
    }

    pub(super) fn doorways(&self, warnings: &mut Vec<String>) -> (Vec<Item>, DoorLooks) {
        let frames = self
            .of(Role::Doorway)
            .filter_map(|it| Some((it, self.frame(it)?)));
        let mut frames: Vec<_> = frames.collect();
        if frames.is_empty() {
            frames.push((self.plain_wall(), self.plain_hole()));
        }
        let [width, headroom] = frames[0].1.opening;
        frames.retain(|(piece, frame)| {
            let [own_width, own_headroom] = frame.opening;
            let is_alike = (own_width - width)
                .abs()
                .max((own_headroom - headroom).abs())
                < 0.15;
            warnings.extend((!is_alike).then(|| {
                format!(
                    "\"{}\" is not used, since its opening is not that of the first doorway, and \
                     each room builds half of a doorway. Put it first in doorways, or remove it",
                    piece.name
                )
            }));
            is_alike
        });
        let (height, plain) = (self.module.height(), &frames[0].1);
        let thickness = plain.depths[0].clamp(self.module.thickness, 0.3 * self.module.cell);
        // A lintel, however thin, makes it one frame.
        let headroom = headroom.min(height - 0.05);
        let mut items = Vec::new();
        for (piece, frame) in &frames {
            let mesh = self.in_wall(frame);
            items.extend(all_ends().map(|ends| {
                let slab = self.slab(ends, [0.0, height], thickness);
                let part =
                    |across, heights| Solid::Box(Bounds::spanning([across, heights, slab.span(Z)]));
                let solids = vec![
                    part([slab.min[X], -width / 2.0], [0.0, height]),
                    part([width / 2.0, slab.max[X]], [0.0, height]),
                    part([-width / 2.0, width / 2.0], [headroom, height]),
                ];
                let mesh = self.on_side(&mesh, ends, width / 2.0);
                Item::new(Key::Doorway(ends), &piece.name, mesh, solids)
            }));
        }
        let doors = DoorLooks {
            opening: [width, headroom],
            leaf: plain.leaf.clone().map(|leaf| leaf.moved([0.0, -SINK, 0.0])),
            secret: self.secret(plain),
            depth: 2.0 * thickness,
        };
        (items, doors)
    }

    /// It stands just in front of the doorway on each side.
    fn secret(&self, frame: &Frame) -> Mesh {
        let face = self.module.face;
        let proud = frame.depths[0].max(self.module.thickness) + 0.03;
        let depth = proud.min(frame.depths[1].max(face) + 0.03);
        let mut side = self.bare_panel();
        for vertex in &mut side.vertices {
            vertex.position[Z] += (depth - face) * (vertex.position[Z] / face).clamp(0.0, 1.0);
        }
        side.clone().turned(2).with(&side)
    }
}
