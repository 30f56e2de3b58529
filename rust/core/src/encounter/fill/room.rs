//! Fills one room: runs the search, and turns its result into spawns and warnings.

use crate::encounter::budget::Stock;
use crate::encounter::floor::Tables;
use crate::encounter::limits::Limits;
use crate::encounter::report;
use crate::encounter::report::check;
use crate::encounter::score::Scorer;
use crate::encounter::search::Method;
use crate::encounter::spawn::Evolved;
use crate::encounter::spawns::evolved;
use crate::layout::RoomId;
use crate::random::{Rng, stream};

/// The generator of one room's search. No other room draws from it.
pub(crate) fn rng_of(seed: i64, room: RoomId) -> Rng {
    stream(seed, "evolve", room.0 as u64)
}

/// One room's evolved spawns, in its own cells.
pub(crate) fn fill(
    tables: &Tables,
    stock: Option<&Stock>,
    limits: Limits,
    method: Method,
    seed: i64,
    room: RoomId,
) -> Evolved {
    let plain = Scorer::new(tables, limits);
    let (mut warnings, asked) = (check::doubts(&plain, &limits), plain.limits);
    let scorer = plain.with_stock(stock);
    let objects = method.run(&scorer, &mut rng_of(seed, room), &mut |_, _, _| {});
    // The thesis's method may miss a minimum for no reason but its own, and `doubts` has told of
    // one that the cells cannot hold.
    let is_exact = !matches!(method, Method::Thesis { .. })
        && limits.shortfall([0; _]) <= tables.site.genes.len();
    match (report::crowded_entrance(tables, &asked), stock) {
        (Some(crowded), _) => warnings.push(crowded),
        _ if !is_exact => {}
        (None, Some(stock)) => warnings.extend(report::of_room(&scorer, stock, &asked, &objects)),
        (None, None) => warnings.extend(check::shortfall(&scorer, &objects)),
    }
    Evolved {
        spawns: evolved::spawns(&scorer, &objects, room),
        warnings,
    }
}
