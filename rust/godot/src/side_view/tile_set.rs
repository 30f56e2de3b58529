//! Reading a TileSet: what each tile does to the body, and how it joins its neighbours.

use godot::classes::tile_set::{CellNeighbor, TerrainMode};
use godot::classes::{TileData, TileMapLayer, TileSet, TileSetAtlasSource};
use godot::prelude::*;
use rustc_hash::FxHashMap;
use undercroft::side_view::{Layer, Matter, Tile};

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
const FLIPS: u16 = 0x7000;

/// One layer of the level: its tiles, and the settings of the first layer with its name.
pub struct Palette {
    pub layer: Layer,
    pub tile_set: Gd<TileSet>,
    pub settings: Vec<(StringName, Variant)>,
    indices: FxHashMap<[u16; 4], u32>,
    /// Gets a metadata entry when the TileSet changes. The connection ends with it.
    watcher: Gd<RefCounted>,
}

impl Palette {
    pub fn new(node: &Gd<TileMapLayer>, mut tile_set: Gd<TileSet>) -> Self {
        let watcher = RefCounted::new_gd();
        let mark = watcher.callable("set_meta").bind(vslice![CHANGED, true]);
        tile_set.connect(CHANGED, &mark);
        let tiles = read_tiles(&tile_set, node.is_collision_enabled());
        Self {
            indices: tiles.iter().map(|tile| tile.id).zip(0..).collect(),
            layer: Layer::new(node.get_name().to_string(), tiles),
            tile_set,
            settings: settings(node),
            watcher,
        }
    }

    pub fn is_current(&self) -> bool {
        !self.watcher.has_meta(CHANGED)
    }

    /// The index of a painted tile. A flipped tile, or one that holds a scene, joins no terrain.
    pub fn index(&mut self, id: [u16; 4]) -> u32 {
        if let Some(&index) = self.indices.get(&id) {
            return index;
        }
        let tiles = &mut self.layer.tiles;
        let upright = self.indices.get(&[id[0], id[1], id[2], id[3] & !FLIPS]);
        let mut tile = upright.map_or_else(Tile::default, |&i| tiles[i as usize].clone());
        (tile.id, tile.terrain) = (id, None);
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

fn read_tiles(tile_set: &Gd<TileSet>, collides: bool) -> Vec<Tile> {
    let physics_layers = i32::from(collides) * tile_set.get_physics_layers_count();
    let hazard_layer = tile_set.get_custom_data_layer_by_name(HAZARD);
    let mut tiles = Vec::new();
    for source_id in (0..tile_set.get_source_count()).map(|index| tile_set.get_source_id(index)) {
        let source = tile_set.get_source(source_id);
        let Some(atlas) = source.and_then(|s| s.try_cast::<TileSetAtlasSource>().ok()) else {
            continue;
        };
        for at in (0..atlas.get_tiles_count()).map(|index| atlas.get_tile_id(index)) {
            for index in 0..atlas.get_alternative_tiles_count(at) {
                let alternative = atlas.get_alternative_tile_id(at, index);
                let Some(data) = atlas.get_tile_data(at, alternative) else {
                    continue;
                };
                let mut tile = terrain_of(tile_set, &data);
                tile.id = [source_id, at.x, at.y, alternative].map(|part| part as u16);
                let is_hazard = hazard_layer >= 0
                    && data.get_custom_data_by_layer_id(hazard_layer).booleanize();
                tile.matter = if is_hazard {
                    Matter::Hazard
                } else {
                    matter_of(&data, physics_layers)
                };
                tiles.push(tile);
            }
        }
    }
    tiles
}

fn matter_of(data: &Gd<TileData>, physics_layers: i32) -> Matter {
    let polygons = (0..physics_layers).flat_map(|layer| {
        let own = 0..data.get_collision_polygons_count(layer);
        own.map(move |polygon| data.is_collision_polygon_one_way(layer, polygon))
    });
    let matters = polygons.map(|one_way| {
        if one_way {
            Matter::OneWay
        } else {
            Matter::Solid
        }
    });
    matters.max().unwrap_or_default()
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
