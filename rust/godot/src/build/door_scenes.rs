//! The scenes that stand in a level's doors.

use godot::prelude::*;
use undercroft::layout::Layout;

use super::fit::fit_to_opening;
use crate::common::convert::to_text;
use crate::kit::RoomSet;

/// `SpaceBuilder.door_scenes`, checked. A key with an empty slot gives its doors no scene.
#[derive(Clone, Default)]
pub struct DoorScenes(Vec<(String, Option<Gd<PackedScene>>)>);

impl DoorScenes {
    pub fn read(dictionary: &VarDictionary) -> Result<Self, String> {
        let read = |(key, value): (Variant, Variant)| {
            let name = to_text(&key).ok_or_else(|| {
                format!(
                    "door_scenes has the key {key}, which is not text. Use a door's symbol or \
                     kind, a marker's type, or \"\" for every door."
                )
            })?;
            match value.try_to::<Option<Gd<PackedScene>>>() {
                Ok(scene) if scene.as_ref().is_none_or(|scene| scene.can_instantiate()) => {
                    Ok((name.trim().to_owned(), scene))
                }
                _ => Err(format!(
                    "door_scenes[\"{name}\"] is not a scene that can be instantiated. Set it to a \
                     saved PackedScene, or remove the entry."
                )),
            }
        };
        dictionary
            .iter_shared()
            .map(read)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(key, _)| key.as_str())
    }

    /// The node of door number `id`, in the builder's space, if it has a scene.
    pub fn instantiate(&self, set: &RoomSet, layout: &Layout, id: usize) -> Option<Gd<Node>> {
        let door = &layout.doors()[id];
        let kind = &set
            .kit
            .template(layout.room(door.rooms[0]).template)
            .spec()
            .markers[door.doorways[0]]
            .kind;
        let named = |name: &str| self.0.iter().find(|(key, _)| key == name);
        let node = layout.node_of_door(id).map(|it| layout.mission().node(it));
        let own = node.map(|it| [it.symbol.as_str(), layout.door_kind(id).name()]);
        let mut names = own.into_iter().flatten().chain([kind.as_str(), ""]);
        let of_style =
            |room| set.door_scene(layout.room(room).template, layout.door_kind(id).name());
        let scene = match names.find_map(named) {
            Some((_, scene)) => scene.clone(),
            None => door.rooms.into_iter().find_map(of_style),
        };
        let mut node = scene?.instantiate()?;
        node.set_name(&format!("Door{id}"));
        node.set_meta("door_id", &(id as i64).to_variant());
        let (transform, size) = set.door(layout, door);
        fit_to_opening(&node, size, 0.0);
        if let Ok(mut spatial) = node.clone().try_cast::<Node3D>() {
            let own = spatial.get_transform();
            spatial.set_transform(transform * own);
        }
        Some(node)
    }
}
