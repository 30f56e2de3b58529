//! A mission, as scripts see it.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::mission::{Edge, EdgeKind, Keys, Mission, Node as MissionNode, NodeId};

use crate::common::convert::to_packed;

/// A mission: a graph of what the player must do. It cannot be changed.
///
/// [method MissionGrammar.generate] makes one, and [method SpaceBuilder.build] builds a level for
/// it. Each mission node has an id, from 0 to one less than [method get_node_count].
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct MissionGraph {
    mission: Arc<Mission>,
}

#[godot_api]
impl MissionGraph {
    /// Returns the mission nodes and edges as JSON text, in the same form as under `mission` in a
    /// saved level.
    #[func]
    fn to_json(&self) -> GString {
        GString::from(&serde_json::to_string(&*self.mission).unwrap_or_default())
    }

    /// Returns the number of mission nodes.
    #[func]
    fn get_node_count(&self) -> i64 {
        self.mission.nodes().len() as i64
    }

    /// Returns the id of the mission node where the player starts.
    #[func]
    fn get_root(&self) -> i32 {
        number(self.mission.root())
    }

    /// Returns the id of the main mission's node that has the symbol `goal`. If there is none, it
    /// returns the id of the main mission's deepest node.
    #[func]
    fn get_goal(&self) -> i32 {
        number(self.mission.goal())
    }

    /// Returns the ids of all mission nodes, in an order in which they can be played. Keys come
    /// before their locks.
    #[func]
    fn get_order(&self) -> PackedInt32Array {
        self.mission.order().iter().copied().map(number).collect()
    }

    /// Returns every edge as a dictionary with the keys `from`, `to` and `kind`. The kind is
    /// `"tight"`, `"loose"` or `"inhibit"`.
    #[func]
    fn get_edges(&self) -> Array<VarDictionary> {
        self.mission.edges().iter().map(edge_entry).collect()
    }

    /// Returns the ids of the mission nodes that have `symbol`.
    #[func]
    fn find_nodes(&self, symbol: String) -> PackedInt32Array {
        self.nodes_where(|node| node.symbol == symbol)
    }

    /// Returns the id of the mission node for the room called `name` in a drawn map, or -1 if there
    /// is none.
    #[func]
    fn find_room(&self, name: String) -> i32 {
        self.mission.find_room(name.trim()).map_or(-1, number)
    }

    /// Returns the ids of the locks. A lock is a mission node that needs an item.
    #[func]
    fn get_locks(&self) -> PackedInt32Array {
        self.nodes_where(|node| node.needs.is_some())
    }

    /// Returns the ids of the deferred mission nodes that have not been resolved yet. See
    /// [method MissionGrammar.resolve].
    #[func]
    fn get_deferred(&self) -> PackedInt32Array {
        self.nodes_where(|node| node.deferred)
    }

    /// Returns the symbol of a mission node, such as `"boss"`.
    #[func]
    fn get_symbol(&self, node: i64) -> GString {
        self.ask(node, |mission, id| GString::from(&mission.node(id).symbol))
    }

    /// Returns `true` if the mission node is a gate, which means that the level has no way around
    /// it. Every lock is a gate.
    #[func]
    fn is_gate(&self, node: i64) -> bool {
        self.ask(node, |mission, id| mission.node(id).gate)
    }

    /// Returns the item that the mission node gives, or `""` if it gives none. If it gives several
    /// items, this returns the first. Each of the items has its own `key` spawn.
    #[func]
    fn get_grants(&self, node: i64) -> GString {
        self.ask(node, |mission, id| item(mission.node(id).grants.as_deref()))
    }

    /// Returns the item that opens the mission node, or `""` if the node is not a lock.
    #[func]
    fn get_needs(&self, node: i64) -> GString {
        self.ask(node, |mission, id| item(mission.node(id).needs.as_deref()))
    }

    /// Returns the ids of the mission nodes whose items can open the lock `node`. See also
    /// [method get_keys_needed].
    #[func]
    fn get_keys(&self, node: i64) -> PackedInt32Array {
        self.ask(node, |mission, id| {
            let (Keys::All(keys) | Keys::Any(keys) | Keys::Spent(keys)) = mission.keys(id);
            keys.iter().copied().map(number).collect()
        })
    }

