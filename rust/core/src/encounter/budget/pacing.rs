//! Where each room lies in a level's play: how far through it, and how far off the way.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::layout::{Layout, RoomId};
use crate::mission::{EdgeKind, Keys, Mission, NodeId};

/// A room with no tight parent may hang off one that comes later in the mission's order. Each pass
/// settles one more such room in a row.
const PASSES: usize = 8;

/// How far through the level each room lies, from 0 at the start to 1 at the goal.
///
/// A room comes after the rooms that lead to it, and a lock after its keys. A room that stands for
/// no mission node has the progress of the room that it is entered from.
pub fn progress(layout: &Layout) -> Vec<f64> {
    let (mission, map) = (layout.mission(), RoomOrder::new(layout));
    let mut steps = vec![0_u32; mission.nodes().len()];
    let count_steps = |steps: &mut [u32]| {
        for _ in 0..PASSES {
            let mut is_settled = true;
            for &node in mission.order() {
                let after = map.before[node.0].iter().map(|other| steps[other.0]).max();
                let own = after.map_or(0, |step| step + u32::from(layout.room_of(node).is_some()));
                is_settled &= own <= steps[node.0];
                steps[node.0] = steps[node.0].max(own);
            }
            if is_settled {
                break;
            }
        }
    };
    count_steps(&mut steps);
    // The player ends at the goal, even if a side branch is longer than the way there.
    let last = steps.iter().copied().max().unwrap_or(0).max(1);
    if mission.goal() != mission.root() {
        steps[mission.goal().0] = last;
        count_steps(&mut steps);
    }
    let share = |node: NodeId| f64::from(steps[node.0].min(last)) / f64::from(last);
    let rooms = map.nearest_node.iter();
    rooms.map(|node| node.map_or(0.0, share)).collect()
}

/// What a player must do to come to a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detour {
    /// Nothing: the room is on the way to the goal, or to a key that is needed.
    None,
    /// Leave that way.
    Aside,
    /// Follow a side branch to its end, or pass a danger that could be left alone.
    Earned,
}

/// Each room's detour. `is_filled` tells the rooms with a profile, and `is_dangerous` those whose
/// profile asks for enemies or traps.
pub(crate) fn detours(
    layout: &Layout,
    is_filled: impl Fn(RoomId) -> bool,
    is_dangerous: impl Fn(RoomId) -> bool,
) -> Vec<Detour> {
    let (mission, map) = (layout.mission(), RoomOrder::new(layout));
    let is_needed = map.needed_rooms(layout);
    let mut detours = vec![Detour::None; is_needed.len()];
    let is_guarded = |room: RoomId| {
        let node = layout.room(room).node.map(|node| mission.node(node));
        is_dangerous(room) || node.is_some_and(|node| node.gate && node.needs.is_none())
    };
    for &room in map.order.iter().filter(|room| !is_needed[room.0]) {
        let is_earned = map.entered_from[room.0].is_some_and(|from| {
            detours[from.0] == Detour::Earned || (!is_needed[from.0] && is_guarded(from))
        });
        detours[room.0] = if is_earned {
            Detour::Earned
        } else {
            Detour::Aside
        };
    }
    // A branch ends where only empty corridors and caps lie beyond.
    let mut doors: Vec<usize> = map.beside.iter().map(Vec::len).collect();
    for kept in layout.reserved() {
        doors[kept.room.0] += 1;
    }
    for &room in map.order.iter().rev() {
        let node = layout.room(room).node;
        if let (1, Some(from)) = (doors[room.0], map.entered_from[room.0]) {
            if node.is_none() && !is_filled(room) {
                doors[from.0] -= 1;
            } else if node != Some(mission.goal()) {
                detours[room.0] = Detour::Earned;
            }
        }
    }
    detours
}

