//! The L-system: which cells hold a room, and of what type.

use super::board::RoomBoard;
use super::settings::Grower;
use crate::random::{Rng, roulette};
use crate::side_view::geometry::{Grid, Point};
use crate::side_view::openings::Openings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Room {
    pub cell: Point,
    pub openings: Openings,
    pub iteration: usize,
}

/// The rooms in the order in which they grew.
pub(super) fn grow(
    rng: &mut Rng,
    grower: &Grower,
    board: &RoomBoard,
    (cell, openings): (Point, Openings),
) -> Vec<Room> {
    let mut types = Grid::new(board.rect(), None);
    types.set(cell, Some(openings));
    let mut rooms = vec![Room {
        cell,
        openings,
        iteration: 0,
    }];
    let mut next = 0;
    while let Some(&parent) = rooms.get(next) {
        next += 1;
        let iteration = parent.iteration + 1;
        let is_last = iteration == grower.iterations as usize;
        for cell in parent.openings.steps().map(|step| parent.cell + step) {
            if types.get(cell) != Some(None) {
                continue;
            }
            // Rooms of one iteration lie on one colour of a chessboard, so they never touch:
            // a free neighbour can only be filled by the next iteration.
            let opens_to_us = |next, side| {
                let neighbour = types.get(next).flatten();
                neighbour.is_some_and(|own: Openings| own.includes(side))
            };
            let can_grow = |next| !is_last && board.is_free(next) && types.get(next) == Some(None);
            let needed = Openings::towards(cell, opens_to_us);
            let allowed = Openings::towards(cell, |n, side| opens_to_us(n, side) || can_grow(n));
            let openings = choose_type(rng, &grower.type_weights, needed, allowed);
            types.set(cell, Some(openings));
            rooms.push(Room {
                cell,
                openings,
                iteration,
            });
        }
    }
    rooms
}

/// A type between `needed` and `allowed`. It is a dead end only if nothing else fits.
fn choose_type(
    rng: &mut Rng,
    weights: &[f64; 16],
    needed: Openings,
    allowed: Openings,
) -> Openings {
    let fits = |own: &Openings| own.includes(needed) && allowed.includes(*own) && own.count() > 1;
    let mut fitting = Openings::types().filter(fits);
    let weighted = fitting.clone().map(|own| weights[usize::from(own.bits())]);
    let drawn = roulette(rng, weighted).and_then(|index| fitting.nth(index));
    drawn.unwrap_or(needed)
}
