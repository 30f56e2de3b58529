//! What the Mission panel asks about a grammar that is still being written.

use godot::classes::Json;
use godot::prelude::*;
use undercroft::mission::{Edge, Grammar, NodeId, Pattern};

use super::graph::edge_entry;
use super::{MissionGrammar, source};

#[godot_api(secondary)]
impl MissionGrammar {
    /// For the Mission panel: each fault's `message`, and its `rule` by position or else -1.
    #[func]
    fn _find_faults(json: Gd<Json>) -> Array<VarDictionary> {
        let entry = |rule: Option<usize>, message: &str| {
            vdict! { "rule" => rule.map_or(-1, |rule| rule as i64), "message" => message }
        };
        match source::text_of(&json).map(|text| Grammar::parse(&text)) {
            Ok(Ok(_)) => Array::new(),
            Ok(Err(error)) => (error.faults().iter())
                .map(|fault| entry(fault.rule, &source::sentence(fault)))
                .collect(),
            Err(problem) => [entry(None, &problem)].into_iter().collect(),
        }
    }

    /// For the Mission panel: a side's `symbols` by node number and its `edges`. Empty if the
    /// text is more than a graph can show.
    #[func]
    fn _parse_side(text: String) -> VarDictionary {
        let Some(side) = Pattern::parse(&text)
            .ok()
            .filter(|side| side.dangling.is_empty())
        else {
            return VarDictionary::new();
        };
        let symbols: VarDictionary = (side.nodes.iter())
            .map(|node| {
                (
                    node.number.to_variant(),
                    node.symbol.as_deref().unwrap_or_default().to_variant(),
                )
            })
            .collect();
        let id = |position: usize| NodeId(side.nodes[position].number as usize);
        let edges: Array<VarDictionary> = (side.edges.iter())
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
