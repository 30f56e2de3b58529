//! A plan as an ordinary room of GridMaps and markers.

use godot::classes::{CollisionObject3D, GridMap};
use godot::prelude::*;
use undercroft::style::assemble::PlacedAnchor;
use undercroft::style::plan::Plan;
use undercroft::{Cell, Side};

use super::pack::Pack;
use crate::authoring::{ConnectionMarker, RoomVolume};
use crate::common::convert::{side_basis, to_vector};
use crate::common::objects::all_under;
use crate::read::{ReadFrom, RoomScan};

/// A marker stands this share of a cell from the cell's middle.
const MARKER_REACH: f32 = 0.45;

fn adopt(root: &mut Gd<RoomVolume>, child: &Gd<impl Inherits<Node>>, name: &str) {
    let mut child: Gd<Node> = child.clone().upcast();
    child.set_name(name);
    root.add_child_ex(&child).force_readable_name(true).done();
    for mut node in all_under::<Node>(&child) {
        node.set_scene_file_path("");
        node.set_owner(&*root);
    }
}

impl Pack {
    pub(super) fn cell_size(&self) -> Vector3 {
        Vector3::from_array(self.abilities().cell_size)
    }

    /// An empty GridMap, whose cell (0, 0, 0) has the middle of its floor at the origin.
    fn layer(&self) -> Gd<GridMap> {
        let mut map = GridMap::new_alloc();
        map.set_cell_size(self.cell_size());
        map.set_center_y(false);
        map.set_mesh_library(&self.library);
        map
    }

    /// The middle of the floor of a cell of [`Self::layer`].
    fn floor_of(&self, cell: Cell) -> Vector3 {
        (to_vector(cell).to_vector3() + Vector3::new(0.5, 0.0, 0.5)) * self.cell_size()
    }

    /// The name, place and way out of each marker.
    fn markers(&self, plan: &Plan) -> Vec<(String, Vector3, Side)> {
        let marker = |(&(cell, side), number): (&(Cell, Side), u32)| {
            let out = to_vector(side.step()).to_vector3() * self.cell_size() * MARKER_REACH;
            (format!("Doorway{number}"), self.floor_of(cell) + out, side)
        };
        plan.doorways().iter().zip(1..).map(marker).collect()
    }

    /// The scan of [`Self::volume`], without making its nodes. `sample` is that of another room of
    /// this pack. There is none if the room has more than cells, or if the sample has a flaw.
    pub fn scan_like(
        &self,
        sample: &RoomScan,
        name: &str,
        plan: &Plan,
        seed: u64,
    ) -> Option<RoomScan> {
        let painting = self.tileset.paint(plan, seed);
        let cells = (&painting.layers[..], &painting.tiles[..]);
        (painting.anchors.is_empty() && sample.reading == ReadFrom::Collision)
            .then(|| sample.repainted(name, cells, &self.markers(plan)))
    }

    /// The room has a marker for each of the plan's doorways, in their order.
    pub fn volume(&self, plan: &Plan, seed: u64) -> Gd<RoomVolume> {
        let painting = self.tileset.paint(plan, seed);
        let mut root = RoomVolume::new_alloc();
        root.set_name("Room");
        root.set("open_sky", &(!self.abilities().has_ceilings).to_variant());
        let mut maps = Vec::from_iter(painting.layers.iter().map(|_| self.layer()));
        for tile in &painting.tiles {
            let call = maps[tile.layer].set_cell_item_ex(to_vector(tile.cell), tile.item as i32);
            call.orientation(tile.orientation.index().into()).done();
        }
        for (map, name) in maps.iter().zip(&painting.layers) {
            adopt(&mut root, map, name);
        }
        let mut markers = Vec::new();
        for (name, point, side) in self.markers(plan) {
            let mut marker = ConnectionMarker::new_alloc();
            marker.set_transform(Transform3D::new(side_basis(side), point));
            adopt(&mut root, &marker, &name);
            markers.push(marker);
        }
        for anchor in &painting.anchors {
            let Some(node) = self.nodes_of(anchor) else {
                continue;
            };
            adopt(&mut root, &node, "Piece");
            let path = NodePath::from(&format!("../{}", node.get_name()));
            let marker = |bits: u64| markers.get(bits.trailing_zeros() as usize).cloned();
            if let Some(mut marker) = marker(anchor.presence.open) {
                marker.bind_mut().when_open.push(&path);
            } else if let Some(mut marker) = marker(anchor.presence.sealed) {
                marker.bind_mut().when_sealed.push(&path);
            }
        }
        root
    }

    /// The lights and scripts of a piece, without the meshes and the collision that its item has.
    fn nodes_of(&self, anchor: &PlacedAnchor) -> Option<Gd<Node3D>> {
        let (slot, piece) = (
            &self.measured.slots[anchor.piece],
            self.measured.pieces[anchor.piece].as_ref().ok()?,
        );
        let mut root = slot.scene.as_ref()?.try_instantiate_as::<Node3D>()?;
        for mut node in all_under::<Node>(&root.clone().upcast()) {
            if node.is_class("StaticBody3D") {
                node.clone()
                    .cast::<CollisionObject3D>()
                    .set_collision_layer(0);
            } else if node.is_class("CSGShape3D") {
                node.set("use_collision", &false.to_variant());
            }
            if !piece.is_scripted
                && (node.is_class("MeshInstance3D") || node.is_class("CSGShape3D"))
            {
                // Hiding it would hide its lights too.
                node.set("layers", &0.to_variant());
                node.set("cast_shadow", &0.to_variant());
            }
        }
        let [x, y, z] = anchor
            .placement
            .axes
            .map(|axis| Vector3::from_array(axis) * slot.scale);
        let origin = Vector3::from_array(anchor.placement.origin) + self.floor_of(Cell::default());
        let own = root.get_transform();
        root.set_transform(Transform3D::from_cols(x, y, z, origin) * own);
        Some(root)
    }
}
