//! Pieces drawn as text, for tests. The pinned levels use them too, so they need only public items.
//!
//! `#` is solid, `=` one-way and `!` harmful. `a` is an anchor, `e` an enemy, `S` and `X` the
//! start and the exit.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use super::{Area, Kit, Layer, Matter, Openings, Painted, Piece, Point, Rect, Role, Route};
use super::{Spawn, Tile};

pub const ROOM: Point = Point::new(32, 22);

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

#[allow(
    clippy::field_reassign_with_default,
    reason = "`Tile` is non-exhaustive"
)]
pub fn layers() -> Vec<Layer> {
    let tiles = [Matter::Solid, Matter::OneWay, Matter::Hazard].map(|matter| {
        let mut tile = Tile::default();
        tile.matter = matter;
        tile
    });
    vec![Layer::new("Terrain".to_owned(), tiles.to_vec())]
}

pub fn kit(pieces: Vec<Piece>) -> Arc<Kit> {
    Arc::new(Kit::new(layers(), pieces).unwrap())
}

pub fn drawn(name: &str, role: Role, rows: &[&str]) -> Piece {
    let mut piece = Piece::new(name.to_owned(), role);
    for (y, row) in (0..).zip(rows) {
        for (x, mark) in (0..).zip(row.chars()) {
            let cell = Point::new(x, y);
            match mark {
                '#' | '=' | '!' => paint(&mut piece, cell, "#=!".find(mark).unwrap() as u32),
                'a' => piece.anchors.push(cell),
                'e' => piece.spawns.push(Spawn::new(Spawn::ENEMY, cell)),
                'S' => piece.spawns.push(Spawn::new(Spawn::START, cell)),
                'X' => piece.spawns.push(Spawn::new(Spawn::EXIT, cell)),
                _ => {}
            }
        }
    }
    piece
}

pub fn paint(piece: &mut Piece, cell: Point, tile: u32) {
    let layer = 0;
    piece.tiles.push(Painted { layer, tile, cell });
}

pub fn chunk(name: &str, extend_down: bool, rows: &[&str]) -> Piece {
    let role = Role::Chunk {
        precise: false,
        extend_down,
    };
    drawn(name, role, rows)
}

pub fn chunks() -> Vec<Piece> {
    vec![
        chunk("flat", true, &["a a e a", "#######"]),
        chunk("up", true, &["    a", "a  ##", "#####"]),
        chunk("down", true, &["a", "##  a", "#####"]),
        chunk("gap", true, &["a     a", "##   ##"]),
        chunk("shelf", false, &["  a a", "  ===", "", "a"]),
        chunk("blocks", false, &["a e", "###", "", "    a"]),
    ]
}

/// A box with a door in each open side and a route from the floor to the ceiling's shaft.
pub fn room(openings: Openings) -> Piece {
    let role = Role::Room {
        openings,
        size: ROOM,
    };
    let mut piece = Piece::new(format!("{openings}.tscn"), role);
    let open = |bit: u8| openings.bits() & bit != 0;
    let cells = (0..ROOM.y).flat_map(|y| (0..ROOM.x).map(move |x| Point::new(x, y)));
    for cell in cells.filter(|cell| cell.x % (ROOM.x - 1) == 0 || cell.y % (ROOM.y - 1) == 0) {
        let (shaft, door) = ((22..28).contains(&cell.x), (14..21).contains(&cell.y));
        let is_gap = shaft && (cell.y == 0 && open(1) || cell.y == 21 && open(2))
            || door && (cell.x == 0 && open(4) || cell.x == 31 && open(8));
        if !is_gap {
            paint(&mut piece, cell, 0);
        } else if shaft && (24..26).contains(&cell.x) {
            paint(&mut piece, cell, 1);
        }
    }
    if open(1) {
        (23..26).for_each(|x| paint(&mut piece, Point::new(x, 4), 1));
        piece.routes.push(Route {
            name: "Climb".to_owned(),
            ends: [Point::new(2, 20), Point::new(23, 3)],
            collectible_chance: 0.5,
        });
        (19..24).for_each(|x| paint(&mut piece, Point::new(x, 8), 1));
    }
    piece.areas = vec![
        area(Spawn::ENEMY, Rect::new(2, 8, 28, 8), 1.0),
        area(Spawn::TRAP, Rect::new(2, 1, 16, 1), 1.0),
    ];
    piece
}

pub fn rooms() -> Vec<Piece> {
    (1..=15).map(Openings::from_bits).map(room).collect()
}

pub fn area(kind: &'static str, rect: Rect, probability: f64) -> Area {
    Area {
        name: "Area".to_owned(),
        kind,
        variant: String::new(),
        rect,
        probability,
    }
}
