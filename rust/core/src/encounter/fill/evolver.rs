//! What stage 3 is told, and what it can be asked for a level.

use std::collections::VecDeque;

use crate::encounter::budget::SpawnTable;
use crate::encounter::error::EvolveError;
use crate::encounter::profile::Intent;
use crate::encounter::report::check;
use crate::encounter::search::Method;
use crate::layout::{Kit, Layout, TemplateId};
use crate::registers::sample;

const MAX_DIFFICULTY: f64 = 100.0;

/// All that stage 3 is told, besides the level and the seed.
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

    pub(crate) fn intent(&self, template: TemplateId) -> &Intent {
        self.intents.get(template.0).unwrap_or(&NO_INTENT)
    }

    /// Finds every fault that would make evolution fail, whichever rooms a level draws.
    pub fn check(&self, kit: &Kit) -> Result<(), EvolveError> {
        check::method(self.method)?;
        let rooms = kit.templates().iter().zip(&self.intents);
        let mut errors: Vec<String> = rooms
            .flat_map(|(template, intent)| check::errors(template, intent, self.method))
            .collect();
        let mut factors = self.difficulty.iter();
        if let Some(factor) = factors.find(|factor| !(0.0..=MAX_DIFFICULTY).contains(*factor)) {
            errors.push(format!(
                "The difficulty curve reaches {factor}: keep it from 0 to {MAX_DIFFICULTY}."
            ));
        }
        EvolveError::unless_empty(errors)
    }

    /// Each room's difficulty, by the doors between it and the start.
    pub(crate) fn factors(&self, layout: &Layout) -> Vec<f64> {
        let count = layout.rooms().len();
        if self.difficulty.is_empty() {
            return vec![1.0; count];
        }
        let mut beside = vec![Vec::new(); count];
        for [a, b] in layout.doors().iter().map(|door| door.rooms) {
            beside[a.0].push(b.0);
            beside[b.0].push(a.0);
        }
        let start = layout.room_of(layout.mission().root());
        let mut queue: VecDeque<(usize, u32)> = start.map(|id| (id.0, 0)).into_iter().collect();
        let (mut depths, mut deepest) = (vec![None; count], 1);
        while let Some((room, depth)) = queue.pop_front() {
            if depths[room].is_none() {
                depths[room] = Some(depth);
                deepest = deepest.max(depth);
                queue.extend(beside[room].iter().map(|&next| (next, depth + 1)));
            }
        }
        let progress = |depth: Option<u32>| f64::from(depth.unwrap_or(0)) / f64::from(deepest);
        let factors = depths
            .into_iter()
            .map(|depth| sample(&self.difficulty, progress(depth)));
        factors.collect()
    }
}
