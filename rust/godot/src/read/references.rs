//! Which of a room's nodes its scripts, animations, signals and properties refer to.

use godot::classes::animation::TrackType;
use godot::classes::object::ConnectFlags;
use godot::classes::{AnimationMixer, LightmapGi, RemoteTransform3D, Script};
use godot::prelude::*;
use rustc_hash::FxHashSet;

use super::script_text::ScriptText;
use crate::common::objects::stored_properties;

/// The properties that change where a solid is, or whether it is one.
const PHYSICAL: [&str; 18] = [
    "position",
    "rotation",
    "rotation_degrees",
    "quaternion",
    "basis",
    "scale",
    "transform",
    "disabled",
    "shape",
    "polygon",
    "size",
    "radius",
    "height",
    "depth",
    "operation",
    "collision_layer",
    "use_collision",
    "process_mode",
];

/// The classes whose own properties need no search. Listing a node's properties is slow.
const INERT: [&str; 7] = [
    "MeshInstance3D",
    "CollisionShape3D",
    "StaticBody3D",
    "CSGShape3D",
    "Light3D",
    "GridMap",
    "Marker3D",
];

#[derive(Default)]
pub struct References {
    named: FxHashSet<InstanceId>,
    /// The nodes that an animation or a `RemoteTransform3D` moves or reshapes.
    driven: Vec<Gd<Node>>,
    scripts: Vec<(Gd<Script>, ScriptText)>,
}

impl References {
    /// Records what `node` refers to.
    pub(super) fn add(&mut self, node: &Gd<Node>) {
        let bases = std::iter::successors(node.get_script(), |it| it.get_base_script());
        for script in bases {
            if self.scripts.iter().all(|(known, _)| *known != script) {
                self.scripts.push((script.clone(), ScriptText::of(&script)));
            }
        }
        let is_inert = node.get_class() == "Node3D" || INERT.iter().any(|it| node.is_class(*it));
        if node.get_script().is_some() || !is_inert {
            for name in stored_properties(node) {
                self.add_value(node, &node.get(&name), 0);
            }
        } else {
            self.add_value(node, &node.get("visibility_parent"), 0);
        }
        match_class! { node.clone(),
            mixer @ AnimationMixer => self.add_tracks(&mixer),
            remote @ RemoteTransform3D => {
                self.driven.extend(find(node, &remote.get_remote_node()));
            },
            light @ LightmapGi => {
                let users = light.get_light_data().into_iter().flat_map(|data| {
                    (0..data.get_user_count()).map(move |user| data.get_user_path(user))
                });
                users.for_each(|path| self.add_value(node, &path.to_variant(), 0));
            },
            _ => {},
        }
    }

    fn add_value(&mut self, holder: &Gd<Node>, value: &Variant, depth: usize) {
        let (mut target, mut parts) = (None, Vec::new());
        match value.get_type() {
            VariantType::NODE_PATH => target = find(holder, &value.to()),
            VariantType::OBJECT => target = value.try_to::<Gd<Node>>().ok(),
            VariantType::ARRAY => parts.extend(value.to::<AnyArray>().iter_shared()),
            VariantType::DICTIONARY => {
                let entries = value.to::<AnyDictionary>();
                parts.extend(entries.iter_shared().flat_map(<[Variant; 2]>::from));
            }
            _ => {}
        }
        self.named.extend(target.map(|it| it.instance_id()));
        // An array may hold itself.
        for part in parts.iter().filter(|_| depth < 3) {
            self.add_value(holder, part, depth + 1);
        }
    }

    fn add_tracks(&mut self, mixer: &Gd<AnimationMixer>) {
        let Some(base) = find(&mixer.clone().upcast(), &mixer.get_root_node()) else {
            return;
        };
        for name in mixer.get_animation_list().as_slice() {
            let Some(animation) = mixer.get_animation(&StringName::from(name)) else {
                continue;
            };
            for track in 0..animation.get_track_count() {
                let path = animation.track_get_path(track);
                let Some(target) = find(&base, &path) else {
                    continue;
                };
                let property = path.get_concatenated_subnames().to_string();
                let property = property.split(':').next().unwrap_or_default();
                let is_physical = match animation.track_get_type(track) {
                    TrackType::POSITION_3D | TrackType::ROTATION_3D | TrackType::SCALE_3D => {
                        property.is_empty()
                    }
                    _ => PHYSICAL.contains(&property.trim_start_matches("global_")),
                };
                self.named.insert(target.instance_id());
                if is_physical && *name != "RESET" && !self.driven.contains(&target) {
                    self.driven.push(target);
                }
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.named.is_empty() && self.scripts.is_empty()
    }

    /// Whether something in the room would miss `node`, or acts on a parent that it has under
    /// `root`.
    pub(super) fn needs(&self, root: &Gd<Node>, node: &Gd<Node>) -> bool {
        let family = std::iter::successors(Some(node.clone()), |it| it.get_parent());
        let is_named = |it: Gd<Node>| {
            let name = it.get_name().to_string();
            self.named.contains(&it.instance_id())
                || it.is_unique_name_in_owner()
                || self.scripts.iter().any(|(_, text)| text.mentions(&name))
        };
        family.take_while(|it| it != root).any(is_named) || is_connected(node)
    }

    /// Whether an animation or a `RemoteTransform3D` changes the collision of `solid`.
    pub(super) fn drives(&self, solid: &Gd<Node>) -> bool {
        let shapes = ["CollisionShape3D", "CollisionPolygon3D", "CSGShape3D"];
        self.driven.iter().any(|it| {
            let is_part = solid.is_ancestor_of(it) && shapes.iter().any(|name| it.is_class(*name));
            it == solid || it.is_ancestor_of(solid) || is_part
        })
    }
}

fn find(from: &Gd<Node>, path: &NodePath) -> Option<Gd<Node>> {
    let is_relative = !path.is_empty() && !path.is_absolute();
    is_relative.then(|| from.get_node_or_null(path))?
}

/// Whether the scene connects a signal from a node, or to it.
fn is_connected(node: &Gd<Node>) -> bool {
    let is_saved = |connection: VarDictionary| {
        u64::from(connection.at("flags").to::<u32>()) & ConnectFlags::PERSIST.ord() != 0
    };
    let has_listener = |signal: VarDictionary| {
        let name = StringName::from(&signal.at("name").stringify());
        let connections = node.get_signal_connection_list(&name);
        connections.iter_shared().any(is_saved)
    };
    node.get_incoming_connections().iter_shared().any(is_saved)
        || node.get_signal_list().iter_shared().any(has_listener)
}
