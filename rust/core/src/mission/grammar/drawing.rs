//! A drawn map as the graph that a derivation starts from.
//!
//! A drawing's doors may form any cycles and point any way. A mission has no cycle, so each door
//! is made to lead from the room that a player comes to first.

use std::collections::{BTreeSet, VecDeque};

use super::rule::Link;
use super::symbol::Symbol;
use crate::mission::graph::{DoorKind, EdgeKind, Node};

/// A door as it was listed: its rooms by position, and its symbol unless it is a plain one.
pub(super) struct DrawnDoor {
    pub rooms: [usize; 2],
    pub symbol: Option<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::mission) struct DrawnNode {
    pub symbol: usize,
    pub name: String,
    /// It is a door whose first room became its child.
    pub is_flipped: bool,
}

/// The start room comes first, and each node after its parents.
#[derive(Clone, Debug, Default)]
pub(in crate::mission) struct Drawing {
    pub nodes: Vec<DrawnNode>,
    pub edges: Vec<Link>,
}

impl Drawing {
    /// Takes each room's name and symbol. Fails with the rooms that no doors join to the start.
    pub(super) fn new(
        symbols: &[Symbol],
        rooms: &[(&str, usize)],
        doors: &[DrawnDoor],
        start: usize,
    ) -> Result<Self, Vec<usize>> {
        let mut around = vec![Vec::new(); rooms.len()];
        for door in doors {
            door.rooms.iter().for_each(|&room| around[room].push(door));
        }
        // The order in which doors are listed must make no difference.
        for (room, doors) in around.iter_mut().enumerate() {
            doors.sort_by_key(|door| (door.beyond(room), door.symbol, door.rooms));
        }
        let traits = |room: usize| &symbols[rooms[room].1].node;
        let mut numbers = vec![None; rooms.len()];
        let mut drawing = Self::default();
        for room in visits(symbols, &around, traits, start) {
            let mut parents = Vec::new();
            for door in &around[room] {
                let Some(mut parent) = numbers[door.beyond(room)] else {
                    continue;
                };
                if let Some(symbol) = door.symbol {
                    let name = door.rooms.map(|room| rooms[room].0).join(" to ");
                    parent = drawing.add(symbol, name, door.rooms[0] == room, &[parent]);
                }
                parents.push(parent);
            }
            let (name, symbol) = rooms[room];
            numbers[room] = Some(drawing.add(symbol, name.to_owned(), false, &parents));
        }
        let apart: Vec<usize> = (0..rooms.len())
            .filter(|&it| numbers[it].is_none())
            .collect();
        if apart.is_empty() {
            Ok(drawing)
        } else {
            Err(apart)
        }
    }

    fn add(&mut self, symbol: usize, name: String, is_flipped: bool, parents: &[usize]) -> usize {
        let id = self.nodes.len();
        self.edges
            .extend(parents.iter().map(|&parent| (parent, id, EdgeKind::Tight)));
        self.nodes.push(DrawnNode {
            symbol,
            name,
            is_flipped,
        });
        id
    }
}

impl DrawnDoor {
    fn beyond(&self, room: usize) -> usize {
        self.rooms[usize::from(self.rooms[0] == room)]
    }
}

/// The rooms in the order in which a player finds them. Doors that they can pass freely come first,
/// then locks to which they have a key, then secret doors, and last the wrong sides of doors.
fn visits<'a>(
    symbols: &'a [Symbol],
    around: &[Vec<&DrawnDoor>],
    traits: impl Fn(usize) -> &'a Node,
    start: usize,
) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; around.len()]);
    let mut held = BTreeSet::new();
    let mut free = VecDeque::from([start]);
    let mut locked: Vec<(usize, [Option<&str>; 2])> = Vec::new();
    let (mut secret, mut barred) = (VecDeque::new(), VecDeque::new());
    loop {
        let opened = || {
            let opens = |(_, needs): &(_, [Option<&str>; 2])| {
                needs.iter().flatten().all(|it| held.contains(it))
            };
            Some(locked.remove(locked.iter().position(opens)?).0)
        };
        let next = free
            .pop_front()
            .or_else(opened)
            .or_else(|| secret.pop_front());
        let next = next.or_else(|| locked.pop().map(|(room, _)| room));
        let Some(room) = next.or_else(|| barred.pop_front()) else {
            return order;
        };
        if std::mem::replace(&mut is_seen[room], true) {
            continue;
        }
        order.push(room);
        held.extend(traits(room).items());
        for door in around[room]
            .iter()
            .filter(|door| !is_seen[door.beyond(room)])
        {
            let (next, node) = (door.beyond(room), door.symbol.map(|it| &symbols[it].node));
            let kind = node.and_then(|it| it.door).unwrap_or_default();
            let from = door.rooms[usize::from(node.is_some_and(|it| it.reversed))];
            let needs = [node, Some(traits(next))].map(|it| it?.needs.as_deref());
            if kind.has_direction() && from != room {
                barred.push_back(next);
            } else if kind == DoorKind::Secret {
                secret.push_back(next);
            } else if needs == [None; 2] {
                free.push_back(next);
            } else {
                locked.push((next, needs));
            }
        }
    }
}
