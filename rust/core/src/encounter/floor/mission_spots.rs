//! Chooses the cells of a room's mission spawns. No seed is used, so a reroll never moves them.

use std::cmp::Reverse;

use super::used_room::{FAR, UsedRoom, length_squared};
use crate::encounter::profile::Reservation;
use crate::{Cell, Side};

/// A cell for each kind, with the facing that the designer gave it, if any.
pub(super) fn choose(
    used_room: &UsedRoom,
    in_doorway: &[bool],
    reserved: &[Reservation],
    kinds: &[&str],
) -> Vec<(usize, Option<Side>)> {
    let floor = used_room.template.floor();
    let mut spots: Vec<(usize, Option<Side>)> = Vec::new();
    for &kind in kinds {
        let is_taken = |cell| spots.iter().any(|spot| spot.0 == cell);
        let authored = reserved
            .iter()
            .filter(|area| area.spawn_kind == kind)
            .filter_map(|area| Some((floor.number(area.cell)?, Some(area.facing))))
            .find(|&(cell, _)| used_room.depth[cell] != FAR && !is_taken(cell));
        let spot = authored.unwrap_or_else(|| {
            let drawbacks = |cell| {
                let at = used_room.cell(cell);
                let is_reserved = reserved.iter().any(|area| area.covers(at));
                let spot = floor.spot(cell);
                [
                    is_taken(cell),
                    !spot.is_roomy,
                    is_reserved,
                    in_doorway[cell],
                    spot.stairs.is_some(),
                    !spot.is_central,
                ]
            };
            (most_open(used_room, drawbacks), None)
        });
        spots.push(spot);
    }
    spots
}

/// Of the cells with the least drawbacks, the one furthest from any wall, then nearest the middle
/// of the room, then furthest from its entrance.
fn most_open(used_room: &UsedRoom, drawbacks: impl Fn(usize) -> [bool; 6]) -> usize {
    let edges = used_room
        .reachable()
        .filter(|&cell| used_room.neighbours(cell).count() < 4);
    let clearance = used_room.distances(edges);
    let count = used_room.reachable().count() as i64;
    let sum = used_room
        .reachable()
        .fold(Cell::default(), |sum, cell| sum + used_room.cell(cell));
    let off_centre = |at: Cell| {
        let along = |at: i32, sum: i32| (i64::from(at) * count - i64::from(sum)).pow(2);
        along(at.x, sum.x) + along(at.z, sum.z)
    };
    let best = used_room.reachable().min_by_key(|&cell| {
        (
            drawbacks(cell),
            Reverse(clearance[cell]),
            off_centre(used_room.cell(cell)),
            Reverse(length_squared(
                used_room.cell(cell) - used_room.cell(used_room.origin),
            )),
        )
    });
    best.unwrap_or(used_room.origin)
}
