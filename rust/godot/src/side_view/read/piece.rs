//! Reading the nodes of a template or a chunk into plain data.

use godot::classes::tile_set::TileShape;
use godot::classes::{CanvasItem, Line2D, TileMapLayer};
use godot::prelude::*;
use undercroft::side_view::{Area, Layer, Painted, Piece, Point, Rect, Role, Route, Spawn};

use super::collision::{FilledCells, PhysicsMask};
use super::tile_set::{LayerFlags, LayerTiles};
use crate::common::objects::uid_of;
use crate::side_view::authoring::{
    ChunkAnchor, PlatformRoute, PlatformTrack, SideSpawnArea, SideSpawnPoint, blank_piece,
};
use crate::side_view::convert::to_point;

/// Marks farther out than this are refused by the core, and arithmetic on them cannot overflow.
const FAR: f32 = 1e6;

/// The layers that the scenes read so far have in common.
pub struct PieceReader {
    pub layers: Vec<LayerTiles>,
    mask: PhysicsMask,
    /// The physics layers of the bodies that may or may not stop the player.
    unsure_body_layers: u32,
}

/// The paths of the layers and markers to remove from a copy of the scene. It is `None` if the
/// scene has no other nodes, and so needs no copy.
pub type UsedUpNodes = Option<Vec<NodePath>>;

/// Every node under `root` in the tree's order, with its transform in the space of `root`.
fn descendants(root: &Gd<Node>) -> Vec<(Gd<Node>, Transform2D)> {
    let mut found = Vec::new();
    let mut pending = vec![(root.clone(), Transform2D::IDENTITY)];
    while let Some((node, transform)) = pending.pop() {
        for child in (0..node.get_child_count())
            .rev()
            .filter_map(|i| node.get_child(i))
        {
            let item = child.clone().try_cast::<CanvasItem>();
            let own = item.map_or(transform, |item| transform * item.get_transform());
            pending.push((child, own));
        }
        found.push((node, transform));
    }
    found.split_off(1)
}

impl PieceReader {
    pub fn new(mask: PhysicsMask) -> Self {
        Self {
            layers: Vec::new(),
            mask,
            unsure_body_layers: 0,
        }
    }

    /// The physics layers in use that may or may not stop the player.
    pub fn unsure_layers(&self) -> u32 {
        self.layers
            .iter()
            .fold(self.unsure_body_layers, |all, own| all | own.unsure_layers)
    }

    pub fn core_layers(&self) -> Vec<Layer> {
        self.layers.iter().map(|own| own.layer.clone()).collect()
    }

    pub fn tile_size(&self) -> Option<Vector2i> {
        Some(self.layers.first()?.tile_set.get_tile_size())
    }

    /// Reads a scene and leaves it as it is.
    pub fn read(&mut self, root: &Gd<Node>, name: &str) -> Result<(Piece, UsedUpNodes), String> {
        let mut piece = blank_piece(root, name).ok_or_else(|| {
            format!(
                "{name}: its root is a {}. Make it a PlatformRoom for a template, or a \
                 PlatformChunk for a chunk.",
                root.get_class()
            )
        })?;
        let named = |node: &Gd<Node>, problem: String| {
            format!("{name}: \"{}\" {problem}.", root.get_path_to(node))
        };
        let nodes = descendants(root);
        let mut tile = None;
        for (node, transform) in &nodes {
            if let Ok(layer) = node.clone().try_cast() {
                let read = self.read_layer(&layer, *transform, &mut piece);
                read.map_err(|problem| named(node, problem))?;
                tile = self.tile_size();
            }
        }
        let tile = tile.ok_or_else(|| {
            format!("{name} has no TileMapLayer. Add one with a TileSet, even if it stays empty.")
        })?;

        let to_cells = Transform2D::IDENTITY.scaled(Vector2::ONE / tile.to_vector2());
        let mut filled = FilledCells::new(self.mask);
        filled.add_bodies(root, to_cells);
        self.unsure_body_layers |= filled.unsure_layers;
        piece.bodies = filled.cells().into_iter().collect();
        piece.uid = uid_of(name);

        let (mut used_up, mut has_more) = (Vec::new(), root.get_script().is_some());
        for (node, transform) in &nodes {
            let is_marker = read_marker(node, to_cells * *transform, &mut piece);
            let is_folder = node.get_class() == "Node2D" && node.get_script().is_none();
            if is_marker.map_err(|problem| named(node, problem))? || node.is_class("TileMapLayer") {
                used_up.push(root.get_path_to(node));
            } else {
                has_more |= !is_folder || node.get_child_count() == 0;
            }
        }
        Ok((piece, has_more.then_some(used_up)))
    }

