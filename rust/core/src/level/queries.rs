//! A level, and the questions that a game asks of it.

use std::sync::{Arc, OnceLock};

use super::room_index::RoomIndex;
use crate::Cell;
use crate::encounter::Spawn;
use crate::encounter::spawns::spawn_ids;
use crate::layout::{Door, Kit, Layout, RoomId};
use crate::mission::Keys;
use crate::region::Region;
use crate::room::Template;

/// A layout, with the kit that it is built from and the spawns that stand in it.
///
/// A saved level names its rooms but does not hold them, so loading needs the kit.
///
/// ```
/// use std::sync::Arc;
///
/// use undercroft::level::Level;
/// # use undercroft::room::{RoomSpec, Template};
/// # let text = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kits/starter.json"));
/// # let specs: Vec<RoomSpec> = serde_json::from_str(text)?;
/// # let rooms = specs.into_iter().map(|spec| Template::new(spec).map(std::sync::Arc::new));
/// # let kit = undercroft::layout::Kit::new(rooms.collect::<Result<_, _>>()?)?;
/// # let mission = undercroft::mission::Grammar::parse(r#"{
/// #     "start": "Start",
/// #     "symbols": {"Start": {"terminal": false}, "entrance": {}, "goal": {}},
/// #     "rules": [{"left": "1:Start", "right": "1:entrance => 2:goal"}]
/// # }"#)?.derive(7)?;
/// # let layout = kit.lay_out(&mission, &Default::default(), 7)?;
///
/// let kit = Arc::new(kit);
/// let level = Level::new(Arc::clone(&kit), layout, 7);
/// let text = level.to_json();
///
/// let loaded = Level::from_json(&text, kit)?;
/// assert_eq!(loaded.level.hash(), level.hash());
/// assert!(loaded.warnings.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Level {
    pub(super) kit: Arc<Kit>,
    pub(super) layout: Arc<Layout>,
    pub(super) seed: i64,
    pub(super) spawns: Vec<Spawn>,
    /// It is false for a save of an earlier release, which keeps the hash that it had.
    pub(super) hashes_collision: bool,
    room_index: Arc<OnceLock<RoomIndex>>,
    progress: Arc<OnceLock<Vec<f64>>>,
}

impl Level {
    /// A level with no spawns yet. `layout` must come from `kit`.
    pub fn new(kit: Arc<Kit>, layout: Layout, seed: i64) -> Self {
        Self {
            kit,
            layout: Arc::new(layout),
            seed,
            spawns: Vec::new(),
            hashes_collision: true,
            room_index: Arc::default(),
            progress: Arc::default(),
        }
    }

    pub fn kit(&self) -> &Arc<Kit> {
        &self.kit
    }

    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    pub fn seed(&self) -> i64 {
        self.seed
    }

    pub fn spawns(&self) -> &[Spawn] {
        &self.spawns
    }

    /// A spawn that has no id of its own gets one.
    pub fn set_spawns(&mut self, mut spawns: Vec<Spawn>) {
        spawn_ids::assign(&mut spawns, [].into_iter());
        self.spawns = spawns;
    }

    /// Why the level is not guaranteed, in sentences that name the room or the order of play.
    /// There are none if it is guaranteed.
    pub fn doubts(&self) -> Vec<String> {
        let doubts = self.layout.doubts(&self.kit).into_iter();
        doubts.map(|doubt| doubt.message).collect()
    }

    pub fn room_ids(&self) -> impl Iterator<Item = RoomId> + use<> {
        (0..self.layout.rooms().len()).map(RoomId)
    }

    pub fn template(&self, room: RoomId) -> &Template {
        self.kit.template(self.layout.room(room).template)
    }

    pub fn start(&self) -> RoomId {
        self.layout
            .room_of(self.layout.mission().root())
            .unwrap_or(RoomId(0))
    }

    /// The goal's room. There is none while the goal waits behind a reserved doorway.
    pub fn goal(&self) -> Option<RoomId> {
        self.layout.room_of(self.layout.mission().goal())
    }

    /// A room's [`progress`](crate::encounter::progress).
    pub fn progress(&self, room: RoomId) -> f64 {
        let all = || crate::encounter::progress(&self.layout);
        self.progress.get_or_init(all)[room.0]
    }

    /// The room that takes up a cell, be it floor, wall or the air between.
    pub fn room_at(&self, cell: Cell) -> Option<RoomId> {
        self.room_index().room_at(cell)
    }

    /// The rooms that a room's doors lead to, each with the door's position in the layout.
    pub fn neighbours(&self, room: RoomId) -> &[(RoomId, usize)] {
        self.room_index().neighbours(room)
    }

    /// The box around a room's cells.
    pub fn bounds(&self, room: RoomId) -> Region {
        let origin = self.layout.room(room).cell;
        self.regions(room)
            .reduce(Region::merged)
            .unwrap_or(Region::between(origin, origin))
    }

    /// A room's walkable cells, less those that its seals fill.
    pub fn walkable_cells(&self, id: RoomId) -> Vec<Cell> {
        let (room, template) = (self.layout.room(id), self.template(id));
        let floor = template.floor();
        let filled = template.filled(self.layout.open_doorways(id));
        floor
            .cells()
            .iter()
            .zip(filled)
            .filter(|&(_, filled)| !filled)
            .map(|(&cell, _)| room.to_level(cell))
            .collect()
    }

    /// A door's threshold in each of its two rooms. Cells at the same position face each other.
    pub fn thresholds(&self, door: &Door) -> [Vec<Cell>; 2] {
        let [near, mut far] = [0, 1].map(|end| -> Vec<Cell> {
            let room = self.layout.room(door.rooms[end]);
            let doorway = &self.template(door.rooms[end]).doorways()[door.doorways[end]];
            doorway.threshold().map(|own| room.to_level(own)).collect()
        });
        far.reverse();
        [near, far]
    }

    /// What a room's lock needs, if it has one.
    pub fn needs(&self, room: RoomId) -> Option<&str> {
        let node = self.layout.room(room).node?;
        self.layout.mission().node(node).needs.as_deref()
    }

    /// The room whose lock closes a door. A lock closes all its room's doors but the entrance.
    pub fn lock_of(&self, door: &Door) -> Option<RoomId> {
        door.rooms
            .into_iter()
            .zip(door.doorways)
            .find(|&(room, doorway)| {
                self.needs(room).is_some() && self.layout.room(room).entrance != Some(doorway)
            })
            .map(|(room, _)| room)
    }

    /// The rooms that hold keys to a room's lock.
    pub fn keys(&self, lock: RoomId) -> Vec<RoomId> {
        let Some(node) = self.layout.room(lock).node else {
            return Vec::new();
        };
        let (Keys::All(keys) | Keys::Any(keys) | Keys::Spent(keys)) =
            self.layout.mission().keys(node);
        keys.iter()
            .filter_map(|&key| self.layout.room_of(key))
            .collect()
    }

    pub(super) fn regions(&self, id: RoomId) -> impl Iterator<Item = Region> {
        let room = self.layout.room(id);
        self.template(id)
            .regions()
            .iter()
            .map(|region| region.placed(room.cell, room.turns))
    }

    pub(super) fn room_index(&self) -> &RoomIndex {
        self.room_index
            .get_or_init(|| RoomIndex::new(&self.kit, &self.layout))
    }
}
