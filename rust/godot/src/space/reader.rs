//! Reading a room's nodes into plain data.

use std::sync::Arc;

use godot::classes::{CollisionShape3D, GridMap, Shape3D};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::evolve::{Intent, Reservation};
use undercroft::space::{ItemRole, Orientation, RoomSpec, Template, Tile};
use undercroft::{Cell, Side, Turns};

use super::RoomVolume;
use super::grid::Grid;
use super::layer::Layer;
use super::library::{Entry, Libraries, Library};
use super::parts::{Part, Parts};
use super::props::Props;
use crate::convert::{to_cell, to_vector, turns_basis};
use crate::evolve::{EncounterProfile, ReservedCells};

/// A checked room, with all that is needed to build it without its scene.
pub struct Room {
    pub template: Arc<Template>,
    /// In the space of the room's root.
    pub grid: Grid,
    /// In the order of the spec's layers.
    pub(super) layers: Vec<Layer>,
    /// The layer that holds the floor, whose cells are the room's.
    pub(super) main_layer: usize,
    /// The spec's items are the entries of these, one after another.
    pub(super) libraries: Vec<Arc<Library>>,
    pub(super) props: Option<Props>,
    /// The collision of its props, in the space of its root.
    pub(super) shapes: Vec<(Gd<Shape3D>, Transform3D)>,
    /// How far above its pivot the floor lies, in each cell that has one.
    heights: FxHashMap<Cell, f32>,
    profile: Option<Gd<EncounterProfile>>,
    reserved: Vec<Reservation>,
}

/// A GridMap that has cells.
struct Source<'a> {
    part: &'a Part<GridMap>,
    library: Arc<Library>,
    turns: Turns,
    /// Each cell, with its position in the library and its orientation.
    cells: Vec<(Cell, usize, Orientation)>,
}

impl Room {
    /// Reads a room and leaves it as it is. The error has a message for each fault.
    pub(super) fn read(
        volume: &Gd<RoomVolume>,
        parts: &Parts,
        name: &str,
        libraries: &mut Libraries,
    ) -> Result<Self, Vec<String>> {
        let in_room = |fault: String| vec![format!("Room \"{name}\": {fault}.")];
        let mut spec = volume.bind().spec(name).map_err(in_room)?;
        let sources = (parts.layers.iter())
            .filter_map(|part| Source::read(part, libraries).transpose())
            .collect::<Result<Vec<_>, _>>()
            .map_err(in_room)?;
        let main_layer = main_layer(&sources)
            .ok_or_else(|| "it has no cells. Paint a floor in a GridMap under its root".to_owned())
            .map_err(in_room)?;
        let mut grid = sources[main_layer].grid();
        spec.cell_size = grid.size.to_array();

        let (mut layers, mut used) = (Vec::new(), Vec::new());
        for source in &sources {
            let layer = source.paint(&sources[main_layer], &grid, &mut spec, &mut used);
            layers.push(layer.map_err(in_room)?);
        }
        let heights = heights(&spec, &layers, &used, &mut grid);

        for marker in &parts.markers {
            let (cell, side) = locate(marker, &grid).map_err(in_room)?;
            (spec.markers).push(marker.node.bind().spec(marker.path.to_string(), cell, side));
        }
        let reserve = |part: &Part<ReservedCells>| {
            let (cell, side) = locate(part, &grid)?;
            Ok(part.node.bind().reservation(cell, side))
        };
        let reserved = parts.reserved.iter().map(reserve).collect::<Result<_, _>>();
        let shape = |part: &Part<CollisionShape3D>| {
            let shape = part.node.get_shape().filter(|_| !part.node.is_disabled());
            shape.zip(Some(part.transform))
        };
        Ok(Self {
            shapes: parts.shapes.iter().filter_map(shape).collect(),
            reserved: reserved.map_err(in_room)?,
            template: Arc::new(Template::new(spec).map_err(|error| error.messages().to_vec())?),
            grid,
            layers,
            main_layer,
            libraries: used,
            props: None,
            heights,
            profile: volume.bind().profile(),
        })
    }

    /// What the room asks of evolution, by its profile as that stands now.
    pub fn intent(&self) -> Intent {
        let profile = (self.profile.as_ref()).map(|profile| profile.bind().to_core());
        Intent::new(profile, self.reserved.clone())
    }

    /// The middle of the floor of one of the room's own cells, in the space of its root.
    pub fn stand(&self, cell: Cell) -> Vector3 {
        let height = self.heights.get(&cell).unwrap_or(&self.grid.ground);
        self.grid.pivot_of(cell) + Vector3::UP * *height
    }
}

