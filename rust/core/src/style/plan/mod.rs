//! The floor plan of one room, and its text.
//!
//! | letter | cell |
//! | --- | --- |
//! | space, `#` | Outside |
//! | `.`, `1` to `9` | Floor, at height 0 or so many cells up |
//! | `o` | Floor with a pillar |
//! | `D` | Floor with a doorway on its outer side |
//! | `N` `E` `S` `W` | Floor with a doorway on that side |
//! | `─` `│` `┌` `┐` `└` `┘` `├` `┤` `┬` `┴` `┼` | Floor with a doorway on each side that the line reaches |
//! | `^` `>` `v` `<` | Stairs that climb that way. A row of equal arrows is one flight, and climbs one cell. |
//! | `_` | A pit. Floor between pits is a bridge. |
//!
//! Row `z` and column `x` of the text are cell `(x, height, z)`. A letter that names no height
//! takes it from the cells beside it: see `heights`.

mod error;
mod heights;
mod letter;
mod rewrite;

use serde::{Deserialize, Serialize};

pub use error::PlanError;
pub(crate) use letter::Letter;

use crate::{Cell, Side};

/// The most rows of a plan, and the most letters in a row.
pub const MAX_SIDE: usize = 64;
/// The most doorways of a plan.
pub const MAX_DOORWAYS: usize = 64;

/// What one cell of a plan is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ground {
    Floor,
    /// Floor with a pillar in its middle. No way through the room depends on it.
    Pillar,
    /// One cell of a [`Flight`], which climbs toward this side.
    Stairs(Side),
    /// A hole that nobody is meant to enter.
    Pit,
}

/// One cell of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Square {
    /// Its `y` is the floor's height. Stairs have that of their foot, and a pit that of its lowest
    /// rim.
    pub cell: Cell,
    pub ground: Ground,
}

/// Stairs, one cell wide, that climb one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flight {
    /// Its lowest cell.
    pub first: Cell,
    pub climbs: Side,
    /// In cells.
    pub length: i32,
}

/// A checked plan: all its floor can be walked, and each doorway leads out.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub struct Plan {
    rows: Vec<String>,
    width: i32,
    squares: Vec<Option<Square>>,
    doorways: Vec<(Cell, Side)>,
}

/// The letters of a plan, before their heights are known.
struct Letters {
    width: i32,
    letters: Vec<Letter>,
}

impl Letters {
    fn read(rows: &[String]) -> Result<Self, PlanError> {
        let width = rows.iter().map(|row| row.chars().count()).max();
        let width = width.unwrap_or(0);
        if width.max(rows.len()) > MAX_SIDE {
            return Err(PlanError::TooLarge(width, rows.len()));
        }
        let mut letters = vec![Letter::Outside; width * rows.len()];
        for (z, row) in rows.iter().enumerate() {
            for (x, letter) in row.chars().enumerate() {
                let unknown = PlanError::UnknownLetter(letter, at(x as i32, z as i32).into());
                letters[z * width + x] = Letter::of(letter).ok_or(unknown)?;
            }
        }
        let width = width as i32;
        Ok(Self { width, letters })
    }

    fn get(&self, cell: Cell) -> Letter {
        let index = index(self.width, self.letters.len(), cell);
        index.map_or(Letter::Outside, |index| self.letters[index])
    }

    /// The cells that are not outside, at height 0, in reading order.
    fn cells(&self) -> impl Iterator<Item = Cell> + Clone + '_ {
        let all = (0..self.letters.len() as i32).map(|n| at(n % self.width, n / self.width));
        all.filter(|&cell| self.get(cell) != Letter::Outside)
    }

    /// For `D`, the first outer side that has floor behind it, or else the first outer side.
    fn doorways(&self) -> Result<Vec<(Cell, Side)>, PlanError> {
        let mut doorways = Vec::new();
        for cell in self.cells() {
            let Letter::Doorway(sides) = self.get(cell) else {
                continue;
            };
            let is_outer = |side: &Side| self.get(cell + side.step()) == Letter::Outside;
            if sides == 0 {
                let outer = Side::ALL.into_iter().filter(is_outer);
                let side = outer.min_by_key(|side| !self.get(cell - side.step()).is_walked());
                doorways.push((cell, side.ok_or(PlanError::DoorwayInside(cell.into()))?));
            }
            for side in Side::ALL {
                match (sides >> side as u8 & 1 == 1, is_outer(&side)) {
                    (true, true) => doorways.push((cell, side)),
                    (true, false) => return Err(PlanError::DoorwayInside(cell.into())),
                    _ => {}
                }
            }
        }
        match doorways.len() {
            count if count > MAX_DOORWAYS => Err(PlanError::TooManyDoorways(count)),
            _ => Ok(doorways),
        }
    }
}

const fn at(x: i32, z: i32) -> Cell {
    Cell::new(x, 0, z)
}

fn index(width: i32, count: usize, cell: Cell) -> Option<usize> {
    let is_near = (0..width).contains(&cell.x) && (0..MAX_SIDE as i32).contains(&cell.z);
    is_near
        .then(|| (cell.z * width + cell.x) as usize)
        .filter(|&index| index < count)
}

