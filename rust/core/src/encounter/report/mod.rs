//! Errors and warnings about what a room or a spawn table cannot give.
//!
//! `check` looks at a room's profile and size, `patterns` at the patterns that cannot score in it,
//! and `table` at the spawn table. No warning holds a number that differs between two uses of one
//! scene, so each is given only once.

pub(super) mod check;
mod patterns;
mod table;

pub(super) use patterns::{crowded_entrance, few_cover_cells, of_unscorable, unscorable};
pub(super) use table::{of_room, of_table};
