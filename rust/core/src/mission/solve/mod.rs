//! The solver: what a player can reach, and whether any order of play loses the game.
//!
//! A [`PlayMap`] describes a mission or a built level. Where the player can always walk back, their
//! position does not matter, and `reach` and `stranding` answer from the set of completed nodes
//! alone. Where they cannot, `drop_search` follows them from place to place by the rules in `player`.

#[cfg(test)]
mod brute_force_tests;
mod drops;
mod gate_set;
mod goal_relevance;
mod map;
mod player;
mod reach;
#[cfg(test)]
mod reach_tests;
mod route;
mod spent_keys;
mod stranding;
mod verdict;

pub(super) use gate_set::GateSet;
pub(crate) use map::PlayMap;
pub(crate) use reach::Vertex;
pub(super) use spent_keys::unopened_lock;
pub(crate) use verdict::PlayProblem;