impl Plan {
    /// Reads rows that run from north to south. A plan may have no doorway.
    pub fn parse(rows: &[impl AsRef<str>]) -> Result<Self, PlanError> {
        let tidy = |row: &str| row.trim_start_matches('\u{feff}').trim_end().to_owned();
        let rows: Vec<String> = rows.iter().map(|row| tidy(row.as_ref())).collect();
        let letters = Letters::read(&rows)?;
        if !letters.cells().any(|cell| letters.get(cell).is_walked()) {
            return Err(PlanError::NoFloor);
        }
        let doorways = letters.doorways()?;
        let mut plan = Self {
            squares: heights::squares(&letters, &doorways)?,
            width: letters.width,
            doorways: Vec::new(),
            rows,
        };
        let raised = |(cell, side)| Some((plan.square(cell)?.cell, side));
        plan.doorways = doorways.into_iter().filter_map(raised).collect();
        plan.check_doorways()?;
        plan.check_walks()?;
        Ok(plan)
    }

    /// The text that gives this plan.
    pub fn rows(&self) -> &[String] {
        &self.rows
    }

    /// The number of columns and of rows.
    pub fn size(&self) -> [i32; 2] {
        [self.width, self.rows.len() as i32]
    }

    /// What is in the column of `cell`, whatever its `y`. `None` is outside.
    pub fn square(&self, cell: Cell) -> Option<Square> {
        self.squares[index(self.width, self.squares.len(), cell)?]
    }

    /// Every cell that is not outside, in reading order.
    pub fn squares(&self) -> impl Iterator<Item = Square> + Clone + '_ {
        self.squares.iter().flatten().copied()
    }

    /// Each doorway's cell and way out, in reading order. A room's markers have this order.
    pub fn doorways(&self) -> &[(Cell, Side)] {
        &self.doorways
    }

    /// The height of the highest floor. The lowest is usually 0.
    pub fn top(&self) -> i32 {
        self.squares().map(|it| it.cell.y).max().unwrap_or(0)
    }

    /// Whether it is all plain floor at height 0.
    pub fn is_flat(&self) -> bool {
        (self.squares()).all(|it| it.ground == Ground::Floor && it.cell.y == 0)
    }

    pub fn flights(&self) -> impl Iterator<Item = Flight> + '_ {
        self.squares().filter_map(|Square { cell, ground }| {
            let Ground::Stairs(climbs) = ground else {
                return None;
            };
            let is_same = |n: i32| {
                let other = self.square(cell + climbs.step() * n);
                other.is_some_and(|other| other.ground == ground)
            };
            (!is_same(-1)).then(|| Flight {
                first: cell,
                climbs,
                length: (0..).take_while(|&n| is_same(n)).count() as i32,
            })
        })
    }

    /// Where one step from `from` leads, if it can be walked there and back. Between two cells with
    /// no step there is a wall, a ledge, a pit's rim or the flank of stairs.
    pub fn step(&self, from: Cell, side: Side) -> Option<Square> {
        let (here, there) = (self.square(from)?, self.square(from + side.step())?);
        let edge = |square: Square, side: Side| match square.ground {
            Ground::Floor | Ground::Pillar => Some(square.cell.y),
            Ground::Stairs(climbs) if climbs == side => Some(square.cell.y + 1),
            Ground::Stairs(climbs) if climbs == side.opposite() => Some(square.cell.y),
            Ground::Stairs(_) | Ground::Pit => None,
        };
        let is_joined = match (here.ground, there.ground) {
            (Ground::Stairs(own), Ground::Stairs(other)) if own == other => {
                let is_along = own == side || own == side.opposite();
                let beside = |square: Square, n: i32| {
                    let next = self.square(square.cell + own.step() * n);
                    next.is_some_and(|next| next.ground == square.ground)
                };
                let is_abreast = [-1, 1].map(|n| beside(here, n) == beside(there, n));
                here.cell.y == there.cell.y && (is_along || is_abreast == [true; 2])
            }
            _ => edge(here, side).is_some_and(|y| Some(y) == edge(there, side.opposite())),
        };
        is_joined.then_some(there)
    }

    /// A doorway into a hole that the room surrounds leads nowhere.
    fn check_doorways(&self) -> Result<(), PlanError> {
        let [width, depth] = self.size();
        let number = |cell: Cell| ((cell.z + 1) * (width + 2) + cell.x + 1) as usize;
        let mut is_open = vec![false; ((width + 2) * (depth + 2)) as usize];
        let mut pending = vec![at(-1, -1)];
        while let Some(cell) = pending.pop() {
            let is_near = (-1..=width).contains(&cell.x) && (-1..=depth).contains(&cell.z);
            if is_near && self.square(cell).is_none() && !is_open[number(cell)] {
                is_open[number(cell)] = true;
                pending.extend(Side::ALL.map(|side| cell + side.step()));
            }
        }
        let mut doorways = self.doorways.iter();
        match doorways.find(|(cell, side)| !is_open[number(*cell + side.step())]) {
            Some(&(cell, _)) => Err(PlanError::DoorwayInside(cell.into())),
            None => Ok(()),
        }
    }

    /// A pillar may fill its cell, so no walk passes through one.
    fn check_walks(&self) -> Result<(), PlanError> {
        let is_free = |it: &Square| matches!(it.ground, Ground::Floor | Ground::Stairs(_));
        let first = self.squares().find(is_free).ok_or(PlanError::NoFloor)?;
        let number = |square: &Square| (square.cell.z * self.width + square.cell.x) as usize;
        let mut is_reached = vec![false; self.squares.len()];
        let mut pending = vec![first];
        while let Some(square) = pending.pop() {
            if !std::mem::replace(&mut is_reached[number(&square)], true) {
                let steps = Side::ALL.map(|side| self.step(square.cell, side));
                pending.extend(steps.into_iter().flatten().filter(is_free));
            }
        }
        let mut free = self.squares().filter(is_free);
        match free.find(|square| !is_reached[number(square)]) {
            Some(lost) => Err(PlanError::CutOff(lost.cell.into(), first.cell.into())),
            None => Ok(()),
        }
    }
}
