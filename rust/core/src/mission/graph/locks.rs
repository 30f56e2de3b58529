//! Which nodes open which locks.

use rustc_hash::FxHashMap;

use super::edge::{EdgeKind, Links};
use super::node::{Node, NodeId};

/// What opens a node. Items are numbered in order of first appearance.
#[derive(Clone, Debug)]
pub(crate) enum Opener {
    Parents(Vec<NodeId>),
    Any(usize),
    Spent(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Locks {
    /// By node.
    pub openers: Vec<Opener>,
    /// The items that each node grants.
    pub grants: Vec<Vec<usize>>,
    /// The item that each node needs.
    pub needs: Vec<Option<usize>>,
    /// The nodes that grant each item.
    pub granters: Vec<Vec<NodeId>>,
}

impl Locks {
    pub fn new(nodes: &[Node], parents: &Links) -> Self {
        let mut numbers = FxHashMap::default();
        let mut number = |item| {
            let next = numbers.len();
            *numbers.entry(item).or_insert(next)
        };
        let grants: Vec<Vec<usize>> = nodes
            .iter()
            .map(|node| node.items().map(&mut number).collect())
            .collect();
        let needs: Vec<Option<usize>> = nodes
            .iter()
            .map(|node| node.needs.as_deref().map(&mut number))
            .collect();
        let opener = |id: usize| {
            let Some(item) = needs[id] else {
                return Opener::Parents(Vec::new());
            };
            // Which neighbour of a drawn lock became its parent is an accident.
            let counts =
                |link: &&(NodeId, _)| nodes[id].name.is_none() || link.1 == EdgeKind::Loose;
            let own = parents[id].iter().filter(counts).map(|&(parent, _)| parent);
            let own: Vec<_> = own.filter(|key| grants[key.0].contains(&item)).collect();
            match (nodes[id].spends, own.is_empty()) {
                (true, _) => Opener::Spent(item),
                (false, true) => Opener::Any(item),
                (false, false) => Opener::Parents(own),
            }
        };
        let openers = (0..nodes.len()).map(opener).collect();
        let mut granters = vec![Vec::new(); numbers.len()];
        for (id, items) in grants.iter().enumerate() {
            for &item in items {
                granters[item].push(NodeId(id));
            }
        }
        Self {
            openers,
            grants,
            needs,
            granters,
        }
    }

    pub fn keys(&self, id: NodeId) -> Keys<'_> {
        match &self.openers[id.0] {
            Opener::Parents(keys) => Keys::All(keys),
            Opener::Any(item) => Keys::Any(&self.granters[*item]),
            Opener::Spent(item) => Keys::Spent(&self.granters[*item]),
        }
    }

    /// The item that opening this node uses up.
    pub fn spent(&self, node: usize) -> Option<usize> {
        match self.openers.get(node) {
            Some(&Opener::Spent(item)) => Some(item),
            _ => None,
        }
    }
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
