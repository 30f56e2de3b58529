//! Keeping the samples for navigation out of a room's obstacles.

use super::{Field, SLACK, nearest};
use crate::room::geometry::RoomGeometry;
use crate::room::geometry::bounds::{X, Y, Z, add};

/// An obstacle that ends this far above or below a floor still stands on it.
const CONTACT: f32 = 0.25;

impl Field {
    /// Makes the obstacles of `room` count as solids that stand on the floor within them.
    pub(crate) fn avoiding(mut self, room: &RoomGeometry) -> Self {
        let (lattice, radius, least) = (self.lattice(), self.body.radius, self.least_distance());
        for obstacle in &room.obstacles {
            let Some(bottom) = obstacle.corners.first().map(|corner| corner[Y]) else {
                continue;
            };
            let heights = bottom - CONTACT..bottom + obstacle.height + CONTACT;
            let reach = obstacle.radius - radius * f32::from(obstacle.is_exact);
            for sample in &mut self.samples {
                let at = add(lattice.point(sample.column, sample.height), room.origin);
                if !heights.contains(&at[Y]) {
                    continue;
                }
                let [x, z] = nearest(&obstacle.corners, [at[X], at[Z]]);
                let outside = (x * x + z * z).sqrt();
                let distance = if outside > 0.0 { outside - reach } else { 0.0 };
                match obstacle.presence.sealed {
                    0 if distance < least => sample.near = [0.0; 4],
                    0 => sample.square = sample.square.min(distance),
                    doorways => {
                        sample.barred |= doorways * u64::from(distance < least);
                        sample.crowded |= doorways * u64::from(distance < radius - SLACK);
                    }
                }
            }
        }
        self
    }
}
