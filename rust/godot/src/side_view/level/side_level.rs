//! A side-view level, as a game sees it.

use std::sync::OnceLock;

use godot::prelude::*;
use undercroft::side_view::{Action, Level, Move};

use super::spawn::{SideSpawn, feet};
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_rect2i, to_vector};

/// A level from a [PlatformGrower] or a [ChunkExtender]. Every exit can be reached from its start.
///
/// Cells are those of the generator's [TileMapLayer]s. Where a cell stands for the player, it is
/// the body's bottom left one. Positions are local to the generator.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct SideLevel {
    /// The seed that made it.
    #[var(no_set)]
    seed: i64,
    /// The cells that it spans.
    #[var(no_set)]
    bounds: Rect2i,
    /// The size of a cell in pixels.
    #[var(no_set)]
    tile_size: Vector2i,
    /// The cell where the player begins.
    #[var(no_set)]
    start: Vector2i,

    pub level: Level,
    spawns: OnceLock<Vec<Gd<SideSpawn>>>,
}

#[godot_api]
impl SideLevel {
    /// The cell of each exit.
    #[func]
    fn get_exits(&self) -> Array<Vector2i> {
        self.level.exits().map(to_vector).collect()
    }

    /// Everything that stands in the level, whether or not its kind has a scene.
    #[func]
    pub fn get_spawns(&self) -> Array<Gd<SideSpawn>> {
        let spawns = self.spawns.get_or_init(|| {
            let own = self.level.plan().spawns.iter();
            own.map(|spawn| SideSpawn::create(spawn, self.tile_size))
                .collect()
        });
        spawns.iter().cloned().collect()
    }

    /// The rooms or chunks in the order in which they were placed. Each has `scene`, its path;
    /// `rect`, its cells; and `iteration`, which for a room is the one that grew it.
    #[func]
    fn get_pieces(&self) -> Array<VarDictionary> {
        let placements = self.level.plan().pieces.iter().enumerate();
        let describe = placements.map(|(index, placement)| {
            vdict! {
                "scene" => self.level.kit().pieces()[placement.scene].name.as_str(),
                "rect" => to_rect2i(self.level.piece_rect(index)),
                "iteration" => placement.iteration as i64,
            }
        });
        describe.collect()
    }

    /// The index in [method get_pieces] of the first room or chunk that covers a cell, or -1.
    #[func]
    fn get_piece_at(&self, cell: Vector2i) -> i64 {
        let mut pieces = 0..self.level.plan().pieces.len();
        let found = pieces.find(|&piece| self.level.piece_rect(piece).contains(to_point(cell)));
        found.map_or(-1, |piece| piece as i64)
    }

    /// The cells of each one-way platform that the generator added.
    #[func]
    fn get_platforms(&self) -> Array<Rect2i> {
        let platforms = self.level.plan().platforms.iter();
        platforms.copied().map(to_rect2i).collect()
    }

    /// A copy of the jump model that the level was verified with.
    #[func]
    fn get_jump_model(&self) -> Gd<JumpModel> {
        JumpModel::from_core(self.level.plan().jump)
    }

    /// The position of the middle of the player's feet when standing in a cell.
    #[func]
    fn get_feet_position(&self, cell: Vector2i) -> Vector2 {
        feet(
            to_point(cell),
            self.level.plan().jump.body.x,
            self.tile_size,
        )
    }

    /// The verifier's moves between two cells where the player can stand. Empty if there is no way.
    ///
    /// Each has `from`, `to` and an `action`: `walk`, `fall`, `jump`, `drop` or `ride`. In a jump,
    /// steer for `to` once the feet have risen `steer_at` tiles, and release the key half a tile
    /// above `lift`.
    #[func]
    fn get_route(&self, from: Vector2i, to: Vector2i) -> Array<VarDictionary> {
        let route = self.level.route(to_point(from), to_point(to));
        route.into_iter().flatten().map(describe).collect()
    }

    /// The cells that the player can get to, but from which the verifier finds no way to an exit.
    #[func]
    fn get_dead_ends(&self) -> Array<Vector2i> {
        self.level.dead_ends().into_iter().map(to_vector).collect()
    }

    /// The level as text, for `load_level`. Later releases can load it, whereas a seed may come
    /// to give another level.
    #[func]
    fn to_json(&self) -> GString {
        GString::from(&self.level.plan().to_json())
    }

    /// Sixteen characters that differ if any piece, platform or spawn does. Peers in a multiplayer
    /// game can compare them to know that they play the same level.
    #[func]
    fn get_hash(&self) -> GString {
        GString::from(&self.level.plan().hash())
    }
}

impl SideLevel {
    pub fn create(level: Level, tile_size: Vector2i) -> Gd<Self> {
        Gd::from_object(Self {
            seed: level.plan().seed(),
            bounds: to_rect2i(level.plan().bounds),
            tile_size,
            start: to_vector(level.start()),
            level,
            spawns: OnceLock::new(),
        })
    }
}

fn describe(step: Move) -> VarDictionary {
    let mut entry = vdict! { "from" => to_vector(step.from), "to" => to_vector(step.to) };
    let action = match step.action {
        Action::Jump { lift, steer_at } => {
            entry.set("lift", lift);
            entry.set("steer_at", steer_at);
            "jump"
        }
        Action::Fall => "fall",
        Action::Drop => "drop",
        Action::Ride => "ride",
        _ => "walk",
    };
    entry.set("action", action);
    entry
}
