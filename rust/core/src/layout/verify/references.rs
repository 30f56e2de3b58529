//! Checking that a layout's parts refer to things that exist, and that each node has one room.

use super::messages::invalid;
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::{Door, DoorNode, Reserved, Room, RoomId};
use crate::layout::placed::Index;
use crate::mission::{Mission, NodeId};
use crate::region::Region;

fn broken<T>(message: String) -> Result<T, SpaceError> {
    Err(invalid("broken parts", message))
}

pub(super) fn index(
    kit: &Kit,
    mission: &Mission,
    rooms: &[Room],
    (doors, door_nodes): (&[Door], &[DoorNode]),
    reserved: &[Reserved],
) -> Result<Index, SpaceError> {
    let mut room_of_node = vec![None; mission.nodes().len()];
    for (id, room) in rooms.iter().enumerate() {
        let Some(template) = kit.templates().get(room.template.0) else {
            return broken(format!("room {id} uses a room that is not in the kit"));
        };
        // A room's own cells may lie as far from its origin as the world is wide.
        let is_near = <[i32; 3]>::from(room.cell)
            .iter()
            .all(|axis| axis.unsigned_abs() < 1 << 20);
        let is_within = |region: &Region| Region::WORLD.holds(region.placed(room.cell, room.turns));
        if !is_near || !template.regions().iter().all(is_within) {
            return broken(format!(
                "room {id} lies beyond the cells that a GridMap can hold"
            ));
        }
        if let Some(node) = room.node {
            let Some(slot @ None) = room_of_node.get_mut(node.0) else {
                return broken(format!(
                    "room {id} stands for node {}, which does not exist or already has a room",
                    node.0
                ));
            };
            *slot = Some(RoomId(id));
        }
    }

    let mut open = vec![0_u64; rooms.len()];
    let exists = |room: RoomId, doorway: usize| {
        rooms
            .get(room.0)
            .is_some_and(|room| doorway < kit.template(room.template).doorways().len())
    };
    let claim = |claimed: &mut [u64], room: RoomId, doorway: usize| {
        if !exists(room, doorway) || claimed[room.0] >> doorway & 1 == 1 {
            return broken(format!(
                "doorway {doorway} of room {} is unknown or is used twice",
                room.0
            ));
        }
        claimed[room.0] |= 1 << doorway;
        Ok(())
    };
    for (room, doorway) in doors
        .iter()
        .flat_map(|door| door.rooms.into_iter().zip(door.doorways))
    {
        claim(&mut open, room, doorway)?;
    }
    let mut claimed = open.clone();
    let mut is_reserved = vec![false; room_of_node.len()];
    for kept in reserved {
        claim(&mut claimed, kept.room, kept.doorway)?;
        let is_deferred = mission
            .nodes()
            .get(kept.node.0)
            .is_some_and(|node| node.deferred);
        if !is_deferred || std::mem::replace(&mut is_reserved[kept.node.0], true) {
            return broken(format!(
                "node {} is not deferred, or has two reserved doorways",
                kept.node.0
            ));
        }
    }

    for &node in mission.order() {
        let waits = is_reserved[node.0] && node != mission.root();
        if mission.node(node).door.is_some() {
            if room_of_node[node.0].is_some() {
                return broken(format!("the door {} has a room", mission.describe(node)));
            }
        } else if room_of_node[node.0].is_none() && !waits {
            return broken(format!("{} has no room", mission.describe(node)));
        }
        if mission.node(node).deferred && !is_reserved[node.0] {
            return broken(format!(
                "deferred {} has no reserved doorway",
                mission.describe(node)
            ));
        }
    }
    for (id, room) in rooms.iter().enumerate() {
        let is_open = |doorway| exists(RoomId(id), doorway) && open[id] >> doorway & 1 == 1;
        if !room
            .entrance
            .map_or(room.node == Some(mission.root()), is_open)
        {
            return broken(format!("room {id} has no door at its entrance"));
        }
    }
    for (open, room) in open.iter_mut().zip(rooms) {
        *open |= kit.template(room.template).spec().leads_outside;
    }
    Ok(Index {
        room_of_node,
        node_of_door: node_of_door(mission, doors, door_nodes)?,
        open,
    })
}

/// Checks that each node that is a door has one door, and one of its own.
fn node_of_door(
    mission: &Mission,
    doors: &[Door],
    door_nodes: &[DoorNode],
) -> Result<Vec<Option<NodeId>>, SpaceError> {
    let mut node_of_door = vec![None; doors.len()];
    let mut lacks_door: Vec<bool> = mission.nodes().iter().map(|it| it.door.is_some()).collect();
    for &DoorNode { node, door } in door_nodes {
        match (node_of_door.get_mut(door), lacks_door.get_mut(node.0)) {
            (Some(slot @ None), Some(lacks @ true)) => (*slot, *lacks) = (Some(node), false),
            _ => {
                return broken(format!(
                    "door {door} stands for node {}, but one of them is unknown or is used twice",
                    node.0
                ));
            }
        }
    }
    match lacks_door.iter().position(|&lacks| lacks) {
        Some(node) => broken(format!("{} has no door", mission.describe(NodeId(node)))),
        None => Ok(node_of_door),
    }
}
