//! A level from start to finish, with nothing but released items.

use std::sync::Arc;

use undercroft::evolve::{Evolver, Intent, Method, Pattern, Profile};
use undercroft::level::Level;
use undercroft::mission::Grammar;
use undercroft::space::{
    Agent, Hull, Item, ItemRole, Kit, MarkerSpec, Navigator, Orientation, RoomSpec, Settings,
    Solids, Template, Tile,
};
use undercroft::{Cell, Side};

const GRAMMAR: &str = r#"{
  "version": 1,
  "start": "Start",
  "symbols": {"Start": {"terminal": false}, "entrance": {}, "normal": {}, "goal": {},
              "key": {"grants": "key"}, "lock": {"needs": "key"}},
  "rules": [{"left": "1:Start",
             "right": "1:entrance => 2:normal => 3:lock => 4:goal, 2 => 5:key -> 3"}]
}"#;

/// A floor of 5 x 5 cells in a ring of blocks, with a marker in each side.
fn hall() -> RoomSpec {
    let mut spec = RoomSpec::new("hall");
    spec.symbols = (["entrance", "normal", "key", "lock", "goal"].map(String::from)).into();
    spec.cell_size = [2.0; 3];
    spec.layers = vec!["Floor".into(), "Walls".into()];
    let item = |name: &str, role| Item {
        name: name.into(),
        role,
        side: Side::North,
    };
    spec.items = vec![
        item("floor", ItemRole::Floor),
        item("block", ItemRole::Block),
    ];
    for x in -3..=3_i32 {
        for z in -3..=3_i32 {
            let is_wall = x.abs() == 3 || z.abs() == 3;
            spec.tiles
                .extend((0..=usize::from(is_wall)).map(|item| Tile {
                    layer: item,
                    cell: Cell::from([x, 0, z]),
                    item,
                    orientation: Orientation::default(),
                }));
        }
    }
    for (side, cell) in [
        (Side::North, [0, 0, -3]),
        (Side::East, [3, 0, 0]),
        (Side::South, [0, 0, 3]),
        (Side::West, [-3, 0, 0]),
    ] {
        spec.markers.push(MarkerSpec {
            name: format!("{side:?}"),
            cell: cell.into(),
            side,
            is_entrance: false,
            kind: String::new(),
            size: [1, 1, 1],
            seal_item: String::new(),
        });
    }
    spec
}

/// A box as wide as a cell, between two heights.
fn slab(low: f32, high: f32) -> Arc<[Hull]> {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let hull = corners
        .iter()
        .flat_map(|&[x, z]| [[x, low, z], [x, high, z]]);
    Arc::new([hull.collect()])
}

#[test]
fn the_released_calls_make_populate_mesh_save_and_load_a_level() {
    let kit = Arc::new(Kit::new(vec![Arc::new(Template::new(hall()).unwrap())]).unwrap());
    let mission = Grammar::parse(GRAMMAR).unwrap().derive(7).unwrap();
    let layout = kit.lay_out(&mission, &Settings::default(), 7).unwrap();
    assert_eq!((layout.rooms().len(), layout.doors().len()), (5, 4));

    let solids = Solids {
        items: vec![slab(-0.2, 0.0), slab(0.0, 2.0)],
        layers: vec![([0.0; 3], 1.0); 2],
        others: Vec::new(),
    };
    let agent = Agent {
        radius: 0.4,
        height: 1.5,
    };
    let navigator = Navigator::new(Arc::clone(&kit), vec![solids], agent).unwrap();
    let mesh = navigator.mesh(&layout);
    assert!(!mesh.polygons.is_empty());
    assert_eq!(mesh.warnings, [""; 0]);

    let mut profile = Profile::default();
    profile.set_weight(Pattern::Block, 1.0);
    let intents = vec![Intent::new(Some(profile), Vec::new())];
    let evolved = Evolver::new(intents, Method::Tuned, Vec::new()).evolve(&kit, &layout, 7);
    let mut level = Level::new(Arc::clone(&kit), layout, 7);
    level.set_spawns(evolved.unwrap().spawns);
    for kind in ["start", "key", "lock", "goal", "enemy"] {
        let mut spawns = level.spawns().iter();
        assert!(spawns.any(|spawn| spawn.kind == kind), "no {kind}");
    }
    let route = level.solution_route();
    assert_eq!(route.first(), Some(&level.start()));
    assert_eq!(route.last().copied(), level.goal());

    let loaded = Level::from_json(&level.to_json(), kit).unwrap();
    assert!(!loaded.is_edited);
    assert_eq!(loaded.level.hash(), level.hash());
    assert_eq!(loaded.level.spawns(), level.spawns());
}
