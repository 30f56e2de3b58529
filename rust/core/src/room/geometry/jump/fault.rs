//! How a jump breaks a room, in words and as arcs.

use super::flights::{Route, Takeoff};
use super::sure::{DISTANCE_SHARE, HEIGHT_SHARE};
use crate::room::error::Position;
use crate::room::geometry::body::Body;
use crate::room::geometry::bounds::{Point, X, Y, Z, add};
use crate::room::geometry::field::Solid;
use crate::room::geometry::scene::RoomScene;
use crate::room::spec::RoomSpec;

/// The most solids that a message names. They are the last of the route.
const MOST_NAMED: usize = 5;
/// A solid is named if it is this much higher than those before it, in metres.
const LEAST_GAIN: f32 = 0.05;
/// The straight lines that an arc is drawn with.
const ARC_LINES: usize = 12;

pub(super) enum Outcome {
    /// The agent leaves the room by no doorway.
    Out,
    /// It cannot be sure to get back.
    Stuck,
    /// It gets up a one-way drop, to this doorway.
    BackUp(usize),
}

pub(in crate::room::geometry) struct JumpFault {
    pub(super) outcome: Outcome,
    pub(super) route: Route,
}

impl JumpFault {
    /// The cause and the remedy, for [`RoomSpec::doubt`].
    pub fn clause(&self, spec: &RoomSpec, scene: &RoomScene, solid: Solid) -> String {
        let place = |point: Point| Position(add(point, solid.origin));
        let name = |takeoff: &Takeoff| match takeoff.piece.map(|it| solid.pieces.get(it)) {
            Some(Some(piece)) => piece.name(spec, scene),
            Some(None) => "the top of a door".to_owned(),
            None => "the floor".to_owned(),
        };
        let mut stops = Vec::from_iter(self.steps().map(|it| (name(it), place(it.point))));
        // Of several jumps from one solid, the last is the one that leaves it.
        stops.reverse();
        stops.dedup_by(|a, b| a.0 == b.0);
        stops.reverse();
        let stops = stops.iter().skip(stops.len().saturating_sub(MOST_NAMED));
        let way = Vec::from_iter(stops.map(|(name, place)| format!("{name} at {place}")));
        let way = match way.is_empty() {
            true => "to the start of a link".to_owned(),
            false => format!("from {}", way.join(" to ")),
        };
        let end = place(self.route.end);
        let outcome = match self.outcome {
            Outcome::Out => format!(
                "get out of the room near {end}. Move or lower what it jumps from, raise the wall, \
                 or add a ceiling with collision"
            ),
            Outcome::Stuck => format!(
                "land at {end}, from where no walk or easy jump leads back. An easy jump has {:.0}% \
                 of agent_jump_height and {:.0}% of agent_jump_distance. Add a way back, or fill \
                 that place",
                100.0 * HEIGHT_SHARE,
                100.0 * DISTANCE_SHARE
            ),
            Outcome::BackUp(doorway) => format!(
                "get back up the one-way drop at {end}, to marker \"{}\". Make the drop deeper, or \
                 move what it jumps from",
                spec.markers[doorway].name
            ),
        };
        format!("the agent can jump {way}, and {outcome}")
    }

    /// The takeoffs that the fault depends on: those that are higher than all before them.
    fn steps(&self) -> impl Iterator<Item = &Takeoff> {
        let mut highest = f32::NEG_INFINITY;
        self.route.takeoffs.iter().filter(move |takeoff| {
            let is_higher = takeoff.point[Y] > highest + LEAST_GAIN;
            highest = highest.max(takeoff.point[Y]);
            is_higher
        })
    }

    /// A line through every jump of the route, from the field's origin.
    pub fn arcs(&self, body: Body) -> Vec<Point> {
        let stops = self.route.takeoffs.iter().map(|it| it.point);
        let stops = Vec::from_iter(stops.chain([self.route.end]));
        let arc = |[from, to]: [Point; 2]| {
            // The parabola through both ends that rises as high as a jump.
            let rise = body.jump_height.max(to[Y] - from[Y]);
            let bulge = (rise.sqrt() + (rise + from[Y] - to[Y]).max(0.0).sqrt()).powi(2);
            (0..ARC_LINES).map(move |line| {
                let share = line as f32 / ARC_LINES as f32;
                let point = [X, Y, Z].map(|axis| from[axis] + share * (to[axis] - from[axis]));
                add(point, [0.0, bulge * share * (1.0 - share), 0.0])
            })
        };
        let arcs = stops.windows(2).flat_map(|it| arc([it[0], it[1]]));
        arcs.chain([self.route.end]).collect()
    }
}
