//! Why a side-view level could not be made or loaded.

use super::geometry::Point;
use super::openings::Openings;
use crate::Unreadable;

/// Why a side-view level could not be made or loaded. Each message names the cause and the remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SideError {
    #[error("{name} is {value}, but it must be {allowed}.")]
    Setting {
        name: String,
        value: String,
        allowed: String,
    },
    #[error("{piece}: {problem}.")]
    Piece { piece: String, problem: String },
    #[error(
        "No template has the room type \"{0}\". Add a PlatformRoom scene with exactly those \
         openings and a weight above 0 to `templates`."
    )]
    NoTemplate(Openings),
    #[error(
        "{piece}: the route \"{route}\" cannot be jumped from {from} to {to}. Clear the terrain \
         and traps between its ends, leave headroom above it, or raise the jump model's reach."
    )]
    Unjumpable {
        piece: String,
        route: String,
        from: Point,
        to: Point,
    },
    #[error(
        "{0} has no anchor. Add a ChunkAnchor where the player could stand on it or step onto it."
    )]
    NoAnchor(String),
    #[error(
        "The board has no free cell: it is all holes or outside `bounds`. Remove a hole, or \
         change `bounds` or `iterations`."
    )]
    NoBoard,
    #[error(
        "The level would be {width} x {height} tiles, past the limit of {cells} tiles in all and \
         {side} on a side. Lower {remedy}."
    )]
    TooLarge {
        width: i64,
        height: i64,
        cells: i64,
        side: i32,
        remedy: &'static str,
    },
    #[error(
        "The TileSet of the layer \"{layer}\" has no {kind} tile, which the generator needs for \
         {purpose}. Give a tile such a collision polygon."
    )]
    NoTile {
        layer: String,
        kind: &'static str,
        purpose: &'static str,
    },
    #[error(
        "No chunk fits a level of {0} tiles. Raise `size`, or add smaller chunks with a \
         frequency above 0."
    )]
    NothingFits(Point),
    #[error(
        "The level cannot be finished: {0}. Add a route or platforms there, clear the way, or \
         raise the jump model's reach."
    )]
    Unfinishable(String),
    #[error("The saved level cannot be loaded: {0}.")]
    Saved(String),
    #[error(
        "The saved level cannot be loaded: {0}. Add a copy of the old scene, with a weight or \
         frequency of 0."
    )]
    Outdated(String),
    #[error(
        "{iterations} iterations could give {rooms} rooms of {tiles} tiles each, past the limit of \
         {limit} tiles in all. Lower `iterations` to {most}, or set `bounds`."
    )]
    TooManyRooms {
        iterations: i32,
        rooms: usize,
        tiles: i64,
        limit: i64,
        most: i32,
    },
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
}

impl SideError {
    pub(super) fn setting(name: &str, value: impl ToString, allowed: impl ToString) -> Self {
        Self::Setting {
            name: format!("`{name}`"),
            value: value.to_string(),
            allowed: allowed.to_string(),
        }
    }
}

/// Refuses a whole number outside `low..=high`.
pub(super) fn within(name: &str, value: i32, low: i32, high: i32) -> Result<(), SideError> {
    if (low..=high).contains(&value) {
        return Ok(());
    }
    let allowed = format!("from {low} to {high}");
    Err(SideError::setting(name, value, allowed))
}

/// Whether a roulette can take this weight.
pub(super) fn is_weight(weight: f64) -> bool {
    (0.0..=1e9).contains(&weight)
}

/// What [`is_weight`] allows, for messages.
pub(super) const WEIGHTS: &str = "from 0 to 1,000,000,000";

/// Refuses a level of more than `cells` tiles, or one whose cells a TileMapLayer cannot save.
pub(super) fn check_size(
    (width, height): (i64, i64),
    cells: i64,
    remedy: &'static str,
) -> Result<(), SideError> {
    let side = Point::REACH;
    if width.max(height) <= side.into() && width * height <= cells {
        return Ok(());
    }
    Err(SideError::TooLarge {
        width,
        height,
        cells,
        side,
        remedy,
    })
}
