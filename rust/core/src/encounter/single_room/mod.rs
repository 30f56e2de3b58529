//! Fills and scores one room on its own, as when a designer tunes its profile.
//!
//! `experiment` repeats that for many seeds, and `picture` draws the results.

mod experiment;
mod picture;

use super::budget::{Allowance, EntryPlaces, RoomEntries, SpawnTable};
use super::error::{EvolveError, EvolveErrorKind};
use super::fill::fill;
use super::floor::{CellValues, FAR, RoomUse, UsedRoom};
use super::limits::Limits;
use super::pattern::Kind;
use super::profile::{Intent, Profile};
use super::report;
use super::report::check;
use super::score::{Object, Score, Scorer, count};
use super::search::{Method, without_cuts};
use super::spawn::Evolved;
use super::spawns::spawn_ids;
use crate::Cell;
use crate::layout::RoomId;
use crate::room::Template;

pub use experiment::HeatMap;

/// One room on its own, with every doorway in use. It is entered by its entrance, or else by its
/// first marker.
///
/// All cells are in the room's own coordinates. A `layout` here is a list of the objects in the
/// room.
pub struct Encounter<'a> {
    pub(crate) cell_values: CellValues<'a>,
    pub(super) intent: &'a Intent,
    spawn_table: Option<(EntryPlaces<'a>, Allowance)>,
}

impl<'a> Encounter<'a> {
    pub fn new(template: &'a Template, intent: &'a Intent) -> Result<Self, EvolveError> {
        EvolveError::unless_empty(check::errors(template, intent, Method::Tuned))?;
        let used_room = UsedRoom::new(template, &intent.reserved, &RoomUse::whole(template));
        let profile = intent.profile.as_ref().unwrap_or(&Profile::NOTHING);
        Ok(Self {
            cell_values: CellValues::new(used_room, profile),
            intent,
            spawn_table: None,
        })
    }

    /// Takes the objects from a table, as a room half way through a level would.
    #[must_use]
    pub fn with_table(mut self, table: &'a SpawnTable) -> Self {
        self.spawn_table = Some((
            EntryPlaces::new(&self.cell_values, table),
            Allowance::alone(table),
        ));
        self
    }

    pub(super) fn room_entries(&self) -> Option<RoomEntries<'_>> {
        let (entry_places, allowance) = self.spawn_table.as_ref()?;
        Some(RoomEntries::new(
            entry_places,
            allowance,
            self.cell_values.profile,
        ))
    }

    fn limits(&self) -> Limits {
        Limits::scaled(self.cell_values.profile, 1.0)
    }

    pub(crate) fn scorer(&self) -> Scorer<'_> {
        Scorer::new(&self.cell_values, self.limits())
    }

    pub(super) fn check(&self, method: Method) -> Result<(), EvolveError> {
        check::method(method)?;
        EvolveError::unless_empty(check::errors(
            self.cell_values.used_room.template,
            self.intent,
            method,
        ))
    }

    /// The cells of the walks from the entrance to the exits, nearest the entrance first.
    pub fn main_path(&self) -> Vec<Cell> {
        let used_room = &self.cell_values.used_room;
        used_room
            .path
            .iter()
            .map(|step| used_room.cell(step.cell))
            .collect()
    }

    /// The cells that evolution may fill.
    pub fn free_cells(&self) -> Vec<Cell> {
        let used_room = &self.cell_values.used_room;
        used_room
            .free_cells
            .iter()
            .map(|&cell| used_room.cell(cell))
            .collect()
    }

    /// Fills the room. A room with no profile stays empty.
    pub fn evolve(&self, method: Method, seed: i64) -> Result<Evolved, EvolveError> {
        self.check(method)?;
        let mut evolved = Evolved {
            spawns: Vec::new(),
            warnings: check::stray_reservations(self.cell_values.used_room.template, self.intent),
        };
        if self.intent.profile.is_some() {
            let (limits, room_entries) = (self.limits(), self.room_entries());
            let filled = fill(
                &self.cell_values,
                room_entries.as_ref(),
                limits,
                method,
                seed,
                RoomId(0),
            );
            evolved.append(filled);
            spawn_ids::assign(&mut evolved.spawns, [].into_iter());
            let (scorer, warnings) = (self.scorer(), &mut evolved.warnings);
            warnings.extend(report::of_unscorable(
                &self.cell_values,
                &report::unscorable(&scorer),
            ));
            warnings.extend(report::few_cover_cells(&scorer));
            if let Some((entry_places, _)) = &self.spawn_table {
                evolved
                    .warnings
                    .extend(report::of_table(entry_places.table));
            }
        }
        Ok(evolved)
    }

    /// Scores any objects on the room's floor, whether or not evolution could have placed them.
    pub fn score(&self, layout: &[(Cell, Kind)]) -> Result<Score, EvolveError> {
        Ok(self.scorer().score(&self.objects(layout)?))
    }

    /// Whether an encounter keeps the limits, stays on free cells, keeps the entrance clear and has
    /// no treasure in the way.
    pub fn allows(&self, layout: &[(Cell, Kind)]) -> bool {
        let is_free = |object: &Object| {
            self.cell_values
                .used_room
                .free_cells
                .binary_search(&object.cell)
                .is_ok()
                && self.cell_values.lets(object.kind, object.cell)
        };
        self.objects(layout).is_ok_and(|objects| {
            objects.iter().all(is_free)
                && self.limits().are_met(count(&objects))
                && without_cuts(&self.scorer(), objects).len() == layout.len()
        })
    }

    pub(crate) fn objects(&self, layout: &[(Cell, Kind)]) -> Result<Vec<Object>, EvolveError> {
        let used_room = &self.cell_values.used_room;
        let refuse = |cell: Cell, why: &str| {
            let text = format!("the layout has an object in {cell}, which {why}");
            EvolveError::in_room(EvolveErrorKind::InvalidObjects, used_room.template, &text)
        };
        let mut is_taken = vec![false; used_room.len()];
        let number = |&(at, kind): &(Cell, Kind)| {
            let cell = used_room
                .template
                .floor()
                .number(at)
                .filter(|&cell| used_room.depth[cell] != FAR)
                .ok_or_else(|| refuse(at, "the player cannot reach. Move it onto the floor"))?;
            if std::mem::replace(&mut is_taken[cell], true) {
                return Err(refuse(at, "holds another. Move one of them"));
            }
            Ok(Object::new(cell, kind))
        };
        layout.iter().map(number).collect()
    }
}
