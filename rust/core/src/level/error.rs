//! Why a saved level cannot be loaded.

use super::saved::{MAX_BYTES, VERSION};
use crate::space::SpaceError;

/// Text that is not a level, or a level that does not suit the rooms at hand.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    #[error(
        "The saved level is past the limit of {} MB. Pass the text that to_json() returned.",
        MAX_BYTES >> 20
    )]
    TooLarge,
    #[error(
        "The saved level is empty. Pass the text that to_json() returned, and check that its file \
         could be read."
    )]
    Empty,
    #[error(
        "load_level was given a path, not a level. Pass the file's text: \
         FileAccess.get_file_as_string(path)."
    )]
    Path,
    #[error("The saved level is damaged: {0}. Load an intact copy, or generate a new level.")]
    Damaged(String),
    #[error(
        "The saved level has format version {0}, and this release reads up to version {VERSION}. \
         Load it with a newer release of Undercroft."
    )]
    Newer(u64),
    #[error(
        "The saved level uses the room scene \"{0}\", which is not in SpaceBuilder.rooms. Add it \
         there, or generate a new level."
    )]
    MissingScene(String),
    #[error(
        "The cells or markers of the room scene \"{0}\" have changed since the level was saved. \
         Restore the scene, and make your change in a copy of it, or generate a new level."
    )]
    ChangedScene(String),
    #[error(
        "The saved level is damaged, or the roles of its items have changed: {0} Load an intact \
         copy, or generate a new level."
    )]
    Unsound(#[from] SpaceError),
}
