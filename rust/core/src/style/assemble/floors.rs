//! Floors, ceilings and stairs.

use super::item::{Item, Key, Solid};
use super::walls::{RELIEF, SINK};
use super::{Workshop, count, look};
use crate::room::geometry::Bounds;
use crate::style::mesh::{Keep, Mesh, X, Y, Z};
use crate::style::pieces::{Piece, Role};

/// The most cells that one flight is stretched over.
pub(super) const LONGEST_FLIGHT: i32 = 3;
/// The steps in a flight that is made of floor and wall.
const STEPS: u32 = 8;

impl Workshop<'_> {
    /// How far a floor reaches down. A room below ends there.
    fn slab_depth(&self) -> f32 {
        (0.1 * self.module.step).min(0.2)
    }

    /// One cell of a floor, with its surface at height 0.
    fn surface(&self, piece: &Piece) -> Mesh {
        let it = &piece.measure;
        let mut mesh = look(piece).moved([0.0, -it.body[Y][1], 0.0]);
        let anchors = std::mem::take(&mut mesh.anchors);
        let mut mesh = Mesh {
            anchors,
            ..mesh.folded(Keep::Above(Y, -self.slab_depth()))
        };
        // A tile with no underside has no sides either, so a lower tile beside it would show a gap.
        if it.is_cracked || !it.has_back {
            let lowest = if it.is_cracked {
                0.0
            } else {
                it.size()[Y].min(self.slab_depth() - SINK)
            };
            mesh = mesh.backed(
                Y,
                Bounds::spanning([it.body[X], [-lowest - SINK; 2], it.body[Z]]),
            );
        }
        self.row(self.row(mesh, X, it.body[X]), Z, it.body[Z])
    }

    pub(super) fn floors(&self) -> Vec<Item> {
        let solid = Solid::spanning([self.across(), [-self.slab_depth(), 0.0], self.across()]);
        let item =
            |it: &Piece| Item::new(Key::Floor, &it.name, self.surface(it), vec![solid.clone()]);
        self.of(Role::Floor).map(item).collect()
    }

    /// A ceiling is at the top of its cell. It cannot be seen from above, so the editor shows the
    /// room under it.
    pub(super) fn ceilings(&self) -> Vec<Item> {
        let top = self.module.step - self.slab_depth();
        let under = top - 2.0 * SINK;
        let item = |piece: &Piece| {
            let mesh = self
                .surface(piece)
                .tipped(2)
                .only(|_, normal| normal[Y] <= 0.0);
            let solid = Solid::spanning([self.across(), [under, top], self.across()]);
            Item::new(
                Key::Ceiling,
                &piece.name,
                mesh.moved([0.0, under, 0.0]),
                vec![solid],
            )
        };
        self.of(Role::Ceiling).map(item).collect()
    }

    /// Whatever the steps look like, the collision is a ramp.
    pub(super) fn stairs(&self) -> Vec<Item> {
        let (half, step) = (self.half(), self.module.step);
        let floor = self.of(Role::Floor).next().expect("a module has a floor");
        let mut kinds = Vec::from_iter(self.of(Role::Stairs).map(|it| (it, self.flight(it))));
        if kinds.is_empty() {
            kinds.push((floor, (self.made_flight(floor), half)));
        }
        // All flights have one collision, so that the choice among them decides nothing.
        let treads = kinds[0].1.1;
        let mut items = Vec::new();
        for length in 1..=LONGEST_FLIGHT {
            let head = half - length as f32 * self.module.cell;
            let ramp = |across: [f32; 2], lift: f32| {
                let side = [[0.0, half], [lift, half], [step + lift, head], [0.0, head]];
                let points = across
                    .into_iter()
                    .flat_map(|x| side.map(|[y, z]| [x, y, z]));
                Solid::Hull(points.collect())
            };
            let mut solids = vec![ramp([-half, half], 0.0)];
            if treads < half {
                solids.extend([[-half, -treads], [treads, half]].map(|it| ramp(it, 0.25 * step)));
            }
            for (piece, (mesh, _)) in &kinds {
                let mesh = mesh.clone().fitted(Z, self.across(), [head, half]);
                items.push(Item::new(
                    Key::Stairs(length),
                    &piece.name,
                    mesh,
                    solids.clone(),
                ));
            }
        }
        items
    }

    /// Stairs that fill a cell, and half the width between their rails.
    fn flight(&self, piece: &Piece) -> (Mesh, f32) {
        let (it, cell) = (&piece.measure, self.module.cell);
        let share = 2.0 * it.solid / it.size()[X];
        let abreast = if share < 0.99 {
            1
        } else {
            count(cell, it.size()[X]).min(4)
        };
        let mut mesh = look(piece).folded(Keep::Above(Z, it.body[Z][0]));
        if it.whole[Z][1] > it.body[Z][1] + 0.1 * it.size()[Z] {
            mesh = mesh.folded(Keep::Below(Z, it.body[Z][1]));
        }
        // Its sides and its top step must not lie in the faces of what is around it.
        let mesh = mesh.repeated(X, it.body[X], self.across().map(|x| 0.998 * x), abreast);
        let mesh = mesh.fitted(Y, it.body[Y], [0.0, self.module.step - SINK / 2.0]);
        let is_roomy = share * cell > (0.45 * cell).max(1.4);
        let treads = self.half() * if is_roomy && share < 0.99 { share } else { 1.0 };
        (mesh.fitted(Z, it.body[Z], self.across()), treads)
    }

    fn made_flight(&self, floor: &Piece) -> Mesh {
        let (half, [run, rise]) = (
            self.half(),
            [self.module.cell, self.module.step].map(|it| it / STEPS as f32),
        );
        let surface = self.surface(&Piece {
            anchor: None,
            is_scripted: false,
            ..floor.clone()
        });
        let (riser, flank) = (self.facing(rise), self.facing(self.module.step));
        let flanks =
            [1, 3].map(|turns| flank.clone().moved([0.0, 0.0, half - RELIEF]).turned(turns));
        let flanks = flanks[0].clone().with(&flanks[1]);
        (0..STEPS).fold(Mesh::default(), |all, number| {
            let (front, top) = (half - number as f32 * run, (number + 1) as f32 * rise);
            let strip = |mesh: &Mesh| {
                mesh.clone()
                    .cut(Keep::Below(Z, front))
                    .cut(Keep::Above(Z, front - run))
            };
            all.with(&strip(&surface).moved([0.0, top, 0.0]))
                .with(&riser.clone().moved([0.0, top - rise, front]))
                .with(&strip(&flanks).cut(Keep::Below(Y, top - SINK / 2.0)))
        })
    }
}
