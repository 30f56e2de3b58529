//! The mission: a directed acyclic graph with one root.
//!
//! [`Mission::new`] takes the `node`s and `edge`s and runs `check` on them. Then it works out which
//! keys open which `locks`, and the `order` of play. `history` and `saved` hold its other forms.

mod check;
mod door;
mod edge;
mod error;
mod history;
mod locks;
mod node;
mod order;
mod saved;

use std::collections::BTreeMap;

use check::{check_doors, link};
use edge::{Links, tight};
use locks::Locks;
use order::{depths, play_order};

pub use door::DoorKind;
pub use edge::{Edge, EdgeKind};
pub(super) use error::MAX_EDGES;
pub use error::{MAX_NODES, MissionError};
pub use history::Step;
pub use locks::Keys;
pub(super) use locks::Opener;
pub use node::{Node, NodeId};

/// How often each rule has been used, by name, for the main mission and then each side mission.
pub(crate) type Uses = Vec<BTreeMap<String, usize>>;

/// An order of play that loses the game, in a mission whose grammar allows that.
#[derive(Clone, Debug)]
pub(crate) struct Softlock {
    /// What goes wrong, as part of a sentence.
    pub problem: String,
    /// The names of the drawn rooms and doors in that order of play.
    pub drawn: Vec<String>,
}

/// What the player must do.
#[derive(Clone, Debug)]
pub struct Mission {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    parents: Links,
    children: Links,
    locks: Locks,
    gates: Vec<NodeId>,
    order: Vec<NodeId>,
    depths: Vec<usize>,
    deepest: usize,
    goal: NodeId,
    pub(crate) steps: Vec<Step>,
    /// Kept while a node is deferred, so that `max` holds across its resolution.
    pub(crate) uses: Uses,
    /// Whether it is enough that the mission can be won, even if some orders of play lose.
    pub(crate) allows_softlocks: bool,
    pub(crate) softlock: Option<Softlock>,
}

/// Missions are equal whatever steps led to them.
impl PartialEq for Mission {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes && self.edges == other.edges
    }
}

impl Mission {
    /// Checks that the graph is acyclic, with one root and at most one edge between two nodes.
    /// Inhibit edges are no route, so they make neither a parent nor a cycle.
    pub fn new(mut nodes: Vec<Node>, edges: Vec<Edge>) -> Result<Self, MissionError> {
        if nodes.is_empty() {
            return Err(MissionError::Empty);
        }
        if nodes.len() > MAX_NODES || edges.len() > MAX_EDGES {
            return Err(MissionError::TooLarge);
        }
        for node in &mut nodes {
            node.gate |= node.needs.is_some();
            node.spends &= node.needs.is_some();
            node.reversed &= node.door.is_some_and(DoorKind::has_direction);
        }
        let (parents, children) = link(nodes.len(), &edges)?;
        let depths = depths(&parents, &children)?;
        check_doors(&nodes, &parents, &children)?;
        let locks = Locks::new(&nodes, &parents);
        let order = play_order(&edges, &parents, &children, &locks);
        let ids = || (0..nodes.len()).map(NodeId);
        let main = || ids().filter(|id| nodes[id.0].side == 0);
        let goal = main()
            .find(|id| nodes[id.0].symbol == "goal")
            .or_else(|| main().max_by_key(|id| depths[id.0]))
            .unwrap_or(order[0]);
        Ok(Self {
            gates: ids().filter(|id| nodes[id.0].gate).collect(),
            deepest: depths.iter().copied().max().unwrap_or(0),
            nodes,
            edges,
            parents,
            children,
            locks,
            order,
            depths,
            goal,
            steps: Vec::new(),
            uses: Uses::new(),
            allows_softlocks: false,
            softlock: None,
        })
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// The node with no parent, where the player starts.
    pub fn root(&self) -> NodeId {
        self.order[0]
    }

    /// The main mission's first node with the symbol `goal`, or else its deepest node.
    pub fn goal(&self) -> NodeId {
        self.goal
    }

    /// The nodes with a tight or loose edge to this one.
    pub fn parents(&self, id: NodeId) -> impl ExactSizeIterator<Item = (NodeId, EdgeKind)> + Clone {
        self.parents[id.0].iter().copied()
    }

    /// The nodes with a tight or loose edge from this one.
    pub fn children(
        &self,
        id: NodeId,
    ) -> impl ExactSizeIterator<Item = (NodeId, EdgeKind)> + Clone {
        self.children[id.0].iter().copied()
    }

    /// What opens this node.
    pub fn keys(&self, id: NodeId) -> Keys<'_> {
        self.locks.keys(id)
    }

    /// Every node, depth first, each after its parents and, wherever that can be, after its keys
    /// and before whatever inhibits it.
    pub fn order(&self) -> &[NodeId] {
        &self.order
    }

