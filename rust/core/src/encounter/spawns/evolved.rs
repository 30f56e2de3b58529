//! Turns evolved objects into spawns: what each serves, where it looks and where it walks.

use super::patrol::{along, round};
use crate::Side;
use crate::encounter::budget::SpawnEntry;
use crate::encounter::floor::{Sight, Site, view};
use crate::encounter::pattern::{Kind, Pattern, PerPattern};
use crate::encounter::score::{Object, Scorer, cells_of};
use crate::encounter::spawn::Spawn;
use crate::layout::RoomId;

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
