//! The room generator: Her's L-system over a grid of rooms.
//!
//! 1. `board` finds the cells that rooms may take.
//! 2. `growth` decides which cells hold a room, and on which sides each is open.
//! 3. `furnish` chooses one of the `templates` for each room and adds platforms, and `populate`
//!    adds enemies and traps.
//! 4. `assemble` joins the rooms, and furnishes again those that the player cannot get through.

mod assemble;
mod board;
mod difficulty;
mod furnish;
mod growth;
mod populate;
mod settings;
mod templates;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::error::{SideError, WEIGHTS, check_size, is_weight, within};
use super::geometry::{Point, Rect};
use super::kit::Kit;
use super::level::Level;
use super::openings::Openings;
use super::plan::MAX_CELLS;
use super::verify::Arcs;
use crate::random::stream;
use board::RoomBoard;
use furnish::Furnisher;
use growth::Room;
use templates::Templates;

pub use difficulty::Difficulty;
pub use settings::Grower;

const MAX_ITERATIONS: i32 = 100;
/// The most tiles in all the rooms of a level that is to be built. Godot needs time and memory for
/// each.
const MAX_BUILT_TILES: i64 = 4_000_000;
const MAX_SPAWN_SIDE: i32 = 64;

/// What growth needs that does not depend on the seed.
struct Prepared<'a> {
    furnisher: Furnisher<'a>,
    board: RoomBoard,
    axiom: (Point, Openings),
    warnings: Vec<String>,
}

impl Grower {
    /// A level in which every room and every exit can be reached from the start.
    pub fn generate(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, SideError> {
        let prepared = self.prepare(kit)?;
        let mut rng = stream(seed, "side growth", 0);
        let rooms = growth::grow(&mut rng, self, &prepared.board, prepared.axiom);
        Ok(Level {
            kit: Arc::clone(kit),
            plan: prepared.furnisher.assemble(&rooms, seed)?,
            warnings: prepared.warnings,
        })
    }

    /// Checks the settings and jumps every route of every template. Returns the warnings.
    pub fn validate(&self, kit: &Kit) -> Result<Vec<String>, SideError> {
        let Prepared {
            furnisher,
            warnings,
            ..
        } = self.prepare(kit)?;
        let mut rng = stream(0, "side validate", 0);
        for (index, template) in furnisher.templates.all.iter().enumerate() {
            for iteration in [0, self.iterations as usize] {
                let room = Room {
                    cell: Point::default(),
                    openings: template.openings,
                    iteration,
                };
                furnisher.furnish(&mut rng, room, index, false)?;
            }
        }
        Ok(warnings)
    }

    /// Refuses settings with which some seed could give more tiles than Godot builds in good time.
    #[doc(hidden)]
    pub fn check_buildable(&self, kit: &Kit) -> Result<(), SideError> {
        self.check()?;
        let board = RoomBoard::new(self);
        let (start, _) = board.axiom(self, &mut Vec::new())?;
        let tiles = kit.shapes.first().map_or(0, |it| it.matter.rect.area());
        let rooms = |steps: i32| {
            let is_near = |cell: &Point| cell.steps_to(start) <= steps.cast_unsigned();
            board.cells().filter(is_near).count()
        };
        let fits = |&steps: &i32| rooms(steps) as i64 * tiles <= MAX_BUILT_TILES;
        if fits(&self.iterations) {
            return Ok(());
        }
        Err(SideError::TooManyRooms {
            iterations: self.iterations,
            rooms: rooms(self.iterations),
            tiles,
            limit: MAX_BUILT_TILES,
            most: (0..self.iterations).take_while(fits).last().unwrap_or(0),
        })
    }

    fn prepare<'a>(&'a self, kit: &'a Kit) -> Result<Prepared<'a>, SideError> {
        self.check()?;
        let arcs = Arcs::new(self.jump);
        let templates = Templates::new(kit, &arcs)?;
        let board = RoomBoard::new(self);
        let mut warnings = Vec::new();
        let axiom = board.axiom(self, &mut warnings)?;

        // Measured from room (0, 0), so that no tile lies beyond what a TileMapLayer can save.
        let span = Rect::around([board.rect().cell, board.rect().last(), Point::default()]).size;
        let tiles = |rooms: i32, side: i32| i64::from(rooms) * i64::from(side);
        let size = (
            tiles(span.x, templates.size.x),
            tiles(span.y, templates.size.y),
        );
        check_size(size, MAX_CELLS, "`iterations`, or set `bounds`")?;

        if axiom.1 == Openings::NONE {
            templates.most_closed()?;
            kit.ground_tile()?;
        } else {
            // A type that could not stand anywhere on this board needs no template.
            let could_stand = |own| board.cells().any(|c| board.ways_on(c).includes(own));
            let is_missing = |&own: &Openings| !templates.has(own) && could_stand(own);
            if let Some(missing) = Openings::types().find(is_missing) {
                return Err(SideError::NoTemplate(missing));
            }
        }
        let furnisher = Furnisher {
            grower: self,
            kit,
            arcs,
            templates,
        };
        Ok(Prepared {
            furnisher,
            board,
            axiom,
            warnings,
        })
    }

    fn check(&self) -> Result<(), SideError> {
        self.jump.check()?;
        within("iterations", self.iterations, 0, MAX_ITERATIONS)?;
        for (name, size) in [
            ("enemy_size", self.enemy_size),
            ("trap_size", self.trap_size),
        ] {
            within(&format!("{name}.x"), size.x, 1, MAX_SPAWN_SIDE)?;
            within(&format!("{name}.y"), size.y, 1, MAX_SPAWN_SIDE)?;
        }
        if !(0.0..=1.0).contains(&self.exit_share) {
            return Err(SideError::setting(
                "exit_share",
                self.exit_share,
                "from 0 to 1",
            ));
        }
        for own in Openings::types() {
            let weight = self.type_weights[usize::from(own.bits())];
            if !is_weight(weight) {
                let name = format!("type_weights[\"{own}\"]");
                return Err(SideError::setting(&name, weight, WEIGHTS));
            }
        }
        for (row, difficulty) in self.table.iter().enumerate() {
            difficulty.check_counts(row)?;
        }
        for (name, sequence) in [
            ("platform_difficulty", &self.platform_difficulty),
            ("enemy_difficulty", &self.enemy_difficulty),
            ("trap_difficulty", &self.trap_difficulty),
        ] {
            let is_row = |&row: &i32| usize::try_from(row).is_ok_and(|row| row < self.table.len());
            if sequence.is_empty() || !sequence.iter().all(is_row) {
                let count = self.table.len();
                return Err(SideError::Setting {
                    name: format!("`difficulty` or `{name}`"),
                    value: format!("{sequence:?}"),
                    allowed: format!("among the table's {count} rows, which are numbered from 0"),
                });
            }
        }
        let mut in_use = self.platform_difficulty.iter();
        in_use.try_for_each(|&row| self.table[row as usize].check_gaps(row, &self.jump))
    }

    /// The row of the table that a sequence gives to an iteration.
    fn difficulty(&self, sequence: &[i32], iteration: usize) -> &Difficulty {
        let last = self.iterations.max(1) as usize;
        let position = (2 * iteration * (sequence.len() - 1) + last) / (2 * last);
        &self.table[sequence[position] as usize]
    }
}
