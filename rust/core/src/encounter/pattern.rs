//! The gameplay patterns, and the kinds of object that they place.
//!
//! To add a pattern:
//!
//! 1. Add it at the end of [`Pattern`] and of [`Pattern::ALL`], and check each method here.
//! 2. Write its formula in `floor/cell_values.rs`, and say in `report/patterns.rs` what a room needs
//!    for it. A pattern that depends on pairs of objects, as guard and support do, also needs code
//!    in `score/`.
//! 3. In the bindings' `authoring/encounter_profile.rs`, add a field, and a line in both `to_core`
//!    and `from_core`.
//! 4. Test it in `tests/evolve/patterns.rs`, and repeat its formula in `plain_raw` in
//!    `tests/evolve/properties.rs`. The repository's `tests/evolve/room_test.gd` also lists the patterns.
//! 5. Run `cargo run -p undercroft --example draw_patterns`, and commit the two new pictures.
//! 6. Describe it in `docs/reference/patterns.md` and `docs/guides/tune-encounters.md`.

use serde::{Deserialize, Serialize};

/// Something that a designer can ask of a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Pattern {
    /// Enemies stand by treasures and exits.
    Guard,
    /// Enemies stand on the main path.
    Block,
    /// Enemies wait beside the main path.
    Intercept,
    /// Enemies have room to move.
    Patrol,
    /// Enemies cover each other, away from the main path.
    Support,
    /// Enemies look down on the main path, late in it.
    HighGround,
    /// Enemies hide near the entrance.
    Ambush,
    /// Traps lie where they are hard to avoid.
    Trap,
}

/// A value for each pattern, at `pattern as usize`.
pub(crate) type PerPattern<T> = [T; Pattern::ALL.len()];

impl Pattern {
    pub const ALL: &[Self] = &[
        Self::Guard,
        Self::Block,
        Self::Intercept,
        Self::Patrol,
        Self::Support,
        Self::HighGround,
        Self::Ambush,
        Self::Trap,
    ];

    /// The name in profiles, saved levels and tables.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Guard => "guard",
            Self::Block => "block",
            Self::Intercept => "intercept",
            Self::Patrol => "patrol",
            Self::Support => "support",
            Self::HighGround => "high_ground",
            Self::Ambush => "ambush",
            Self::Trap => "trap",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|own| own.name() == name)
    }

    pub(crate) const fn needs_path(self) -> bool {
        !matches!(self, Self::Guard | Self::Patrol)
    }

    /// Whether objects of a kind add to this pattern.
    pub(crate) fn brings(self, kind: Kind) -> bool {
        self.subject() == kind || (self, kind) == (Self::Guard, Kind::Treasure)
    }

    /// The kind of object whose cell, taken alone, adds to this pattern.
    pub(crate) const fn subject(self) -> Kind {
        match self {
            Self::Trap => Kind::Trap,
            _ => Kind::Enemy,
        }
    }
}

/// What evolution can put in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    Enemy,
    /// Solid: nobody walks through it.
    Treasure,
    Trap,
}

/// A value for each kind, at `kind as usize`.
pub(crate) type PerKind<T> = [T; 3];

impl Kind {
    pub const ALL: &[Self] = &[Self::Enemy, Self::Treasure, Self::Trap];

    /// The kind of its [`Spawn`](super::Spawn).
    pub const fn name(self) -> &'static str {
        match self {
            Self::Enemy => "enemy",
            Self::Treasure => "treasure",
            Self::Trap => "trap",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// The name in a profile's limits, as in `max_enemies`.
    pub(crate) const fn plural(self) -> &'static str {
        match self {
            Self::Enemy => "enemies",
            Self::Treasure => "treasures",
            Self::Trap => "traps",
        }
    }
}
