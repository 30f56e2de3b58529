//! The plan of a room or a rule: letters, connections, and rows and columns that repeat.

use rand::Rng as _;

use super::Pieces;
use crate::random::Rng;
use crate::style::plan::Letter;
use crate::{Cell, Side};

/// Where a rule's plan takes the place of its connection.
pub(super) const ANCHOR: char = '@';

#[derive(Clone, Debug)]
pub(super) struct Repeat {
    pub is_rows: bool,
    /// Sorted, from 0. Those next to each other repeat as one block.
    pub lines: Vec<usize>,
    pub times: (usize, usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    /// All of one length.
    pub rows: Vec<Vec<char>>,
    /// No two have a line in common.
    pub repeats: Vec<Repeat>,
}

/// A place beside the floor where a rule may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Connection {
    pub letter: char,
    /// With `y` at 0.
    pub cell: Cell,
    /// Away from the floor.
    pub side: Side,
    pub height: i32,
}

/// A pattern at one size. Its anchor, if it has one, is cell (0, 0, 0).
#[derive(Clone, Debug, Default)]
pub(super) struct Stamp {
    pub letters: Vec<(Cell, Letter)>,
    pub doorways: Vec<Cell>,
    pub connections: Vec<Connection>,
    pub width: i32,
}

pub(super) fn is_connection(letter: char) -> bool {
    letter.is_ascii_lowercase() && Letter::of(letter).is_none()
}

impl Pattern {
    pub fn letters(&self) -> impl Iterator<Item = char> + '_ {
        self.rows.iter().flatten().copied()
    }

    pub fn connections(&self) -> impl Iterator<Item = char> + '_ {
        self.letters().filter(|&it| is_connection(it))
    }

    pub fn suits(&self, pieces: Pieces) -> bool {
        self.letters().all(|letter| match letter {
            '_' => pieces.has_railings,
            '^' | '>' | 'v' | '<' => pieces.has_stairs,
            _ => true,
        })
    }

    pub fn stamp(&self, rng: &mut Rng) -> Stamp {
        let draw =
            |&Repeat { times, .. }: &Repeat| rng.random_range(times.0 as u32..=times.1 as u32);
        let times: Vec<usize> = self
            .repeats
            .iter()
            .map(draw)
            .map(|it| it as usize)
            .collect();
        Stamp::of(&self.stretched(&times))
    }

    /// The rows with each repeat made so many `times`.
    pub fn stretched(&self, times: &[usize]) -> Vec<Vec<char>> {
        let width = self.rows.first().map_or(0, Vec::len);
        let order = |is_rows: bool, count: usize| {
            let mut order = Vec::new();
            let mut line = 0;
            while line < count {
                let mut all = self.repeats.iter().zip(times);
                let own = all.find(|(it, _)| it.is_rows == is_rows && it.lines.contains(&line));
                let (length, times) = own.map_or((1, 1), |(repeat, &times)| {
                    let block = (line..).take_while(|it| repeat.lines.contains(it));
                    (block.count(), times)
                });
                order.extend((0..times).flat_map(|_| line..line + length));
                line += length;
            }
            order
        };
        let columns = order(false, width);
        let row = |z: usize| columns.iter().map(|&x| self.rows[z][x]).collect();
        order(true, self.rows.len()).into_iter().map(row).collect()
    }
}

impl Stamp {
    /// Leaves out a connection that has no floor beside it.
    pub fn of(rows: &[Vec<char>]) -> Self {
        let get = |cell: Cell| {
            let row = rows.get(usize::try_from(cell.z).ok()?)?;
            row.get(usize::try_from(cell.x).ok()?).copied()
        };
        let width = rows.first().map_or(0, Vec::len) as i32;
        let cells =
            (0..rows.len() as i32).flat_map(|z| (0..width).map(move |x| Cell::new(x, 0, z)));
        let anchor = cells.clone().find(|&cell| get(cell) == Some(ANCHOR));
        let anchor = anchor.unwrap_or_default();
        let height = |cell: Cell| match get(cell)? {
            ANCHOR => Some(0),
            letter => match Letter::of(letter)? {
                Letter::Floor(height) => Some(height),
                _ => None,
            },
        };
        let mut stamp = Self {
            width,
            ..Self::default()
        };
        for cell in cells {
            let (letter, own) = (get(cell).unwrap_or(' '), cell - anchor);
            let behind = [Side::North, Side::South, Side::West, Side::East]
                .into_iter()
                .find_map(|side| Some((side, height(cell - side.step())?)));
            match (Letter::of(letter), behind) {
                (Some(Letter::Outside), _) => {}
                (Some(Letter::Doorway(_)), _) => {
                    let height = behind.map_or(0, |(_, height)| height);
                    stamp.letters.push((own, Letter::Floor(height)));
                    stamp.doorways.push(own);
                }
                (Some(letter), _) => stamp.letters.push((own, letter)),
                (None, _) if letter == ANCHOR => stamp.letters.push((own, Letter::Floor(0))),
                (None, Some((side, height))) => stamp.connections.push(Connection {
                    letter,
                    cell: own,
                    side,
                    height,
                }),
                (None, None) => {}
            }
        }
        stamp
    }

    /// The stamp with its anchor on a connection, and its north away from the floor.
    pub fn placed(&self, at: Connection, is_flipped: bool) -> Self {
        let turns = Side::North.turns_to(at.side);
        let flip = if is_flipped { -1 } else { 1 };
        let turn = |own: Cell| Cell::new(own.x * flip, 0, own.z).turned(turns);
        let side = |own: Side| Side::of_step(turn(own.step())).unwrap_or(own);
        let letter = |&(cell, letter): &(Cell, Letter)| {
            let letter = match letter {
                Letter::Floor(height) => Letter::Floor(height + at.height),
                Letter::Stairs(climbs) => Letter::Stairs(side(climbs)),
                other => other,
            };
            (at.cell + turn(cell), letter)
        };
        let connection = |own: &Connection| Connection {
            letter: own.letter,
            cell: at.cell + turn(own.cell),
            side: side(own.side),
            height: own.height + at.height,
        };
        Self {
            letters: self.letters.iter().map(letter).collect(),
            doorways: self.doorways.iter().map(|&it| at.cell + turn(it)).collect(),
            connections: self.connections.iter().map(connection).collect(),
            width: self.width,
        }
    }
}
