//! Runs the stages for many seeds. The [`Report`] tells what fails, how the sizes vary, and which
//! rules and rooms are never used.

mod measures;
mod outcome;
mod report;

use std::sync::Arc;

use rayon::prelude::*;

use crate::Registers;
use crate::encounter::Evolver;
use crate::layout::{Kit, Settings, SpaceError};
use crate::level::Level;
use crate::mission::{DeriveError, Grammar, NodeId};
use crate::style::made::Maker;
use outcome::Outcome;

pub use measures::Measures;
pub use report::{Failure, Report, Spread};

/// Seeds are run this many at a time, which bounds the memory that their outcomes take.
const BATCH: usize = 1024;
/// A deferred symbol may defer again without end, so a seed follows this many at most.
const MAX_RESOLUTIONS: usize = 16;

/// The stages to run, and what they have given so far.
pub struct Survey {
    grammar: Arc<Grammar>,
    registers: Registers,
    space: Option<(Arc<Kit>, Settings, Option<Evolver>)>,
    maker: Maker,
    report: Report,
}

impl Survey {
    /// A survey of missions alone.
    pub fn new(grammar: Arc<Grammar>, registers: Registers) -> Self {
        Self {
            report: Report::new(&grammar),
            grammar,
            registers,
            space: None,
            maker: Maker::default(),
        }
    }

    /// Also lays each mission out and, given an evolver, fills its rooms.
    #[must_use]
    pub fn with_rooms(
        mut self,
        kit: Arc<Kit>,
        settings: Settings,
        evolver: Option<Evolver>,
    ) -> Self {
        self.report.expect_rooms(&kit);
        self.space = Some((kit, settings, evolver));
        self
    }

    /// Also makes rooms with these styles. They are surveyed as plans, without their pieces.
    #[doc(hidden)]
    #[must_use]
    pub fn with_styles(self, maker: Maker) -> Self {
        Self { maker, ..self }
    }

    /// Runs these seeds in parallel and adds them to the report, which no thread count changes.
    pub fn run(&mut self, seeds: impl IntoIterator<Item = i64>) {
        let mut seeds = seeds.into_iter().peekable();
        while seeds.peek().is_some() {
            let batch: Vec<i64> = seeds.by_ref().take(BATCH).collect();
            let outcomes: Vec<Outcome> = batch
                .par_iter()
                .map(|&seed| {
                    let mut outcome = Outcome::default();
                    outcome.failure = self.try_seed(seed, &mut outcome).err();
                    outcome
                })
                .collect();
            for (seed, outcome) in batch.into_iter().zip(outcomes) {
                self.report.add(seed, outcome);
            }
        }
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Measures the level as it is generated, and then resolves its deferred nodes as a game would.
    fn try_seed(&self, seed: i64, outcome: &mut Outcome) -> Result<(), (String, String)> {
        let underived = |error: DeriveError| (error.cause(), error.to_string());
        let unbuilt = |error: SpaceError| (error.cause().to_owned(), error.to_string());
        let mut mission = self
            .grammar
            .derive_with(seed, &self.registers)
            .map_err(underived)?;
        outcome.nodes = Some(mission.nodes().len());
        outcome.mission_route = Some(mission.depth(mission.goal()) + 1);
        outcome.note_rules(&mission);
        let lay_out = |kit: &Arc<Kit>, mission: &_, earlier: Option<&_>, settings| {
            let draft = self.maker.lay_out(kit, mission, earlier, settings, seed)?;
            let (kit, rejections) = (draft.planned_kit(kit, &self.maker)?, draft.rejections);
            let layout = draft.verify(&kit)?;
            Ok((Level::new(kit, layout, seed), rejections))
        };
        let mut built = None;
        if let Some((kit, settings, evolver)) = &self.space {
            let (mut level, rejections) =
                lay_out(kit, &mission, None, settings).map_err(unbuilt)?;
            let kit = &Arc::clone(level.kit());
            outcome.rejections = rejections;
            outcome.rooms = Some(level.layout().rooms().len());
            outcome.route = Some(level.solution_route().len()).filter(|&rooms| rooms > 0);
            outcome.note_rooms(kit, level.layout());
            if let Some(evolver) = evolver {
                let evolver = self.maker.evolver(evolver, kit);
                let evolved = evolver.evolve(kit, level.layout(), seed);
                let evolved = evolved.map_err(|it| (it.faults()[0].clone(), it.to_string()))?;
                level.set_spawns(evolved.spawns);
            }
            outcome.measures = Measures::of(&level, evolver.is_some());
            built = Some(level);
        }
        for _ in 0..MAX_RESOLUTIONS {
            let Some(node) = mission.nodes().iter().position(|node| node.deferred) else {
                break;
            };
            let resolved = self
                .grammar
                .resolve(&mission, NodeId(node), seed, &self.registers);
            mission = resolved.map_err(underived)?;
            outcome.note_rules(&mission);
            if let (Some((_, settings, _)), Some(level)) = (&self.space, &mut built) {
                let grown = lay_out(level.kit(), &mission, Some(&**level.layout()), settings);
                *level = grown.map_err(unbuilt)?.0;
                outcome.note_rooms(level.kit(), level.layout());
            }
        }
        Ok(())
    }
}
