//! A style's pieces as the items of one MeshLibrary.

use std::sync::Arc;

use godot::classes::{BoxShape3D, ConvexPolygonShape3D, MeshLibrary};
use godot::prelude::*;
use undercroft::style::Abilities;
use undercroft::style::assemble::{Solid, Tileset};
use undercroft::style::mesh::Mesh;
use undercroft::style::pieces::Piece;

use super::doors;
use super::measured::MeasuredPieces;

/// All that is needed to make rooms of one style and cell size.
pub struct Pack {
    /// What messages call its style.
    name: String,
    pub(super) measured: Arc<MeasuredPieces>,
    pub(super) tileset: Tileset,
    pub(super) library: Gd<MeshLibrary>,
    doors: Vec<(&'static str, Gd<PackedScene>)>,
}

fn shape_of(solid: &Solid) -> [Variant; 2] {
    match solid {
        Solid::Box(bounds) => {
            let mut shape = BoxShape3D::new_gd();
            shape.set_size(Vector3::from_array(bounds.size()));
            let place = Transform3D::IDENTITY.translated(Vector3::from_array(bounds.middle()));
            [shape.to_variant(), place.to_variant()]
        }
        Solid::Hull(points) => {
            let mut shape = ConvexPolygonShape3D::new_gd();
            shape.set_points(&points.iter().copied().map(Vector3::from_array).collect());
            [shape.to_variant(), Transform3D::IDENTITY.to_variant()]
        }
    }
}

impl Pack {
    pub(super) fn new(
        name: String,
        measured: Arc<MeasuredPieces>,
        cell_size: Option<Vector3>,
    ) -> Result<Self, String> {
        let sentence = |clause: &String| format!("{name}: {clause}.");
        let errors = Vec::from_iter(
            measured
                .pieces
                .iter()
                .filter_map(|it| it.as_ref().err())
                .map(sentence),
        );
        if !errors.is_empty() {
            return Err(errors.join("\n"));
        }
        let pieces: Vec<Piece> = measured.pieces.iter().flatten().cloned().collect();
        let mut tileset =
            Tileset::new(&pieces, cell_size.map(|it| it.to_array())).map_err(|it| sentence(&it))?;
        tileset.warnings = tileset.warnings.iter().map(sentence).collect();
        let mut library = MeshLibrary::new_gd();
        for (item, id) in tileset.items.iter_mut().zip(0..) {
            library.create_item(id);
            library.set_item_name(id, &item.name());
            library.set_item_mesh(id, measured.materials.build(&item.mesh).as_ref());
            let shapes: VarArray = item.solids.iter().flat_map(shape_of).collect();
            library.set_item_shapes(id, &shapes);
            // Godot has the triangles now.
            item.mesh = Mesh {
                anchors: std::mem::take(&mut item.mesh.anchors),
                ..Mesh::default()
            };
        }
        Ok(Self {
            doors: doors::scenes(&tileset.doors, &measured.materials),
            name,
            measured,
            tileset,
            library,
        })
    }

    pub fn abilities(&self) -> Abilities {
        self.tileset.abilities
    }

    pub fn warnings(&self) -> &[String] {
        &self.tileset.warnings
    }

    /// Refuses an agent that is too large for the pieces.
    pub fn check_agent(&self, radius: f32, height: f32) -> Result<(), String> {
        let checked = self.tileset.check_agent(radius, height);
        checked.map_err(|clause| format!("{}: {clause}.", self.name))
    }

    /// The style's own scene for a kind of door.
    pub fn door_scene(&self, kind: &str) -> Option<Gd<PackedScene>> {
        let found = self.doors.iter().find(|(own, _)| *own == kind);
        found.map(|(_, scene)| scene.clone())
    }
}
