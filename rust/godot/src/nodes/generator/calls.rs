//! The generator's methods that finish before they return.
//!
//! Adding a node or emitting a signal runs a game's scripts. So the generator is never bound at
//! those times, and it may have been freed afterwards.

use godot::prelude::*;
use undercroft::level::Level;

use super::load::load;
use super::node::UndercroftGenerator;
use super::stages::{Stages, dismiss_stand_ins, with_rooms};
use crate::build::{DetachedLevel, LevelCells};
use crate::common::convert::to_packed;
use crate::common::discard::discard_all;
use crate::common::report::{message, record, report, warn};
use crate::kit::{Making, body_limit};
use crate::nodes::builder::{Assembly, Prepared, SpaceBuilder};
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::find::children;
use crate::nodes::level::{GeneratedLevel, RoomSpawn, Spawner, grow, reroll, spawned_nodes};
use crate::nodes::streamer::RoomStreamer;
use crate::runtime::workers::in_parallel;

#[godot_api(secondary)]
impl UndercroftGenerator {
    /// Generates the level for `seed`, replaces the previous level with it, and returns it. Returns
    /// `null` on failure. A running [method generate_async] is cancelled.
    #[func(gd_self)]
    fn generate(this: Gd<Self>, seed: i64) -> Option<Gd<GeneratedLevel>> {
        let level = Self::make(&this, seed);
        Self::announce(this, level)
    }

    /// Builds and returns a level from the text that [method GeneratedLevel.to_json] gave. The
    /// saved state of its spawns and doors is restored. Returns `null` on failure.
    ///
    /// If the room scenes have changed since the level was saved, spawns and rooms that no longer
    /// fit are moved. [member last_warnings] says when this happens.
    #[func(gd_self)]
    fn load_level(this: Gd<Self>, json: GString) -> Option<Gd<GeneratedLevel>> {
        let level = Self::replace(&this, |stages| {
            let (loaded, rooms) = load(&stages.builder, &json.to_string())?;
            let doubts = loaded.level.doubts();
            if stages.builder.bind().strict && !doubts.is_empty() {
                return Err(format!(
                    "The saved level is not guaranteed, and SpaceBuilder.strict is on. Turn it off \
                     to load the level anyway. {}",
                    doubts.join(" ")
                ));
            }
            loaded.warnings.iter().for_each(warn);
            let mut level = GeneratedLevel::create(loaded.level, rooms);
            level.bind_mut().resume(&loaded.play)?;
            Ok((level, Prepared::default()))
        });
        Self::announce(this, level)
    }

    /// Removes the level and its spawns, and cancels a running [method generate_async]. Nodes that
    /// you added yourself are not removed.
    #[func(gd_self)]
    fn clear(this: Gd<Self>) {
        Self::recorded(&this, || Self::stop_job(&this, false));
        let cleared = Self::node(&this).and_then(|node| {
            let mut builders = children::<SpaceBuilder>(&node);
            let claims = builders
                .iter_mut()
                .map(|builder| builder.bind_mut().claim());
            let _claims = claims.collect::<Result<Vec<_>, _>>()?;
            let evolvers = children::<RoomEvolver>(&node).into_iter();
            let spawned = evolvers.flat_map(|evolver| spawned_nodes(&evolver));
            discard_all(spawned.collect::<Vec<_>>());
            builders
                .into_iter()
                .filter(Gd::is_instance_valid)
                .for_each(SpaceBuilder::take_down);
            Ok(())
        });
        Self::conclude(&this, cleared);
    }

    /// Places the enemies, treasures and traps of one room again, using `seed`. The room's keys and
    /// locks do not change, and neither do other rooms. Returns all of the room's spawns, or an
    /// empty array on failure.
    #[func(gd_self)]
    fn reroll_room(this: Gd<Self>, room_id: i64, seed: i64) -> Array<Gd<RoomSpawn>> {
        let spawns = Self::change(&this, |stages, level, spawner| {
            let (room, core) = (level.bind().room_id(room_id)?, level.bind().core().clone());
            let evolver = stages.evolver.bind().evolver(level.bind().intents())?;
            let (kit, current) = (core.kit(), core.spawns());
            let evolved =
                in_parallel(|| evolver.refill(kit, core.layout(), &[room], current, seed));
            let evolved = evolved.map_err(message)?;
            evolved.warnings.iter().for_each(warn);
            Ok(reroll(level, spawner, room, &evolved.spawns))
        });
        spawns.unwrap_or_default()
    }

    /// Grows the level from the deferred mission node `node`, using the current registers. A
    /// deferred node is a part of the mission that the grammar left to be generated later.
    ///
    /// Nothing that is already built moves, and [member level] stays the same object. On failure,
    /// it returns `false` and changes nothing.
    #[func(gd_self)]
    fn resolve(this: Gd<Self>, node: i64, seed: i64) -> bool {
        let grown = Self::change(&this, |stages, level, spawner| {
            let (node, core) = (level.bind().node_id(node)?, level.bind().core().clone());
            let (search, rooms, styles) = stages.search(Some(level.bind().room_set().clone()))?;
            let draft = search.resolve(&core, node, seed)?;
            let rooms = Making::new(styles, rooms, &draft.made).finish()?;
            let (grown, mesh) = with_rooms(search, &rooms)?
                .grow(&core, draft, seed)?
                .accept();
            let door_scenes = stages.builder.bind().door_scenes()?;
            let has_streamer = RoomStreamer::of(&stages.builder).is_some();
            grow(
                level,
                spawner,
                &door_scenes,
                (grown, rooms),
                mesh,
                has_streamer,
            );
            Ok(())
        });
        grown.is_some()
    }

