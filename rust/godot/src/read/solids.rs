//! The collision of a room's nodes: its bodies and its CSG.

use godot::classes::base_material_3d::{Flags, TextureParam};
use godot::classes::{
    BaseMaterial3D, CollisionPolygon3D, CollisionShape3D, Material, MeshInstance3D, PhysicsBody3D,
};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::room::MAX_TRIANGLES;
use undercroft::room::geometry::{Collider, NodeSolid, Presence};

use super::conditions::Conditions;
use super::parts::{Part, Parts, Standing};
use super::{csg, shapes};
use crate::convert::to_placement;

/// How a plain box must look and collide to pass for part of a wall.
#[derive(Clone, Default)]
pub struct Finish {
    pub material: Option<Gd<Material>>,
    pub collision_layer: u32,
}

/// What building needs to know of a [`NodeSolid`].
#[derive(Clone)]
pub struct SolidNode {
    /// The node that is the whole piece, with its mesh, and where it stands in the room. Only a
    /// plain piece has one.
    pub piece: Option<(NodePath, Transform3D)>,
    pub finish: Finish,
}

#[derive(Default)]
pub struct Solids {
    pub solids: Vec<NodeSolid>,
    pub nodes: Vec<SolidNode>,
    triangles: usize,
    shapes: FxHashMap<InstanceId, Collider>,
}

impl Solids {
    /// With `uses_meshes`, what has no collision counts as it looks.
    pub(super) fn read(
        root: &Gd<Node>,
        parts: &Parts,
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
            if (layer != 0 || (uses_meshes && tree.standing.is_visible)) && !all.is_full() {
                let inner = conditions.under(&tree.node.clone().upcast());
                all.add(root, tree, csg::read(&tree.node, &inner), conditions, layer);
            }
        }
        for mesh in parts
            .meshes
            .iter()
            .filter(|mesh| uses_meshes && mesh.standing.is_visible)
        {
            if let Some(resource) = mesh.node.get_mesh().filter(|_| !all.is_full()) {
                let collider = vec![(shapes::of_mesh(&resource), Presence::default())];
                all.add(root, mesh, collider, conditions, 0);
            }
        }
        all
    }

    /// The collision of a scene that is no room, in the space of its root's parent.
    pub fn of_piece(root: &Gd<Node>, is_piece: bool) -> Self {
        Self::read(
            root,
            &Parts::of(root, is_piece),
            &Conditions::default(),
            false,
        )
    }

    /// Reading on would only take time: the room will be refused.
    fn is_full(&self) -> bool {
        self.triangles > MAX_TRIANGLES
    }

    /// A body's shapes in its own space. Those that a marker lists are apart from the rest.
    fn of_body(
        &mut self,
        body: &Part<PhysicsBody3D>,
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
                whole.add(collider, &to_placement(body.standing.transform * transform));
            }
        }
        colliders
    }

    /// A body's `colliders` are in the room's space already, and any other's in its own.
    fn add<T: Inherits<Node>>(
        &mut self,
        root: &Gd<Node>,
        part: &Part<T>,
        colliders: Vec<(Collider, Presence)>,
        conditions: &Conditions,
        collision_layer: u32,
    ) {
        let node = part.node.clone().upcast::<Node>();
        let (whole, transform) = whole_piece(root, &node, part.standing);
        let is_plain = colliders.len() == 1 && !part.standing.is_moving && is_plain(&whole);
        let path = root.get_path_to(&whole);
        let finish = Finish {
            material: material_of(&whole),
            collision_layer,
        };
        for (collider, presence) in colliders {
            self.triangles += collider.triangles.len();
            self.solids.push(NodeSolid {
                path: path.to_string(),
                collider: match node.is_class("PhysicsBody3D") {
                    true => collider,
                    false => collider.placed(&to_placement(part.standing.transform)),
                },
                presence: conditions.of(&node).and(presence),
                is_loose: part.standing.is_moving,
                is_plain,
            });
            self.nodes.push(SolidNode {
                piece: is_plain.then(|| (path.clone(), transform)),
                finish: finish.clone(),
            });
        }
    }
}

fn descendants(node: &Gd<Node>) -> Vec<Gd<Node>> {
    let (mut found, mut next) = (vec![node.clone()], 0);
    while let Some(node) = found.get(next).cloned() {
        found.extend(node.get_children().iter_shared());
        next += 1;
    }
    found
}

/// An imported model has its body under its mesh, and that under the root of its scene.
fn whole_piece(root: &Gd<Node>, solid: &Gd<Node>, standing: Standing) -> (Gd<Node>, Transform3D) {
    let (mut whole, mut transform) = (solid.clone(), standing.transform);
    while let Some(parent) = whole
        .get_parent()
        .filter(|parent| root.is_ancestor_of(parent))
        && let Ok(spatial) = whole.clone().try_cast::<Node3D>()
        && spatial.get_transform().basis.determinant() != 0.0
        && (parent.is_class("MeshInstance3D") || !parent.get_scene_file_path().is_empty())
        && parent.get_child_count() <= 4
        && descendants(&parent)
            .iter()
            .filter(|it| it.is_class("PhysicsBody3D"))
            .count()
            <= 1
    {
        (whole, transform) = (parent, transform * spatial.get_transform().affine_inverse());
    }
    (whole, transform)
}

/// Whether a piece is only a look and a shape, so that a copy or a twin does as well.
fn is_plain(whole: &Gd<Node>) -> bool {
    const SOLID: [&str; 4] = [
        "Node3D",
        "StaticBody3D",
        "CollisionShape3D",
        "CollisionPolygon3D",
    ];
    let is_seen = |node: &Gd<Node>| node.is_class("MeshInstance3D") || node.is_class("CSGShape3D");
    let is_inert = |node: &Gd<Node>| {
        let class = node.get_class();
        node.get_script().is_none()
            && !node.is_unique_name_in_owner()
            && (is_seen(node) || SOLID.iter().any(|&name| class == name))
    };
    let nodes = descendants(whole);
    let bodies = nodes
        .iter()
        .filter(|node| node.is_class("PhysicsBody3D"))
        .count();
    // A body whose mesh is elsewhere is only half a piece.
    let has_mesh_elsewhere = || {
        let family = whole
            .get_parent()
            .map(|parent| (parent.get_children(), parent));
        family.is_some_and(|(children, parent)| {
            is_seen(&parent) || children.iter_shared().any(|it| is_seen(&it))
        })
    };
    bodies <= 1
        && nodes.iter().all(is_inert)
        && (nodes.iter().any(is_seen) || !has_mesh_elsewhere())
}

/// The first material of a piece that looks the same on any box.
fn material_of(whole: &Gd<Node>) -> Option<Gd<Material>> {
    descendants(whole).into_iter().find_map(|node| {
        if node.is_class("CSGShape3D") {
            let named = |name: &str| node.get(name).try_to::<Gd<Material>>().ok();
            return named("material_override").or_else(|| named("material"));
        }
        let mesh = node.try_cast::<MeshInstance3D>().ok()?;
        let has_surface = mesh
            .get_mesh()
            .is_some_and(|mesh| mesh.get_surface_count() > 0);
        let material = has_surface.then(|| mesh.get_active_material(0))??;
        let plain = material.clone().try_cast::<BaseMaterial3D>().ok()?;
        let needs_uv = plain.get_texture(TextureParam::ALBEDO).is_some()
            && !plain.get_flag(Flags::UV1_USE_TRIPLANAR);
        (!needs_uv).then_some(material)
    })
}
