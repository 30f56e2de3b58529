use undercroft::style::mesh::Mesh;
use undercroft::style::pieces::{Candidate, sort};

use crate::models::{boxes, doorway, floor, stairs, wall};

fn pack() -> Vec<Vec<Mesh>> {
    let room = (0..4).fold(floor(12.0).remove(0), |all, turns| {
        all.with(
            &wall(12.0, 4.0)[0]
                .clone()
                .moved([-6.0, 0.0, -6.0])
                .turned(turns)
                .moved([6.0, 0.0, 6.0]),
        )
    });
    let leg = |x: f32, z: f32| [[x, x + 0.1], [0.0, 0.9], [z, z + 0.1]];
    let top = [[0.0, 2.0], [0.9, 1.0], [0.0, 2.0]];
    let table = boxes(&[
        top,
        leg(0.0, 0.0),
        leg(1.9, 0.0),
        leg(0.0, 1.9),
        leg(1.9, 1.9),
    ]);
    vec![
        vec![room],
        vec![table],
        wall(2.0, 4.0),
        stairs(),
        floor(2.0),
        doorway(4.0),
        wall(4.0, 4.0),
        vec![boxes(&[[[0.0, 0.8], [0.0, 4.0], [0.0, 0.8]]])],
        floor(4.0),
        vec![boxes(&[[[0.0, 4.0], [0.0, 1.0], [0.0, 0.3]]])],
        vec![boxes(&[[[0.0, 1.5]; 3]])],
    ]
}

fn sorted(names: [&str; 11]) -> [Vec<usize>; 8] {
    let models = names.iter().zip(pack());
    sort(&Vec::from_iter(
        models.map(|(name, parts)| Candidate::new(name, &parts)),
    ))
}

fn right() -> [Vec<usize>; 8] {
    [
        vec![8, 4],
        vec![6],
        vec![5],
        vec![],
        vec![3],
        vec![7],
        vec![9],
        vec![],
    ]
}

#[test]
fn shapes_are_enough_without_names() {
    assert_eq!(sorted(["001"; 11]), right());
    assert_eq!(sorted(["模型"; 11]), right());
}

#[test]
fn a_name_never_overrules_a_shape() {
    let mut names = ["001"; 11];
    (names[0], names[3], names[5], names[6], names[8]) =
        ("floor_room", "door", "stairs", "floor", "wall");
    assert_eq!(sorted(names), right());
}

#[test]
fn a_folder_of_props_gives_no_pieces() {
    let models = [1, 10].map(|it| Candidate::new("prop", &pack()[it]));
    assert!(sort(&models).iter().all(Vec::is_empty));
}
