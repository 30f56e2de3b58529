//! The JSON of a saved level, and its hash.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::digest;
use super::play::PlayState;
use crate::encounter::Spawn;
use crate::layout::{Door, DoorNode, Reserved};
use crate::mission::{Mission, NodeId};
use crate::room::Template;
use crate::saved_text::file_name;
use crate::style::made::MadeRoom;
use crate::{Cell, Side, Turns, saved_text};

/// Version 2 added door nodes, the other traits of version 2 grammars, and the play state. A level
/// without them calls itself version 1, so that older releases load it. One with them must not, or
/// those releases would ignore them.
pub(super) const VERSION: u64 = 2;
pub(super) const MAX_BYTES: usize = 32 << 20;

/// The fields that the hash covers. A game may keep others of its own beside them.
const HASHED: [&str; 6] = ["seed", "mission", "rooms", "doors", "reserved", "spawns"];

#[derive(Serialize, Deserialize)]
pub(super) struct Saved<'a> {
    pub version: u64,
    /// Text, because most JSON readers round large numbers.
    pub seed: String,
    #[serde(default)]
    pub hash: Option<String>,
    pub mission: Cow<'a, Mission>,
    /// The hash of each room scene in use.
    #[serde(default)]
    pub scenes: BTreeMap<Cow<'a, str>, String>,
    /// The hash of each one's collision. Earlier releases did not write this.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub collisions: BTreeMap<Cow<'a, str>, String>,
    /// More about each of them, by which a patched scene is known and fitted. Release 0.1.0 did
    /// not write this.
    #[serde(default)]
    pub scene_details: BTreeMap<Cow<'a, str>, SceneDetails>,
    /// The rooms that styles made. Each stands for the scene of its name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub made: Vec<Cow<'a, MadeRoom>>,
    pub rooms: Vec<SavedRoom<'a>>,
    pub doors: Cow<'a, [Door]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    pub door_nodes: Cow<'a, [DoorNode]>,
    #[serde(default)]
    pub reserved: Cow<'a, [Reserved]>,
    pub spawns: Cow<'a, [Spawn]>,
    #[serde(default, skip_serializing_if = "PlayState::is_empty")]
    pub play: PlayState,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedRoom<'a> {
    pub id: usize,
    pub node: Option<NodeId>,
    pub scene: Cow<'a, str>,
    pub cell: Cell,
    pub turns: Turns,
    pub entrance: Option<usize>,
}

impl Saved<'_> {
    pub fn digest(&self) -> String {
        content_hash(serde_json::to_value(self).expect("every key of a level is text"))
    }
}

/// The hash of a saved level, with each scene known by its content and not by its folder.
pub(super) fn content_hash(mut saved: Value) -> String {
    let scenes = saved["scenes"].take();
    let collisions = saved["collisions"].take();
    for room in saved["rooms"].as_array_mut().into_iter().flatten() {
        if let Some(scene) = room.get_mut("scene") {
            let path = scene.as_str().unwrap_or_default();
            let mut content = vec![json!(file_name(path)), scenes[path].clone()];
            content.extend(collisions.get(path).cloned());
            *scene = content.into();
        }
    }
    let mut fields = Vec::from(HASHED.map(|field| saved[field].take()));
    fields.extend(saved.get_mut("door_nodes").map(Value::take));
    saved_text::hash(&mut fields.into())
}

/// What a save knows of a scene, besides its path and its hash.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SceneDetails {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub uid: String,
    pub outline: String,
    /// The room was read from its collision, and not from the roles of its items.
    pub measured: bool,
    /// The name, cell and side of each.
    doorways: Vec<(String, Cell, Side)>,
}

impl SceneDetails {
    pub fn of(template: &Template) -> Self {
        let spec = template.spec();
        let doorways = spec.markers.iter().zip(template.doorways());
        Self {
            uid: spec.uid.clone(),
            outline: digest::of_outline(template),
            measured: spec.is_measured,
            doorways: doorways
                .map(|(marker, doorway)| (marker.name.clone(), doorway.cell, doorway.side))
                .collect(),
        }
    }

    /// The doorway of `template` that is in the place of a saved one, or else has its name.
    pub fn doorway_in(&self, template: &Template, saved: usize) -> Option<usize> {
        let (name, cell, side) = self.doorways.get(saved)?;
        let mut doorways = template.doorways().iter();
        let by_name = || {
            template
                .spec()
                .markers
                .iter()
                .position(|it| it.name == *name)
        };
        let by_place = doorways.position(|it| (it.cell, it.side) == (*cell, *side));
        by_place.or_else(by_name)
    }
}
