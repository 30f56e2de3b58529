//! A saved level's spawns: checking them, and moving those whose place is gone.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::play::PlayState;
use super::relayout::{DoorGraph, IdMap};
use crate::encounter::spawns::spawn_ids;
use crate::encounter::{
    Evolver, FreeCells, GOAL, KEY, LOCK, MissionSpawns, Spawn, is_walk, to_level,
};
use crate::layout::{Change, OldLayout, RoomId};
use crate::level::queries::Level;
use crate::region::Region;
use crate::{Cell, Turns};

/// How many moved spawns a warning names.
const NAMED: usize = 5;

/// Checks what a spawn refers to. Unless the kit `is_patched`, it must stand in its room.
pub(super) fn check(old: &OldLayout, spawn: &Spawn, is_patched: bool) -> Result<(), String> {
    let room = old.rooms.get(spawn.room.0);
    let room = room.ok_or_else(|| format!("is in room {}, which does not exist", spawn.room.0))?;
    let may_move = is_patched || old.changes[spawn.room.0] != Change::None;
    for &cell in spawn.waypoints.iter().chain([&spawn.cell]) {
        let stands = || {
            old.kit
                .template(room.template)
                .may_hold_spawn(room.to_own(cell))
        };
        if !Region::WORLD.contains(cell) || !(may_move || stands()) {
            return Err(format!("has the cell {cell}, off the floor of its room"));
        }
    }
    let mut nodes = spawn.node.iter().chain(&spawn.locks).chain(&spawn.keys);
    if let Some(node) = nodes.find(|node| node.0 >= old.mission.nodes().len()) {
        return Err(format!("names node {}, which does not exist", node.0));
    }
    match spawn.door {
        Some(door) if door >= old.doors.len() => {
            Err(format!("names door {door}, which does not exist"))
        }
        _ if spawn.keys_needed > spawn.keys.len() => Err("needs keys that it lacks".to_owned()),
        _ if !spawn.id.is_empty() && !spawn_ids::is_valid(&spawn.id) => Err(format!(
            "has the id {:?}, which cannot name a node",
            spawn.id
        )),
        _ => Ok(()),
    }
}

/// Brings the spawns of a save into the layout that was loaded.
pub(super) struct SpawnRepair<'a> {
    /// With the spawns as they were saved.
    level: &'a Level,
    evolver: &'a Evolver,
    old: &'a OldLayout<'a>,
    id_map: &'a IdMap,
    mission_spawns: MissionSpawns<'a>,
    ways: DoorGraph,
    floors: FxHashMap<RoomId, FreeCells<'a>>,
    /// Whether any room has changed or moved.
    is_disturbed: bool,
}

impl<'a> SpawnRepair<'a> {
    pub fn new(
        level: &'a Level,
        evolver: &'a Evolver,
        old: &'a OldLayout<'a>,
        id_map: &'a IdMap,
    ) -> Self {
        let layout = level.layout();
        Self {
            level,
            evolver,
            old,
            id_map,
            mission_spawns: MissionSpawns::new(layout),
            ways: DoorGraph::new(layout.rooms().len(), layout.doors()),
            floors: FxHashMap::default(),
            is_disturbed: layout.rooms() != old.rooms || layout.doors() != old.doors,
        }
    }

