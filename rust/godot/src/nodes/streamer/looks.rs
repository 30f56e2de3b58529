//! What the meshes of a room hide, found once for each way in which its doorways are open.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use godot::classes::base_material_3d::{BlendMode, Transparency};
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::mesh::ArrayType;
use godot::classes::{
    BaseMaterial3D, GeometryInstance3D, GridMap, Material, Mesh, MeshInstance3D, ShaderMaterial,
};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::layout::{RoomId, TemplateId};
use undercroft::room::geometry::{Collider, Enclosure, Placement};

use crate::common::convert::to_placement;
use crate::common::objects::world_transform;
use crate::nodes::level::GeneratedLevel;
use crate::runtime::workers::in_background;

pub struct Look {
    /// The height of its highest mesh, from the floor of its cell (0, 0, 0).
    pub top: f32,
    pub enclosure: Option<Enclosure>,
    answer: Receiver<Enclosure>,
}

#[derive(Default)]
pub struct Looks {
    rooms: FxHashMap<(TemplateId, u64), Look>,
    meshes: FxHashMap<InstanceId, Arc<Collider>>,
}

/// The meshes of one room, in its own metres.
struct Shown {
    to_room: Transform3D,
    opaque: Vec<(Arc<Collider>, Placement)>,
    top: f32,
}

fn key(level: &GeneratedLevel, room: RoomId) -> (TemplateId, u64) {
    let layout = level.core().layout();
    (layout.room(room).template, layout.open_doorways(room))
}

impl Looks {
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
        let mut shown = Shown {
            to_room: to_world.affine_inverse(),
            opaque: Vec::new(),
            top: f32::NEG_INFINITY,
        };
        for child in holder.get_children().iter_shared() {
            self.collect(&child, true, &mut shown);
        }
        let (kit, (template, open)) = (Arc::clone(core.kit()), key(level, room));
        let (left_out, parts) = (level.left_out(room).to_vec(), shown.opaque);
        let answer = in_background(move || {
            let mut opaque = Collider::default();
            parts.iter().for_each(|(mesh, at)| opaque.add(mesh, at));
            Enclosure::new(kit.template(template), open, &left_out, opaque)
        });
        let look = Look {
            top: shown.top,
            enclosure: None,
            answer,
        };
        self.rooms.insert((template, open), look);
    }

    /// `hides` is off under a node that is hidden or that moves.
    fn collect(&mut self, node: &Gd<Node>, hides: bool, shown: &mut Shown) {
        let moving = [
            "AnimatableBody3D",
            "RigidBody3D",
            "CharacterBody3D",
            "PathFollow3D",
        ];
        let spatial = node.clone().try_cast::<Node3D>().ok();
        let hides = hides
            && spatial.as_ref().is_none_or(|it| it.is_visible())
            && !moving.iter().any(|class| node.is_class(*class));
        if let Some(spatial) = spatial {
            let at = shown.to_room * world_transform(&spatial);
            let drawn = spatial.clone().try_cast::<GeometryInstance3D>().ok();
            let hides = hides && drawn.as_ref().is_none_or(is_solidly_drawn);
            for (own, mesh) in meshes(&spatial) {
                shown.top = shown.top.max((at * own * mesh.get_aabb()).end().y);
                let faces = self.meshes.entry(mesh.instance_id());
                let faces = faces.or_insert_with(|| Arc::new(opaque_faces(&mesh)));
                shown
                    .opaque
                    .extend(hides.then(|| (Arc::clone(faces), to_placement(at * own))));
            }
        }
        for child in node.get_children().iter_shared() {
            self.collect(&child, hides, shown);
        }
    }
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
    let surfaces = 0..mesh.get_surface_count();
    for surface in surfaces.filter(|&it| is_opaque(mesh.surface_get_material(it))) {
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

fn is_solidly_drawn(node: &Gd<GeometryInstance3D>) -> bool {
    let model = node.clone().try_cast::<MeshInstance3D>().ok();
    let count = model
        .as_ref()
        .map_or(0, |it| it.get_surface_override_material_count());
    let mut own = (0..count).map(|it| model.as_ref()?.get_surface_override_material(it));
    node.get_transparency() == 0.0
        && node.get_cast_shadows_setting() != ShadowCastingSetting::SHADOWS_ONLY
        && is_opaque(node.get_material_override())
        && own.all(is_opaque)
}

fn is_opaque(material: Option<Gd<Material>>) -> bool {
    match material.map(Gd::try_cast::<BaseMaterial3D>) {
        None => true,
        Some(Ok(plain)) => {
            plain.get_transparency() == Transparency::DISABLED
                && plain.get_blend_mode() == BlendMode::MIX
        }
        Some(Err(other)) => {
            let shader = other.try_cast::<ShaderMaterial>().ok();
            let code = shader.and_then(|it| Some(it.get_shader()?.get_code().to_string()));
            let words = ["ALPHA", "discard", "blend_add", "screen_texture"];
            code.is_none_or(|code| !words.iter().any(|word| code.contains(word)))
        }
    }
}
