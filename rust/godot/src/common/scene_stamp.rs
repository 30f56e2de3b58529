//! Detecting that a scene has changed. Packing a scene again emits no signal.

use godot::classes::SceneState;
use godot::global::is_same;
use godot::prelude::*;

use super::resource_stamp::ResourceStamp;

enum Fingerprint {
    /// A GridMap's cells, by node and property. Packing or loading makes a new dictionary of them.
    Cells(i32, i32, Variant),
    /// The hash of all that the scene stores, which is slower to check.
    Hash(u32),
}

/// The fingerprints of a scene and of the scenes that it inherits or contains.
pub struct SceneStamp {
    scenes: Vec<(Gd<PackedScene>, Fingerprint)>,
    resources: ResourceStamp,
}

/// The values of all the properties that a scene stores.
fn values(scene: &Gd<PackedScene>) -> Vec<Variant> {
    let bundle = scene.get("_bundled").try_to::<VarDictionary>().ok();
    let values = bundle.and_then(|it| it.get("variants")?.try_to::<VarArray>().ok());
    values.unwrap_or_default().iter_shared().collect()
}

fn hash(scene: &Gd<PackedScene>) -> u32 {
    scene.get("_bundled").hash_u32()
}

fn find_cells(state: &Gd<SceneState>) -> Option<Fingerprint> {
    let node = (0..state.get_node_count()).find(|&node| state.get_node_type(node) == "GridMap")?;
    let property = (0..state.get_node_property_count(node))
        .find(|&property| state.get_node_property_name(node, property) == "data")?;
    let cells = state.get_node_property_value(node, property);
    Some(Fingerprint::Cells(node, property, cells))
}

impl SceneStamp {
    pub fn of(scene: &Gd<PackedScene>) -> Self {
        let mut found = vec![scene.clone()];
        let mut marked = Vec::new();
        while let Some(scene) = found.get(marked.len()).cloned() {
            let state = scene.get_state();
            let inner = state.iter().flat_map(|state| {
                (0..state.get_node_count()).filter_map(|node| state.get_node_instance(node))
            });
            for scene in inner {
                if !found.contains(&scene) {
                    found.push(scene);
                }
            }
            let mark = state
                .as_ref()
                .and_then(find_cells)
                .unwrap_or_else(|| Fingerprint::Hash(hash(&scene)));
            marked.push((scene, mark));
        }
        Self {
            resources: ResourceStamp::of(found.iter().flat_map(values)),
            scenes: marked,
        }
    }

    pub fn is_current(&self) -> bool {
        self.resources.is_current()
            && self.scenes.iter().all(|(scene, mark)| match *mark {
                Fingerprint::Hash(old) => hash(scene) == old,
                Fingerprint::Cells(node, property, ref cells) => {
                    scene.get_state().is_some_and(|state| {
                        node < state.get_node_count()
                            && property < state.get_node_property_count(node)
                            && is_same(&state.get_node_property_value(node, property), cells)
                    })
                }
            })
    }
}
