//! What a player can reach, as an AND/OR graph that serves missions and built levels alike.
//!
//! A node's vertex is reached when all of its inputs are, a place when any one is. Cycles are
//! allowed, and nothing is reached merely because it leads to itself.

use super::gate_set::GateSet;
use crate::mission::graph::{Mission, NodeId, Opener};

/// A completed node or a place. The number indexes what [`Reach`]'s queries return.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Vertex(pub usize);

#[derive(Clone, Debug)]
pub(super) struct Reach<'a> {
    pub(super) mission: &'a Mission,
    /// The mission's nodes come first, then the places.
    pub(super) count: usize,
    /// From an input to the vertex that it helps to reach.
    pub(super) arcs: Vec<(usize, usize)>,
    pub(super) starts: Vec<usize>,
}

/// A list of vertices for each vertex, in two allocations.
pub(super) struct Adjacency {
    offsets: Vec<usize>,
    values: Vec<usize>,
}

impl Adjacency {
    /// Groups the second of each pair under the first, keeping their order.
    pub fn new(count: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut offsets = vec![0; count + 2];
        for (key, _) in pairs.clone() {
            offsets[key + 2] += 1;
        }
        for key in 1..offsets.len() {
            offsets[key] += offsets[key - 1];
        }
        let mut values = vec![0; offsets[count + 1]];
        for (key, value) in pairs {
            values[offsets[key + 1]] = value;
            offsets[key + 1] += 1;
        }
        Self { offsets, values }
    }
}

impl std::ops::Index<usize> for Adjacency {
    type Output = [usize];

    fn index(&self, key: usize) -> &[usize] {
        &self.values[self.offsets[key]..self.offsets[key + 1]]
    }
}

impl<'a> Reach<'a> {
    /// One vertex for each node, which so far requires only the node's keys.
    pub fn new(mission: &'a Mission) -> Self {
        let mut reach = Self {
            mission,
            count: mission.nodes().len(),
            arcs: Vec::new(),
            starts: Vec::new(),
        };
        let first_item = reach.count;
        for granters in &mission.locks().granters {
            let held = reach.add_place();
            for &key in granters {
                reach.feed(Self::completed(key), held);
            }
        }
        for (id, opener) in mission.locks().openers.iter().enumerate() {
            match opener {
                Opener::Parents(keys) => reach.arcs.extend(keys.iter().map(|key| (key.0, id))),
                Opener::Any(item) | Opener::Spent(item) => reach.arcs.push((first_item + item, id)),
            }
        }
        reach
    }

    /// The vertex that means "this node is completed".
    pub fn completed(node: NodeId) -> Vertex {
        Vertex(node.0)
    }

    /// A vertex that is reached when any vertex that feeds it is.
    pub fn add_place(&mut self) -> Vertex {
        self.count += 1;
        Vertex(self.count - 1)
    }

    pub fn feed(&mut self, from: Vertex, place: Vertex) {
        debug_assert!(self.is_place(place.0));
        self.arcs.push((from.0, place.0));
    }

    /// The node cannot be completed until `vertex` is reached too.
    pub fn require(&mut self, node: NodeId, vertex: Vertex) {
        self.arcs.push((vertex.0, node.0));
    }

    /// The player begins in this place.
    pub fn start(&mut self, place: Vertex) {
        debug_assert!(self.is_place(place.0));
        self.starts.push(place.0);
    }

    /// Whether each vertex can be reached, with inhibit edges ignored and no key used up.
    pub fn reached(&self) -> Vec<bool> {
        let mut reached = vec![false; self.count];
        for vertex in self.flood(&self.outputs()) {
            reached[vertex] = true;
        }
        reached
    }

    /// As [`Self::reached`], with one node shut for good.
    pub fn reached_without(&self, node: NodeId) -> Vec<bool> {
        let mut shut = self.clone();
        let nowhere = shut.add_place();
        shut.require(node, nowhere);
        shut.reached()
    }

    /// For each vertex, the gates any one of which, shut for good, keeps it from being reached.
    /// A gate blocks itself, and every gate blocks a vertex that is never reached.
    pub fn blockers(&self) -> Vec<GateSet> {
        let (inputs, outputs) = (self.inputs(), self.outputs());
        let order = self.flood(&outputs);
        let gates = self.mission.gates().len();
        let mut sets = vec![GateSet::all(gates); self.count];
        let mut stale = vec![true; self.count];
        let mut union = GateSet::none(gates);
        for &start in &self.starts {
            sets[start].clear();
        }
        // The sets only shrink. In the order of first reach, one sweep settles a tree. Another
        // sweep is needed only where a loop changes an earlier vertex.
        while order.iter().any(|&vertex| stale[vertex]) {
            for &vertex in &order {
                if !std::mem::take(&mut stale[vertex]) {
                    continue;
                }
                if !self.is_place(vertex) {
                    union.clear();
                    for &input in &inputs[vertex] {
                        union.union_with(&sets[input]);
                    }
                    if let Some(gate) = self.mission.gate_index(NodeId(vertex)) {
                        union.insert(gate);
                    }
                    if union == sets[vertex] {
                        continue;
                    }
                    std::mem::swap(&mut union, &mut sets[vertex]);
                }
                for &output in &outputs[vertex] {
                    if !self.is_place(output) {
                        stale[output] = true;
                    } else if let Ok([from, place]) = sets.get_disjoint_mut([vertex, output])
                        && !place.is_subset(from)
                    {
                        place.intersect_with(from);
                        stale[output] = true;
                    }
                }
            }
        }
        sets
    }

    pub(super) fn is_place(&self, vertex: usize) -> bool {
        vertex >= self.mission.nodes().len()
    }

    /// Whether this is one of the places, made by [`Self::new`], that mean "a key is held".
    pub(super) fn is_item(&self, vertex: usize) -> bool {
        let first = self.mission.nodes().len();
        (first..first + self.mission.locks().granters.len()).contains(&vertex)
    }

    pub(super) fn inputs(&self) -> Adjacency {
        Adjacency::new(self.count, self.arcs.iter().map(|&(from, to)| (to, from)))
    }

    pub(super) fn outputs(&self) -> Adjacency {
        Adjacency::new(self.count, self.arcs.iter().copied())
    }

    /// How many more inputs each vertex needs before anything is reached.
    pub(super) fn missing(&self) -> Vec<u32> {
        let mut missing = vec![0; self.mission.nodes().len()];
        for &(_, to) in self.arcs.iter().filter(|&&(_, to)| !self.is_place(to)) {
            missing[to] += 1;
        }
        missing.resize(self.count, 1);
        for &start in &self.starts {
            missing[start] = 0;
        }
        missing
    }

    /// The vertices that can be reached, each after the inputs that first reach it.
    pub(super) fn flood(&self, outputs: &Adjacency) -> Vec<usize> {
        let mut missing = self.missing();
        let mut order: Vec<usize> = (0..self.count).filter(|&v| missing[v] == 0).collect();
        let mut next = 0;
        while let Some(&vertex) = order.get(next) {
            next += 1;
            for &output in &outputs[vertex] {
                if missing[output] == 1 {
                    order.push(output);
                }
                missing[output] = missing[output].saturating_sub(1);
            }
        }
        order
    }
}
