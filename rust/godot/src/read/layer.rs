//! The settings of a GridMap, which the level's GridMap of the same name takes over.

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use undercroft::{Cell, Turns};

use super::grid::Grid;
use crate::common::objects::stored_properties;

/// The stored properties that tell what a GridMap holds and where, or that only make sense in its
/// own scene.
const NOT_SETTINGS: [&str; 14] = [
    "data",
    "baked_meshes",
    "mesh_library",
    "cell_size",
    "cell_scale",
    "cell_center_x",
    "cell_center_y",
    "cell_center_z",
    "transform",
    "top_level",
    "visibility_parent",
    "script",
    "unique_name_in_owner",
    "editor_description",
];

/// A GridMap that stays in its room, with the turn and shift from its cells to the room's.
#[derive(Clone)]
pub struct KeptInRoom {
    pub path: NodePath,
    pub turns: Turns,
    pub shift: Cell,
}

#[derive(Clone)]
pub struct Layer {
    pub name: String,
    /// From the grid's pivots to the origins of this layer's meshes: less than a cell, as a rule.
    pub offset: Vector3,
    pub cell_scale: f32,
    pub collision_layer: u32,
    /// It is on one of the layers that stop the player.
    pub is_solid: bool,
    /// It has meshes that were baked for a lightmap.
    pub is_baked: bool,
    pub octant_size: i32,
    /// Its cells have their middles on the corners of the level's.
    pub is_on_corners: bool,
    pub kept_in_room: Option<KeptInRoom>,
    centring: [bool; 3],
    settings: Vec<(StringName, Variant)>,
    groups: Vec<String>,
}

impl Layer {
    /// `is_visible` tells whether its parents let it be seen too.
    pub fn read(map: &Gd<GridMap>, is_visible: bool, solid_layers: u32) -> Self {
        // Godot's own groups and metadata begin with an underscore.
        let is_setting = |name: &StringName| {
            let name = name.to_string();
            !NOT_SETTINGS.contains(&&*name)
                && !name.starts_with("metadata/_")
                && !name.starts_with('_')
        };
        let setting = |name: StringName| {
            let value = if name == "visible" {
                is_visible.to_variant()
            } else {
                map.get(&name)
            };
            (name, value)
        };
        let names = stored_properties(map).into_iter().filter(is_setting);
        let mut groups: Vec<String> = map
            .get_groups()
            .iter_shared()
            .map(|it| it.to_string())
            .collect();
        groups.retain(|group| !group.starts_with('_'));
        groups.sort_unstable();
        let mut settings: Vec<_> = names.map(setting).collect();
        // Setting what a new GridMap has already would be a good part of a small level's time.
        let plain = GridMap::new_alloc();
        settings.retain(|(name, value)| plain.get(name) != *value);
        plain.free();
        Self {
            name: map.get_name().to_string(),
            offset: Vector3::ZERO,
            cell_scale: map.get_cell_scale(),
            collision_layer: map.get_collision_layer(),
            is_solid: map.get_collision_layer() & solid_layers != 0,
            is_baked: map.get("baked_meshes").booleanize(),
            octant_size: map.get_octant_size(),
            is_on_corners: false,
            kept_in_room: None,
            centring: [map.get_center_x(), map.get_center_y(), map.get_center_z()],
            settings,
            groups,
        }
    }

    pub fn has_settings_of(&self, other: &Self) -> bool {
        self.groups == other.groups
            && self.settings.len() == other.settings.len()
            && self
                .settings
                .iter()
                .all(|setting| other.settings.contains(setting))
    }

    /// Whether the cells of both can go into one GridMap.
    pub fn merges_with(&self, other: &Self) -> bool {
        (&self.name, self.is_on_corners, self.kept_in_room.is_some())
            == (
                &other.name,
                other.is_on_corners,
                other.kept_in_room.is_some(),
            )
            && self.has_settings_of(other)
    }

    /// Where, in the GridMap's own space, the mesh in cell (0, 0, 0) has its origin.
    pub fn pivot(&self, cell_size: Vector3) -> Vector3 {
        Vector3::from_array(self.centring.map(f32::from)) * cell_size / 2.0
    }

    /// An empty GridMap with these settings, set so that its cells are those of `grid`.
    pub fn make(&self, name: &str, grid: &Grid, library: &Gd<MeshLibrary>) -> Gd<GridMap> {
        let mut map = GridMap::new_alloc();
        map.set_name(name);
        for (name, value) in &self.settings {
            map.set(name, value);
        }
        let pivot = if self.is_on_corners {
            grid.pivot - grid.to_corner()
        } else {
            grid.pivot
        };
        map.set_position(pivot + self.offset - self.pivot(grid.size));
        map.set_cell_size(grid.size);
        map.set_cell_scale(self.cell_scale);
        map.set_center_x(self.centring[0]);
        map.set_center_y(self.centring[1]);
        map.set_center_z(self.centring[2]);
        map.set_mesh_library(library);
        for group in &self.groups {
            map.add_to_group_ex(group).persistent(true).done();
        }
        map
    }
}
