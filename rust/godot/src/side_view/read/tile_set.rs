//! Reading a TileSet: what each tile does to the body, and how it joins its neighbours.

use std::collections::BTreeMap;

use godot::classes::tile_set::{CellNeighbor, TerrainMode};
use godot::classes::{
    TileData, TileMapLayer, TileSet, TileSetAtlasSource, TileSetScenesCollectionSource,
};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::side_view::{Layer, Matter, Point, Tile};

use super::collision::{FilledCells, PhysicsMask, corners, covered};

/// The custom data layer that marks tiles which the player must not touch.
const HAZARD: &str = "hazard";
const CHANGED: &str = "changed";
/// In the order of [`Tile::joins`].
const NEIGHBOURS: [CellNeighbor; 8] = [
    CellNeighbor::RIGHT_SIDE,
    CellNeighbor::BOTTOM_RIGHT_CORNER,
    CellNeighbor::BOTTOM_SIDE,
    CellNeighbor::BOTTOM_LEFT_CORNER,
    CellNeighbor::LEFT_SIDE,
    CellNeighbor::TOP_LEFT_CORNER,
    CellNeighbor::TOP_SIDE,
    CellNeighbor::TOP_RIGHT_CORNER,
];
/// The bits of an alternative's number that flip or turn the tile.
const FLIPS: u16 = FLIP_H | FLIP_V | TRANSPOSE;
const FLIP_H: u16 = 0x1000;
const FLIP_V: u16 = 0x2000;
const TRANSPOSE: u16 = 0x4000;

/// One layer of the level: its tiles, and the settings of the first layer with its name.
pub struct LayerTiles {
    pub layer: Layer,
    pub tile_set: Gd<TileSet>,
    pub settings: Vec<(StringName, Variant)>,
    pub flags: LayerFlags,
    /// The physics layers of the painted tiles that may or may not stop the player.
    pub unsure_layers: u32,
    /// The same for each tile of the TileSet.
    unsure_tile_layers: Vec<u32>,
    indices: FxHashMap<[u16; 4], u32>,
    /// Gets a metadata entry when the TileSet changes. The connection ends with it.
    watcher: Gd<RefCounted>,
}

impl LayerTiles {
    pub fn new(node: &Gd<TileMapLayer>, mut tile_set: Gd<TileSet>, mask: PhysicsMask) -> Self {
        let watcher = RefCounted::new_gd();
        let mark = watcher.callable("set_meta").bind(vslice![CHANGED, true]);
        tile_set.connect(CHANGED, &mark);
        let flags = LayerFlags::of(node);
        let (tiles, unsure_tile_layers): (Vec<_>, _) =
            read_tiles(&tile_set, &flags, mask).into_iter().unzip();
        Self {
            indices: tiles.iter().map(|tile| tile.id).zip(0..).collect(),
            layer: Layer::new(node.get_name().to_string(), tiles),
            tile_set,
            settings: settings(node),
            flags,
            unsure_layers: 0,
            unsure_tile_layers,
            watcher,
        }
    }

    pub fn is_current(&self) -> bool {
        !self.watcher.has_meta(CHANGED)
    }

    /// The index of a painted tile. A flipped tile, or one that holds a scene, joins no terrain.
    pub fn index(&mut self, id: [u16; 4]) -> u32 {
        if let Some(&index) = self.indices.get(&id) {
            self.unsure_layers |= self.unsure_tile_layers.get(index as usize).unwrap_or(&0);
            return index;
        }
        let tiles = &mut self.layer.tiles;
        let upright = self.indices.get(&[id[0], id[1], id[2], id[3] & !FLIPS]);
        let mut tile = upright.map_or_else(Tile::default, |&i| tiles[i as usize].clone());
        (tile.id, tile.terrain) = (id, None);
        self.unsure_layers |= upright
            .and_then(|&it| self.unsure_tile_layers.get(it as usize))
            .unwrap_or(&0);
        let sign = |flip: u16| if id[3] & flip == 0 { 1 } else { -1 };
        for (at, _) in &mut tile.reach {
            let (x, y) = if id[3] & TRANSPOSE == 0 {
                (at.x, at.y)
            } else {
                (at.y, at.x)
            };
            *at = Point::new(x * sign(FLIP_H), y * sign(FLIP_V));
        }
        let index = tiles.len() as u32;
        tiles.push(tile);
        self.indices.insert(id, index);
        index
    }
}

/// What a scene would store for the layer, less its cells.
fn settings(node: &Gd<TileMapLayer>) -> Vec<(StringName, Variant)> {
    let stored = godot::register::info::PropertyUsageFlags::STORAGE.ord();
    let properties = node.get_property_list();
    let names = properties.iter_shared().filter_map(|property| {
        let usage = property.get("usage")?.try_to::<i64>().ok()?;
        let name = property.get("name")?.to_string();
        let is_own = !["tile_map_data", "unique_name_in_owner"].contains(&name.as_str());
        (usage.cast_unsigned() & stored != 0 && is_own).then(|| StringName::from(&name))
    });
    names.map(|name| (name.clone(), node.get(&name))).collect()
}

/// Whether a layer's tiles do anything to the player, and the groups that it is in. Layers of one
/// name are merged only if they agree in this.
#[derive(PartialEq, Eq)]
pub struct LayerFlags {
    is_enabled: bool,
    collides: bool,
    pub groups: Vec<String>,
}

