//! Chooses the cell that a style's pieces fill.

use super::count;
use crate::room::geometry::Point;
use crate::style::mesh::{X, Y, Z};
use crate::style::pieces::{Measure, Piece, Role, length, middle};

/// A wall that is no thicker than this is kept whole.
const THIN: f32 = 0.32;
/// The least width between the walls of a corridor, and the least height of a wall, unless the
/// doorway is made for a smaller player.
const LEAST: [f32; 2] = [1.85, 2.6];
/// The most that a measured cell's stairs rise for each metre.
const STEEPEST: f32 = 0.7;
/// The most pieces along one side of a cell.
const MOST_PIECES: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Module {
    /// The cell's width and depth.
    pub cell: f32,
    /// The cell's height.
    pub step: f32,
    pub wall_steps: u32,
    /// Where the grid line passes through the plain wall, on its own Z.
    pub line: f32,
    /// How far the plain wall's face stands from the grid line.
    pub face: f32,
    /// The same for its collision.
    pub thickness: f32,
}

/// Where the grid line passes through a wall: in its middle if it is thick, and else at its back.
pub(super) fn line(wall: &Piece) -> f32 {
    let [back, face] = wall.measure.body[Z];
    match wall.measure.has_back && !wall.is_scripted && face - back > THIN {
        true => middle([back, face]).max(face - 0.15 * wall.measure.size()[X].max(2.0)),
        false => back.min(face - 0.02),
    }
}

fn plain(pieces: &[Piece], role: Role) -> Option<&Piece> {
    pieces.iter().find(|it| it.role == role)
}

/// The least multiple of `piece` that reaches `wanted`, if it is stretched a little.
fn reaching(wanted: f32, piece: f32) -> f32 {
    (wanted / piece - 0.15).ceil().max(1.0) * piece
}

fn rounded(value: f32) -> f32 {
    (value * 64.0).round().max(1.0) / 64.0
}

/// The least width of a corridor, and the least height of a wall.
fn needs(doorway: Option<&Measure>) -> [f32; 2] {
    let Some((it, opening)) = doorway.and_then(|it| Some((it, it.opening?))) else {
        return LEAST;
    };
    // A free arch may be made lower, as long as a person can walk through.
    let headroom = opening.shoulder.map(|top| top - it.body[Y][0]);
    let share = headroom.map_or(1.0, |headroom| (2.1 / headroom).clamp(0.65, 1.0));
    let width = length(opening.across);
    [(1.3 * width).min(LEAST[0]), share * it.size()[Y]]
}

impl Module {
    pub fn new(
        pieces: &[Piece],
        cell_size: Option<Point>,
        warnings: &mut Vec<String>,
    ) -> Result<Self, String> {
        let needed = |role: Role| {
            plain(pieces, role).ok_or_else(|| {
                format!(
                    "it has no {0}. Add a model to its list \"{0}\"",
                    role.list()
                )
            })
        };
        let (floor, wall) = (needed(Role::Floor)?, needed(Role::Wall)?);
        let doorway = plain(pieces, Role::Doorway).map(|it| &it.measure);
        let [width, height, _] = wall.measure.size();
        let line = line(wall);
        let thickness = (wall.measure.solid - line).max(0.1);
        let [passage, least_height] = needs(doorway);
        let storey = reaching(least_height, height);
        let (cell, step) = match cell_size {
            Some([x, y, z]) if x == z && [x, y].iter().all(|it| (0.25..=64.0).contains(it)) => {
                (x, y)
            }
            Some([x, y, z]) => {
                return Err(format!(
                    "its cell size is ({x}, {y}, {z}). Set cell_size to values from 0.25 to 64 \
                     with the same x and z, or to zero"
                ));
            }
            None => {
                let clear = ((passage + 2.0 * thickness) / width - 0.01).ceil() * width;
                let cell = reaching(doorway.map_or(0.0, |it| it.size()[X]), width).max(clear);
                check_floor(floor, wall, cell)?;
                (
                    rounded(cell),
                    rounded(storey / (storey / (STEEPEST * cell)).ceil()),
                )
            }
        };
        let module = Self {
            wall_steps: (storey / step - 0.12).ceil().max(1.0) as u32,
            face: wall.measure.body[Z][1] - line,
            thickness: thickness.min(0.3 * cell),
            cell,
            step,
            line,
        };
        module.check_sizes(pieces, warnings)?;
        Ok(module)
    }

    pub fn height(self) -> f32 {
        self.wall_steps as f32 * self.step
    }

    fn check_sizes(self, pieces: &[Piece], warnings: &mut Vec<String>) -> Result<(), String> {
        let Self { cell, step, .. } = self;
        if cell > 64.0 || self.wall_steps > MOST_PIECES {
            return Err(format!(
                "its walls are {:.2} m tall in cells of ({cell}, {step}, {cell}). The limits are \
                 {MOST_PIECES} cells for a wall and 64 m for a cell. Lower piece_scale, or change \
                 cell_size",
                self.height()
            ));
        }
        let tiled = [Role::Floor, Role::Wall, Role::Ceiling, Role::Railing];
        for piece in pieces.iter().filter(|it| tiled.contains(&it.role)) {
            let (name, size) = (&piece.name, piece.measure.size());
            let other = match piece.role {
                Role::Wall => count(self.height(), size[Y]),
                Role::Railing => 1,
                _ => count(cell, size[Z]),
            };
            let across = count(cell, size[X]);
            if across.max(other) > MOST_PIECES {
                return Err(format!(
                    "\"{name}\" is so small that a cell of {cell} m would take {across} x {other} \
                     of it, and the limit is {MOST_PIECES} x {MOST_PIECES}. Raise piece_scale, or \
                     use a larger piece"
                ));
            }
            let stretch = cell / (across as f32 * size[X]);
            if stretch > 1.26 || (stretch < 0.79 && piece.role == Role::Railing) {
                warnings.push(format!(
                    "\"{name}\" is {:.2} m wide, so it is stretched to fill a cell of {cell} m. \
                     Remove it from {}, or change cell_size",
                    size[X],
                    piece.role.list()
                ));
            }
        }
        Ok(())
    }
}

/// A floor must fill the cell without much stretching, or be cut into whole cells.
fn check_floor(floor: &Piece, wall: &Piece, cell: f32) -> Result<(), String> {
    let [width, _, depth] = floor.measure.size();
    let fits = |side: f32| {
        let ratio = cell.max(side) / cell.min(side);
        (ratio / ratio.round() - 1.0).abs() < 0.13
    };
    match fits(width) && fits(depth) {
        true => Ok(()),
        false => Err(format!(
            "the floor \"{}\" is {width:.2} x {depth:.2} m and the wall \"{}\" is {:.2} m long, so \
             they do not tile. Use pieces of which one is a multiple of the other, or set \
             cell_size to stretch both",
            floor.name,
            wall.name,
            wall.measure.size()[X]
        )),
    }
}
