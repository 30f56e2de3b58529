//! The settings of a GridMap, which the level's GridMap of the same name takes over.

use godot::classes::{GridMap, MeshLibrary, PhysicsMaterial};
use godot::prelude::*;

use super::grid::Grid;

#[derive(Clone)]
pub struct Layer {
    pub name: String,
    /// From the grid's pivots to the origins of this layer's meshes: less than a cell, as a rule.
    pub offset: Vector3,
    pub cell_scale: f32,
    centring: [bool; 3],
    octant_size: i32,
    collision: (u32, u32, f32),
    physics_material: Option<Gd<PhysicsMaterial>>,
    bakes_navigation: bool,
    is_visible: bool,
    groups: Vec<StringName>,
}

impl Layer {
    pub fn read(name: String, map: &Gd<GridMap>) -> Self {
        Self {
            name,
            offset: Vector3::ZERO,
            cell_scale: map.get_cell_scale(),
            centring: [map.get_center_x(), map.get_center_y(), map.get_center_z()],
            octant_size: map.get_octant_size(),
            collision: (
                map.get_collision_layer(),
                map.get_collision_mask(),
                map.get_collision_priority(),
            ),
            physics_material: map.get_physics_material(),
            bakes_navigation: map.is_baking_navigation(),
            is_visible: map.is_visible(),
            // Godot's own groups begin with an underscore.
            groups: (map.get_groups().iter_shared())
                .filter(|group| !group.begins_with("_"))
                .collect(),
        }
    }

    /// Where, in the GridMap's own space, the mesh in cell (0, 0, 0) has its origin.
    pub fn pivot(&self, cell_size: Vector3) -> Vector3 {
        Vector3::from_array(self.centring.map(f32::from)) * cell_size / 2.0
    }

    /// An empty GridMap with these settings, set so that its cells are those of `grid`.
    pub fn make(&self, grid: &Grid, library: &Gd<MeshLibrary>) -> Gd<GridMap> {
        let mut map = GridMap::new_alloc();
        map.set_name(&self.name);
        map.set_position(grid.pivot + self.offset - self.pivot(grid.size));
        map.set_cell_size(grid.size);
        map.set_cell_scale(self.cell_scale);
        map.set_center_x(self.centring[0]);
        map.set_center_y(self.centring[1]);
        map.set_center_z(self.centring[2]);
        map.set_octant_size(self.octant_size);
        map.set_collision_layer(self.collision.0);
        map.set_collision_mask(self.collision.1);
        map.set_collision_priority(self.collision.2);
        map.set_physics_material(self.physics_material.as_ref());
        map.set_bake_navigation(self.bakes_navigation);
        map.set_visible(self.is_visible);
        map.set_mesh_library(library);
        for group in &self.groups {
            map.add_to_group_ex(group).persistent(true).done();
        }
        map
    }
}
