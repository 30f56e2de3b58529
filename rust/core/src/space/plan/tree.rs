//! The tree of stops that the search walks, with the load of every branch.

use std::cmp::Reverse;

use super::demands::parents;
use super::{Load, LoopId, Planner, Pull, StopId};
use crate::mission::{EdgeKind, NodeId};

/// A reserved doorway counts as a branch of this many rooms.
const RESERVED_SIZE: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Room,
    /// Branches that part in the corridor, with no room of their own.
    Fork,
    LoopEnd(LoopId),
    Reserve,
}

/// A place in the tree. The first stops are the mission's nodes, by number.
pub(super) struct Stop {
    pub kind: Kind,
    pub node: NodeId,
    parent: Option<usize>,
    /// A second way into its parent's room, which must not share a doorway with a way on.
    is_way_in: bool,
    pub first: Option<StopId>,
    pub next: Option<StopId>,
    pub least_exits: usize,
    pub load: Load,
    /// The load of this stop and its later siblings, behind one junction.
    pub onward: Load,
}

fn stop(kind: Kind, node: NodeId, parent: Option<usize>) -> Stop {
    let size = if kind == Kind::Reserve {
        RESERVED_SIZE
    } else {
        u32::from(kind != Kind::Fork)
    };
    let load = Load {
        size,
        depths: 0,
        accepts: u64::MAX,
        pull: None,
    };
    Stop {
        kind,
        node,
        parent,
        is_way_in: false,
        first: None,
        next: None,
        least_exits: 0,
        load,
        onward: load,
    }
}

/// The stops, and the tight parent and child that each loop joins.
pub(super) fn grow(planner: &Planner, hosts: &[Option<NodeId>]) -> (Vec<Stop>, Vec<[NodeId; 2]>) {
    let (mission, supply) = (planner.mission, &planner.supply);
    let nodes = || (0..hosts.len()).map(NodeId);
    let mut stops: Vec<Stop> = Vec::new();
    for node in nodes() {
        let offer = supply.of(node);
        let kind = match (offer.is_placed, offer.rooms) {
            (true, _) => Kind::Fork,
            (false, []) => Kind::Reserve,
            (false, _) => Kind::Room,
        };
        stops.push(stop(kind, node, hosts[node.0].map(|host| host.0)));
        if kind == Kind::Room {
            stops[node.0].load.accepts = offer.accepts;
        }
    }
    let mut leads_on = vec![false; hosts.len()];
    for node in nodes().filter(|&node| planner.grows(node)) {
        hosts[node.0]
            .into_iter()
            .for_each(|host| leads_on[host.0] = true);
        if node.0 >= planner.first_new {
            parents(mission, node, EdgeKind::Tight).for_each(|parent| leads_on[parent.0] = true);
        }
        if mission.node(node).deferred && stops[node.0].kind != Kind::Reserve {
            stops.push(stop(Kind::Reserve, node, Some(node.0)));
            leads_on[node.0] = true;
        }
    }

    // A room with too few doorways is met at a junction before it. So is what follows a dead end,
    // unless that is a gate.
    let mut way_in: Vec<usize> = (0..hosts.len()).collect();
    let mut way_on = way_in.clone();
    let other_parents = |node: NodeId| {
        parents(mission, node, EdgeKind::Tight).filter(move |&parent| Some(parent) != hosts[node.0])
    };
    for node in nodes().filter(|&node| planner.grows(node) && hosts[node.0].is_some()) {
        let most_exits = supply.of(node).most_exits;
        let ways_in = other_parents(node).count();
        let is_dead_end = most_exits == 0 && leads_on[node.0] && !mission.node(node).gate;
        if is_dead_end || (ways_in > 0 && most_exits < ways_in + usize::from(leads_on[node.0])) {
            way_in[node.0] = stops.len();
            stops.push(stop(Kind::Fork, node, stops[node.0].parent));
        }
        if is_dead_end {
            way_on[node.0] = way_in[node.0];
        }
    }
    for stop in &mut stops {
        stop.parent = stop.parent.map(|host| way_on[host]);
    }
    for node in nodes().filter(|node| way_in[node.0] != node.0) {
        stops[node.0].parent = Some(way_in[node.0]);
    }

    let mut loops = Vec::new();
    let mut ends = Vec::new();
    for node in nodes().skip(planner.first_new) {
        for parent in other_parents(node) {
            let kind = Kind::LoopEnd(LoopId(loops.len()));
            loops.push([parent, node]);
            ends.push([stops.len(), stops.len() + 1]);
            stops.push(stop(kind, parent, Some(way_on[parent.0])));
            stops.push(Stop {
                is_way_in: way_in[node.0] == node.0,
                ..stop(kind, node, Some(way_in[node.0]))
            });
        }
    }

    let mut branches = vec![Vec::new(); stops.len()];
    for (index, stop) in stops.iter().enumerate() {
        stop.parent
            .into_iter()
            .for_each(|parent| branches[parent].push(index));
    }
    let mut order: Vec<usize> = planner.roots.iter().map(|root| root.0).collect();
    let mut next = 0;
    while let Some(&index) = order.get(next) {
        order.extend(&branches[index]);
        next += 1;
    }
    mark_pulls(&mut stops, &order, &ends);
    for &index in order.iter().rev() {
        link(planner, &mut stops, index, &mut branches[index]);
    }
    (stops, loops)
}

