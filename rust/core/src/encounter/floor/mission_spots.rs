//! Where in a room the mission's spawns stand. No seed has a say, so a reroll never moves them.

use std::cmp::Reverse;

use super::used_room::{FAR, Site, length_squared};
use crate::encounter::profile::Reservation;
use crate::{Cell, Side};

/// A cell for each kind, with the facing that the designer gave it, if any.
pub(super) fn choose(
    site: &Site,
    in_doorway: &[bool],
    reserved: &[Reservation],
    kinds: &[&str],
) -> Vec<(usize, Option<Side>)> {
    let floor = site.template.floor();
    let mut spots: Vec<(usize, Option<Side>)> = Vec::new();
    for &kind in kinds {
        let is_taken = |cell| spots.iter().any(|spot| spot.0 == cell);
        let authored = (reserved.iter())
            .filter(|area| area.spawn_kind == kind)
            .filter_map(|area| Some((floor.number(area.cell)?, Some(area.facing))))
            .find(|&(cell, _)| site.depth[cell] != FAR && !is_taken(cell));
        let spot = authored.unwrap_or_else(|| {
            let drawbacks = |cell| {
                let at = site.cell(cell);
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
            (most_open(site, drawbacks), None)
        });
        spots.push(spot);
    }
    spots
}

/// Of the cells with the least drawbacks, the one furthest from any wall, then nearest the middle
/// of the room, then furthest from its entrance.
fn most_open(site: &Site, drawbacks: impl Fn(usize) -> [bool; 6]) -> usize {
    let edges = (site.reachable()).filter(|&cell| site.neighbours(cell).count() < 4);
    let clearance = site.distances(edges);
    let count = site.reachable().count() as i64;
    let sum = (site.reachable()).fold(Cell::default(), |sum, cell| sum + site.cell(cell));
    let off_centre = |at: Cell| {
        let along = |at: i32, sum: i32| (i64::from(at) * count - i64::from(sum)).pow(2);
        along(at.x, sum.x) + along(at.z, sum.z)
    };
    let best = site.reachable().min_by_key(|&cell| {
        (
            drawbacks(cell),
            Reverse(clearance[cell]),
            off_centre(site.cell(cell)),
            Reverse(length_squared(site.cell(cell) - site.cell(site.origin))),
        )
    });
    best.unwrap_or(site.origin)
}
