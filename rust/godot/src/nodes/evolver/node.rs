//! The node that fills a level's rooms.

use godot::classes::Curve;
use godot::prelude::*;
use undercroft::encounter;
use undercroft::evolve::{Evolver, Intent, Method};
use undercroft::mission::Grammar;
use undercroft::space::Kit;

use super::scenes::SPAWN;
use super::{RoomSpawn, SpawnScenes, SpawnTable};
use crate::convert::{sample_curve, to_packed, world_transform};
use crate::discard::add_by_name;
use crate::names;
use crate::report::{Logged, warn};
use crate::space::grammar_beside;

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

    logged: Logged,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for RoomEvolver {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        let faults = self.core_table().err().unwrap_or_default();
        let keys = grammar_beside(&self.base()).map(|it| self.unknown_keys(&it));
        let doubts = self.doubts().into_iter().chain(keys.unwrap_or_default());
        to_packed(faults.lines().map(str::to_owned).chain(doubts))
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
        for doubt in self.doubts() {
            warn(doubt);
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
    pub(super) fn doubts(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        for (name, curve) in [("threat", &self.threat), ("reward", &self.reward)] {
            let lack = match curve {
                None => continue,
                Some(_) if self.table.is_none() => "there is no table of costs. Set its table",
                Some(_) if drawn(curve).is_none() => "the curve has no points. Add some",
                Some(_) => continue,
            };
            doubts.push(format!(
                "RoomEvolver's {name} has no effect, as {lack}, or remove the curve."
            ));
        }
        let slots = self
            .table
            .iter()
            .flat_map(|table| table.bind().empty_slots());
        doubts.extend(slots.map(|slot| {
            format!(
                "Entry {slot} of the spawn table is empty. Put a SpawnEntry in it, or remove it."
            )
        }));
        doubts
    }

    /// Logs each kind of spawn, here and in the rooms, that no level of `grammar` has, once.
    pub fn warn_of_names(&self, kit: &Kit, intents: &[Intent], grammar: &Grammar) {
        self.logged.warn_once(self.unknown_keys(grammar));
        self.logged
            .warn_once(names::of_reserved_cells(kit, intents, grammar));
    }

    fn unknown_keys(&self, grammar: &Grammar) -> Vec<String> {
        let entries = self.table.as_ref().map(|table| table.bind().keys());
        names::of_spawn_scenes(&self.spawn_scenes, &entries.unwrap_or_default(), grammar)
    }

    pub fn scenes(&self) -> Result<SpawnScenes, String> {
        let mut scenes = SpawnScenes::read(&self.spawn_scenes)?;
        if let Some(table) = &self.table {
            for (key, scene) in table.bind().scenes()? {
                scenes.offer(key, scene);
            }
        }
        Ok(scenes)
    }

    /// Makes a spawn's node, if it has a scene and is not consumed. `this` must not be bound, and
    /// may be gone afterwards: the node's `_ready` can call anything.
    pub fn instantiate(this: &Gd<Self>, scenes: &SpawnScenes, spawn: &Gd<RoomSpawn>) {
        let (placement, name, kind, variants) = {
            let bound = spawn.bind();
            if bound.consumed {
                return;
            }
            let core = bound.spawn();
            let pattern = core.pattern.map(|pattern| pattern.name().to_owned());
            let variants = [core.variant.clone(), pattern, core.item.clone()];
            let name = GString::from(&core.id);
            (bound.placement(), name, core.kind.clone(), variants)
        };
        let variants = variants.iter().flatten().map(String::as_str);
        let Some(mut node) = scenes.instantiate(&kind, variants, &spawn.to_variant()) else {
            return;
        };
        if !this.is_instance_valid() {
            return node.free();
        }
        node.set_name(&name);
        let parent = this.clone().upcast::<Node3D>();
        if let Ok(mut body) = node.clone().try_cast::<Node3D>() {
            // The scene's root keeps its own scale, turn and offset.
            let global = placement * body.get_transform();
            let frame = world_transform(&parent);
            let is_global = body.is_set_as_top_level() || frame.basis.determinant() == 0.0;
            body.set_transform(if is_global {
                global
            } else {
                frame.affine_inverse() * global
            });
        }
        spawn.clone().bind_mut().set_instance(&node);
        add_by_name(&parent.upcast(), &node);
    }

    /// Hands over the nodes made so far, for the caller to free. One that the game has moved under
    /// another parent, such as a key that the player carries, is the game's.
    pub fn take_nodes(&self) -> Vec<Gd<Node>> {
        // Found by their metadata, so that a duplicated evolver knows its copies of them too.
        let mark = StringName::from(SPAWN);
        let is_made = |node: &Gd<Node>| {
            node.has_meta(&mark)
                && node.get_meta(&mark).try_to::<Gd<RoomSpawn>>().is_ok()
                && !node.is_queued_for_deletion()
        };
        let children = self.base().get_children();
        (children.iter_shared().filter(is_made))
            .filter(|node| node.get_owner().is_none())
            .collect()
    }
}

/// A curve that has just been made has no points, and would read as 0 everywhere.
fn drawn(curve: &Option<Gd<Curve>>) -> Option<&Gd<Curve>> {
    curve.as_ref().filter(|curve| curve.get_point_count() > 0)
}
