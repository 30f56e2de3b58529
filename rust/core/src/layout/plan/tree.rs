//! Turns the graph of passages into the tree that the search follows, and sums the size of each
//! branch. Connected cycles form a cluster. A cluster counts as one node of the tree, and is
//! entered by one of its rooms.

use std::cmp::Reverse;

use super::chains::{ChainDecomposer, Path};
use super::graph::{Graph, VertexKind};
use super::job::{BranchSize, Chain, ChainId, ChainPassage, PlanNodeId};
use super::planner::Planner;
use crate::mission::NodeId;

/// A reserved doorway counts as a branch of this many rooms.
const RESERVED_SIZE: u32 = 4;

/// A vertex of the graph, as the search sees it.
pub(super) struct PlanNode {
    pub kind: VertexKind,
    pub node: NodeId,
    /// The door node in the passage from the tree to here.
    pub door: Option<NodeId>,
    is_tight: bool,
    /// How many of its passages lie on cycles.
    pub cycle_ways: usize,
    /// The first chain of the cluster that is entered here.
    pub chain: Option<ChainId>,
    /// The other plan nodes of that cluster.
    members: Vec<usize>,
    /// How many passages lie between it and its cluster's entry.
    depth: u32,
    /// The first of its side branches, and the next of its parent's.
    pub first: Option<PlanNodeId>,
    pub next: Option<PlanNodeId>,
    pub branch_size: BranchSize,
    /// The size of this plan node and its later siblings together, behind one junction.
    pub onward: BranchSize,
    /// How many of this plan node and its later siblings stand for tight edges.
    pub tight_onward: usize,
}

fn plan_node(planner: &Planner, graph: &Graph, vertex: usize) -> PlanNode {
    let (kind, node) = graph.vertices[vertex];
    let (rooms, accepts) = match kind {
        VertexKind::Room | VertexKind::Plain => {
            let saved = planner.saved_room(vertex).map(|it| it.accepts);
            (1, saved.unwrap_or(planner.candidate_rooms.of(node).accepts))
        }
        VertexKind::Reserve => (RESERVED_SIZE, u64::MAX),
        VertexKind::Junction | VertexKind::Source => {
            (0, planner.candidate_rooms.junction(node).accepts)
        }
    };
    let branch_size = BranchSize {
        rooms,
        depths: 0,
        accepts,
    };
    let around = graph.around[vertex].iter();
    PlanNode {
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
        branch_size,
        onward: branch_size,
        tight_onward: 0,
    }
}

pub(super) fn grow(planner: &Planner, graph: &Graph) -> (Vec<PlanNode>, Vec<Chain>) {
    let count = graph.vertices.len();
    let mut plan_nodes: Vec<PlanNode> =
        (0..count).map(|it| plan_node(planner, graph, it)).collect();
    let mut chains = Vec::new();
    let mut decomposer = ChainDecomposer::new(graph);
    let mut branches = vec![Vec::new(); count];
    // Each plan node, and whether it is entered from the tree.
    let mut order: Vec<(usize, bool)> = graph.roots.iter().map(|&root| (root, true)).collect();
    let mut next = 0;
    while let Some(&(vertex, is_entry)) = order.get(next) {
        next += 1;
        if is_entry && plan_nodes[vertex].cycle_ways > 0 {
            let mut placed = graph.pinned.clone();
            if vertex != planner.mission.root().0 || placed.is_empty() {
                placed = vec![vertex];
            }
            plan_nodes[vertex]
                .members
                .extend(placed.iter().filter(|&&it| it != vertex));
            add_cluster(
                planner,
                graph,
                vertex,
                &decomposer.cut(&placed),
                &mut plan_nodes,
                &mut chains,
            );
            order.extend(
                plan_nodes[vertex]
                    .members
                    .iter()
                    .map(|&member| (member, false)),
            );
        }
        for &id in &graph.around[vertex] {
            let passage = &graph.passages[id];
            let [parent, child] = passage.ends;
            if parent == vertex && !graph.is_on_cycle[id] {
                (plan_nodes[child].door, plan_nodes[child].is_tight) =
                    (passage.door, passage.is_tight);
                branches[vertex].push(child);
                order.push((child, true));
            }
        }
    }
    for &(vertex, _) in order.iter().rev() {
        link(planner, &mut plan_nodes, vertex, &mut branches[vertex]);
    }
    (plan_nodes, chains)
}

