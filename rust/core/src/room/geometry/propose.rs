//! Finding the openings of a room that has no markers at them yet.

use super::body::Body;
use super::bounds::{Bounds, Point, Y};
use super::field::{Field, Purpose, SampleId, Solid};
use super::measure::solid_pieces;
use super::opening::{Opening, open_all};
use super::piece::Piece;
use super::probe::{ACROSS, Frame, OUT, length};
use super::reach::{AgentReach, WhenUnsure};
use super::scene::{MarkerPlace, RoomScene};
use super::walk;
use crate::room::doorway::Portal;
use crate::room::error::MAX_MARKERS;
use crate::room::spec::{MarkerSpec, RoomSpec};
use crate::{Cell, Side};

/// A way out leads this far into its room in a straight line, in metres. A ledge outside a wall
/// does not, and nor does the doorway of a small bend. So the shorter ones are tried next, for
/// ways out that have their jambs close on both sides.
const RUN_UPS: [f32; 4] = [2.2, 1.1, 0.55, 0.25];
/// The smallest share of its size that the agent is shrunk to.
const SMALLEST: f32 = 0.25;

/// Where a marker could stand.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The middle of the threshold, in the room's space.
    pub point: Point,
    pub side: Side,
    /// In cells. It is 1 in a room that is not painted, so that all its doorways may join.
    pub width: i32,
}

/// The places where the floor leads out between two walls, and no marker stands.
pub fn propose(mut spec: RoomSpec, mut scene: RoomScene, body: Body) -> Vec<Proposal> {
    let Ok(mut pieces) = solid_pieces(&spec, &mut scene) else {
        return Vec::new();
    };
    let height = pieces
        .iter()
        .fold(Bounds::EMPTY, |all, it| all.merged(it.bounds))
        .size()[Y];
    let (markers, places) = (spec.markers.clone(), scene.markers.clone());
    // A room that is in no kit yet is read for the default agent, which may be too large for its art.
    let mut scale = 1.0;
    loop {
        let body = Body {
            radius: scale * body.radius,
            height: scale * body.height,
            max_climb: scale * body.max_climb,
            ..body
        };
        let found = search((&mut spec, &mut scene), &mut pieces, body, scale);
        if found.is_some() || scale <= SMALLEST || height > 1.5 * body.height {
            return found.unwrap_or_default();
        }
        (spec.markers, scene.markers, scale) = (markers.clone(), places.clone(), scale / 2.0);
    }
}

/// Gives nothing if `body`, which is `scale` times the agent, gets out by no opening, marked or not.
fn search(
    (spec, scene): (&mut RoomSpec, &mut RoomScene),
    pieces: &mut Vec<Piece>,
    body: Body,
    scale: f32,
) -> Option<Vec<Proposal>> {
    // With a portal at the very top, no storey is taken for a roof and left out.
    let top = pieces
        .iter()
        .map(|piece| piece.bounds.max)
        .max_by(|a, b| a[Y].total_cmp(&b[Y]));
    let portals = [Portal {
        middle: top.unwrap_or_default(),
        size: [0.0; 2],
        lock_depth: 0.0,
    }];
    let solid = Solid {
        pieces,
        origin: [0.0; 3],
        doorways: &[],
        portals: &portals,
        links: &scene.links,
    };
    // A doorway at the top of steep stairs is proposed too. Its marker then gets the warning.
    let climber = Body {
        max_climb: body.max_climb.max(0.6 * scale),
        max_slope: body.max_slope.max(60.0),
        ..body
    };
    let field = Field::new(
        solid,
        walk::lattice(solid, [1.0; 3], body),
        climber,
        Purpose::Guarantees,
    );
    let is_inside = inside(&AgentReach::new(&field, &scene.links));

    let mut taken = Vec::from_iter(open_all(spec, scene, body, pieces).into_iter().flatten());
    let (mut proposals, mut has_opening) = (Vec::new(), false);
    let mut ways = Vec::new();
    for (run_up, side) in RUN_UPS
        .into_iter()
        .flat_map(|it| Side::ALL.map(|side| (it, side)))
    {
        let exits = exits(&field, &is_inside, side, run_up).into_iter();
        ways.extend(exits.map(|exit| (run_up < RUN_UPS[0], side, exit)));
    }
    let presences = Vec::from_iter(pieces.iter().map(|it| it.presence));
    for (is_short, side, (point, free)) in ways {
        spec.markers = vec![MarkerSpec {
            name: String::new(),
            cell: Cell::default(),
            side,
            is_entrance: false,
            kind: String::new(),
            size: [1; 3],
            seal_item: String::new(),
        }];
        let frame = Frame(side);
        let cell = frame.local(spec.cell_size)[ACROSS].abs();
        if scene.grid.is_some() {
            spec.markers[0].size[0] = (free / cell).round().max(1.0) as i32;
        }
        let width = spec.markers[0].size[0];
        scene.markers = vec![MarkerPlace {
            point,
            seal_scene: None,
        }];
        let opening = open_all(spec, scene, body, pieces).remove(0);
        pieces.truncate(presences.len());
        let mut has_removed_wall = false;
        for (piece, &before) in pieces.iter_mut().zip(&presences) {
            has_removed_wall |= std::mem::replace(&mut piece.presence, before) != before;
        }
        let is_way_out = |opening: &Opening| {
            opening.wall.jambs.is_some_and(|gap| match is_short {
                true => !has_removed_wall && (length(gap) - free).abs() < 1.5 * body.radius,
                false => length(gap) < free + 2.0,
            })
        };
        let Some(opening) = opening.ok().filter(is_way_out) else {
            continue;
        };
        has_opening = true;
        let is_same = |old: &Opening| {
            old.frame.0 == side
                && old.mouth[0].max(opening.mouth[0]) < old.mouth[1].min(opening.mouth[1])
                && (old.wall.plane - opening.wall.plane).abs() < 1.0
                && (old.floor - opening.floor).abs() < 0.66 * body.height
        };
        if !taken.iter().any(is_same) {
            proposals.push(Proposal {
                point: opening.threshold(),
                side,
                width,
            });
            taken.push(opening);
        }
    }
    proposals.truncate(MAX_MARKERS);
    has_opening.then_some(proposals)
}

