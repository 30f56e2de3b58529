//! The resource in which a designer states what a room should feel like.

use godot::prelude::*;
use undercroft::encounter::{Kind, Pattern, Profile};

/// Describes a room's encounter, as weights on gameplay patterns.
///
/// Give a profile to a [RoomVolume], and the [RoomEvolver] places the enemies, treasures and traps
/// that suit it best. A weight of 1 asks for a pattern, 0 ignores it, and -1 avoids it.
///
/// Several patterns refer to the main path. This is the shortest walk from the room's entrance to
/// each exit that is used.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct EncounterProfile {
    /// Enemies stand next to treasures and exits. This is the pattern that adds treasures to a
    /// room.
    #[export_group(name = "Patterns")]
    #[export(range = (-1.0, 1.0, 0.01))]
    guard: f64,
    /// Enemies stand on the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    block: f64,
    /// Enemies wait beside the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    intercept: f64,
    /// Enemies have space to move. An enemy that mainly serves this pattern gets
    /// [member RoomSpawn.waypoints].
    #[export(range = (-1.0, 1.0, 0.01))]
    patrol: f64,
    /// Enemies stand where they can cover each other, away from the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    support: f64,
    /// Enemies stand above the later part of the main path, and look down on it.
    #[export(range = (-1.0, 1.0, 0.01))]
    high_ground: f64,
    /// Enemies hide near the entrance, where they cannot be seen from the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    ambush: f64,
    /// Traps are placed on narrow parts of the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    trap: f64,

    /// The minimum number of enemies, treasures and traps together.
    #[export_group(name = "Limits")]
    #[export(range = (0.0, 20.0, or_greater))]
    min_objects: i32,
    /// The maximum number of enemies, treasures and traps together. It can be at most 1000.
    #[export(range = (0.0, 20.0, or_greater))]
    #[init(val = Profile::default().max_objects)]
    max_objects: i32,
    /// The minimum number of enemies.
    #[export(range = (0.0, 20.0, or_greater))]
    min_enemies: i32,
    /// The maximum number of enemies. With -1, only [member max_objects] limits them.
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_enemies: i32,
    /// The minimum number of treasures.
    #[export(range = (0.0, 20.0, or_greater))]
    min_treasures: i32,
    /// The maximum number of treasures. With -1, only [member max_objects] limits them.
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_treasures: i32,
    /// The minimum number of traps.
    #[export(range = (0.0, 20.0, or_greater))]
    min_traps: i32,
    /// The maximum number of traps. With -1, only [member max_objects] limits them.
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_traps: i32,
    /// No enemy stands or patrols within this distance of the entrance. It is measured in metres,
    /// in a straight line. In the start room, it is measured from the start.
    #[export(range = (0.0, 20.0, 0.1, or_greater, suffix = "m"))]
    entrance_clearance: f64,

    /// How far a patrolling enemy walks, in cells.
    #[export_group(name = "Tuning")]
    #[export(range = (1.0, 32.0))]
    #[init(val = Profile::default().patrol_radius)]
    patrol_radius: i32,
    /// If `true`, distances are measured along the walk between two cells, so nothing is guarded
    /// through a wall. If `false`, they are measured in a straight line.
    #[export]
    #[init(val = Profile::default().walking_distance)]
    walking_distance: bool,
    /// The fraction of the best score that may be given up so that different seeds give different
    /// encounters. At 0, the room always gets the best encounter that is found.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Profile::default().variety)]
    variety: f64,
    /// Controls how the objects are shared between patterns. Higher values favour a little of every
    /// pattern. At 1, the pattern with the highest weight tends to get all the objects.
    ///
    /// Each pattern's result is raised to the power `1 / root` before it is multiplied by its
    /// weight.
    #[export(range = (1.0, 8.0, 0.1))]
    #[init(val = Profile::default().root)]
    root: f64,
}

const NO_LIMIT: i32 = -1;

impl EncounterProfile {
    /// The profile as it is now. The core crate checks it, and names the room if it is not valid.
    pub fn to_core(&self) -> Profile {
        let mut profile = Profile::default();
        for (pattern, weight) in [
            (Pattern::Guard, self.guard),
            (Pattern::Block, self.block),
            (Pattern::Intercept, self.intercept),
            (Pattern::Patrol, self.patrol),
            (Pattern::Support, self.support),
            (Pattern::HighGround, self.high_ground),
            (Pattern::Ambush, self.ambush),
            (Pattern::Trap, self.trap),
        ] {
            // A slider dragged back to the middle can stop a rounding error away from 0.
            profile.set_weight(pattern, if weight.abs() < 1e-9 { 0.0 } else { weight });
        }
        for (kind, min, max) in [
            (Kind::Enemy, self.min_enemies, self.max_enemies),
            (Kind::Treasure, self.min_treasures, self.max_treasures),
            (Kind::Trap, self.min_traps, self.max_traps),
        ] {
            profile.set_limits(kind, min, (max != NO_LIMIT).then_some(max));
        }
        profile.min_objects = self.min_objects;
        profile.max_objects = self.max_objects;
        profile.patrol_radius = self.patrol_radius;
        profile.walking_distance = self.walking_distance;
        profile.variety = self.variety;
        profile.root = self.root;
        profile.entrance_clearance = self.entrance_clearance;
        profile
    }

    pub fn from_core(profile: &Profile) -> Gd<Self> {
        let min = |kind| profile.limits(kind).0;
        let max = |kind| profile.limits(kind).1.unwrap_or(NO_LIMIT);
        Gd::from_object(Self {
            guard: profile.weight(Pattern::Guard),
            block: profile.weight(Pattern::Block),
            intercept: profile.weight(Pattern::Intercept),
            patrol: profile.weight(Pattern::Patrol),
            support: profile.weight(Pattern::Support),
            high_ground: profile.weight(Pattern::HighGround),
            ambush: profile.weight(Pattern::Ambush),
            trap: profile.weight(Pattern::Trap),
            min_objects: profile.min_objects,
            max_objects: profile.max_objects,
            min_enemies: min(Kind::Enemy),
            max_enemies: max(Kind::Enemy),
            min_treasures: min(Kind::Treasure),
            max_treasures: max(Kind::Treasure),
            min_traps: min(Kind::Trap),
            max_traps: max(Kind::Trap),
            entrance_clearance: profile.entrance_clearance,
            patrol_radius: profile.patrol_radius,
            walking_distance: profile.walking_distance,
            variety: profile.variety,
            root: profile.root,
        })
    }
}
