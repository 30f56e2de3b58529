//! The route that a patrolling enemy walks.

use std::cmp::Reverse;

use crate::encounter::floor::{Tables, Walk};
use crate::encounter::pattern::Kind;
use crate::encounter::score::{Object, cells_of};
use crate::{Cell, Side};

/// The corners of a closed walk from `home` round the furthest cell on each diagonal, which
/// stays within `radius` steps of `home` and goes round the treasures and the entrance's clearance.
pub(crate) fn round(tables: &Tables, home: usize, radius: u32, objects: &[Object]) -> Vec<Cell> {
    let site = &tables.site;
    let mut walk = Walk::new(site);
    tables.kept_clear.iter().for_each(|&cell| walk.bar(cell));
    cells_of(objects, Kind::Treasure).for_each(|cell| walk.bar(cell));
    let ground = walk.spread(site, [home], radius).to_vec();
    let stops = Side::ALL.map(|side| {
        let reach = |&&cell: &&u32| {
            let offset = site.cell(cell as usize) - site.cell(home);
            let (ahead, aside) = (along(offset, side), along(offset, side.right()));
            Reverse((ahead.min(aside), ahead + aside, offset.x.abs()))
        };
        let furthest = ground.iter().min_by_key(reach);
        furthest.map_or(home, |&cell| cell as usize)
    });
    let rim = ground
        .iter()
        .flat_map(|&cell| site.neighbours(cell as usize));
    for cell in rim {
        if walk.distance[cell] > radius {
            walk.bar(cell);
        }
    }

    let mut corners = Vec::new();
    let (mut at, mut heading) = (home, None);
    for stop in stops.into_iter().filter(|&stop| stop != home).chain([home]) {
        walk.spread(site, [stop], u32::MAX);
        // Going straight on wherever that is no longer leaves the fewest corners.
        while let Some((side, next)) = (site.ways(at))
            .filter(|&(_, next)| walk.distance[next] < walk.distance[at])
            .min_by_key(|&(side, _)| heading.is_none_or(|(old, _)| old != side))
        {
            let spots = [at, next].map(|cell| site.template.floor().spot(cell));
            let leg = Some((side, spots.map(|spot| spot.stairs.is_some())));
            // Where a prop pushes the way aside, each step is a leg of its own.
            if leg != heading || !spots.iter().all(|spot| spot.is_central) {
                corners.push(site.cell(at));
            }
            (at, heading) = (next, leg);
        }
    }
    if corners.is_empty() {
        corners.push(site.cell(home));
    }
    corners
}

pub(super) fn along(offset: Cell, side: Side) -> i32 {
    offset.x * side.step().x + offset.z * side.step().z
}
