//! Loads a saved level. It tries four ways, in this order: with every room where it stood, with
//! copies of the old scenes, with some rooms laid out again, and with all of them laid out again.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::error::LoadError;
use super::format::{MAX_BYTES, Saved, SavedRoom, VERSION, content_hash};
use super::play::PlayState;
use super::scenes::SceneMatch;
use super::spawns::SpawnRepair;
use super::{relayout, scenes, spawns};
use crate::encounter::Evolver;
use crate::layout::{Change, Kit, Layout, OldLayout, Room, RoomId, Settings, TemplateId};
use crate::level::queries::Level;
use crate::saved_text;
use crate::saved_text::damaged;
use crate::style::made::MadeRoom;

/// A room's own cells may lie as far from its origin as the world is wide.
const FARTHEST_ROOM: u32 = 1 << 20;

/// A level that was read from JSON.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    pub level: Level,
    /// The text does not match the hash in it. The level is valid all the same.
    pub is_edited: bool,
    pub play: PlayState,
    /// What was repaired, and what may be wrong.
    pub warnings: Vec<String>,
}

/// The text of a level, read but not yet put together.
#[doc(hidden)]
pub struct SavedLevel {
    saved: Saved<'static>,
    seed: i64,
    /// Whether the text matches its hash, if it has one.
    is_intact: Option<bool>,
    warnings: Vec<String>,
}

/// By a scene's name in the save.
type Scenes<'a> = BTreeMap<&'a str, SceneMatch>;

impl Level {
    /// Puts a level together again from `kit`, and verifies it. If the kit has been patched, it
    /// moves the spawns and the rooms that no longer fit.
    pub fn from_json(text: &str, kit: Arc<Kit>) -> Result<Loaded, LoadError> {
        let (saved, evolver) = (SavedLevel::read(text)?, Evolver::default());
        let opened = saved.open(&kit, &evolver);
        opened.or_else(|error| saved.repair(error, &kit, &evolver, &Settings::default()))
    }
}

impl SavedLevel {
    pub fn read(text: &str) -> Result<Self, LoadError> {
        if text.len() > MAX_BYTES {
            return Err(LoadError::TooLarge);
        }
        let read = saved_text::read::<Saved>(text, VERSION, ["mission", "rooms"])?;
        let saved = read.level;
        let seed = saved.seed.parse();
        let seed =
            seed.map_err(|_| damaged(format!("seed {:?} is not a 64-bit integer", saved.seed)))?;
        check_references(&saved).map_err(damaged)?;
        let is_intact = saved.hash.as_ref().map(|it| *it == content_hash(read.json));
        let mut warnings = read.warnings;
        warnings.extend((is_intact == Some(false)).then(|| saved_text::EDITED.to_owned()));
        Ok(Self {
            saved,
            seed,
            is_intact,
            warnings,
        })
    }

    /// The rooms that styles made. The kit that opens the level needs a template for each.
    pub fn made(&self) -> impl Iterator<Item = &MadeRoom> {
        self.saved.made.iter().map(|it| &**it)
    }

    /// Whether all its rooms were read from the roles of their items, as release 0.1.0 read them.
    /// `measured` is the kit as it is read today.
    pub fn is_by_roles(&self, measured: &Kit) -> bool {
        if !self.saved.scene_details.is_empty() {
            return self.saved.scene_details.values().all(|it| !it.measured);
        }
        let is_same = |(template, is_changed): (TemplateId, bool)| {
            !is_changed && measured.template(template).geometry().is_some()
        };
        let scenes = self.find_scenes(measured);
        self.saved.scenes.is_empty() || !scenes.values().any(|it| it.current().is_some_and(is_same))
    }

    /// The level with every room where it stood. `evolver` knows the rooms' reserved cells.
    pub fn open(&self, kit: &Arc<Kit>, evolver: &Evolver) -> Result<Loaded, LoadError> {
        let mut scenes = self.find_scenes(kit);
        if let Some((name, _)) = scenes.iter().find(|(_, it)| it.current().is_none()) {
            return Err(LoadError::MissingScene((*name).to_owned()));
        }
        let mut old_layout = self.old_layout(kit, &scenes);
        let mut layout = old_layout.as_it_stood();
        for is_for_all in [false, true] {
            if layout.is_err() && self.use_copies(&mut scenes, &old_layout, is_for_all) {
                old_layout = self.old_layout(kit, &scenes);
                layout = old_layout.as_it_stood();
            }
        }
        let id_map = relayout::IdMap::none(&old_layout);
        self.add_spawns(kit, evolver, &scenes, &old_layout, layout?, &id_map)
    }

