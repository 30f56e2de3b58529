//! The chunk generator: Mawhorter and Mateas's occupancy-regulated extension.
//!
//! 1. `stamp` turns each chunk into the cells that it fills and the cells that must stay open.
//! 2. `growth` attaches chunks at anchors. `occupancy` tells which fit, and `select` picks one.
//! 3. `repair` adds platforms where the player cannot go on.

mod growth;
mod occupancy;
mod repair;
mod select;
mod settings;
mod stamp;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rand::Rng as _;

use super::error::{SideError, check_size, within};
use super::geometry::{Point, Rect};
use super::kit::Kit;
use super::level::Level;
use super::plan::{Method, Plan};
use super::spawn::Spawn;
use super::verify::Arcs;
use crate::random::{Rng, stream};
use growth::Growth;
use repair::{RouteProblem, repair};
use stamp::{HEADROOM, Stamp};

pub use settings::Extender;

const MAX_CELLS: i64 = 2_000_000;
const MAX_DENSITY: i32 = 100;
/// How often a level that cannot be repaired is grown again.
const ATTEMPTS: u64 = 8;

impl Extender {
    /// A level whose exit can be reached from its start.
    ///
    /// It can also be reached from everywhere the player can get to, or a warning says where not.
    pub fn generate(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, SideError> {
        let stamps = self.stamps(kit)?;
        let arcs = Arcs::new(self.jump);
        let level = |plan, warnings| Level {
            kit: Arc::clone(kit),
            plan,
            warnings,
        };
        let mut fallback = Err(SideError::NothingFits(self.size));
        for attempt in 0..ATTEMPTS {
            let mut rng = stream(seed, "side chunks", attempt);
            let mut growth = Growth::new(self, kit, &stamps, self.blank_plan(kit, seed));
            growth.run(&mut rng);
            let mut plan = growth.plan;
            if plan.pieces.is_empty() {
                continue;
            }
            self.thin(&mut rng, &mut plan);
            match repair(&mut rng, kit, &arcs, &mut plan) {
                None => return Ok(level(plan, Vec::new())),
                Some(RouteProblem::DeadEnd(cell)) => {
                    let warning = format!(
                        "The level can be finished, but a player who gets to {} is stuck. Give \
                         that chunk a way out.",
                        place(kit, &plan, cell)
                    );
                    fallback = Ok(level(plan, vec![warning]));
                }
                Some(RouteProblem::Blocked(cell)) if fallback.is_err() => {
                    let problem = format!("no way leads on from {}", place(kit, &plan, cell));
                    fallback = Err(SideError::Unfinishable(problem));
                }
                Some(RouteProblem::Blocked(_)) => {}
            }
        }
        fallback
    }

    /// Checks the settings and the chunks. Returns a warning for each chunk that is too large.
    pub fn validate(&self, kit: &Kit) -> Result<Vec<String>, SideError> {
        let stamps = self.stamps(kit)?;
        let is_too_large = |stamp: &Stamp| {
            let needed = Rect::around(stamp.cells.iter().map(|&(cell, _)| cell)).size;
            stamp.rect.size.x > self.size.x - self.pad() || needed.y > self.size.y
        };
        let unfit = kit
            .pieces
            .iter()
            .zip(&stamps)
            .filter(|(_, s)| is_too_large(s));
        let warning = |name| format!("{name} is too large for the level. Raise `size` to use it.");
        Ok(unfit.map(|(piece, _)| warning(&piece.name)).collect())
    }

    fn stamps(&self, kit: &Kit) -> Result<Vec<Stamp>, SideError> {
        self.jump.check()?;
        let size = (self.size.x.max(0).into(), self.size.y.max(0).into());
        check_size(size, MAX_CELLS, "`size`")?;
        let lowest = 2 * (self.jump.body.y + HEADROOM);
        within("size.x", self.size.x, 3 * self.pad(), Point::REACH)?;
        within("size.y", self.size.y, lowest, Point::REACH)?;
        within("density", self.density, 0, MAX_DENSITY)?;
        if !(0.0..=1.0).contains(&self.boredom) {
            return Err(SideError::setting("boredom", self.boredom, "from 0 to 1"));
        }
        for (kind, &limit) in &self.limits {
            let name = format!("spawn_limits[\"{kind}\"]");
            if [Spawn::START, Spawn::EXIT].contains(&kind.as_str()) {
                return Err(SideError::setting(
                    &name,
                    limit,
                    "left out: there is always one",
                ));
            }
            within(&name, limit, 0, i32::MAX)?;
        }
        let stamps = (0..kit.pieces.len()).map(|index| Stamp::new(kit, index, &self.jump));
        let stamps = stamps.collect::<Result<_, _>>()?;
        kit.ground_tile()?;
        kit.platform_tile()?;
        Ok(stamps)
    }

    fn blank_plan(&self, kit: &Kit, seed: i64) -> Plan {
        let bounds = Rect::new(0, 0, self.size.x, self.size.y);
        Plan::new(Method::ChunkExtender, seed, self.jump, bounds, kit)
    }

    /// The width of the ground at the start and at the exit.
    fn pad(&self) -> i32 {
        self.jump.body.x + 5
    }

    /// The top row of the ground at the start.
    fn ground_row(&self) -> i32 {
        self.size.y - (self.size.y / 5).max(2)
    }

    /// Removes spawns past their limits, and keeps the rest spread along the level.
    fn thin(&self, rng: &mut Rng, plan: &mut Plan) {
        let safe = 2 * self.pad();
        let spawns = &mut plan.spawns;
        spawns.retain(|spawn| spawn.kind != Spawn::ENEMY || spawn.cell.x >= safe);
        spawns.sort_by_key(|spawn| spawn.cell);
        for (kind, &limit) in &self.limits {
            let count = spawns.iter().filter(|spawn| spawn.kind == *kind).count();
            let limit = count.min(limit as usize);
            let mut keep = vec![false; count];
            for share in 0..limit {
                keep[rng.random_range(share * count / limit..(share + 1) * count / limit)] = true;
            }
            let mut keep = keep.into_iter();
            spawns.retain(|spawn| spawn.kind != *kind || keep.next() == Some(true));
        }
    }
}

/// A cell and the chunk nearest to it, for messages.
fn place(kit: &Kit, plan: &Plan, cell: Point) -> String {
    let nearest = plan.pieces.iter().min_by_key(|placement| {
        let rect = kit.shapes[placement.scene]
            .matter
            .rect
            .moved(placement.cell);
        cell.steps_to(rect.cell) + cell.steps_to(rect.last()) - rect.cell.steps_to(rect.last())
    });
    let name = nearest.map_or("", |placement| &kit.pieces[placement.scene].name);
    format!("{cell}, by {name}")
}
