//! Where the boxes of item roles let the player walk.

use undercroft::space::{RoomSpec, Template};
use undercroft::{Cell, Side};

use crate::workshop::{BLOCK, FLOOR, WALL, random_kit, room, tile};

const STAIRS: usize = 3;

/// A walled room of 3 x 4 with a doorway in the south-west, and stairs in (1, 0, 1) that climb north.
fn with_stairs(more: &[(usize, [i32; 3], Side)]) -> RoomSpec {
    let mut spec = room("loft", [3, 4], &[(Side::South, 0)]);
    let stairs = [(STAIRS, [1, 0, 1], Side::North)];
    for &(item, cell, side) in stairs.iter().chain(more) {
        let layer = spec.layers.len();
        spec.layers.push(format!("More{layer}"));
        spec.tiles.push(tile(layer, cell.into(), item, side));
    }
    spec
}

fn step(room: &Template, from: [i32; 3], side: Side) -> Option<[i32; 3]> {
    let floor = room.floor();
    let to = floor.neighbours(floor.number(from.into())?)[side as usize]?;
    Some(floor.cells()[to].into())
}

#[test]
fn stairs_join_at_their_ends_and_not_at_their_flanks_in_cells_of_any_size() {
    for size in [[1.0; 3], [0.1, 0.1, 0.1], [3.0, 2.0, 5.0], [1.0, 40.0, 1.0]] {
        let mut spec = with_stairs(&[(BLOCK, [1, 0, 0], Side::North)]);
        spec.cell_size = size;
        let room = Template::new(spec).unwrap();
        assert_eq!(step(&room, [1, 0, 2], Side::North), Some([1, 0, 1]));
        assert_eq!(step(&room, [1, 0, 1], Side::North), Some([1, 1, 0]));
        assert_eq!(step(&room, [1, 0, 1], Side::East), None);
        let (floor, stairs) = (room.floor(), Cell::new(1, 0, 1));
        assert_eq!(floor.stairs(stairs), Some(Side::North));
        assert_eq!(
            floor.point(floor.number(stairs).unwrap()),
            [size[0], size[1] / 2.0, size[2]]
        );
    }
}

#[test]
fn a_wall_or_a_ceiling_at_the_head_of_stairs_bars_the_landing() {
    for bar in [
        (WALL, [1, 0, 1], Side::North),
        (WALL, [1, 1, 1], Side::North),
        (WALL, [1, 1, 0], Side::South),
        (BLOCK, [1, 1, 1], Side::North),
    ] {
        let room = Template::new(with_stairs(&[(FLOOR, [1, 1, 0], Side::North), bar])).unwrap();
        assert_eq!(step(&room, [1, 0, 2], Side::North), Some([1, 0, 1]));
        assert_eq!(room.floor().number(Cell::new(1, 1, 0)), None, "{bar:?}");
    }
}

#[test]
fn two_flights_that_meet_at_their_heads_are_one_way_over() {
    let mut spec = room("ridge", [1, 4], &[(Side::North, 0), (Side::South, 0)]);
    spec.tiles
        .retain(|it| it.item != FLOOR || it.cell.z % 3 == 0);
    spec.tiles.extend([
        tile(0, Cell::new(0, 0, 1), STAIRS, Side::South),
        tile(0, Cell::new(0, 0, 2), STAIRS, Side::North),
    ]);
    let room = Template::new(spec).unwrap();
    assert_eq!(step(&room, [0, 0, 1], Side::South), Some([0, 0, 2]));
}

#[test]
fn every_step_can_be_walked_back() {
    let rooms = (0..40).flat_map(random_kit).flat_map(Template::new);
    let mut steps = 0;
    for room in rooms {
        for &cell in room.floor().cells() {
            for side in Side::ALL {
                if let Some(to) = step(&room, cell.into(), side) {
                    assert_eq!(step(&room, to, side.opposite()), Some(cell.into()));
                    steps += 1;
                }
            }
        }
    }
    assert!(steps > 1000, "{steps}");
}
