//! Rooms made in code, to order or at random.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use undercroft::space::{Item, ItemRole, MarkerSpec, Orientation, RoomRole, RoomSpec, Tile};
use undercroft::{Cell, Side};

pub const FLOOR: usize = 0;
pub const WALL: usize = 1;
pub const BLOCK: usize = 2;
pub const SYMBOLS: &str = "entrance goal normal treasure shop bomb boss secret lock key item_test";

/// A walled rectangle, with a marker so many cells along each of some sides.
pub fn room(name: &str, [width, depth]: [i32; 2], markers: &[(Side, i32)]) -> RoomSpec {
    let mut spec = RoomSpec::new(name);
    spec.layers = ["Floor", "North", "West", "South", "East"]
        .map(String::from)
        .into();
    let roles = [
        ItemRole::Floor,
        ItemRole::Wall,
        ItemRole::Block,
        ItemRole::Stairs,
    ];
    spec.items = roles
        .into_iter()
        .map(|role| Item {
            name: role.name().to_owned(),
            role,
            side: Side::North,
        })
        .collect();
    let is_inside = |cell: Cell| (0..width).contains(&cell.x) && (0..depth).contains(&cell.z);
    for cell in (0..width).flat_map(|x| (0..depth).map(move |z| Cell::new(x, 0, z))) {
        spec.tiles.push(tile(0, cell, FLOOR, Side::North));
        let walls = Side::ALL
            .into_iter()
            .filter(|side| !is_inside(cell + side.step()));
        spec.tiles
            .extend(walls.map(|side| tile(1 + side as usize, cell, WALL, side)));
    }
    let marker = |&(side, along): &(Side, i32)| MarkerSpec {
        name: format!("{side:?}"),
        cell: match side {
            Side::North => Cell::new(along, 0, 0),
            Side::South => Cell::new(along, 0, depth - 1),
            Side::West => Cell::new(0, 0, along),
            Side::East => Cell::new(width - 1, 0, along),
        },
        side,
        is_entrance: false,
        kind: String::new(),
        size: [1; 3],
        seal_item: String::new(),
    };
    spec.markers = markers.iter().map(marker).collect();
    spec
}

pub fn tile(layer: usize, cell: Cell, item: usize, side: Side) -> Tile {
    let orientation = Orientation::default().turned(Side::North.turns_to(side));
    Tile {
        layer,
        cell,
        item,
        orientation,
    }
}

/// A room of 3 x 3 with four doorways, for every symbol.
pub fn hall() -> RoomSpec {
    let mut hall = room("hall", [3, 3], &Side::ALL.map(|side| (side, 1)));
    hall.symbols = SYMBOLS.split(' ').map(String::from).collect();
    hall
}

/// The I, L, T and + of one cell.
pub fn corridors() -> Vec<RoomSpec> {
    let corridor = |(name, sides): (&str, &[usize])| {
        let markers: Vec<_> = sides.iter().map(|&side| (Side::ALL[side], 0)).collect();
        let mut spec = room(name, [1, 1], &markers);
        spec.role = RoomRole::Corridor;
        spec
    };
    [
        ("I", &[0, 2][..]),
        ("L", &[0, 1]),
        ("T", &[0, 1, 2]),
        ("+", &[0, 1, 2, 3]),
    ]
    .map(corridor)
    .into()
}

/// Rooms of any size, doorways and role, some of them damaged.
pub fn random_kit(seed: u64) -> Vec<RoomSpec> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    // Each oddity is absent from most kits, so that it cannot hide the others.
    let [typed, wide, damaged, scarce] = [0.2; 4].map(|odd| odd * f64::from(rng.random_bool(0.3)));
    let mut specs: Vec<_> = corridors()
        .into_iter()
        .filter(|_| rng.random_bool(0.85))
        .collect();
    for number in 0..rng.random_range(2..8) {
        let size = [(); 2].map(|()| rng.random_range(1..8));
        let mut markers = Vec::new();
        for side in Side::ALL {
            let along = rng.random_range(0..size[side as usize % 2]);
            markers.extend((markers.is_empty() || rng.random_bool(0.7)).then_some((side, along)));
        }
        let mut spec = room(&format!("room{number}"), size, &markers);
        let symbols = SYMBOLS
            .split(' ')
            .filter(|_| number == 0 || rng.random_bool(0.5));
        spec.symbols = symbols.map(String::from).collect();
        let roles = [
            RoomRole::Room,
            RoomRole::Corridor,
            RoomRole::Filler,
            RoomRole::Cap,
        ];
        spec.role = roles[rng.random_range(0..8_usize).saturating_sub(4)];
        spec.max_count = rng.random_range(1..4) * u32::from(rng.random_bool(scarce));
        spec.markers[0].is_entrance = rng.random();
        for marker in &mut spec.markers {
            marker.kind = ["", "grand"][usize::from(rng.random_bool(typed))].to_owned();
            marker.size[0] += i32::from(rng.random_bool(wide));
        }
        while rng.random_bool(3.0 * damaged) && spec.tiles.len() > 1 {
            let cell = spec
                .tiles
                .swap_remove(rng.random_range(0..spec.tiles.len()))
                .cell;
            let cell = cell + Cell::UP * rng.random_range(0..2);
            let (item, side) = (rng.random_range(0..4), Side::ALL[rng.random_range(0..4)]);
            spec.tiles
                .push(tile(rng.random_range(0..5), cell, item, side));
        }
        specs.push(spec);
    }
    specs
}
