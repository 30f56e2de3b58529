//! The node that fills a level's rooms.

use godot::classes::Curve;
use godot::prelude::*;
use undercroft::encounter;
use undercroft::evolve::{Evolver, Intent, Method};
use undercroft::mission::Grammar;
use undercroft::space::Kit;

use crate::authoring::SpawnTable;
use crate::build::SpawnScenes;
use crate::common::convert::{sample_curve, to_packed};
use crate::common::handle::Handle;
use crate::common::report::{LoggedWarnings, warn};
use crate::nodes::level::Spawner;
use crate::nodes::mission::grammar_beside;
use crate::nodes::name_warnings;

/// Places each room's enemies, treasures and traps to suit its [EncounterProfile], and the
/// mission's start, goal, keys and locks.
///
/// As a child of an [UndercroftGenerator] it is run for you. The nodes that it makes from
/// [member spawn_scenes] are its children.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct RoomEvolver {
    /// A scene for each kind of spawn: `enemy`, `treasure`, `trap`, `start`, `goal`, `key`, `lock`
    /// or a symbol's own. A kind with no scene is listed, but gets no node. A key such as
    /// `enemy/high_ground` picks a scene by [member RoomSpawn.pattern], and one such as `key/bomb`
    /// by [member RoomSpawn.item]. One such as `enemy/ogre` picks it by [member RoomSpawn.variant],
    /// and replaces that entry's own scene. Scenes face -Z and have their feet at the origin.
    #[export]
    spawn_scenes: VarDictionary,
    /// The enemies, treasures and traps that may be placed. Without a table, each kind has one
    /// nameless entry and there are no budgets.
    #[export]
    table: Option<Gd<SpawnTable>>,
    /// From a room's [member GeneratedRoom.progress] to the cost that it may spend on enemies and
    /// traps from [member table]. A room spends most of that, and never more. Without a curve, only
    /// the profile's limits apply. Raise the curve's [member Curve.max_value] to go above 1.
    #[export]
    threat: Option<Gd<Curve>>,
    /// As [member threat], for treasures. A room at the end of a side branch, or behind an optional
    /// danger, may spend all of it, and gets treasure even if its profile asks for none. Other rooms
    /// may spend 80% of it, or 60% on the way to the goal.
    #[export]
    reward: Option<Gd<Curve>>,
    /// Multiplies every profile's object limits along the level. The curve's left end is the start
    /// room, and its right end the room that lies the most doors away. Raise the curve's
    /// [member Curve.max_value] to go above 1.
    #[export]
    difficulty: Option<Gd<Curve>>,
    /// How layouts are searched for. Games want [constant METHOD_TUNED].
    #[export(enum = (Tuned, Thesis, Random))]
    method: i32,
    /// The size of each generation under [constant METHOD_THESIS].
    #[export(range = (2.0, 1000.0))]
    #[init(val = 100)]
    thesis_population: i64,
    /// Why the last call failed, or empty if it did not.
    #[var(no_set)]
    pub(super) last_error: GString,

    logged: LoggedWarnings,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for RoomEvolver {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        let errors = self.core_table().err().unwrap_or_default();
        let keys = grammar_beside(&self.base()).map(|it| self.unknown_keys(&it));
        let setting_warnings = self
            .setting_warnings()
            .into_iter()
            .chain(keys.unwrap_or_default());
        to_packed(errors.lines().map(str::to_owned).chain(setting_warnings))
    }
}

#[godot_api]
impl RoomEvolver {
    /// Fast, and never breaks a limit.
    #[constant]
    const METHOD_TUNED: i32 = 0;
    /// The algorithm of Wang's thesis, for comparison. It is slow and may break the limits.
    #[constant]
    const METHOD_THESIS: i32 = 1;
    /// Any layout within the limits, whatever the weights: the control in experiments.
    #[constant]
    const METHOD_RANDOM: i32 = 2;
}

