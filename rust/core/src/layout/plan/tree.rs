//! The tree that the search walks, with the load of every branch. Cycles that hang together are
//! one knot in it: a cluster, which is entered by one of its rooms.

use std::cmp::Reverse;

use super::chains::{Cutter, Path};
use super::graph::{Graph, Kind};
use super::job::{Chain, ChainId, Leg, Load, StopId};
use super::planner::Planner;
use crate::mission::NodeId;

/// A reserved doorway counts as a branch of this many rooms.
const RESERVED_SIZE: u32 = 4;

/// A vertex of the graph, as the search sees it.
pub(super) struct Stop {
    pub kind: Kind,
    pub node: NodeId,
    /// The door node in the passage from the tree to here.
    pub door: Option<NodeId>,
    is_tight: bool,
    /// How many of its passages lie on cycles.
    pub cycle_ways: usize,
    /// The first chain of the cluster that is entered here.
    pub chain: Option<ChainId>,
    /// The other stops of that cluster.
    members: Vec<usize>,
    /// How many passages lie between it and its cluster's entry.
    depth: u32,
    /// The first of its side branches, and the next of its parent's.
    pub first: Option<StopId>,
    pub next: Option<StopId>,
    pub load: Load,
    /// The load of this stop and its later siblings, behind one junction.
    pub onward: Load,
    /// How many of this stop and its later siblings stand for tight edges.
    pub tight_onward: usize,
}

fn stop(planner: &Planner, graph: &Graph, vertex: usize) -> Stop {
    let (kind, node) = graph.vertices[vertex];
    let (size, accepts) = match kind {
        Kind::Room => (1, planner.supply.of(node).accepts),
        Kind::Reserve => (RESERVED_SIZE, u64::MAX),
        Kind::Junction | Kind::Source => (0, planner.supply.junction(node).accepts),
    };
    let load = Load {
        size,
        depths: 0,
        accepts,
    };
    let around = graph.around[vertex].iter();
    Stop {
        kind,
        node,
        door: None,
        is_tight: false,
        cycle_ways: around.filter(|&&it| graph.is_on_cycle[it]).count(),
        chain: None,
        members: Vec::new(),
        depth: 0,
        first: None,
        next: None,
        load,
        onward: load,
        tight_onward: 0,
    }
}

pub(super) fn grow(planner: &Planner, graph: &Graph) -> (Vec<Stop>, Vec<Chain>) {
    let count = graph.vertices.len();
    let mut stops: Vec<Stop> = (0..count).map(|it| stop(planner, graph, it)).collect();
    let mut chains = Vec::new();
    let mut cutter = Cutter::new(graph);
    let mut branches = vec![Vec::new(); count];
    // Each stop, and whether it is entered from the tree.
    let mut order: Vec<(usize, bool)> = graph.roots.iter().map(|&root| (root, true)).collect();
    let mut next = 0;
    while let Some(&(vertex, is_entry)) = order.get(next) {
        next += 1;
        if is_entry && stops[vertex].cycle_ways > 0 {
            let mut placed: Vec<usize> = planner.pinned.iter().map(|it| it.0).collect();
            if vertex != planner.mission.root().0 || placed.is_empty() {
                placed = vec![vertex];
            }
            stops[vertex]
                .members
                .extend(placed.iter().filter(|&&it| it != vertex));
            add_cluster(
                planner,
                graph,
                vertex,
                &cutter.cut(&placed),
                &mut stops,
                &mut chains,
            );
            order.extend(stops[vertex].members.iter().map(|&member| (member, false)));
        }
        for &id in &graph.around[vertex] {
            let passage = &graph.passages[id];
            let [parent, child] = passage.ends;
            if parent == vertex && !graph.is_on_cycle[id] {
                (stops[child].door, stops[child].is_tight) = (passage.door, passage.is_tight);
                branches[vertex].push(child);
                order.push((child, true));
            }
        }
    }
    for &(vertex, _) in order.iter().rev() {
        link(planner, &mut stops, vertex, &mut branches[vertex]);
    }
    (stops, chains)
}

