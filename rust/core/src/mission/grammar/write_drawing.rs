//! Writes a mission as a grammar with a drawn map, which a designer can then edit.
//!
//! A drawn map has doors but no loose edges, so their meaning is kept in other ways. A room with
//! only loose parents gets a door. A lock with its own keys gets its own item, and one more locked
//! door for each key after the first. Inhibit edges are left out.

use serde_json::{Map, Value, json};

use crate::mission::graph::{DoorKind, EdgeKind, Keys, Mission, Node, NodeId};
use crate::mission::parents::valid_parent_rooms;

struct DrawingWriter<'a> {
    mission: &'a Mission,
    /// The commonest symbol with no traits, for rooms that the mission does not describe.
    plain: Node,
    symbols: Map<String, Value>,
    rooms: Map<String, Value>,
    doors: Vec<Value>,
}

impl Mission {
    /// The JSON of a grammar with no rules, whose map is this mission.
    #[doc(hidden)]
    pub fn to_drawing(&self) -> Value {
        let plain = self
            .nodes()
            .iter()
            .filter(|it| **it == Node::new(&it.symbol));
        let mut counts = std::collections::BTreeMap::<&str, usize>::new();
        plain.for_each(|it| *counts.entry(&it.symbol).or_default() += 1);
        counts.remove("goal");
        let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
        let mut writer = DrawingWriter {
            mission: self,
            plain: Node::new(commonest.map_or("normal", |(symbol, _)| symbol)),
            symbols: Map::new(),
            rooms: Map::new(),
            doors: Vec::new(),
        };
        let ids = || (0..self.nodes().len()).map(NodeId);
        let add_room = |id| match self.node(id).door {
            None => writer.add_room(writer.traits(id)),
            Some(_) => String::new(),
        };
        let names: Vec<String> = ids().map(add_room).collect();
        let parent_rooms = valid_parent_rooms(self, &|_, exits| if exits < 3 { 1.0 } else { 0.01 });
        for id in ids().filter(|&id| self.node(id).door.is_none()) {
            let parent_room = self.anchor(id).map(|anchor| {
                parent_rooms
                    .as_ref()
                    .and_then(|it| it[id.0])
                    .unwrap_or(anchor)
            });
            let parent_room =
                parent_room.map(|it| self.door_sides(it).map_or(it, |sides| sides[1]));
            for parent in self.parents_by(id, EdgeKind::Tight).chain(parent_room) {
                let door = self.node(parent).door.map(|_| parent);
                let before = door.and_then(|it| self.parents_by(it, EdgeKind::Tight).next());
                let mut from = names[before.unwrap_or(parent).0].clone();
                let mut symbol = None;
                if let Some(door) = door {
                    from = writer.add_further_locks(from, door);
                    symbol = Some(writer.declare(&writer.traits(door)));
                }
                if symbol.is_some() && writer.own_keys(id).len() > 1 {
                    let between = writer.add_room(writer.plain.clone());
                    writer.add_door(&from, &between, symbol.take());
                    from = between;
                }
                let from = writer.add_further_locks(from, id);
                writer.add_door(&from, &names[id.0], symbol);
            }
        }
        let mut drawing = json!({
            "version": 2,
            "start": names[self.root().0],
            "symbols": writer.symbols,
            "rooms": writer.rooms,
            "doors": writer.doors,
        });
        if self.allows_softlocks {
            drawing["allow_softlocks"] = json!(true);
        }
        drawing
    }
}