    /// The number of edges on the longest path from the root to this node.
    pub fn depth(&self, id: NodeId) -> usize {
        self.depths[id.0]
    }

    /// The node's depth as a share of the greatest: 0 at the root, 1 at the deepest node.
    pub fn progress(&self, id: NodeId) -> f64 {
        self.depth(id) as f64 / self.deepest.max(1) as f64
    }

    /// The rewrites that made this mission. A mission read from a saved level has none.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The node of a drawn room.
    pub fn find_room(&self, name: &str) -> Option<NodeId> {
        let is_it = |node: &Node| node.door.is_none() && node.name.as_deref() == Some(name);
        self.nodes.iter().position(is_it).map(NodeId)
    }

    /// The warning for a mission that can be lost for good, which its grammar allows. A mission
    /// read from a saved level has none.
    pub fn softlock(&self) -> Option<String> {
        let Softlock { problem, .. } = self.softlock.as_ref()?;
        Some(format!("The grammar allows softlocks, and {problem}."))
    }

    /// For the Mission panel: the drawn rooms and doors in the order of play of [`Self::softlock`].
    #[doc(hidden)]
    pub fn softlock_order(&self) -> &[String] {
        self.softlock.as_ref().map_or(&[], |it| &it.drawn)
    }

    /// Each node's theme: its own, or else that of the parent by which the player comes to it.
    pub fn themes(&self) -> Vec<Option<&str>> {
        let mut themes = vec![None; self.nodes.len()];
        for &id in &self.order {
            let lateness = |&parent: &NodeId| (self.node(parent).reversed, self.depth(parent));
            let parent = self.parents_by(id, EdgeKind::Tight).min_by_key(lateness);
            let inherited = parent
                .or_else(|| self.anchor(id))
                .and_then(|it| themes[it.0]);
            themes[id.0] = self.node(id).theme.as_deref().or(inherited);
        }
        themes
    }

    /// The gates in order of id. A gate's position here is its number in a `GateSet`.
    pub(crate) fn gates(&self) -> &[NodeId] {
        &self.gates
    }

    pub(crate) fn gate_index(&self, id: NodeId) -> Option<usize> {
        self.gates.binary_search(&id).ok()
    }

    pub(crate) fn locks(&self) -> &Locks {
        &self.locks
    }

    /// A node as messages name it.
    pub(crate) fn describe(&self, id: NodeId) -> String {
        let Node { symbol, name, .. } = self.node(id);
        match name {
            Some(name) => format!("\"{name}\" ({symbol}, node {})", id.0),
            None => format!("\"{symbol}\" (node {})", id.0),
        }
    }

    /// The symbols, by node, and the edges after the first `count` of [`Mission::steps`].
    pub fn after_steps(&self, count: usize) -> (Vec<&str>, Vec<Edge>) {
        if count >= self.steps.len() {
            let symbols = self.nodes().iter().map(|node| node.symbol.as_str());
            return (symbols.collect(), self.edges().to_vec());
        }
        let mut symbols = Vec::new();
        let mut edges = std::collections::BTreeMap::new();
        for step in &self.steps[..count] {
            for (NodeId(id), symbol) in &step.nodes {
                symbols.resize(symbols.len().max(id + 1), "");
                symbols[*id] = symbol;
            }
            for edge in &step.removed {
                edges.remove(&(edge.from, edge.to));
            }
            edges.extend(step.added.iter().map(|edge| ((edge.from, edge.to), *edge)));
        }
        (symbols, edges.into_values().collect())
    }

    /// The node that a door leads from and the one that it leads to: its tight parent and its
    /// tight child, or the other way round if it is reversed. `None` for a node that is no door.
    pub fn door_sides(&self, id: NodeId) -> Option<[NodeId; 2]> {
        let node = self.node(id);
        node.door?;
        let parent = tight(self.parents(id)).next()?;
        let child = tight(self.children(id)).next()?;
        Some(if node.reversed {
            [child, parent]
        } else {
            [parent, child]
        })
    }

    /// For a node with no tight parent, the loose parent that the solver assumes its room connects
    /// to. That is the deepest one, and among those the one with the highest id.
    pub(crate) fn anchor(&self, id: NodeId) -> Option<NodeId> {
        if tight(self.parents(id)).next().is_some() {
            return None;
        }
        let parents = self.parents(id).map(|(parent, _)| parent);
        parents.max_by_key(|&parent| (self.depth(parent), parent))
    }

    /// A node's parents by edges of one kind.
    pub(crate) fn parents_by(
        &self,
        node: NodeId,
        wanted: EdgeKind,
    ) -> impl Iterator<Item = NodeId> + Clone {
        let parents = self.parents(node);
        parents.filter_map(move |(parent, kind)| (kind == wanted).then_some(parent))
    }
}
