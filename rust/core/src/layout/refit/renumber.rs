//! Gives the rooms and doors that a repair has placed the numbers that they had in the save.

use super::old_layout::OldLayout;
use crate::layout::parts::{Door, RoomId};

impl<'a> OldLayout<'a> {
    /// This layout with the parts of `placed`. `saved` has the number that each of its rooms had,
    /// or `None` for a new corridor. Those corridors and their doors come last.
    pub(in crate::layout) fn renumbered(
        &self,
        mut placed: Self,
        saved: &[Option<RoomId>],
    ) -> Option<Self> {
        let mut fresh = (self.rooms.len()..).map(RoomId);
        let ids: Vec<RoomId> = saved
            .iter()
            .filter_map(|it| it.or_else(|| fresh.next()))
            .collect();
        let mut rooms = vec![None; ids.len()];
        for (id, room) in ids.iter().zip(&placed.rooms) {
            *rooms.get_mut(id.0)? = Some(*room);
        }
        placed.rooms = rooms.into_iter().collect::<Option<_>>()?;
        placed
            .reserved
            .iter_mut()
            .for_each(|it| it.room = ids[it.room.0]);

        // Each room's doors, turned so that they lead out of it, each with its door node.
        let mut ways_out = vec![Vec::new(); ids.len()];
        for (id, door) in placed.doors.iter().enumerate() {
            let mut door = Door {
                rooms: door.rooms.map(|room| ids[room.0]),
                ..*door
            };
            for _ in 0..2 {
                ways_out[door.rooms[0].0].push((door, placed.node_of(id)));
                door = turned(door);
            }
        }
        let follow = |first: Door| {
            let next = |door: &Door| {
                let ways = ways_out[door.rooms[1].0].iter().map(|way| way.0);
                let mut ways = ways.filter(|_| door.rooms[1].0 >= self.rooms.len());
                ways.find(|&way| way != turned(*door))
            };
            Vec::from_iter(std::iter::successors(Some(first), next))
        };
        let (mut doors, mut added, mut taken) = (Vec::new(), Vec::new(), Vec::new());
        for (id, old) in self.doors.iter().enumerate() {
            let (node, ways) = (self.node_of(id), ways_out[old.rooms[0].0].iter());
            let ways = ways.filter(|way| way.1 == node && !taken.contains(&way.0));
            let passages = ways.map(|way| follow(way.0));
            let passages = passages.filter(|it| it[it.len() - 1].rooms[1] == old.rooms[1]);
            let mut passage = passages.min_by_key(|it| it[0] != *old)?;
            let last = passage.len() - 1;
            taken.extend([passage[0], turned(passage[last])]);
            // The door's number stays with its node or its lock, if it has one.
            let before = self.rooms[old.rooms[0].0].node;
            let is_locked = before.is_some_and(|it| self.mission.node(it).needs.is_some());
            doors.push(passage.remove(if node.is_some() || is_locked { 0 } else { last }));
            added.append(&mut passage);
        }
        Some(Self {
            doors: [doors, added].concat(),
            door_nodes: self.door_nodes.clone(),
            ..placed
        })
    }
}

fn turned(mut door: Door) -> Door {
    door.rooms.reverse();
    door.doorways.reverse();
    door
}
