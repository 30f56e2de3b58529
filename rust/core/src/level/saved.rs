//! A level as JSON.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Level, LoadError, PlayState, digest};
use crate::encounter::spawn_ids;
use crate::evolve::Spawn;
use crate::mission::{Mission, NodeId};
use crate::saved_text::{self, damaged};
use crate::space::{Door, DoorNode, Kit, Layout, Region, Reserved, Room, TemplateId};
use crate::{Cell, Turns};

/// Version 2 added door nodes and the other traits of version 2 grammars. A level without them
/// calls itself version 1, so that older releases load it. One with them must not, or those
/// releases would ignore them.
const VERSION: u64 = 2;
pub(super) const MAX_BYTES: usize = 32 << 20;

/// The fields that the hash covers. A game may keep others of its own beside them.
const HASHED: [&str; 6] = ["seed", "mission", "rooms", "doors", "reserved", "spawns"];

#[derive(Serialize, Deserialize)]
struct Saved<'a> {
    version: u64,
    /// Text, because most JSON readers round large numbers.
    seed: String,
    #[serde(default)]
    hash: Option<String>,
    mission: Cow<'a, Mission>,
    /// The hash of each room scene in use.
    #[serde(default)]
    scenes: BTreeMap<Cow<'a, str>, String>,
    rooms: Vec<SavedRoom<'a>>,
    doors: Cow<'a, [Door]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    door_nodes: Cow<'a, [DoorNode]>,
    #[serde(default)]
    reserved: Cow<'a, [Reserved]>,
    spawns: Cow<'a, [Spawn]>,
    #[serde(default, skip_serializing_if = "PlayState::is_empty")]
    play: PlayState,
}

#[derive(Serialize, Deserialize)]
struct SavedRoom<'a> {
    id: usize,
    node: Option<NodeId>,
    scene: Cow<'a, str>,
    cell: Cell,
    turns: Turns,
    entrance: Option<usize>,
}

/// A level that was read from JSON.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    pub level: Level,
    /// The text does not match the hash in it. The level is sound all the same.
    pub is_edited: bool,
    pub play: PlayState,
}

impl Level {
    pub fn to_json(&self) -> String {
        self.to_json_with(PlayState::default())
    }

    /// The level as text, with what the game has noted about it.
    pub fn to_json_with(&self, play: PlayState) -> String {
        let mut saved = self.saved();
        saved.hash = Some(saved.digest());
        saved.play = play;
        serde_json::to_string(&saved).expect("every key of a level is text")
    }

    /// Sixteen hexadecimal digits that change with any room, cell, door or spawn.
    pub fn hash(&self) -> String {
        self.saved().digest()
    }

    /// Puts a level together again from `kit`, without a search, and verifies it.
    pub fn from_json(text: &str, kit: Arc<Kit>) -> Result<Loaded, LoadError> {
        if text.len() > MAX_BYTES {
            return Err(LoadError::TooLarge);
        }
        let (saved, value): (Saved, _) = saved_text::read(text, VERSION)?;
        let seed = saved
            .seed
            .parse()
            .map_err(|_| damaged(format!("seed {:?} is not a 64-bit integer", saved.seed)))?;
        let rooms = saved.placed_rooms(&kit)?;
        let is_edited = (saved.hash).is_some_and(|hash| hash != content_hash(value));
        let doors = (saved.doors.into_owned(), saved.door_nodes.into_owned());
        let (mission, reserved) = (saved.mission.into_owned(), saved.reserved.into_owned());
        let layout = Layout::with_door_nodes(&kit, mission, rooms, doors, reserved)?;
        let mut level = Self::new(kit, layout, seed);
        for (index, spawn) in saved.spawns.iter().enumerate() {
            (level.check_spawn(spawn))
                .map_err(|fault| damaged(format!("spawns[{index}] {fault}")))?;
        }
        level.set_spawns(saved.spawns.into_owned());
        Ok(Loaded {
            level,
            is_edited,
            play: saved.play,
        })
    }

