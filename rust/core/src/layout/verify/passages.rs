//! Whether the level is the one that was asked for: each tight edge is a passage of its own, and
//! each door node stands in its passage, the right way round.

use petgraph::unionfind::UnionFind;

use super::messages::invalid;
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;
use crate::mission::{EdgeKind, NodeId};

/// The groups of connected corridors between mission rooms and door nodes. The two ends of a door
/// are numbered `2 * door` and `2 * door + 1`, and each end is in one group.
struct CorridorGroups<'a> {
    layout: &'a Layout,
    sides: UnionFind<usize>,
    /// The sides that stand in each room.
    in_room: Vec<Vec<usize>>,
}

impl<'a> CorridorGroups<'a> {
    fn new(layout: &'a Layout) -> Self {
        let mut sides = UnionFind::new(2 * layout.doors().len());
        let mut in_room = vec![Vec::new(); layout.rooms().len()];
        for (id, door) in layout.doors().iter().enumerate() {
            if layout.node_of_door(id).is_none() {
                sides.union(2 * id, 2 * id + 1);
            }
            (0..2).for_each(|end| in_room[door.rooms[end].0].push(2 * id + end));
        }
        for (room, own) in layout.rooms().iter().zip(&in_room) {
            for pair in own.windows(2).filter(|_| room.node.is_none()) {
                sides.union(pair[0], pair[1]);
            }
        }
        Self {
            layout,
            sides,
            in_room,
        }
    }

    /// The sides of doors from which a node's room is entered.
    fn at_node(&self, node: NodeId) -> &[usize] {
        let layout = self.layout;
        let waits_in = || {
            layout
                .reserved()
                .iter()
                .find(|it| it.node == node)
                .map(|it| it.room)
        };
        let room = layout.room_of(node).or_else(waits_in);
        room.map_or(&[], |room| &self.in_room[room.0])
    }

    fn meets(&self, side: usize, others: &[usize]) -> bool {
        others.iter().any(|&other| self.sides.equiv(side, other))
    }
}

/// Checks that each door node leads from the room that it should, to the room that it should.
pub(super) fn check_doors(layout: &Layout) -> Result<(), SpaceError> {
    if layout.door_nodes().is_empty() {
        return Ok(());
    }
    let (mission, groups) = (layout.mission(), CorridorGroups::new(layout));
    for placed in layout.door_nodes() {
        let Some(nodes) = mission.door_sides(placed.node) else {
            continue;
        };
        if !(0..2).all(|end| groups.meets(2 * placed.door + end, groups.at_node(nodes[end]))) {
            let [door, from, to] = [placed.node, nodes[0], nodes[1]].map(|it| mission.describe(it));
            let message = format!("the door {door} does not lead from {from} to {to}");
            return Err(invalid("door misplaced", message).with_node(placed.node));
        }
    }
    Ok(())
}

/// Checks the tight edges of the nodes from `first` on. Each must be a passage between its two
/// rooms. Unless `may_share`, two share a doorway only in a room that has none like it to spare.
pub(in crate::layout) fn check_passages(
    kit: &Kit,
    layout: &Layout,
    first: usize,
    may_share: bool,
) -> Result<(), SpaceError> {
    let (mission, groups) = (layout.mission(), CorridorGroups::new(layout));
    let mut door_of = vec![None; mission.nodes().len()];
    layout
        .door_nodes()
        .iter()
        .for_each(|it| door_of[it.node.0] = Some(it.door));
    for node in (first..mission.nodes().len()).map(NodeId) {
        let Some(room) = layout.room_of(node) else {
            continue;
        };
        // For each tight edge, the doors of this room by which it could lead.
        let mut choices: Vec<Vec<usize>> = Vec::new();
        let links = mission.parents(node).chain(mission.children(node));
        for (other, _) in links.filter(|&(_, kind)| kind == EdgeKind::Tight) {
            let sides = door_of[other.0].map(|door| [2 * door, 2 * door + 1]);
            let far = match &sides {
                Some(sides) => sides,
                None => groups.at_node(other),
            };
            let near = groups.in_room[room.0].iter().copied();
            let ways: Vec<usize> = near.filter(|&side| groups.meets(side, far)).collect();
            if sides.is_none() && layout.room_of(other).is_none() {
                continue;
            } else if ways.is_empty() {
                let [from, to] = [node, other].map(|it| mission.describe(it));
                return Err(invalid(
                    "edge not built",
                    format!("no passage joins {from} and {to}"),
                )
                .with_node(node));
            }
            choices.push(ways);
        }
        if !may_share && !each_gets_one(&choices) && has_doorway_to_spare(kit, layout, room) {
            let message = format!(
                "two tight edges of {} share one doorway. Add a room with more doorways",
                mission.describe(node)
            );
            return Err(invalid("doorway shared", message)
                .with_node(node)
                .with_room(room));
        }
    }
    Ok(())
}

/// Whether a room has a sealed doorway of a type and size that it also uses.
fn has_doorway_to_spare(kit: &Kit, layout: &Layout, room: RoomId) -> bool {
    let markers = &kit.template(layout.room(room).template).spec().markers;
    let kept = layout.reserved().iter().filter(|it| it.room == room);
    let used = kept.fold(layout.open_doorways(room), |all, it| all | 1 << it.doorway);
    let kinds = |bit: u64| {
        let numbered = markers.iter().enumerate();
        numbered.filter_map(move |(n, it)| (used >> n & 1 == bit).then_some((&it.kind, it.size)))
    };
    kinds(0).any(|spare| kinds(1).any(|own| own == spare))
}

/// Whether each list can be given one of its numbers, with no number given twice.
fn each_gets_one(choices: &[Vec<usize>]) -> bool {
    fn give(
        list: usize,
        choices: &[Vec<usize>],
        given: &mut Vec<(usize, usize)>,
        tried: &mut Vec<usize>,
    ) -> bool {
        choices[list].iter().any(|&number| {
            if tried.contains(&number) {
                return false;
            }
            tried.push(number);
            match given.iter().position(|&(taken, _)| taken == number) {
                None => given.push((number, list)),
                Some(at) if give(given[at].1, choices, given, tried) => given[at].1 = list,
                Some(_) => return false,
            }
            true
        })
    }
    let mut given = Vec::new();
    (0..choices.len()).all(|list| give(list, choices, &mut given, &mut Vec::new()))
}
