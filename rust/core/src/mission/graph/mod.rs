//! The mission: a directed acyclic graph with one root.

mod door;
mod history;
mod locks;
mod order;
mod saved;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::rewrite::Obstacle;
use locks::Locks;
use order::{depths, play_order};

pub use door::DoorKind;
pub use history::Step;
pub(super) use locks::Opener;

/// The most nodes that a mission may have.
pub const MAX_NODES: usize = 10_000;
/// The most edges that a mission may have.
pub(crate) const MAX_EDGES: usize = 100_000;

/// A node's position in [`Mission::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub usize);

/// One thing that the player does, with the traits of its symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    pub symbol: String,
    /// Must not be bypassed. True of every lock.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gate: bool,
    /// The item that completing the node gives, or the first of them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grants: Option<String>,
    /// The items after the first. [`Node::items`] lists them all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub also_grants: Vec<String>,
    /// The item that opens this node, which makes it a lock.
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs: Option<String>,
    /// Opening this lock uses up one key.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spends: bool,
    /// The kind of spawn that stands in this node's room.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spawn: Option<String>,
    /// A non-terminal that the game resolves during play.
    #[serde(default, skip_serializing_if = "is_default")]
    pub deferred: bool,
    /// 0 in the main mission, else the number of the side mission, from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub side: usize,
    /// The node has no room. It is the door between its tight parent and its tight child.
    #[serde(default, skip_serializing_if = "is_default")]
    pub door: Option<DoorKind>,
    /// A one-way door or a shortcut leads from the child to the parent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reversed: bool,
    /// The symbol whose rooms this node uses, if not its own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub room: Option<String>,
    /// The theme of this node and of all behind it, until another is named.
    #[serde(default, skip_serializing_if = "is_default")]
    pub theme: Option<String>,
    /// What a drawn map calls the room. A drawn door is named after its two rooms.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Node {
    /// A node with no traits.
    pub fn new(symbol: &str) -> Self {
        Self {
            symbol: symbol.to_owned(),
            ..Self::default()
        }
    }

    /// Every item that completing the node gives.
    pub fn items(&self) -> impl Iterator<Item = &str> + Clone {
        let items = self.grants.iter().chain(&self.also_grants);
        items.map(String::as_str)
    }

    /// The symbol that the node's room must stand for.
    pub fn room_symbol(&self) -> &str {
        self.room.as_deref().unwrap_or(&self.symbol)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EdgeKind {
    /// The child's room lies behind the parent's, with nothing but corridor between.
    Tight,
    /// The child cannot be completed while the parent is out of reach.
    Loose,
    /// Completing one node closes the other. It is no route.
    Inhibit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub kind: EdgeKind,
}

/// The nodes whose items open a lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys<'a> {
    /// Every one of these: the lock's own parents. Empty for a node that is no lock.
    All(&'a [NodeId]),
    /// Any one of these.
    Any(&'a [NodeId]),
    /// Any one of these, which is then used up.
    Spent(&'a [NodeId]),
}

/// Nodes and edges that are not a mission.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MissionError {
    #[error("the mission has no nodes")]
    Empty,
    #[error("the mission is past the limit of {MAX_NODES} nodes and {MAX_EDGES} edges")]
    TooLarge,
    #[error("a mission edge names node {0}, which does not exist")]
    UnknownNode(usize),
    #[error("mission node {position} has the id {id}, but ids must count up from 0")]
    WrongId { position: usize, id: usize },
    #[error("more than one edge joins mission nodes {0} and {1}")]
    DoubleEdge(usize, usize),
    #[error("the mission has a cycle that leads to node {0}")]
    Cycle(usize),
    #[error("the mission has more than one root: nodes {0} and {1} have no parent")]
    SecondRoot(usize, usize),
    #[error("the door \"{0}\" does not stand between two rooms")]
    MisplacedDoor(String),
}

/// The tight and loose edges at each node, with the node at their other end.
pub(crate) type Links = Vec<Vec<(NodeId, EdgeKind)>>;

/// How often each rule has been used, by name, for the main mission and then each side mission.
pub(crate) type Uses = Vec<BTreeMap<String, usize>>;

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
    /// It need only be possible to win, and some orders of play may lose.
    pub(crate) allows_softlocks: bool,
    pub(crate) softlock: Option<Obstacle>,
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
        door::check(&nodes, &parents, &children)?;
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
        let obstacle = self.softlock.as_ref()?;
        Some(format!("The grammar allows softlocks, and {obstacle}."))
    }

    /// For the Mission panel: the drawn rooms and doors in the order of play of [`Self::softlock`].
    #[doc(hidden)]
    pub fn softlock_order(&self) -> &[String] {
        self.softlock.as_ref().map_or(&[], Obstacle::drawn)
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
}

/// Each node's parents and children.
fn link(count: usize, edges: &[Edge]) -> Result<(Links, Links), MissionError> {
    let mut parents = vec![Vec::new(); count];
    let mut children = vec![Vec::new(); count];
    let mut pairs = FxHashSet::with_capacity_and_hasher(edges.len(), rustc_hash::FxBuildHasher);
    for &Edge { from, to, kind } in edges {
        let (low, high) = (from.min(to).0, from.max(to).0);
        if high >= count {
            return Err(MissionError::UnknownNode(high));
        }
        if low == high {
            return Err(MissionError::Cycle(low));
        }
        if !pairs.insert((low, high)) {
            return Err(MissionError::DoubleEdge(low, high));
        }
        if kind != EdgeKind::Inhibit {
            parents[to.0].push((from, kind));
            children[from.0].push((to, kind));
        }
    }
    Ok((parents, children))
}
