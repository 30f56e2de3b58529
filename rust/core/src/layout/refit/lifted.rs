//! A saved layout with some of its rooms taken out, for the search to place again.

use std::collections::VecDeque;

use super::old_layout::OldLayout;
use crate::layout::parts::{Door, Reserved, RoomId};
use crate::layout::settings::Pin;

pub(in crate::layout) struct Lifted<'a> {
    pub old: &'a OldLayout<'a>,
    /// For each room, whether it stays where it stood.
    pub is_standing: Vec<bool>,
    /// For each room, how many doors lie between it and the start.
    pub depths: &'a [usize],
    /// Whether a room may get another scene, though its own is there.
    pub may_swap: bool,
    /// Whether such a scene must belong to the room's theme.
    pub keeps_themes: bool,
}

impl Lifted<'_> {
    /// Whether a door stays as it was.
    pub fn is_laid(&self, door: &Door) -> bool {
        door.rooms.iter().all(|room| self.is_standing[room.0]) && self.old.is_joined(door)
    }

    /// Whether a reserved doorway stays as it was.
    pub fn keeps(&self, kept: &Reserved) -> bool {
        let is_its = |door: &Door| {
            (0..2).any(|end| (door.rooms[end], door.doorways[end]) == (kept.room, kept.doorway))
        };
        self.is_standing[kept.room.0]
            && self.old.socket(kept.room, kept.doorway).is_some()
            && !self.old.doors.iter().any(is_its)
    }
}

impl OldLayout<'_> {
    /// How many doors lie between each room and the start. It is `None` for a damaged save, from
    /// which no plan can be made.
    pub(super) fn depths(&self) -> Option<Vec<usize>> {
        let nodes = self.mission.nodes();
        let mut has_room = vec![false; nodes.len()];
        let mut of_rooms = self.rooms.iter().filter_map(|room| room.node);
        let is_sound = of_rooms.all(|node| !std::mem::replace(&mut has_room[node.0], true))
            && self.doors.iter().all(|it| it.rooms[0] != it.rooms[1])
            && self
                .door_nodes
                .iter()
                .all(|it| it.node.0 < nodes.len() && it.door < self.doors.len())
            && self.reserved.iter().all(|it| it.node.0 < nodes.len());
        let start = self
            .rooms
            .iter()
            .position(|it| it.node == Some(self.mission.root()));
        let start = RoomId(start.filter(|_| is_sound)?);
        self.spread(&[start], |_, _| true).into_iter().collect()
    }

    /// For each room, whether it stands once the `misfits` are lifted, with the rooms up to `depth`
    /// doors behind them. A pinned room always stands, so the rooms around it must make way.
    pub(super) fn standing(&self, misfits: &[RoomId], depth: usize, pins: &[Pin]) -> Vec<bool> {
        let is_pinned = |room: usize| pins.iter().any(|pin| self.is_at(RoomId(room), pin));
        let mut first = misfits.to_vec();
        for &pinned in misfits.iter().filter(|it| is_pinned(it.0)) {
            let loose = self
                .doors
                .iter()
                .filter(|it| it.rooms.contains(&pinned) && !self.is_joined(it));
            first.extend(
                loose
                    .flat_map(|door| door.rooms)
                    .chain(self.clashing(pinned)),
            );
        }
        // The rooms behind a pinned one are held by it, so those before it are lifted too.
        let is_onward = |door: &Door, end| !pins.is_empty() || self.is_entrance(door, end);
        let depths = self.spread(&first, is_onward).into_iter().enumerate();
        depths
            .map(|(room, own)| own.is_none_or(|it| it > depth) || is_pinned(room))
            .collect()
    }

    /// For each room, the fewest doors from one of `first` to it, by ends of doors that
    /// `can_enter`.
    pub(super) fn spread(
        &self,
        first: &[RoomId],
        can_enter: impl Fn(&Door, usize) -> bool,
    ) -> Vec<Option<usize>> {
        let mut onward = vec![Vec::new(); self.rooms.len()];
        for door in &self.doors {
            for end in (0..2).filter(|&end| can_enter(door, end)) {
                onward[door.rooms[1 - end].0].push(door.rooms[end]);
            }
        }
        let mut depths = vec![None; self.rooms.len()];
        let mut queue = VecDeque::from_iter(first.iter().map(|&room| (room, 0)));
        while let Some((room, depth)) = queue.pop_front() {
            if depths[room.0].is_none() {
                depths[room.0] = Some(depth);
                queue.extend(onward[room.0].iter().map(|&next| (next, depth + 1)));
            }
        }
        depths
    }
}
