//! Finding a field's samples, and the steps between them.

use rustc_hash::FxHashSet;

use super::{Field, NONE, Purpose, SLACK, Sample, SampleId, Solid, beside};
use crate::Side;
use crate::room::geometry::bounds::{Bounds, X, Y, Z, dot, normal};
use crate::room::geometry::lattice::Column;

/// A surface counts in a column if it comes within this share of a step of its middle. So nearly
/// every tread of a stair is seen, and a crack in the floor is no hole.
const REACH: f32 = 0.45;

/// A step that any round body slides over.
const KERB: f32 = 0.06;

/// A walkable triangle, where it crosses one column.
struct Surface {
    column: u32,
    height: f32,
    slope: [f32; 2],
    /// The doorway that must be in use for it to exist.
    needs: Option<u8>,
}

impl Field {
    fn surfaces(&self, solid: Solid) -> Vec<Surface> {
        let (lattice, least) = (self.lattice(), self.body.least_flatness());
        let reach = lattice.steps().map(|step| REACH * step);
        let mut surfaces = Vec::new();
        let floors = solid.pieces.iter();
        for piece in floors.filter(|piece| piece.is_ground && piece.presence.holds(u64::MAX)) {
            let open = piece.presence.open;
            let needs = open.is_power_of_two().then(|| open.trailing_zeros() as u8);
            for triangle in solid.triangles(piece) {
                let normal = normal(&triangle);
                if normal[Y] <= least * dot(normal, normal).sqrt() {
                    continue;
                }
                let [east, south] = [X, Z].map(|axis| -normal[axis] / normal[Y]);
                let slope = [east, south].map(|gradient| gradient.abs() * lattice.step());
                let ([x, y, z], [low, high]) = (triangle[0], Bounds::around(&triangle).span(Y));
                self.sheet.visit(&triangle, reach, |number, column| {
                    let at = lattice.point(column, 0.0);
                    let height = y + east * (at[X] - x) + south * (at[Z] - z);
                    surfaces.push(Surface {
                        column: number as u32,
                        height: height.clamp(low, high),
                        slope,
                        needs,
                    });
                });
            }
        }
        surfaces
    }

    /// The height above which no steps or jumps lead. Leaving out roofs saves most of the work.
    fn ceiling(&self, solid: Solid, surfaces: &[Surface]) -> f32 {
        let band = self
            .body
            .climb()
            .max(self.lattice().step() * self.body.gradient())
            + 0.05;
        let band_of = |height: f32| (height / band).floor() as i32;
        let used: FxHashSet<i32> = surfaces.iter().map(|it| band_of(it.height)).collect();
        let ends = solid.links.iter().flat_map(|link| link.ends);
        let ends = ends.map(|end| end[Y] - solid.origin[Y] + 1.0);
        let starts = solid.portals.iter().map(|it| it.middle[Y]).chain(ends);
        let first = band_of(starts.fold(0.0, f32::max).min(1e6)) + 1;
        let count = match self.purpose == Purpose::Guarantees && self.body.jumps() {
            true => ((self.body.jump_height + self.body.lift()) / band).ceil() as i32,
            false => 1,
        };
        let is_empty = |&first: &i32| (first..first + count).all(|band| !used.contains(&band));
        (first..).find(is_empty).unwrap_or(first) as f32 * band
    }

    pub(super) fn find_ground(&mut self, solid: Solid) {
        let mut surfaces = self.surfaces(solid);
        let ceiling = self.ceiling(solid, &surfaces);
        surfaces.retain(|surface| surface.height < ceiling);
        surfaces.sort_unstable_by(|a, b| {
            let by_height = || b.height.total_cmp(&a.height);
            a.column.cmp(&b.column).then_with(by_height).then_with(|| {
                (a.needs, b.slope.map(f32::to_bits)).cmp(&(b.needs, a.slope.map(f32::to_bits)))
            })
        });
        let climb = self.body.climb() + SLACK;
        let mut last: Option<(u32, SampleId)> = None;
        for surface in surfaces {
            if let Some((_, id)) = last.filter(|&(column, _)| column == surface.column) {
                let top = &mut self.samples[id as usize];
                let below = top.height - surface.height;
                // A few treads in one column are one stair. The rungs of a ladder are none.
                if top.foot - surface.height <= climb && below <= 1.5 * climb {
                    top.foot = surface.height;
                    if below < 0.1 && surface.needs.is_none() {
                        (top.barred, top.crowded) = (0, 0);
                    }
                    continue;
                }
            }
            let id = self.add(self.sheet.column(surface.column as usize), surface.height);
            let sample = &mut self.samples[id as usize];
            sample.slope = surface.slope;
            sample.barred = surface.needs.map_or(0, |doorway| 1 << doorway);
            sample.crowded = sample.barred;
            last = Some((surface.column, id));
        }
        self.bridge_gaps();
    }

