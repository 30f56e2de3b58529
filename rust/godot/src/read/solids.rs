//! The collision of a room's nodes: its bodies and its CSG, or its meshes if it has no collision.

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
    triangles: usize,
    shapes: FxHashMap<InstanceId, Collider>,
}

impl SceneSolids {
    /// Reads the bodies and CSG. With `uses_meshes`, visible meshes and CSG without collision count
    /// as solid too.
    pub(super) fn read(
        root: &Gd<Node>,
        parts: &SceneNodes,
        conditions: &Conditions,
        uses_meshes: bool,
    ) -> Self {
        let mut all = Self::default();
        for body in parts
            .bodies
            .iter()
            .filter(|body| body.node.get_collision_layer() != 0)
        {
            let collider = all.of_body(body, conditions);
            let layer = body.node.get_collision_layer();
            all.add(root, body, collider, conditions, layer);
        }
        for tree in &parts.csg {
            let layer = tree.node.get_collision_layer() * u32::from(tree.node.is_using_collision());
            if (layer != 0 || (uses_meshes && tree.state.is_visible)) && !all.is_full() {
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
    pub fn of_piece(root: &Gd<Node>, is_piece: bool) -> Self {
        Self::read(
            root,
            &SceneNodes::of(root, is_piece),
            &Conditions::default(),
            false,
        )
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
                let known = self.shapes.entry(shape.instance_id());
                (
                    &*known.or_insert_with(|| shapes::of_shape(&shape)),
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