impl<'a> DrawingWriter<'a> {
    fn own_keys(&self, lock: NodeId) -> &'a [NodeId] {
        match self.mission.keys(lock) {
            Keys::All(keys) => keys,
            Keys::Any(_) | Keys::Spent(_) => &[],
        }
    }

    /// A name for the item of one key, which no other key's has.
    fn own_item(&self, key: NodeId, item: &str) -> String {
        let grants = |node: &&Node| node.items().any(|it| it == item);
        let count = |nodes: &[Node]| nodes.iter().filter(grants).count();
        match count(self.mission.nodes()) {
            1 => item.to_owned(),
            _ => format!("{item} {}", count(&self.mission.nodes()[..=key.0])),
        }
    }

    /// A node's traits, with the items that it has in the drawing.
    fn traits(&self, id: NodeId) -> Node {
        let (mission, mut node) = (self.mission, self.mission.node(id).clone());
        if node.deferred {
            return self.plain.clone();
        }
        let mut items = Vec::new();
        for item in mission.node(id).items() {
            let needs_it = |lock: &&NodeId| mission.node(**lock).needs.as_deref() == Some(item);
            let locks = || mission.gates().iter().filter(needs_it);
            let is_own = locks().any(|&lock| self.own_keys(lock).contains(&id));
            let is_common = !is_own || locks().any(|&lock| self.own_keys(lock).is_empty());
            items.extend(is_own.then(|| self.own_item(id, item)));
            items.extend(is_common.then(|| item.to_owned()));
        }
        items.dedup();
        let mut items = items.into_iter();
        (node.grants, node.also_grants) = (items.next(), items.collect());
        if let Some((&key, item)) = self.own_keys(id).first().zip(node.needs.as_ref()) {
            node.needs = Some(self.own_item(key, item));
        }
        node
    }

    /// Adds a locked door and a room behind `from` for each of a lock's keys but the first.
    /// Returns the last of those rooms.
    fn add_further_locks(&mut self, mut from: String, lock: NodeId) -> String {
        for &key in self.own_keys(lock).iter().skip(1) {
            let item = self.mission.node(lock).needs.as_deref().unwrap_or_default();
            let mut door = Node::new("locked");
            (door.door, door.needs) = (Some(DoorKind::TwoWay), Some(self.own_item(key, item)));
            let (symbol, room) = (self.declare(&door), self.add_room(self.plain.clone()));
            self.add_door(&from, &room, Some(symbol));
            from = room;
        }
        from
    }

    fn add_door(&mut self, from: &str, to: &str, symbol: Option<String>) {
        let entries = [from, to].into_iter().chain(symbol.as_deref());
        self.doors.push(entries.collect());
    }

    fn add_room(&mut self, node: Node) -> String {
        let symbol = self.declare(&node);
        let is_free = |name: &String| {
            let is_own = node.name.as_ref() == Some(name);
            !self.rooms.contains_key(name) && (is_own || self.mission.find_room(name).is_none())
        };
        let mut names = numbered(node.name.as_ref().unwrap_or(&node.symbol), " ");
        let name = names.find(is_free).unwrap_or_default();
        self.rooms.insert(name.clone(), symbol.into());
        name
    }

    /// The symbol that has a node's traits. It is numbered if the node's own has other traits.
    fn declare(&mut self, node: &Node) -> String {
        let items: Vec<&str> = node.items().collect();
        let traits = |symbol: &String| {
            let room = Some(node.room_symbol()).filter(|it| node.door.is_none() && it != symbol);
            let fields = [
                ("gate", json!(node.gate && node.needs.is_none())),
                (
                    "grants",
                    if items.len() > 1 {
                        json!(items)
                    } else {
                        json!(node.grants)
                    },
                ),
                ("needs", json!(node.needs)),
                ("spends", json!(node.spends)),
                ("spawn", json!(node.spawn)),
                ("door", json!(node.door)),
                ("reversed", json!(node.reversed)),
                ("room", json!(room)),
                (
                    "fallback",
                    json!(node.fallback.as_ref().filter(|_| node.door.is_none())),
                ),
                ("theme", json!(node.theme)),
            ];
            let is_set = |(_, value): &(&str, Value)| !value.is_null() && *value != json!(false);
            Value::from_iter(fields.into_iter().filter(is_set))
        };
        let fits = |name: &String| self.symbols.get(name).is_none_or(|it| *it == traits(name));
        let symbol = numbered(&node.symbol, "_").find(fits).unwrap_or_default();
        self.symbols.insert(symbol.clone(), traits(&symbol));
        symbol
    }
}

/// A name, and then the same with each number from 2.
fn numbered(name: &str, gap: &str) -> impl Iterator<Item = String> {
    std::iter::once(name.to_owned()).chain((2..).map(move |number| format!("{name}{gap}{number}")))
}
