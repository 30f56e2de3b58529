//! Sorting the nodes of a room scene by class.

use godot::classes::node::ProcessMode;
use godot::classes::{CsgPolygon3D, CsgShape3D, GridMap, MeshInstance3D, PhysicsBody3D};
use godot::prelude::*;
use undercroft::Side;

use super::references::References;
use crate::authoring::{ConnectionMarker, ReservedCells};
use crate::common::convert::to_vector;
use crate::common::objects::world_transform;

/// A node's transform in its room, and what it inherits from its parents.
#[derive(Clone, Copy)]
pub struct NodeState {
    /// In the space of the room's root.
    pub transform: Transform3D,
    pub is_visible: bool,
    /// The node, or one of its parents, is of a class that moves.
    pub is_moving: bool,
    /// Its process mode is Disabled, or it inherits that.
    pub is_disabled: bool,
}

pub struct SceneNode<T: GodotClass> {
    pub node: Gd<T>,
    /// From the room's root.
    pub path: NodePath,
    pub state: NodeState,
}

#[derive(Default)]
pub struct SceneNodes {
    pub layers: Vec<SceneNode<GridMap>>,
    pub markers: Vec<SceneNode<ConnectionMarker>>,
    pub reserved: Vec<SceneNode<ReservedCells>>,
    pub bodies: Vec<SceneNode<PhysicsBody3D>>,
    /// The root of each tree of CSG shapes.
    pub csg: Vec<SceneNode<CsgShape3D>>,
    pub meshes: Vec<SceneNode<MeshInstance3D>>,
    pub links: Vec<SceneNode<Node3D>>,
    pub obstacles: Vec<SceneNode<Node3D>>,
    pub polygons: Vec<SceneNode<CsgPolygon3D>>,
    /// The nodes that Godot does not move with the room: those that are `top_level`, and those whose
    /// parent is not a Node3D.
    pub detached: Vec<SceneNode<Node3D>>,
    /// From the space in which those have their transforms to the room's.
    pub from_world: Transform3D,
    pub references: References,
    /// Whether anything would be lost if the room were only its cells.
    pub has_other_nodes: bool,
    pub has_scripts: bool,
    pub has_inner_scenes: bool,
}

/// Whether a node has a script, a group or metadata, so that a game may need it.
pub fn is_used_by_game(node: &Gd<Node>) -> bool {
    let is_own = |name: StringName| !name.begins_with("_");
    node.get_script().is_some()
        || node.get_groups().iter_shared().any(is_own)
        || node.get_meta_list().iter_shared().any(is_own)
}

fn is_operand(node: &Gd<Node>) -> bool {
    let is_csg = |it: &Gd<Node>| it.is_class("CSGShape3D");
    is_csg(node) && node.get_parent().as_ref().is_some_and(is_csg)
}

/// Whether a node's transform is global. A body and a CSG shape place their own shapes, whatever
/// those say.
fn is_detached(node: &Gd<Node>) -> bool {
    let Ok(spatial) = node.clone().try_cast::<Node3D>() else {
        return false;
    };
    let is_shape = node.is_class("CollisionShape3D") || node.is_class("CollisionPolygon3D");
    node.get_parent()
        .is_some_and(|parent| !parent.is_class("Node3D"))
        || (spatial.is_set_as_top_level() && !is_shape && !is_operand(node))
}

impl NodeState {
    /// The state of `node`, from that of its parent. `from_world` leads to the room's space.
    fn of(mut self, node: &Gd<Node>, from_world: Transform3D) -> Self {
        const CARRIERS: [&str; 3] = ["PathFollow3D", "BoneAttachment3D", "SpringArm3D"];
        if node.get_process_mode() != ProcessMode::INHERIT {
            self.is_disabled = node.get_process_mode() == ProcessMode::DISABLED;
        }
        let Ok(spatial) = node.clone().try_cast::<Node3D>() else {
            self.is_visible = true;
            return self;
        };
        if is_detached(node) {
            (self.transform, self.is_moving) = (from_world, false);
        }
        let is_static = node.is_class("StaticBody3D") && !node.is_class("AnimatableBody3D");
        self.is_moving |= (node.is_class("PhysicsBody3D") && !is_static)
            || CARRIERS.iter().any(|class| node.is_class(*class));
        self.transform = self.transform * spatial.get_transform();
        self.is_visible &= spatial.is_visible();
        self
    }
}

