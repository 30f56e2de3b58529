//! The cells of a room's GridMaps, on one grid.

use std::sync::Arc;

use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::room::geometry::{ItemSolid, LayerSolid, PaintedGrid, RoomScene};
use undercroft::room::{ItemRole, Orientation, RoomSpec, Tile};
use undercroft::{Cell, Turns};

use super::grid::Grid;
use super::grid_map::{GridMapCells, ReadFrom};
use super::layer::{KeptInRoom, Layer};
use super::library::{ItemMesh, Library};
use crate::common::convert::to_vector;

/// A room's GridMaps, aligned with the one that holds its floor.
#[derive(Default)]
pub struct RoomGridMaps {
    /// In the space of the room's root.
    pub grid: Option<Grid>,
    /// In the order of the spec's layers.
    pub layers: Vec<Layer>,
    pub main_layer: usize,
    /// The spec's items are the entries of these, one after another.
    pub libraries: Vec<Arc<Library>>,
    /// For a room read from roles: the height of the floor above each cell's pivot.
    pub heights: FxHashMap<Cell, f32>,
}

impl RoomGridMaps {
    /// Adds the layers, their items and their tiles to `spec`, and their collision to `scene`.
    pub(super) fn new(
        sources: &[GridMapCells],
        reading: ReadFrom,
        spec: &mut RoomSpec,
        scene: &mut RoomScene,
    ) -> Result<Self, String> {
        let Some(main_layer) = (0..sources.len())
            .rev()
            .max_by_key(|&n| sources[n].ground(reading))
        else {
            return Ok(Self::default());
        };
        let (main, mut grid) = (&sources[main_layer], sources[main_layer].grid);
        spec.cell_size = grid.size.to_array();
        scene.grid = Some(PaintedGrid {
            pivot: grid.pivot.to_array(),
            size: spec.cell_size,
            bottom: grid.bottom,
        });
        let mut grid_maps = Self {
            main_layer,
            ..Self::default()
        };
        for source in sources {
            grid_maps.add(source, main, reading, spec, scene)?;
        }
        if reading == ReadFrom::Roles {
            grid_maps.find_heights(spec, &mut grid);
        }
        Ok(Self {
            grid: Some(grid),
            ..grid_maps
        })
    }

    fn add(
        &mut self,
        source: &GridMapCells,
        main: &GridMapCells,
        reading: ReadFrom,
        spec: &mut RoomSpec,
        scene: &mut RoomScene,
    ) -> Result<(), String> {
        let (own, grid) = (source.grid, main.grid);
        if own.size != grid.size {
            return Err(format!(
                "GridMap \"{}\" has the cell size {}, but \"{}\" has {}. Give every GridMap the \
                 same cell size",
                source.path, own.size, main.path, grid.size
            ));
        }
        // Only moving a layer changes which cells its tiles are in. Centring it does not.
        let moved = (own.pivot - grid.pivot + Vector3::UP * (own.bottom - grid.bottom)) / grid.size;
        // Half a cell, as for pillars on corners, is no move.
        let whole = moved
            .to_array()
            .map(|cells| (cells - cells.signum() * 1e-3).round() as i32);
        let shift = Cell::from(whole.map(|cells| cells.clamp(-1 << 20, 1 << 20)));

        let items = self.items_of(&source.library, reading, spec, scene);
        let number = spec.layers.len();
        spec.tiles
            .extend(source.cells.iter().map(|&(cell, entry, orientation)| Tile {
                layer: number,
                cell: cell.turned(source.turns) + shift,
                item: items.start + entry,
                orientation: orientation.turned(source.turns),
            }));
        let mut layer = source.layer.clone();
        for number in 2.. {
            if !spec.layers.contains(&layer.name) {
                break;
            }
            layer.name = format!("{}{number}", source.layer.name);
        }
        spec.layers.push(layer.name.clone());
        layer.offset = own.pivot - grid.pivot - to_vector(shift).to_vector3() * grid.size;
        layer.kept_in_room = source.stays.then(|| KeptInRoom {
            path: source.path.clone(),
            turns: source.turns,
            shift,
        });
        let twin = self
            .layers
            .iter()
            .position(|other| other.has_settings_of(&layer));
        scene.layers.push(LayerSolid {
            origin: (grid.pivot + layer.offset).to_array(),
            scale: layer.cell_scale,
            has_collision: layer.is_solid || reading == ReadFrom::Meshes,
            items,
            group: twin.filter(|_| !source.stays).unwrap_or(number),
            presence: source.presence,
        });
        scene.baked_layers.extend(layer.is_baked.then_some(number));
        self.layers.push(layer);
        Ok(())
    }