impl<'a> Source<'a> {
    fn read(part: &'a Part<GridMap>, libraries: &mut Libraries) -> Result<Option<Self>, String> {
        let (map, path) = (&part.node, &part.path);
        let used = map.get_used_cells();
        if used.is_empty() {
            return Ok(None);
        }
        let resource = map.get_mesh_library().ok_or_else(|| {
            format!("GridMap \"{path}\" has cells but no MeshLibrary. Set its mesh_library")
        })?;
        let is_turn = |&turns: &Turns| {
            let rows = turns_basis(turns).rows.into_iter();
            (rows.zip(part.transform.basis.rows)).all(|(a, b)| a.distance_to(b) < 1e-3)
        };
        let is_near = part.transform.origin.length() < 1e6 && map.get_cell_scale() > 0.0;
        let turns =
            (Turns::ALL.into_iter().find(is_turn).filter(|_| is_near)).ok_or_else(|| {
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
        Ok(Some(Self {
            part,
            library,
            turns,
            cells,
        }))
    }

    fn count(&self, role: ItemRole) -> usize {
        let has_role = |entry: usize| self.library.entries[entry].item.role == role;
        self.cells.iter().filter(|cell| has_role(cell.1)).count()
    }

    fn grid(&self) -> Grid {
        let map = &self.part.node;
        let pivot = map.map_to_local(Vector3i::ZERO);
        Grid {
            size: (turns_basis(self.turns) * map.get_cell_size()).abs(),
            pivot: self.part.transform * pivot,
            bottom: -pivot.y,
            ground: -pivot.y,
        }
    }

    /// Adds this layer, its items and its tiles to `spec`.
    fn paint(
        &self,
        main: &Self,
        grid: &Grid,
        spec: &mut RoomSpec,
        used: &mut Vec<Arc<Library>>,
    ) -> Result<Layer, String> {
        let own = self.grid();
        if own.size != grid.size {
            let (path, other) = (&self.part.path, &main.part.path);
            return Err(format!(
                "GridMap \"{path}\" has the cell size {}, but \"{other}\" has {}. Give every \
                 GridMap the same",
                own.size, grid.size
            ));
        }
        // Only moving a layer changes which cells its tiles are in. Centring it does not.
        let moved = (own.pivot - grid.pivot + Vector3::UP * (own.bottom - grid.bottom)) / grid.size;
        // Half a cell, as for pillars on corners, is no move.
        let whole = (moved.to_array()).map(|cells| (cells - cells.signum() * 1e-3).round() as i32);
        let shift = Cell::from(whole.map(|cells| cells.clamp(-1 << 20, 1 << 20)));

        let known = (used.iter()).position(|library| Arc::ptr_eq(library, &self.library));
        let before = &used[..known.unwrap_or(used.len())];
        let first_item: usize = before.iter().map(|library| library.entries.len()).sum();
        if known.is_none() {
            used.push(Arc::clone(&self.library));
            (spec.items).extend(self.library.entries.iter().map(|entry| entry.item.clone()));
        }
        let layer = spec.layers.len();
        (spec.tiles).extend(self.cells.iter().map(|&(cell, entry, orientation)| Tile {
            layer,
            cell: cell.turned(self.turns) + shift,
            item: first_item + entry,
            orientation: orientation.turned(self.turns),
        }));

        let base = self.part.node.get_name().to_string();
        let mut name = base.clone();
        for number in 2.. {
            if !spec.layers.contains(&name) {
                break;
            }
            name = format!("{base}{number}");
        }
        spec.layers.push(name.clone());
        let mut layer = Layer::read(name, &self.part.node);
        layer.offset = own.pivot - grid.pivot - to_vector(shift).to_vector3() * grid.size;
        Ok(layer)
    }
}

/// The layer with the most floor, or else with the most blocks.
fn main_layer(sources: &[Source]) -> Option<usize> {
    let ground =
        |&index: &usize| [ItemRole::Floor, ItemRole::Block].map(|r| sources[index].count(r));
    (0..sources.len()).rev().max_by_key(ground)
}

/// The grid of a room that cannot be read yet, if any of it is painted.
pub fn draft_grid(volume: &Gd<RoomVolume>) -> Option<Grid> {
    let (parts, mut libraries) = (Parts::of(volume), Libraries::new(Default::default()));
    let read = |part| Source::read(part, &mut libraries).ok().flatten();
    let sources: Vec<Source> = parts.layers.iter().filter_map(read).collect();
    Some(sources[main_layer(&sources)?].grid())
}

/// The height of the floor in each cell, from the meshes. The usual one goes into `grid`.
fn heights(
    spec: &RoomSpec,
    layers: &[Layer],
    used: &[Arc<Library>],
    grid: &mut Grid,
) -> FxHashMap<Cell, f32> {
    let entries: Vec<&Entry> = used.iter().flat_map(|library| &library.entries).collect();
    let mut heights = FxHashMap::<Cell, f32>::default();
    let mut flat = Vec::new();
    for tile in &spec.tiles {
        let entry = entries[tile.item];
        let is_upright = (Turns::ALL.into_iter())
            .any(|turns| Orientation::default().turned(turns) == tile.orientation);
        let (rise, usual) = match entry.item.role {
            ItemRole::Floor if is_upright => (0, 0.0),
            ItemRole::Stairs if is_upright => (0, 0.5),
            ItemRole::Block => (1, 0.0),
            _ => continue,
        };
        let height = entry
            .surface
            .map_or(grid.bottom + usual * grid.size.y, |top| {
                (top - rise as f32) * grid.size.y + layers[tile.layer].offset.y
            });
        let highest = heights.entry(tile.cell + Cell::UP * rise).or_insert(height);
        *highest = highest.max(height);
        if entry.item.role != ItemRole::Stairs {
            flat.push(height);
        }
    }
    flat.sort_by(f32::total_cmp);
    grid.ground = flat.get(flat.len() / 2).copied().unwrap_or(grid.bottom);
    grid.bottom = grid.bottom.min(grid.ground);
    heights
}

/// The cell that a node stands in, and the side that its -Z points to.
fn locate<T: GodotClass>(part: &Part<T>, grid: &Grid) -> Result<(Cell, Side), String> {
    let forward = -part.transform.basis.col_c();
    let step = |side: Side| to_vector(side.step()).to_vector3();
    let side = (Side::ALL.into_iter())
        .find(|&side| forward.dot(step(side)) > 0.75 * forward.length())
        .ok_or_else(|| {
            format!(
                "marker \"{}\" points to no side of its cell. Turn it about Y alone, by a multiple \
                 of 90 degrees",
                part.path
            )
        })?;
    let point = part.transform.origin;
    if !point.is_finite() {
        return Err(format!(
            "marker \"{}\" has no position. Reset it",
            part.path
        ));
    }
    Ok((grid.marker_cell(point, step(side)), side))
}
