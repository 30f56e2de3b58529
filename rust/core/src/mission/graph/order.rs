//! Orders over a mission's nodes: by depth, and as a player would take them.

use std::collections::VecDeque;

use super::edge::{Edge, EdgeKind, Links};
use super::error::MissionError;
use super::locks::{Locks, Opener};
use super::node::NodeId;

/// The longest path from the root to each node. Fails on a cycle or a second root.
pub(super) fn depths(parents: &Links, children: &Links) -> Result<Vec<usize>, MissionError> {
    let mut waiting: Vec<usize> = parents.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..waiting.len()).filter(|&id| waiting[id] == 0).collect();
    if let [first, second, ..] = ready[..] {
        return Err(MissionError::SecondRoot(first, second));
    }
    let mut depths = vec![0; waiting.len()];
    while let Some(id) = ready.pop() {
        for &(NodeId(child), _) in &children[id] {
            depths[child] = depths[child].max(depths[id] + 1);
            waiting[child] -= 1;
            if waiting[child] == 0 {
                ready.push(child);
            }
        }
    }
    match waiting.iter().position(|&count| count > 0) {
        Some(id) => Err(MissionError::Cycle(id)),
        None => Ok(depths),
    }
}

/// A topological order of a checked graph, in which locks wait for their keys, and moves that
/// cannot be taken back (spending a key, closing a node) wait until nothing else is left.
pub(super) fn play_order(
    edges: &[Edge],
    parents: &Links,
    children: &Links,
    locks: &Locks,
) -> Vec<NodeId> {
    let count = parents.len();
    let mut closes = vec![Vec::new(); count];
    for edge in edges.iter().filter(|edge| edge.kind == EdgeKind::Inhibit) {
        closes[edge.from.0].push(edge.to.0);
    }
    let leads_to_key = leads_to_key(parents, locks);
    let mut waiting: Vec<usize> = parents.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..count).filter(|&id| waiting[id] == 0).collect();
    let mut held = vec![0_isize; locks.granters.len()];
    let mut locked = vec![Vec::new(); locks.granters.len()];
    let mut postponed = VecDeque::new();
    let mut done = vec![false; count];
    let mut order = Vec::with_capacity(count);
    while order.len() < count {
        let fresh = ready.pop();
        let unforced = fresh.or_else(|| postponed.pop_front());
        // If every remaining lock lacks a key, the order must go on through one of them anyway.
        let Some(id) = unforced.or_else(|| locked.iter_mut().find_map(Vec::pop)) else {
            break;
        };
        if let Opener::Any(item) | Opener::Spent(item) = locks.openers[id]
            && held[item] <= 0
            && unforced.is_some()
        {
            locked[item].push(id);
            continue;
        }
        let closes_early = closes[id].iter().any(|&target| !done[target]);
        if fresh.is_some() && (closes_early || locks.spent(id).is_some()) {
            if leads_to_key[id] && !closes_early {
                postponed.push_front(id);
            } else {
                postponed.push_back(id);
            }
            continue;
        }
        done[id] = true;
        order.push(NodeId(id));
        if let Some(item) = locks.spent(id) {
            held[item] -= 1;
        }
        for &item in &locks.grants[id] {
            held[item] += 1;
            ready.extend(locked[item].drain(..).rev());
        }
        for &(NodeId(child), _) in children[id].iter().rev() {
            waiting[child] -= 1;
            if waiting[child] == 0 {
                ready.push(child);
            }
        }
    }
    order
}

/// Whether each node grants an item or is an ancestor of one that does.
fn leads_to_key(parents: &Links, locks: &Locks) -> Vec<bool> {
    let mut leads = vec![false; parents.len()];
    let mut open: Vec<NodeId> = locks.granters.concat();
    while let Some(NodeId(id)) = open.pop() {
        if !std::mem::replace(&mut leads[id], true) {
            open.extend(parents[id].iter().map(|&(parent, _)| parent));
        }
    }
    leads
}
