//! Saves a level as JSON, and loads it again, even after its room scenes have changed.
//!
//! `format` describes the JSON, and `digest` hashes the scenes. `load` then takes these steps:
//!
//! 1. `scenes` finds each saved scene in the kit.
//! 2. The layout is verified. If it no longer fits, it is refitted or laid out again, and
//!    `relayout` maps the old ids to the new ones.
//! 3. `spawns` checks the spawns, and moves those whose place is gone.

mod digest;
mod error;
mod format;
mod load;
mod play;
mod relayout;
mod scenes;
mod spawns;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::queries::Level;
use crate::encounter::Spawn;
use crate::encounter::spawns::spawn_ids;
use format::{Saved, SavedRoom, SceneDetails, VERSION};

pub use error::LoadError;
pub use load::{Loaded, SavedLevel};
pub use play::{PlayState, SpawnState};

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
        let used = BTreeSet::from_iter(self.layout.rooms().iter().map(|room| room.template));
        let made = used
            .into_iter()
            .flat_map(|id| &self.kit.template(id).spec().made);
        saved.made = made.map(|it| Cow::Borrowed(&**it)).collect();
        for room in self.layout.rooms() {
            let template = self.kit.template(room.template);
            let entry = saved.scene_details.entry(Cow::from(&template.spec().name));
            entry.or_insert_with(|| SceneDetails::of(template));
        }
        serde_json::to_string(&saved).expect("every key of a level is text")
    }

    /// Sixteen hexadecimal digits that change with any room, cell, collision, door or spawn.
    pub fn hash(&self) -> String {
        self.saved().digest()
    }

    fn saved(&self) -> Saved<'_> {
        let (mut scenes, mut collisions) = (BTreeMap::new(), BTreeMap::new());
        let rooms = self
            .layout
            .rooms()
            .iter()
            .enumerate()
            .map(|(id, room)| {
                let template = self.kit.template(room.template);
                let spec = template.spec();
                let scene = Cow::from(&spec.name);
                scenes
                    .entry(scene.clone())
                    .or_insert_with(|| digest::of_room(spec));
                if self.hashes_collision {
                    collisions
                        .entry(scene.clone())
                        .or_insert_with(|| digest::of_collision(template));
                }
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
            collisions,
            scene_details: BTreeMap::new(),
            made: Vec::new(),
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
