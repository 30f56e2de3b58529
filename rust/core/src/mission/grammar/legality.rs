//! The nine illegal rules of Wang's thesis.

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::ErrorList;
use super::pattern::{ANY, Pattern};
use crate::mission::graph::EdgeKind;

/// Reports the errors that a side has on its own.
pub(super) fn check_side(side: &str, pattern: &Pattern, errors: &mut ErrorList) {
    let number = |position: usize| pattern.nodes[position].number;
    if side == "left" && pattern.nodes.is_empty() {
        errors.add("EmptyLeft: the left side has no node. Give it one to match, such as 1:Start");
    }
    for column in &pattern.dangling {
        errors.add(format_args!(
            "IsolatedConnection: the edge at column {column} of the {side} side lacks an end. \
             Put a node on both ends, or remove the edge"
        ));
    }
    let mut joined = vec![false; pattern.nodes.len()];
    let mut has_parent = joined.clone();
    let mut pairs = FxHashMap::default();
    for &(from, to, kind) in &pattern.edges {
        (joined[from], joined[to]) = (true, true);
        has_parent[to] |= kind != EdgeKind::Inhibit;
        let count = pairs.entry((from.min(to), from.max(to))).or_insert(0);
        *count += 1;
        if *count == 2 {
            errors.add(format_args!(
                "MultipleRelations: more than one edge joins nodes {} and {} on the {side} side. \
                 Keep one of them",
                number(from),
                number(to)
            ));
        }
    }
    for lone in (0..joined.len()).filter(|&node| joined.len() > 1 && !joined[node]) {
        errors.add(format_args!(
            "IsolatedNode: node {} on the {side} side has no edge. Join it to another node, or \
             remove it",
            number(lone)
        ));
    }
    if let Err(node) = sorted(pattern) {
        errors.add(format_args!(
            "CyclicLink: the {side} side has a cycle through node {}. Remove or turn one of its \
             edges; a loop in the level is a node with two tight parents",
            number(node)
        ));
    }
    let mut roots = (0..joined.len()).filter(|&node| joined[node] && !has_parent[node]);
    if let (Some(first), Some(second)) = (roots.next(), roots.next()) {
        errors.add(format_args!(
            "OrphanNode: the {side} side has more than one root, as neither node {} nor node {} \
             has a parent. Lead a tight or loose edge to one of them",
            number(first),
            number(second)
        ));
    }
}

/// Reports the nodes of a side that have a number but no symbol.
pub(super) fn check_named(side: &str, pattern: &Pattern, errors: &mut ErrorList) {
    for node in pattern.nodes.iter().filter(|node| node.symbol.is_none()) {
        let name = if pattern.edges.is_empty() {
            ""
        } else {
            "IsolatedConnection: "
        };
        errors.add(format_args!(
            "{name}{side} side, column {}: node {number} is never named. Write it as \
             {number}:symbol once",
            node.column,
            number = node.number
        ));
    }
}

/// Reports the errors between the sides, and names the right's bare numbers as the left does.
pub(super) fn check_pair(left: &Pattern, right: &mut Pattern, errors: &mut ErrorList) {
    let on_left: FxHashMap<_, _> = left
        .nodes
        .iter()
        .map(|node| (node.number, node.symbol.as_deref()))
        .collect();
    for node in &mut right.nodes {
        let before = on_left.get(&node.number).copied().flatten();
        if node.symbol.is_none() {
            node.symbol = before.map(str::to_owned);
        }
        if node.symbol.as_deref() == Some(ANY) && before != Some(ANY) {
            errors.add(format_args!(
                "OverflowedAnyNode: node {0} is \"?\" on the right side, but the left side has no \
                 {0}:?. Name its symbol",
                node.number
            ));
        }
    }
    let on_right: FxHashMap<_, _> = right
        .nodes
        .iter()
        .map(|node| (node.number, node.symbol.as_deref()))
        .collect();
    for node in left
        .nodes
        .iter()
        .filter(|node| !on_right.contains_key(&node.number))
    {
        errors.add(format_args!(
            "LeftMoreThanRight: node {} of the left side is missing on the right. A rule cannot \
             remove a node, so keep it, under any symbol",
            node.number
        ));
    }
    let edges = |side: &Pattern| -> FxHashSet<_> {
        let number = |position: usize| side.nodes[position].number;
        side.edges
            .iter()
            .map(|&(from, to, kind)| (number(from), number(to), kind))
            .collect()
    };
    if !left.nodes.is_empty() && on_left == on_right && edges(left) == edges(right) {
        errors.add(
            "ExactlyDuplicated: the two sides are the same, so the rule does nothing. Change the \
             right side, or remove the rule",
        );
    }
}

/// The side's nodes with parents before children, or else a node on a cycle.
pub(super) fn sorted(pattern: &Pattern) -> Result<Vec<usize>, usize> {
    let routes = pattern
        .edges
        .iter()
        .filter(|&&(from, to, kind)| kind != EdgeKind::Inhibit || from == to)
        .map(|&(from, to, _)| (from, to));
    let mut graph = DiGraph::<(), (), usize>::from_edges(routes);
    while graph.node_count() < pattern.nodes.len() {
        graph.add_node(());
    }
    match toposort(&graph, None) {
        Ok(order) => Ok(order.into_iter().map(|node| node.index()).collect()),
        Err(cycle) => Err(cycle.node_id().index()),
    }
}
