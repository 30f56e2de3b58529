//! A generator's scenes, read once and kept until one of them changes.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::Kit;

use super::reader::{Reader, Scenery};
use super::tile_set::Palette;
use crate::scene_stamp::Stamp;

pub type Scenes = Array<Option<Gd<PackedScene>>>;

pub struct SceneKit {
    pub kit: Arc<Kit>,
    pub palettes: Vec<Palette>,
    pub tile_size: Vector2i,
    /// In the order of the kit's pieces.
    pub scenes: Vec<(Gd<PackedScene>, Scenery)>,
    stamps: Vec<Stamp>,
}

impl SceneKit {
    /// `property` is what messages call the list.
    pub fn read(scenes: &Scenes, property: &str) -> Result<Self, String> {
        let mut reader = Reader::default();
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
            stamps.push(Stamp::of(&scene));
            read.push((scene, scenery));
        }
        let kit = Kit::new(reader.core_layers(), pieces).map_err(|error| error.to_string())?;
        Ok(Self {
            kit: Arc::new(kit),
            tile_size: reader.tile_size().unwrap_or(Vector2i::ONE),
            palettes: reader.palettes,
            scenes: read,
            stamps,
        })
    }

    /// Whether reading `scenes` would give the same.
    pub fn is_of(&self, scenes: &Scenes) -> bool {
        let own = self.scenes.iter().map(|(scene, _)| Some(scene.clone()));
        own.eq(scenes.iter_shared())
            && self.palettes.iter().all(Palette::is_current)
            && self.stamps.iter().all(Stamp::is_current)
    }
}
