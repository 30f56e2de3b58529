//! Chooses the doorways that a grown room offers the search.

use rand::Rng as _;

use crate::random::Rng;
use crate::style::plan::{Ground, MAX_DOORWAYS, Plan};
use crate::{Cell, Side};

/// What makes a place better for a doorway. They only need to keep this order.
const DRAWN: i32 = 1000;
const NEW_SIDE: i32 = 40;
const NEXT_TO_ANOTHER: i32 = -30;
const CENTRED: i32 = 12;
const OUTERMOST: i32 = 8;
const IN_A_CORNER: i32 = -10;

/// `plan` with up to `count` doorways: first those in the `drawn` cells, and then others on its
/// lowest floor, spread over its sides. Each has a straight way out past the room.
pub(super) fn add(plan: &Plan, drawn: &[Cell], count: usize, rng: &mut Rng) -> Option<Plan> {
    let [width, depth] = plan.size();
    let is_floor = |cell: Cell| {
        plan.square(cell)
            .is_some_and(|it| it.ground == Ground::Floor)
    };
    let is_wall = |cell: Cell, side: Side| {
        plan.square(cell).is_some() && plan.square(cell + side.step()).is_none()
    };
    let mut places = Vec::new();
    for cell in plan.squares().map(|it| it.cell).filter(|&it| is_floor(it)) {
        let is_drawn = drawn.contains(&Cell { y: 0, ..cell });
        for side in Side::ALL.into_iter().filter(|&side| is_wall(cell, side)) {
            let to_edge = match side {
                Side::North => cell.z,
                Side::West => cell.x,
                Side::South => depth - 1 - cell.z,
                Side::East => width - 1 - cell.x,
            };
            let is_open = (1..=to_edge).all(|n| plan.square(cell + side.step() * n).is_none());
            let behind = plan.step(cell, side.opposite());
            let is_backed = behind.is_some_and(|it| it.ground != Ground::Pillar);
            if !is_open || plan.is_in_notch((cell, side)) || !is_backed || (cell.y > 0 && !is_drawn)
            {
                continue;
            }
            let [left, right] = [-1, 1].map(|way| {
                let along = (1..).map(|n| cell + side.right().step() * (way * n));
                along.take_while(|&it| is_wall(it, side)).count() as i32
            });
            let merit = DRAWN * i32::from(is_drawn)
                + CENTRED * i32::from((left - right).abs() <= 1)
                + OUTERMOST * i32::from(to_edge == 0)
                + IN_A_CORNER * i32::from(left.min(right) == 0)
                + rng.random_range(0..6);
            places.push((merit, cell, side));
        }
    }
    let mut chosen: Vec<(Cell, Side)> = Vec::new();
    while chosen.len() < count.min(MAX_DOORWAYS) {
        let merit = |&&(merit, cell, side): &&(i32, Cell, Side)| {
            let alike = chosen.iter().filter(|it| it.1 == side);
            let is_near = |it: &(Cell, Side)| (it.0.x - cell.x).abs() + (it.0.z - cell.z).abs() < 2;
            merit - NEW_SIDE * alike.count() as i32
                + NEXT_TO_ANOTHER * i32::from(chosen.iter().any(is_near))
        };
        let Some(&(_, cell, side)) = places.iter().max_by_key(merit) else {
            break;
        };
        chosen.push((cell, side));
        places.retain(|it| it.1 != cell && !ways_cross((cell, side), (it.1, it.2)));
    }
    plan.with_doorways(&chosen).filter(|_| !chosen.is_empty())
}

/// Whether the straight ways out of two doorways meet, as in the crook of an L. What is built at
/// one would then shut the other in.
fn ways_cross((own, own_side): (Cell, Side), (other, other_side): (Cell, Side)) -> bool {
    let is_ahead =
        |offset: Cell, side: Side| offset.x * side.step().x + offset.z * side.step().z > 0;
    own_side != other_side.opposite()
        && is_ahead(other - own, own_side)
        && is_ahead(own - other, other_side)
}
