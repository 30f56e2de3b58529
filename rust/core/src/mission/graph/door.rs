//! The kinds of door. A mission node that is a door has no room, and stands between two rooms.
//!
//! To add a kind, add it to [`DoorKind`] and [`DoorKind::ALL`], and to the message in
//! `grammar/read_symbol.rs`. `add_door` in `solve/map.rs` says in which directions it can be
//! passed. If passing it changes what is open, it also needs rules in `solve/player.rs`.

use serde::{Deserialize, Serialize};

/// How a door is passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DoorKind {
    #[default]
    TwoWay,
    /// Passed in one direction only.
    OneWay,
    /// Opened from one side only, and two-way from then on.
    Shortcut,
    /// Two-way. The goal never depends on finding it.
    Secret,
}

impl DoorKind {
    pub const ALL: &[Self] = &[Self::TwoWay, Self::OneWay, Self::Shortcut, Self::Secret];

    /// The name that grammars and saved levels use.
    pub fn name(self) -> &'static str {
        match self {
            Self::TwoWay => "two_way",
            Self::OneWay => "one_way",
            Self::Shortcut => "shortcut",
            Self::Secret => "secret",
        }
    }

    pub(crate) fn has_direction(self) -> bool {
        matches!(self, Self::OneWay | Self::Shortcut)
    }
}
