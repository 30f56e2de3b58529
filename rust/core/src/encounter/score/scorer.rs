//! The score of an encounter, on a scale that is fixed for its room.

use super::full_marks::full_marks;
use super::object::{Object, cells_of};
use super::root::root;
use crate::encounter::budget::RoomEntries;
use crate::encounter::floor::CellValues;
use crate::encounter::limits::Limits;
use crate::encounter::pattern::{Kind, Pattern, PerPattern};

/// The score of an encounter, pattern by pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    pub total: f64,
    /// One for each pattern whose weight is not 0.
    pub patterns: Vec<PatternScore>,
}

/// What one pattern adds to a [`Score`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatternScore {
    pub pattern: Pattern,
    /// The value of the pattern's formula.
    pub raw: f64,
    /// The raw value that counts as full marks in this room. At 0 the pattern cannot score.
    pub full: f64,
    /// `weight * (raw / full) ^ (1 / root)`.
    pub score: f64,
}

/// A pattern that can change the score.
#[derive(Clone, Copy)]
pub(crate) struct ScoredPattern<'a> {
    pub pattern: Pattern,
    pub weight: f64,
    pub full: f64,
    pub term: &'a [f64],
}

/// A room's cell values under one set of limits.
pub(crate) struct Scorer<'a> {
    pub cell_values: &'a CellValues<'a>,
    pub limits: Limits,
    pub scored_patterns: Vec<ScoredPattern<'a>>,
    /// What the room may take from the spawn table, if there is one.
    pub room_entries: Option<&'a RoomEntries<'a>>,
}

impl<'a> Scorer<'a> {
    pub fn new(cell_values: &'a CellValues<'a>, limits: Limits) -> Self {
        let limits = limits.within(cell_values.used_room.free_cells.len());
        let scored_patterns = cell_values
            .profile
            .weighted()
            .filter(|&pattern| !cell_values.terms[pattern as usize].is_empty())
            .map(|pattern| ScoredPattern {
                pattern,
                weight: cell_values.profile.weight(pattern),
                full: full_marks(cell_values, &limits, pattern),
                term: &cell_values.terms[pattern as usize],
            })
            .filter(|scored| scored.full > 0.0)
            .collect();
        Self {
            cell_values,
            limits,
            scored_patterns,
            room_entries: None,
        }
    }

    /// Narrows the limits to what the room's entries allow. The scale of the score does not change.
    pub fn with_entries(self, room_entries: Option<&'a RoomEntries<'a>>) -> Self {
        Self {
            limits: room_entries
                .map_or(self.limits, |room_entries| room_entries.limits(self.limits)),
            room_entries,
            ..self
        }
    }

    pub fn weight(&self, pattern: Pattern) -> f64 {
        let scored = self
            .scored_patterns
            .iter()
            .find(|scored| scored.pattern == pattern);
        scored.map_or(0.0, |scored| scored.weight)
    }

    /// What `object`, one of `objects`, adds to each raw value. Pairs count for their enemy.
    pub fn contribution(&self, object: Object, objects: &[Object]) -> PerPattern<f64> {
        let mut parts = [0.0; _];
        let near = |kind| {
            let closeness = self.cell_values.closeness(object.cell);
            let others = cells_of(objects, kind).filter(|&cell| cell != object.cell);
            others.map(|cell| f64::from(closeness[cell])).sum::<f64>()
        };
        for (&pattern, term) in Pattern::ALL.iter().zip(&self.cell_values.terms) {
            let Some(&alone) = term.get(object.cell) else {
                continue;
            };
            parts[pattern as usize] = match pattern {
                _ if pattern.subject() != object.kind => 0.0,
                Pattern::Guard => alone + near(Kind::Treasure),
                Pattern::Support => {
                    let enemies = cells_of(objects, Kind::Enemy).count() as f64;
                    (near(Kind::Enemy) / enemies + alone) / enemies
                }
                _ => alone,
            };
        }
        parts
    }

    pub fn raw(&self, objects: &[Object]) -> PerPattern<f64> {
        let mut raw = [0.0; _];
        for &object in objects {
            for (sum, part) in raw.iter_mut().zip(self.contribution(object, objects)) {
                *sum += part;
            }
        }
        raw
    }

    /// What a raw value adds to the score.
    pub fn worth(&self, scored: &ScoredPattern, raw: f64) -> f64 {
        scored.weight * root(raw / scored.full, self.cell_values.profile.root)
    }

    pub fn score(&self, objects: &[Object]) -> Score {
        let raw = self.raw(objects);
        let patterns: Vec<PatternScore> = self
            .cell_values
            .profile
            .weighted()
            .map(|pattern| {
                let scored = self
                    .scored_patterns
                    .iter()
                    .find(|scored| scored.pattern == pattern);
                let raw = raw[pattern as usize];
                PatternScore {
                    pattern,
                    raw,
                    full: scored.map_or(0.0, |scored| scored.full),
                    // Adding 0 turns the -0 of an avoided pattern into a plain 0.
                    score: scored.map_or(0.0, |scored| self.worth(scored, raw)) + 0.0,
                }
            })
            .collect();
        Score {
            total: patterns.iter().fold(0.0, |sum, part| sum + part.score),
            patterns,
        }
    }
}