impl RoomEvolver {
    pub fn with_scenes(spawn_scenes: VarDictionary) -> Gd<Self> {
        let mut evolver = Self::new_alloc();
        evolver.bind_mut().spawn_scenes = spawn_scenes;
        evolver
    }

    pub(super) fn core_method(&self) -> Result<Method, String> {
        match self.method {
            Self::METHOD_TUNED => Ok(Method::Tuned),
            Self::METHOD_THESIS => usize::try_from(self.thesis_population)
                .map(|population| Method::Thesis { population })
                .map_err(|_| {
                    format!(
                        "RoomEvolver's thesis_population is {}. Set it to 2 or more.",
                        self.thesis_population
                    )
                }),
            Self::METHOD_RANDOM => Ok(Method::Random),
            other => Err(format!(
                "RoomEvolver's method is {other}. Use one of the METHOD_ constants."
            )),
        }
    }

    /// The settings as plain data, for any thread. `intents` are in the kit's order.
    pub fn evolver(&self, intents: Vec<Intent>) -> Result<Evolver, String> {
        let mut difficulty = drawn(&self.difficulty)
            .map(sample_curve)
            .unwrap_or_default();
        // A curve through points at 0 may dip below it on the way.
        for factor in difficulty.iter_mut().filter(|factor| **factor < 0.0) {
            *factor = 0.0;
        }
        let evolver = Evolver::new(intents, self.core_method()?, difficulty);
        for warning in self.setting_warnings() {
            warn(warning);
        }
        Ok(self
            .core_table()?
            .into_iter()
            .fold(evolver, Evolver::with_table))
    }

    pub(super) fn core_table(&self) -> Result<Option<encounter::SpawnTable>, String> {
        let curves = [&self.threat, &self.reward].map(drawn);
        let table = self.table.as_ref();
        table.map(|table| table.bind().to_core(curves)).transpose()
    }

    /// Settings that have no effect.
    pub(super) fn setting_warnings(&self) -> Vec<String> {
        let mut setting_warnings = Vec::new();
        for (name, curve) in [("threat", &self.threat), ("reward", &self.reward)] {
            let lack = match curve {
                None => continue,
                Some(_) if self.table.is_none() => "there is no table of costs. Set its table",
                Some(_) if drawn(curve).is_none() => "the curve has no points. Add some",
                Some(_) => continue,
            };
            setting_warnings.push(format!(
                "RoomEvolver's {name} has no effect, as {lack}, or remove the curve."
            ));
        }
        let slots = self
            .table
            .iter()
            .flat_map(|table| table.bind().empty_slots());
        setting_warnings.extend(slots.map(|slot| {
            format!(
                "Entry {slot} of the spawn table is empty. Put a SpawnEntry in it, or remove it."
            )
        }));
        setting_warnings
    }

    /// Logs each kind of spawn, here and in the rooms, that no level of `grammar` has, once.
    pub fn warn_of_names(&self, kit: &Kit, intents: &[Intent], grammar: &Grammar) {
        self.logged.warn_once(self.unknown_keys(grammar));
        self.logged
            .warn_once(name_warnings::of_reserved_cells(kit, intents, grammar));
    }

    fn unknown_keys(&self, grammar: &Grammar) -> Vec<String> {
        let entries = self.table.as_ref().map(|table| table.bind().keys());
        name_warnings::of_spawn_scenes(&self.spawn_scenes, &entries.unwrap_or_default(), grammar)
    }

    pub fn spawner(&self) -> Result<Spawner, String> {
        let mut scenes = SpawnScenes::read(&self.spawn_scenes)?;
        if let Some(table) = &self.table {
            for (key, scene) in table.bind().scenes()? {
                scenes.offer(key, scene);
            }
        }
        let parent = Handle::new(&self.to_gd().upcast());
        Ok(Spawner { parent, scenes })
    }
}

/// A curve that has just been made has no points, and would read as 0 everywhere.
fn drawn(curve: &Option<Gd<Curve>>) -> Option<&Gd<Curve>> {
    curve.as_ref().filter(|curve| curve.get_point_count() > 0)
}
