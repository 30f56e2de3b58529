//! A room scene as plain, unchecked data.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::orientation::Orientation;
use crate::style::made::MadeRoom;
use crate::{Cell, Side};

/// What an item means for walking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ItemRole {
    /// Its cell can be walked, unless a block fills it.
    Floor,
    /// Can be walked, and leads one cell up.
    Stairs,
    /// Bars one side of its cell.
    Wall,
    /// Fills its cell. The cell above can be walked if it is free.
    Block,
    Pillar,
    Door,
    Decor,
}

/// An entry of a mesh library.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Item {
    pub name: String,
    pub role: ItemRole,
    /// Unturned, the side that a wall bars or that stairs climb toward.
    pub side: Side,
}

/// An item in one cell of one layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tile {
    /// A position in [`RoomSpec::layers`].
    pub layer: usize,
    pub cell: Cell,
    /// A position in [`RoomSpec::items`].
    pub item: usize,
    pub orientation: Orientation,
}

/// A connection marker.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct MarkerSpec {
    pub name: String,
    /// The room's last walkable cell. For a wide doorway, any cell of its threshold.
    pub cell: Cell,
    /// The way out.
    pub side: Side,
    pub is_entrance: bool,
    /// Only markers of one type and size join.
    pub kind: String,
    /// The doorway's width, height and thickness in cells. It extends inward from the marker.
    pub size: [i32; 3],
    /// The name of the item that closes a spare doorway. Empty for the first wall or block.
    pub seal_item: String,
}

/// What a room may be used as, besides standing for its symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RoomRole {
    #[default]
    Room,
    /// Joins other rooms.
    Corridor,
    /// Grows an optional side branch.
    Filler,
    /// Closes a spare doorway.
    Cap,
}

/// One room, as its designer made it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RoomSpec {
    /// Names the room in errors and saved levels: its scene's path.
    pub name: String,
    /// Its scene's UID, if it has one. A saved level finds a scene that has moved by it.
    #[serde(skip)]
    pub uid: String,
    /// The mission symbols that the room can stand for.
    pub symbols: Vec<String>,
    pub role: RoomRole,
    pub weight: f64,
    /// The most uses in one level, or 0 for any number.
    pub max_count: u32,
    /// The fewest uses in one level.
    #[serde(default)]
    pub min_count: u32,
    /// The room is never turned.
    #[serde(default)]
    pub is_fixed: bool,
    /// The themes that the room belongs to. With none, it belongs to all.
    #[serde(default)]
    pub themes: Vec<String>,
    /// A bit for each marker whose doorway stays open and gets no room.
    #[serde(default)]
    pub leads_outside: u64,
    pub tags: Vec<String>,
    /// Something will be spawned in it, so it can end a side branch.
    #[serde(default)]
    pub has_encounter: bool,
    /// Nothing is placed above the room.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub open_sky: bool,
    pub cell_size: [f32; 3],
    pub layers: Vec<String>,
    /// Every item of the room's libraries, painted or not, in library order.
    pub items: Vec<Item>,
    pub tiles: Vec<Tile>,
    pub markers: Vec<MarkerSpec>,
    /// Its plan, if a style made it.
    #[doc(hidden)]
    #[serde(skip)]
    pub made: Option<Arc<MadeRoom>>,
    /// Its markers' cells were found from its collision, and not from the roles of its items.
    #[serde(skip)]
    pub(crate) is_measured: bool,
    #[serde(skip)]
    pub(super) doubts: Vec<String>,
}

impl RoomSpec {
    /// An empty room of weight 1.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            uid: String::new(),
            symbols: Vec::new(),
            role: RoomRole::Room,
            weight: 1.0,
            max_count: 0,
            min_count: 0,
            is_fixed: false,
            themes: Vec::new(),
            leads_outside: 0,
            tags: Vec::new(),
            has_encounter: false,
            cell_size: [1.0; 3],
            layers: Vec::new(),
            items: Vec::new(),
            tiles: Vec::new(),
            markers: Vec::new(),
            made: None,
            is_measured: false,
            open_sky: false,
            doubts: Vec::new(),
        }
    }

    /// Records why a level with this room is not guaranteed. `clause` gives the cause and the
    /// remedy, and follows the room's name. It has no full stop at its end.
    #[doc(hidden)]
    pub fn doubt(&mut self, clause: impl AsRef<str>) {
        let sentence = self.sentence(clause.as_ref());
        if !self.doubts.contains(&sentence) {
            self.doubts.push(sentence);
        }
    }

    pub(super) fn sentence(&self, clause: &str) -> String {
        format!("Room \"{}\": {clause}.", self.name)
    }

    /// A dead end and a plain corridor always have all their doorways in use.
    pub(crate) fn may_have_spare_doorway(&self) -> bool {
        let is_corridor = self.symbols.is_empty() && self.role == RoomRole::Corridor;
        self.markers.len() > if is_corridor { 2 } else { 1 }
    }

    /// Takes stray spaces off the words that are compared with others.
    pub(crate) fn trim(&mut self) {
        let kinds = self.markers.iter_mut().map(|marker| &mut marker.kind);
        let lists = [&mut self.symbols, &mut self.tags, &mut self.themes];
        for word in lists.into_iter().flatten().chain(kinds) {
            *word = word.trim().to_owned();
        }
        self.themes.retain(|theme| !theme.is_empty());
        self.leads_outside &= u64::MAX.unbounded_shr(64 - self.markers.len().min(64) as u32);
    }
}
