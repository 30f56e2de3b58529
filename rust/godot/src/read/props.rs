//! A room's nodes besides its cells: its lights, props and scripts.

use godot::classes::node::InternalMode;
use godot::classes::{GridMap, RemoteTransform3D};
use godot::prelude::*;

use super::csg;
use super::scene_nodes::{SceneNodes, is_used_by_game};
use crate::common::objects::stored_properties;

pub struct Props {
    scene: Gd<PackedScene>,
    /// The GridMaps that each instance of the scene has to lose.
    layers: Vec<NodePath>,
    /// The nodes that do not follow the root, and the way from their space to the room's.
    detached: Vec<NodePath>,
    from_world: Transform3D,
    polygons: Vec<NodePath>,
    /// A script, an animation or a lightmap may look for a node by its path.
    pub has_references: bool,
}

impl Props {
    /// The props of `scene`, if it has any. This frees `root`, the instance that `parts` belong to.
    /// With `can_be_trimmed`, a copy of the scene without its layers and markers may be packed.
    pub fn take(
        scene: &Gd<PackedScene>,
        root: Gd<Node3D>,
        parts: &SceneNodes,
        merged_layers: &[NodePath],
        can_be_trimmed: bool,
    ) -> Option<Self> {
        let whole = Self {
            scene: scene.clone(),
            layers: merged_layers.to_vec(),
            detached: parts.detached.iter().map(|it| it.path.clone()).collect(),
            from_world: parts.from_world,
            polygons: parts.polygons.iter().map(|it| it.path.clone()).collect(),
            has_references: !parts.references.is_empty(),
        };
        let has_nodes = parts.has_other_nodes || whole.layers.len() < parts.layers.len();
        let is_plain = !parts.has_scripts && !parts.has_inner_scenes;
        if !has_nodes || !is_plain || !can_be_trimmed {
            root.free();
            return has_nodes.then_some(whole);
        }
        // Making layers and markers only to drop them would be most of a level's cost. With no
        // script to ask for them and no inner scene to keep intact, a copy can do without.
        let markers = parts
            .markers
            .iter()
            .map(|part| part.node.clone().upcast())
            .chain(parts.reserved.iter().map(|part| part.node.clone().upcast()));
        let unused: Vec<Gd<Node>> = markers
            .filter(|marker: &Gd<Node>| marker.get_child_count() == 0 && !is_used_by_game(marker))
            .filter(|marker| {
                !whole.has_references || !parts.references.needs(&root.clone().upcast(), marker)
            })
            .collect();
        unused.into_iter().for_each(Gd::free);
        whole.remove_layers(&root);
        let root = make_plain(root);
        let mut scene = PackedScene::new_gd();
        let is_packed = scene.pack(&root) == godot::global::Error::OK;
        root.free();
        let layers = Vec::new();
        Some(if is_packed {
            Self {
                scene,
                layers,
                ..whole
            }
        } else {
            whole
        })
    }

    pub fn instantiate(&self) -> Option<Gd<Node3D>> {
        let mut node = self.scene.try_instantiate_as::<Node3D>()?;
        for mut polygon in self
            .polygons
            .iter()
            .filter_map(|it| node.try_get_node_as(it))
        {
            if let Some(path) = csg::path_of(&polygon) {
                csg::make_path_local(&mut polygon, &path);
            }
        }
        node.set_as_top_level(false);
        if !self.layers.is_empty() {
            self.remove_layers(&node);
            // The node no longer matches its scene file, and a copy of it must not bring the layers
            // back.
            node.set_scene_file_path("");
        }
        Some(node)
    }

    /// Makes the nodes at or under `under` follow `root`, where Godot would leave them at the world's
    /// origin. The tree that scripts see stays as it is.
    pub fn attach(&self, root: &Gd<Node3D>, under: &Gd<Node>) {
        for path in &self.detached {
            let node = root
                .is_instance_valid()
                .then(|| root.try_get_node_as::<Node3D>(path))
                .flatten();
            let is_under = |it: &Gd<Node3D>| {
                it.instance_id() == under.instance_id() || under.is_ancestor_of(it)
            };
            let Some(node) = node.filter(is_under) else {
                continue;
            };
            let mut remote = RemoteTransform3D::new_alloc();
            remote.set_name(&format!(
                "_Carrier{}",
                root.get_child_count_ex().include_internal(true).done()
            ));
            remote.set_transform(self.from_world * node.get_transform());
            remote.set_remote_node(&format!("../{path}"));
            // It enters the tree last, and so moves its node before any script is ready.
            let carry = remote.callable("force_update_transform");
            remote.connect("tree_entered", &carry);
            root.clone()
                .add_child_ex(&remote)
                .internal(InternalMode::BACK)
                .done();
        }
    }

    /// The level's GridMaps hold the layers' cells. Their children stay, by the same paths.
    fn remove_layers(&self, root: &Gd<Node3D>) {
        // Inner layers first, so that one which holds only those goes altogether.
        let maps = self.layers.iter().rev();
        for mut map in maps.filter_map(|path| root.try_get_node_as::<GridMap>(path)) {
            if map.get_child_count() > 0 {
                let mut folder = Node3D::new_alloc();
                folder.set_name(&GString::from(&map.get_name()));
                folder.set_as_top_level(map.is_set_as_top_level());
                folder.set_process_mode(map.get_process_mode());
                folder.set_transform(map.get_transform());
                folder.set_visible(map.is_visible());
                map.replace_by(&folder);
            }
            map.free();
        }
    }
}

/// Swaps a room's root for a Node3D that is like it.
fn make_plain(mut root: Gd<Node3D>) -> Gd<Node3D> {
    let mut plain = Node3D::new_alloc();
    plain.set_name("Room");
    for name in stored_properties(&plain) {
        plain.set(&name, &root.get(&name));
    }
    for name in root.get_meta_list().iter_shared() {
        plain.set_meta(&name, &root.get_meta(&name));
    }
    root.replace_by_ex(&plain).keep_groups(true).done();
    root.free();
    plain
}
