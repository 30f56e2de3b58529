//! Between Godot's meshes and the core crate's.

use godot::classes::mesh::{ArrayType, PrimitiveType};
use godot::classes::{ArrayMesh, CsgShape3D, GridMap, Material, Mesh as GodotMesh, MeshInstance3D};
use godot::prelude::*;
use undercroft::style::mesh::{Face, Mesh, Vertex};

use crate::common::convert::to_placement;

/// The most triangles of one model.
const MOST_TRIANGLES: usize = 100_000;
/// The arrays of a surface that not every mesh has.
const OPTIONAL: [ArrayType; 3] = [ArrayType::TANGENT, ArrayType::TEX_UV2, ArrayType::COLOR];

/// The materials of a style's pieces, each with the optional arrays that its surfaces have.
#[derive(Default)]
pub struct Materials(Vec<(Option<Gd<Material>>, [bool; 3])>);

/// What a piece's scene holds.
#[derive(Default)]
pub struct Model {
    pub parts: Vec<Mesh>,
    /// It has a light, a sound or any other node that a GridMap cannot hold.
    pub has_nodes: bool,
    pub is_scripted: bool,
    /// A dedicated-server export has taken its meshes away.
    pub is_stripped: bool,
}

/// What messages call a piece.
pub fn name_of(scene: &Gd<PackedScene>) -> String {
    let path = scene.get_path();
    if !path.is_empty() && !path.contains("::") {
        return path.get_file().to_string();
    }
    let state = scene.get_state().filter(|it| it.get_node_count() > 0);
    state
        .map(|it| it.get_node_name(0).to_string())
        .unwrap_or_default()
}

fn array<T: FromGodot + Default>(arrays: &VarArray, kind: ArrayType) -> T {
    let found = arrays.get(kind.ord() as usize);
    found.and_then(|it| it.try_to().ok()).unwrap_or_default()
}

impl Model {
    /// An error follows the piece's name.
    pub fn read(
        scene: &Gd<PackedScene>,
        scale: f32,
        materials: &mut Materials,
    ) -> Result<Self, String> {
        let root = scene
            .can_instantiate()
            .then(|| scene.instantiate())
            .flatten();
        let root = root.ok_or("cannot be instantiated")?;
        let mut model = Self::default();
        let whole = Transform3D::IDENTITY.scaled(Vector3::splat(scale));
        let result = match root.is_class("Node3D") {
            true => model.add(&root, whole, materials),
            false => Err("is not a 3D scene".to_owned()),
        };
        root.free();
        result.map(|()| model)
    }

    fn add(
        &mut self,
        node: &Gd<Node>,
        mut transform: Transform3D,
        materials: &mut Materials,
    ) -> Result<(), String> {
        const PLAIN: [&str; 6] = [
            "GridMap",
            "MeshInstance3D",
            "CSGShape3D",
            "StaticBody3D",
            "CollisionShape3D",
            "CollisionPolygon3D",
        ];
        const IDLE: [&str; 6] = [
            "Node",
            "Node3D",
            "Marker3D",
            "AnimationPlayer",
            "Skeleton3D",
            "Camera3D",
        ];
        self.is_scripted |= node.get_script().is_some();
        let class = node.get_class();
        self.has_nodes |= self.is_scripted
            || !(PLAIN.iter().any(|&it| node.is_class(it)) || IDLE.iter().any(|&it| class == it));
        if let Ok(spatial) = node.clone().try_cast::<Node3D>() {
            if !spatial.is_visible() {
                return Ok(());
            }
            transform = transform * spatial.get_transform();
        }
        match_class! { node.clone(),
            instance @ MeshInstance3D => {
                if let Some(mesh) = instance.get_mesh() {
                    self.add_part(&mesh, transform, |it| instance.get_active_material(it), materials);
                }
            },
            map @ GridMap => {
                // Transforms alternate with their meshes.
                let cells = Vec::from_iter(map.get_meshes().iter_shared());
                for [place, mesh] in cells.as_chunks().0.iter().take(MOST_TRIANGLES / 100) {
                    let (place, mesh): (Transform3D, Gd<GodotMesh>) = (place.to(), mesh.to());
                    self.add_part(&mesh, transform * place, |it| mesh.surface_get_material(it), materials);
                }
            },
            mut shape @ CsgShape3D => {
                if !shape.get_parent().is_some_and(|it| it.is_class("CSGShape3D")) {
                    // Outside the tree, nothing else makes it work out its mesh.
                    shape.call("_update_shape", &[]);
                    if let Some(mesh) = shape.bake_static_mesh() {
                        let material = |it| shape.get_material_override().or_else(|| mesh.surface_get_material(it));
                        self.add_part(&mesh.clone().upcast(), transform, material, materials);
                    }
                }
            },
            _ => {},
        }
        if self.parts.iter().map(|it| it.faces.len()).sum::<usize>() > MOST_TRIANGLES {
            return Err(format!("has more than {MOST_TRIANGLES} triangles"));
        }
        let children = node.get_children();
        children
            .iter_shared()
            .try_for_each(|child| self.add(&child, transform, materials))
    }

