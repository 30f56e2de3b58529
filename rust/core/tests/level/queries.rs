use std::collections::{BTreeMap, BTreeSet};

use undercroft::level::Level;
use undercroft::mission::{EdgeKind, Keys, NodeId};
use undercroft::space::{ItemRole, RoomId};

use crate::{GRAMMARS, grammars, kit, level};

/// Plays a route by the rules, and returns the nodes that it completes.
fn play(level: &Level, route: &[RoomId]) -> BTreeSet<NodeId> {
    let (layout, mission) = (level.layout(), level.layout().mission());
    let mut done = BTreeSet::new();
    let mut spent = BTreeMap::<_, usize>::new();
    for node in route.iter().filter_map(|&room| layout.room(room).node) {
        if done.contains(&node) {
            continue;
        }
        let held = |keys: &[NodeId]| keys.iter().filter(|key| done.contains(*key)).count();
        let opens = match mission.keys(node) {
            Keys::All(keys) => held(keys) == keys.len(),
            Keys::Any(keys) => held(keys) > 0,
            Keys::Spent(keys) => {
                let used = spent.entry(&mission.node(node).needs).or_default();
                *used += 1;
                held(keys) >= *used
            }
        };
        assert!(opens, "no key for {node:?}");
        let is_closed = mission.edges().iter().any(|edge| {
            edge.kind == EdgeKind::Inhibit && edge.to == node && done.contains(&edge.from)
        });
        assert!(!is_closed, "{node:?} is closed");
        done.insert(node);
    }
    done
}

#[test]
fn the_solution_route_can_be_played_and_leaves_out_what_is_optional() {
    let kit = kit("starter");
    for grammar in GRAMMARS.map(grammars::named) {
        for seed in 0..60 {
            let level = level(&grammar, &kit, seed);
            let route = level.solution_route();
            assert_eq!(route[0], level.start());
            assert_eq!(route.last().copied(), level.goal());
            for pair in route.windows(2) {
                assert!(
                    level
                        .neighbours(pair[0])
                        .iter()
                        .any(|&(room, _)| room == pair[1])
                );
            }
            let mission = level.layout().mission();
            for node in play(&level, &route) {
                assert_ne!(mission.node(node).symbol, "bonus");
            }
        }
    }
}

#[test]
fn each_cell_is_in_its_room_and_no_walkable_cell_is_filled() {
    for kit in ["starter", "block"].map(kit) {
        let level = level(&grammars::named("temple"), &kit, 1);
        for room in level.room_ids() {
            let walkable = level.walkable_cells(room);
            assert!(
                walkable
                    .iter()
                    .all(|&cell| level.room_at(cell) == Some(room))
            );
            for tile in level.layout().tiles(&kit, room) {
                assert_eq!(level.room_at(tile.cell), Some(room));
                assert!(level.bounds(room).contains(tile.cell));
                let role = level.template(room).spec().items[tile.item].role;
                assert!(role != ItemRole::Block || !walkable.contains(&tile.cell));
            }
        }
        assert_eq!(level.room_at([i32::MIN, 0, i32::MAX].into()), None);
    }
}
