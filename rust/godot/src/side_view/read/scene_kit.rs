//! A generator's scenes, read once and kept until one of them changes.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::{Kit, Matter};

use super::collision::PhysicsMask;
use super::piece::{PieceReader, UsedUpNodes};
use super::tile_set::LayerTiles;
use crate::common::convert::SceneList;
use crate::common::scene_stamp::SceneStamp;

pub struct SceneKit {
    pub kit: Arc<Kit>,
    pub layers: Vec<LayerTiles>,
    pub tile_size: Vector2i,
    /// In the order of the kit's pieces.
    pub scenes: Vec<(Gd<PackedScene>, UsedUpNodes)>,
    pub warnings: Vec<String>,
    stamps: Vec<SceneStamp>,
    /// `JumpModel.collision_mask`.
    asked_mask: u32,
}

impl SceneKit {
    /// `property` is what messages call the list. With a `mask` of 0, the player is taken to
    /// collide with layer 1, and with the others only for ground or platforms that layer 1 lacks.
    pub fn read(scenes: &SceneList, property: &str, asked_mask: u32) -> Result<Self, String> {
        let mut mask = PhysicsMask::of(asked_mask);
        let (mut read, unsure_layers) = Self::read_with(scenes, property, mask)?;
        if unsure_layers != 0 {
            let layers = read.kit.layers();
            let mut painted = read.kit.pieces().iter().flat_map(|piece| &piece.tiles);
            let mut tiles = layers.iter().flat_map(|layer| &layer.tiles);
            if !painted.any(|it| layers[it.layer].tiles[it.tile as usize].matter == Matter::Solid) {
                mask = PhysicsMask::of(u32::MAX);
            } else if !tiles.any(|tile| tile.matter == Matter::OneWay) {
                mask.one_way = u32::MAX;
            }
            read = Self::read_with(scenes, property, mask)?.0;
        }
        if unsure_layers & mask.unsure != 0 {
            read.warnings.push(format!(
                "Some tiles or bodies in `{property}` are on physics layer {} and not on layer 1, \
                 so they may not stop the player. Give the generator a JumpModel, and set its \
                 collision_mask to your player's.",
                unsure_layers.trailing_zeros() + 1
            ));
        }
        read.asked_mask = asked_mask;
        Ok(read)
    }

    /// Also returns the physics layers in use about which `mask` is unsure.
    fn read_with(
        scenes: &SceneList,
        property: &str,
        mask: PhysicsMask,
    ) -> Result<(Self, u32), String> {
        let mut reader = PieceReader::new(mask);
        let (mut pieces, mut read, mut stamps) = (Vec::new(), Vec::new(), Vec::new());
        for (index, scene) in scenes.iter_shared().enumerate() {
            let scene = scene.filter(|scene| scene.can_instantiate());
            let root = scene.as_ref().and_then(|scene| scene.instantiate());
            let (scene, root) = scene.zip(root).ok_or_else(|| {
                format!("{property}[{index}] is empty. Put a scene there, or remove the entry.")
            })?;
            let name = match scene.get_path() {
                path if path.is_empty() => format!("{property}[{index}]"),
                path => path.to_string(),
            };
            let result = reader.read(&root, &name);
            root.free();
            let (piece, scenery) = result?;
            pieces.push(piece);
            stamps.push(SceneStamp::of(&scene));
            read.push((scene, scenery));
        }
        let kit = Kit::new(reader.core_layers(), pieces).map_err(|error| error.to_string())?;
        let unsure_layers = reader.unsure_layers();
        let kit = Self {
            kit: Arc::new(kit),
            tile_size: reader.tile_size().unwrap_or(Vector2i::ONE),
            layers: reader.layers,
            scenes: read,
            warnings: Vec::new(),
            stamps,
            asked_mask: 0,
        };
        Ok((kit, unsure_layers))
    }

    /// Whether reading `scenes` would give the same.
    pub fn is_of(&self, scenes: &SceneList, mask: u32) -> bool {
        let own = self.scenes.iter().map(|(scene, _)| Some(scene.clone()));
        own.eq(scenes.iter_shared())
            && mask == self.asked_mask
            && self.layers.iter().all(LayerTiles::is_current)
            && self.stamps.iter().all(SceneStamp::is_current)
    }
}
