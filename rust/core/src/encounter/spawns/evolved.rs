//! Turns evolved objects into spawns: what each serves, where it looks and where it walks.

use std::cmp::Reverse;

use crate::encounter::budget::SpawnEntry;
use crate::encounter::floor::{Sight, Site, Tables, Walk, view};
use crate::encounter::pattern::{Kind, Pattern, PerPattern};
use crate::encounter::score::{Object, Scorer, cells_of};
use crate::encounter::spawn::Spawn;
use crate::layout::RoomId;
use crate::{Cell, Side};

/// The spawns of a layout, in the room's own cells.
pub(crate) fn spawns(scorer: &Scorer, objects: &[Object], room: RoomId) -> Vec<Spawn> {
    let site = &scorer.tables.site;
    let raw = scorer.raw(objects);
    let dress = |&object: &Object| {
        let pattern = served(scorer, object, objects, &raw);
        let facing = match (object.kind, pattern) {
            (Kind::Treasure, _) => away_from_wall(site, object.cell, objects),
            (_, Some(Pattern::HighGround)) => toward_view(site, object.cell),
            _ => None,
        };
        let facing = facing.or_else(|| site.toward_origin(object.cell));
        let cell = site.cell(object.cell);
        let mut spawn = Spawn::new(
            room,
            object.kind.name(),
            cell,
            facing.unwrap_or(Side::North),
        );
        spawn.pattern = pattern;
        spawn.variant = entry_of(scorer, object).map(|entry| entry.id.clone());
        if pattern == Some(Pattern::Patrol) {
            let radius = scorer.tables.profile.patrol_radius.cast_unsigned();
            spawn.waypoints = round(scorer.tables, object.cell, radius, objects);
        }
        spawn
    };
    objects.iter().map(dress).collect()
}

fn entry_of<'a>(scorer: &Scorer<'a>, object: Object) -> Option<&'a SpawnEntry> {
    Some(&scorer.stock?.ground.table.entries()[object.entry()])
}

/// Each pattern's score is shared out by what the objects add to its raw value. An object serves
/// the pattern from which it gets most, of those that its entry suits.
fn served(
    scorer: &Scorer,
    object: Object,
    objects: &[Object],
    raw: &PerPattern<f64>,
) -> Option<Pattern> {
    let suited = entry_of(scorer, object).map_or(&[][..], |entry| &entry.patterns);
    let main = if object.kind == Kind::Treasure {
        let has_guards = cells_of(objects, Kind::Enemy).next().is_some();
        (has_guards && scorer.weight(Pattern::Guard) > 0.0).then_some(Pattern::Guard)
    } else {
        let own = scorer.contribution(object, objects);
        let goals = scorer.goals.iter();
        goals
            .filter(|goal| goal.weight > 0.0 && own[goal.pattern as usize] > 0.0)
            .filter(|goal| suited.is_empty() || suited.contains(&goal.pattern))
            .map(|goal| {
                let (own, all) = (own[goal.pattern as usize], raw[goal.pattern as usize]);
                (goal.pattern, scorer.worth(goal, all) * own / all)
            })
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(pattern, _)| pattern)
    };
    // A guard or a supporter whose company found no place was still chosen as one.
    let is_asked_for = |pattern: &Pattern| {
        matches!(pattern, Pattern::Guard | Pattern::Support)
            && scorer.tables.profile.weight(*pattern) > 0.0
    };
    main.or_else(|| suited.iter().copied().find(is_asked_for))
}

/// A side from which the treasure can be opened, with a wall at its back if there is one.
fn away_from_wall(site: &Site, cell: usize, objects: &[Object]) -> Option<Side> {
    let best = site.ways(cell).min_by_key(|&(side, front)| {
        let blocker = objects.iter().find(|object| object.cell == front);
        (
            blocker.is_some_and(|object| object.kind == Kind::Treasure),
            site.step(cell, side.opposite()) != site.len(),
            blocker.is_some(),
            site.depth[front],
        )
    });
    best.map(|(side, _)| side)
}

/// The side, clear of walls, toward the step that an enemy on high ground overlooks best.
fn toward_view(site: &Site, cell: usize) -> Option<Side> {
    let (floor, post) = (site.template.floor(), site.cell(cell));
    let mut sight = Sight::new(floor);
    let (target, _) = (site.path.iter())
        .map(|step| (site.cell(step.cell), view(site, cell, step)))
        .filter(|&(target, worth)| worth > 0.0 && sight.sees(post, target))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    (Side::ALL.into_iter())
        .filter(|side| floor.is_clear(post, side.step()))
        .max_by_key(|&side| along(target - post, side))
}

fn along(offset: Cell, side: Side) -> i32 {
    offset.x * side.step().x + offset.z * side.step().z
}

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
