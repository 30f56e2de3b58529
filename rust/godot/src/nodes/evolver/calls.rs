//! Stage 3 on its own, for a level that a SpaceBuilder has built.

use godot::prelude::*;

use super::node::RoomEvolver;
use crate::common::discard::discard_all;
use crate::common::report::{report, warn};
use crate::nodes::builder::SpaceBuilder;
use crate::nodes::level::{GeneratedLevel, RoomSpawn, spawned_nodes};
use crate::runtime::workers::in_parallel;

#[godot_api(secondary)]
impl RoomEvolver {
    /// Fills `level` with spawns and returns them. The level then lists them too. Their nodes
    /// replace the nodes that this evolver made before. On failure, it returns an empty array,
    /// nothing changes, and the reason is in [member last_error].
    #[func(gd_self)]
    fn evolve(
        mut this: Gd<Self>,
        level: Option<Gd<GeneratedLevel>>,
        seed: i64,
    ) -> Array<Gd<RoomSpawn>> {
        let spawns = Self::populate(&this, level, seed);
        if !this.is_instance_valid() {
            return spawns.unwrap_or_default();
        }
        report(&mut this.bind_mut().last_error, spawns).unwrap_or_default()
    }

    /// Frees the nodes that were made for spawns. Children that you added to this node yourself are
    /// not freed. Neither is a spawn's node that you have moved to another parent.
    #[func(gd_self)]
    fn clear(this: Gd<Self>) {
        discard_all(spawned_nodes(&this));
    }
}

impl RoomEvolver {
    fn populate(
        this: &Gd<Self>,
        level: Option<Gd<GeneratedLevel>>,
        seed: i64,
    ) -> Result<Array<Gd<RoomSpawn>>, String> {
        let mut level = level.ok_or(
            "The level to evolve is null. Pass the result of SpaceBuilder.build(), and read that \
             node's last_error if it failed.",
        )?;
        let mut builder = SpaceBuilder::of(&level).ok_or(
            "The level's SpaceBuilder has been freed, so the level cannot be filled. Build a \
                 new level first.",
        )?;
        // Keeps a spawn's `_ready` from changing the level under the spawns that follow it.
        let _claim = builder.bind_mut().claim()?;
        let spawner = this.bind().spawner()?;
        let evolver = this.bind().evolver(level.bind().intents())?;
        let core = level.bind().core().clone();
        let evolved = in_parallel(|| evolver.evolve(core.kit(), core.layout(), seed))
            .map_err(|error| error.to_string())?;
        for warning in &evolved.warnings {
            warn(warning);
        }

        Self::clear(this.clone());
        let spawns = evolved
            .spawns
            .iter()
            .map(|spawn| level.bind().make_spawn(spawn));
        let spawns: Vec<Gd<RoomSpawn>> = spawns.collect();
        level.bind_mut().set_spawns(spawns.clone());
        GeneratedLevel::add_spawns(&level, &spawner, &spawns);
        Ok(spawns.into_iter().collect())
    }
}
