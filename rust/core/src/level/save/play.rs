//! What a game has noted about a level while it was played.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Saved with a level, and no part of its hash. Each state is text that only the game reads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PlayState {
    /// By spawn id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub spawns: BTreeMap<String, SpawnState>,
    /// By position in the layout's doors.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub doors: BTreeMap<usize, String>,
    /// The doors that the game has closed to navigation, or opened to it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub blocks_navigation: BTreeMap<usize, bool>,
}

impl PlayState {
    pub fn is_empty(&self) -> bool {
        self.spawns.is_empty() && self.doors.is_empty() && self.blocks_navigation.is_empty()
    }

    pub(super) fn knows_door(&self, door: usize) -> bool {
        self.doors.contains_key(&door) || self.blocks_navigation.contains_key(&door)
    }
}

/// One spawn's part of a [`PlayState`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SpawnState {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub consumed: bool,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub state: String,
}

impl SpawnState {
    pub fn new(consumed: bool, state: String) -> Self {
        Self { consumed, state }
    }
}
