//! The kinds of door. A mission node that is a door has no room, and stands between two rooms.
//!
//! To add a kind:
//!
//! 1. Add it to [`DoorKind`] and [`DoorKind::ALL`], and check each method here. Add it to the two
//!    messages in `grammar/read_symbol.rs`.
//! 2. Say in `add_door` in `solve/map.rs` in which directions it can be passed. Otherwise it is
//!    two-way. If passing it changes what is open, it also needs rules in `solve/player.rs`.
//! 3. Search the repository for the most similar kind, as `DoorKind::Shortcut` and as `"shortcut"`.
//!    The solver, the plan, the navigation mesh, the minimap, the editor's scripts and the starter
//!    kit's door scenes each treat some kinds specially.
//! 4. Teach it to the two independent checks: `solve/brute_force_tests.rs`, and the judge in the
//!    repository's `tests/judge/`.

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