    /// Every spawn, each with its id. An error says what is wrong with the mission's spawns.
    pub fn run(
        mut self,
        play: &mut PlayState,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Spawn>, String> {
        let mut spawns: Vec<Spawn> = self
            .level
            .spawns()
            .iter()
            .map(|it| self.carried(it))
            .collect();
        // A level that was saved before it was filled has none of the mission's spawns.
        let needed = match spawns.iter().any(|spawn| spawn.node.is_some()) {
            true => self.needed(),
            false => Vec::new(),
        };
        let settled = self.settle_mission(&mut spawns, &needed, play)?;
        let moved = self.settle_rest(&mut spawns, &settled);
        if !moved.is_empty() {
            let more = match moved.len().saturating_sub(NAMED) {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            warnings.push(format!(
                "The saved place of the spawn \"{}\"{more} is no longer free, since its room has \
                 changed. It was moved to the nearest free place.",
                moved[..moved.len().min(NAMED)].join("\", \"")
            ));
        }
        Ok(spawns)
    }

    /// A spawn in the same cell of its room, wherever that room is now.
    fn carried(&self, spawn: &Spawn) -> Spawn {
        let (from, mut spawn) = (&self.old.rooms[spawn.room.0], spawn.clone());
        spawn.facing = spawn.facing.turned(Turns::reversed(from.turns));
        for cell in spawn.waypoints.iter_mut().chain([&mut spawn.cell]) {
            *cell = from.to_own(*cell);
        }
        spawn.room = self.id_map.rooms[spawn.room.0];
        spawn.door = spawn.door.and_then(|door| self.id_map.doors[door]);
        to_level(self.level.layout().room(spawn.room), &mut spawn);
        spawn
    }

    fn floor(&mut self, id: RoomId) -> &mut FreeCells<'a> {
        let (level, evolver, mission_spawns) = (self.level, self.evolver, &self.mission_spawns);
        self.floors.entry(id).or_insert_with(|| {
            let intent = evolver.intent(level.layout().room(id).template);
            FreeCells::new(level.template(id), intent, &mission_spawns.usage(id))
        })
    }

    /// The spawns that the mission would get in this layout.
    fn needed(&mut self) -> Vec<Spawn> {
        let mut needed = Vec::new();
        for id in self.level.room_ids() {
            let usage = self.mission_spawns.usage(id);
            let mut own = self.mission_spawns.in_doorways(id, self.level.template(id));
            if !usage.spots.is_empty() {
                self.floor(id);
                own.extend(
                    self.mission_spawns
                        .inside(id, &usage, self.floors[&id].used_room()),
                );
            }
            own.iter_mut()
                .for_each(|it| to_level(self.level.layout().room(id), it));
            needed.append(&mut own);
        }
        needed
    }

    /// Pairs the mission's spawns with those `needed`, and puts the locks in their doorways.
    /// Returns whether each spawn now stands where a new one would.
    fn settle_mission(
        &self,
        spawns: &mut Vec<Spawn>,
        needed: &[Spawn],
        play: &mut PlayState,
    ) -> Result<Vec<bool>, String> {
        let mut of_node = FxHashMap::<_, Vec<usize>>::default();
        for (index, spawn) in spawns.iter().enumerate() {
            let role = (spawn.node, spawn.kind.clone(), spawn.item.clone());
            of_node.entry(role).or_default().push(index);
        }
        let matching = |it: &Spawn| {
            let found = of_node.get(&(it.node, it.kind.clone(), it.item.clone()));
            found.map_or(&[][..], Vec::as_slice)
        };
        let mut partners: Vec<Option<&Spawn>> = vec![None; spawns.len()];
        let mut single: Vec<&Spawn> = needed.iter().collect();
        for is_strict in [true, false] {
            single.retain(|&wanted| {
                let fits = |it: &Spawn| {
                    let is_same =
                        it.door == wanted.door && it.opening.is_some() == wanted.opening.is_some();
                    is_same || (!is_strict && self.is_disturbed)
                };
                let mut free = matching(wanted)
                    .iter()
                    .filter(|&&it| partners[it].is_none());
                let found = free.find(|&&it| fits(&spawns[it])).copied();
                found.map(|index| partners[index] = Some(wanted)).is_none()
            });
        }

        let saved_count = spawns.len();
        let mut twins = Vec::new();
        for wanted in single {
            match matching(wanted).first() {
                // The lock's room has one more doorway in use. Its locks open together.
                Some(&twin) if self.is_disturbed => {
                    twins.push((spawns.len(), twin));
                    spawns.push(wanted.clone());
                    partners.push(Some(wanted));
                }
                _ if [KEY, LOCK, GOAL].contains(&&*wanted.kind) => {
                    let node = wanted.node.map(|it| self.old.mission.describe(it));
                    let (kind, node) = (&wanted.kind, node.unwrap_or_default());
                    return Err(format!("spawns lacks a {kind} that {node} needs"));
                }
                _ => {}
            }
        }
        spawn_ids::assign(spawns, [].into_iter());
        for (new, twin) in twins {
            let state = play.spawns.get(&spawns[twin].id).cloned();
            play.spawns
                .extend(state.map(|it| (spawns[new].id.clone(), it)));
        }

        let mut settled = vec![true; spawns.len()];
        for (index, spawn) in spawns.iter_mut().enumerate().take(saved_count) {
            // With one doorway fewer, two locks share one, so that neither id is lost.
            let is_twin = |it: &&Spawn| (it.node, &it.kind) == (spawn.node, &spawn.kind);
            let is_spare = self.is_disturbed && spawn.opening.is_some();
            let partner =
                partners[index].or_else(|| needed.iter().filter(|_| is_spare).find(is_twin));
            let result = self.settle(spawn, partner);
            settled[index] = result.map_err(|error| format!("spawns[{index}] {error}"))?;
        }
        Ok(settled)
    }

    fn settle(&self, spawn: &mut Spawn, partner: Option<&Spawn>) -> Result<bool, String> {
        let Some(wanted) = partner else {
            let is_at_home = spawn.node == self.level.layout().room(spawn.room).node;
            return match spawn.kind == LOCK && (spawn.door.is_some() || !is_at_home) {
                true => Err("is a lock where the mission has none".to_owned()),
                false => Ok(spawn.opening.is_some() && !self.is_disturbed),
            };
        };
        let terms = |it: &Spawn| {
            (
                BTreeSet::from_iter(it.keys.clone()),
                it.keys_needed,
                it.spends,
            )
        };
        if terms(spawn) != terms(wanted) {
            return Err("is a lock whose keys are not those of the mission".to_owned());
        }
        if wanted.opening.is_some() || spawn.opening.is_some() {
            let id = std::mem::take(&mut spawn.id);
            *spawn = Spawn {
                id,
                ..wanted.clone()
            };
        } else if spawn.room != wanted.room && !self.is_as_early(spawn.room, wanted.room) {
            return Err(format!(
                "is a {} in room {}, but belongs in room {}, and a lock or a gate lies between them",
                spawn.kind, spawn.room.0, wanted.room.0
            ));
        }
        Ok(spawn.cell == wanted.cell)
    }

    /// Whether a player who has come to `home` can always go to `room`, with no key and no fight,
    /// and back.
    fn is_as_early(&self, room: RoomId, home: RoomId) -> bool {
        let layout = self.level.layout();
        let is_gate = |room| {
            layout
                .room(room)
                .node
                .is_some_and(|it| layout.mission().node(it).gate)
        };
        let is_plain = |from, id: usize| {
            let has_drop = self.level.template(from).one_way_drop().is_some();
            let door = &layout.doors()[id];
            let is_onward =
                |end: usize| layout.room(door.rooms[end]).entrance != Some(door.doorways[end]);
            !has_drop
                && layout.node_of_door(id).is_none()
                && self.level.lock_of(door).is_none()
                && !(0..2).any(|end| is_gate(door.rooms[end]) && is_onward(end))
        };
        self.ways.spread(home, is_plain).any(|it| it == room)
    }

    /// Moves each spawn that cannot stay, and repairs the patrols. Returns the ids of those that
    /// moved.
    fn settle_rest(&mut self, spawns: &mut [Spawn], settled: &[bool]) -> Vec<String> {
        let level = self.level;
        let own = |spawn: &Spawn, cell: Cell| level.layout().room(spawn.room).to_own(cell);
        let fixed = spawns
            .iter()
            .zip(settled)
            .filter(|(_, is_settled)| **is_settled);
        let mut taken: FxHashSet<Cell> = fixed.map(|(spawn, _)| spawn.cell).collect();
        let mut displaced = Vec::new();
        for (index, spawn) in spawns.iter().enumerate().filter(|it| !settled[it.0]) {
            let (cell, is_new) = (own(spawn, spawn.cell), taken.insert(spawn.cell));
            let floor = level.template(spawn.room).floor();
            let has_room = floor.number(cell).is_some_and(|it| floor.spot(it).is_roomy);
            let is_doubtful = self.is_disturbed || self.old.changes[spawn.room.0] != Change::None;
            let is_crowded = self.is_disturbed && !is_new;
            if !has_room || is_crowded || (is_doubtful && !self.floor(spawn.room).is_open(cell)) {
                displaced.push(index);
            }
        }
        let mut moved = Vec::new();
        for index in displaced {
            if self.relocate(spawns, index, &taken) {
                taken.insert(spawns[index].cell);
                moved.push(spawns[index].id.clone());
            }
        }
        for spawn in spawns.iter_mut().filter(|it| !it.waypoints.is_empty()) {
            let points: Vec<Cell> = spawn.waypoints.iter().map(|&it| own(spawn, it)).collect();
            let open = level.layout().open_doorways(spawn.room);
            if moved.contains(&spawn.id) || !is_walk(level.template(spawn.room), open, &points) {
                let patrol_route = self.floor(spawn.room).patrol_route(own(spawn, spawn.cell));
                let room = level.layout().room(spawn.room);
                spawn.waypoints = patrol_route
                    .into_iter()
                    .map(|it| room.to_level(it))
                    .collect();
            }
        }
        moved
    }

    /// Puts a spawn in the nearest free cell of its room. If that is full, one that the mission
    /// does not need goes to the nearest room with space. Returns whether it has moved.
    fn relocate(&mut self, spawns: &mut [Spawn], index: usize, taken: &FxHashSet<Cell>) -> bool {
        let (layout, spawn) = (self.level.layout(), spawns[index].clone());
        let near = self.ways.spread(spawn.room, |_, _| spawn.node.is_none());
        let rooms: Vec<RoomId> = near.take(64).collect();
        let mut places = rooms.into_iter().filter_map(|id| {
            let room = layout.room(id);
            let solid = spawns
                .iter()
                .filter(|it| it.room == id && it.kind == "treasure" && it.id != spawn.id);
            let solid: Vec<Cell> = solid.map(|it| room.to_own(it.cell)).collect();
            let solid = (spawn.kind == "treasure").then_some(&solid[..]);
            let is_free = |cell| !taken.contains(&room.to_level(cell));
            let cell = self
                .floor(id)
                .nearest(room.to_own(spawn.cell), is_free, solid)?;
            Some((id, room.to_level(cell)))
        });
        let place = places.next().unwrap_or_else(|| {
            let room = layout.room(spawn.room);
            let cell = self.floor(spawn.room).last_resort(room.to_own(spawn.cell));
            (spawn.room, room.to_level(cell))
        });
        (spawns[index].room, spawns[index].cell) = place;
        place != (spawn.room, spawn.cell)
    }
}
