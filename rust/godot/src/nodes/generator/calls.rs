//! The generator's blocking calls.
//!
//! They hold no bind while nodes come and go or a signal is sent, and afterwards the generator may
//! be gone.

use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::NavigationMesh;

use super::load::load;
use super::node::UndercroftGenerator;
use super::stages::{Stages, dismiss_stand_ins};
use crate::build::DetachedLevel;
use crate::common::convert::to_packed;
use crate::common::discard::discard;
use crate::common::report::{message, record, report, warn};
use crate::nodes::builder::{Assembly, SpaceBuilder};
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::find::children;
use crate::nodes::level::{GeneratedLevel, RoomSpawn, Spawner, grow, reroll, spawned_nodes};
use crate::nodes::streamer::RoomStreamer;
use crate::runtime::workers::{alongside, in_parallel};

/// A level, with its cells and navigation mesh if those have been made already.
type Prepared = (
    Gd<GeneratedLevel>,
    Option<DetachedLevel>,
    Option<NavigationMesh>,
);

#[godot_api(secondary)]
impl UndercroftGenerator {
    /// Makes the level of `seed` in place of the previous one, and returns it, or `null` on
    /// failure. It ends any [method generate_async] that is at work.
    #[func(gd_self)]
    fn generate(this: Gd<Self>, seed: i64) -> Option<Gd<GeneratedLevel>> {
        let level = Self::make(&this, seed);
        Self::announce(this, level)
    }

    /// Builds a level from the text of [method GeneratedLevel.to_json], with its play state, or
    /// returns `null` on failure. If the rooms have been patched since, it moves the spawns and the
    /// rooms that no longer fit, and says so in [member last_warnings].
    #[func(gd_self)]
    fn load_level(this: Gd<Self>, json: GString) -> Option<Gd<GeneratedLevel>> {
        let level = Self::replace(&this, |stages| {
            let (loaded, rooms) = load(&stages.builder, &json.to_string())?;
            loaded.warnings.iter().for_each(warn);
            let mut level = GeneratedLevel::create(loaded.level, rooms);
            level.bind_mut().resume(&loaded.play)?;
            Ok((level, None, None))
        });
        Self::announce(this, level)
    }

    /// Removes the level and its spawns, and ends any [method generate_async]. Your own nodes stay.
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
            spawned.collect::<Vec<_>>().into_iter().for_each(discard);
            builders
                .into_iter()
                .filter(Gd::is_instance_valid)
                .for_each(SpaceBuilder::take_down);
            Ok(())
        });
        Self::conclude(&this, cleared);
    }

    /// Evolves one room's enemies, treasures and traps again from `seed`. Its keys and locks and
    /// all other rooms stay as they are. Returns the room's spawns, or none on failure.
    #[func(gd_self)]
    fn reroll_room(this: Gd<Self>, room_id: i64, seed: i64) -> Array<Gd<RoomSpawn>> {
        let spawns = Self::change(&this, |stages, level, spawner| {
            let (room, core) = (level.bind().room_id(room_id)?, level.bind().core().clone());
            let evolver = stages.evolver.bind().evolver(level.bind().intents())?;
            let (kit, standing) = (core.kit(), core.spawns());
            let evolved =
                in_parallel(|| evolver.refill(kit, core.layout(), &[room], standing, seed));
            let evolved = evolved.map_err(message)?;
            evolved.warnings.iter().for_each(warn);
            Ok(reroll(level, spawner, room, &evolved.spawns))
        });
        spawns.unwrap_or_default()
    }

    /// Grows the level from the mission's deferred `node`, with the registers as they are now.
    /// Nothing that is already built moves, and [member level] stays the same object. Returns
    /// `false` on failure, which changes nothing.
    #[func(gd_self)]
    fn resolve(this: Gd<Self>, node: i64, seed: i64) -> bool {
        let grown = Self::change(&this, |stages, level, spawner| {
            let (node, core) = (level.bind().node_id(node)?, level.bind().core().clone());
            let (search, _) = stages.search(Some(level.bind().room_set().clone()))?;
            let (grown, mesh) = search.resolve(&core, node, seed)?.accept();
            let door_scenes = stages.builder.bind().door_scenes()?;
            grow(level, spawner, &door_scenes, grown, mesh);
            Ok(())
        });
        grown.is_some()
    }

    /// Sends the signal of `generate_on_ready`, unless another call has been made since.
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
            // The rooms or the grammar may have changed since, so that the room is no more.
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
            let (search, rooms) = stages.search(None)?;
            let is_whole = RoomStreamer::of(&stages.builder).is_none();
            let empty = || is_whole.then(|| DetachedLevel::empty(&rooms));
            let (level, draft) = alongside(|| search.lay_out(seed, || false), empty);
            let paint = |level: &Level| draft.map(|draft| draft.painted(&rooms, level));
            let (found, draft) = search.fill_rooms(level?, paint)?;
            let (level, mesh) = found.accept();
            Ok((GeneratedLevel::create(level, rooms), draft, mesh))
        })
    }

    /// Puts the level that `find` gives in place of the standing one.
    fn replace(
        this: &Gd<Self>,
        find: impl FnOnce(&Stages) -> Result<Prepared, String>,
    ) -> Result<Gd<GeneratedLevel>, String> {
        Self::recorded(this, || {
            let found = Stages::of(&Self::node(this)?).and_then(|stages| {
                let spawner = stages.evolver.bind().spawner()?;
                Ok((spawner, find(&stages)?))
            });
            Self::stop_job(this, found.is_err());
            let (spawner, (level, draft, mesh)) = found?;
            let builder = Stages::of(&Self::node(this)?)?.builder;
            let level = Assembly::new(&builder, Some(spawner), level)?
                .with_detached(draft)
                .with_mesh(mesh)
                .finish();
            dismiss_stand_ins(&Self::node(this)?);
            Ok(level)
        })
    }

    /// Makes the warnings of `work` the `last_warnings`.
    pub(super) fn recorded<T>(this: &Gd<Self>, work: impl FnOnce() -> T) -> T {
        let (result, warnings) = record(work);
        if this.is_instance_valid() {
            this.clone().bind_mut().last_warnings = to_packed(warnings);
        }
        result
    }

    /// Lets `work` change the standing level, and tells of the change.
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

    /// Records how a call ended, and tells of a failure.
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
