//! One room on its own, as when tuning its profile.

mod experiment;
mod picture;

use super::budget::{Allowance, Ground, SpawnTable, Stock};
use super::error::{EvolveError, about};
use super::fill::fill;
use super::floor::{FAR, Site, Tables, Usage};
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

/// A room with every doorway in use. It is entered by its entrance, or else by its first marker.
/// All cells are the room's own.
pub struct Encounter<'a> {
    pub(crate) tables: Tables<'a>,
    pub(super) intent: &'a Intent,
    supply: Option<(Ground<'a>, Allowance)>,
}

impl<'a> Encounter<'a> {
    pub fn new(template: &'a Template, intent: &'a Intent) -> Result<Self, EvolveError> {
        EvolveError::unless_empty(check::faults(template, intent, Method::Tuned))?;
        let site = Site::new(template, &intent.reserved, &Usage::whole(template));
        let profile = intent.profile.as_ref().unwrap_or(&Profile::NOTHING);
        Ok(Self {
            tables: Tables::new(site, profile),
            intent,
            supply: None,
        })
    }

    /// Takes the objects from a table, as a room half way through a level would.
    #[must_use]
    pub fn with_table(mut self, table: &'a SpawnTable) -> Self {
        self.supply = Some((Ground::new(&self.tables, table), Allowance::alone(table)));
        self
    }

    pub(super) fn stock(&self) -> Option<Stock<'_>> {
        let (ground, allowance) = self.supply.as_ref()?;
        Some(Stock::new(ground, allowance, self.tables.profile))
    }

    fn limits(&self) -> Limits {
        Limits::scaled(self.tables.profile, 1.0)
    }

    pub(crate) fn scorer(&self) -> Scorer<'_> {
        Scorer::new(&self.tables, self.limits())
    }

    pub(super) fn check(&self, method: Method) -> Result<(), EvolveError> {
        check::method(method)?;
        EvolveError::unless_empty(check::faults(
            self.tables.site.template,
            self.intent,
            method,
        ))
    }

    /// The cells of the walks from the entrance to the exits, nearest the entrance first.
    pub fn main_path(&self) -> Vec<Cell> {
        let site = &self.tables.site;
        site.path.iter().map(|step| site.cell(step.cell)).collect()
    }

    /// The cells that evolution may fill.
    pub fn free_cells(&self) -> Vec<Cell> {
        let site = &self.tables.site;
        site.genes.iter().map(|&gene| site.cell(gene)).collect()
    }

    /// Fills the room. A room with no profile stays empty.
    pub fn evolve(&self, method: Method, seed: i64) -> Result<Evolved, EvolveError> {
        self.check(method)?;
        let mut evolved = Evolved {
            spawns: Vec::new(),
            warnings: check::stray_reservations(self.tables.site.template, self.intent),
        };
        if self.intent.profile.is_some() {
            let (limits, stock) = (self.limits(), self.stock());
            let filled = fill(
                &self.tables,
                stock.as_ref(),
                limits,
                method,
                seed,
                RoomId(0),
            );
            evolved.append(filled);
            spawn_ids::assign(&mut evolved.spawns, [].into_iter());
            let (scorer, warnings) = (self.scorer(), &mut evolved.warnings);
            warnings.extend(report::of_barren(&self.tables, &report::barren(&scorer)));
            warnings.extend(report::few_posts(&scorer));
            if let Some((ground, _)) = &self.supply {
                evolved.warnings.extend(report::of_table(ground.table));
            }
        }
        Ok(evolved)
    }

    /// Scores any objects on the room's floor, whether or not evolution could have placed them.
    pub fn score(&self, layout: &[(Cell, Kind)]) -> Result<Score, EvolveError> {
        Ok(self.scorer().score(&self.objects(layout)?))
    }

    /// Whether a layout keeps the limits, stays on free cells, keeps the entrance clear and has
    /// no treasure in the way.
    pub fn allows(&self, layout: &[(Cell, Kind)]) -> bool {
        let is_gene = |object: &Object| {
            self.tables.site.genes.binary_search(&object.cell).is_ok()
                && self.tables.lets(object.kind, object.cell)
        };
        self.objects(layout).is_ok_and(|objects| {
            objects.iter().all(is_gene)
                && self.limits().are_met(count(&objects))
                && without_cuts(&self.scorer(), objects).len() == layout.len()
        })
    }

    pub(crate) fn objects(&self, layout: &[(Cell, Kind)]) -> Result<Vec<Object>, EvolveError> {
        let site = &self.tables.site;
        let refuse = |cell: Cell, why: &str| {
            let text = format!("the layout has an object in {cell}, which {why}");
            EvolveError::new(about(site.template, &text))
        };
        let mut is_taken = vec![false; site.len()];
        let number = |&(at, kind): &(Cell, Kind)| {
            let cell = (site.template.floor().number(at))
                .filter(|&cell| site.depth[cell] != FAR)
                .ok_or_else(|| refuse(at, "the player cannot reach. Move it onto the floor"))?;
            if std::mem::replace(&mut is_taken[cell], true) {
                return Err(refuse(at, "holds another. Move one of them"));
            }
            Ok(Object::new(cell, kind))
        };
        layout.iter().map(number).collect()
    }
}
