use proptest::prelude::*;

use super::*;
use crate::side_view::extender::Extender;
use crate::side_view::fixtures::{chunks, kit, paint, rooms, seeded};
use crate::side_view::grower::Grower;
use crate::side_view::piece::Piece;
use crate::side_view::tiles::Matter;

fn load(kit: &Arc<Kit>, json: &str) -> Result<Level, String> {
    let level = Plan::from_json(json).and_then(|plan| Level::load(kit, plan));
    level.map_err(|error| error.to_string())
}

fn saved(kit: &Arc<Kit>) -> String {
    let grower = Grower {
        iterations: 1,
        ..Grower::default()
    };
    grower.generate(kit, i64::MIN).unwrap().plan().to_json()
}

#[test]
fn a_level_loads_the_same_whatever_the_order_of_the_scenes() {
    let json = saved(&kit(rooms()));
    let reversed = kit(rooms().into_iter().rev().collect());
    let level = load(&reversed, &format!("\u{feff}{json}\r\n")).unwrap();
    assert_eq!(level.plan().seed(), i64::MIN);
    assert_eq!(level.plan().to_json(), json);
}

#[test]
fn what_cannot_be_loaded_is_named() {
    let kit_now = kit(rooms());
    let json = saved(&kit_now);
    for (kit, json, want) in [
        (&kit_now, &json[..90], "line 1 column 90"),
        (
            &kit_now,
            &json.replace("\"version\":1", "\"version\":2"),
            "version 2",
        ),
        (
            &kit_now,
            &json.replace("\"exit\"", "\"door\""),
            "cannot be reached",
        ),
        (&kit(chunks()), &json, "not among this node's scenes"),
    ] {
        let message = load(kit, json).unwrap_err();
        assert!(message.contains(want), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_file_with_any_number_changed_is_refused_or_finishable(
        of_rooms: bool, position in 0.0..1.0,
        number in prop::sample::select(vec![0, 1, 17, 300, -1, -40, 32_767, -32_768, 1 << 30]),
    ) {
        let kit = kit(if of_rooms { rooms() } else { chunks() });
        let json = if of_rooms {
            saved(&kit)
        } else {
            Extender::default().generate(&kit, 1).unwrap().plan().to_json()
        };
        let numbers: Vec<_> = json.match_indices(|c: char| c.is_ascii_digit()).collect();
        let (at, _) = numbers[(position * position * numbers.len() as f64) as usize];
        let json = format!("{}{number}{}", &json[..at], &json[at + 1..]);
        if let Ok(level) = load(&kit, &json) {
            level.paint(|tile| assert!(level.plan().bounds.contains(tile.cell)));
            prop_assert!(level.exits().all(|exit| level.route(level.start(), exit).is_some()));
        }
    }
}

#[test]
fn an_edit_is_told_by_the_hash() {
    let kit = kit(rooms());
    let json = saved(&kit);
    assert!(load(&kit, &json).unwrap().warnings().is_empty());
    let edited = load(&kit, &json.replace("\"enemy\"", "\"enemz\"")).unwrap();
    assert!(edited.warnings()[0].contains("does not match its hash"));
}

/// Saves as release 0.1.0 wrote them, with no hash, and as this one does.
#[test]
fn saves_outlive_random_patches() {
    use rand::Rng as _;

    let count = std::env::var("UNDERCROFT_PATCH_CASES").map_or(60, |it| it.parse().unwrap());
    let (mut moved, mut outdated) = (0, 0);
    for case in 0..2 * count {
        let (mut rng, of_rooms) = (crate::random::stream(case, "patch", 0), case % 4 < 2);
        let mut pieces = if of_rooms { rooms() } else { chunks() };
        let grower = Grower {
            iterations: 1,
            ..Grower::default()
        };
        let level = match of_rooms {
            true => grower.generate(&kit(pieces.clone()), case).unwrap(),
            false => Extender::default()
                .generate(&kit(pieces.clone()), case)
                .unwrap(),
        };
        let mut json: Value = serde_json::from_str(&level.plan().to_json()).unwrap();
        if case % 2 == 1 {
            json.as_object_mut().unwrap().remove("hash");
        }
        let load = |pieces: &[Piece]| {
            let plan = Plan::from_json(&json.to_string()).unwrap();
            Level::load(&kit(pieces.to_vec()), plan)
        };
        let places = |it: &Level| (it.plan().spawns.clone(), it.plan().hash());

        let renamed = rng.random_range(0..pieces.len());
        pieces[renamed].name.push_str(".new");
        pieces
            .iter_mut()
            .for_each(|it| it.name.insert_str(0, "moved/"));
        let cosmetic = load(&pieces).unwrap();
        assert_eq!(places(&cosmetic), places(&level), "case {case}");
        assert!(cosmetic.warnings().is_empty());

        // A wall through the place of a spawn, from one tile high to the whole piece.
        let owned: Vec<_> = level
            .plan()
            .spawns
            .iter()
            .filter(|it| it.piece.is_some())
            .collect();
        let target = owned[rng.random_range(0..owned.len())];
        let placement = level.plan().pieces[target.piece.unwrap()];
        let (old, at) = (
            pieces[placement.scene].clone(),
            target.cell - placement.cell,
        );
        let rect = level.kit().shapes[placement.scene].matter.rect;
        let wall = Rect::new(at.x, at.y, 1, 1).grown([0, 1, 12][rng.random_range(0..3)]);
        for cell in wall.overlap(rect).cells() {
            paint(&mut pieces[placement.scene], cell, 0);
        }
        match load(&pieces) {
            Ok(patched) => {
                let route = |exit| patched.route(patched.start(), exit);
                assert!(
                    patched.exits().all(|exit| route(exit).is_some()),
                    "case {case}"
                );
                let kinds =
                    |it: &Level| Vec::from_iter(it.plan().spawns.iter().map(|it| it.kind.clone()));
                assert_eq!(kinds(&patched), kinds(&level));
                let terrain = patched.plan().terrain(patched.kit());
                for (new, old) in patched.plan().spawns.iter().zip(&level.plan().spawns) {
                    if new != old {
                        assert_ne!(terrain.get(new.cell), Some(Matter::Solid));
                        assert!(patched.warnings()[0].contains("nearest free place"));
                        moved += 1;
                    }
                }
            }
            Err(error) if placement.scene == renamed => {
                assert!(error.to_string().contains("not among"))
            }
            Err(error) => {
                assert!(
                    matches!(error, SideError::Outdated(_)),
                    "case {case}: {error}"
                );
                let mut copy = old;
                copy.name = "old copy".to_owned();
                pieces.push(copy);
                assert_eq!(places(&load(&pieces).unwrap()), places(&level));
                outdated += 1;
            }
        }
    }
    println!("{moved} spawns moved, and {outdated} levels needed a copy");
    assert!(moved > 0 && outdated > 0);
}
