//! Warnings for the names, in the three stages and their rooms, that match nothing.

use godot::prelude::*;
use undercroft::encounter::{Intent, Kind, Pattern};
use undercroft::layout::Kit;
use undercroft::mission::Grammar;
use undercroft::names::{Names, is_list};

/// The starter content has scenes for these, which not every grammar uses.
const STARTER_KINDS: [&str; 2] = ["boss", "breakable_wall"];
const MISSION_KINDS: [&str; 4] = ["start", "goal", "key", "lock"];

fn unknown_keys(known: &Names, property: &str, entries: &VarDictionary, lack: &str) -> Vec<String> {
    let keys = entries.iter_shared().map(|(key, _)| key.to_string());
    keys.filter_map(|key| known.check_key(property, &key, lack))
        .collect()
}

pub fn of_rule_registers(registers: &VarDictionary, grammar: &Grammar) -> Vec<String> {
    let tags = grammar.tags().filter(|_| !registers.is_empty()).collect();
    unknown_keys(
        &tags,
        "MissionGrammar.registers",
        registers,
        "no rule has that tag",
    )
}

pub fn of_builder(registers: &VarDictionary, item_roles: &VarDictionary, kit: &Kit) -> Vec<String> {
    let specs = || kit.templates().iter().map(|room| room.spec());
    let mut warnings = Vec::new();
    if !registers.is_empty() {
        let tags = specs().flat_map(|it| &it.tags).collect();
        warnings = unknown_keys(
            &tags,
            "SpaceBuilder.registers",
            registers,
            "no room has that tag",
        );
    }
    if !item_roles.is_empty() {
        let items = specs()
            .flat_map(|it| &it.items)
            .map(|it| it.name.trim())
            .collect();
        let lack = "no room's MeshLibrary has an item of that name";
        warnings.extend(unknown_keys(&items, "item_roles", item_roles, lack));
    }
    warnings
}

/// Warns about the rooms' symbols and tags that look like typing mistakes. Rooms may serve several
/// grammars, so an unknown symbol gets a warning only if it is close to a known one.
pub fn of_rooms(kit: &Kit, registers: &VarDictionary, grammar: Option<&Grammar>) -> Vec<String> {
    let declared = grammar.into_iter().flat_map(Grammar::declared);
    let symbols: Names = declared
        .flat_map(|node| {
            [&*node.symbol, node.room_symbol()]
                .into_iter()
                .chain(node.fallback.as_deref())
        })
        .collect();
    let registers: Names = registers
        .iter_shared()
        .map(|(key, _)| key.to_string())
        .collect();
    let mut warnings = Vec::new();
    for spec in kit.templates().iter().map(|room| room.spec()) {
        let lists = [
            ("symbol", &spec.symbols, &symbols),
            ("tag", &spec.tags, &registers),
        ];
        for (noun, names, known) in lists {
            for name in names.iter().filter(|name| !known.has(name)) {
                let is_several = is_list(name) || name.split(' ').all(|word| known.has(word));
                let remedy = match is_several {
                    true => Some(format!("Give each {noun} an element of its own.")),
                    false => known.slip(name),
                };
                warnings.extend(remedy.map(|remedy| {
                    format!(
                        "Room \"{}\": its {noun} \"{name}\" matches nothing. {remedy}",
                        spec.name
                    )
                }));
            }
        }
    }
    warnings
}

/// The kinds of spawn that the mission of `grammar` can have.
fn mission_kinds(grammar: &Grammar) -> impl Iterator<Item = &str> {
    let own = grammar.declared().filter_map(|node| node.spawn.as_deref());
    own.chain(MISSION_KINDS)
}

/// `entries` are the spawn table's, each as `kind/id`.
pub fn of_spawn_scenes(
    scenes: &VarDictionary,
    entries: &[String],
    grammar: &Grammar,
) -> Vec<String> {
    let evolved = Kind::ALL.iter().map(|kind| kind.name());
    let mut known: Names = mission_kinds(grammar)
        .chain(evolved.clone())
        .chain(STARTER_KINDS)
        .collect();
    let keys: Names = scenes
        .iter_shared()
        .map(|(key, _)| key.to_string())
        .collect();
    if scenes
        .iter_shared()
        .any(|(key, _)| !known.has(&key.to_string()))
    {
        let patterns = |kind| {
            Pattern::ALL
                .iter()
                .map(move |it| format!("{kind}/{}", it.name()))
        };
        known.extend(evolved.flat_map(patterns));
        known.extend(entries);
        let items = grammar
            .declared()
            .flat_map(|node| node.items().chain(node.needs.as_deref()));
        known.extend(items.flat_map(|item| [format!("key/{item}"), format!("lock/{item}")]));
    }
    let lack = "no spawn has that kind, pattern, item or entry";
    let mut warnings = unknown_keys(&known, "spawn_scenes", scenes, lack);
    for node in grammar.declared() {
        let kind = node.spawn.as_deref().unwrap_or_default();
        warnings.extend(keys.slip(kind).map(|remedy| {
            let symbol = &node.symbol;
            format!(
                "The symbol \"{symbol}\" spawns \"{kind}\", which is not in spawn_scenes. {remedy}"
            )
        }));
    }
    warnings
}

/// `intents` are in the order of the kit's rooms.
pub fn of_reserved_cells(kit: &Kit, intents: &[Intent], grammar: &Grammar) -> Vec<String> {
    let kinds: Names = mission_kinds(grammar).collect();
    let mut warnings = Vec::new();
    for (room, intent) in kit.templates().iter().zip(intents) {
        for kind in intent.reserved.iter().map(|it| &it.spawn_kind) {
            warnings.extend(kinds.slip(kind).map(|remedy| {
                let room = &room.spec().name;
                format!(
                    "Room \"{room}\": no spawn has the spawn_kind \"{kind}\" of its \
                     ReservedCells. {remedy}"
                )
            }));
        }
    }
    warnings
}
