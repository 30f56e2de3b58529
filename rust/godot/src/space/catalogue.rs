//! Keeping each room scene, once read, until it changes.

use std::sync::Arc;

use godot::prelude::*;

use super::library::{ItemRoles, Libraries};
use super::{Room, RoomSet, RoomVolume};
use crate::handle::share;

pub type Scenes = Array<Option<Gd<PackedScene>>>;

struct Entry {
    name: String,
    /// The scene, then those that it inherits or holds, each with its stamp.
    scenes: Vec<(Gd<PackedScene>, u32)>,
    room: Arc<Room>,
}

#[derive(Default)]
pub struct Catalogue {
    libraries: Libraries,
    entries: Vec<Entry>,
    set: Option<Arc<RoomSet>>,
}

/// All that a scene stores. Packing a scene again sends no signal, so this is how a change shows.
fn contents(scene: &Gd<PackedScene>) -> Variant {
    scene.get("_bundled")
}

fn with_inner_scenes(scene: &Gd<PackedScene>) -> Vec<(Gd<PackedScene>, u32)> {
    let mut found = vec![scene.clone()];
    let mut stamped = Vec::new();
    while let Some(scene) = found.get(stamped.len()).cloned() {
        let state = scene.get_state();
        let inner = (state.iter()).flat_map(|state| {
            (0..state.get_node_count()).map(|node| state.get_node_instance(node))
        });
        for scene in inner.flatten() {
            if !found.contains(&scene) {
                found.push(scene);
            }
        }
        let stamp = contents(&scene).hash_u32();
        stamped.push((scene, stamp));
    }
    stamped
}

/// What errors and saved levels call a room.
fn name_of(scene: &Gd<PackedScene>, index: usize) -> String {
    let path = scene.get_path();
    if !path.is_empty() {
        return path.to_string();
    }
    match scene.get_state().filter(|state| state.get_node_count() > 0) {
        Some(state) => format!("rooms[{index}]: {}", state.get_node_name(0)),
        None => format!("rooms[{index}]"),
    }
}

impl Catalogue {
    /// Forgets whatever has changed since it was read, or is no longer among `scenes`.
    pub fn refresh(&mut self, scenes: &Scenes, roles: ItemRoles) {
        if !self.libraries.are_current(&roles) {
            *self = Self {
                libraries: Libraries::new(roles),
                ..Self::default()
            };
        }
        let listed: Vec<_> = scenes.iter_shared().flatten().collect();
        let mut stamps = rustc_hash::FxHashMap::default();
        self.entries.retain(|entry| {
            listed.contains(&entry.scenes[0].0)
                && entry.scenes.iter().all(|(scene, stamp)| {
                    let now = stamps.entry(scene.instance_id());
                    *now.or_insert_with(|| contents(scene).hash_u32()) == *stamp
                })
        });
        self.libraries.prune();
    }

    /// The room in slot `index`, which is read now unless it is known.
    pub fn room(&mut self, scenes: &Scenes, index: usize) -> Result<Arc<Room>, Vec<String>> {
        let scene = scenes.get(index).flatten().ok_or_else(|| {
            vec![format!(
                "SpaceBuilder.rooms[{index}] is empty. Put a room scene there, or remove the entry."
            )]
        })?;
        let name = name_of(&scene, index);
        let is_it = |entry: &&Entry| entry.scenes[0].0 == scene && entry.name == name;
        if let Some(entry) = self.entries.iter().find(is_it) {
            return Ok(Arc::clone(&entry.room));
        }
        let not_a_room = |fault: &str| {
            vec![format!(
                "SpaceBuilder.rooms[{index}], \"{name}\", is not a room: {fault}. Use a scene whose \
                 root is a RoomVolume, or remove the entry."
            )]
        };
        let root = (scene.can_instantiate().then(|| scene.instantiate()))
            .flatten()
            .ok_or_else(|| not_a_room("it cannot be instantiated"))?;
        let room = match root.clone().try_cast::<RoomVolume>() {
            Ok(volume) => Room::read(&volume, &name, &mut self.libraries),
            Err(root) => Err(not_a_room(&format!("its root is a {}", root.get_class()))),
        };
        root.free();
        let room = share(room?);
        self.entries.push(Entry {
            name,
            scenes: with_inner_scenes(&scene),
            room: Arc::clone(&room),
        });
        Ok(room)
    }

    /// All the rooms as one set, or the faults of all of them. A scene listed twice counts once.
    pub fn set(&mut self, scenes: &Scenes) -> Result<Arc<RoomSet>, Vec<String>> {
        let (mut rooms, mut faults) = (Vec::new(), Vec::new());
        for (index, scene) in scenes.iter_shared().enumerate() {
            if scene.is_some() && rooms.iter().any(|(old, _)| Some(old) == scene.as_ref()) {
                continue;
            }
            match self.room(scenes, index) {
                Ok(room) => rooms.extend(scene.map(|scene| (scene, room))),
                Err(more) => faults.extend(more),
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let set = match self.set.take().filter(|set| set.is_of(&rooms)) {
            Some(set) => set,
            None => share(RoomSet::new(rooms)?),
        };
        self.set = Some(Arc::clone(&set));
        Ok(set)
    }
}