/// How a level's rooms and nodes follow each other.
struct RoomOrder {
    beside: Vec<Vec<RoomId>>,
    /// The room behind each room's entrance.
    entered_from: Vec<Option<RoomId>>,
    /// The rooms, each after the one that it is entered from.
    order: Vec<RoomId>,
    /// Each room's node, or else that of the nearest room before it that has one.
    nearest_node: Vec<Option<NodeId>>,
    /// For each node, those that the player completes first.
    before: Vec<Vec<NodeId>>,
}

impl RoomOrder {
    fn new(layout: &Layout) -> Self {
        let (mission, count) = (layout.mission(), layout.rooms().len());
        let (mut beside, mut behind) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut entered_from = vec![None; count];
        for door in layout.doors() {
            for (end, other) in [(0, 1), (1, 0)] {
                let (room, from) = (door.rooms[end], door.rooms[other]);
                beside[room.0].push(from);
                if layout.room(room).entrance == Some(door.doorways[end]) {
                    entered_from[room.0] = Some(from);
                    behind[from.0].push(room);
                }
            }
        }
        let mut nearest_node: Vec<_> = layout.rooms().iter().map(|room| room.node).collect();
        let mut order = Vec::with_capacity(count);
        let firsts = (0..count).filter(|&room| entered_from[room].is_none());
        let mut queue: VecDeque<RoomId> = firsts.map(RoomId).collect();
        while let Some(room) = queue.pop_front() {
            order.push(room);
            for &next in &behind[room.0] {
                nearest_node[next.0] = nearest_node[next.0].or(nearest_node[room.0]);
                queue.push_back(next);
            }
        }
        let mut before = prerequisites(mission);
        for &node in mission.order() {
            if mission
                .parents(node)
                .all(|(_, kind)| kind != EdgeKind::Tight)
            {
                let from = layout.room_of(node).and_then(|room| entered_from[room.0]);
                before[node.0].extend(from.and_then(|room| nearest_node[room.0]));
            }
        }
        Self {
            beside,
            entered_from,
            order,
            nearest_node,
            before,
        }
    }

    /// Whether each room lies on a way to the goal, or to a key for it.
    fn needed_rooms(&self, layout: &Layout) -> Vec<bool> {
        let mut is_needed = vec![false; self.beside.len()];
        let mut is_seen = vec![false; self.before.len()];
        let mut pending = vec![layout.mission().goal()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_seen[node.0], true) {
                pending.extend(&self.before[node.0]);
                let mut room = layout.room_of(node);
                while let Some(id) = room.filter(|id| !is_needed[id.0]) {
                    is_needed[id.0] = true;
                    room = self.entered_from[id.0];
                }
            }
        }
        is_needed
    }
}

/// Each node's parents, and the keys that a player who follows the mission's order opens it with.
fn prerequisites(mission: &Mission) -> Vec<Vec<NodeId>> {
    let mut places = vec![0; mission.nodes().len()];
    for (place, node) in mission.order().iter().enumerate() {
        places[node.0] = place;
    }
    // For each item, its keys that are not spent yet, the nearest to the start last.
    let mut unspent = FxHashMap::<_, Vec<NodeId>>::default();
    let mut before = vec![Vec::new(); places.len()];
    for &node in mission.order() {
        before[node.0].extend(mission.parents(node).map(|(parent, _)| parent));
        let (keys, spends) = match mission.keys(node) {
            Keys::All(_) => continue,
            Keys::Any(keys) => (keys, false),
            Keys::Spent(keys) => (keys, true),
        };
        let left = unspent.entry((&mission.node(node).needs, spends));
        let left = left.or_insert_with(|| {
            let mut keys = keys.to_vec();
            keys.sort_by_key(|&key| std::cmp::Reverse((mission.depth(key), key)));
            keys
        });
        if let Some(found) = left.iter().rposition(|key| places[key.0] < places[node.0]) {
            before[node.0].push(left[found]);
            if spends {
                left.remove(found);
            }
        }
    }
    before
}
