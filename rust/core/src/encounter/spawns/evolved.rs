//! Turns evolved objects into spawns: what each serves, where it looks and where it walks.

use super::patrol::{along, patrol_route};
use crate::Side;
use crate::encounter::budget::SpawnEntry;
use crate::encounter::floor::{Sight, UsedRoom, view};
use crate::encounter::pattern::{Kind, Pattern, PerPattern};
use crate::encounter::score::{Object, Scorer, cells_of};
use crate::encounter::spawn::Spawn;
use crate::layout::RoomId;

/// The spawns of an encounter, in the room's own cells.
pub(crate) fn to_spawns(scorer: &Scorer, objects: &[Object], room: RoomId) -> Vec<Spawn> {
    let used_room = &scorer.cell_values.used_room;
    let raw = scorer.raw(objects);
    let to_spawn = |&object: &Object| {
        let pattern = served(scorer, object, objects, &raw);
        let facing = match (object.kind, pattern) {
            (Kind::Treasure, _) => away_from_wall(used_room, object.cell, objects),
            (_, Some(Pattern::HighGround)) => toward_view(used_room, object.cell),
            _ => None,
        };
        let facing = facing.or_else(|| used_room.toward_origin(object.cell));
        let cell = used_room.cell(object.cell);
        let mut spawn = Spawn::new(
            room,
            object.kind.name(),
            cell,
            facing.unwrap_or(Side::North),
        );
        spawn.pattern = pattern;
        spawn.variant = entry_of(scorer, object).map(|entry| entry.id.clone());
        if pattern == Some(Pattern::Patrol) {
            let radius = scorer.cell_values.profile.patrol_radius.cast_unsigned();
            spawn.waypoints = patrol_route(scorer.cell_values, object.cell, radius, objects);
        }
        spawn
    };
    objects.iter().map(to_spawn).collect()
}

fn entry_of<'a>(scorer: &Scorer<'a>, object: Object) -> Option<&'a SpawnEntry> {
    Some(&scorer.room_entries?.entry_places.table.entries()[object.entry()])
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
        let scored_patterns = scorer.scored_patterns.iter();
        scored_patterns
            .filter(|scored| scored.weight > 0.0 && own[scored.pattern as usize] > 0.0)
            .filter(|scored| suited.is_empty() || suited.contains(&scored.pattern))
            .map(|scored| {
                let (own, all) = (own[scored.pattern as usize], raw[scored.pattern as usize]);
                (scored.pattern, scorer.worth(scored, all) * own / all)
            })
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(pattern, _)| pattern)
    };
    // An entry that was chosen for guard or support keeps that pattern, even if its partners found
    // no place.
    let is_asked_for = |pattern: &Pattern| {
        matches!(pattern, Pattern::Guard | Pattern::Support)
            && scorer.cell_values.profile.weight(*pattern) > 0.0
    };
    main.or_else(|| suited.iter().copied().find(is_asked_for))
}

/// A side from which the treasure can be opened, with a wall at its back if there is one.
fn away_from_wall(used_room: &UsedRoom, cell: usize, objects: &[Object]) -> Option<Side> {
    let best = used_room.ways(cell).min_by_key(|&(side, front)| {
        let blocker = objects.iter().find(|object| object.cell == front);
        (
            blocker.is_some_and(|object| object.kind == Kind::Treasure),
            used_room.step(cell, side.opposite()) != used_room.len(),
            blocker.is_some(),
            used_room.depth[front],
        )
    });
    best.map(|(side, _)| side)
}

/// The side, clear of walls, toward the step that an enemy on high ground overlooks best.
fn toward_view(used_room: &UsedRoom, cell: usize) -> Option<Side> {
    let (floor, post) = (used_room.template.floor(), used_room.cell(cell));
    let mut sight = Sight::new(floor);
    let (target, _) = used_room
        .path
        .iter()
        .map(|step| (used_room.cell(step.cell), view(used_room, cell, step)))
        .filter(|&(target, worth)| worth > 0.0 && sight.sees(post, target))
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    Side::ALL
        .into_iter()
        .filter(|side| floor.is_clear(post, side.step()))
        .max_by_key(|&side| along(target - post, side))
}