impl<T: GodotClass> SceneNode<T> {
    /// Where a marker stands, and the side that its -Z points to.
    pub fn locate(&self) -> Result<(Vector3, Side), String> {
        let Transform3D { basis, origin } = self.state.transform;
        let (forward, path) = (-basis.col_c(), &self.path);
        let faces = |side: &Side| {
            forward.dot(to_vector(side.step()).to_vector3()) > 0.75 * forward.length()
        };
        let side = Side::ALL.into_iter().find(faces).ok_or_else(|| {
            format!(
                "marker \"{path}\" points to no side of its cell. Rotate it only around \
                 Y, by a multiple of 90 degrees"
            )
        })?;
        match origin.is_finite() {
            true => Ok((origin, side)),
            false => Err(format!("marker \"{path}\" has no position. Reset it")),
        }
    }
}

impl SceneNodes {
    /// The nodes under `root`, in its space. With `is_piece`, the root may be one of them too.
    pub fn of(root: &Gd<Node>, is_piece: bool) -> Self {
        let mut parts = Self {
            has_other_nodes: is_used_by_game(root),
            has_scripts: root.get_script().is_some(),
            ..Self::default()
        };
        let children = |node: &Gd<Node>, state| -> Vec<_> {
            let last_first = (0..node.get_child_count()).rev();
            last_first
                .filter_map(|index| Some((node.get_child(index)?, state)))
                .collect()
        };
        let top = NodeState {
            transform: Transform3D::IDENTITY,
            is_visible: true,
            is_moving: false,
            is_disabled: root.get_process_mode() == ProcessMode::DISABLED,
        };
        let to_world = root.clone().try_cast().ok().map(|it| world_transform(&it));
        let to_world = to_world.filter(|it| !is_piece && it.basis.determinant().is_normal());
        parts.from_world = to_world.unwrap_or_default().affine_inverse();
        parts.references.add(root);
        let mut pending = if is_piece {
            vec![(root.clone(), top)]
        } else {
            children(root, top)
        };
        while let Some((node, above)) = pending.pop() {
            // The editor loads a placeholder's scene, and a game does not.
            if node.is_class("InstancePlaceholder") || node.get_scene_instance_load_placeholder() {
                (parts.has_other_nodes, parts.has_inner_scenes) = (true, true);
                if !node.is_class("InstancePlaceholder") {
                    continue;
                }
            }
            let state = above.of(&node, parts.from_world);
            parts.sort(root, &node, state);
            pending.extend(children(&node, state));
        }
        parts
    }

    fn sort(&mut self, root: &Gd<Node>, node: &Gd<Node>, state: NodeState) {
        self.has_scripts |= node.get_script().is_some();
        self.has_inner_scenes |= !node.get_scene_file_path().is_empty();
        self.references.add(node);
        let found = (root, node, state);
        if node != root && is_detached(node) {
            add(&mut self.detached, found);
        }
        add(&mut self.polygons, found);
        if add(&mut self.layers, found) {
            return;
        }
        let is_authoring = add(&mut self.markers, found) || add(&mut self.reserved, found);
        let is_folder = node.get_class() == "Node3D" && node.get_child_count() > 0;
        self.has_other_nodes |= is_used_by_game(node) || !(is_authoring || is_folder);

        // gdext leaves out the navigation classes as experimental.
        let _ = add(&mut self.bodies, found)
            || add(&mut self.meshes, found)
            || (!is_operand(node) && add(&mut self.csg, found))
            || (node.is_class("NavigationLink3D") && add(&mut self.links, found))
            || (node.is_class("NavigationObstacle3D") && add(&mut self.obstacles, found));
    }
}

fn add<T: Inherits<Node>>(
    parts: &mut Vec<SceneNode<T>>,
    (root, node, state): (&Gd<Node>, &Gd<Node>, NodeState),
) -> bool {
    let part = node.clone().try_cast().map(|cast| SceneNode {
        node: cast,
        path: root.get_path_to(node),
        state,
    });
    part.map(|part| parts.push(part)).is_ok()
}
