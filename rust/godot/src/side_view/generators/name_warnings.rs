//! The names in a generator's settings that no spawn can have.

use godot::prelude::*;
use undercroft::names::Names;
use undercroft::side_view::{Kit, Spawn};

/// A warning for each such key of `spawn_scenes`, and each such kind in `limited`.
pub fn unknown(kit: &Kit, spawn_scenes: &VarDictionary, limited: &[String]) -> Vec<String> {
    let built_in = [
        Spawn::START,
        Spawn::EXIT,
        Spawn::ENEMY,
        Spawn::TRAP,
        Spawn::COLLECTIBLE,
        Spawn::MOVING_PLATFORM,
    ];
    let mut known: Names = built_in
        .into_iter()
        .chain(["power_up", "enemy/flying"])
        .collect();
    for piece in kit.pieces() {
        let spawns = piece.spawns.iter().map(|it| (&*it.kind, &it.variant));
        for (kind, variant) in spawns.chain(piece.areas.iter().map(|it| (it.kind, &it.variant))) {
            known.extend([kind.to_owned(), format!("{kind}/{variant}")]);
        }
    }
    let scenes = spawn_scenes
        .keys_shared()
        .map(|key| ("spawn_scenes", key.to_string()));
    let keys = scenes.chain(limited.iter().map(|key| ("spawn_limits", key.clone())));
    keys.filter_map(|(property, key)| known.check_key(property, &key, "no spawn has that kind"))
        .collect()
}
