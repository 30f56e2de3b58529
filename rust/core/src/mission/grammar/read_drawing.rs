//! From a grammar's `rooms` and `doors` to a checked [`Drawing`].

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::drawing::{Drawing, DrawnDoor};
use super::error::ErrorList;
use super::fields::{Fields, MAX_NAME, trimmed};
use super::read_rule::RuleReader;
use super::symbol::Symbol;
use crate::mission::graph::{MAX_EDGES, MAX_NODES};

struct DrawingReader<'a, 'r> {
    symbols: &'a [Symbol],
    names: &'a RuleReader<'r>,
    errors: &'a mut ErrorList,
}

/// `None` if the drawing has an error.
pub(super) fn read_drawing(
    fields: &Fields,
    start: Option<&str>,
    (symbols, names): (&[Symbol], &RuleReader),
    errors: &mut ErrorList,
) -> Option<Drawing> {
    let before = errors.count();
    fields.require("rooms", "{\"porch\": \"entrance\"}", errors);
    let wanted = format_args!("an object of at most {MAX_NODES} rooms, each with its symbol");
    let drawn = fields.get("rooms", wanted, errors, |value| {
        value.as_object().filter(|all| all.len() <= MAX_NODES)
    });
    let wanted = format_args!("a list of at most {MAX_EDGES} doors");
    let listed = fields.get("doors", wanted, errors, |value| {
        value.as_array().filter(|all| all.len() <= MAX_EDGES)
    });
    let mut entries: Vec<_> = drawn?.iter().map(|(name, it)| (name.trim(), it)).collect();
    entries.sort_by_key(|&(name, _)| name);
    let mut reader = DrawingReader {
        symbols,
        names,
        errors,
    };
    let rooms = reader.rooms(&entries);
    let mut plain = FxHashSet::default();
    let listed = listed.into_iter().flatten().enumerate();
    let doors: Vec<DrawnDoor> = listed
        .filter_map(|(position, door)| reader.door(position, door, &rooms, &mut plain))
        .collect();
    reader.errors.about_grammar();
    let start = reader.find_room("\"start\"", start?, &rooms)?;
    let nodes = rooms.len() + doors.iter().filter(|it| it.symbol.is_some()).count();
    if nodes > MAX_NODES {
        errors.add(format_args!(
            "the drawing has {nodes} rooms and doors with a symbol, past the limit of {MAX_NODES}. \
             Split it into several levels"
        ));
    }
    if errors.count() > before {
        return None;
    }
    let with_door: FxHashSet<usize> = doors.iter().flat_map(|door| door.rooms).collect();
    let apart = match Drawing::new(symbols, &rooms, &doors, start) {
        Ok(drawing) => return Some(drawing),
        Err(apart) => apart,
    };
    for room in apart {
        errors.about_room(rooms[room].0);
        if with_door.contains(&room) {
            let start = rooms[start].0;
            errors.add(format_args!(
                "no doors join it to the start, \"{start}\". Add one"
            ));
        } else {
            errors.add("it has no door. Add one, or remove the room");
        }
    }
    None
}

impl DrawingReader<'_, '_> {
    fn rooms<'v>(&mut self, entries: &[(&'v str, &Value)]) -> Vec<(&'v str, usize)> {
        let mut rooms: Vec<(&str, usize)> = Vec::new();
        for &(name, value) in entries {
            let end = name.char_indices().nth(MAX_NAME).map(|(end, _)| end);
            self.errors.about_room(&name[..end.unwrap_or(name.len())]);
            if name.is_empty() || end.is_some() {
                self.errors
                    .add(format_args!("give it a name of 1 to {MAX_NAME} characters"));
            } else if rooms.last().is_some_and(|&(last, _)| last == name) {
                self.errors.add("it is drawn twice. Remove or rename one");
            }
            let symbol = self.symbol(value);
            if symbol.is_some_and(|it| self.symbols[it].node.door.is_some()) {
                self.errors
                    .add("its symbol is a door. Put that in \"doors\", as a third entry");
            }
            rooms.push((name, symbol.unwrap_or_default()));
        }
        rooms
    }

    fn symbol(&mut self, value: &Value) -> Option<usize> {
        let Some(name) = trimmed(value) else {
            self.errors.add("its symbol must be a name in quotes");
            return None;
        };
        self.names.symbol("its symbol", &name, self.errors)
    }

    fn find_room(&mut self, user: &str, name: &str, rooms: &[(&str, usize)]) -> Option<usize> {
        let found = rooms.binary_search_by_key(&name, |&(name, _)| name).ok();
        if found.is_none() {
            self.errors.add_unknown(
                format_args!("{user} names the room \"{name}\", which is not drawn"),
                name,
                rooms.iter().map(|&(name, _)| name),
                format_args!("Add it to \"rooms\""),
            );
        }
        found
    }

    /// `plain` holds the pairs of rooms that have a plain door so far.
    fn door(
        &mut self,
        position: usize,
        value: &Value,
        rooms: &[(&str, usize)],
        plain: &mut FxHashSet<[usize; 2]>,
    ) -> Option<DrawnDoor> {
        self.errors.about_door(position);
        let entries = value.as_array().filter(|all| matches!(all.len(), 2 | 3));
        let names = entries.and_then(|all| Some([trimmed(&all[0])?, trimmed(&all[1])?]));
        let Some(names) = names else {
            self.errors
                .add("write it as [\"room\", \"room\"] or [\"room\", \"room\", \"door symbol\"]");
            return None;
        };
        let [from, to] = names
            .each_ref()
            .map(|name| self.find_room("it", name, rooms));
        let symbol = match value.get(2) {
            Some(symbol) => Some(self.symbol(symbol)?),
            None => None,
        };
        let (rooms, [a, b]) = ([from?, to?], names);
        if let Some(symbol) = symbol
            .map(|it| &self.symbols[it])
            .filter(|it| it.node.door.is_none())
        {
            let name = &symbol.name;
            self.errors.add(format_args!(
                "\"{name}\" is not a door. Give that symbol a \"door\""
            ));
        } else if rooms[0] == rooms[1] {
            self.errors.add(format_args!(
                "it leads from \"{a}\" to itself. Name two rooms"
            ));
        } else if symbol.is_none()
            && !plain.insert([rooms[0].min(rooms[1]), rooms[0].max(rooms[1])])
        {
            self.errors.add(format_args!(
                "\"{a}\" and \"{b}\" have a plain door already. Remove one"
            ));
        }
        Some(DrawnDoor { rooms, symbol })
    }
}
