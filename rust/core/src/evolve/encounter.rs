//! One room on its own, as when tuning its profile.

use super::check::{self, EvolveError, about};
use super::limits::Limits;
use super::method::without_cuts;
use super::score::{Object, Score, Scorer, count};
use super::site::{FAR, Site, Usage};
use super::tables::Tables;
use super::{Evolved, Intent, Kind, Method, Profile, dress};
use crate::Cell;
use crate::random::{Rng, stream};
use crate::space::{RoomId, Template};

/// A room with every doorway in use. It is entered by its entrance, or else by its first marker.
/// All cells are the room's own.
pub struct Encounter<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) intent: &'a Intent,
}

/// The generator of one room's search. No other room draws from it.
pub(super) fn rng_of(seed: i64, room: RoomId) -> Rng {
    stream(seed, "evolve", room.0 as u64)
}

impl<'a> Encounter<'a> {
    pub fn new(template: &'a Template, intent: &'a Intent) -> Result<Self, EvolveError> {
        EvolveError::unless_empty(check::faults(template, intent, Method::Tuned))?;
        let usage = Usage {
            open: u64::MAX,
            entrance: template.entrance().or(Some(0)),
            spots: Vec::new(),
        };
        let site = Site::new(template, &intent.reserved, &usage);
        let profile = intent.profile.as_ref().unwrap_or(&Profile::NOTHING);
        Ok(Self {
            tables: Tables::new(site, profile),
            intent,
        })
    }

    fn limits(&self) -> Limits {
        Limits::scaled(self.tables.profile, 1.0)
    }

    pub(super) fn scorer(&self) -> Scorer<'_> {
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
            evolved.append(fill(&self.tables, self.limits(), method, seed, RoomId(0)));
        }
        if evolved.warnings.is_empty() {
            evolved.warnings.extend(check::barren(&self.scorer()));
        }
        Ok(evolved)
    }

    /// Scores any objects on the room's floor, whether or not evolution could have placed them.
    pub fn score(&self, layout: &[(Cell, Kind)]) -> Result<Score, EvolveError> {
        Ok(self.scorer().score(&self.objects(layout)?))
    }

    /// Whether a layout keeps the limits, stays on free cells and has no treasure in the way.
    pub fn allows(&self, layout: &[(Cell, Kind)]) -> bool {
        let is_gene = |object: &Object| self.tables.site.genes.binary_search(&object.cell).is_ok();
        self.objects(layout).is_ok_and(|objects| {
            objects.iter().all(is_gene)
                && self.limits().are_met(count(&objects))
                && without_cuts(&self.scorer(), objects).len() == layout.len()
        })
    }

    fn objects(&self, layout: &[(Cell, Kind)]) -> Result<Vec<Object>, EvolveError> {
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
            Ok(Object { cell, kind })
        };
        layout.iter().map(number).collect()
    }
}

/// One room's evolved spawns, in its own cells.
pub(super) fn fill(
    tables: &Tables,
    limits: Limits,
    method: Method,
    seed: i64,
    room: RoomId,
) -> Evolved {
    let scorer = Scorer::new(tables, limits);
    let objects = method.run(&scorer, &mut rng_of(seed, room), &mut |_, _, _| {});
    let mut warnings = check::doubts(&scorer, &limits);
    warnings.extend(check::shortfall(&scorer, method, &objects));
    Evolved {
        spawns: dress::spawns(&scorer, &objects, room),
        warnings,
    }
}
