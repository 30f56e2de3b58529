//! From JSON to a checked [`Symbol`].

use serde_json::Value;

use super::error::ErrorList;
use super::fields::{Fields, MAX_NAME, trimmed};
use super::pattern::symbol_length;
use super::symbol::Symbol;
use crate::mission::graph::{DoorKind, Node};

/// The most items that one symbol grants. Each needs a cell of its room to lie in.
const MAX_ITEMS: usize = 16;
const SYMBOL_FIELDS: [&str; 12] = [
    "terminal", "gate", "grants", "needs", "spends", "spawn", "deferred", "door", "reversed",
    "room", "fallback", "theme",
];

pub(super) fn read_symbol(
    name: &str,
    traits: &Value,
    is_version_1: bool,
    errors: &mut ErrorList,
) -> Symbol {
    if name.is_empty() || symbol_length(name) < name.len() {
        errors.add("a rule cannot spell this name. Use no spaces and none of , : ? = < > |");
    }
    let mut node = Node::new(name);
    let mut terminal = true;
    if let Some(fields) = Fields::new(traits, &SYMBOL_FIELDS, errors) {
        node.deferred = fields.flag("deferred", errors).unwrap_or(false);
        node.gate = fields.flag("gate", errors).unwrap_or(false);
        node.spends = fields.flag("spends", errors).unwrap_or(false);
        let mut items = read_items(&fields, errors).into_iter();
        node.grants = items.next();
        node.also_grants = items.collect();
        node.needs = fields.name("needs", errors);
        node.spawn = fields.name("spawn", errors);
        node.door = read_door(&fields, errors);
        node.reversed = fields.flag("reversed", errors).unwrap_or(false);
        node.room = fields.name("room", errors);
        node.fallback = fields.name("fallback", errors);
        node.theme = fields.name("theme", errors);
        terminal = fields.flag("terminal", errors).unwrap_or(!node.deferred);

        let newer = ["door", "reversed", "room", "fallback", "theme"].into_iter();
        let list = traits["grants"].is_array().then_some("grants");
        let mut newer = newer.filter(|field| fields.has(field)).chain(list);
        if let Some(field) = newer.next().filter(|_| is_version_1) {
            errors.add(format_args!(
                "this \"{field}\" needs format version 2. Set the grammar's \"version\" to 2"
            ));
        }
        // A door of a kind that does not exist has its error already.
        if node.door.is_some() || !fields.has("door") {
            check_traits(&node, terminal, errors);
        }
    }
    Symbol {
        name: name.into(),
        node,
        terminal,
    }
}

fn read_items(fields: &Fields, errors: &mut ErrorList) -> Vec<String> {
    let wanted = format_args!(
        "a name in quotes, of 1 to {MAX_NAME} characters, or a list of up to {MAX_ITEMS} different \
         names"
    );
    let items = fields.get("grants", wanted, errors, |value| {
        let listed = value
            .as_array()
            .map_or(std::slice::from_ref(value), |all| all);
        let items: Vec<String> = listed.iter().map(trimmed).collect::<Option<_>>()?;
        let is_new = |index: usize| !items[..index].contains(&items[index]);
        (items.len() <= MAX_ITEMS && (0..items.len()).all(is_new)).then_some(items)
    });
    items.unwrap_or_default()
}

fn read_door(fields: &Fields, errors: &mut ErrorList) -> Option<DoorKind> {
    let wanted = "\"two_way\", \"one_way\", \"shortcut\" or \"secret\"";
    fields.get("door", wanted, errors, |value| {
        let name = value.as_str()?.trim();
        DoorKind::ALL
            .iter()
            .copied()
            .find(|kind| kind.name() == name)
    })
}

/// Reports traits that contradict each other, or that would have no effect.
fn check_traits(node: &Node, terminal: bool, errors: &mut ErrorList) {
    let is_door = node.door.is_some();
    let rules = [
        (
            terminal && node.deferred,
            "only a non-terminal can be deferred. Set \"terminal\": false",
        ),
        (
            node.reversed && !node.door.is_some_and(DoorKind::has_direction),
            "only a one_way or shortcut door can be reversed. Remove \"reversed\", or set \"door\"",
        ),
        (
            is_door && !terminal,
            "a door is a terminal. Remove \"door\", or \"terminal\" and \"deferred\"",
        ),
        (
            is_door && node.grants.is_some(),
            "a door has no room for an item to lie in. Move \"grants\" to a room's symbol",
        ),
        (
            is_door && node.room.is_some(),
            "a door has no room. Remove \"room\" or \"door\"",
        ),
        (
            is_door && node.symbol == "goal",
            "the goal needs a room. Remove \"door\"",
        ),
        (
            node.theme.is_some() && !terminal && !node.deferred,
            "a non-terminal is gone before rooms are chosen. Move \"theme\" to a terminal",
        ),
        (
            node.room.is_some() && !terminal && !node.deferred,
            "a non-terminal never gets a room. Remove \"room\", or make it a terminal",
        ),
        (
            node.fallback.is_some() && (is_door || !terminal),
            "only a terminal that gets a room can have a \"fallback\". Remove it",
        ),
    ];
    for (_, problem) in rules.iter().filter(|(is_broken, _)| *is_broken) {
        errors.add(problem);
    }
}
