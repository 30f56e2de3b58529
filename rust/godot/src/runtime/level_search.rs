//! The three stages as plain data, which any thread can run.

use std::sync::Arc;

use undercroft::encounter::{Evolved, Evolver};
use undercroft::layout::{Kit, Settings};
use undercroft::level::{Level, NavigationMesh, Navigator};
use undercroft::mission::NodeId;
use undercroft::style::made::{Draft, Maker};

use super::deriver::Deriver;
use super::workers::{alongside, in_parallel};
use crate::common::report::{message, warn};

pub struct LevelSearch {
    pub deriver: Deriver,
    pub kit: Arc<Kit>,
    pub maker: Maker,
    pub settings: Settings,
    pub evolver: Evolver,
    pub navigator: Option<Arc<Navigator>>,
}

/// A level that the search found, with its navigation mesh and its warnings.
pub struct FoundLevel {
    level: Level,
    mesh: Option<NavigationMesh>,
    warnings: Vec<String>,
}

impl FoundLevel {
    fn new(mut level: Level, evolved: Evolved, mesh: Option<NavigationMesh>) -> Self {
        level.set_spawns(evolved.spawns);
        Self {
            level,
            mesh,
            warnings: evolved.warnings,
        }
    }

    /// Logs the warnings, and returns the level and its mesh.
    pub fn accept(self) -> (Level, Option<NavigationMesh>) {
        self.warnings.iter().for_each(warn);
        (self.level, self.mesh)
    }
}

impl LevelSearch {
    /// Where the rooms of `seed` stand. It gives up after a stage once it
    /// `is_cancelled`.
    pub fn lay_out(&self, seed: i64, is_cancelled: impl Fn() -> bool) -> Result<Draft, String> {
        let go_on = || (!is_cancelled()).then_some(()).ok_or("Cancelled.");
        let mission = self.deriver.derive(seed)?;
        go_on()?;
        let draft =
            in_parallel(|| (self.maker).lay_out(&self.kit, &mission, None, &self.settings, seed));
        go_on()?;
        draft.map_err(message)
    }

    /// The level of a draft, with nothing in its rooms yet. The kit must have its made rooms.
    pub fn level(&self, draft: Draft, seed: i64) -> Result<Level, String> {
        let layout = draft.verify(&self.kit).map_err(message)?;
        Ok(Level::new(Arc::clone(&self.kit), layout, seed))
    }

    /// `level` with its spawns, and the result of `meanwhile`, which this thread runs on the
    /// level's rooms while others evolve them.
    pub fn fill_rooms<T>(
        &self,
        level: Level,
        meanwhile: impl FnOnce(&Level) -> T,
    ) -> Result<(FoundLevel, T), String> {
        let seed = level.seed();
        let evolve = || self.evolver.evolve(&self.kit, level.layout(), seed);
        let fill_rooms = || rayon::join(evolve, || self.mesh(&level));
        let ((evolved, mesh), made) = alongside(fill_rooms, || meanwhile(&level));
        Ok((
            FoundLevel::new(level, evolved.map_err(message)?, mesh),
            made,
        ))
    }

    /// Where the rooms of `level` stand once its deferred `node` is resolved.
    pub fn resolve(&self, level: &Level, node: NodeId, seed: i64) -> Result<Draft, String> {
        let old = &**level.layout();
        let mission = self.deriver.resolve(old.mission(), node, seed)?;
        in_parallel(|| (self.maker).lay_out(&self.kit, &mission, Some(old), &self.settings, seed))
            .map_err(message)
    }

    /// `level` with the new rooms of the `draft` that [`Self::resolve`] gave.
    pub fn grow(&self, level: &Level, draft: Draft, seed: i64) -> Result<FoundLevel, String> {
        let (kit, old) = (&self.kit, level.layout());
        let layout = draft.verify(kit).map_err(message)?;
        let old_rooms = old.rooms().len();
        let evolved = in_parallel(|| {
            self.evolver
                .extend(kit, &layout, old_rooms, level.spawns(), seed)
        });
        let grown = Level::new(Arc::clone(kit), layout, level.seed());
        let mesh = self.mesh(&grown);
        Ok(FoundLevel::new(grown, evolved.map_err(message)?, mesh))
    }

    fn mesh(&self, level: &Level) -> Option<NavigationMesh> {
        self.navigator
            .as_ref()
            .map(|navigator| navigator.mesh(level.layout()))
    }
}