    /// The level with rooms laid out again, after [`Self::open`] has failed with `error`. That
    /// error stays unless a patch is its cause.
    pub fn repair(
        &self,
        error: LoadError,
        kit: &Arc<Kit>,
        evolver: &Evolver,
        settings: &Settings,
    ) -> Result<Loaded, LoadError> {
        let mut scenes = self.find_scenes(kit);
        let is_misfit = matches!(error, LoadError::MissingScene(_) | LoadError::Unsound(_));
        // If none of the saved scenes was found for certain, this is another game's kit.
        let is_foreign = matches!(error, LoadError::MissingScene(_))
            && !scenes.values().any(|it| it.found.is_certain);
        if !is_misfit || is_foreign || !self.is_patched(&scenes) {
            return Err(error);
        }
        let before = self.old_layout(kit, &scenes);
        self.use_copies(&mut scenes, &before, false);
        let old_layout = self.old_layout(kit, &scenes);
        let names = old_layout.misfits().into_iter();
        let names: BTreeSet<&str> = names.map(|id| &*self.saved.rooms[id.0].scene).collect();
        let cause = match Vec::from_iter(names.iter().copied()).join("\", \"") {
            list if list.is_empty() => "Its rooms have changed".to_owned(),
            list => format!("The room scene \"{list}\" has changed or is gone"),
        };
        let advice = "To keep such levels as they were, add a copy of the old scene to \
                      SpaceBuilder.rooms, with a weight of 0.";
        let Some((layout, keeps_ids)) = self.lay_out_again(&old_layout, settings) else {
            return Err(match (error, names.first()) {
                (LoadError::Unsound(_), Some(&name)) => LoadError::ChangedScene(name.to_owned()),
                (error, _) => error,
            });
        };
        let (id_map, outcome) = if keeps_ids {
            let pairs = old_layout.rooms.iter().zip(layout.rooms());
            let place = |room: &Room| (room.cell, room.turns);
            let moved = pairs.filter(|(old, new)| place(old) != place(new)).count();
            let count = old_layout.rooms.len();
            let outcome =
                format!("It was fitted again, and {moved} of its {count} rooms have moved");
            (relayout::IdMap::none(&old_layout), outcome)
        } else {
            let outcome = "All its rooms were laid out again, and have new ids".to_owned();
            (
                relayout::IdMap::between(&old_layout, &layout, &self.saved.play),
                outcome,
            )
        };
        let unkept = match old_layout.unkept(&layout, settings).join(", ") {
            list if list.is_empty() => list,
            list => format!(" It could not keep {list}."),
        };
        let mut loaded = self.add_spawns(kit, evolver, &scenes, &old_layout, layout, &id_map)?;
        loaded.warnings.push(format!(
            "{cause} since the level was saved, so the level no longer fitted together. {outcome}. \
             Its mission, its spawns and their states are kept.{unkept} {advice}"
        ));
        Ok(loaded)
    }

    /// A new layout, and whether its rooms and doors keep their ids. The designer's wishes count
    /// for more than the ids, but a level without them is better than none.
    fn lay_out_again(&self, old: &OldLayout, wishes: &Settings) -> Option<(Layout, bool)> {
        let free = Settings::default();
        let mut all = [(wishes, true), (&free, false)].into_iter();
        all.find_map(|(settings, is_first)| {
            let repaired = old.refit(settings, is_first, self.seed);
            repaired.map(|layout| (layout, true)).or_else(|| {
                let seeds = (0..3).map(|step| self.seed.wrapping_add(step));
                let mut seeds = seeds.filter(|_| is_first || settings != wishes);
                let layout = seeds.find_map(|it| old.kit.lay_out(old.mission, settings, it).ok());
                Some((layout?, false))
            })
        })
    }

