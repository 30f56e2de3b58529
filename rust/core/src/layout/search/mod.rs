//! The layout search. `docs/internals/layout-search.md` explains it, with a picture.
//!
//! 1. `restarts` runs several attempts in parallel, each with its own plan.
//! 2. An `attempt` makes one move at a time, and backtracks when a move fails. A move either closes
//!    a `chain` of a cycle, or uses `place` to add one room of a side branch.
//! 3. `score` ranks the attempts that finished.
//! 4. The best one gets `shortcuts` and `fillers`, and goes to the verifier.
//! 5. If no attempt gives a valid layout, the search restarts with a new plan.
//!
//! All of these work on a `state`, whose `board` holds the placed rooms. `tuning` holds the numbers
//! that were found by trial.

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
use super::refit::Lifted;
use super::settings::Settings;
use crate::mission::Mission;
use restarts::LayoutSearch;

pub use graph_drawing::draw_graph;

impl Kit {
    /// Builds a mission from these rooms. The same inputs and seed give the same layout.
    ///
    /// ```
    /// use undercroft::layout::{Settings, SpaceErrorKind};
    /// # use undercroft::room::{RoomSpec, Template};
    /// # let text = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kits/starter.json"));
    /// # let specs: Vec<RoomSpec> = serde_json::from_str(text)?;
    /// # let rooms = specs.into_iter().map(|spec| Template::new(spec).map(std::sync::Arc::new));
    /// # let kit = undercroft::layout::Kit::new(rooms.collect::<Result<_, _>>()?)?;
    /// # let mission = undercroft::mission::Grammar::parse(r#"{
    /// #     "start": "Start",
    /// #     "symbols": {"Start": {"terminal": false}, "entrance": {}, "goal": {}},
    /// #     "rules": [{"left": "1:Start", "right": "1:entrance => 2:goal"}]
    /// # }"#)?.derive(7)?;
    ///
    /// let mut settings = Settings::default();
    /// let layout = kit.lay_out(&mission, &settings, 7)?;
    /// assert!(layout.room_of(mission.goal()).is_some());
    ///
    /// settings.candidates = 0;
    /// let error = kit.lay_out(&mission, &settings, 7).unwrap_err();
    /// assert_eq!(error.kind(), SpaceErrorKind::InvalidSetting);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lay_out(
        &self,
        mission: &Mission,
        settings: &Settings,
        seed: i64,
    ) -> Result<Layout, SpaceError> {
        Ok(self.search(mission, None, settings, seed)?.0)
    }

    /// Adds rooms to `layout` for the new nodes of `mission`. That must be the layout's own
    /// mission, with some deferred nodes resolved.
    ///
    /// Every existing room and door keeps its place and its number.
    pub fn extend(
        &self,
        layout: &Layout,
        mission: &Mission,
        settings: &Settings,
        seed: i64,
    ) -> Result<Layout, SpaceError> {
        Ok(self.search(mission, Some(layout), settings, seed)?.0)
    }

    /// Places the lifted rooms of a saved layout again. Every room and door keeps its number.
    pub(super) fn repair(
        &self,
        lifted: &Lifted,
        settings: &Settings,
        seed: i64,
    ) -> Result<Layout, SpaceError> {
        let search = LayoutSearch {
            kit: self,
            mission: lifted.old.mission,
            earlier: None,
            lifted: Some(lifted),
            settings,
            seed,
            is_strict: settings.strict,
        };
        Ok(search.run()?.0)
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
            lifted: None,
            settings,
            seed,
            is_strict: settings.strict,
        };
        search.run()
    }
}
