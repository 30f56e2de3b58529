//! SideLevel and SideSpawn: the level that a game gets.

mod side_level;
mod spawn;

pub use side_level::SideLevel;
