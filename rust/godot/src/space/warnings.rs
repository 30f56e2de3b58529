//! Reading a room that is open in the editor, and saying what is wrong with it.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use godot::classes::Engine;
use godot::prelude::*;
use undercroft::space::{Kit, RoomRole};

use super::catalogue::Scenes;
use super::library::{ItemRoles, Libraries};
use super::parts::Parts;
use super::{Room, RoomVolume, SpaceBuilder};
use crate::mission::MissionGrammar;

/// In the editor, the roles that a SpaceBuilder last gave to each room scene. A room is edited in
/// a scene of its own, where no builder is at hand to ask.
static ROLES: Mutex<BTreeMap<String, ItemRoles>> = Mutex::new(BTreeMap::new());

pub(super) fn remember_roles(scenes: &Scenes, roles: &ItemRoles) {
    if Engine::singleton().is_editor_hint() {
        let paths = (scenes.iter_shared().flatten()).map(|scene| scene.get_path().to_string());
        let mut known = ROLES.lock().unwrap_or_else(PoisonError::into_inner);
        known.extend((paths.filter(|path| !path.is_empty())).map(|path| (path, roles.clone())));
    }
}

/// Reads a room as it stands, saved or not.
pub fn read_room(volume: &Gd<RoomVolume>) -> Result<Room, String> {
    let path = volume.get_scene_file_path().to_string();
    let known = ROLES.lock().unwrap_or_else(PoisonError::into_inner);
    let roles = known.get(&path).cloned().unwrap_or_default();
    drop(known);
    read_with(volume, roles)
}

/// Reads a room for a stage, with the item roles of any SpaceBuilder beside that.
pub fn read_beside(stage: &Node, volume: &Gd<RoomVolume>) -> Result<Room, String> {
    match sibling::<SpaceBuilder>(stage) {
        Some(builder) => read_with(volume, builder.bind().roles()?),
        None => read_room(volume),
    }
}

fn sibling<T: Inherits<Node>>(stage: &Node) -> Option<Gd<T>> {
    let siblings = stage.get_parent()?.get_children();
    siblings.iter_shared().find_map(|node| node.try_cast().ok())
}

fn read_with(volume: &Gd<RoomVolume>, roles: ItemRoles) -> Result<Room, String> {
    let name = match volume.get_scene_file_path() {
        path if path.is_empty() => volume.get_name().to_string(),
        path => path.to_string(),
    };
    Room::read(
        volume,
        &Parts::of(volume),
        &name,
        &mut Libraries::new(roles),
    )
    .map_err(|faults| faults.join("\n"))
}

/// A rare symbol with no room fails only some seeds, so it is better found from the grammar.
pub(super) fn check_symbols(builder: &Node, kit: &Kit) -> Result<(), String> {
    let grammar = sibling::<MissionGrammar>(builder);
    // The grammar tells of its own faults.
    let Some(Ok(deriver)) = grammar.map(|mut grammar| grammar.bind_mut().deriver()) else {
        return Ok(());
    };
    (kit.check_symbols(deriver.grammar.terminals())).map_err(|error| error.to_string())
}

pub(super) fn of_room(volume: &Gd<RoomVolume>) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Err(faults) = read_room(volume) {
        warnings.extend(faults.lines().map(str::to_owned));
    }
    let spec = volume.bind().spec("");
    if spec.is_ok_and(|spec| spec.symbols.is_empty() && spec.role == RoomRole::Room) {
        let unused = "No level will use this room. Add the grammar's symbols that it can stand \
                      for to Symbols, or set Role to Corridor, Filler or Cap.";
        warnings.push(unused.to_owned());
    }
    warnings
}

pub(super) fn of_marker(marker: &Gd<Node>) -> Vec<String> {
    let mut ancestors = std::iter::successors(marker.get_parent(), |node| node.get_parent());
    let Some(volume) = ancestors.find_map(|node| node.try_cast::<RoomVolume>().ok()) else {
        let stray =
            "This marker is in no room. Move it under a RoomVolume, the root of a room scene.";
        return vec![stray.to_owned()];
    };
    let quoted = format!("\"{}\"", volume.get_path_to(marker));
    let faults = read_room(&volume).err().unwrap_or_default();
    (faults.lines())
        .filter_map(|fault| Some(fault.split_once("\": ")?.1))
        .filter(|fault| fault.contains("marker") && fault.contains(&quoted))
        .map(|fault| format!("In this room, {fault}"))
        .collect()
}