    /// Returns how many of the keys from [method get_keys] are needed to open the lock `node`. This
    /// is either all of them or 1.
    #[func]
    fn get_keys_needed(&self, node: i64) -> i64 {
        self.ask(node, |mission, id| match mission.keys(id) {
            Keys::All(keys) => keys.len() as i64,
            Keys::Any(_) | Keys::Spent(_) => 1,
        })
    }

    /// Returns the ids of the mission nodes that have a tight or loose edge to `node`.
    #[func]
    fn get_parents(&self, node: i64) -> PackedInt32Array {
        self.ask(node, |mission, id| {
            mission.parents(id).map(|link| number(link.0)).collect()
        })
    }

    /// Returns the ids of the mission nodes that have a tight or loose edge from `node`.
    #[func]
    fn get_children(&self, node: i64) -> PackedInt32Array {
        self.ask(node, |mission, id| {
            mission.children(id).map(|link| number(link.0)).collect()
        })
    }

    /// Returns how deep the mission node is, from 0 at the root to 1 at the deepest node.
    #[func]
    fn get_progress(&self, node: i64) -> f64 {
        self.ask(node, Mission::progress)
    }

    /// Returns which mission the node belongs to. The main mission is 0, the first of
    /// [member MissionGrammar.side_grammars] is 1, and so on.
    #[func]
    fn get_side(&self, node: i64) -> i64 {
        self.ask(node, |mission, id| mission.node(id).side as i64)
    }

    #[func]
    fn _get_step_count(&self) -> i64 {
        self.mission.steps().len() as i64
    }

    /// For the Mission panel. Returns the `rule` and `nodes` of one rewriting step, and the
    /// `symbols` and `edges` of the graph after it.
    #[func]
    fn _get_step(&self, index: u32) -> VarDictionary {
        let Some(step) = self.mission.steps().get(index as usize) else {
            return VarDictionary::new();
        };
        let (symbols, edges) = self.mission.after_steps(index as usize + 1);
        let nodes: PackedInt32Array = step.nodes.iter().map(|&(id, _)| number(id)).collect();
        let edges: Array<VarDictionary> = edges.iter().map(edge_entry).collect();
        vdict! {
            "rule" => step.rule.as_deref().unwrap_or_default(),
            "nodes" => &nodes,
            "symbols" => &to_packed(symbols),
            "edges" => &edges,
        }
    }
}

impl MissionGraph {
    pub fn create(mission: impl Into<Arc<Mission>>) -> Gd<Self> {
        Gd::from_object(Self {
            mission: mission.into(),
        })
    }

    pub fn mission(&self) -> &Arc<Mission> {
        &self.mission
    }

    /// The id of a node that a script names.
    pub fn id(&self, node: i64) -> Result<NodeId, String> {
        let count = self.mission.nodes().len();
        let id = usize::try_from(node).ok().filter(|&id| id < count);
        id.map(NodeId).ok_or_else(|| {
            format!(
                "The mission has no node {node}. Its nodes are 0 to {}.",
                count - 1
            )
        })
    }

    fn ask<T: Default>(&self, node: i64, query: impl FnOnce(&Mission, NodeId) -> T) -> T {
        let id = self
            .id(node)
            .inspect_err(|message| godot_error!("{message}"));
        id.map(|id| query(&self.mission, id)).unwrap_or_default()
    }

    fn nodes_where(&self, test: impl Fn(&MissionNode) -> bool) -> PackedInt32Array {
        let nodes = (0..).zip(self.mission.nodes());
        nodes
            .filter(|(_, node)| test(node))
            .map(|(id, _)| id)
            .collect()
    }
}

fn number(id: NodeId) -> i32 {
    id.0 as i32
}

fn item(name: Option<&str>) -> GString {
    name.unwrap_or_default().into()
}

pub fn edge_entry(&Edge { from, to, kind }: &Edge) -> VarDictionary {
    let kind = match kind {
        EdgeKind::Tight => "tight",
        EdgeKind::Loose => "loose",
        EdgeKind::Inhibit => "inhibit",
    };
    vdict! { "from" => number(from), "to" => number(to), "kind" => kind }
}
