//! A legal rule, in the form that matching and rewriting use.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::legality::sorted;
use super::pattern::Pattern;
use crate::mission::graph::EdgeKind;

/// The most nodes on a left side: one bit each.
pub(super) const MAX_LEFT: usize = u64::BITS as usize;

/// An edge between two slots of a [`RuleShape`].
pub(in crate::mission) type Link = (usize, usize, EdgeKind);

#[derive(Clone, Debug)]
pub(in crate::mission) struct Rule {
    /// Unique within the grammar.
    pub name: Arc<str>,
    pub weight: f64,
    pub min: usize,
    pub max: usize,
    pub tags: Vec<String>,
    pub enabled: bool,
    /// Rewrites a deferred symbol, and so waits until that is resolved.
    pub resolves: bool,
    pub shape: RuleShape,
}

impl Rule {
    pub fn is_usable(&self) -> bool {
        self.enabled && self.max > 0 && (self.weight > 0.0 || self.min > 0)
    }
}

/// Both sides over one numbering of slots: the left's nodes in the order that they are matched,
/// its root first, and then the new nodes. A symbol of `None` is `?`.
#[derive(Clone, Debug)]
pub(in crate::mission) struct RuleShape {
    pub left: Vec<Option<usize>>,
    pub right: Vec<Option<usize>>,
    /// For each left slot after the root, the edge from an earlier slot by which it is found.
    pub found_by: Vec<Link>,
    /// The left's other edges.
    pub also: Vec<Link>,
    pub removed: Vec<Link>,
    pub added: Vec<Link>,
    /// Pairs of left slots that only the right side joins: the mission must not join them yet.
    pub newly_joined: Vec<(usize, usize)>,
    /// For each left slot, the left slots that it leads to on the right side, as bits.
    pub leads_to: Vec<u64>,
    /// The pairs of `leads_to` that the left side lacks. Only these can close a cycle.
    pub new_paths: Vec<(usize, usize)>,
    pub right_root: usize,
    /// The most edges that matching follows from the root to a slot.
    pub depth: usize,
}

impl RuleShape {
    /// Takes two legal sides and the number of each declared symbol.
    pub(super) fn new(left: &Pattern, right: &Pattern, symbols: &FxHashMap<&str, usize>) -> Self {
        let symbol = |side: &Pattern, position: usize| {
            symbols
                .get(side.nodes[position].symbol.as_deref()?)
                .copied()
        };
        let left_order = sorted(left).unwrap_or_default();
        let right_order = sorted(right).unwrap_or_default();
        let matched = matching_order(left, left_order[0], |node| symbol(left, node).is_some());
        let mut slots = FxHashMap::default();
        for node in matched
            .iter()
            .map(|&node| &left.nodes[node])
            .chain(&right.nodes)
        {
            let next = slots.len();
            slots.entry(node.number).or_insert(next);
        }
        let slot = |side: &Pattern, position: usize| slots[&side.nodes[position].number];
        let links = |side: &Pattern| -> Vec<Link> {
            side.edges
                .iter()
                .map(|&(from, to, kind)| (slot(side, from), slot(side, to), kind))
                .collect()
        };
        let (before, after) = (links(left), links(right));
        let count = matched.len();
        let mut right_symbols = vec![None; slots.len()];
        for position in 0..right.nodes.len() {
            right_symbols[slot(right, position)] = symbol(right, position);
        }

        let mut found_by = Vec::new();
        let mut depths = vec![0];
        for target in 1..count {
            let finds =
                |&&(from, to, kind): &&Link| to == target && from < to && kind != EdgeKind::Inhibit;
            if let Some(&link) = before.iter().find(finds) {
                found_by.push(link);
                depths.push(depths[link.0] + 1);
            }
        }
        let paths = |side: &Pattern, order: &[usize], links: &[Link]| {
            descendants(
                order.iter().map(|&node| slot(side, node)).collect(),
                links,
                count,
            )
        };
        let led_to = paths(left, &left_order, &before);
        let leads_to = paths(right, &right_order, &after);
        let is_old = |&(from, to, _): &Link| from < count && to < count;
        let kept: Vec<Link> = after.iter().copied().filter(is_old).collect();
        let joined = |a, b| {
            before
                .iter()
                .any(|l| (l.0, l.1) == (a, b) || (l.0, l.1) == (b, a))
        };
        Self {
            left: matched.iter().map(|&node| symbol(left, node)).collect(),
            right: right_symbols,
            also: before
                .iter()
                .copied()
                .filter(|l| !found_by.contains(l))
                .collect(),
            found_by,
            removed: before
                .iter()
                .copied()
                .filter(|l| !kept.contains(l))
                .collect(),
            added: after
                .iter()
                .copied()
                .filter(|l| !is_old(l) || !before.contains(l))
                .collect(),
            newly_joined: kept
                .iter()
                .map(|l| (l.0, l.1))
                .filter(|&(a, b)| !joined(a, b))
                .collect(),
            new_paths: (0..count)
                .flat_map(|from| (0..count).map(move |to| (from, to)))
                .filter(|&(from, to)| (leads_to[from] & !led_to[from]) >> to & 1 == 1)
                .collect(),
            leads_to,
            right_root: slot(right, right_order[0]),
            depth: depths.into_iter().max().unwrap_or(0),
        }
    }

    /// The symbols that the rule takes away: `None` where it renames a `?`.
    pub fn consumed(&self) -> impl Iterator<Item = Option<usize>> {
        let pairs = self.left.iter().zip(&self.right);
        pairs
            .filter(|(before, after)| before != after)
            .map(|(&before, _)| before)
    }

    /// The symbols that the rule brings in.
    pub fn produced(&self) -> impl Iterator<Item = usize> {
        let changed = |(slot, after): (usize, &Option<usize>)| {
            after.filter(|_| self.left.get(slot) != Some(after))
        };
        self.right.iter().enumerate().filter_map(changed)
    }
}

/// The left side's nodes, each after a parent. Named nodes go first, so that a match fails early.
fn matching_order(left: &Pattern, root: usize, is_named: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut order = vec![root];
    let mut taken = 1_u64 << root;
    while let Some(next) = left
        .edges
        .iter()
        .filter(|&&(from, to, kind)| {
            kind != EdgeKind::Inhibit && taken >> from & 1 == 1 && taken >> to & 1 == 0
        })
        .map(|&(_, to, _)| to)
        .min_by_key(|&node| !is_named(node))
    {
        order.push(next);
        taken |= 1 << next;
    }
    order
}

/// For each of the first `count` slots, those of them that it leads to. `order` has parents first.
fn descendants(order: Vec<usize>, links: &[Link], count: usize) -> Vec<u64> {
    let mut children = vec![Vec::new(); order.len()];
    for &(from, to, _) in links.iter().filter(|link| link.2 != EdgeKind::Inhibit) {
        children[from].push(to);
    }
    let mut below = vec![0_u64; order.len()];
    for slot in order.into_iter().rev() {
        for &child in &children[slot] {
            below[slot] |= below[child] | if child < count { 1 << child } else { 0 };
        }
    }
    below.truncate(count);
    below
}
