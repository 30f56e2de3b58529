//! Layouts, through the crate's public surface.

mod control;
mod cycles;
mod doubts;
mod faults;
mod flat;
#[path = "../support/grammars.rs"]
mod grammars;
mod growth;
#[path = "../support/kits.rs"]
mod kits;
mod navigation;
mod properties;
#[path = "../support/random_grammar.rs"]
mod random_grammar;
mod roles;
mod settings;
mod verifier;
mod workshop;

use std::collections::HashSet;

use undercroft::mission::{DoorKind, Edge, EdgeKind, Mission, Node, NodeId};
use undercroft::space::{Kit, Layout, RoomId, Settings};

/// A mission from symbols, and edges such as `0=>1 1->2 2-|3`. `one_way` and `shortcut` are doors,
/// which a `-` before them reverses.
fn mission(symbols: &str, edges: &str) -> Mission {
    let node = |symbol: &str| {
        let mut node = Node::new(symbol);
        node.gate = ["boss", "bomb", "lock", "item_test"].contains(&symbol);
        node.grants = (symbol == "key").then(|| "key".to_owned());
        node.needs = ["lock", "item_test"]
            .contains(&symbol)
            .then(|| "key".to_owned());
        node.spends = symbol == "item_test";
        let kind = symbol.trim_start_matches('-');
        node.door = DoorKind::ALL[1..3]
            .iter()
            .copied()
            .find(|it| it.name() == kind);
        node.reversed = kind != symbol;
        node
    };
    let edge = |text: &str| {
        let kinds = [
            ("=>", EdgeKind::Tight),
            ("->", EdgeKind::Loose),
            ("-|", EdgeKind::Inhibit),
        ];
        let (ends, kind) = kinds
            .iter()
            .find_map(|&(arrow, kind)| Some((text.split_once(arrow)?, kind)))
            .unwrap();
        let [from, to] = [ends.0, ends.1].map(|end| NodeId(end.parse().unwrap()));
        Edge { from, to, kind }
    };
    let (nodes, edges) = (
        symbols.split(' ').map(node),
        edges.split_whitespace().map(edge),
    );
    Mission::new(nodes.collect(), edges.collect()).unwrap()
}

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

/// What the verifier does not look at: the designer's wishes, and the meaning of a tight edge.
fn check_wishes(kit: &Kit, layout: &Layout, settings: &Settings) {
    let spec = |room: RoomId| kit.template(layout.room(room).template).spec();
    let mut heights = HashSet::new();
    let mut neighbours = vec![Vec::new(); layout.rooms().len()];
    for door in layout.doors() {
        let [a, b] = [0, 1].map(|end| &spec(door.rooms[end]).markers[door.doorways[end]]);
        assert_eq!((&a.kind, a.size), (&b.kind, b.size));
        heights.insert(layout.room(door.rooms[0]).to_level(a.cell).y);
        neighbours[door.rooms[0].0].push(door.rooms[1]);
        neighbours[door.rooms[1].0].push(door.rooms[0]);
    }
    assert!(settings.max_storeys == 0 || heights.len() <= settings.max_storeys as usize);

    let mut uses = vec![0; kit.templates().len()];
    for (id, room) in (0..).map(RoomId).zip(layout.rooms()) {
        uses[room.template.0] += 1;
        assert!(spec(id).max_count == 0 || uses[room.template.0] <= spec(id).max_count);
        assert!(spec(id).weight > 0.0);

        if let Some(bounds) = settings.bounds {
            assert!(layout.tiles(kit, id).all(|tile| bounds.contains(tile.cell)));
        }
    }

    let tight = layout
        .mission()
        .edges()
        .iter()
        .filter(|edge| edge.kind == EdgeKind::Tight);
    for edge in tight {
        let Some((from, to)) = layout.room_of(edge.from).zip(layout.room_of(edge.to)) else {
            continue;
        };
        let (mut seen, mut pending) = (HashSet::new(), vec![from]);
        while let Some(room) = pending.pop() {
            let new = neighbours[room.0].iter().filter(|&&next| seen.insert(next));
            pending.extend(new.filter(|&&next| layout.room(next).node.is_none()));
        }
        assert!(seen.contains(&to), "only corridor lies along {edge:?}");
    }
}

/// A tree in which each node has `children` children.
fn bush(children: usize, nodes: usize) -> Mission {
    let symbols = format!("entrance {}goal", "normal ".repeat(nodes - 2));
    let edge = |node: usize| format!("{}=>{node} ", (node - 1) / children);
    mission(&symbols, &(1..nodes).map(edge).collect::<String>())
}
