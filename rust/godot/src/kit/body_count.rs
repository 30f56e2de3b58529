//! Keeping a level that is built whole within the physics engine's limit on bodies.
//!
//! A GridMap makes a body for each of its octants, whether or not anything in it has collision.

use godot::classes::ProjectSettings;
use godot::prelude::*;
use rustc_hash::FxHashSet;

use super::cell_write::CellWrite;

const LIMIT: &str = "physics/jolt_physics_3d/limits/max_bodies";
/// The share of the limit that a level may take. The rest is for the game's own bodies.
const SHARE: f64 = 0.9;
/// Near the limit, a layer with no collision may take one body in this many.
const IDLE: usize = 100;

/// The most bodies that the project's physics engine holds, if it has a limit.
pub fn body_limit() -> Option<usize> {
    let settings = ProjectSettings::singleton();
    let engine = settings.get_setting_with_override("physics/3d/physics_engine");
    let is_jolt = engine
        .try_to::<GString>()
        .is_ok_and(|it| it == "Jolt Physics");
    let limit = is_jolt.then(|| settings.get_setting_with_override(LIMIT))?;
    usize::try_from(limit.try_to::<i64>().ok()?).ok()
}

/// What one of a level's layers asks of physics.
#[derive(Clone, Copy)]
pub struct LayerBodies {
    pub octant_size: i32,
    pub has_collision: bool,
}

/// The number of physics bodies that a level needs, apart from those of its spawns.
#[derive(Clone, Default)]
pub struct BodyCount {
    limit: Option<usize>,
    count: usize,
    /// The layers whose octants must be made larger, each with its new size.
    pub octant_sizes: Vec<(usize, i32)>,
}

impl BodyCount {
    /// `nodes` is the number of bodies that the rooms have besides their cells.
    pub fn new(limit: usize, layers: &[LayerBodies], writes: &[CellWrite], nodes: usize) -> Self {
        let layer = |number: usize| layers[number % layers.len()];
        let mut octants: Vec<FxHashSet<Vector3i>> = Vec::new();
        for write in writes {
            octants.resize_with(octants.len().max(write.layer + 1), Default::default);
            octants[write.layer].insert(divided(write.cell, layer(write.layer).octant_size));
        }
        let count =
            |octants: &[FxHashSet<_>]| nodes + octants.iter().map(|it| it.len()).sum::<usize>();
        let mut octant_sizes = Vec::new();
        // Large octants are culled and lit less well, so a level that has room keeps its own.
        if count(&octants) > limit / 2 {
            let idle = octants.iter_mut().enumerate();
            for (number, own) in idle.filter(|(number, _)| !layer(*number).has_collision) {
                let mut size = layer(number).octant_size;
                while own.len() > (limit / IDLE).max(8) {
                    *own = own.iter().map(|&octant| divided(octant, 2)).collect();
                    size *= 2;
                }
                octant_sizes.push((number, size));
            }
        }
        Self {
            limit: Some(limit),
            count: count(&octants),
            octant_sizes,
        }
    }

    /// A warning if the level and its `spawns` leave too few bodies for the game.
    pub fn warning(&self, spawns: usize) -> Option<String> {
        let (count, limit) = (self.count + spawns, self.limit?);
        (count as f64 > SHARE * limit as f64).then(|| {
            format!(
                "This level needs about {count} physics bodies, and Jolt Physics holds {limit}. \
                 Bodies past the limit do not exist, so the player may fall through the floor. Add \
                 a RoomStreamer as a child of the generator, or raise the project setting {LIMIT}."
            )
        })
    }
}

fn divided(cell: Vector3i, size: i32) -> Vector3i {
    Vector3i::from_array(cell.to_array().map(|it| it.div_euclid(size.max(1))))
}