    /// For internal use. Emits the signal for [member generate_on_ready], unless another call has
    /// been made since.
    #[func(gd_self, rename = _announce_start)]
    fn announce_start(mut this: Gd<Self>, level: Option<Gd<GeneratedLevel>>, error: GString) {
        if this.bind().level() != level || this.bind().is_generating() {
            return;
        }
        match level {
            Some(level) => this.emit_signal("generated", vslice![level]),
            None => this.emit_signal("failed", vslice![error]),
        };
    }
}

impl UndercroftGenerator {
    /// The work of `generate_on_ready`. Its signal waits until the rest of the scene is ready.
    pub(super) fn start(mut this: Gd<Self>, seed: i64, rerolls: &VarDictionary) {
        let made = Self::make(&this, seed);
        if !this.is_instance_valid() {
            return;
        }
        let level = report(&mut this.bind_mut().last_error, made);
        let error = this.bind().last_error.clone();
        this.call_deferred("_announce_start", vslice![level, error]);
        for (room, seed) in rerolls.iter_shared() {
            // The rooms or the grammar may have changed since, so the room may no longer exist.
            if let (Some(level), Ok(room), Ok(seed)) = (&level, room.try_to(), seed.try_to())
                && level.bind().room_id(room).is_ok()
                && this.is_instance_valid()
            {
                Self::reroll_room(this.clone(), room, seed);
            }
        }
    }

    fn make(this: &Gd<Self>, seed: i64) -> Result<Gd<GeneratedLevel>, String> {
        Self::replace(this, |stages| {
            let (search, rooms, styles) = stages.search(None)?;
            let draft = search.lay_out(seed, || false)?;
            let rooms = Making::new(styles, rooms, &draft.made).finish()?;
            let search = with_rooms(search, &rooms)?;
            let is_streamed = RoomStreamer::of(&stages.builder).is_some();
            let paint = |level: &Level| {
                let cells = LevelCells::new(level, &rooms.palette, is_streamed, body_limit());
                Some(DetachedLevel::new(&rooms, cells).painted(&rooms, level))
            };
            let (found, detached) = search.fill_rooms(search.level(draft, seed)?, paint)?;
            let (level, mesh) = found.accept();
            Ok((
                GeneratedLevel::create(level, rooms),
                Prepared { detached, mesh },
            ))
        })
    }

    /// Replaces the current level with the one that `find` gives.
    fn replace(
        this: &Gd<Self>,
        find: impl FnOnce(&Stages) -> Result<(Gd<GeneratedLevel>, Prepared), String>,
    ) -> Result<Gd<GeneratedLevel>, String> {
        Self::recorded(this, || {
            let found = Stages::of(&Self::node(this)?).and_then(|stages| {
                let spawner = stages.evolver.bind().spawner()?;
                Ok((spawner, find(&stages)?))
            });
            Self::stop_job(this, found.is_err());
            let (spawner, (level, prepared)) = found?;
            let builder = Stages::of(&Self::node(this)?)?.builder;
            let level = Assembly::new(&builder, Some(spawner), level, prepared)?.finish();
            dismiss_stand_ins(&Self::node(this)?);
            Ok(level)
        })
    }

    /// Makes the warnings of `work` the `last_warnings`.
    pub(super) fn recorded<T>(this: &Gd<Self>, work: impl FnOnce() -> T) -> T {
        let (result, warnings) = record(work);
        if this.is_instance_valid() {
            this.clone().bind_mut().last_warnings = to_packed(warnings);
            Self::replicate(this.clone());
        }
        result
    }

    /// Lets `work` change the current level, and then emits its `changed` signal.
    fn change<T>(
        this: &Gd<Self>,
        work: impl FnOnce(&Stages, &Gd<GeneratedLevel>, &Spawner) -> Result<T, String>,
    ) -> Option<T> {
        let attempt = |node: Gd<Node>| {
            let mut stages = Stages::of(&node)?;
            let _claim = stages.builder.bind_mut().claim()?;
            let level = stages.builder.bind().level();
            let level = level.ok_or("There is no level to change. Generate or load one first.")?;
            let spawner = stages.evolver.bind().spawner()?;
            Ok((work(&stages, &level, &spawner)?, level))
        };
        let changed = Self::recorded(this, || Self::node(this).and_then(attempt));
        let (result, mut level) = Self::conclude(this, changed)?;
        level.emit_signal("changed", &[]);
        Some(result)
    }

    pub(super) fn node(this: &Gd<Self>) -> Result<Gd<Node>, String> {
        let alive = this.is_instance_valid().then(|| this.clone().upcast());
        alive.ok_or_else(|| "The generator was freed.".to_owned())
    }

    /// Sets `last_error` from a call's result, and emits `failed` if the call failed.
    pub(super) fn conclude<T>(this: &Gd<Self>, result: Result<T, String>) -> Option<T> {
        if !this.is_instance_valid() {
            return None;
        }
        let mut this = this.clone();
        let value = report(&mut this.bind_mut().last_error, result);
        if value.is_none() {
            let message = this.bind().last_error.clone();
            this.emit_signal("failed", vslice![message]);
        }
        value
    }

    pub(super) fn announce(
        mut this: Gd<Self>,
        result: Result<Gd<GeneratedLevel>, String>,
    ) -> Option<Gd<GeneratedLevel>> {
        let level = Self::conclude(&this, result)?;
        this.emit_signal("generated", vslice![level]);
        Some(level)
    }
}
