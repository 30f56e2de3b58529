//! The resource in which a designer states what a room should feel like.

use godot::prelude::*;
use undercroft::evolve::{Kind, Pattern, Profile};

/// What a room's encounter should feel like, as weights on gameplay patterns.
///
/// Give one to a [RoomVolume], and [RoomEvolver] places the enemies, treasures and traps that
/// suit it best. A weight of 1 asks for a pattern, 0 ignores it and -1 avoids it. The main path
/// is the shortest walk from the room's entrance to each exit in use.
#[derive(GodotClass)]
#[class(tool, init, base = Resource)]
pub struct EncounterProfile {
    /// Enemies stand by treasures and exits. This is the pattern that brings treasures.
    #[export_group(name = "Patterns")]
    #[export(range = (-1.0, 1.0, 0.01))]
    guard: f64,
    /// Enemies stand on the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    block: f64,
    /// Enemies wait beside the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    intercept: f64,
    /// Enemies have room to move. Those that mostly serve it get [member RoomSpawn.waypoints].
    #[export(range = (-1.0, 1.0, 0.01))]
    patrol: f64,
    /// Enemies cover each other, away from the main path.
    #[export(range = (-1.0, 1.0, 0.01))]
    support: f64,
    /// Enemies look down on the main path, late in it.
    #[export(range = (-1.0, 1.0, 0.01))]
    high_ground: f64,
    /// Enemies hide near the entrance, where the main path cannot see them.
    #[export(range = (-1.0, 1.0, 0.01))]
    ambush: f64,
    /// Traps lie on the main path, where it is narrow.
    #[export(range = (-1.0, 1.0, 0.01))]
    trap: f64,

    /// The fewest objects of all kinds together.
    #[export_group(name = "Limits")]
    #[export(range = (0.0, 20.0, or_greater))]
    min_objects: i32,
    /// The most objects of all kinds together, up to 1000.
    #[export(range = (0.0, 20.0, or_greater))]
    #[init(val = Profile::default().max_objects)]
    max_objects: i32,
    /// The fewest enemies.
    #[export(range = (0.0, 20.0, or_greater))]
    min_enemies: i32,
    /// The most enemies, or -1 to leave that to [member max_objects].
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_enemies: i32,
    /// The fewest treasures.
    #[export(range = (0.0, 20.0, or_greater))]
    min_treasures: i32,
    /// The most treasures, or -1 to leave that to [member max_objects].
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_treasures: i32,
    /// The fewest traps.
    #[export(range = (0.0, 20.0, or_greater))]
    min_traps: i32,
    /// The most traps, or -1 to leave that to [member max_objects].
    #[export(range = (-1.0, 20.0, or_greater))]
    #[init(val = NO_LIMIT)]
    max_traps: i32,
    /// The metres from the entrance in which no enemy stands or patrols, in a straight line. In the
    /// start room, they count from the start.
    #[export(range = (0.0, 20.0, 0.1, or_greater, suffix = "m"))]
    entrance_clearance: f64,

    /// How far a patroller goes, in cells.
    #[export_group(name = "Tuning")]
    #[export(range = (1.0, 32.0))]
    #[init(val = Profile::default().patrol_radius)]
    patrol_radius: i32,
    /// Measure distance by the walk between cells, so that nothing is guarded through a wall.
    /// When off, it is the straight line.
    #[export]
    #[init(val = Profile::default().walking_distance)]
    walking_distance: bool,
    /// The share of the best score that may be given up so that the room differs from seed to
    /// seed. At 0 the room always gets its best layout.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Profile::default().variety)]
    variety: f64,
    /// Each pattern counts as this root of its share. Higher values favour a little of every
    /// pattern. At 1 the heaviest pattern tends to take all the objects.
    #[export(range = (1.0, 8.0, 0.1))]
    #[init(val = Profile::default().root)]
    root: f64,
}

const NO_LIMIT: i32 = -1;

impl EncounterProfile {
    /// The profile as it stands now. Evolution checks it, and names the room if it is unsound.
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
