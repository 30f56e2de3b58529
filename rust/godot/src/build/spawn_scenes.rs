//! Choosing and instantiating the scene of a spawn.

use std::sync::OnceLock;

use godot::prelude::*;
use rustc_hash::FxHashMap;

/// The name of the metadata, and of the optional property, through which a node gets its spawn.
pub const SPAWN: &str = "spawn";

/// A `spawn_scenes` dictionary, checked.
#[derive(Clone, Default)]
pub struct SpawnScenes {
    scenes: FxHashMap<String, Gd<PackedScene>>,
    are_synchronized: OnceLock<bool>,
}

impl SpawnScenes {
    /// Reads kinds, or `kind/variant`, to scenes. An empty slot means that its kind has no scene.
    pub fn read(dictionary: &VarDictionary) -> Result<Self, String> {
        let mut scenes = FxHashMap::default();
        for (key, value) in dictionary.iter_shared() {
            if !matches!(
                key.get_type(),
                VariantType::STRING | VariantType::STRING_NAME
            ) {
                return Err(format!(
                    "spawn_scenes has the key {key}, which is not text. \
                     Use a spawn's kind, such as \"enemy\"."
                ));
            }
            match value.try_to::<Option<Gd<PackedScene>>>() {
                Ok(None) => {}
                Ok(Some(scene)) if scene.can_instantiate() => {
                    scenes.insert(key.to_string().trim().to_owned(), scene);
                }
                _ => {
                    return Err(format!(
                        "spawn_scenes[\"{key}\"] is not a scene that can be instantiated. \
                         Set it to a saved PackedScene, or remove the entry."
                    ));
                }
            }
        }
        Ok(Self {
            scenes,
            are_synchronized: OnceLock::new(),
        })
    }

    /// Whether any of the scenes has a MultiplayerSynchronizer.
    pub fn are_synchronized(&self) -> bool {
        *self
            .are_synchronized
            .get_or_init(|| self.scenes.values().any(is_synchronized))
    }

    /// Adds a scene, unless its key has one.
    pub fn offer(&mut self, key: String, scene: Gd<PackedScene>) {
        self.scenes.entry(key).or_insert(scene);
    }

    /// Makes the node for the first `kind/variant` that has a scene, or else for `kind`, and hands
    /// it `spawn`. The caller places it and adds it to the tree.
    pub fn instantiate<'a>(
        &self,
        kind: &str,
        variants: impl IntoIterator<Item = &'a str>,
        spawn: &Variant,
    ) -> Option<Gd<Node>> {
        let mut keys = variants
            .into_iter()
            .map(|variant| format!("{kind}/{variant}"));
        let special = keys.find_map(|key| self.scenes.get(&key));
        let mut node = special.or_else(|| self.scenes.get(kind))?.instantiate()?;
        node.set_meta(SPAWN, spawn);
        // Godot ignores this when the script has no such property, or one of another type.
        if node.get_script().is_some() {
            node.set(SPAWN, spawn);
        }
        Some(node)
    }
}

fn is_synchronized(scene: &Gd<PackedScene>) -> bool {
    scene.get_state().is_some_and(|state| {
        (0..state.get_node_count()).any(|node| {
            state.get_node_type(node) == "MultiplayerSynchronizer"
                || state
                    .get_node_instance(node)
                    .is_some_and(|it| is_synchronized(&it))
        })
    })
}
