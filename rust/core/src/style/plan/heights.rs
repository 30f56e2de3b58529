//! The height of each cell of a plan.
//!
//! Floor names its own. Any other letter takes the first of these that it has: that which stairs
//! lead to, that of the floor behind a doorway, or that of its lowest neighbour.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Ground, Letter, Letters, PlanError, Square};
use crate::{Cell, Side};

pub(super) fn squares(
    letters: &Letters,
    doorways: &[(Cell, Side)],
) -> Result<Vec<Option<Square>>, PlanError> {
    let number = |cell: Cell| (cell.z * letters.width + cell.x) as usize;
    let mut heights: Vec<Option<i32>> = vec![None; letters.letters.len()];
    for cell in letters.cells() {
        if let Letter::Floor(height) = letters.get(cell) {
            heights[number(cell)] = Some(height);
        }
    }
    let is_named = heights.iter().any(Option::is_some);
    // Each offer is its rank, a height and a cell.
    let mut offers = BinaryHeap::new();
    let offer = |offers: &mut BinaryHeap<_>, from: Cell, height: i32| {
        for side in Side::ALL {
            let (to, here) = (from + side.step(), letters.get(from));
            let (rank, rise) = match (here, letters.get(to)) {
                (_, Letter::Outside | Letter::Floor(_)) => continue,
                (Letter::Pit, _) | (_, Letter::Pit) => (3, 0),
                (Letter::Stairs(own), there) if own == side => (0, i32::from(there != here)),
                (_, Letter::Stairs(other)) if other == side => (0, 0),
                (_, there @ Letter::Stairs(other)) if other == side.opposite() => {
                    (0, -i32::from(there != here))
                }
                (Letter::Stairs(own), _) if own == side.opposite() => (0, 0),
                (Letter::Stairs(_), _) | (_, Letter::Stairs(_)) => (3, 0),
                (_, Letter::Doorway(_)) if doorways.contains(&(to, side)) => (1, 0),
                _ => (2, 0),
            };
            offers.push(Reverse((rank, height + rise, to)));
        }
    };
    for cell in letters.cells() {
        match heights[number(cell)] {
            Some(height) => offer(&mut offers, cell, height),
            None => offers.push(Reverse((4, 0, cell))),
        }
    }
    while let Some(Reverse((_, height, cell))) = offers.pop() {
        if heights[number(cell)].is_none() {
            heights[number(cell)] = Some(height);
            offer(&mut offers, cell, height);
        }
    }
    let lowest = heights.iter().flatten().copied().min().unwrap_or(0);
    let base = if is_named { lowest.min(0) } else { lowest };
    let height = |cell: Cell| heights[number(cell)].unwrap_or(0) - base;

    let mut squares = vec![None; heights.len()];
    for cell in letters.cells() {
        let ground = match letters.get(cell) {
            Letter::Stairs(climbs) => {
                check_stairs(letters, cell, climbs, height)?;
                Ground::Stairs(climbs)
            }
            Letter::Pillar => Ground::Pillar,
            Letter::Pit => Ground::Pit,
            _ => Ground::Floor,
        };
        let raised = cell + Cell::UP * height(cell);
        squares[number(cell)] = Some(Square {
            cell: raised,
            ground,
        });
    }
    Ok(squares)
}

fn check_stairs(
    letters: &Letters,
    cell: Cell,
    climbs: Side,
    height: impl Fn(Cell) -> i32,
) -> Result<(), PlanError> {
    let end = |side: Side| {
        let mut along = (1..).map(|n| cell + side.step() * n);
        let end = along.find(|&next| letters.get(next) != Letter::Stairs(climbs));
        end.filter(|&end| matches!(letters.get(end), Letter::Floor(_) | Letter::Doorway(_)))
            .map(&height)
            .ok_or(PlanError::LooseStairs(cell.into()))
    };
    let (foot, head) = (end(climbs.opposite())?, end(climbs)?);
    match head == foot + 1 && height(cell) == foot {
        true => Ok(()),
        false => Err(PlanError::WrongRise(cell.into(), foot, head)),
    }
}
