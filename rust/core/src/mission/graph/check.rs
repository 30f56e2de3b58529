//! Checks the edges and doors of a new mission.

use rustc_hash::FxHashSet;

use super::edge::{Edge, EdgeKind, Links, tight};
use super::error::MissionError;
use super::node::{Node, NodeId};

/// Each node's parents and children.
pub(super) fn link(count: usize, edges: &[Edge]) -> Result<(Links, Links), MissionError> {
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

/// Checks that each door stands between two rooms.
pub(super) fn check_doors(
    nodes: &[Node],
    parents: &Links,
    children: &Links,
) -> Result<(), MissionError> {
    let doors = nodes.iter().enumerate();
    for (id, node) in doors.filter(|(_, node)| node.door.is_some()) {
        let is_one_room = |links: &Links| {
            let ends: Vec<NodeId> = tight(links[id].iter().copied()).collect();
            matches!(ends[..], [end] if nodes[end.0].door.is_none())
        };
        let is_room_like = node.deferred || node.items().next().is_some() || node.symbol == "goal";
        if is_room_like || !is_one_room(parents) || !is_one_room(children) {
            return Err(MissionError::MisplacedDoor(node.symbol.clone()));
        }
    }
    Ok(())
}
