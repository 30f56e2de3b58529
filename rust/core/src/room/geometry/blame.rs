//! Finds the solid that is at fault, so that a message can name it.

use std::collections::VecDeque;

use super::body::Body;
use super::bounds::{Bounds, Point, Polygon, Y, add, distance_squared};
use super::field::{SampleId, Solid};
use super::opening::{MOST_OVERHANG, TOUCHING};
use super::piece::Piece;
use super::probe::{Frame, OUT};
use super::reach::{AgentReach, WhenUnsure};
use super::scene::RoomScene;
use super::walk::{Obstruction, WalkCheck};
use crate::Side;
use crate::room::error::{Position, RoomError};
use crate::room::spec::{MarkerSpec, RoomSpec};

/// The most solids that are taken out, one at a time, to see whether the way opens. Each costs a
/// reading of the room.
const MOST_SUSPECTS: usize = 6;
/// A step that rises less than this is a bump in the ground, and no climb.
const LEAST_RISE: f32 = 0.05;

/// What to say of a room if no other can join it.
#[derive(Clone, Debug)]
pub(crate) struct JoinFaults {
    /// Where the agent gets out.
    pub leak: Option<RoomError>,
    /// For each doorway, what stands where the next room would.
    pub in_front: Vec<Option<RoomError>>,
}

pub(super) struct Blame<'a> {
    pub spec: &'a RoomSpec,
    pub scene: &'a RoomScene,
    pub solid: Solid<'a>,
}

/// The square of the distance from a point to a box.
fn distance_to(bounds: Bounds, point: Point) -> f32 {
    let nearest = [0, 1, 2].map(|axis| point[axis].min(bounds.max[axis]).max(bounds.min[axis]));
    distance_squared(nearest, point)
}

impl Blame<'_> {
    fn name(&self, piece: &Piece) -> String {
        piece.name(self.spec, self.scene)
    }

    /// The scene's own solids that stand while every doorway is open.
    fn standing(&self) -> impl Iterator<Item = (usize, &Piece)> {
        let stands = |it: &Piece| it.is_authored() && it.presence.holds(u64::MAX);
        let pieces = self.solid.pieces.iter().enumerate();
        pieces.filter(move |(_, it)| stands(it) && !it.triangles.is_empty())
    }

    /// A solid without which the agent would get through the room.
    pub fn obstacle(&self, agent: Body) -> Option<String> {
        let place = match WalkCheck::attempt(self.spec, self.solid, agent).err()? {
            Obstruction::InDoorway(doorway) => self.solid.portals[doorway].middle,
            Obstruction::Between(_, point) => point,
        };
        let waist = add(
            add(place, self.solid.origin),
            [0.0, agent.height / 2.0, 0.0],
        );
        let shin = waist[Y] - agent.height / 2.0 + agent.climb();
        let is_suspect = |it: &Piece| !it.is_loose && it.bounds.max[Y] > shin;
        let mut suspects = Vec::from_iter(self.standing().filter(|(_, it)| is_suspect(it)));
        // A prop is more likely to be misplaced than a wall.
        let rank = |piece: &Piece| {
            let distance = distance_squared(piece.bounds.middle(), waist);
            distance * if piece.tile().is_some() { 4.0 } else { 1.0 }
        };
        suspects.sort_by(|a, b| rank(a.1).total_cmp(&rank(b.1)));
        let opens_the_way = |&(number, piece): &(usize, &Piece)| {
            let mut pieces = self.solid.pieces.to_vec();
            pieces.remove(number);
            let without = Solid {
                pieces: &pieces,
                ..self.solid
            };
            // To take out a wall somewhere else would only open another way.
            (piece.tile().is_none() || distance_to(piece.bounds, waist).sqrt() < 2.0 * agent.radius)
                && WalkCheck::attempt(self.spec, without, agent).is_ok()
        };
        let (_, piece) = suspects
            .into_iter()
            .take(MOST_SUSPECTS)
            .find(opens_the_way)?;
        Some(self.name(piece))
    }

    /// The last solid that the agent walks up on its shortest way to `place`, which is a sample's.
    /// Nodes come before tiles, since the top of a wall is seldom at fault.
    pub fn climbed(&self, reach: &AgentReach, place: Point) -> Option<String> {
        let field = reach.field;
        let starts = field.entries.concat();
        let is_reached = reach.from(&starts, WhenUnsure::Passes, 0);
        let mut came_from = vec![None; is_reached.len()];
        starts
            .iter()
            .for_each(|&id| came_from[id as usize] = Some(id));
        let mut pending = VecDeque::from(starts);
        let end = loop {
            let from = pending.pop_front()?;
            if field.point(from) == place {
                break from;
            }
            for to in Side::ALL.into_iter().filter_map(|it| field.link(from, it)) {
                // The air beside a flight of steps rises with it, but is no way up.
                let [here, there] = [from, to].map(|id| field.at(id));
                let is_way =
                    here.air.max(there.air) == 0 || there.height <= here.height + LEAST_RISE;
                if is_way && is_reached[to as usize] && came_from[to as usize].is_none() {
                    came_from[to as usize] = Some(from);
                    pending.push_back(to);
                }
            }
        };
        let back = |&id: &SampleId| came_from[id as usize].filter(|&from| from != id);
        let way = std::iter::successors(Some(end), back).map(|id| field.point(id));
        let way = Vec::from_iter(way);
        let floor = way.last()?[Y] + field.body.climb();
        let rises = way
            .windows(2)
            .map(|step| (step[1], step[0][Y] - step[1][Y]));
        let treads = rises.filter(|(from, rise)| *rise > LEAST_RISE && from[Y] > floor);
        let under = |(point, _)| self.under(point, field.lattice().step());
        let pieces = treads.filter_map(under);
        let piece = pieces.min_by_key(|piece| piece.tile().is_some())?;
        Some(self.name(piece))
    }

    /// The solid that a sample lies on.
    fn under(&self, point: Point, step: f32) -> Option<&Piece> {
        let at = add(point, self.solid.origin);
        let half = [step / 2.0, TOUCHING, step / 2.0];
        let near = Bounds::spanning([0, 1, 2].map(|n| [at[n] - half[n], at[n] + half[n]]));
        let touches = |piece: &&Piece| {
            let mut triangles = piece.triangles.iter();
            piece.bounds.meets(near) && triangles.any(|it| Polygon::within(it, near).is_some())
        };
        self.standing().map(|(_, piece)| piece).find(touches)
    }

    /// For each doorway, the nearest solid that reaches further past its plane than a wall may.
    pub fn in_front(&self) -> Vec<Option<RoomError>> {
        let of_doorway = |(number, marker): (usize, &MarkerSpec)| {
            let frame = Frame(marker.side);
            let middle = add(self.solid.portals[number].middle, self.solid.origin);
            let plane = frame.local(middle)[OUT];
            let past = |piece: &Piece| frame.local_bounds(piece.bounds).max[OUT] - plane;
            let pieces = self.standing().map(|(_, piece)| piece);
            let outside = pieces.filter(|piece| past(piece) > MOST_OVERHANG + TOUCHING);
            let distance = |piece: &Piece| distance_to(piece.bounds, middle);
            let piece = outside.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
            Some(RoomError::InFront(
                self.name(piece),
                Position(piece.bounds.middle()),
                past(piece),
                marker.name.clone(),
            ))
        };
        self.spec
            .markers
            .iter()
            .enumerate()
            .map(of_doorway)
            .collect()
    }
}
