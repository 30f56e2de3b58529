//! The released items of `undercroft::level`.

use std::error::Error;
use std::fmt::Debug;
use std::sync::Arc;

use undercroft::evolve::Spawn;
use undercroft::level::{Level, LoadError, Loaded};
use undercroft::space::{Door, Kit, Layout, Region, RoomId, SpaceError, Template};
use undercroft::{Cell, Unreadable};

implements!(Level: Clone, Debug);
const _: fn(&Level) -> Vec<RoomId> = Level::solution_route;
const _: fn(&Level) -> String = Level::to_json;
const _: fn(&Level) -> String = Level::hash;
const _: fn(&str, Arc<Kit>) -> Result<Loaded, LoadError> = Level::from_json;
const _: fn(Arc<Kit>, Layout, i64) -> Level = Level::new;
const _: fn(&Level) -> &Arc<Kit> = Level::kit;
const _: fn(&Level) -> &Arc<Layout> = Level::layout;
const _: fn(&Level) -> i64 = Level::seed;
const _: fn(&Level) -> &[Spawn] = Level::spawns;
const _: fn(&mut Level, Vec<Spawn>) = Level::set_spawns;
fn _level_room_ids(this: &Level) -> impl Iterator<Item = RoomId> + use<> {
    Level::room_ids(this)
}
const _: fn(&Level, RoomId) -> &Template = Level::template;
const _: fn(&Level) -> RoomId = Level::start;
const _: fn(&Level) -> Option<RoomId> = Level::goal;
const _: fn(&Level, Cell) -> Option<RoomId> = Level::room_at;
const _: fn(&Level, RoomId) -> &[(RoomId, usize)] = Level::neighbours;
const _: fn(&Level, RoomId) -> Region = Level::bounds;
const _: fn(&Level, RoomId) -> Vec<Cell> = Level::walkable_cells;
const _: fn(&Level, &Door) -> [Vec<Cell>; 2] = Level::thresholds;
const _: fn(&Level, RoomId) -> Option<&str> = Level::needs;
const _: fn(&Level, &Door) -> Option<RoomId> = Level::lock_of;
const _: fn(&Level, RoomId) -> Vec<RoomId> = Level::keys;

implements!(LoadError: Clone, Eq, Error, From<SpaceError>, From<Unreadable>);
const _: fn(Unreadable) -> LoadError = LoadError::Unreadable;
const _: fn(String) -> LoadError = LoadError::MissingScene;
const _: fn(String) -> LoadError = LoadError::ChangedScene;
const _: fn(SpaceError) -> LoadError = LoadError::Unsound;
const _: &[LoadError] = &[LoadError::TooLarge];

implements!(Loaded: Clone, Debug);
fields! {
    Loaded {
        level: Level,
        is_edited: bool,
    }
}
