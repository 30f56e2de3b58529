//! A room's fittings: the nodes that seal its spare doorways and close the gaps to its neighbours.

use godot::classes::{BoxMesh, BoxShape3D, CollisionShape3D, MeshInstance3D, StaticBody3D};
use godot::prelude::*;
use undercroft::room::geometry::{Bounds, Part};

use super::fit::fit_to_opening;
use super::room_node::RoomState;
use crate::common::convert::side_basis;
use crate::read::WallStyle;

impl RoomState<'_> {
    /// One node that holds the room's seal scenes, copies of walls and plain boxes, if it has any.
    /// `whole` is an instance of the room from which nothing has been removed yet.
    pub(super) fn fittings(&self, whole: Option<&Gd<Node3D>>) -> Option<Gd<Node3D>> {
        let there = self.parts().filter(|&(_, is_there)| is_there);
        let nodes: Vec<Gd<Node3D>> = there
            .filter_map(|(part, _)| self.fitting(part, whole))
            .collect();
        let mut folder = (!nodes.is_empty()).then(Node3D::new_alloc)?;
        for node in nodes {
            folder.add_child_ex(&node).force_readable_name(true).done();
        }
        Some(folder)
    }

    fn fitting(&self, part: Part, whole: Option<&Gd<Node3D>>) -> Option<Gd<Node3D>> {
        let (scan, template) = (&self.room.scan, &self.room.template);
        match part {
            Part::Copy(node, by) => {
                let (path, transform) = scan.nodes[node].piece.as_ref()?;
                let mut copy = whole?.try_get_node_as::<Node3D>(path)?.duplicate_node();
                copy.set_as_top_level(false);
                copy.set_transform(transform.translated(Vector3::from_array(by)));
                Some(copy)
            }
            Part::SealScene(doorway) => {
                let own = &scan.doorways[doorway];
                let mut node = own.seal_scene.as_ref()?.try_instantiate_as::<Node3D>()?;
                let middle = Vector3::from_array(template.geometry()?.threshold(doorway));
                let size = Vector2::from_array(template.portals()[doorway].size);
                fit_to_opening(&node.clone().upcast(), size, 0.0);
                let transform =
                    Transform3D::new(side_basis(own.side()), middle) * node.get_transform();
                node.set_transform(transform);
                Some(node)
            }
            Part::Plug(bounds, like) => Some(plug(bounds, &self.room.style(like))),
            _ => None,
        }
    }
}

fn plug(bounds: Bounds, style: &WallStyle) -> Gd<Node3D> {
    let size = Vector3::from_array(bounds.size());
    let (mut mesh, mut shape) = (BoxMesh::new_gd(), BoxShape3D::new_gd());
    mesh.set_size(size);
    mesh.set_material(style.material.as_ref());
    shape.set_size(size);
    let (mut look, mut solid) = (MeshInstance3D::new_alloc(), CollisionShape3D::new_alloc());
    look.set_name("Mesh");
    look.set_mesh(&mesh);
    solid.set_name("Shape");
    solid.set_shape(&shape);
    let mut body = StaticBody3D::new_alloc();
    body.set_name("Plug");
    body.set_position(Vector3::from_array(bounds.middle()));
    body.set_collision_layer(style.collision_layer);
    body.add_child(&look);
    body.add_child(&solid);
    body.upcast()
}