/// The samples of the lowest large floor and all that it leads to. A roof is as large, but higher.
fn inside(reach: &AgentReach) -> Vec<bool> {
    let field = reach.field;
    let mut is_seen = vec![false; field.samples.len()];
    let mut floors: Vec<(usize, SampleId)> = Vec::new();
    for first in field.ids().filter(|&id| field.is_standable(id)) {
        let (mut pending, mut count, mut lowest) = (vec![first], 0, first);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_seen[id as usize], true) {
                count += 1;
                lowest = if field.at(id).height < field.at(lowest).height {
                    id
                } else {
                    lowest
                };
                pending.extend(
                    Side::ALL
                        .into_iter()
                        .filter_map(|side| field.step(id, side)),
                );
            }
        }
        floors.extend((count > 0).then_some((count, lowest)));
    }
    let most = floors.iter().map(|&(count, _)| count).max().unwrap_or(0);
    let large = floors.into_iter().filter(|&(count, _)| 6 * count >= most);
    // The floor under a block is shut in, so every floor of that height is a start.
    let large: Vec<SampleId> = large.map(|(_, lowest)| lowest).collect();
    let low = large
        .iter()
        .map(|&id| field.at(id).height)
        .fold(f32::MAX, f32::min);
    let starts: Vec<SampleId> = large
        .into_iter()
        .filter(|&id| field.at(id).height < low + 0.5)
        .collect();
    reach.from(&starts, WhenUnsure::Blocks, 0)
}

/// The middle and the width of each stretch of the floor's edge that can be walked off on `side`.
fn exits(field: &Field, is_inside: &[bool], side: Side, run_up: f32) -> Vec<(Point, f32)> {
    let (frame, step) = (Frame(side), field.lattice().step());
    let is_exit = |&id: &SampleId| {
        let out = std::iter::successors(field.link(id, side), |&on| field.link(on, side));
        let mut air = out.take_while(|&on| field.at(on).air > 0 && field.fits(on));
        let back = std::iter::successors(Some(id), |&on| field.step(on, side.opposite()));
        is_inside[id as usize]
            && field.at(id).air == 0
            && air.any(|on| field.is_falling(on) && field.landing(on).is_none())
            && back.take(64).count() as f32 * step >= run_up
    };
    let mut edge: Vec<Point> = field
        .ids()
        .filter(is_exit)
        .map(|id| frame.local(field.point(id)))
        .collect();
    let key = |at: &Point| {
        [at[OUT] / step, at[Y] / field.body.height, at[ACROSS] / step].map(|it| it.round() as i32)
    };
    edge.sort_by_key(key);
    let stretch = |run: &[Point]| {
        let (first, last) = (run[0], run[run.len() - 1]);
        let middle = [
            first[ACROSS].midpoint(last[ACROSS]),
            first[Y],
            first[OUT] - step,
        ];
        (
            frame.to_room(middle),
            last[ACROSS] - first[ACROSS] + step + 2.0 * field.body.radius,
        )
    };
    let is_next = |a: &Point, b: &Point| key(a)[..2] == key(b)[..2] && key(a)[2] + 1 == key(b)[2];
    edge.chunk_by(is_next)
        .map(stretch)
        .take(4 * MAX_MARKERS)
        .collect()
}
