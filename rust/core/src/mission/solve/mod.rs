//! The solver: finds what a player can reach, and whether any order of play loses the game.
//!
//! 1. `map` describes a mission or a built level as places and steps.
//! 2. `reach` finds what can be reached, and which gates come before it.
//! 3. `stranding` looks for an order of play that loses by spending keys or closing nodes. It
//!    assumes that the player can always walk back, so their position does not matter.
//! 4. `drops` handles maps with one-way steps. It follows the player by the rules in `player`.
//!
//! `verdict` runs these checks. `route` finds one way to win.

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