    fn read_layer(
        &mut self,
        node: &Gd<TileMapLayer>,
        transform: Transform2D,
        piece: &mut Piece,
    ) -> Result<(), String> {
        let tile_set = node.get_tile_set().ok_or("has no TileSet. Give it one")?;
        if transform != Transform2D::IDENTITY {
            return Err("is moved, turned or scaled. Reset its transform".to_owned());
        }
        if tile_set.get_tile_shape() != TileShape::SQUARE {
            return Err("has tiles that are not square. Use the tile shape Square".to_owned());
        }
        let size = tile_set.get_tile_size();
        if let Some(first) = self.tile_size().filter(|&first| first != size) {
            return Err(format!(
                "has tiles of {size} pixels, but others have {first}. Use one size"
            ));
        }
        let name = node.get_name().to_string();
        let flags = LayerFlags::of(node);
        let is_like = |own: &LayerTiles| own.layer.name == name && own.flags == flags;
        let known = self.layers.iter().position(is_like);
        let layer = known.unwrap_or_else(|| {
            self.layers
                .push(LayerTiles::new(node, tile_set.clone(), self.mask));
            self.layers.len() - 1
        });
        let layer_tiles = &mut self.layers[layer];
        if layer_tiles.tile_set != tile_set {
            return Err(
                "has another TileSet than the layers of that name in the other scenes. \
                        Save one TileSet as a file and use it in all of them"
                    .to_owned(),
            );
        }
        let data = node.get_tile_map_data_as_array();
        // After a format number, each cell is six 16-bit numbers: its place, then its tile.
        for record in data
            .as_slice()
            .get(2..)
            .unwrap_or_default()
            .chunks_exact(12)
        {
            let word =
                |index: usize| u16::from_le_bytes([record[2 * index], record[2 * index + 1]]);
            let id = [2, 3, 4, 5].map(word);
            // A cell that was just erased lingers until the layer's next update.
            if id[0] != u16::MAX {
                piece.tiles.push(Painted {
                    layer,
                    tile: layer_tiles.index(id),
                    cell: [0, 1].map(|index| word(index).cast_signed()).into(),
                });
            }
        }
        Ok(())
    }
}

/// Adds what `node` marks to the piece, and tells whether it is a marker.
fn read_marker(node: &Gd<Node>, to_cells: Transform2D, piece: &mut Piece) -> Result<bool, String> {
    let cell = |at: Vector2| {
        let far = Vector2::splat(FAR);
        to_point(
            (to_cells * at)
                .floor()
                .coord_max(-far)
                .coord_min(far)
                .to_vector2i(),
        )
    };
    let ends = |line: &Line2D| match line.get_points().as_slice() {
        &[first, second] => Ok([cell(first), cell(second)]),
        points => Err(format!("has {} points. Give it exactly two", points.len())),
    };
    let text = |text: &GString| text.to_string().trim().to_owned();
    let name = node.get_name().to_string();
    let is_room = matches!(piece.role, Role::Room { .. });
    let only_in = |suits: bool, root: &str| {
        let refusal = || format!("works only in a {root}. Remove it");
        suits.then_some(()).ok_or_else(refusal)
    };
    match_class! { node.clone(),
        _ @ ChunkAnchor => {
            only_in(!is_room, "PlatformChunk")?;
            piece.anchors.push(cell(Vector2::ZERO));
        },
        point @ SideSpawnPoint => {
            let point = point.bind();
            let mut spawn = Spawn::new(&text(&point.kind), cell(Vector2::ZERO));
            if spawn.kind.is_empty() {
                return Err("has no kind. Name one, such as \"collectible\"".to_owned());
            }
            (spawn.variant, spawn.size) = (text(&point.variant), to_point(point.size));
            piece.spawns.push(spawn);
        },
        track @ PlatformTrack => {
            let [from, to] = ends(&track)?;
            let mut spawn = Spawn::new(Spawn::MOVING_PLATFORM, from);
            (spawn.size.x, spawn.travel) = (track.bind().platform_width, to - from);
            piece.spawns.push(spawn);
        },
        route @ PlatformRoute => {
            only_in(is_room, "PlatformRoom")?;
            let collectible_chance = route.bind().collectible_chance;
            piece.routes.push(Route { name, ends: ends(&route)?, collectible_chance });
        },
        area @ SideSpawnArea => {
            only_in(is_room, "PlatformRoom")?;
            let rect = covered(to_cells * Rect2::new(Vector2::ZERO, area.get_size()));
            let area = area.bind();
            let kind = if area.for_traps { Spawn::TRAP } else { Spawn::ENEMY };
            let (variant, probability) = (text(&area.variant), area.probability);
            piece.areas.push(Area { name, kind, variant, rect, probability });
        },
        _ => return Ok(false),
    }
    Ok(true)
}

/// The cells whose middles a rectangle covers, and at least one.
fn covered(rect: Rect2) -> Rect {
    let whole = |at: Vector2| {
        let [x, y] = at.to_array().map(|own| own.round().clamp(-FAR, FAR) as i32);
        Point::new(x, y)
    };
    let (cell, end) = (whole(rect.position), whole(rect.end()));
    Rect::new(
        cell.x,
        cell.y,
        (end.x - cell.x).max(1),
        (end.y - cell.y).max(1),
    )
}
