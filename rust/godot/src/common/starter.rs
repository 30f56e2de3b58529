//! The content that a bare generator uses.

use godot::classes::{Json, ResourceLoader};
use godot::prelude::*;

const GRAMMAR: &str = "res://addons/undercroft/grammars/isaac.json";
const KIT: &str = "res://addons/undercroft/starter/starter_kit.tres";
const SIDE_VIEW: &str = "res://addons/undercroft/side_view";

fn missing(path: &str) -> String {
    format!(
        "The starter content at {path} is missing or damaged. Unpack the addon again, or give \
         the generator content of your own."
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
    scenes_of(KIT, "rooms")
}

/// The starter kit's scene for each kind of door.
pub fn doors() -> Result<VarDictionary, String> {
    let scenes = load_starter::<Resource>(KIT)?.get_meta("door_scenes");
    let scenes = scenes.try_to::<AnyDictionary>().map_err(|_| missing(KIT))?;
    Ok(scenes.iter_shared().collect())
}

/// As [`kit`], for a side-view generator: `list` is "templates" or "chunks".
pub fn side_view(list: &str) -> Result<(Vec<Gd<PackedScene>>, VarDictionary), String> {
    scenes_of(&format!("{SIDE_VIEW}/starter_{list}.tres"), list)
}

fn scenes_of(path: &str, list: &str) -> Result<(Vec<Gd<PackedScene>>, VarDictionary), String> {
    let kit = load_starter::<Resource>(path)?;
    let entry = |name: &str| kit.has_meta(name).then(|| kit.get_meta(name));
    let read = || {
        let rooms = entry(list)?.try_to::<AnyArray>().ok()?;
        let rooms = rooms.iter_shared().map(|room| room.try_to().ok());
        let scenes = entry("spawn_scenes")?.try_to::<AnyDictionary>().ok()?;
        Some((
            rooms.collect::<Option<_>>()?,
            scenes.iter_shared().collect(),
        ))
    };
    read().ok_or_else(|| missing(path))
}
