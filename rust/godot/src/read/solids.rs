//! The collision of a room's nodes: its bodies and its CSG, or its meshes if it has no collision.

use godot::classes::collision_object_3d::DisableMode;
use godot::classes::{CollisionPolygon3D, CollisionShape3D, Material, PhysicsBody3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::room::MAX_TRIANGLES;
use undercroft::room::geometry::{Collider, NodeSolid, Presence};

use super::conditions::Conditions;
use super::pieces::{is_plain, material_of, whole_piece};
use super::scene_nodes::{SceneNode, SceneNodes};
use super::{csg, shapes};
use crate::common::convert::to_placement;

/// The material and collision layer that a plain box needs to match a wall.
#[derive(Clone, Default)]
pub struct WallStyle {
    pub material: Option<Gd<Material>>,
    pub collision_layer: u32,
}

/// What building needs to know of a [`NodeSolid`].
#[derive(Clone)]
pub struct SolidNode {
    /// The node that is the whole piece, with its mesh, and where it stands in the room. Only a
    /// plain piece has one.
    pub piece: Option<(NodePath, Transform3D)>,
    pub style: WallStyle,
}

#[derive(Default)]
pub struct SceneSolids {
    pub solids: Vec<NodeSolid>,
    pub nodes: Vec<SolidNode>,
    /// Why physics will not have exactly these solids.
    pub doubts: Vec<String>,
    triangles: usize,
    /// By the shape and its scale.
    shapes: FxHashMap<(InstanceId, u16), Collider>,
}

impl SceneSolids {
    /// Reads the bodies and CSG on `solid_layers`. With `uses_meshes`, visible meshes and CSG without
    /// collision count as solid too.
    pub(super) fn read(
        root: &Gd<Node>,
        parts: &SceneNodes,
        conditions: &Conditions,
        solid_layers: u32,
        uses_meshes: bool,
    ) -> Self {
        let mut all = Self::default();
        let is_solid = |body: &&SceneNode<PhysicsBody3D>| {
            let is_removed =
                body.state.is_disabled && body.node.get_disable_mode() == DisableMode::REMOVE;
            body.node.get_collision_layer() & solid_layers != 0 && !is_removed
        };
        for body in parts.bodies.iter().filter(is_solid) {
            all.doubt_if_driven(parts, body);
            let collider = all.of_body(body, conditions);
            let layer = body.node.get_collision_layer();
            all.add(root, body, collider, conditions, layer);
        }
        for tree in &parts.csg {
            let layer = tree.node.get_collision_layer();
            let layer =
                layer * u32::from(tree.node.is_using_collision() && layer & solid_layers != 0);
            if (layer != 0 || (uses_meshes && tree.state.is_visible)) && !all.is_full() {
                all.doubt_if_driven(parts, tree);
                let inner = conditions.under(&tree.node.clone().upcast());
                all.add(root, tree, csg::read(&tree.node, &inner), conditions, layer);
            }
        }
        for mesh in parts
            .meshes
            .iter()
            .filter(|mesh| uses_meshes && mesh.state.is_visible)
        {
            if let Some(resource) = mesh.node.get_mesh().filter(|_| !all.is_full()) {
                let collider = vec![(shapes::of_mesh(&resource), Presence::default())];
                all.add(root, mesh, collider, conditions, 0);
            }
        }
        all
    }

    /// The collision of a scene that is not a room, in the space of its root's parent.
    pub fn of_piece(root: &Gd<Node>, solid_layers: u32) -> Self {
        let parts = SceneNodes::of(root, true);
        let mut all = Self::read(root, &parts, &Conditions::default(), solid_layers, false);
        let is_left_behind = |part: &&SceneNode<Node3D>| {
            let node = part.node.clone().upcast::<Node>();
            let mut solids = all
                .solids
                .iter()
                .filter_map(|it| root.get_node_or_null(&it.path));
            solids.any(|solid| solid == node || node.is_ancestor_of(&solid))
        };
        let doubt = parts.detached.iter().find(is_left_behind).map(|part| {
            format!(
                "\"{}\" does not move with the scene. Turn off its top_level, and make its parent \
                 a Node3D",
                part.path
            )
        });
        all.doubts.extend(doubt);
        all
    }

    fn doubt_if_driven<T: Inherits<Node>>(&mut self, parts: &SceneNodes, solid: &SceneNode<T>) {
        if !solid.state.is_moving && parts.references.drives(&solid.node.clone().upcast()) {
            self.doubts
                .push(read_at_rest(&format!("node \"{}\"", solid.path)));
        }
    }

    /// Whether the room has too many triangles. It will be refused, so reading can stop.
    fn is_full(&self) -> bool {
        self.triangles > MAX_TRIANGLES
    }

    /// A body's shapes in its own space. Those that a marker lists are apart from the rest.
    fn of_body(
        &mut self,
        body: &SceneNode<PhysicsBody3D>,
        conditions: &Conditions,
    ) -> Vec<(Collider, Presence)> {
        let mut colliders: Vec<(Collider, Presence)> = Vec::new();
        let (own, mut count) = (conditions.of(&body.node.clone().upcast()), self.triangles);
        for child in body.node.get_children().iter_shared() {
            let polygon;
            let (collider, transform) = if let Ok(node) =
                child.clone().try_cast::<CollisionShape3D>()
                && let Some(shape) = node.get_shape().filter(|_| !node.is_disabled())
            {
                let transform = body.state.transform * node.get_transform();
                let (flaw, path) = (shapes::flaw(&shape, transform.basis), &body.path);
                self.doubts
                    .extend(flaw.map(|flaw| format!("node \"{path}\" {flaw}")));
                let scale = shapes::scale_of(transform);
                let known = self.shapes.entry((shape.instance_id(), scale));
                (
                    &*known.or_insert_with(|| shapes::of_shape(&shape, scale)),
                    node.get_transform(),
                )
            } else if let Ok(node) = child.clone().try_cast::<CollisionPolygon3D>()
                && !node.is_disabled()
            {
                polygon = shapes::of_polygon(&node);
                (&polygon, node.get_transform())
            } else {
                continue;
            };
            if count > MAX_TRIANGLES {
                break;
            }
            count += collider.triangles.len();
            let presence = Some(conditions.of(&child))
                .filter(|it| *it != own)
                .unwrap_or_default();
            if colliders.last().is_none_or(|(_, last)| *last != presence) {
                colliders.push((Collider::default(), presence));
            }
            if let Some((whole, _)) = colliders.last_mut() {
                whole.add(collider, &to_placement(body.state.transform * transform));
            }
        }
        colliders
    }

    /// A body's `colliders` are in the room's space already, and any other's in its own.
    fn add<T: Inherits<Node>>(
        &mut self,
        root: &Gd<Node>,
        part: &SceneNode<T>,
        colliders: Vec<(Collider, Presence)>,
        conditions: &Conditions,
        collision_layer: u32,
    ) {
        let node = part.node.clone().upcast::<Node>();
        let (whole, transform) = whole_piece(root, &node, part.state);
        let is_plain = colliders.len() == 1 && !part.state.is_moving && is_plain(&whole);
        let path = root.get_path_to(&whole);
        let style = WallStyle {
            material: material_of(&whole),
            collision_layer,
        };
        for (collider, presence) in colliders {
            self.triangles += collider.triangles.len();
            self.solids.push(NodeSolid {
                path: path.to_string(),
                collider: match node.is_class("PhysicsBody3D") {
                    true => collider,
                    false => collider.placed(&to_placement(part.state.transform)),
                },
                presence: conditions.of(&node).and(presence),
                is_loose: part.state.is_moving,
                is_plain,
            });
            self.nodes.push(SolidNode {
                piece: is_plain.then(|| (path.clone(), transform)),
                style: style.clone(),
            });
        }
    }
}

/// The doubt about a solid that moves, and that the reader takes for fixed.
pub(super) fn read_at_rest(solid: &str) -> String {
    format!(
        "{solid} can move or change, and was checked only as it stands. Give what moves the \
         collision of an AnimatableBody3D"
    )
}
