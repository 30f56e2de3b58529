//! The content that a bare generator uses.

use godot::classes::{GDExtensionManager, Json, Os, ResourceLoader};
use godot::prelude::*;

const GRAMMAR: &str = "grammars/isaac.json";
const KIT: &str = "starter/starter_kit.tres";

/// The path of one of the addon's files, wherever the addon is installed.
pub fn addon_path(file: &str) -> String {
    let extensions = GDExtensionManager::singleton().get_loaded_extensions();
    let mut paths = extensions.as_slice().iter().map(GString::to_string);
    let folder = paths.find_map(|it| Some(it.strip_suffix("/undercroft.gdextension")?.to_owned()));
    let folder = folder.as_deref().unwrap_or("res://addons/undercroft");
    format!("{folder}/{file}")
}

fn missing(file: &str) -> String {
    let remedy = match Os::singleton().has_feature("template") {
        true => "Export the game again without excluding the addon's files",
        false => "Unpack the addon again",
    };
    format!(
        "The starter content at {} is missing or damaged. {remedy}, or give the generator content \
         of your own.",
        addon_path(file)
    )
}

pub fn load_starter<T: Inherits<Resource>>(file: &str) -> Result<Gd<T>, String> {
    let path = addon_path(file);
    let exists = ResourceLoader::singleton().exists(&path);
    let loaded = exists.then(|| try_load(&path).ok());
    loaded.flatten().ok_or_else(|| missing(file))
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
    scenes_of(&format!("side_view/starter_{list}.tres"), list)
}

fn scenes_of(file: &str, list: &str) -> Result<(Vec<Gd<PackedScene>>, VarDictionary), String> {
    let kit = load_starter::<Resource>(file)?;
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
    read().ok_or_else(|| missing(file))
}
