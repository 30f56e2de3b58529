//! What the meshes of a room hide, found once for each way in which its doorways are open.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use godot::classes::mesh::ArrayType;
use godot::classes::{GeometryInstance3D, GridMap, Mesh, MeshInstance3D, VisualInstance3D};
use godot::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};
use undercroft::layout::{RoomId, TemplateId};
use undercroft::room::geometry::{Collider, Enclosure};

use super::contents::drawn_box;
use super::opacity::{is_solidly_drawn, opaque_surfaces};
use crate::common::convert::to_placement;
use crate::common::objects::{moves_itself, world_transform};
use crate::nodes::level::GeneratedLevel;
use crate::runtime::workers::in_background;

pub struct Look {
    /// The height of its highest mesh, from the floor of its cell (0, 0, 0).
    pub top: f32,
    pub enclosure: Option<Enclosure>,
    answer: Receiver<Enclosure>,
    /// How many nodes and surfaces hid something when it was studied.
    solid_count: usize,
}

#[derive(Default)]
pub struct Looks {
    rooms: FxHashMap<Key, Look>,
    meshes: FxHashMap<InstanceId, Arc<Collider>>,
    /// The cull masks of the cameras that the rooms were studied for.
    pub masks: Vec<u32>,
}

/// A template, its open doorways, and a hash of the parts that it leaves out.
type Key = (TemplateId, u64, u64);

fn key(level: &GeneratedLevel, room: RoomId) -> Key {
    let layout = level.core().layout();
    let left_out = FxBuildHasher.hash_one(level.left_out(room));
    (
        layout.room(room).template,
        layout.open_doorways(room),
        left_out,
    )
}

impl Looks {
    pub fn new(masks: Vec<u32>) -> Self {
        Self {
            masks,
            ..Self::default()
        }
    }

    pub fn get(&self, level: &GeneratedLevel, room: RoomId) -> Option<&Look> {
        self.rooms.get(&key(level, room))
    }

    /// Takes the answer for a room if it has come. Returns `false` if none has been asked for.
    pub fn update(&mut self, level: &GeneratedLevel, room: RoomId) -> bool {
        let Some(look) = self.rooms.get_mut(&key(level, room)) else {
            return false;
        };
        if look.enclosure.is_none() {
            look.enclosure = look.answer.try_recv().ok();
        }
        true
    }

    /// Starts to study a room. CSG has no mesh in the frame in which it is loaded.
    pub fn study(&mut self, level: &GeneratedLevel, room: RoomId) {
        let (core, set) = (level.core(), level.room_set());
        let (Some(holder), placed) = (level.holder(room), core.layout().room(room)) else {
            return;
        };
        let origin = set.room(placed.template).grid.origin();
        let to_world = level.frame() * set.placement(placed).translated_local(origin);
        let (mut top, mut parts) = (f32::NEG_INFINITY, Vec::new());
        let nodes = self.nodes(&holder);
        for (node, hides) in &nodes {
            let at = to_world.affine_inverse() * world_transform(node);
            let drawn = node.clone().try_cast::<VisualInstance3D>().into_iter();
            for drawn in drawn.filter(|it| !it.is_class("Light3D")) {
                top = top.max((at * drawn_box(&drawn)).end().y);
            }
            for (own, mesh) in meshes(node) {
                top = top.max((at * own * mesh.get_aabb()).end().y);
                let faces = self.meshes.entry(mesh.instance_id());
                let faces = faces.or_insert_with(|| Arc::new(opaque_faces(&mesh)));
                parts.extend(hides.then(|| (Arc::clone(faces), to_placement(at * own))));
            }
        }
        let (kit, key @ (template, open, _)) = (Arc::clone(core.kit()), key(level, room));
        let left_out = level.left_out(room).to_vec();
        let answer = in_background(move || {
            let mut opaque = Collider::default();
            parts.iter().for_each(|(mesh, at)| opaque.add(mesh, at));
            Enclosure::new(kit.template(template), open, &left_out, opaque)
        });
        let look = Look {
            top,
            solid_count: solid_count(&nodes),
            enclosure: None,
            answer,
        };
        self.rooms.insert(key, look);
    }

    /// Whether the game has removed or faded a wall of this copy of the room.
    pub fn is_altered(&self, level: &GeneratedLevel, room: RoomId) -> bool {
        let both = self.get(level, room).zip(level.holder(room));
        both.is_some_and(|(look, holder)| solid_count(&self.nodes(&holder)) < look.solid_count)
    }

    /// The nodes of a room, each with whether it may hide something. None does under a node that is
    /// hidden or that moves.
    fn nodes(&self, holder: &Gd<Node3D>) -> Vec<(Gd<Node3D>, bool)> {
        let children = |node: &Node, hides| {
            Vec::from_iter(
                node.get_children()
                    .iter_shared()
                    .map(|child| (child, hides)),
            )
        };
        let (mut found, mut pending) = (Vec::new(), children(holder, true));
        while let Some((node, mut hides)) = pending.pop() {
            if let Ok(spatial) = node.clone().try_cast::<Node3D>() {
                hides &= spatial.is_visible() && !moves_itself(&spatial);
                let is_solid = match spatial.clone().try_cast::<GeometryInstance3D>() {
                    Ok(drawn) => is_solidly_drawn(&drawn, &self.masks),
                    // A GridMap draws on the first layer.
                    Err(_) => self.masks.iter().all(|mask| mask & 1 != 0),
                };
                found.push((spatial, hides && is_solid));
            }
            pending.extend(children(&node, hides));
        }
        found
    }
}

fn solid_count(nodes: &[(Gd<Node3D>, bool)]) -> usize {
    let count = |(node, _): &(Gd<Node3D>, bool)| match node.is_class("GridMap") {
        true => 1,
        false => meshes(node)
            .iter()
            .map(|it| opaque_surfaces(&it.1).count())
            .sum(),
    };
    nodes.iter().filter(|it| it.1).map(count).sum()
}

fn meshes(node: &Gd<Node3D>) -> Vec<(Transform3D, Gd<Mesh>)> {
    if let Ok(model) = node.clone().try_cast::<MeshInstance3D>() {
        return Vec::from_iter(model.get_mesh().map(|it| (Transform3D::IDENTITY, it)));
    }
    // Both list transforms and meshes in turn.
    let has_list = node.is_class("CSGShape3D") || node.clone().try_cast::<GridMap>().is_ok();
    let list = has_list.then(|| node.clone().call("get_meshes", &[]).try_to::<VarArray>());
    let list = Vec::from_iter(list.and_then(Result::ok).unwrap_or_default().iter_shared());
    let pair = |[at, mesh]: &[Variant; 2]| at.try_to().ok().zip(mesh.try_to().ok());
    list.as_chunks().0.iter().filter_map(pair).collect()
}

fn opaque_faces(mesh: &Gd<Mesh>) -> Collider {
    let mut corners = Vec::new();
    for surface in opaque_surfaces(mesh) {
        let arrays = mesh.surface_get_arrays(surface);
        let array = |kind: ArrayType| arrays.get(kind.ord() as usize).unwrap_or_default();
        let points: PackedVector3Array = array(ArrayType::VERTEX).try_to().unwrap_or_default();
        let points = points.as_slice();
        let order: PackedInt32Array = array(ArrayType::INDEX).try_to().unwrap_or_default();
        match order.as_slice() {
            [] => corners.extend_from_slice(points),
            order => corners.extend(order.iter().filter_map(|&it| points.get(it as usize))),
        }
    }
    Collider::mesh(
        &Vec::from_iter(corners.iter().map(|it| it.to_array())),
        false,
    )
}