fn add_cluster(
    planner: &Planner,
    graph: &Graph,
    entry: usize,
    paths: &[Path],
    plan_nodes: &mut [PlanNode],
    chains: &mut Vec<Chain>,
) {
    let is_entrance = |passage: usize, vertex: usize| {
        let rank = |&&id: &&usize| {
            let passage = &graph.passages[id];
            (passage.ends[1] != vertex, passage.lateness)
        };
        let earliest = || graph.around[vertex].iter().min_by_key(rank).copied();
        let entrance = planner
            .saved_room(vertex)
            .map_or_else(earliest, |it| it.entrance);
        vertex != entry && entrance == Some(passage)
    };
    plan_nodes[entry].chain = paths.first().map(|_| ChainId(chains.len()));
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
        let [near, far] = [0, last].map(|end| plan_nodes[vertices[end]].depth);
        for (position, &vertex) in vertices.iter().enumerate().take(last.min(laid + 1)).skip(1) {
            plan_nodes[vertex].depth = (near + position as u32).min(far + (last - position) as u32);
            plan_nodes[entry]
                .members
                .extend((vertex != entry).then_some(vertex));
        }
        let passage = |(&id, ends): (&usize, &[usize])| {
            let passage = &graph.passages[id];
            let is_reversed = passage
                .door
                .is_some_and(|it| planner.mission.node(it).reversed);
            let (_, behind) = graph.vertices[passage.ends[usize::from(!is_reversed)]];
            ChainPassage {
                door: passage.door,
                theme: planner.candidate_rooms.theme(behind),
                from: usize::from((passage.ends[0] == ends[0]) == is_reversed),
                is_entrance: [0, 1].map(|end| is_entrance(id, ends[end])),
            }
        };
        chains.push(Chain {
            plan_nodes: vertices.iter().copied().map(PlanNodeId).collect(),
            passages: passages
                .iter()
                .zip(vertices.windows(2))
                .map(passage)
                .collect(),
            laid: *laid,
            is_open: *is_open,
            entry: PlanNodeId(entry),
            next: (index + 1 < paths.len()).then_some(ChainId(chains.len() + 1)),
        });
    }
}

/// Sorts the branches of a plan node so that those which most need their own doorway come first.
/// Then sums their sizes.
fn link(planner: &Planner, plan_nodes: &mut [PlanNode], index: usize, branches: &mut [usize]) {
    let candidate_rooms = &planner.candidate_rooms;
    branches.sort_by_cached_key(|&branch| {
        let PlanNode {
            is_tight,
            branch_size,
            ..
        } = plan_nodes[branch];
        let choices = candidate_rooms.kit.joins.ways_in(branch_size.accepts);
        (!is_tight, choices, Reverse(branch_size.rooms))
    });
    let mut later: Option<usize> = None;
    for &branch in branches.iter().rev() {
        let own = plan_nodes[branch].branch_size;
        plan_nodes[branch].next = later.map(PlanNodeId);
        plan_nodes[branch].tight_onward = usize::from(plan_nodes[branch].is_tight)
            + later.map_or(0, |it| plan_nodes[it].tight_onward);
        plan_nodes[branch].onward =
            later
                .map(|later| plan_nodes[later].onward)
                .map_or(own, |rest| BranchSize {
                    rooms: own.rooms + rest.rooms,
                    depths: own.depths + rest.depths + rest.rooms,
                    accepts: own.accepts
                        & rest.accepts
                        & candidate_rooms.junction(plan_nodes[branch].node).accepts,
                });
        later = Some(branch);
    }
    let mut branch_size = plan_nodes[index].branch_size;
    if let Some(first) = later {
        let behind = plan_nodes[first].onward;
        branch_size.rooms += behind.rooms;
        branch_size.depths = behind.depths + behind.rooms;
        if plan_nodes[index].kind == VertexKind::Junction && plan_nodes[index].cycle_ways == 0 {
            branch_size.accepts = behind.accepts;
        }
    }
    for member in plan_nodes[index]
        .members
        .iter()
        .map(|&member| &plan_nodes[member])
    {
        branch_size.rooms += member.branch_size.rooms;
        branch_size.depths += member.branch_size.depths + member.depth * member.branch_size.rooms;
    }
    (plan_nodes[index].first, plan_nodes[index].branch_size) = (later.map(PlanNodeId), branch_size);
}