/// Marks each stop between a loop's ends with the nearest loop that passes through it.
fn mark_pulls(stops: &mut [Stop], top_down: &[usize], ends: &[[usize; 2]]) {
    let mut depth = vec![0_u32; stops.len()];
    for &index in top_down {
        depth[index] = stops[index].parent.map_or(0, |parent| depth[parent] + 1);
    }
    for (id, &pair) in ends.iter().enumerate() {
        let mut at = pair;
        while at[0] != at[1] {
            let side = usize::from(depth[at[1]] > depth[at[0]]);
            let pull = Pull {
                id: LoopId(id),
                rooms: depth[pair[side]] - depth[at[side]],
            };
            let stop = &mut stops[at[side]];
            stop.load.pull = nearest(stop.load.pull, Some(pull));
            let Some(parent) = stop.parent else { break };
            at[side] = parent;
        }
    }
}

fn nearest(a: Option<Pull>, b: Option<Pull>) -> Option<Pull> {
    a.into_iter().chain(b).min_by_key(|pull| pull.rooms)
}

/// Orders a stop's branches by their claim to a doorway of their own, and sums their loads.
fn link(planner: &Planner, stops: &mut [Stop], index: usize, branches: &mut [usize]) {
    let supply = &planner.supply;
    branches.sort_by_cached_key(|&branch| {
        let Stop {
            is_way_in, load, ..
        } = stops[branch];
        let choices = supply.kit.joins.ways_in(load.accepts);
        (!is_way_in, choices, load.pull.is_none(), Reverse(load.size))
    });
    let mut later: Option<usize> = None;
    for &branch in branches.iter().rev() {
        let own = stops[branch].load;
        stops[branch].next = later.map(StopId);
        stops[branch].onward = later
            .map(|later| stops[later].onward)
            .map_or(own, |rest| Load {
                size: own.size + rest.size,
                depths: own.depths + rest.depths + rest.size,
                accepts: own.accepts & rest.accepts & supply.junction_accepts,
                pull: nearest(own.pull, rest.pull),
            });
        later = Some(branch);
    }
    let Some(first) = later else { return };
    let ways_in = branches
        .iter()
        .filter(|&&branch| stops[branch].is_way_in)
        .count();
    let behind = stops[first].onward;
    let stop = &mut stops[index];
    stop.first = Some(StopId(first));
    stop.least_exits = branches.len().min(ways_in + 1);
    stop.load.size += behind.size;
    stop.load.depths = behind.depths + behind.size;
    if stop.kind == Kind::Fork {
        stop.load.accepts = behind.accepts;
    }
}
