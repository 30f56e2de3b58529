//! Pillars, and the posts in the corners of a room.

use super::item::{Item, Key, Solid};
use super::walls::{RELIEF, SINK};
use super::{Workshop, look};
use crate::room::geometry::Bounds;
use crate::style::mesh::{Keep, Mesh, X, Y, Z};
use crate::style::pieces::{Piece, Role, length, middle};

/// A pillar is stretched by up to this many cells to reach the top of its room.
pub(super) const MOST_STRETCH: u32 = 3;

impl Workshop<'_> {
    /// Each height in cells, and in metres.
    fn post_heights(&self) -> impl Iterator<Item = (u32, f32)> {
        let (least, step) = (self.module.wall_steps, self.module.step);
        (least..=least + MOST_STRETCH).map(move |steps| (steps, steps as f32 * step))
    }

    pub(super) fn pillars(&self) -> Vec<Item> {
        let (cell, height) = (self.module.cell, self.module.height());
        let of_piece = |piece: &Piece| {
            let it = &piece.measure;
            let slimmer = (0.45 * cell / length(it.whole[X]).max(length(it.whole[Z]))).min(1.0);
            let mesh = look(piece).moved([-middle(it.body[X]), 0.0, -middle(it.body[Z])]);
            let mesh = mesh
                .scaled([slimmer, 1.0, slimmer])
                .fitted(Y, it.body[Y], [0.0, height]);
            (piece.name.clone(), mesh, (it.solid * slimmer).max(0.1))
        };
        let mut kinds = Vec::from_iter(self.of(Role::Pillar).map(of_piece));
        if kinds.is_empty() {
            let half = 0.12 * cell;
            let inner = half - RELIEF / 2.0;
            let side = self
                .facing(height)
                .cut(Keep::Below(X, inner))
                .cut(Keep::Above(X, -inner));
            let mut side = side.moved([0.0, 0.0, inner]);
            for vertex in &mut side.vertices {
                vertex.position[X] *= vertex.position[Z] / inner;
            }
            let core = Bounds::spanning([[-inner, inner], [0.0, height - 0.01], [-inner, inner]]);
            let mesh = (0..4).fold(Mesh::default(), |all, n| all.with(&side.clone().turned(n)));
            let mesh = mesh.backed(Z, core);
            kinds.push((self.plain_wall().name.clone(), mesh, half));
        }
        let mut items = Vec::new();
        for (name, mesh, half) in kinds {
            items.extend(self.post_heights().map(|(steps, top)| {
                let solid = Solid::spanning([[-half, half], [0.0, top], [-half, half]]);
                let mesh = mesh.clone().fitted(Y, [0.0, height], [-SINK, top - SINK]);
                Item::new(Key::Pillar(steps), &name, mesh, vec![solid])
            }));
        }
        items
    }

    /// Walls meet at a mitre, so a corner piece is an ornament. It keeps clear of a doorway of
    /// this width.
    pub(super) fn corners(&self, doorway: f32) -> Vec<Item> {
        let half = self.half();
        let mut items = Vec::new();
        let mut side = None;
        for piece in self.of(Role::Corner) {
            let it = &piece.measure;
            let wanted = it.size()[X].max(self.module.thickness + 0.03 * self.module.cell);
            let side = *side.get_or_insert(wanted.min(half - doorway / 2.0 - 0.05).max(0.05));
            let mut mesh = look(piece);
            for axis in [X, Z] {
                let [inner, outer] = it.body[axis];
                // Its foot and its head keep the width by which they stick out.
                mesh = mesh.folded(Keep::Above(axis, inner));
                for vertex in &mut mesh.vertices {
                    let share = ((vertex.position[axis] - inner) / (outer - inner)).clamp(0.0, 1.0);
                    vertex.position[axis] += share * (side - (outer - inner));
                }
                let mut shift = [0.0; 3];
                shift[axis] = -inner - half;
                mesh = mesh.moved(shift);
            }
            items.extend(self.post_heights().map(|(steps, top)| {
                let span = [-half, side - half];
                let solid = Solid::spanning([span, [0.0, top], span]);
                let mesh = mesh
                    .clone()
                    .fitted(Y, it.body[Y], [-SINK, top + 2.0 * SINK]);
                Item::new(Key::Corner(steps), &piece.name, mesh, vec![solid])
            }));
        }
        items
    }
}
