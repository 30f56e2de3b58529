use undercroft::style::mesh::Mesh;
use undercroft::style::pieces::{Correction, Role, measure};

use crate::models::{boxes, doorway, floor, piece, stairs, wall};

/// The model in each quarter turn, far from its origin.
fn lying_anyhow(parts: &[Mesh]) -> impl Iterator<Item = (u8, Vec<Mesh>)> {
    (0..4).map(move |turns| {
        let lie = |part: &Mesh| part.clone().turned(turns).moved([7.0, -3.0, 11.0]);
        (turns, parts.iter().map(lie).collect())
    })
}

fn assert_near(got: [f32; 3], wanted: [f32; 3]) {
    assert!(
        (0..3).all(|n| (got[n] - wanted[n]).abs() < 0.07),
        "{got:?} is not {wanted:?}"
    );
}

#[test]
fn a_wall_is_turned_to_face_the_room_and_its_loose_stones_do_not_count() {
    for (turns, parts) in lying_anyhow(&wall(2.0, 3.0)) {
        let found = piece(Role::Wall, parts).measure;
        assert_eq!((found.turns + turns) % 4, 0);
        assert_near(found.size(), [2.0, 3.0, 0.5]);
        assert_eq!(found.solid, found.body[2][1]);
    }
}

#[test]
fn a_wall_with_one_face_shows_that_face() {
    let mut sheet = boxes(&[[[0.0, 3.0], [0.0, 3.0], [0.0, 0.0]]]);
    let normals = Vec::from_iter(sheet.vertices.iter().map(|it| it.normal[2]));
    sheet
        .faces
        .retain(|face| normals[face.corners[0] as usize] > 0.5);
    for (turns, parts) in lying_anyhow(&[sheet]) {
        let found = piece(Role::Wall, parts).measure;
        assert_eq!(((found.turns + turns) % 4, found.has_back), (0, false));
    }
}

#[test]
fn a_door_is_told_from_the_posts_and_the_lintel() {
    for (_, parts) in lying_anyhow(&doorway(4.0)) {
        let found = piece(Role::Doorway, parts).measure;
        let opening = found.opening.unwrap();
        assert_eq!((found.leaves, opening.shoulder), (vec![1], None));
        let size = [
            opening.across[1] - opening.across[0],
            opening.top - found.body[1][0],
            0.0,
        ];
        assert_near(size, [2.0, 3.0, 0.0]);
    }
}

#[test]
fn stairs_rise_to_their_top_step_and_not_to_their_rails() {
    for (turns, parts) in lying_anyhow(&stairs()) {
        let found = piece(Role::Stairs, parts).measure;
        assert_eq!(((found.turns + turns) % 4, found.solid), (0, 1.5));
        assert_near(found.size(), [4.0, 2.0, 4.0]);
    }
}

#[test]
fn only_gaps_between_bricks_are_cracks() {
    let brick = |n: u8| {
        let [x, z] = [n % 4, n / 4].map(|it| 0.5 * f32::from(it));
        [[x + 0.01, x + 0.49], [0.0, 0.5], [z + 0.01, z + 0.49]]
    };
    let bricks = piece(
        Role::Floor,
        vec![boxes(&Vec::from_iter((0..16).map(brick)))],
    )
    .measure;
    assert_near(bricks.size(), [2.0, 0.5, 2.0]);
    assert!(bricks.is_cracked && !piece(Role::Floor, floor(2.0)).measure.is_cracked);
}

#[test]
fn corrections_overrule_the_guess() {
    let corrected = |parts: &[Mesh], role, correction| measure(parts, role, correction).unwrap();
    let turned = Correction {
        turns: 2,
        ..Correction::default()
    };
    assert_eq!(corrected(&wall(2.0, 3.0), Role::Wall, turned).turns, 2);
    let flipped = Correction {
        is_flipped: true,
        ..Correction::default()
    };
    assert_eq!(corrected(&floor(2.0), Role::Floor, flipped).tips, 2);
    let on_its_back = [wall(2.0, 3.0).remove(0).tipped(3)];
    let tipped = Correction {
        tips: 1,
        ..Correction::default()
    };
    assert_near(
        corrected(&on_its_back, Role::Wall, tipped).size(),
        [2.0, 3.0, 0.5],
    );
}

#[test]
fn a_model_in_the_wrong_list_is_refused() {
    let fault = |parts: &[Mesh], role| measure(parts, role, Correction::default()).unwrap_err();
    assert!(fault(&wall(4.0, 4.0), Role::Doorway).contains("no opening"));
    assert!(fault(&floor(4.0), Role::Stairs).contains("no steps"));
    assert!(fault(&doorway(4.0), Role::Floor).contains("no wide, level surface"));
    assert!(fault(&[], Role::Wall).contains("no mesh"));
    let broken = [floor(4.0).remove(0).moved([f32::NAN; 3])];
    assert!(fault(&broken, Role::Floor).contains("from its origin"));
}

#[test]
fn no_heap_of_boxes_makes_measuring_panic() {
    let mut state = 1_u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        [0.0, 0.01, 0.5, 1.0, 2.0, 9.0][(state >> 16) as usize % 6]
    };
    let mut accepted = 0;
    for count in (1..5).cycle().take(200) {
        let mut span = |()| {
            [next(), next()].map({
                let mut sum = 0.0;
                move |it| {
                    sum += it;
                    sum
                }
            })
        };
        let parts = Vec::from_iter((0..count).map(|_| boxes(&[[(); 3].map(&mut span)])));
        for found in Role::ALL
            .iter()
            .flat_map(|&it| measure(&parts, it, Correction::default()))
        {
            assert!(found.body.as_flattened().iter().all(|it| it.is_finite()));
            accepted += 1;
        }
    }
    assert!(accepted > 200);
}
