pub(super) mod evolved;
mod free_cells;
mod mission;
mod patrol;
pub(crate) mod spawn_ids;

pub(crate) use free_cells::{FreeCells, is_walk};
pub(crate) use mission::{GOAL, KEY, LOCK, MissionSpawns};
