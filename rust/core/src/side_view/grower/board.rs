//! The cells that rooms may take, and where growth starts among them.

use super::settings::Grower;
use crate::side_view::error::SideError;
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::openings::Openings;

pub(super) struct RoomBoard {
    free: Grid<bool>,
}

impl RoomBoard {
    pub fn new(grower: &Grower) -> Self {
        let square = Rect::new(0, 0, 1, 1).grown(grower.iterations);
        let rect = grower.bounds.map_or(square, |own| square.overlap(own));
        let mut free = Grid::new(rect, true);
        for &hole in &grower.holes {
            free.set(hole, false);
        }
        Self { free }
    }

    pub fn rect(&self) -> Rect {
        self.free.rect
    }

    pub fn is_free(&self, cell: Point) -> bool {
        self.free.get(cell) == Some(true)
    }

    pub fn cells(&self) -> impl Iterator<Item = Point> {
        self.rect().cells().filter(|&cell| self.is_free(cell))
    }

    /// The sides of a cell that have a free neighbour.
    pub fn ways_on(&self, cell: Point) -> Openings {
        Openings::towards(cell, |next, _| self.is_free(next))
    }

    /// The first room, moved and retyped to fit the board, with a warning for each correction.
    pub fn axiom(
        &self,
        grower: &Grower,
        warnings: &mut Vec<String>,
    ) -> Result<(Point, Openings), SideError> {
        self.cells().next().ok_or(SideError::NoBoard)?;
        let (asked, first, last) = (grower.start, self.rect().cell, self.rect().last());
        let inside = Point::new(
            asked.x.clamp(first.x, last.x),
            asked.y.clamp(first.y, last.y),
        );
        if inside != asked {
            warnings.push(format!(
                "The start {asked} is outside the board, so it moved to {inside}. Set `start` \
                 between {first} and {last}."
            ));
        }
        let nearest = self.cells().min_by_key(|&cell| nearness(cell - inside));
        let cell = nearest.unwrap_or(inside);
        if cell != inside {
            warnings.push(format!(
                "The start {inside} is in a hole, so it moved to {cell}. Change `start` or `holes`."
            ));
        }
        let (wanted, ways) = (grower.start_openings, self.ways_on(cell));
        let openings = match Openings::from_bits(wanted.bits() & ways.bits()) {
            Openings::NONE => ways,
            kept => kept,
        };
        if ways == Openings::NONE {
            warnings.push(format!(
                "The start {cell} is on an island, so the level is one room. Free a cell next to \
                 it in `holes` or `bounds`, or raise `iterations`."
            ));
        } else if openings != wanted {
            warnings.push(format!(
                "The start's type \"{wanted}\" does not fit the board at {cell}, so it became \
                 \"{openings}\". Set `start_openings` to that."
            ));
        }
        Ok((cell, openings))
    }
}

/// Orders offsets by length, and those of one length clockwise from straight up.
fn nearness(Point { x, y }: Point) -> (i32, bool, i32) {
    let on_the_left = x < 0;
    (x * x + y * y, on_the_left, if on_the_left { -y } else { y })
}
