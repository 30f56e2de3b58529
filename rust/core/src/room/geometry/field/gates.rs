//! The samples at which a room's doorways and links begin.

use super::{Field, SampleId, Solid};
use crate::room::geometry::bounds::{Bounds, Point, X, Y, Z, distance_squared, subtract};
use crate::room::geometry::probe::{ACROSS, Frame, OUT, around};

/// How far from the end of a link the agent may stand.
const LINK_REACH: f32 = 1.25;

impl Field {
    fn within(&self, bounds: Bounds) -> Vec<SampleId> {
        let [[west, east], [north, south]] =
            [X, Z].map(|axis| self.lattice().between(axis / 2, bounds.span(axis)));
        let columns = (north..=south).flat_map(|z| (west..=east).map(move |x| [x, z]));
        let is_level =
            |&id: &SampleId| (bounds.min[Y]..=bounds.max[Y]).contains(&self.at(id).height);
        columns
            .flat_map(|column| self.in_column(column))
            .filter(is_level)
            .collect()
    }

    pub(super) fn find_gates(&mut self, solid: Solid) {
        let mut last_rows = Vec::new();
        for (number, (doorway, portal)) in solid.doorways.iter().zip(solid.portals).enumerate() {
            let frame = Frame(doorway.side);
            let middle = frame.local(portal.middle);
            let steps = frame.local(self.lattice().point([1, 1], 0.0)).map(f32::abs);
            let row = |depth: f32, spare: f32| {
                self.within(frame.room_bounds([
                    around(middle[ACROSS], portal.size[0] / 2.0 + spare),
                    around(middle[Y], 0.45 * self.body.height.max(1.0)),
                    around(middle[OUT] + depth * steps[OUT], 0.25 * steps[OUT]),
                ]))
            };
            last_rows.push(row(-0.5, 0.0));
            for id in row(0.5, steps[ACROSS]) {
                self.samples[id as usize].beyond = Some(number as u8);
            }
        }
        for row in &mut last_rows {
            row.retain(|&id| self.is_standable(id));
        }
        self.entries = last_rows;
        let ends = |ends: [Point; 2]| {
            let [from, to] = ends.map(|end| self.nearest_to(subtract(end, solid.origin)));
            Some([from?, to?])
        };
        self.link_ends = solid.links.iter().map(|link| ends(link.ends)).collect();
    }

    fn nearest_to(&self, point: Point) -> Option<SampleId> {
        let reach = LINK_REACH.max(self.farthest());
        let is_sane = point.iter().all(|value| value.abs() < 1e6);
        let near = is_sane.then(|| self.within(Bounds::around(&[point]).grown(reach)))?;
        let distance = |id: SampleId| distance_squared(self.point(id), point);
        let standable = near.into_iter().filter(|&id| self.is_standable(id));
        standable.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }
}
