//! The verifier. It reads a layout's cells as a player would meet them, and shares no logic with
//! the search.

mod cells;
mod counts;
mod level_map;
mod parts;
mod passages;
mod play;

use super::error::SpaceError;
use super::kit::Kit;
use super::placed::{Layout, RoomId};

pub(super) use counts::check_counts;
pub(crate) use level_map::LevelMap;
pub(super) use parts::{Index, index};
pub(super) use passages::check_passages;

/// Checks guarantees 1 to 4 on a layout whose parts refer to each other properly.
pub(super) fn check(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    cells::crossings(kit, layout)?;
    passages::check_doors(layout)?;
    play::check(kit, layout)
}

fn unsound(cause: &str, message: String) -> SpaceError {
    SpaceError::new(cause, format!("The level is not sound: {message}."))
}

fn room_name(kit: &Kit, layout: &Layout, id: RoomId) -> String {
    format!(
        "room {} (\"{}\")",
        id.0,
        kit.template(layout.room(id).template).spec().name
    )
}
