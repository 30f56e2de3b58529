//! Reading the cells of one GridMap.

use std::sync::Arc;

use godot::classes::GridMap;
use godot::prelude::*;
use undercroft::room::geometry::Presence;
use undercroft::room::{ItemRole, Orientation};
use undercroft::{Cell, Turns};

use super::grid::Grid;
use super::layer::Layer;
use super::library::{Libraries, Library, LibraryItem};
use super::scene_nodes::SceneNode;
use crate::common::convert::{to_cell, turns_basis};

/// What a room's floor and walls are read from.
#[derive(Clone, Copy, PartialEq)]
pub enum ReadFrom {
    Collision,
    /// For a room whose floor has no collision.
    Meshes,
    Roles,
}

/// A GridMap that has cells.
pub(super) struct GridMapCells {
    pub path: NodePath,
    pub layer: Layer,
    pub grid: Grid,
    pub library: Arc<Library>,
    pub turns: Turns,
    pub presence: Presence,
    /// Its cells cannot go into the level's GridMaps.
    pub stays: bool,
    /// Each cell, with its position in the library and its orientation.
    pub cells: Vec<(Cell, usize, Orientation)>,
}

/// Whether a GridMap must stay in its room. `is_needed` if another node refers to it.
pub(super) fn stays(part: &SceneNode<GridMap>, presence: Presence, is_needed: bool) -> bool {
    is_needed
        || part.node.get_script().is_some()
        || part.node.get("baked_meshes").booleanize()
        || part.state.is_moving
        || presence != Presence::default()
}

impl GridMapCells {
    pub fn read(
        part: &SceneNode<GridMap>,
        presence: Presence,
        stays: bool,
        libraries: &mut Libraries,
    ) -> Result<Option<Self>, String> {
        let (map, path, transform) = (&part.node, &part.path, part.state.transform);
        let used = map.get_used_cells();
        if used.is_empty() {
            return Ok(None);
        }
        let resource = map.get_mesh_library().ok_or_else(|| {
            format!("GridMap \"{path}\" has cells but no MeshLibrary. Set its mesh_library")
        })?;
        let is_turn = |&turns: &Turns| {
            let rows = turns_basis(turns).rows.into_iter();
            rows.zip(transform.basis.rows)
                .all(|(a, b)| a.distance_to(b) < 1e-3)
        };
        let is_near = transform.origin.length() < 1e6 && map.get_cell_scale() > 0.0;
        let turns = Turns::ALL
            .into_iter()
            .find(is_turn)
            .filter(|_| is_near)
            .ok_or_else(|| {
                format!(
                    "GridMap \"{path}\" is scaled, tilted or too far from the origin. Reset its \
                     transform and cell_scale. It may only be moved, and rotated by quarter turns \
                     around Y"
                )
            })?;
        let library = libraries.get(&resource, map.get_cell_size() / map.get_cell_scale());
        let read = |cell: Vector3i| {
            let id = map.get_cell_item(cell);
            let index = u8::try_from(map.get_cell_item_orientation(cell)).ok();
            let orientation = index.and_then(|index| Orientation::try_from(index).ok());
            let (entry, orientation) =
                library.position_of(id).zip(orientation).ok_or_else(|| {
                    format!(
                        "cell {cell} of GridMap \"{path}\" holds item {id}, which its MeshLibrary \
                     lacks, or has no valid orientation. Repaint or erase that cell"
                    )
                })?;
            Ok((to_cell(cell), entry, orientation))
        };
        let cells = used
            .iter_shared()
            .map(read)
            .collect::<Result<_, String>>()?;
        let pivot = map.map_to_local(Vector3i::ZERO);
        Ok(Some(Self {
            path: path.clone(),
            layer: Layer::read(map, part.state.is_visible, libraries.solid_layers),
            grid: Grid {
                size: (turns_basis(turns) * map.get_cell_size()).abs(),
                pivot: transform * pivot,
                bottom: -pivot.y,
                ground: -pivot.y,
            },
            stays,
            library,
            turns,
            presence,
            cells,
        }))
    }

    /// Why its collision is not read exactly, for each painted item.
    pub fn doubts(&self) -> impl Iterator<Item = String> {
        let entries = self.library.entries.iter().enumerate();
        entries.filter_map(|(number, entry)| {
            let flaw = entry.flaw.filter(|_| self.layer.is_solid)?;
            let (item, path) = (&entry.item.name, &self.path);
            (self.count(|it| it == number) > 0)
                .then(|| format!("item \"{item}\" of GridMap \"{path}\" {flaw}"))
        })
    }

    fn count(&self, is_counted: impl Fn(usize) -> bool) -> usize {
        self.cells.iter().filter(|cell| is_counted(cell.1)).count()
    }

    /// How many of its tiles are floors, and how many are blocks.
    pub fn ground(&self, reading: ReadFrom) -> [usize; 2] {
        if reading != ReadFrom::Collision {
            let meshes = self.library.meshes();
            return [ItemRole::Floor, ItemRole::Block]
                .map(|role| self.count(|it| meshes[it].item.role == role));
        }
        let cell = self.grid.size / self.layer.cell_scale;
        let shape = |entry: &LibraryItem| {
            let [width, height, depth] = entry.solid.collider.bounds().size();
            let is_wide = self.layer.is_solid && width > 0.8 * cell.x && depth > 0.8 * cell.z;
            is_wide.then_some(height < 0.5 * cell.y)
        };
        let is_flat: Vec<Option<bool>> = self.library.entries.iter().map(shape).collect();
        [true, false].map(|wanted| self.count(|entry| is_flat[entry] == Some(wanted)))
    }

    pub fn has_collision(&self) -> bool {
        let is_solid = |it: usize| !self.library.entries[it].solid.collider.triangles.is_empty();
        self.layer.is_solid && self.count(is_solid) > 0
    }

    /// Whether any of its tiles has collision to stand on.
    pub fn has_solid_ground(&self) -> bool {
        self.ground(ReadFrom::Collision) != [0; 2]
    }
}
