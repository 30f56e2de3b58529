//! The cells of a room's GridMaps, on one grid.

use std::sync::Arc;

use godot::classes::GridMap;
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::room::geometry::{ItemSolid, LayerSolid, PaintedGrid, Presence, RoomScene};
use undercroft::space::{ItemRole, Orientation, RoomSpec, Tile};
use undercroft::{Cell, Turns};

use super::library::{Libraries, Library, Look};
use super::parts::Part;
use crate::build::{Home, Layer};
use crate::convert::{to_cell, to_vector, turns_basis};
use crate::space::Grid;

/// What tells where a room can be walked.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Collision,
    /// For a room whose floor has no collision.
    Meshes,
    Roles,
}

/// A GridMap that has cells.
pub(super) struct Source {
    path: NodePath,
    layer: Layer,
    grid: Grid,
    library: Arc<Library>,
    turns: Turns,
    presence: Presence,
    /// Its cells cannot go into the level's GridMaps.
    stays: bool,
    /// Each cell, with its position in the library and its orientation.
    cells: Vec<(Cell, usize, Orientation)>,
}

/// A room's GridMaps, as they lie against the one that holds its floor.
#[derive(Default)]
pub struct Painting {
    /// In the space of the room's root.
    pub grid: Option<Grid>,
    /// In the order of the spec's layers.
    pub layers: Vec<Layer>,
    pub main_layer: usize,
    /// The spec's items are the entries of these, one after another.
    pub libraries: Vec<Arc<Library>>,
    /// By roles, how far above its pivot the floor lies, in each cell that has one.
    pub heights: FxHashMap<Cell, f32>,
}

/// Whether a GridMap must stay in its room.
pub(super) fn stays(part: &Part<GridMap>, presence: Presence) -> bool {
    part.node.get_script().is_some() || part.standing.is_moving || presence != Presence::default()
}

impl Source {
    pub fn read(
        part: &Part<GridMap>,
        presence: Presence,
        libraries: &mut Libraries,
    ) -> Result<Option<Self>, String> {
        let (map, path, transform) = (&part.node, &part.path, part.standing.transform);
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
                    "GridMap \"{path}\" is scaled, tilted or far off. Reset its transform and \
                 cell_scale, or only move it and give it quarter turns about Y"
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
            layer: Layer::read(map, part.standing.is_visible),
            grid: Grid {
                size: (turns_basis(turns) * map.get_cell_size()).abs(),
                pivot: transform * pivot,
                bottom: -pivot.y,
                ground: -pivot.y,
            },
            stays: stays(part, presence),
            library,
            turns,
            presence,
            cells,
        }))
    }

    fn count(&self, is_counted: impl Fn(usize) -> bool) -> usize {
        self.cells.iter().filter(|cell| is_counted(cell.1)).count()
    }

    /// How many of its tiles are floors, and how many are blocks.
    fn ground(&self, reading: Reading) -> [usize; 2] {
        if reading != Reading::Collision {
            let looks = self.library.looks();
            return [ItemRole::Floor, ItemRole::Block]
                .map(|role| self.count(|it| looks[it].item.role == role));
        }
        let cell = self.grid.size / self.layer.cell_scale;
        let shape = |entry: &super::library::Entry| {
            let [width, height, depth] = entry.solid.collider.bounds().size();
            let is_wide =
                self.layer.collision_layer != 0 && width > 0.8 * cell.x && depth > 0.8 * cell.z;
            is_wide.then_some(height < 0.5 * cell.y)
        };
        let is_flat: Vec<Option<bool>> = self.library.entries.iter().map(shape).collect();
        [true, false].map(|wanted| self.count(|entry| is_flat[entry] == Some(wanted)))
    }

    /// Whether any of its tiles has collision to stand on.
    pub fn has_solid_ground(&self) -> bool {
        self.ground(Reading::Collision) != [0; 2]
    }
}

impl Painting {
    /// Adds the layers, their items and their tiles to `spec`, and their collision to `scene`.
    pub(super) fn new(
        sources: &[Source],
        reading: Reading,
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
        let mut painting = Self {
            main_layer,
            ..Self::default()
        };
        for source in sources {
            painting.add(source, main, reading, spec, scene)?;
        }
        if reading == Reading::Roles {
            painting.find_heights(spec, &mut grid);
        }
        Ok(Self {
            grid: Some(grid),
            ..painting
        })
    }

    fn add(
        &mut self,
        source: &Source,
        main: &Source,
        reading: Reading,
        spec: &mut RoomSpec,
        scene: &mut RoomScene,
    ) -> Result<(), String> {
        let (own, grid) = (source.grid, main.grid);
        if own.size != grid.size {
            return Err(format!(
                "GridMap \"{}\" has the cell size {}, but \"{}\" has {}. Give every GridMap the same",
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
        layer.home = source.stays.then(|| Home {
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
            has_collision: layer.collision_layer != 0 || reading == Reading::Meshes,
            items,
            group: twin.filter(|_| !source.stays).unwrap_or(number),
            presence: source.presence,
        });
        self.layers.push(layer);
        Ok(())
    }

    /// The positions of a library's items among the room's, to which they are added if they are new.
    fn items_of(
        &mut self,
        library: &Arc<Library>,
        reading: Reading,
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
            let needs_look = reading != Reading::Collision
                || (is_bare && entry.solid.assigned == Some(ItemRole::Stairs));
            let look = needs_look.then(|| &library.looks()[number]);
            let is_solid = |look: &&Look| {
                reading == Reading::Meshes && is_bare && look.item.role != ItemRole::Decor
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
        let looks: Vec<&Look> = self
            .libraries
            .iter()
            .flat_map(|library| library.looks())
            .collect();
        let (mut floors, mut blocks) = (Vec::new(), Vec::new());
        for tile in &spec.tiles {
            let look = looks[tile.item];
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
