//! The kit's room templates, checked against a jump model.

use crate::random::{Rng, roulette};
use crate::side_view::error::SideError;
use crate::side_view::geometry::Point;
use crate::side_view::kit::Kit;
use crate::side_view::openings::Openings;
use crate::side_view::piece::{Piece, Role};
use crate::side_view::spawn::Spawn;
use crate::side_view::verify::{Arcs, Board};

/// How far above its floor a marker may hover.
const HOVER: i32 = 2;

pub(super) struct Templates {
    pub size: Point,
    /// In the kit's order.
    pub all: Vec<CheckedTemplate>,
}

pub(super) struct CheckedTemplate {
    pub openings: Openings,
    weight: f64,
    /// The ends of each route, settled on their floors.
    pub routes: Vec<[Point; 2]>,
    pub start: Point,
    pub exit: Point,
}

impl Templates {
    pub fn new(kit: &Kit, arcs: &Arcs) -> Result<Self, SideError> {
        let mut shared = None;
        let mut all = Vec::new();
        for (piece, shape) in kit.pieces.iter().zip(&kit.shapes) {
            let Role::Room { openings, size } = piece.role else {
                return Err(piece.error("it is a chunk. A template's root must be a PlatformRoom"));
            };
            let (first, wanted) = *shared.get_or_insert((&piece.name, size));
            if size != wanted {
                return Err(piece.error(format!(
                    "its size is {size}, but that of {first} is {wanted}. Give all templates one size"
                )));
            }
            if !piece.routes.is_empty() {
                kit.platform_tile()?;
            }
            let board = Board::new(arcs, &shape.matter, &piece.spawns);
            all.push(CheckedTemplate::new(piece, openings, size, &board)?);
        }
        let size = shared.map_or(Point::ONE, |(_, size)| size);
        Ok(Self { size, all })
    }

    fn weights(&self, openings: Openings) -> impl Iterator<Item = f64> + Clone {
        let weight = move |own: &CheckedTemplate| f64::from(own.openings == openings) * own.weight;
        self.all.iter().map(weight)
    }

    pub fn has(&self, openings: Openings) -> bool {
        self.weights(openings).any(|weight| weight > 0.0)
    }

    /// The type that stands in for a closed room, with its openings walled up.
    pub fn most_closed(&self) -> Result<Openings, SideError> {
        let present = self.all.iter().map(|own| own.openings);
        // Walling up the floor or a side spoils the least.
        let best = present.filter(|&own| self.has(own));
        let best = best.min_by_key(|own| (own.count(), std::cmp::Reverse(*own)));
        best.ok_or(SideError::NoTemplate(Openings::NONE))
    }

    pub fn draw(&self, rng: &mut Rng, openings: Openings) -> Result<usize, SideError> {
        let openings = match openings {
            Openings::NONE => self.most_closed()?,
            own => own,
        };
        roulette(rng, self.weights(openings)).ok_or(SideError::NoTemplate(openings))
    }
}

impl CheckedTemplate {
    fn new(
        piece: &Piece,
        openings: Openings,
        size: Point,
        board: &Board,
    ) -> Result<Self, SideError> {
        // A marker on the very line of the floor falls in the cell below it.
        let settle = |cell: Point| {
            let mut near = (0..=HOVER).chain([-1]).map(|down| cell.moved(0, down));
            near.find(|&feet| feet.y >= 0 && board.stand(feet).is_some())
        };
        let ends = piece.routes.iter().map(|route| {
            let [first, second] = route.ends.map(|end| {
                settle(end).ok_or_else(|| {
                    piece.error(format!(
                        "the route \"{}\" cannot be jumped, because the body cannot stand at its \
                         end {end}. Put the end just above a floor with headroom",
                        route.name
                    ))
                })
            });
            Ok([first?, second?])
        });
        let spot = |kind: &str, thirds: i32| {
            let Some(marked) = piece.spawns.iter().find(|spawn| spawn.kind == kind) else {
                let ideal = Point::new(size.x * thirds / 3, size.y);
                let inside = board.stands().filter(|stand| stand.y >= 0);
                return inside
                    .min_by_key(|stand| stand.steps_to(ideal))
                    .ok_or_else(|| {
                        piece
                            .error("the body can stand nowhere in it. Paint a floor with collision")
                    });
            };
            settle(marked.cell).ok_or_else(|| {
                piece.error(format!(
                    "the body cannot stand at its {kind}, {}. Put the marker just above a floor \
                     with headroom",
                    marked.cell
                ))
            })
        };
        Ok(Self {
            openings,
            weight: piece.weight,
            routes: ends.collect::<Result<_, SideError>>()?,
            start: spot(Spawn::START, 1)?,
            exit: spot(Spawn::EXIT, 2)?,
        })
    }
}
