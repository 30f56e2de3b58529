//! The content that a bare generator uses.

use godot::classes::{Json, ResourceLoader};
use godot::prelude::*;

const GRAMMAR: &str = "res://addons/undercroft/grammars/isaac.json";
const KIT: &str = "res://addons/undercroft/starter/starter_kit.tres";

fn missing(path: &str) -> String {
    format!(
        "The starter content at {path} is missing or damaged. Unpack the addon again, or give \
         the generator a MissionGrammar, a SpaceBuilder and a RoomEvolver of your own."
    )
}

fn load_starter<T: Inherits<Resource>>(path: &str) -> Result<Gd<T>, String> {
    (ResourceLoader::singleton().exists(path))
        .then(|| try_load(path).ok())
        .flatten()
        .ok_or_else(|| missing(path))
}

pub fn grammar() -> Result<Gd<Json>, String> {
    load_starter(GRAMMAR)
}

/// The starter kit's rooms, and its scene for each kind of spawn. Both are the caller's to change.
pub fn kit() -> Result<(Vec<Gd<PackedScene>>, VarDictionary), String> {
    let kit = load_starter::<Resource>(KIT)?;
    let entry = |name: &str| kit.has_meta(name).then(|| kit.get_meta(name));
    let read = || {
        let rooms = entry("rooms")?.try_to::<AnyArray>().ok()?;
        let rooms = rooms.iter_shared().map(|room| room.try_to().ok());
        let scenes = entry("spawn_scenes")?.try_to::<AnyDictionary>().ok()?;
        Some((
            rooms.collect::<Option<_>>()?,
            scenes.iter_shared().collect(),
        ))
    };
    read().ok_or_else(|| missing(KIT))
}
