//! The node that fills a level's rooms.

use godot::classes::Curve;
use godot::prelude::*;
use undercroft::encounter;
use undercroft::encounter::{Evolver, Intent, Method};
use undercroft::layout::Kit;
use undercroft::mission::Grammar;

use crate::authoring::SpawnTable;
use crate::build::SpawnScenes;
use crate::common::convert::{sample_curve, to_packed};
use crate::common::handle::Handle;
use crate::common::hints;
use crate::common::report::{LoggedWarnings, warn};
use crate::nodes::level::Spawner;
use crate::nodes::mission::grammar_beside;
use crate::nodes::name_warnings;

/// Fills the rooms of a level with spawns.
///
/// It places each room's enemies, treasures and traps to suit the room's [EncounterProfile]. It
/// also places the mission's start, goal, keys and locks.
///
/// As a child of an [UndercroftGenerator], it is run for you. The nodes that it makes from
/// [member spawn_scenes] become its children.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct RoomEvolver {
    /// Maps a kind of spawn to its scene. The kinds are `enemy`, `treasure`, `trap`, `start`,
    /// `goal`, `key`, `lock`, and any `spawn` that the grammar gives to a symbol. A spawn with no
    /// scene is still listed in the level, but gets no node. Each scene must face -Z and have its
    /// feet at the origin.
    ///
    /// A longer key selects a scene for only some spawns of a kind. `enemy/high_ground` selects by
    /// [member RoomSpawn.pattern], and `key/bomb` by [member RoomSpawn.item]. `enemy/ogre` selects
    /// by [member RoomSpawn.variant], and replaces the scene of that [SpawnEntry].
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_SCENE)]
    spawn_scenes: VarDictionary,
    /// The enemies, treasures and traps that may be placed. Without a table, each kind has one
    /// entry with no name, and [member threat] and [member reward] have no effect.
    #[export]
    table: Option<Gd<SpawnTable>>,
    /// The budget of each room for enemies and traps. The curve maps the room's
    /// [member GeneratedRoom.progress] to the total [member SpawnEntry.cost] that the room may
    /// spend on entries of [member table]. A room spends most of its budget, and never more.
    ///
    /// Without a curve, only the profile's limits apply. For values above 1, raise the curve's
    /// [member Curve.max_value].
    #[export]
    threat: Option<Gd<Curve>>,
    /// The budget of each room for treasures. It works like [member threat].
    ///
    /// A room at the end of a side branch, or behind an optional danger, may spend the whole
    /// budget. It gets treasure even if its profile asks for none. A room on the way to the goal
    /// may spend 60% of the budget, and any other room 80%.
    #[export]
    reward: Option<Gd<Curve>>,
    /// Multiplies the object limits of every profile, depending on where the room is. The left end
    /// of the curve applies to the start room. The right end applies to the room that is the most
    /// doors away from it. For values above 1, raise the curve's [member Curve.max_value].
    #[export]
    difficulty: Option<Gd<Curve>>,
    /// The algorithm that searches for each room's encounter. Use [constant METHOD_TUNED] in a
    /// game.
    #[export(enum = (Tuned, Thesis, Random))]
    method: i32,
    /// The number of encounters in each generation of [constant METHOD_THESIS]. The other methods
    /// ignore it.
    #[export(range = (2.0, 1000.0))]
    #[init(val = 100)]
    thesis_population: i64,
    /// The error message of the last call. It is empty if that call succeeded.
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
    /// The default method. It is fast, and never breaks a profile's limits.
    #[constant]
    const METHOD_TUNED: i32 = 0;
    /// The algorithm from Wang's thesis, for comparison. It is slow, and may break a profile's
    /// limits.
    #[constant]
    const METHOD_THESIS: i32 = 1;
    /// Places objects at random within the profile's limits, and ignores its weights. Use it as the
    /// control in experiments.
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

    /// Warns once about each kind of spawn that this node or a room names, and that no level of
    /// `grammar` has.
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