fn add_cluster(
    planner: &Planner,
    graph: &Graph,
    entry: usize,
    paths: &[Path],
    stops: &mut [Stop],
    chains: &mut Vec<Chain>,
) {
    let is_entrance = |passage: usize, vertex: usize| {
        let rank = |&&id: &&usize| {
            let passage = &graph.passages[id];
            (passage.ends[1] != vertex, passage.lateness)
        };
        vertex != entry && graph.around[vertex].iter().min_by_key(rank) == Some(&passage)
    };
    stops[entry].chain = Some(ChainId(chains.len()));
    for (
        index,
        Path {
            vertices,
            passages,
            laid,
            is_open,
        },
    ) in paths.iter().enumerate()
    {
        let last = vertices.len() - 1;
        let [near, far] = [0, last].map(|end| stops[vertices[end]].depth);
        for (position, &vertex) in vertices.iter().enumerate().take(last.min(laid + 1)).skip(1) {
            stops[vertex].depth = (near + position as u32).min(far + (last - position) as u32);
            stops[entry]
                .members
                .extend((vertex != entry).then_some(vertex));
        }
        let leg = |(&id, ends): (&usize, &[usize])| {
            let passage = &graph.passages[id];
            let is_reversed = passage
                .door
                .is_some_and(|it| planner.mission.node(it).reversed);
            let (_, behind) = graph.vertices[passage.ends[usize::from(!is_reversed)]];
            Leg {
                door: passage.door,
                theme: planner.supply.theme(behind),
                from: usize::from((passage.ends[0] == ends[0]) == is_reversed),
                is_entrance: [0, 1].map(|end| is_entrance(id, ends[end])),
            }
        };
        chains.push(Chain {
            stops: vertices.iter().copied().map(StopId).collect(),
            legs: passages.iter().zip(vertices.windows(2)).map(leg).collect(),
            laid: *laid,
            is_open: *is_open,
            entry: StopId(entry),
            next: (index + 1 < paths.len()).then_some(ChainId(chains.len() + 1)),
        });
    }
}

/// Orders a stop's branches by their claim to a doorway of their own, and sums their loads.
fn link(planner: &Planner, stops: &mut [Stop], index: usize, branches: &mut [usize]) {
    let supply = &planner.supply;
    branches.sort_by_cached_key(|&branch| {
        let Stop { is_tight, load, .. } = stops[branch];
        let choices = supply.kit.joins.ways_in(load.accepts);
        (!is_tight, choices, Reverse(load.size))
    });
    let mut later: Option<usize> = None;
    for &branch in branches.iter().rev() {
        let own = stops[branch].load;
        stops[branch].next = later.map(StopId);
        stops[branch].tight_onward =
            usize::from(stops[branch].is_tight) + later.map_or(0, |it| stops[it].tight_onward);
        stops[branch].onward = later
            .map(|later| stops[later].onward)
            .map_or(own, |rest| Load {
                size: own.size + rest.size,
                depths: own.depths + rest.depths + rest.size,
                accepts: own.accepts & rest.accepts & supply.junction(stops[branch].node).accepts,
            });
        later = Some(branch);
    }
    let mut load = stops[index].load;
    if let Some(first) = later {
        let behind = stops[first].onward;
        load.size += behind.size;
        load.depths = behind.depths + behind.size;
        if stops[index].kind == Kind::Junction && stops[index].cycle_ways == 0 {
            load.accepts = behind.accepts;
        }
    }
    for member in stops[index].members.iter().map(|&member| &stops[member]) {
        load.size += member.load.size;
        load.depths += member.load.depths + member.depth * member.load.size;
    }
    (stops[index].first, stops[index].load) = (later.map(StopId), load);
}
