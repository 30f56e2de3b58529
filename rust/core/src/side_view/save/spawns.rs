//! Moving the spawns that a patch has walled in.

use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::kit::Kit;
use crate::side_view::plan::Plan;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

/// How many tiles away a free place is looked for.
const RADIUS: i32 = 32;

/// Moves each blocked spawn in a piece that has `changed` to the nearest free place. Returns a
/// warning if any moved.
pub(super) fn free(kit: &Kit, plan: &mut Plan, changed: &[bool]) -> Option<String> {
    let pieces = plan.pieces.iter().zip(changed).filter(|it| *it.1);
    let rects = pieces.map(|(it, _)| kit.shapes[it.scene].matter.rect.moved(it.cell));
    // A spawn may stand on a chunk, outside its cells.
    let patched: Vec<Rect> = rects.map(|rect| rect.grown(1)).collect();
    if patched.is_empty() {
        return None;
    }
    let terrain = plan.terrain(kit);
    let mut offsets: Vec<Point> = Rect::new(0, 0, 1, 1).grown(RADIUS).cells().collect();
    offsets.sort_by_key(|it| it.x * it.x + it.y * it.y);
    let mut moved = Vec::new();
    for spawn in &mut plan.spawns {
        let is_end = [Spawn::START, Spawn::EXIT].contains(&&*spawn.kind);
        let size = if is_end { plan.jump.body } else { spawn.size };
        let body = |cell| Rect::standing(cell, size);
        let is_authored = spawn.piece.map(|it| plan.pieces[it]).is_some_and(|piece| {
            let mut own = kit.pieces[piece.scene].spawns.iter();
            own.any(|it| it.kind == spawn.kind && it.cell + piece.cell == spawn.cell)
        });
        let needs_floor = is_end || [Spawn::ENEMY, Spawn::TRAP].contains(&&*spawn.kind);
        let is_fine =
            is_clear(&terrain, body(spawn.cell)) && (!is_end || stands(&terrain, body(spawn.cell)));
        let is_near = || {
            patched
                .iter()
                .any(|it| it.overlap(body(spawn.cell)).area() > 0)
        };
        if is_fine || (is_authored && !is_end) || !is_near() {
            continue;
        }
        let is_free = |&cell: &Point| {
            let range = spawn.range().moved(cell - spawn.cell);
            plan.bounds.encloses(range)
                && is_clear(&terrain, body(cell))
                && (!needs_floor || stands(&terrain, body(cell)))
        };
        if let Some(cell) = offsets.iter().map(|&it| spawn.cell + it).find(is_free) {
            moved.push(format!("the {} at {}", spawn.kind, spawn.cell));
            spawn.cell = cell;
        }
    }
    let more = match moved.len() {
        0 => return None,
        1 => String::new(),
        count => format!(" and {} more", count - 1),
    };
    Some(format!(
        "The saved place of {}{more} is no longer free, since the terrain has changed. It was moved \
         to the nearest free place.",
        moved[0]
    ))
}

fn is_clear(terrain: &Grid<Matter>, body: Rect) -> bool {
    let mut cells = body.overlap(terrain.rect).cells();
    cells.all(|cell| terrain.get(cell).is_none_or(Matter::is_passable))
}

fn stands(terrain: &Grid<Matter>, body: Rect) -> bool {
    let mut under = body.columns().map(|x| Point::new(x, body.rows().end));
    under.any(|cell| terrain.get(cell).is_some_and(Matter::is_floor))
}