    /// How many of the scenes of a saved level are in `kit`, unchanged.
    #[doc(hidden)]
    pub fn scenes_known(text: &str, kit: &Kit) -> usize {
        let saved: Option<(Saved, _)> = saved_text::read(text, VERSION).ok();
        let scenes = saved.iter().flat_map(|(saved, _)| &saved.scenes);
        scenes
            .filter(|(name, hash)| find_scene(kit, name, Some(hash)).is_ok())
            .count()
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

    fn check_spawn(&self, spawn: &Spawn) -> Result<(), String> {
        let room = (self.layout.rooms().get(spawn.room.0))
            .ok_or_else(|| format!("is in room {}, which does not exist", spawn.room.0))?;
        let template = self.template(spawn.room);
        for &cell in spawn.waypoints.iter().chain([&spawn.cell]) {
            if !Region::WORLD.contains(cell) || !template.may_hold_spawn(room.to_own(cell)) {
                return Err(format!("has the cell {cell}, off the floor of its room"));
            }
        }
        let mut nodes = spawn.node.iter().chain(&spawn.locks).chain(&spawn.keys);
        if let Some(node) = nodes.find(|node| node.0 >= self.layout.mission().nodes().len()) {
            return Err(format!("names node {}, which does not exist", node.0));
        }
        match spawn.door {
            Some(door) if door >= self.layout.doors().len() => {
                Err(format!("names door {door}, which does not exist"))
            }
            _ if spawn.keys_needed > spawn.keys.len() => Err("needs keys that it lacks".to_owned()),
            _ => Ok(()),
        }
    }
}

impl Saved<'_> {
    fn digest(&self) -> String {
        content_hash(serde_json::to_value(self).expect("every key of a level is text"))
    }

    fn placed_rooms(&self, kit: &Kit) -> Result<Vec<Room>, LoadError> {
        let mut found = BTreeMap::new();
        let mut rooms = Vec::with_capacity(self.rooms.len());
        for (position, room) in self.rooms.iter().enumerate() {
            if room.id != position {
                let fault = format!("rooms[{position}] has the id {}", room.id);
                return Err(damaged(fault).into());
            }
            let template = match found.get(&room.scene) {
                Some(&template) => template,
                None => find_scene(kit, &room.scene, self.scenes.get(&room.scene))?,
            };
            found.insert(&room.scene, template);
            rooms.push(Room {
                node: room.node,
                template,
                cell: room.cell,
                turns: room.turns,
                entrance: room.entrance,
            });
        }
        Ok(rooms)
    }
}

/// The scene at this path. One that has moved to another folder is known by its file name and its
/// hash together: a hash alone would also fit a copy of the room with other props.
fn find_scene(kit: &Kit, name: &str, hash: Option<&String>) -> Result<TemplateId, LoadError> {
    let spec = |id: &TemplateId| kit.template(*id).spec();
    let ids = || (0..kit.templates().len()).map(TemplateId);
    let is_same = |id: &TemplateId| hash == Some(&digest::of_room(spec(id)));
    match ids().find(|id| spec(id).name == name) {
        Some(id) if hash.is_none() || is_same(&id) => Ok(id),
        Some(_) => Err(LoadError::ChangedScene(name.to_owned())),
        None => (ids().find(|id| file_name(&spec(id).name) == file_name(name) && is_same(id)))
            .ok_or_else(|| LoadError::MissingScene(name.to_owned())),
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The hash of a saved level, with each scene known by its content and not by its folder.
fn content_hash(mut saved: Value) -> String {
    let scenes = saved["scenes"].take();
    for room in saved["rooms"].as_array_mut().into_iter().flatten() {
        if let Some(scene) = room.get_mut("scene") {
            let path = scene.as_str().unwrap_or_default();
            *scene = json!([file_name(path), scenes[path]]);
        }
    }
    let mut fields = Vec::from(HASHED.map(|field| saved[field].take()));
    fields.extend(saved.get_mut("door_nodes").map(Value::take));
    digest::of_json(&mut fields.into())
}
