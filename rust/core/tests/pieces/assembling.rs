use undercroft::room::geometry::{Bounds, Placement};
use undercroft::style::assemble::{Solid, Tileset};
use undercroft::style::mesh::Mesh;
use undercroft::style::pieces::{Piece, Role};
use undercroft::style::plan::Plan;
use undercroft::{Cell, Side, Turns};

use crate::models::{doorway, floor, piece, stairs, wall};

const PLAN: [&str; 6] = [
    "11N11  ", "11111  ", "..^....", "D..__o.", "... ...", " .....E",
];

fn pieces(floor_side: f32, [width, height]: [f32; 2]) -> Vec<Piece> {
    vec![
        piece(Role::Floor, floor(floor_side)),
        piece(Role::Wall, wall(width, height)),
    ]
}

fn full_pack() -> Vec<Piece> {
    let mut all = pieces(4.0, [4.0, 4.0]);
    all.extend([
        piece(Role::Doorway, doorway(4.0)),
        piece(Role::Stairs, stairs()),
    ]);
    all
}

/// What is seen of a room whose doorways are sealed.
fn look(set: &Tileset, plan: &Plan) -> Mesh {
    let tiles = set.paint(plan, 0).tiles.into_iter();
    let tiles = tiles.filter(|tile| !set.items[tile.item].name().starts_with("doorway"));
    tiles.fold(Mesh::default(), |all, tile| {
        let is_it = |&turns: &Turns| {
            undercroft::room::Orientation::default().turned(turns) == tile.orientation
        };
        let turns = Turns::ALL.into_iter().find(is_it).unwrap();
        let cell = <[i32; 3]>::from(tile.cell);
        let place =
            Placement::shifted([0, 1, 2].map(|n| cell[n] as f32 * set.abilities.cell_size[n]));
        all.with(
            &set.items[tile.item]
                .mesh
                .clone()
                .turned(turns.count())
                .placed(&place),
        )
    })
}

/// Whether a ray meets the front of a face.
fn is_stopped(mesh: &Mesh, from: [f32; 3], way: [f32; 3]) -> bool {
    let minus = |a: [f32; 3], b: [f32; 3]| [0, 1, 2].map(|n| a[n] - b[n]);
    let volume = |a: [f32; 3], b: [f32; 3], c: [f32; 3]| -> f32 {
        (0..3)
            .map(|n| a[n] * (b[(n + 1) % 3] * c[(n + 2) % 3] - b[(n + 2) % 3] * c[(n + 1) % 3]))
            .sum()
    };
    mesh.triangles().any(|triangle| {
        let [a, b, c] = triangle.map(|it| minus(it, from));
        volume(a, b, c) > 0.0
            && [(a, b), (b, c), (c, a)]
                .iter()
                .all(|&(p, q)| volume(way, p, q) >= -1e-4)
    })
}

#[test]
fn no_level_or_downward_ray_gets_out_of_a_room() {
    let plan = Plan::parse(&PLAN).unwrap();
    for pieces in [
        full_pack(),
        pieces(2.0, [2.0, 2.0]),
        pieces(8.0, [4.0, 3.0]),
    ] {
        let set = Tileset::new(&pieces, None).unwrap();
        let (mesh, [cell, step, _]) = (look(&set, &plan), set.abilities.cell_size);
        for eye in [Cell::new(1, 0, 3), Cell::new(5, 0, 4), Cell::new(1, 1, 1)] {
            let from = [
                eye.x as f32 * cell,
                eye.y as f32 * step + 1.6,
                eye.z as f32 * cell,
            ];
            for (n, side) in (0..40_u8).flat_map(|n| Side::ALL.map(|side| (f32::from(n), side))) {
                let [ahead, aside] = [side, side.right()].map(|it| <[i32; 3]>::from(it.step()));
                let mut way =
                    [0, 1, 2].map(|it| ahead[it] as f32 + aside[it] as f32 * (n / 20.0 - 1.0));
                way[1] = -0.07 * (n % 7.0);
                assert!(is_stopped(&mesh, from, way), "from {from:?} along {way:?}");
            }
        }
    }
}

#[test]
fn a_room_keeps_to_its_own_cells() {
    let set = Tileset::new(&full_pack(), None).unwrap();
    let bounds = look(&set, &Plan::parse(&["N..", "...", "..S"]).unwrap()).bounds();
    let cells = Bounds::spanning([[-2.0, 10.0], [-0.2, 4.0], [-2.0, 10.0]]).grown(0.025);
    assert_eq!(cells.merged(bounds), cells);
}

#[test]
fn the_cell_follows_the_pieces() {
    let cell = |pieces: &[Piece]| {
        let found = Tileset::new(pieces, None).unwrap().abilities;
        (found.cell_size, found.wall_steps)
    };
    assert_eq!(cell(&full_pack()), ([4.0, 2.0, 4.0], 2));
    assert_eq!(cell(&pieces(1.5, [3.0, 4.0])), ([3.0, 2.0, 3.0], 2));
    let mut wide_arch = pieces(2.0, [2.0, 2.0]);
    wide_arch.push(piece(Role::Doorway, doorway(4.0)));
    assert_eq!(cell(&wide_arch), ([4.0, 2.0, 4.0], 2));
}

#[test]
fn collision_needs_only_the_measures() {
    let solids = |pieces: &[Piece]| -> Vec<Vec<Solid>> {
        let items = Tileset::new(pieces, None).unwrap().items;
        items.into_iter().map(|it| it.solids).collect()
    };
    for mut pieces in [full_pack(), pieces(2.0, [2.0, 2.0])] {
        let of_client = solids(&pieces);
        pieces.iter_mut().for_each(|it| it.parts.clear());
        assert_eq!(solids(&pieces), of_client);
    }
}

#[test]
fn each_fault_names_its_piece_or_setting() {
    let fault = |pieces: &[Piece], cell| Tileset::new(pieces, cell).err().unwrap();
    assert!(fault(&full_pack()[1..], None).contains("no floors"));
    assert!(fault(&full_pack()[..1], None).contains("no walls"));
    assert!(fault(&pieces(2.8, [4.0, 4.0]), None).contains("\"floors\" is 2.80 x 2.80 m"));
    assert!(fault(&pieces(0.25, [4.0, 4.0]), None).contains("the limit is 8 x 8"));
    assert!(fault(&full_pack(), Some([4.0, 2.0, 3.0])).contains("cell_size"));
    assert!(fault(&full_pack(), Some([f32::NAN; 3])).contains("cell_size"));
    let mut toy = pieces(1.0, [1.0, 1.0]);
    toy.push(piece(Role::Doorway, doorway(1.0)));
    let set = Tileset::new(&toy, None).unwrap();
    assert!(
        set.check_agent(0.4, 1.5)
            .unwrap_err()
            .contains("agent_radius")
    );
    assert_eq!(set.check_agent(0.1, 0.5), Ok(()));
}
