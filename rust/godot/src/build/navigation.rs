//! Turning a navigation mesh into a node, a few polygons at a time.
//!
//! The classes are named in text, because gdext leaves them out as experimental.

use std::collections::{BTreeMap, BTreeSet};

use godot::classes::{ClassDb, ProjectSettings};
use godot::prelude::*;
use undercroft::layout::Layout;
use undercroft::level::NavigationMesh;
use undercroft::mission::DoorKind;

use crate::common::report::warn;
use crate::kit::RoomSet;

const POLYGONS_PER_STEP: usize = 256;
/// How far from a door its link begins and ends, in metres.
const LINK_REACH: f32 = 1.0;

pub struct RegionBuilder {
    mesh: NavigationMesh,
    polygons: VarArray,
}

impl RegionBuilder {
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

    /// The `NavigationRegion3D`, in the builder's space and with no mesh yet. Logs the mesh's
    /// warnings.
    pub fn finish(mut self, set: &RoomSet) -> Option<(Gd<Node3D>, NavigationPolygons)> {
        while self.step() {}
        for warning in &self.mesh.warnings {
            warn(warning);
        }
        let mut region: Gd<Node3D> = ClassDb::singleton()
            .instantiate("NavigationRegion3D")
            .try_to()
            .ok()?;
        region.set_name("Navigation");
        region.set_position(set.grid.origin());
        // The mesh is whole, and looking for gaps takes time by the square of its outer edges.
        region.set("use_edge_connections", &false.to_variant());
        let polygons = NavigationPolygons {
            vertices: self
                .mesh
                .vertices
                .iter()
                .copied()
                .map(Vector3::from_array)
                .collect(),
            polygons: self.polygons,
            doors: self.mesh.doors,
        };
        Some((region, polygons))
    }
}

/// A level's whole navigation mesh, from which doors can be cut.
#[derive(Clone)]
pub struct NavigationPolygons {
    vertices: PackedVector3Array,
    polygons: VarArray,
    doors: Vec<Vec<usize>>,
}

impl NavigationPolygons {
    /// Gives a region a mesh that leads through no door that is shut or one-way. `shut` has what
    /// the game has set. Until it sets a door that has a direction, only its link leads through.
    pub fn fill(&self, region: &Gd<Node3D>, layout: &Layout, shut: &BTreeMap<usize, bool>) {
        let Ok(mut mesh) = ClassDb::singleton()
            .instantiate("NavigationMesh")
            .try_to::<Gd<Resource>>()
        else {
            return;
        };

        let is_cut = |door: usize| match layout.door_kind(door) {
            DoorKind::OneWay => true,
            DoorKind::Shortcut => shut.get(&door) != Some(&false),
            _ => shut.get(&door) == Some(&true),
        };
        for door in layout.door_nodes().iter().map(|it| it.door) {
            if let Some(mut link) = region.get_node_or_null(&link_name(door)) {
                let is_enabled = is_cut(door) && shut.get(&door) != Some(&true);
                link.set("enabled", &is_enabled.to_variant());
            }
        }
        let cut: BTreeSet<usize> = (0..self.doors.len())
            .filter(|&door| is_cut(door))
            .flat_map(|door| &self.doors[door])
            .copied()
            .collect();
        let mut polygons = self.polygons.duplicate_shallow();
        for &number in cut.iter().rev() {
            polygons.remove(number);
        }
        mesh.set("vertices", &self.vertices.to_variant());
        mesh.set("polygons", &polygons.to_variant());
        // The map warns of a mesh whose cells differ from its own.
        for name in ["cell_size", "cell_height"] {
            let setting = format!("navigation/3d/default_{name}");
            mesh.set(name, &ProjectSettings::singleton().get_setting(&setting));
        }
        region.clone().set("navigation_mesh", &mesh.to_variant());
    }
}

fn link_name(door: usize) -> String {
    format!("Door{door}")
}

/// Gives a region a one-way link across each door that has a direction.
pub fn add_door_links(region: &Gd<Node3D>, set: &RoomSet, layout: &Layout) {
    for door in layout.door_nodes().iter().map(|it| it.door) {
        if !matches!(
            layout.door_kind(door),
            DoorKind::OneWay | DoorKind::Shortcut
        ) {
            continue;
        }
        let link = ClassDb::singleton().instantiate("NavigationLink3D");
        let Ok(mut link) = link.try_to::<Gd<Node3D>>() else {
            continue;
        };
        let (threshold, _) = set.door(layout, &layout.doors()[door]);
        link.set_name(&link_name(door));
        link.set_transform(threshold.translated(-region.get_position()));
        link.set("bidirectional", &false.to_variant());
        link.set("start_position", &(Vector3::BACK * LINK_REACH).to_variant());
        link.set(
            "end_position",
            &(Vector3::FORWARD * LINK_REACH).to_variant(),
        );
        region.clone().add_child(&link);
    }
}
