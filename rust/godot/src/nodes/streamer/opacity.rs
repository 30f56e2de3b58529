//! Whether a surface hides what is behind it. When in doubt, it does not.

use godot::classes::base_material_3d::{
    BillboardMode, BlendMode, CullMode, DepthDrawMode, DistanceFadeMode, Feature, Flags,
    Transparency,
};
use godot::classes::geometry_instance_3d::ShadowCastingSetting;
use godot::classes::mesh::PrimitiveType;
use godot::classes::{
    ArrayMesh, BaseMaterial3D, GeometryInstance3D, Material, Mesh, MeshInstance3D, ShaderMaterial,
};
use godot::prelude::*;

/// A shader with one of these may let the view through, or draw somewhere else than its mesh is.
const SEE_THROUGH: [&str; 14] = [
    "ALPHA",
    "discard",
    "blend_add",
    "blend_sub",
    "blend_mul",
    "blend_premul",
    "screen_texture",
    "cull_front",
    "depth_draw_never",
    "wireframe",
    "DEPTH",
    "POSITION =",
    "#include",
    NO_DEPTH_TEST,
];
const NO_DEPTH_TEST: &str = "depth_test_";

/// Whether a node is drawn as solid as its mesh is, for cameras with these cull masks.
pub fn is_solidly_drawn(node: &Gd<GeometryInstance3D>, masks: &[u32]) -> bool {
    let is_always_drawn =
        node.get_visibility_range_begin() == 0.0 && node.get_visibility_range_end() == 0.0;
    is_always_drawn
        && masks.iter().all(|mask| mask & node.get_layer_mask() != 0)
        && node.get_visibility_parent().is_empty()
        && node.get_transparency() == 0.0
        && node.get_cast_shadows_setting() != ShadowCastingSetting::SHADOWS_ONLY
        && overrides(node).iter().all(is_opaque)
}

pub fn opaque_surfaces(mesh: &Gd<Mesh>) -> impl Iterator<Item = i32> {
    let arrays = mesh.clone().try_cast::<ArrayMesh>().ok();
    (0..mesh.get_surface_count()).filter(move |&surface| {
        let kind = arrays
            .as_ref()
            .map(|it| it.surface_get_primitive_type(surface));
        kind.is_none_or(|it| it == PrimitiveType::TRIANGLES)
            && mesh.surface_get_material(surface).iter().all(is_opaque)
    })
}

/// Whether a node is drawn over the walls in front of it, such as a name or an outline.
pub fn shows_through_walls(node: &Gd<GeometryInstance3D>) -> bool {
    let mesh = node.get("mesh").try_to::<Gd<Mesh>>().into_iter();
    let of_mesh = mesh.flat_map(|mesh| {
        (0..mesh.get_surface_count()).filter_map(move |it| mesh.surface_get_material(it))
    });
    let own = [
        node.get_material_overlay(),
        node.get("material").try_to().ok(),
    ];
    let firsts = overrides(node)
        .into_iter()
        .chain(of_mesh)
        .chain(own.into_iter().flatten());
    let mut all = firsts.flat_map(|it| std::iter::successors(Some(it), |it| it.get_next_pass()));
    node.get("no_depth_test").booleanize() || all.any(|it| has_no_depth_test(&it))
}

fn overrides(node: &Gd<GeometryInstance3D>) -> Vec<Gd<Material>> {
    let mut found = Vec::from_iter(node.get_material_override());
    if let Ok(model) = node.clone().try_cast::<MeshInstance3D>() {
        let surfaces = 0..model.get_surface_override_material_count();
        found.extend(surfaces.filter_map(|it| model.get_surface_override_material(it)));
    }
    found
}

fn code_of(material: &Gd<Material>) -> String {
    let shaded = material.clone().try_cast::<ShaderMaterial>().ok();
    let shader = shaded.and_then(|it| it.get_shader());
    shader
        .map(|it| it.get_code().to_string())
        .unwrap_or_default()
}

fn has_no_depth_test(material: &Gd<Material>) -> bool {
    match material.clone().try_cast::<BaseMaterial3D>() {
        // Godot 4.5 added `depth_test`, whose default is 0.
        Ok(plain) => {
            plain.get_flag(Flags::DISABLE_DEPTH_TEST)
                || plain.get("depth_test").booleanize()
                || plain.get("stencil_mode").booleanize()
        }
        Err(_) => code_of(material).contains(NO_DEPTH_TEST),
    }
}

fn is_opaque(material: &Gd<Material>) -> bool {
    let Ok(plain) = material.clone().try_cast::<BaseMaterial3D>() else {
        let code = code_of(material);
        let moves = code.contains("vertex()")
            && ["VERTEX =", "VERTEX +=", "VERTEX -=", "VERTEX *=", "VERTEX."]
                .iter()
                .any(|it| code.contains(it));
        return !moves && !SEE_THROUGH.iter().any(|word| code.contains(word));
    };
    plain.get_transparency() == Transparency::DISABLED
        && plain.get_blend_mode() == BlendMode::MIX
        && plain.get_cull_mode() != CullMode::FRONT
        && plain.get_depth_draw_mode() != DepthDrawMode::DISABLED
        && plain.get_distance_fade() == DistanceFadeMode::DISABLED
        && plain.get_billboard_mode() == BillboardMode::DISABLED
        && !plain.is_proximity_fade_enabled()
        && !plain.is_grow_enabled()
        && !plain.get_feature(Feature::REFRACTION)
        && !plain.get_flag(Flags::USE_POINT_SIZE)
        && !plain.get_flag(Flags::FIXED_SIZE)
        && !plain.get_flag(Flags::USE_SHADOW_TO_OPACITY)
        && !has_no_depth_test(material)
}
