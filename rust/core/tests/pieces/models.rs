//! Models made of boxes, each lying along X and facing +Z.

use undercroft::room::geometry::Bounds;
use undercroft::style::mesh::Mesh;
use undercroft::style::pieces::{Correction, Piece, Role, measure};

pub fn boxes(spans: &[[[f32; 2]; 3]]) -> Mesh {
    let all = spans.iter().map(|&it| Mesh::cuboid(Bounds::spanning(it)));
    all.fold(Mesh::default(), |all, it| all.with(&it))
}

pub fn floor(side: f32) -> Vec<Mesh> {
    vec![boxes(&[[[0.0, side], [0.0, 0.05 * side], [0.0, side]]])]
}

/// With a plinth and a loose stone on its front.
pub fn wall(width: f32, height: f32) -> Vec<Mesh> {
    vec![boxes(&[
        [[0.0, width], [0.0, height], [-0.25, 0.25]],
        [[0.0, width], [0.0, 0.1 * height], [0.25, 0.4]],
        [
            [0.4 * width, 0.5 * width],
            [0.0, 0.1],
            [1.0, 0.45 * width + 1.0],
        ],
    ])]
}

/// Two posts and a lintel around an opening of half its width, and a door. Each is a part.
pub fn doorway(side: f32) -> Vec<Mesh> {
    let part = |x: [f32; 2], y: [f32; 2], z: f32| {
        boxes(&[[x.map(|it| it * side), y.map(|it| it * side), [-z, z]]])
    };
    vec![
        part([0.0, 0.25], [0.0, 1.0], 0.25),
        part([0.25, 0.75], [0.0, 0.75], 0.05),
        part([0.75, 1.0], [0.0, 1.0], 0.25),
        part([0.25, 0.75], [0.75, 1.0], 0.25),
    ]
}

/// They climb 2 m toward -Z, with rails that end above the top step.
pub fn stairs() -> Vec<Mesh> {
    let step = |n: u8| {
        let (top, front) = (0.25 * f32::from(n + 1), -0.5 * f32::from(n));
        let part = |x, top| [x, [0.0, top], [front - 0.5, front]];
        [
            part([-1.5, 1.5], top),
            part([-2.0, -1.5], top + 1.0),
            part([1.5, 2.0], top + 1.0),
        ]
    };
    vec![boxes(&Vec::from_iter((0..8).flat_map(step)))]
}

pub fn piece(role: Role, parts: Vec<Mesh>) -> Piece {
    Piece {
        name: role.list().to_owned(),
        measure: measure(&parts, role, Correction::default()).unwrap(),
        offset: [0.0; 3],
        anchor: None,
        is_scripted: false,
        role,
        parts,
    }
}