    /// The positions of a library's items among the room's, to which they are added if they are
    /// new.
    fn items_of(
        &mut self,
        library: &Arc<Library>,
        reading: ReadFrom,
        spec: &mut RoomSpec,
        scene: &mut RoomScene,
    ) -> std::ops::Range<usize> {
        let known = self
            .libraries
            .iter()
            .position(|old| Arc::ptr_eq(old, library));
        let before = &self.libraries[..known.unwrap_or(self.libraries.len())];
        let first: usize = before.iter().map(|library| library.entries.len()).sum();
        for (number, entry) in library
            .entries
            .iter()
            .enumerate()
            .filter(|_| known.is_none())
        {
            let is_bare = entry.solid.collider.triangles.is_empty();
            let needs_look = reading != ReadFrom::Collision
                || (is_bare && entry.solid.assigned == Some(ItemRole::Stairs));
            let look = needs_look.then(|| &library.meshes()[number]);
            let is_solid = |look: &&ItemMesh| {
                reading == ReadFrom::Meshes && is_bare && look.item.role != ItemRole::Decor
            };
            let collider = look
                .filter(is_solid)
                .map_or(&entry.solid.collider, |look| &look.collider);
            spec.items
                .push(look.map_or(&entry.item, |look| &look.item).clone());
            scene.items.push(ItemSolid {
                collider: Arc::clone(collider),
                ..entry.solid
            });
        }
        self.libraries
            .extend(known.is_none().then(|| Arc::clone(library)));
        first..first + library.entries.len()
    }

    /// Finds the height of the floor in each cell, from the meshes. The usual one goes into `grid`.
    fn find_heights(&mut self, spec: &RoomSpec, grid: &mut Grid) {
        let meshes: Vec<&ItemMesh> = self
            .libraries
            .iter()
            .flat_map(|library| library.meshes())
            .collect();
        let (mut floors, mut blocks) = (Vec::new(), Vec::new());
        for tile in &spec.tiles {
            let look = meshes[tile.item];
            let is_upright = Turns::ALL
                .into_iter()
                .any(|turns| Orientation::default().turned(turns) == tile.orientation);
            let (rise, usual) = match look.item.role {
                ItemRole::Floor if is_upright => (0, 0.0),
                ItemRole::Stairs if is_upright => (0, 0.5),
                ItemRole::Block => (1, 0.0),
                _ => continue,
            };
            let height = look
                .surface
                .map_or(grid.bottom + usual * grid.size.y, |top| {
                    (top - rise as f32) * grid.size.y + self.layers[tile.layer].offset.y
                });
            let highest = self
                .heights
                .entry(tile.cell + Cell::UP * rise)
                .or_insert(height);
            *highest = highest.max(height);
            match look.item.role {
                ItemRole::Floor => floors.push(height),
                ItemRole::Block => blocks.push(height),
                _ => {}
            }
        }
        // Where there is floor, blocks are most likely walls.
        let mut flat = if floors.is_empty() { blocks } else { floors };
        flat.sort_by(f32::total_cmp);
        grid.ground = flat.get(flat.len() / 2).copied().unwrap_or(grid.bottom);
        grid.bottom = grid.bottom.min(grid.ground);
    }
}
