//! Each of the designer's choices has its effect.

use std::collections::HashSet;

use undercroft::space::{Kit, Layout, Region, RoomRole, RoomSpec, Settings};
use undercroft::{Cell, Side};

use crate::workshop::{corridors, hall, room};
use crate::{bush, check_wishes, grammars, kits, mission, settings};

fn temples(kit: &Kit, settings: &Settings) -> Vec<Layout> {
    let grammar = grammars::named("temple");
    let build = |seed| {
        kit.lay_out(&grammar.derive(seed).unwrap(), settings, seed)
            .unwrap()
    };
    let layouts: Vec<Layout> = (0..20).map(build).collect();
    layouts
        .iter()
        .for_each(|layout| check_wishes(kit, layout, settings));
    layouts
}

/// How many rooms of these layouts stand for no node and have this role.
fn count(kit: &Kit, layouts: &[Layout], role: RoomRole) -> usize {
    layouts
        .iter()
        .flat_map(Layout::rooms)
        .filter(|room| room.node.is_none() && kit.template(room.template).spec().role == role)
        .count()
}

#[test]
fn loop_chance_adds_loops() {
    let kit = kits::named("starter");
    let loops = |chance| -> usize {
        let layouts = temples(&kit, &settings(|it| it.loop_chance = chance));
        layouts
            .iter()
            .map(|it| it.doors().len() + 1 - it.rooms().len())
            .sum()
    };
    let loops = [0.0, 0.3, 1.0].map(loops);
    assert!(
        loops[0] == 0 && loops[1] > 0 && loops[2] > loops[1],
        "{loops:?}"
    );
}

#[test]
fn fillers_grow_side_branches_and_caps_end_them() {
    let kit = kits::named("starter");
    let spares = |filler_share, cap_chance| {
        let chosen = settings(|it| (it.filler_share, it.cap_chance) = (filler_share, cap_chance));
        let layouts = temples(&kit, &chosen);
        let nodes: usize = layouts.iter().map(|it| it.mission().nodes().len()).sum();
        let counts = [RoomRole::Filler, RoomRole::Cap].map(|role| count(&kit, &layouts, role));
        assert!(counts[0] as f64 <= filler_share * nodes as f64);
        counts
    };
    let usual = Settings::default();
    assert_eq!(spares(usual.filler_share, usual.cap_chance), [0, 0]);
    assert!(matches!(spares(0.2, 0.0), [(21..), 0]));
    assert!(matches!(spares(0.0, 1.0), [0, (21..)]));
}

#[test]
fn corridor_chance_adds_corridors() {
    let kit = kits::named("starter");
    let corridors = |chance| {
        count(
            &kit,
            &temples(&kit, &settings(|it| it.corridor_chance = chance)),
            RoomRole::Corridor,
        )
    };
    assert!(corridors(1.0) > corridors(0.0) + 100);
}

#[test]
fn bounds_and_the_storey_limit_hold() {
    let kit = kits::named("starter");
    let storeys = |layout: &Layout| {
        let heights = layout.rooms().iter().map(|room| room.cell.y);
        heights.collect::<HashSet<_>>().len()
    };
    assert!(
        temples(&kit, &Settings::default())
            .iter()
            .any(|it| storeys(it) > 3)
    );
    for most in [1, 2] {
        temples(&kit, &settings(|it| it.max_storeys = most));
    }
    let bounds = Region::between(Cell::new(100, -12, -60), Cell::new(135, 12, -20));
    temples(&kit, &settings(|it| it.bounds = Some(bounds)));
}

#[test]
fn rooms_are_drawn_by_weight_boredom_and_max_count() {
    let uses = |change: fn(&mut RoomSpec), boredom: f64| {
        let mut specs = [vec![hall(), hall()], corridors()].concat();
        change(&mut specs[0]);
        let (kit, settings) = (
            kits::checked(specs).unwrap(),
            settings(|it| it.boredom = boredom),
        );
        let layout = kit.lay_out(&bush(1, 400), &settings, 1).unwrap();
        layout
            .rooms()
            .iter()
            .filter(|room| room.template.0 == 0)
            .count()
    };
    assert!((275..325).contains(&uses(|it| it.weight = 3.0, 1.0)));
    assert!((290..310).contains(&uses(|it| it.weight = 3.0, 0.7)));
    assert_eq!(uses(|it| it.weight = 0.0, 0.7), 0);
    assert_eq!(uses(|it| it.max_count = 7, 0.7), 7);
}

#[test]
fn a_corridor_with_two_kinds_of_marker_leads_from_one_to_the_other() {
    let mut throne = room("throne", [4, 4], &[(Side::North, 1)]);
    throne.symbols = vec!["throne".to_owned()];
    let mut stair = room("approach", [2, 3], &[(Side::North, 0), (Side::South, 1)]);
    stair.role = RoomRole::Corridor;
    for marker in [&mut throne.markers[0], &mut stair.markers[0]] {
        (marker.kind, marker.size) = ("grand".to_owned(), [2, 1, 1]);
    }
    let kit = kits::checked(vec![hall(), throne, stair]).unwrap();
    let mission = mission("entrance normal throne", "0=>1 1=>2");
    for seed in 0..50 {
        let layout = kit.lay_out(&mission, &Settings::default(), seed).unwrap();
        check_wishes(&kit, &layout, &Settings::default());
        assert!(layout.rooms().iter().any(|room| room.template.0 == 2));
    }
}
