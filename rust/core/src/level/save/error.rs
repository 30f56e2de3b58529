//! Why a saved level cannot be loaded.

use super::format::MAX_BYTES;
use crate::Unreadable;
use crate::layout::SpaceError;

/// Text that is not a level, or a level that does not suit the rooms at hand.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    #[error(
        "The saved level is past the limit of {} MB. Pass the text that to_json() returned.",
        MAX_BYTES >> 20
    )]
    TooLarge,
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error(
        "The saved level uses the room scene \"{0}\", which is not in SpaceBuilder.rooms. Add it \
         there, or generate a new level."
    )]
    MissingScene(String),
    #[error(
        "The outline or the doorways of the room scene \"{0}\" have changed since the level was \
         saved, and its mission cannot be laid out again with these rooms. Add a copy of the old \
         scene to SpaceBuilder.rooms, with a weight of 0."
    )]
    ChangedScene(String),
    #[error(
        "The saved level is damaged, or the roles of its items have changed: {0} Load an intact \
         copy, or generate a new level."
    )]
    Unsound(#[from] SpaceError),
}
