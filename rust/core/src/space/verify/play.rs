//! Guarantees 2 to 4, by playing the passages that the walk found.

use super::unsound;
use super::walk::End;
use crate::mission::{NodeId, Reach, Vertex};
use crate::space::{Layout, RoomId, SpaceError};

/// How a room is passed through.
struct Passing {
    inside: Vertex,
    /// For a lock: at hand to be opened, from inside or from behind one of its locked doors.
    at_lock: Option<Vertex>,
    node: Option<NodeId>,
    entrance: Option<usize>,
}

impl Passing {
    /// What arriving at a doorway from outside gets the player.
    fn enter(&self, doorway: usize) -> Vertex {
        self.at_lock
            .filter(|_| self.entrance != Some(doorway))
            .unwrap_or(self.inside)
    }

    /// What the player must have done to leave by a doorway.
    fn leave(&self, doorway: usize) -> Vertex {
        let is_free = self.at_lock.is_some() && self.entrance == Some(doorway);
        self.node
            .filter(|_| !is_free)
            .map_or(self.inside, Reach::completed)
    }
}

pub(super) fn check(layout: &Layout, crossings: &[[End; 2]]) -> Result<(), SpaceError> {
    let mission = layout.mission();
    let mut level = Reach::new(mission);
    let rooms: Vec<Passing> = (0..layout.rooms().len())
        .map(|id| passing(&mut level, layout, RoomId(id)))
        .collect();
    for &[(a, a_doorway), (b, b_doorway)] in crossings {
        level.feed(rooms[a.0].leave(a_doorway), rooms[b.0].enter(b_doorway));
        level.feed(rooms[b.0].leave(b_doorway), rooms[a.0].enter(a_doorway));
    }
    for kept in layout
        .reserved()
        .iter()
        .filter(|kept| layout.room_of(kept.node).is_none())
    {
        level.require(kept.node, rooms[kept.room.0].leave(kept.doorway));
    }

    let reached = level.reached();
    if let Some(&node) = mission
        .order()
        .iter()
        .find(|&&node| !reached[Reach::completed(node).0])
    {
        let message = format!(
            "{} cannot be completed. Put its keys before it",
            mission.describe(node)
        );
        return Err(unsound("cannot be completed", message));
    }
    if let Some(room) = rooms.iter().position(|room| !reached[room.inside.0]) {
        return Err(unsound(
            "cannot be completed",
            format!("no walk leads to room {room}"),
        ));
    }

    let (allowed, built) = (Reach::of_mission(mission).blockers(), level.blockers());
    for &node in mission.order() {
        let (must, does) = (
            &allowed[Reach::completed(node).0],
            &built[Reach::completed(node).0],
        );
        if must.is_subset(does) {
            continue;
        }
        let gate = must
            .iter()
            .find(|&gate| !does.contains(gate))
            .map_or(node, |gate| mission.gates()[gate]);
        let message = format!(
            "{} can be completed without {}, which the mission puts before it. If a loop leads \
             around that gate, make the node a lock, or give the gate's room a doorway for each edge",
            mission.describe(node),
            mission.describe(gate)
        );
        return Err(unsound("gate bypassed", message));
    }

    match level.stranding() {
        Ok(None) => Ok(()),
        Ok(Some(order)) => {
            let steps: Vec<String> = order.iter().rev().take(6).rev().map(|&node| mission.describe(node)).collect();
            let message = format!(
                "the player is stranded short of the goal after {}. Grant more keys, or keep the \
                 way to the goal clear of what can be closed",
                if steps.is_empty() { "the start".to_owned() } else { steps.join(", then ") }
            );
            Err(unsound("player stranded", message))
        }
        Err(_) => Err(unsound(
            "too many orders",
            "it has too many orders of play to check. Keep fewer \"spends\" locks and inhibit edges in reach at once".to_owned(),
        )),
    }
}

fn passing(level: &mut Reach, layout: &Layout, id: RoomId) -> Passing {
    let (mission, room) = (layout.mission(), layout.room(id));
    let inside = level.add_place();
    let mut at_lock = None;
    if let Some(node) = room.node {
        if mission.node(node).needs.is_some() {
            let place = *at_lock.insert(level.add_place());
            level.feed(inside, place);
            level.feed(Reach::completed(node), inside);
        }
        level.require(node, at_lock.unwrap_or(inside));
        if node == mission.root() {
            level.start(inside);
        }
    }
    Passing {
        inside,
        at_lock,
        node: room.node,
        entrance: room.entrance,
    }
}
