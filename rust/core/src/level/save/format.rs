//! A level as JSON, and back again, also after its rooms have been patched.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::digest;
use super::play::PlayState;
use super::scenes::SceneDetails;
use crate::encounter::Spawn;
use crate::encounter::spawns::spawn_ids;
use crate::layout::{Door, DoorNode, Reserved};
use crate::level::queries::Level;
use crate::mission::{Mission, NodeId};
use crate::saved_text::file_name;
use crate::{Cell, Turns, saved_text};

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
    /// More about each of them, by which a patched scene is known and fitted. Release 0.1.0 did
    /// not write this.
    #[serde(default)]
    pub scene_details: BTreeMap<Cow<'a, str>, SceneDetails>,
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

impl Level {
    pub fn to_json(&self) -> String {
        self.to_json_with(PlayState::default())
    }

    /// The level as text, with what the game has noted about it.
    pub fn to_json_with(&self, play: PlayState) -> String {
        let mut saved = self.saved();
        saved.hash = Some(saved.digest());
        if !play.is_empty() {
            saved.version = VERSION;
        }
        saved.play = play;
        for room in self.layout.rooms() {
            let template = self.kit.template(room.template);
            let entry = saved.scene_details.entry(Cow::from(&template.spec().name));
            entry.or_insert_with(|| SceneDetails::of(template));
        }
        serde_json::to_string(&saved).expect("every key of a level is text")
    }

    /// Sixteen hexadecimal digits that change with any room, cell, door or spawn.
    pub fn hash(&self) -> String {
        self.saved().digest()
    }

    fn saved(&self) -> Saved<'_> {
        let mut scenes = BTreeMap::new();
        let rooms = (self.layout.rooms().iter().enumerate())
            .map(|(id, room)| {
                let spec = self.kit.template(room.template).spec();
                let scene = Cow::from(&spec.name);
                (scenes.entry(scene.clone())).or_insert_with(|| digest::of_room(spec));
                SavedRoom {
                    id,
                    node: room.node,
                    scene,
                    cell: room.cell,
                    turns: room.turns,
                    entrance: room.entrance,
                }
            })
            .collect();
        let is_newer = self.layout.mission().needs_version_2();
        Saved {
            version: if is_newer { VERSION } else { 1 },
            seed: self.seed.to_string(),
            hash: None,
            mission: Cow::Borrowed(self.layout.mission()),
            scenes,
            scene_details: BTreeMap::new(),
            rooms,
            doors: self.layout.doors().into(),
            door_nodes: self.layout.door_nodes().into(),
            reserved: self.layout.reserved().into(),
            spawns: self.saved_spawns(),
            play: PlayState::default(),
        }
    }

    /// Without their ids, if loading would give them the same ones.
    fn saved_spawns(&self) -> Cow<'_, [Spawn]> {
        let mut bare = self.spawns.clone();
        let forget = |spawns: &mut [Spawn]| spawns.iter_mut().for_each(|spawn| spawn.id.clear());
        forget(&mut bare);
        spawn_ids::assign(&mut bare, [].into_iter());
        if bare != self.spawns {
            return self.spawns().into();
        }
        forget(&mut bare);
        bare.into()
    }
}

impl Saved<'_> {
    fn digest(&self) -> String {
        content_hash(serde_json::to_value(self).expect("every key of a level is text"))
    }
}

/// The hash of a saved level, with each scene known by its content and not by its folder.
pub(super) fn content_hash(mut saved: Value) -> String {
    let scenes = saved["scenes"].take();
    for room in saved["rooms"].as_array_mut().into_iter().flatten() {
        if let Some(scene) = room.get_mut("scene") {
            let path = scene.as_str().unwrap_or_default();
            *scene = json!([file_name(path), scenes[path]]);
        }
    }
    let mut fields = Vec::from(HASHED.map(|field| saved[field].take()));
    fields.extend(saved.get_mut("door_nodes").map(Value::take));
    saved_text::hash(&mut fields.into())
}