    /// A body walks over a gap of one step, as in a grate.
    fn bridge_gaps(&mut self) {
        let is_narrow = self.lattice().step() < self.body.radius;
        for id in self.ids().filter(|_| is_narrow) {
            for side in [Side::East, Side::South] {
                let gap = beside(self.at(id).column, side);
                let is_level = |to: SampleId| (self.at(to).height - self.at(id).height).abs() < 0.1;
                if self.onward(id, gap).is_none() && self.in_column(beside(gap, side)).any(is_level)
                {
                    self.add(gap, self.at(id).height);
                }
            }
        }
    }

    /// Adds a sample to a column of the sheet.
    fn add(&mut self, column: Column, height: f32) -> SampleId {
        let id = self.samples.len() as SampleId;
        let head = self.sheet.number(column).map(|n| &mut self.heads[n]);
        let next = head.map_or(NONE, |head| std::mem::replace(head, id));
        let far = self.farthest();
        self.samples.push(Sample {
            column,
            height,
            foot: height,
            slope: [0.0; 2],
            rise: 0.0,
            base: height + self.body.climb() + SLACK,
            air: 0,
            beyond: None,
            links: [NONE; 4],
            next,
            near: [far; 4],
            square: far,
            space: far,
            barred: 0,
            crowded: 0,
        });
        id
    }

    /// The sample in a column that a step from `from` would end on: the highest ground, else air.
    fn onward(&self, from: SampleId, column: Column) -> Option<SampleId> {
        let from = self.at(from);
        let is_in_reach = |&to: &SampleId| {
            let to = self.at(to);
            let axis = usize::from(from.column[0] == column[0]);
            let [along, across] = [axis, 1 - axis].map(|n| from.slope[n].max(to.slope[n]));
            let is_flank =
                self.purpose == Purpose::Navigation && across > KERB && along < 0.3 * across;
            let climb = if is_flank { KERB } else { self.body.climb() };
            let limit = climb.max(1.05 * along + 0.02) + SLACK;
            let feet = if is_flank {
                [to.height, from.height]
            } else {
                [to.foot, from.foot]
            };
            (feet[0] - from.height).max(feet[1] - to.height) <= limit
        };
        self.in_column(column).filter(is_in_reach).max_by(|&a, &b| {
            let (a, b) = (self.at(a), self.at(b));
            (a.air == 0)
                .cmp(&(b.air == 0))
                .then(a.height.total_cmp(&b.height))
        })
    }

    /// Links the ground, so that every step can be walked back.
    pub(super) fn link_ground(&mut self) {
        for id in self.ids() {
            for side in [Side::East, Side::South] {
                let column = self.at(id).column;
                let is_mutual = |&to: &SampleId| self.onward(to, column) == Some(id);
                if let Some(to) = self.onward(id, beside(column, side)).filter(is_mutual) {
                    self.samples[id as usize].links[side as usize] = to;
                    self.samples[to as usize].links[side.opposite() as usize] = id;
                }
            }
        }
    }

    /// The stairs or the ramp ahead of a body are not in its way.
    pub(super) fn find_bases(&mut self) {
        let steps = |distance: f32| (distance / self.lattice().step()).ceil() as usize;
        let (near, far) = (steps(self.body.radius), steps(self.farthest()) + 1);
        let mut tops: Vec<f32> = self.samples.iter().map(|sample| sample.height).collect();
        for round in 1..=far {
            let highest = |(sample, &own): (&Sample, &f32)| {
                let linked = sample.links.iter().filter_map(|&to| tops.get(to as usize));
                linked.fold(own, |most, &top| if top > most { top } else { most })
            };
            tops = self.samples.iter().zip(&tops).map(highest).collect();
            for (sample, top) in self.samples.iter_mut().zip(&tops).filter(|_| round == near) {
                sample.rise = top - sample.height;
            }
        }
        for (sample, top) in self.samples.iter_mut().zip(tops) {
            let highest = sample.height + 0.9 * self.body.height;
            sample.base = sample.base.max(top + 0.05).min(highest);
        }
    }

    /// Adds samples past every ledge, as far out as a body goes before it falls clear of it.
    pub(super) fn add_air(&mut self) {
        let most = (self.body.radius / self.lattice().step()).ceil().min(250.0) as u8 + 1;
        let mut id = 0;
        while id < self.samples.len() as SampleId {
            for side in Side::ALL {
                let Sample { height, air, .. } = *self.at(id);
                let column = beside(self.at(id).column, side);
                if self.link(id, side).is_some() {
                    continue;
                }
                let mut to = self.onward(id, column);
                // Beside the foot of a ramp, the space under the ramp is no ledge.
                let is_covered = self.in_column(column).any(|other| {
                    let above = self.at(other).height - height;
                    self.at(other).air == 0 && above > 0.0 && above < self.body.height - SLACK
                });
                if to.is_none() && air < most && !is_covered && self.sheet.number(column).is_some()
                {
                    let new = self.add(column, height);
                    self.samples[new as usize].air = air + 1;
                    self.samples[new as usize].base = self.at(id).base;
                    to = Some(new);
                }
                // A step onto other ground that cannot be walked back is a step into a wall.
                let to = to.filter(|&to| air > 0 || self.at(to).air > 0);
                self.samples[id as usize].links[side as usize] = to.unwrap_or(NONE);
            }
            id += 1;
        }
    }
}
