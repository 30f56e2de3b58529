//! What the Mission panel asks about a grammar that is still being written.

use godot::classes::Json;
use godot::prelude::*;
use undercroft::layout::draw_graph;
use undercroft::mission::{Edge, Fault, Grammar, NodeId, Pattern};

use crate::common::convert::to_packed;
use crate::nodes::mission::{MissionGrammar, edge_entry};
use crate::read::grammar_file;

#[godot_api(secondary)]
impl MissionGrammar {
    /// For the Mission panel. Returns the grammar's errors. Each has a `message`, the index of its
    /// `rule` and of its drawn `door` or -1, and the name of its drawn `room` or `""`.
    #[func]
    fn _find_faults(json: Gd<Json>) -> Array<VarDictionary> {
        let entry = |fault: Option<&Fault>, message: &str| {
            let position = |it: Option<usize>| it.map_or(-1, |it| it as i64);
            vdict! {
                "rule" => position(fault.and_then(|it| it.rule)),
                "door" => position(fault.and_then(|it| it.door)),
                "room" => fault.and_then(|it| it.room.as_deref()).unwrap_or_default(),
                "message" => message,
            }
        };
        match grammar_file::text_of(&json).map(|text| Grammar::parse(&text)) {
            Ok(Ok(_)) => Array::new(),
            Ok(Err(error)) => error
                .faults()
                .iter()
                .map(|fault| entry(Some(fault), &grammar_file::sentence(fault)))
                .collect(),
            Err(problem) => [entry(None, &problem)].into_iter().collect(),
        }
    }

    /// For the Mission panel. If a drawn map can be lost or cannot be won, this returns a
    /// `message`, and in `order` the rooms and doors that cause it. Otherwise the result is empty.
    #[func]
    fn _find_trap(json: Gd<Json>, seed: i64) -> VarDictionary {
        let entry = |message: String, order: &[String]| {
            vdict! { "message" => message, "order" => &to_packed(order) }
        };
        let found = parse(&json).and_then(|grammar| match grammar.derive(seed) {
            Ok(mission) => Some(entry(mission.softlock()?, mission.softlock_order())),
            Err(error) => Some(entry(
                format!("Seed {seed} gives no mission: {error}."),
                error.drawn(),
            )),
        });
        found.unwrap_or_default()
    }

    /// For the Mission panel. Returns the text of a grammar whose drawn map is the mission of
    /// `seed`, without side missions. It is empty if the seed gives no mission.
    #[func]
    fn _draw_mission(&mut self, seed: i64) -> GString {
        let mission = self.deriver().ok().and_then(|deriver| {
            let alone = Grammar::clone(&deriver.grammar).with_sides(Vec::new());
            alone.derive_with(seed, &deriver.registers).ok()
        });
        mission.map_or_else(GString::new, |it| {
            GString::from(&it.to_drawing().to_string())
        })
    }

    /// For the Mission panel. Returns positions about 1 apart for `count` rooms, which `pairs` join
    /// into one map.
    #[func]
    fn _arrange(count: u16, pairs: Array<Vector2i>) -> PackedVector2Array {
        let mut neighbours = vec![Vec::new(); usize::from(count).max(1)];
        for pair in pairs.iter_shared() {
            let [a, b] = pair.to_array().map(|it| it as usize % neighbours.len());
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let points = draw_graph(&neighbours).into_iter();
        points
            .map(|[x, y]| Vector2::new(x as f32, y as f32))
            .collect()
    }

    /// For the Mission panel. Parses the left side or right side of a rule, and returns its
    /// `symbols` by node number and its `edges`. The result is empty if a graph cannot show the
    /// text.
    #[func]
    fn _parse_side(text: String) -> VarDictionary {
        let Some(side) = Pattern::parse(&text)
            .ok()
            .filter(|side| side.dangling.is_empty())
        else {
            return VarDictionary::new();
        };
        let symbols: VarDictionary = side
            .nodes
            .iter()
            .map(|node| {
                (
                    node.number.to_variant(),
                    node.symbol.as_deref().unwrap_or_default().to_variant(),
                )
            })
            .collect();
        let id = |position: usize| NodeId(side.nodes[position].number as usize);
        let edges: Array<VarDictionary> = side
            .edges
            .iter()
            .map(|&(from, to, kind)| {
                edge_entry(&Edge {
                    from: id(from),
                    to: id(to),
                    kind,
                })
            })
            .collect();
        vdict! { "symbols" => &symbols, "edges" => &edges }
    }
}

fn parse(json: &Gd<Json>) -> Option<Grammar> {
    Grammar::parse(&grammar_file::text_of(json).ok()?).ok()
}
