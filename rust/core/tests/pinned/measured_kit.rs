//! Rooms that are only collision: walls of odd sizes, a ramp, a round pillar and a turned crate.

use std::sync::Arc;

use undercroft::room::geometry::{
    Body, Bounds, Collider, MarkerPlace, NodeSolid, Placement, Presence, RoomScene, read_kit,
};
use undercroft::space::{Kit, MarkerSpec, RoomRole, RoomSpec};
use undercroft::{Cell, Side};

const HEIGHT: [f32; 2] = [0.0, 3.3];

/// Each variant has other walls and another agent.
pub fn read(variant: u8) -> Kit {
    let wall = 0.17 + 0.13 * f32::from(variant);
    let body = Body {
        max_slope: 35.0 + 4.5 * f32::from(variant),
        ..Body::default()
    };
    let symbols = starter_symbols();
    let mut rooms = vec![room([4.0, 4.0], wall), room([6.0, 4.0], wall)];
    for (spec, scene) in &mut rooms {
        spec.symbols.clone_from(&symbols);
        spec.has_encounter = true;
        furnish(scene);
    }
    rooms.push(room([2.0, 2.0], wall));
    rooms[2].0.role = RoomRole::Corridor;
    let templates = read_kit(rooms, body).into_iter();
    Kit::new(templates.map(|it| Arc::new(it.unwrap())).collect()).unwrap()
}

fn starter_symbols() -> Vec<String> {
    let rooms = crate::kits::specs("starter").into_iter();
    let mut symbols = Vec::from_iter(rooms.flat_map(|room| room.symbols));
    symbols.sort();
    symbols.dedup();
    symbols
}

fn add(scene: &mut RoomScene, collider: Collider, presence: Presence) {
    scene.nodes.push(NodeSolid {
        path: format!("Solid{}", scene.nodes.len()),
        collider,
        presence,
        is_loose: false,
        is_plain: true,
    });
}

fn cuboid(spans: [[f32; 2]; 3]) -> Collider {
    Collider::cuboid(Bounds::spanning(spans))
}

/// A box that reaches `half` metres from its middle, with a doorway in each side.
fn room(half: [f32; 2], wall: f32) -> (RoomSpec, RoomScene) {
    let (mut spec, mut scene) = (RoomSpec::new(format!("{half:?}")), RoomScene::default());
    let floor = cuboid([[-half[0], half[0]], [-0.21, 0.0], [-half[1], half[1]]]);
    add(&mut scene, floor, Presence::default());
    let sides = [Side::North, Side::East, Side::South, Side::West];
    for (doorway, side) in sides.into_iter().enumerate() {
        let [x, _, z] = <[i32; 3]>::from(side.step()).map(|part| part as f32);
        let [length, depth] = if x == 0.0 { half } else { [half[1], half[0]] };
        let facing = Placement {
            axes: [[z, 0.0, -x], [0.0, 1.0, 0.0], [x, 0.0, z]],
            origin: [x * depth, 0.0, z * depth],
        };
        for (span, presence) in [
            ([-length, -1.0], Presence::default()),
            ([-1.0, 1.0], Presence::when_sealed(doorway)),
            ([1.0, length], Presence::default()),
        ] {
            let piece = cuboid([span, HEIGHT, [-wall, 0.0]]);
            add(&mut scene, piece.placed(&facing), presence);
        }
        scene.markers.push(MarkerPlace {
            point: facing.origin,
            seal_scene: None,
        });
        spec.markers.push(MarkerSpec {
            name: format!("{side:?}"),
            cell: Cell::new(0, 0, 0),
            side,
            is_entrance: false,
            kind: String::new(),
            size: [1, 1, 1],
            seal_item: String::new(),
        });
    }
    (spec, scene)
}

fn furnish(scene: &mut RoomScene) {
    let pillar = Collider::cylinder(0.43, 2.7, 0.02).placed(&Placement::shifted([0.0, 1.35, 0.0]));
    let turned = Placement {
        axes: [[0.8, 0.0, -0.6], [0.0, 1.0, 0.0], [0.6, 0.0, 0.8]],
        origin: [-2.4, 0.0, 2.3],
    };
    let slope = [[1.3, 0.0], [3.3, 0.0], [3.3, 0.93]];
    let ramp = slope.map(|[x, y]| [[x, y, 1.7], [x, y, 3.4]]);
    for collider in [
        pillar.placed(&Placement::shifted([2.13, 0.0, -2.27])),
        cuboid([[-0.55, 0.55], [0.0, 1.1], [-0.35, 0.35]]).placed(&turned),
        Collider::convex(ramp.as_flattened()),
    ] {
        add(scene, collider, Presence::default());
    }
}