    fn find_scenes(&self, kit: &Kit) -> Scenes<'_> {
        let (mission, mut jobs) = (&self.saved.mission, BTreeMap::<&str, BTreeSet<_>>::new());
        let themes = mission.themes();
        for room in &self.saved.rooms {
            let job = room
                .node
                .map(|it| (mission.node(it).room_symbol(), themes[it.0]));
            jobs.entry(&room.scene).or_default().extend(job);
        }
        let find = |(name, jobs)| {
            (
                name,
                scenes::find(&self.saved, kit, name, &Vec::from_iter(jobs)),
            )
        };
        jobs.into_iter().map(find).collect()
    }

    /// Whether a mismatch is caused by a change in the kit, and not by a damaged save.
    fn is_patched(&self, scenes: &Scenes) -> bool {
        let differs = |found: &SceneMatch| found.current().is_none_or(|(_, is_changed)| is_changed);
        self.is_intact
            .unwrap_or_else(|| scenes.values().any(differs))
    }

    /// Takes the copy of each scene that no longer fits, or of all. Returns whether it took any.
    fn use_copies(&self, scenes: &mut Scenes, old_layout: &OldLayout, is_for_all: bool) -> bool {
        let misfits = old_layout.misfits().into_iter();
        let names: BTreeSet<&str> = misfits.map(|id| &*self.saved.rooms[id.0].scene).collect();
        let mut has_taken = false;
        for (name, found) in scenes {
            has_taken |= (is_for_all || names.contains(name)) && found.take_copy();
        }
        has_taken
    }

    fn old_layout<'a>(&'a self, kit: &'a Kit, scenes: &Scenes) -> OldLayout<'a> {
        let saved = &self.saved;
        let version = |id: RoomId| scenes[&*saved.rooms[id.0].scene].current();
        let place = |(id, room): (usize, &SavedRoom)| {
            let version = version(RoomId(id));
            let change = match version {
                Some((_, false)) => Change::None,
                Some(_) => Change::Patched,
                None => Change::Gone,
            };
            let room = Room {
                node: room.node,
                template: version.map_or(TemplateId(0), |it| it.0),
                cell: room.cell,
                turns: room.turns,
                entrance: room.entrance,
            };
            (room, change)
        };
        let doorway_now = |id: RoomId, doorway: usize| {
            let details = saved.scene_details.get(&saved.rooms[id.0].scene)?;
            details.doorway_in(kit.template(version(id)?.0), doorway)
        };
        let (rooms, changes) = saved.rooms.iter().enumerate().map(place).unzip();
        let old_layout = OldLayout {
            kit,
            mission: &saved.mission,
            rooms,
            changes,
            doors: saved.doors.to_vec(),
            door_nodes: saved.door_nodes.to_vec(),
            reserved: saved.reserved.to_vec(),
        };
        old_layout.rejoined(doorway_now)
    }

    fn add_spawns(
        &self,
        kit: &Arc<Kit>,
        evolver: &Evolver,
        scenes: &Scenes,
        old_layout: &OldLayout,
        layout: Layout,
        id_map: &relayout::IdMap,
    ) -> Result<Loaded, LoadError> {
        let mut warnings = self.warnings.clone();
        for (name, found) in scenes.iter().filter(|(_, it)| it.found.is_guess) {
            warnings.extend(found.current().map(|(template, _)| {
                format!(
                    "The saved level uses the room scene \"{name}\", which is not in \
                     SpaceBuilder.rooms. \"{}\" is like it, and took its place.",
                    kit.template(template).spec().name
                )
            }));
        }
        let is_patched = self.is_patched(scenes);
        for (index, spawn) in self.saved.spawns.iter().enumerate() {
            spawns::check(old_layout, spawn, is_patched)
                .map_err(|error| damaged(format!("spawns[{index}] {error}")))?;
        }
        let mut level = Level::new(Arc::clone(kit), layout, self.seed);
        level.hashes_collision = !self.saved.collisions.is_empty();
        level.set_spawns(self.saved.spawns.to_vec());
        let mut play = self.saved.play.clone();
        let repair = SpawnRepair::new(&level, evolver, old_layout, id_map);
        let repaired = repair.run(&mut play, &mut warnings).map_err(damaged)?;
        level.set_spawns(repaired);
        id_map.carry_play(&level, &mut play, &mut warnings);
        Ok(Loaded {
            level,
            is_edited: self.is_intact == Some(false),
            play,
            warnings,
        })
    }
}

/// What must hold before rooms can be compared with a kit. The verifier checks the rest.
fn check_references(saved: &Saved) -> Result<(), String> {
    let node_count = saved.mission.nodes().len();
    for (id, room) in saved.rooms.iter().enumerate() {
        let axes = <[i32; 3]>::from(room.cell);
        if room.id != id {
            return Err(format!("rooms[{id}] has the id {}", room.id));
        } else if axes.iter().any(|axis| axis.unsigned_abs() >= FARTHEST_ROOM) {
            return Err(format!(
                "rooms[{id}] lies beyond the cells that a GridMap can hold"
            ));
        } else if let Some(node) = room.node.filter(|node| node.0 >= node_count) {
            return Err(format!(
                "rooms[{id}] stands for node {}, which does not exist",
                node.0
            ));
        }
    }
    let mut scenes = BTreeSet::from_iter(saved.rooms.iter().map(|it| &*it.scene));
    if let Some(id) = saved.made.iter().position(|it| !scenes.remove(&*it.name)) {
        return Err(format!("made[{id}] is not the plan of one of its rooms"));
    }
    let is_unknown = |room: &RoomId| room.0 >= saved.rooms.len();
    if let Some(id) = saved
        .doors
        .iter()
        .position(|it| it.rooms.iter().any(is_unknown))
    {
        return Err(format!("doors[{id}] leads to a room that does not exist"));
    }
    match saved.reserved.iter().position(|it| is_unknown(&it.room)) {
        Some(id) => Err(format!("reserved[{id}] is in a room that does not exist")),
        None if saved.rooms.is_empty() => Err("it has no rooms".to_owned()),
        None => Ok(()),
    }
}
