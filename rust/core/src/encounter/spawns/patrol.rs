//! The route that a patrolling enemy walks.

use std::cmp::Reverse;

use crate::encounter::floor::{CellValues, Flood};
use crate::encounter::pattern::Kind;
use crate::encounter::score::{Object, cells_of};
use crate::{Cell, Side};

/// The corners of a closed walk from `home` round the furthest cell on each diagonal, which
/// stays within `radius` steps of `home` and goes round the treasures and the entrance's clearance.
pub(crate) fn patrol_route(
    cell_values: &CellValues,
    home: usize,
    radius: u32,
    objects: &[Object],
) -> Vec<Cell> {
    let used_room = &cell_values.used_room;
    let mut flood = Flood::new(used_room);
    cell_values
        .kept_clear
        .iter()
        .for_each(|&cell| flood.bar(cell));
    cells_of(objects, Kind::Treasure).for_each(|cell| flood.bar(cell));
    let reached = flood.spread(used_room, [home], radius).to_vec();
    let stops = Side::ALL.map(|side| {
        let reach = |&&cell: &&u32| {
            let offset = used_room.cell(cell as usize) - used_room.cell(home);
            let (ahead, aside) = (along(offset, side), along(offset, side.right()));
            Reverse((ahead.min(aside), ahead + aside, offset.x.abs()))
        };
        let furthest = reached.iter().min_by_key(reach);
        furthest.map_or(home, |&cell| cell as usize)
    });
    let rim = reached
        .iter()
        .flat_map(|&cell| used_room.neighbours(cell as usize));
    for cell in rim {
        if flood.distance[cell] > radius {
            flood.bar(cell);
        }
    }

    let mut corners = Vec::new();
    let (mut at, mut heading) = (home, None);
    for stop in stops.into_iter().filter(|&stop| stop != home).chain([home]) {
        flood.spread(used_room, [stop], u32::MAX);
        // Going straight on wherever that is no longer leaves the fewest corners.
        while let Some((side, next)) = used_room
            .ways(at)
            .filter(|&(_, next)| flood.distance[next] < flood.distance[at])
            .min_by_key(|&(side, _)| heading.is_none_or(|(old, _)| old != side))
        {
            let spots = [at, next].map(|cell| used_room.template.floor().spot(cell));
            let leg = Some((side, spots.map(|spot| spot.stairs.is_some())));
            // Where a prop pushes the way aside, each step is a leg of its own.
            if leg != heading || !spots.iter().all(|spot| spot.is_central) {
                corners.push(used_room.cell(at));
            }
            (at, heading) = (next, leg);
        }
    }
    if corners.is_empty() {
        corners.push(used_room.cell(home));
    }
    corners
}

pub(super) fn along(offset: Cell, side: Side) -> i32 {
    offset.x * side.step().x + offset.z * side.step().z
}
