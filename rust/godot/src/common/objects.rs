//! Small questions about Godot's nodes and resources.

use godot::classes::{ClassDb, ResourceLoader, ResourceUid};
use godot::prelude::*;
use godot::register::info::PropertyUsageFlags;

/// The names of the properties that a scene stores for an object.
pub fn stored_properties<T: Inherits<Object>>(object: &Gd<T>) -> Vec<StringName> {
    let is_stored = |property: &VarDictionary| {
        property
            .at("usage")
            .to::<PropertyUsageFlags>()
            .is_set(PropertyUsageFlags::STORAGE)
    };
    let list = object.clone().upcast::<Object>().get_property_list();
    let stored = list.iter_shared().filter(is_stored);
    stored
        .map(|property| StringName::from(&property.at("name").stringify()))
        .collect()
}

/// A node of the same class, name and settings, with no children and no script.
pub fn plain_copy(node: &Gd<Node>) -> Option<Gd<Node>> {
    let class = StringName::from(&node.get_class());
    let mut copy: Gd<Node> = ClassDb::singleton().instantiate(&class).try_to().ok()?;
    copy.set_name(&GString::from(&node.get_name()));
    for name in stored_properties(node)
        .iter()
        .filter(|name| **name != "script")
    {
        copy.set(name, &node.get(name));
    }
    Some(copy)
}

/// A node's global transform, also while it is outside the scene tree.
pub fn world_transform(node: &Gd<Node3D>) -> Transform3D {
    if node.is_inside_tree() {
        return node.get_global_transform();
    }
    let parent = node.get_parent().and_then(|parent| parent.try_cast().ok());
    match parent.filter(|_| !node.is_set_as_top_level()) {
        Some(parent) => world_transform(&parent) * node.get_transform(),
        None => node.get_transform(),
    }
}

/// Every node of one class at or under `root`, in the order of the tree.
pub fn all_under<T: Inherits<Node>>(root: &Gd<Node>) -> Vec<Gd<T>> {
    let class = T::class_id().to_gstring();
    let found = root.find_children_ex("*").type_(&class).owned(false).done();
    let all = [root.clone()].into_iter().chain(found.iter_shared());
    all.filter_map(|node| node.try_cast().ok()).collect()
}

pub fn moves_itself(node: &Gd<Node3D>) -> bool {
    let classes = [
        "AnimatableBody3D",
        "RigidBody3D",
        "CharacterBody3D",
        "PathFollow3D",
    ];
    classes.iter().any(|class| node.is_class(*class))
}

/// The UID of the resource at `path`, as text. Empty if it has none.
pub fn uid_of(path: &str) -> String {
    let is_file = path.starts_with("res://") && godot::classes::FileAccess::file_exists(path);
    let is_remapped = || godot::classes::FileAccess::file_exists(&format!("{path}.remap"));
    let id = (is_file || is_remapped()).then(|| ResourceLoader::singleton().get_resource_uid(path));
    let text = id
        .filter(|&id| id >= 0)
        .map(|id| ResourceUid::singleton().id_to_text(id));
    text.unwrap_or_default().to_string()
}