impl LayerFlags {
    pub fn of(node: &Gd<TileMapLayer>) -> Self {
        let groups = node.get_groups();
        let mut groups: Vec<String> = groups.iter_shared().map(|it| it.to_string()).collect();
        // Godot's own groups begin with an underscore.
        groups.retain(|group| !group.starts_with('_'));
        groups.sort_unstable();
        Self {
            is_enabled: node.is_enabled(),
            collides: node.is_enabled() && node.is_collision_enabled(),
            groups,
        }
    }
}

/// Every tile of a set, each with the physics layers about which `mask` is unsure.
fn read_tiles(tile_set: &Gd<TileSet>, flags: &LayerFlags, mask: PhysicsMask) -> Vec<(Tile, u32)> {
    let size = tile_set.get_tile_size().to_vector2();
    let to_cells = Transform2D::IDENTITY.scaled(Vector2::ONE / size);
    let to_cells = to_cells.translated(Vector2::splat(0.5));
    let mut tiles = Vec::new();
    let mut add = |mut tile: Tile,
                   id: [i32; 4],
                   (mut cells, unsure_layers): (BTreeMap<Point, Matter>, u32)| {
        tile.id = id.map(|part| part as u16);
        tile.matter = cells.remove(&Point::default()).unwrap_or_default();
        tile.reach = cells.into_iter().collect();
        tiles.push((tile, unsure_layers));
    };
    for source_id in (0..tile_set.get_source_count()).map(|index| tile_set.get_source_id(index)) {
        let Some(source) = tile_set.get_source(source_id) else {
            continue;
        };
        match_class! { source,
            atlas @ TileSetAtlasSource => {
                for at in (0..atlas.get_tiles_count()).map(|index| atlas.get_tile_id(index)) {
                    let picture = atlas.get_tile_size_in_atlas(at).to_vector2();
                    for index in 0..atlas.get_alternative_tiles_count(at) {
                        let alternative = atlas.get_alternative_tile_id(at, index);
                        if let Some(data) = atlas.get_tile_data(at, alternative) {
                            let cells = filled_by(tile_set, &data, picture, to_cells, flags, mask);
                            add(terrain_of(tile_set, &data), [source_id, at.x, at.y, alternative], cells);
                        }
                    }
                }
            },
            scenes @ TileSetScenesCollectionSource => {
                for index in (0..scenes.get_scene_tiles_count()).filter(|_| flags.is_enabled) {
                    let id = scenes.get_scene_tile_id(index);
                    let scene = scenes.get_scene_tile_scene(id).filter(|it| it.can_instantiate());
                    if let Some(root) = scene.and_then(|it| it.instantiate()) {
                        let mut filled = FilledCells::new(mask);
                        let own = root.clone().try_cast::<Node2D>().map(|it| it.get_transform());
                        filled.add_bodies(&root, to_cells * own.unwrap_or_default());
                        root.free();
                        let unsure_layers = filled.unsure_layers;
                        add(Tile::default(), [source_id, 0, 0, id], (filled.cells(), unsure_layers));
                    }
                }
            },
            _ => {}
        }
    }
    tiles
}

/// What a tile does in each cell. `picture` is its size in the atlas.
fn filled_by(
    tile_set: &Gd<TileSet>,
    data: &Gd<TileData>,
    picture: Vector2,
    to_cells: Transform2D,
    flags: &LayerFlags,
    mask: PhysicsMask,
) -> (BTreeMap<Point, Matter>, u32) {
    let mut filled = FilledCells::new(mask);
    for layer in (0..tile_set.get_physics_layers_count()).filter(|_| flags.collides) {
        let bits = tile_set.get_physics_layer_collision_layer(layer);
        for polygon in 0..data.get_collision_polygons_count(layer) {
            let points = data.get_collision_polygon_points(layer, polygon);
            let points = Vec::from_iter(points.as_slice().iter().map(|&it| to_cells * it));
            filled.add_polygon(
                &points,
                bits,
                data.is_collision_polygon_one_way(layer, polygon),
            );
        }
    }
    let hazard = tile_set.get_custom_data_layer_by_name(HAZARD);
    if flags.is_enabled && hazard >= 0 && data.get_custom_data_by_layer_id(hazard).booleanize() {
        let drawn = covered(&corners(Rect2::new(
            (Vector2::ONE - picture) / 2.0,
            picture,
        )));
        let cells = filled.cells().into_keys().chain(drawn);
        return (cells.map(|cell| (cell, Matter::Hazard)).collect(), 0);
    }
    let unsure_layers = filled.unsure_layers;
    (filled.cells(), unsure_layers)
}

/// A tile with only its terrain filled in.
fn terrain_of(tile_set: &Gd<TileSet>, data: &Gd<TileData>) -> Tile {
    let mut tile = Tile::default();
    let (set, terrain) = (data.get_terrain_set(), data.get_terrain());
    if set < 0 || terrain < 0 {
        return tile;
    }
    tile.terrain = Some((set << 16 | terrain).cast_unsigned());
    tile.probability = f64::from(data.get_probability()).max(0.0);
    tile.compared = match tile_set.get_terrain_set_mode(set) {
        TerrainMode::SIDES => 0x55,
        TerrainMode::CORNERS => 0xaa,
        _ => 0xff,
    };
    for (bit, neighbour) in NEIGHBOURS.into_iter().enumerate() {
        let joins =
            tile.compared >> bit & 1 == 1 && data.get_terrain_peering_bit(neighbour) == terrain;
        tile.joins |= u8::from(joins) << bit;
    }
    tile
}
