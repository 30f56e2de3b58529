//! Profiles that are learnt from examples.

use undercroft::encounter::{Example, learn_profile};
use undercroft::evolve::Kind;

use crate::support::learning::{is_chance_doubted, rooms, suited, trial};
use crate::support::rooms::hall;
use crate::support::shipped;
use crate::{at, kits};

#[test]
fn six_layouts_teach_each_shipped_profile() {
    for all in rooms(&kits::named("starter")) {
        for name in shipped::PROFILES {
            let hidden = shipped::profile(name);
            let (learnt, share) = trial(&suited(&all, &hidden), &hidden, 0);
            assert!(share >= 0.9, "{name}: {share}. {}", learnt.summary);
        }
    }
}

#[test]
fn layouts_made_by_chance_get_a_warning_and_no_heavy_weight() {
    let all = rooms(&kits::named("starter")).concat();
    let doubted = (0..20).filter(|&round| is_chance_doubted(&all, round));
    assert!(doubted.count() >= 19);
}

#[test]
fn enemies_in_the_way_teach_block_with_their_count() {
    let rooms = [hall(7, 9), hall(9, 9)];
    let in_a_row = |x, rows: &[i32]| rows.iter().map(|&z| (at(x, z), Kind::Enemy)).collect();
    let examples = [
        Example::new(&rooms[0], in_a_row(3, &[1, 4, 7])),
        Example::new(&rooms[1], in_a_row(4, &[2, 3, 5, 7])),
    ];
    let learnt = learn_profile(&examples).unwrap();
    assert_eq!(
        learnt.summary,
        "Found block 1. That explains 100% of 7 objects in 2 rooms."
    );
    let profile = &learnt.profile;
    assert_eq!((profile.min_objects, profile.max_objects), (3, 4));
    assert_eq!(profile.limits(Kind::Treasure), (0, Some(0)));
    assert_eq!(learnt.warnings, [""; 0]);
}

#[test]
fn examples_that_cannot_be_read_are_named() {
    let hall = hall(5, 5);
    let error = |layouts: &[&[_]]| {
        let examples = layouts
            .iter()
            .map(|layout| Example::new(&hall, layout.to_vec()));
        let error = learn_profile(&examples.collect::<Vec<_>>()).unwrap_err();
        error.to_string()
    };
    let (good, off) = ((at(2, 2), Kind::Enemy), (at(9, 9), Kind::Treasure));
    assert!(error(&[]).contains("no examples"));
    assert!(error(&[&[], &[]]).contains("hold no enemy"));
    let named = "Example 1: Room \"hall\": the layout has an object in (9, 0, 9)";
    assert!(error(&[&[good], &[good, off]]).starts_with(named));
    assert!(error(&[&[good, good]]).contains("holds another"));
    assert!(error(&[&[good][..]; 1001]).contains("at most 1000"));
}
