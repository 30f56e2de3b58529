//! A mission node, and the traits that it gets from its symbol.

use serde::{Deserialize, Serialize};

use super::door::DoorKind;

/// A node's position in [`Mission::nodes`](super::Mission::nodes).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub usize);

/// One thing that the player does, with the traits of its symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    pub symbol: String,
    /// Must not be bypassed. True of every lock.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gate: bool,
    /// The item that completing the node gives, or the first of them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grants: Option<String>,
    /// The items after the first. [`Node::items`] lists them all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub also_grants: Vec<String>,
    /// The item that opens this node, which makes it a lock.
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs: Option<String>,
    /// Opening this lock uses up one key.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spends: bool,
    /// The kind of spawn that stands in this node's room.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spawn: Option<String>,
    /// A non-terminal that the game resolves during play.
    #[serde(default, skip_serializing_if = "is_default")]
    pub deferred: bool,
    /// 0 in the main mission, else the number of the side mission, from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub side: usize,
    /// The node has no room. It is the door between its tight parent and its tight child.
    #[serde(default, skip_serializing_if = "is_default")]
    pub door: Option<DoorKind>,
    /// A one-way door or a shortcut leads from the child to the parent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reversed: bool,
    /// The symbol whose rooms this node uses, if not its own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub room: Option<String>,
    /// The symbol whose rooms it uses if the kit has none of its own that the level can take.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fallback: Option<String>,
    /// The theme of this node and of all behind it, until another is named.
    #[serde(default, skip_serializing_if = "is_default")]
    pub theme: Option<String>,
    /// What a drawn map calls the room. A drawn door is named after its two rooms.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<String>,
}

impl Node {
    /// A node with no traits.
    pub fn new(symbol: &str) -> Self {
        Self {
            symbol: symbol.to_owned(),
            ..Self::default()
        }
    }

    /// Every item that completing the node gives.
    pub fn items(&self) -> impl Iterator<Item = &str> + Clone {
        let items = self.grants.iter().chain(&self.also_grants);
        items.map(String::as_str)
    }

    /// The symbol that the node's room must stand for.
    pub fn room_symbol(&self) -> &str {
        self.room.as_deref().unwrap_or(&self.symbol)
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
