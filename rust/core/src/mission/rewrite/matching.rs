//! Finding where a rule's left side lies on the draft.

use rand::Rng as _;
use rustc_hash::FxHashSet;

use super::draft::Draft;
use crate::mission::grammar::RuleShape;
use crate::mission::graph::EdgeKind;
use crate::random::Rng;

/// Up to this many matches at one node are equally likely. A node with more is a hub, where the
/// choice is among this many from a random starting point.
const MAX_MATCHES: usize = 64;

/// The steps that one search may take. Subgraph matching is exponential at worst.
const MAX_STEPS: usize = 2_000_000;

pub(super) enum Found {
    /// The nodes of a match, by slot.
    Match(Vec<usize>),
    /// No match, and none until something near the root changes.
    Nothing,
    /// Only matches that would close a cycle, which a change far away may undo.
    NotYet,
    GaveUp,
}

pub(super) struct Matcher<'a> {
    pub draft: &'a Draft,
    pub shape: &'a RuleShape,
    /// Nodes that this pass has rewritten are left alone.
    pub pass: usize,
    /// The draft's root must stay its root.
    pub pinned: bool,
}

struct MatchSearch<'a> {
    rng: &'a mut Rng,
    slots: Vec<usize>,
    steps: usize,
    matches: usize,
    found: Found,
}

impl Matcher<'_> {
    /// Chooses one of the matches whose root is `root`, and adds the steps taken to `effort`.
    pub fn find(&self, root: usize, rng: &mut Rng, effort: &mut usize) -> Found {
        *effort += 1;
        if !self.fits(0, root) {
            return Found::Nothing;
        }
        let mut search = MatchSearch {
            rng,
            slots: Vec::with_capacity(self.shape.left.len()),
            steps: 0,
            matches: 0,
            found: Found::Nothing,
        };
        search.slots.push(root);
        self.extend(&mut search);
        *effort += search.steps;
        if search.steps > MAX_STEPS && search.matches == 0 {
            return Found::GaveUp;
        }
        search.found
    }

    fn fits(&self, slot: usize, node: usize) -> bool {
        let node = &self.draft.nodes[node];
        node.rewritten != self.pass && self.shape.left[slot].is_none_or(|s| s == node.symbol)
    }

    fn extend(&self, search: &mut MatchSearch) {
        let slot = search.slots.len();
        let Some(&(parent, _, kind)) = self.shape.found_by.get(slot - 1) else {
            return self.consider(search);
        };
        let edges = &self.draft.nodes[search.slots[parent]].outgoing;
        let first = if edges.len() > 1 {
            search.rng.random_range(0..edges.len())
        } else {
            0
        };
        for &(node, edge) in edges[first..].iter().chain(&edges[..first]) {
            search.steps += 1;
            if search.matches == MAX_MATCHES || search.steps > MAX_STEPS {
                return;
            }
            if edge != kind || !self.fits(slot, node) || search.slots.contains(&node) {
                continue;
            }
            search.slots.push(node);
            search.steps += self.shape.also.len();
            let slots = &search.slots;
            if self
                .shape
                .also
                .iter()
                .filter(|link| link.0.max(link.1) == slot)
                .all(|&(from, to, kind)| self.draft.edge(slots[from], slots[to]) == Some(kind))
            {
                self.extend(search);
            }
            search.slots.pop();
        }
    }

    /// Counts a full placement as a match if rewriting it leaves a mission.
    fn consider(&self, search: &mut MatchSearch) {
        let slots = &search.slots;
        let joined = |&(a, b): &(usize, usize)| {
            let (a, b) = (slots[a], slots[b]);
            self.draft.edge(a, b).or(self.draft.edge(b, a)).is_some()
        };
        search.steps += self.shape.newly_joined.len();
        if self.shape.newly_joined.iter().any(joined) || !self.keeps_one_root(slots) {
            return;
        }
        if self
            .shape
            .new_paths
            .iter()
            .any(|&(from, to)| self.would_lead(slots, slots[to], slots[from], &mut search.steps))
        {
            if search.matches == 0 {
                search.found = Found::NotYet;
            }
            return;
        }
        search.matches += 1;
        if search.matches == 1 || search.rng.random_range(0..search.matches) == 0 {
            search.found = Found::Match(slots.clone());
        }
    }

    fn keeps_one_root(&self, slots: &[usize]) -> bool {
        let top = self.shape.right_root;
        if top == 0 {
            return true;
        }
        if slots[0] == self.draft.root {
            return !self.pinned;
        }
        let lost = self
            .shape
            .removed
            .iter()
            .filter(|&&(_, to, kind)| to == top && kind != EdgeKind::Inhibit)
            .count();
        slots
            .get(top)
            .is_some_and(|&node| self.draft.nodes[node].parents().count() > lost)
    }

    /// Whether `from` would lead to `to` after the rewrite. It searches from both ends in turn,
    /// so the cost is that of the smaller side.
    fn would_lead(&self, slots: &[usize], from: usize, to: usize, steps: &mut usize) -> bool {
        let mut seen = [from, to].map(|end| FxHashSet::from_iter([end]));
        let mut open = [vec![from], vec![to]];
        let mut end = 0;
        while let Some(node) = open[end].pop() {
            for next in self.neighbours_after(slots, node, end == 0) {
                *steps += 8;
                if seen[1 - end].contains(&next) {
                    return true;
                }
                if seen[end].insert(next) {
                    open[end].push(next);
                }
            }
            end = 1 - end;
        }
        false
    }

    /// A node's children or parents after the rewrite, with paths through new nodes as one edge.
    fn neighbours_after(&self, slots: &[usize], node: usize, down: bool) -> Vec<usize> {
        let here = &self.draft.nodes[node];
        let mut next: Vec<usize> = if down {
            here.children().collect()
        } else {
            here.parents().collect()
        };
        if let Some(slot) = slots.iter().position(|&matched| matched == node) {
            let ends = |from, to| if down { (from, to) } else { (to, from) };
            for &(from, to, _) in &self.shape.removed {
                let (near, far) = ends(from, to);
                next.retain(|&other| near != slot || other != slots[far]);
            }
            next.extend((0..slots.len()).filter_map(|other| {
                let (from, to) = ends(slot, other);
                (self.shape.leads_to[from] >> to & 1 == 1).then_some(slots[other])
            }));
        }
        next
    }
}
