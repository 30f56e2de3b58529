//! Fills one room: runs the search, and turns its result into spawns and warnings.

use crate::encounter::budget::RoomEntries;
use crate::encounter::floor::CellValues;
use crate::encounter::limits::Limits;
use crate::encounter::report;
use crate::encounter::report::check;
use crate::encounter::score::Scorer;
use crate::encounter::search::Method;
use crate::encounter::spawn::Evolved;
use crate::encounter::spawns::evolved;
use crate::layout::RoomId;
use crate::random::{Rng, stream};

/// The generator of one room's search. No other room uses it.
pub(crate) fn rng_of(seed: i64, room: RoomId) -> Rng {
    stream(seed, "evolve", room.0 as u64)
}

/// One room's evolved spawns, in its own cells.
pub(crate) fn fill(
    cell_values: &CellValues,
    room_entries: Option<&RoomEntries>,
    limits: Limits,
    method: Method,
    seed: i64,
    room: RoomId,
) -> Evolved {
    let plain = Scorer::new(cell_values, limits);
    let (mut warnings, asked) = (check::warnings(&plain, &limits), plain.limits);
    let scorer = plain.with_entries(room_entries);
    let objects = method.run(&scorer, &mut rng_of(seed, room), &mut |_, _, _| {});
    // The thesis's method may miss a minimum that could be met, so it gets no warning for that. If
    // the cells cannot hold the minimum, `check::warnings` has already said so.
    let is_exact = !matches!(method, Method::Thesis { .. })
        && limits.shortfall([0; _]) <= cell_values.used_room.free_cells.len();
    match (report::crowded_entrance(cell_values, &asked), room_entries) {
        (Some(crowded), _) => warnings.push(crowded),
        _ if !is_exact => {}
        (None, Some(room_entries)) => {
            warnings.extend(report::of_room(&scorer, room_entries, &asked, &objects))
        }
        (None, None) => warnings.extend(check::shortfall(&scorer, &objects)),
    }
    Evolved {
        spawns: evolved::to_spawns(&scorer, &objects, room),
        warnings,
    }
}
