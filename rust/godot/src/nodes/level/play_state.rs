//! Saving and loading the game's own data about spawns and doors.
//!
//! A state is saved in Godot's binary form, as Base64. JSON would turn integers into floats and
//! vectors into text, and `str_to_var` would run any script that a shared save held.

use godot::classes::Marshalls;
use godot::prelude::*;
use undercroft::level::{PlayState, SpawnState};

use super::generated::GeneratedLevel;
use crate::common::report::warn;

/// Deeper than any real state, and a bound on one that holds itself.
const MAX_DEPTH: usize = 64;

impl GeneratedLevel {
    pub(super) fn play_state(&self) -> PlayState {
        let mut play = PlayState::default();
        for object in &self.spawns {
            let spawn = object.bind();
            note_spawn(&mut play, &spawn.spawn().id, spawn.consumed, &spawn.state);
        }
        for (&id, state) in self.door_states.iter().filter(|(_, it)| !it.is_empty()) {
            play.doors.insert(id, encode(state, &format!("door {id}")));
        }
        play.blocks_navigation = self.shut_doors.clone();
        play
    }

    /// Takes the play state of a save, before the level is put in place.
    pub fn resume(&mut self, play: &PlayState) -> Result<(), String> {
        for id in play.spawns.keys() {
            self.resumed.insert(id.clone(), noted_of_spawn(play, id)?);
        }
        for (&id, text) in &play.doors {
            let state = decode(text, &format!("play.doors.{id}"))?;
            self.door_states.insert(id, state);
        }
        self.shut_doors = play.blocks_navigation.clone();
        Ok(())
    }
}

pub fn note_spawn(play: &mut PlayState, id: &str, consumed: bool, state: &VarDictionary) {
    if consumed || !state.is_empty() {
        let state = SpawnState::new(consumed, encode(state, &format!("spawn \"{id}\"")));
        play.spawns.insert(id.to_owned(), state);
    }
}

/// A spawn's `consumed` and `state`.
pub fn noted_of_spawn(play: &PlayState, id: &str) -> Result<(bool, VarDictionary), String> {
    let saved = play.spawns.get(id).cloned().unwrap_or_default();
    let state = decode(&saved.state, &format!("play.spawns.{id}.state"))?;
    Ok((saved.consumed, state))
}

fn encode(state: &VarDictionary, owner: &str) -> String {
    let mut kept = VarDictionary::new();
    for (key, value) in state.iter_shared() {
        if is_plain(&key, 0) && is_plain(&value, 0) {
            kept.set(&key, &value);
        } else {
            warn(format!(
                "The entry \"{key}\" in the state of {owner} was not saved, since it holds an \
                 object, a callable, a signal, a RID or itself. Store an id or a path instead."
            ));
        }
    }
    if kept.is_empty() {
        return String::new();
    }
    let text = Marshalls::singleton().variant_to_base64(&kept.to_variant());
    text.to_string()
}

fn is_plain(value: &Variant, depth: usize) -> bool {
    let inner = |value: Variant| depth < MAX_DEPTH && is_plain(&value, depth + 1);
    match value.get_type() {
        VariantType::OBJECT | VariantType::CALLABLE | VariantType::SIGNAL | VariantType::RID => {
            false
        }
        VariantType::ARRAY => value.to::<AnyArray>().iter_shared().all(inner),
        VariantType::DICTIONARY => {
            let entries = value.to::<AnyDictionary>();
            let mut entries = entries.iter_shared();
            entries.all(|(key, value)| inner(key) && inner(value))
        }
        _ => true,
    }
}

fn decode(text: &str, place: &str) -> Result<VarDictionary, String> {
    if text.is_empty() {
        return Ok(VarDictionary::new());
    }
    let state = Marshalls::singleton().base64_to_variant(text);
    let state = state.try_to::<AnyDictionary>().map_err(|_| {
        format!(
            "The saved level is damaged: {place} cannot be read. Load an intact copy, or remove \
             that field."
        )
    })?;
    Ok(state.iter_shared().collect())
}
