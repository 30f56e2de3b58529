//! The layout search.
//!
//! A [`Plan`] says which room lies behind which. An [`Attempt`] builds it: each cluster of cycles
//! chain by chain, and then its side branches, backtracking where it is stuck. Several attempts run
//! at once, and the best is kept. When all fail, the search starts again with new plans. Spare
//! doorways are dealt with last, and the verifier has the final word.

mod attempt;
mod board;
mod chain;
mod chain_end;
mod cluster;
mod corridors;
mod exits;
mod fillers;
mod gap_cost;
mod graph_drawing;
mod leaks;
mod obstacle;
mod place;
mod reserve;
mod restarts;
mod resume;
mod room_weights;
mod route;
mod score;
mod shortcuts;
mod sketch;
mod spare;
mod state;
mod task;
mod tuning;

use super::error::SpaceError;
use super::kit::Kit;
use super::placed::Layout;
use super::settings::Settings;
use crate::mission::Mission;
use restarts::LayoutSearch;

pub use graph_drawing::draw_graph;

impl Kit {
    /// Builds a mission from these rooms. The same inputs and seed give the same layout.
    pub fn lay_out(
        &self,
        mission: &Mission,
        settings: &Settings,
        seed: i64,
    ) -> Result<Layout, SpaceError> {
        Ok(self.search(mission, None, settings, seed)?.0)
    }

    /// Grows `layout` to fit `mission`, which is its own with deferred nodes resolved.
    ///
    /// Every room and door keeps its place and its number.
    pub fn extend(
        &self,
        layout: &Layout,
        mission: &Mission,
        settings: &Settings,
        seed: i64,
    ) -> Result<Layout, SpaceError> {
        Ok(self.search(mission, Some(layout), settings, seed)?.0)
    }

    /// A layout, and how many others the verifier rejected on the way to it.
    pub(crate) fn search(
        &self,
        mission: &Mission,
        earlier: Option<&Layout>,
        settings: &Settings,
        seed: i64,
    ) -> Result<(Layout, usize), SpaceError> {
        let search = LayoutSearch {
            kit: self,
            mission,
            earlier,
            settings,
            seed,
        };
        search.run()
    }
}
