//! Turning a navigation mesh into a node, a few polygons at a time.
//!
//! The classes are named in text, since the bindings leave them out as experimental.

use godot::classes::{ClassDb, ProjectSettings};
use godot::prelude::*;
use undercroft::space::NavigationMesh;

use crate::space::RoomSet;

const POLYGONS_PER_STEP: usize = 256;

pub struct RegionDraft {
    mesh: NavigationMesh,
    polygons: VarArray,
}

impl RegionDraft {
    pub fn new(mesh: NavigationMesh) -> Self {
        let polygons = VarArray::new();
        Self { mesh, polygons }
    }

    /// Converts some polygons. Returns `false` once there are none left.
    pub fn step(&mut self) -> bool {
        let left = &self.mesh.polygons[self.polygons.len()..];
        for polygon in left.iter().take(POLYGONS_PER_STEP) {
            let indices: PackedInt32Array = polygon.iter().map(|&index| index as i32).collect();
            self.polygons.push(&indices.to_variant());
        }
        !left.is_empty()
    }

    /// The `NavigationRegion3D`, in the builder's space. Logs the mesh's warnings.
    pub fn finish(mut self, set: &RoomSet) -> Option<Gd<Node3D>> {
        while self.step() {}
        for warning in &self.mesh.warnings {
            godot_warn!("{warning}");
        }
        let create = |class: &str| ClassDb::singleton().instantiate(class);
        let mut mesh: Gd<Resource> = create("NavigationMesh").try_to().ok()?;
        let vertices = self.mesh.vertices.iter().copied().map(Vector3::from_array);
        mesh.set("vertices", &PackedArray::from_iter(vertices).to_variant());
        mesh.set("polygons", &self.polygons.to_variant());
        // The map warns of a mesh whose cells differ from its own.
        for name in ["cell_size", "cell_height"] {
            let setting = format!("navigation/3d/default_{name}");
            mesh.set(name, &ProjectSettings::singleton().get_setting(&setting));
        }
        let mut region: Gd<Node3D> = create("NavigationRegion3D").try_to().ok()?;
        region.set_name("Navigation");
        region.set_position(set.grid.pivot + Vector3::UP * set.grid.ground);
        // The mesh is whole, and looking for gaps takes time by the square of its outer edges.
        region.set("use_edge_connections", &false.to_variant());
        region.set("navigation_mesh", &mesh.to_variant());
        Some(region)
    }
}
