//! Warnings about what a room or a table cannot give.
//!
//! No message holds a number that differs between two uses of one scene, so each is given once.

pub(super) mod check;
mod patterns;
mod table;

pub(super) use patterns::{crowded_entrance, few_cover_cells, of_unscorable, unscorable};
pub(super) use table::{of_room, of_table};
