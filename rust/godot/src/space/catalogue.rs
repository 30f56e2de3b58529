//! Keeping each room scene, once read, until it changes.

use std::sync::Arc;

use godot::prelude::*;

use super::library::{ItemRoles, Libraries};
use super::parts::Parts;
use super::props::Props;

use super::{Room, RoomSet, RoomVolume};
use crate::handle::share;
use crate::scene_stamp::Stamp;

pub type Scenes = Array<Option<Gd<PackedScene>>>;

struct Entry {
    scene: Gd<PackedScene>,
    path: GString,
    stamp: Stamp,
    room: Arc<Room>,
}

#[derive(Default)]
pub struct Catalogue {
    scenes: Scenes,
    libraries: Libraries,
    entries: Vec<Entry>,
    set: Option<Arc<RoomSet>>,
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
        let count = self.entries.len();
        let is_same_list = self.scenes == *scenes;
        if !is_same_list {
            self.scenes = scenes.duplicate_shallow();
            // A scene with no path is named after its slot.
            (self.entries)
                .retain(|entry| !entry.path.is_empty() && scenes.contains(Some(&entry.scene)));
        }
        (self.entries)
            .retain(|entry| entry.stamp.is_current() && entry.scene.get_path() == entry.path);
        if !is_same_list || self.entries.len() < count {
            self.set = None;
            self.libraries.prune();
        }
    }

    pub fn is_complete(&self) -> bool {
        self.set.is_some()
    }

    /// The room in slot `index`, which is read now unless it is known.
    pub fn room(&mut self, index: usize) -> Result<Arc<Room>, Vec<String>> {
        let scene = self.scenes.get(index).flatten().ok_or_else(|| {
            vec![format!(
                "SpaceBuilder.rooms[{index}] is empty. Put a room scene there, or remove the entry."
            )]
        })?;
        if let Some(entry) = self.entries.iter().find(|entry| entry.scene == scene) {
            return Ok(Arc::clone(&entry.room));
        }
        let name = name_of(&scene, index);
        let not_a_room = |fault: &str| {
            vec![format!(
                "SpaceBuilder.rooms[{index}], \"{name}\", is not a room: {fault}. Use a scene whose \
                 root is a RoomVolume, or remove the entry."
            )]
        };
        let root = (scene.can_instantiate().then(|| scene.instantiate()))
            .flatten()
            .ok_or_else(|| not_a_room("it cannot be instantiated"))?;
        let volume = root.try_cast::<RoomVolume>().map_err(|root| {
            let fault = format!("its root is a {}", root.get_class());
            root.free();
            not_a_room(&fault)
        })?;
        let parts = Parts::of(&volume);
        let room = Room::read(&volume, &parts, &name, &mut self.libraries);
        let props = Props::take(&scene, volume.upcast(), &parts);
        let mut room = room?;
        room.props = props;
        let room = share(room);
        self.entries.push(Entry {
            path: scene.get_path(),
            stamp: Stamp::of(&scene),
            room: Arc::clone(&room),
            scene,
        });
        Ok(room)
    }

    /// All the rooms as one set, or the faults of all of them. A scene listed twice counts once.
    pub fn set(&mut self) -> Result<Arc<RoomSet>, Vec<String>> {
        if let Some(set) = &self.set {
            return Ok(Arc::clone(set));
        }
        let (mut rooms, mut faults) = (Vec::new(), Vec::new());
        for index in 0..self.scenes.len() {
            match self.room(index) {
                Ok(room) if rooms.iter().any(|old| Arc::ptr_eq(old, &room)) => {}
                Ok(room) => rooms.push(room),
                Err(more) => faults.extend(more),
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        Ok(Arc::clone(self.set.insert(share(RoomSet::new(rooms)?))))
    }
}
