//! The settings with which a level's rooms are filled.

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::encounter::budget::SpawnTable;
use crate::encounter::error::{EvolveError, EvolveErrorKind};
use crate::encounter::profile::Intent;
use crate::encounter::report::check;
use crate::encounter::search::Method;
use crate::layout::{Kit, Layout, TemplateId};
use crate::registers::sample;

const MAX_DIFFICULTY: f64 = 100.0;

/// Fills the rooms of a level with spawns. It holds all the settings for that.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evolver {
    intents: Vec<Intent>,
    pub(crate) method: Method,
    difficulty: Vec<f64>,
    pub(crate) table: Option<SpawnTable>,
}

static NO_INTENT: Intent = Intent {
    profile: None,
    reserved: Vec::new(),
};

impl Evolver {
    /// `intents` are in the order of the kit's templates. `difficulty` holds factors on the object
    /// limits, evenly spaced from the start room to the deepest room; with none, the factor is 1.
    pub fn new(intents: Vec<Intent>, method: Method, difficulty: Vec<f64>) -> Self {
        Self {
            intents,
            method,
            difficulty,
            table: None,
        }
    }

    /// Takes every enemy, treasure and trap from a table, within its budgets.
    #[must_use]
    pub fn with_table(self, table: SpawnTable) -> Self {
        let table = Some(table);
        Self { table, ..self }
    }

    /// The same settings, for a kit with other rooms.
    #[doc(hidden)]
    #[must_use]
    pub fn with_intents(self, intents: Vec<Intent>) -> Self {
        Self { intents, ..self }
    }

    pub(crate) fn intent(&self, template: TemplateId) -> &Intent {
        self.intents.get(template.0).unwrap_or(&NO_INTENT)
    }

    /// Finds every error that would make [`Self::evolve`] fail, whichever rooms a level uses.
    pub fn check(&self, kit: &Kit) -> Result<(), EvolveError> {
        check::method(self.method)?;
        let rooms = kit.templates().iter().zip(&self.intents);
        let mut errors: Vec<EvolveError> = rooms
            .flat_map(|(template, intent)| check::errors(template, intent, self.method))
            .collect();
        let mut factors = self.difficulty.iter();
        if let Some(factor) = factors.find(|factor| !(0.0..=MAX_DIFFICULTY).contains(*factor)) {
            let message = format!(
                "The difficulty curve reaches {factor}: keep it from 0 to {MAX_DIFFICULTY}."
            );
            errors.push(EvolveError::new(EvolveErrorKind::InvalidSetting, message));
        }
        EvolveError::unless_empty(errors)
    }

    /// Each room's difficulty, by the doors between it and the start.
    pub(crate) fn factors(&self, layout: &Layout) -> Vec<f64> {
        let count = layout.rooms().len();
        if self.difficulty.is_empty() {
            return vec![1.0; count];
        }
        let doors = layout
            .doors()
            .iter()
            .map(|door| (door.rooms[0].0, door.rooms[1].0));
        let graph = UnGraph::<(), (), usize>::from_edges(doors);
        let start = layout.room_of(layout.mission().root());
        // A level of one room has no door, so its graph is empty.
        let start = start.filter(|room| room.0 < graph.node_count());
        let depths = start.map(|room| dijkstra(&graph, NodeIndex::new(room.0), None, |_| 1_u32));
        let depths = depths.unwrap_or_default();
        let deepest = depths.values().copied().fold(1, u32::max);
        let factor = |room: usize| {
            let depth = depths.get(&NodeIndex::new(room)).copied().unwrap_or(0);
            sample(&self.difficulty, f64::from(depth) / f64::from(deepest))
        };
        (0..count).map(factor).collect()
    }
}
