//! The graph that is being rewritten.

use super::tour::EulerTour;
use crate::mission::grammar::{Drawing, Link, RuleShape};
use crate::mission::graph::EdgeKind;

#[derive(Default)]
pub(super) struct DraftNode {
    pub symbol: usize,
    /// Edges of every kind, with the node at their other end.
    pub outgoing: Vec<(usize, EdgeKind)>,
    pub incoming: Vec<(usize, EdgeKind)>,
    /// The last pass that rewrote or made this node.
    pub rewritten: usize,
    /// The parent through which the depth-first walk comes: the oldest.
    walked_from: Option<usize>,
}

impl DraftNode {
    pub fn parents(&self) -> impl Iterator<Item = usize> {
        routes(&self.incoming)
    }

    pub fn children(&self) -> impl Iterator<Item = usize> {
        routes(&self.outgoing)
    }
}

fn routes(edges: &[(usize, EdgeKind)]) -> impl Iterator<Item = usize> {
    let routes = edges.iter().filter(|&&(_, kind)| kind != EdgeKind::Inhibit);
    routes.map(|&(node, _)| node)
}

pub(super) struct Draft {
    pub nodes: Vec<DraftNode>,
    pub root: usize,
    tour: EulerTour,
    /// The nodes that the tour still has under another parent. It catches up when it is asked.
    moved: Vec<usize>,
}

impl Draft {
    pub fn new(symbol: usize) -> Self {
        let mut tour = EulerTour::new();
        tour.push();
        Self {
            nodes: vec![DraftNode {
                symbol,
                ..DraftNode::default()
            }],
            root: 0,
            tour,
            moved: Vec::new(),
        }
    }

    pub fn drawn(drawing: &Drawing) -> Self {
        let mut draft = Self::new(drawing.nodes[0].symbol);
        for drawn in &drawing.nodes[1..] {
            draft.moved.push(draft.nodes.len());
            draft.tour.push();
            draft.nodes.push(DraftNode {
                symbol: drawn.symbol,
                ..DraftNode::default()
            });
        }
        for &(from, to, kind) in &drawing.edges {
            draft.nodes[from].outgoing.push((to, kind));
            draft.nodes[to].incoming.push((from, kind));
        }
        draft
    }

    /// The kind of the edge from one node to another, looked up at the end with fewer edges.
    pub fn edge(&self, from: usize, to: usize) -> Option<EdgeKind> {
        let (outgoing, incoming) = (&self.nodes[from].outgoing, &self.nodes[to].incoming);
        let (edges, end) = if outgoing.len() < incoming.len() {
            (outgoing, to)
        } else {
            (incoming, from)
        };
        edges.iter().find(|edge| edge.0 == end).map(|edge| edge.1)
    }

    pub fn edges(&self) -> impl Iterator<Item = Link> {
        self.nodes.iter().enumerate().flat_map(|(from, node)| {
            node.outgoing
                .iter()
                .map(move |&(to, kind)| (from, to, kind))
        })
    }

    pub fn sort_depth_first(&mut self, nodes: &mut [usize]) {
        if nodes.len() < 2 {
            return;
        }
        // Every branch is cut before any is linked, or one could be hung beneath itself.
        for &id in &self.moved {
            if self.nodes[id].walked_from.take().is_some() {
                self.tour.cut(id);
            }
        }
        for id in self.moved.drain(..) {
            let first = self.nodes[id].parents().next();
            if let Some(parent) = first
                && self.nodes[id].walked_from.replace(parent).is_none()
            {
                self.tour.link(id, parent);
            }
        }
        nodes.sort_by_cached_key(|&node| self.tour.place(node));
    }

    /// Rewrites a match, whose nodes are in `slots`. The new nodes are added to `slots`.
    pub fn apply(&mut self, shape: &RuleShape, slots: &mut Vec<usize>, pass: usize) {
        while slots.len() < shape.right.len() {
            slots.push(self.nodes.len());
            self.nodes.push(DraftNode::default());
            self.tour.push();
        }
        for &(from, to, _) in &shape.removed {
            self.nodes[slots[from]]
                .outgoing
                .retain(|edge| edge.0 != slots[to]);
            self.nodes[slots[to]]
                .incoming
                .retain(|edge| edge.0 != slots[from]);
        }
        for &(from, to, kind) in &shape.added {
            self.nodes[slots[from]].outgoing.push((slots[to], kind));
            self.nodes[slots[to]].incoming.push((slots[from], kind));
        }
        for (&id, symbol) in slots.iter().zip(&shape.right) {
            let node = &mut self.nodes[id];
            node.symbol = symbol.unwrap_or(node.symbol);
            node.rewritten = pass;
            let first = node.parents().next();
            if first.is_none() {
                self.root = id;
            }
            if first != node.walked_from {
                self.moved.push(id);
            }
        }
    }

    /// Each node's depth as a share of the greatest.
    pub fn progress(&self) -> Vec<f64> {
        let mut waiting: Vec<usize> = self.nodes.iter().map(|n| n.parents().count()).collect();
        let mut depths = vec![0.0_f64; waiting.len()];
        let mut ready = vec![self.root];
        while let Some(id) = ready.pop() {
            for child in self.nodes[id].children() {
                depths[child] = depths[child].max(depths[id] + 1.0);
                waiting[child] -= 1;
                if waiting[child] == 0 {
                    ready.push(child);
                }
            }
        }
        let deepest = depths.iter().copied().fold(1.0, f64::max);
        depths.into_iter().map(|depth| depth / deepest).collect()
    }
}
