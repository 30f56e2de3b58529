//! Walls, the faces of higher ground, and railings.
//!
//! Until `on_side` puts them in a cell, they lie along X, with the grid line at Z = 0.

use super::item::{End, Ends, Item, Key, STRAIGHT, Solid, all_ends};
use super::{Workshop, count, look, module};
use crate::room::geometry::Bounds;
use crate::style::mesh::{Keep, Mesh, X, Y, Z};
use crate::style::pieces::{Piece, Role, length};

/// Walls look this much lower than they are, so that their tops do not flicker in a floor above.
pub(super) const SINK: f32 = 0.02;
/// How far the face of higher ground sticks out.
pub(super) const RELIEF: f32 = 0.1;

impl Workshop<'_> {
    pub(super) fn plain_wall(&self) -> &Piece {
        self.of(Role::Wall).next().expect("a module has a wall")
    }

    /// Where the grid line passes through a piece that stands in a row with the plain wall.
    pub(super) fn line_of(&self, piece: &Piece) -> f32 {
        let (own, plain) = (&piece.measure, &self.plain_wall().measure);
        let is_alike = own.turns == plain.turns && (own.body[Z][1] - plain.body[Z][1]).abs() < 0.2;
        match (is_alike, own.has_back && plain.has_back) {
            _ if piece.is_scripted => module::line(piece),
            (true, _) => self.module.line.min(own.body[Z][1] - 0.02),
            (false, true) => module::line(piece),
            (false, false) => own.body[Z][1] - self.module.face,
        }
    }

    /// What lies in front of `line`, with its back pressed flat against the grid line.
    pub(super) fn front_half(mesh: Mesh, line: f32) -> Mesh {
        let mut mesh = mesh.moved([0.0, 0.0, -line]);
        let anchors = std::mem::take(&mut mesh.anchors);
        let mesh = mesh.folded(Keep::Above(Z, 0.01));
        Mesh { anchors, ..mesh }
    }

    /// A whole wall of one cell.
    pub(super) fn panel(&self, piece: &Piece) -> Mesh {
        let (it, height) = (&piece.measure, self.module.height());
        let line = self.line_of(piece);
        let mut mesh = Self::front_half(look(piece), line);
        if it.is_cracked {
            let depth = 0.3 * (it.body[Z][1] - line);
            mesh = mesh.backed(Z, Bounds::spanning([it.body[X], it.body[Y], [depth; 2]]));
        }
        let mesh = self.row(mesh, X, it.body[X]);
        // Rows that would be much too low are cut at the foot instead.
        let rows = (height / it.size()[Y] - 0.3).ceil().max(1.0);
        let is_cut = rows * it.size()[Y] > 1.25 * height;
        let foot = if is_cut {
            height - rows * it.size()[Y]
        } else {
            0.0
        };
        let mesh = mesh.repeated(Y, it.body[Y], [foot, height], rows as u32);
        if is_cut {
            mesh.cut(Keep::Above(Y, 0.0))
        } else {
            mesh
        }
    }

    /// Copies side by side across the cell. A piece that is much too long is cut.
    pub(super) fn row(&self, mesh: Mesh, axis: usize, span: [f32; 2]) -> Mesh {
        let (cell, half) = (self.module.cell, self.half());
        if length(span) < 1.3 * cell {
            return mesh.repeated(axis, span, self.across(), count(cell, length(span)));
        }
        let whole = [-half, count(length(span), cell) as f32 * cell - half];
        mesh.fitted(axis, span, whole).cut(Keep::Below(axis, half))
    }

    /// The top `height` metres of a panel, standing on the floor.
    pub(super) fn top_of(&self, panel: &Mesh, height: f32) -> Mesh {
        let mut mesh = panel
            .clone()
            .moved([0.0, height - self.module.height(), 0.0]);
        mesh.anchors.clear();
        mesh.cut(Keep::Above(Y, 0.0))
    }

    /// Mitres the ends, and moves it to the north side of its cell. Within `kept` of its middle it
    /// keeps its shape.
    pub(super) fn on_side(&self, mesh: &Mesh, ends: Ends, kept: f32) -> Mesh {
        let (mut mesh, half) = (mesh.clone(), self.half());
        let free = (half - kept).max(0.01);
        for vertex in &mut mesh.vertices {
            let [x, _, z] = vertex.position;
            let depth = z.clamp(0.0, 0.3 * self.module.cell);
            let longer = match ends[usize::from(x > 0.0)] {
                End::Straight => 0.0,
                End::Inner => -depth.min(free),
                End::Outer => depth,
            };
            // One stretch over the whole length keeps a texture straight on large faces.
            vertex.position[X] += x.signum() * longer * ((x.abs() - kept) / free).max(0.0);
        }
        mesh.moved([0.0, -SINK, -half])
    }

    /// The collision of something on the north side.
    pub(super) fn slab(&self, ends: Ends, heights: [f32; 2], thickness: f32) -> Bounds {
        let half = self.half();
        let [left, right] = ends.map(|end| half + thickness * f32::from(end == End::Outer));
        Bounds::spanning([[-left, right], heights, [-half, thickness - half]])
    }

    pub(super) fn walls(&self) -> Vec<Item> {
        let module::Module {
            step,
            wall_steps,
            thickness,
            ..
        } = self.module;
        let item = |piece: &Piece, mesh: &Mesh, steps: u32, ends: Ends| {
            let solid = Solid::Box(self.slab(ends, [0.0, steps as f32 * step], thickness));
            let mesh = self.on_side(mesh, ends, 0.0);
            Item::new(Key::Wall(steps, ends), &piece.name, mesh, vec![solid])
        };
        let plain = self.plain_wall();
        let panel = self.panel(plain);
        let mut items =
            Vec::from_iter(all_ends().map(|ends| item(plain, &panel, wall_steps, ends)));
        let others = self.of(Role::Wall).skip(1);
        items.extend(others.map(|piece| item(piece, &self.panel(piece), wall_steps, STRAIGHT)));
        let bare = self.bare_panel();
        for steps in 1..wall_steps {
            let top = self.top_of(&bare, steps as f32 * step);
            items.extend(all_ends().map(|ends| item(plain, &top, steps, ends)));
        }
        let facing = self.facing(step).moved([0.0, SINK, 0.0]);
        // A wedge stays in the lower cell, and has no top to stand on.
        let half = self.half();
        let side = [[0.0, -half], [step, -half], [0.0, RELIEF / 2.0 - half]];
        let points = self
            .across()
            .into_iter()
            .flat_map(|x| side.map(|[y, z]| [x, y, z]));
        let solid = Solid::Hull(points.collect());
        items.extend(all_ends().map(|ends| {
            let mesh = self.on_side(&facing, ends, 0.0);
            Item::new(Key::Riser(ends), &plain.name, mesh, vec![solid.clone()])
        }));
        items
    }

    /// The plain wall as something to cut up: its meshes, with no light or script.
    pub(super) fn bare_panel(&self) -> Mesh {
        self.panel(&Piece {
            anchor: None,
            is_scripted: false,
            ..self.plain_wall().clone()
        })
    }

    /// The top of the plain wall as a low relief, which stands in front of the grid line.
    pub(super) fn facing(&self, height: f32) -> Mesh {
        let mesh = self.top_of(&self.bare_panel(), height);
        let depth = mesh.bounds().max[Z].max(RELIEF);
        mesh.scaled([1.0, 1.0, RELIEF / depth])
    }

    /// With no railing, a low wall guards the pits.
    pub(super) fn railings(&self) -> Vec<Item> {
        let cell = self.module.cell;
        let of_piece = |piece: &Piece| {
            let it = &piece.measure;
            let thickness = length(it.whole[Z]).min(0.14 * cell);
            let mesh = look(piece).fitted(Z, it.whole[Z], [0.0, thickness]);
            let mesh = mesh.moved([0.0, -it.body[Y][0], 0.0]);
            let mesh = mesh.repeated(X, it.body[X], self.across(), count(cell, it.size()[X]));
            (piece.name.clone(), mesh, it.size()[Y], thickness.max(0.1))
        };
        let mut kinds = Vec::from_iter(self.of(Role::Railing).map(of_piece));
        if kinds.is_empty() {
            let (height, half) = (self.module.height().min(2.5) * 0.4, 0.04 * cell);
            let inner = (half - RELIEF).max(0.02);
            let side = self.facing(height).moved([0.0, 0.0, inner]);
            let core = [
                self.across(),
                [0.0, height - 0.01],
                [-inner - 0.01, inner + 0.01],
            ];
            let mesh = side
                .clone()
                .turned(2)
                .with(&side)
                .backed(Z, Bounds::spanning(core));
            let mesh = mesh.moved([0.0, 0.0, inner + RELIEF / 2.0]);
            kinds.push((self.plain_wall().name.clone(), mesh, height, 2.0 * half));
        }
        // Even a kerb must keep the agent out of a pit.
        let least = (0.3 * cell).min(1.0);
        let mut items = Vec::new();
        for (name, mesh, height, thickness) in kinds {
            items.extend(all_ends().map(|ends| {
                let solid = Solid::Box(self.slab(ends, [0.0, height.max(least)], thickness));
                Item::new(
                    Key::Railing(ends),
                    &name,
                    self.on_side(&mesh, ends, 0.0),
                    vec![solid],
                )
            }));
        }
        items
    }
}