    fn add_part(
        &mut self,
        mesh: &Gd<GodotMesh>,
        transform: Transform3D,
        material: impl Fn(i32) -> Option<Gd<Material>>,
        materials: &mut Materials,
    ) {
        self.is_stripped |= mesh.is_class("PlaceholderMesh");
        let array_mesh = mesh.clone().try_cast::<ArrayMesh>().ok();
        let is_solid = |&surface: &i32| {
            let kind = array_mesh
                .as_ref()
                .map(|it| it.surface_get_primitive_type(surface));
            kind.is_none_or(|kind| kind == PrimitiveType::TRIANGLES)
        };
        let mut part = Mesh::default();
        for surface in (0..mesh.get_surface_count()).filter(is_solid) {
            part = part.with(&materials.read(&mesh.surface_get_arrays(surface), material(surface)));
        }
        if !part.faces.is_empty() {
            self.parts.push(part.placed(&to_placement(transform)));
        }
    }
}

impl Materials {
    fn read(&mut self, arrays: &VarArray, material: Option<Gd<Material>>) -> Mesh {
        let has = OPTIONAL.map(|kind| {
            arrays
                .get(kind.ord() as usize)
                .is_some_and(|it| !it.is_nil())
        });
        let entry = (material, has);
        let material = self
            .0
            .iter()
            .position(|it| *it == entry)
            .unwrap_or_else(|| {
                self.0.push(entry);
                self.0.len() - 1
            });
        let [positions, normals]: [PackedVector3Array; 2] =
            [ArrayType::VERTEX, ArrayType::NORMAL].map(|kind| array(arrays, kind));
        let uvs: [PackedVector2Array; 2] =
            [ArrayType::TEX_UV, ArrayType::TEX_UV2].map(|kind| array(arrays, kind));
        let tangents: PackedFloat32Array = array(arrays, ArrayType::TANGENT);
        let colours: PackedColorArray = array(arrays, ArrayType::COLOR);
        let (normals, colours) = (normals.as_slice(), colours.as_slice());
        let (uvs, tangents) = (
            uvs.each_ref().map(|it| it.as_slice()),
            tangents.as_slice().as_chunks().0,
        );
        let vertex = |(n, position): (usize, &Vector3)| {
            let [x, y, z, sign] = tangents.get(n).copied().unwrap_or([1.0, 0.0, 0.0, 1.0]);
            let [uv, uv2] = uvs.map(|it| it.get(n).copied().unwrap_or_default());
            let Color { r, g, b, a } = colours.get(n).copied().unwrap_or(Color::WHITE);
            Vertex {
                position: position.to_array(),
                normal: normals.get(n).unwrap_or(&Vector3::UP).to_array(),
                tangent: [x, y, z],
                paint: [sign, uv.x, uv.y, uv2.x, uv2.y, r, g, b, a],
            }
        };
        let count = positions.len() as u32;
        let indices: PackedInt32Array = array(arrays, ArrayType::INDEX);
        let indices: Vec<u32> = match indices.is_empty() {
            true => (0..count).collect(),
            false => indices.as_slice().iter().map(|&it| it as u32).collect(),
        };
        let triangles = indices.as_chunks().0.iter();
        let sound = triangles.filter(|it: &&[u32; 3]| it.iter().all(|&n| n < count));
        Mesh {
            vertices: positions
                .as_slice()
                .iter()
                .enumerate()
                .map(vertex)
                .collect(),
            faces: sound.map(|&corners| Face { corners, material }).collect(),
            anchors: Vec::new(),
        }
    }

    /// A mesh with one surface for each material, unless there is nothing to draw.
    pub fn build(&self, mesh: &Mesh) -> Option<Gd<ArrayMesh>> {
        let mut built = ArrayMesh::new_gd();
        for (number, (material, has)) in self.0.iter().enumerate() {
            if !mesh.faces.iter().any(|face| face.material == number) {
                continue;
            }
            let surface = mesh.surface(number);
            let vectors = |all: &[[f32; 3]]| {
                let all = all.iter().map(|&[x, y, z]| Vector3 { x, y, z });
                PackedVector3Array::from(Vec::from_iter(all)).to_variant()
            };
            let uvs = |all: &[[f32; 2]]| {
                let all = all.iter().map(|&[x, y]| Vector2 { x, y });
                PackedVector2Array::from(Vec::from_iter(all)).to_variant()
            };
            let mut arrays = VarArray::new();
            arrays.resize(ArrayType::MAX.ord() as usize, &Variant::nil());
            let mut set = |kind: ArrayType, value: Variant| arrays.set(kind.ord() as usize, &value);
            set(ArrayType::VERTEX, vectors(&surface.positions));
            set(ArrayType::NORMAL, vectors(&surface.normals));
            set(ArrayType::TEX_UV, uvs(&surface.uvs[0]));
            set(
                ArrayType::INDEX,
                PackedInt32Array::from(surface.indices).to_variant(),
            );
            for (kind, _) in OPTIONAL.into_iter().zip(has).filter(|it| *it.1) {
                let colours = surface
                    .colours
                    .iter()
                    .map(|&[r, g, b, a]| Color { r, g, b, a });
                let value = match kind {
                    ArrayType::TANGENT => {
                        PackedFloat32Array::from(surface.tangents.as_flattened()).to_variant()
                    }
                    ArrayType::TEX_UV2 => uvs(&surface.uvs[1]),
                    _ => PackedColorArray::from(Vec::from_iter(colours)).to_variant(),
                };
                set(kind, value);
            }
            built.add_surface_from_arrays(PrimitiveType::TRIANGLES, &arrays);
            let last = built.get_surface_count() - 1;
            built.surface_set_material(last, material.as_ref());
        }
        (built.get_surface_count() > 0).then_some(built)
    }
}
