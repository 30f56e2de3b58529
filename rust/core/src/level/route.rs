//! One way to finish a level.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Level;
use crate::mission::{EdgeKind, Keys};
use crate::space::RoomId;

/// How a player who goes everywhere, nearest first, came to complete a room.
#[derive(Clone)]
struct Visit {
    rank: usize,
    from: RoomId,
    keys: Vec<RoomId>,
}

/// What has become of the keys of one item.
#[derive(Default)]
struct Keyring {
    found: Vec<RoomId>,
    spent: usize,
    /// Locks that were reached too early, each with the room before it.
    waiting: Vec<(RoomId, RoomId)>,
}

impl Level {
    /// The rooms that a player walks through from the start to the goal, fetching the keys that
    /// are needed and no others. Each has a door to the next, and some are passed more than once.
    /// It is empty while the goal waits behind a reserved doorway.
    pub fn solution_route(&self) -> Vec<RoomId> {
        let visits = self.explore();
        let Some(goal) = self.goal().filter(|goal| visits[goal.0].is_some()) else {
            return Vec::new();
        };
        let mut ranks = vec![None; visits.len()];
        let mut stops = vec![goal];
        let mut pending = vec![goal];
        while let Some(room) = pending.pop() {
            if let (Some(visit), None) = (&visits[room.0], ranks[room.0]) {
                ranks[room.0] = Some(visit.rank);
                stops.extend(&visit.keys);
                pending.extend(visit.keys.iter().chain([&visit.from]));
            }
        }
        // Rooms that close each other are only safe in the order in which they were explored.
        stops.extend(self.inhibits().flatten());
        stops.retain(|stop| ranks[stop.0].is_some());
        stops.sort_unstable_by_key(|stop| ranks[stop.0]);

        let mut route = vec![self.start()];
        let mut is_walked = vec![false; visits.len()];
        for stop in stops {
            if is_walked[stop.0] {
                continue;
            }
            let is_open = |room: RoomId| {
                let is_due = ranks[room.0].is_some() && ranks[room.0] <= ranks[stop.0];
                is_due || self.layout.room(room).node.is_none()
            };
            for room in self.walk(route[route.len() - 1], stop, is_open) {
                is_walked[room.0] = true;
                route.push(room);
            }
        }
        route
    }

    /// Each room whose completion closes another, with that other.
    fn inhibits(&self) -> impl Iterator<Item = [RoomId; 2]> {
        let layout = &self.layout;
        (layout.mission().edges().iter())
            .filter(|edge| edge.kind == EdgeKind::Inhibit)
            .filter_map(|edge| Some([layout.room_of(edge.from)?, layout.room_of(edge.to)?]))
    }

    /// Completes every room that can be. No order of play strands the player, so any will do.
    fn explore(&self) -> Vec<Option<Visit>> {
        let mission = self.layout.mission();
        let mut visits: Vec<Option<Visit>> = vec![None; self.layout.rooms().len()];
        let mut closes = vec![Vec::new(); visits.len()];
        for [room, closed] in self.inhibits() {
            closes[room.0].push(closed);
        }
        let mut is_closed = vec![false; visits.len()];
        let mut rings = FxHashMap::<&str, Keyring>::default();
        let mut queue = VecDeque::from([(self.start(), self.start())]);
        let mut rank = 0;
        while let Some((room, from)) = queue.pop_front() {
            if visits[room.0].is_some() || is_closed[room.0] {
                continue;
            }
            let mut keys = Vec::new();
            if let Some(item) = self.needs(room) {
                let ring = rings.entry(item).or_default();
                let Some(used) = self.unlock(room, ring, &visits) else {
                    ring.waiting.push((room, from));
                    continue;
                };
                keys = used;
            }
            visits[room.0] = Some(Visit { rank, from, keys });
            rank += 1;
            for closed in &closes[room.0] {
                is_closed[closed.0] = true;
            }
            let node = self.layout.room(room).node;
            if let Some(item) = node.and_then(|node| mission.node(node).grants.as_deref()) {
                let ring = rings.entry(item).or_default();
                ring.found.push(room);
                queue.extend(ring.waiting.drain(..));
            }
            queue.extend(self.neighbours(room).iter().map(|&(next, _)| (next, room)));
        }
        visits
    }

    /// The keys that open a lock now, if any do.
    fn unlock(
        &self,
        lock: RoomId,
        ring: &mut Keyring,
        visits: &[Option<Visit>],
    ) -> Option<Vec<RoomId>> {
        match self.layout.mission().keys(self.layout.room(lock).node?) {
            Keys::All(keys) => (keys.iter())
                .map(|&key| (self.layout.room_of(key)).filter(|room| visits[room.0].is_some()))
                .collect(),
            Keys::Any(_) => Some(vec![*ring.found.first()?]),
            Keys::Spent(_) => {
                let key = *ring.found.get(ring.spent)?;
                ring.spent += 1;
                Some(vec![key])
            }
        }
    }

    /// The fewest open rooms that lead from `from`, which is left out, to `to`.
    fn walk(&self, from: RoomId, to: RoomId, is_open: impl Fn(RoomId) -> bool) -> Vec<RoomId> {
        let mut onward = FxHashMap::from_iter([(to, to)]);
        let mut queue = VecDeque::from([to]);
        while let Some(room) = queue.pop_front().filter(|&room| room != from) {
            for &(next, _) in self.neighbours(room) {
                if is_open(next) && !onward.contains_key(&next) {
                    onward.insert(next, room);
                    queue.push_back(next);
                }
            }
        }
        let step = |room: &RoomId| onward.get(room).copied().filter(|_| *room != to);
        std::iter::successors(step(&from), step).collect()
    }
}
