//! Gives each spawn an id that is the same for every player of a level.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::encounter::spawn::Spawn;

/// What Godot does not allow in a node's name.
const NOT_IN_NAMES: [char; 7] = ['.', ':', '@', '/', '"', '%', '\0'];

/// Whether Godot would keep `id` as a node's name.
pub(crate) fn is_valid(id: &str) -> bool {
    !id.is_empty() && !id.contains(NOT_IN_NAMES)
}

/// Gives an id to each spawn that has none, or one that an earlier spawn has. `others` keep theirs.
///
/// An id is a kind, a mission node or else a room, and a count among those that share both. So it
/// does not depend on any other room.
pub(crate) fn assign<'a>(spawns: &mut [Spawn], others: impl Iterator<Item = &'a Spawn>) {
    let mut taken: FxHashSet<String> = others.map(|spawn| spawn.id.clone()).collect();
    let mut nameless = Vec::new();
    for spawn in spawns {
        if !is_valid(&spawn.id) || !taken.insert(spawn.id.clone()) {
            nameless.push(spawn);
        }
    }
    let mut counts = FxHashMap::<String, usize>::default();
    for spawn in nameless {
        let kind = spawn.kind.replace(NOT_IN_NAMES, "_");
        let stem = match spawn.node {
            Some(node) => format!("{kind}_n{}", node.0),
            None => format!("{kind}_r{}", spawn.room.0),
        };
        let count = counts.entry(stem.clone()).or_default();
        loop {
            spawn.id = format!("{stem}_{count}");
            *count += 1;
            if !taken.contains(&spawn.id) {
                break;
            }
        }
    }
}
