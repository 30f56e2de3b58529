//! A side-view level, as a game sees it.

use std::sync::OnceLock;

use godot::prelude::*;
use undercroft::side_view::{Action, Level, Move};

use super::spawn::{SideSpawn, feet};
use crate::nodes::level::{note_spawn, noted_of_spawn};
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_rect2i, to_vector};

/// A level from a [PlatformGrower] or a [ChunkExtender]. The player can reach every exit from the
/// start.
///
/// Cells are those of the generator's [TileMapLayer]s. The player's cell is the bottom left cell of
/// the player's body. Positions are local to the generator.
#[derive(GodotClass)]
#[class(tool, no_init, base = RefCounted)]
pub struct SideLevel {
    /// The seed that the level was generated from.
    #[var(no_set)]
    seed: i64,
    /// The rectangle of cells that the level covers.
    #[var(no_set)]
    bounds: Rect2i,
    /// The size of a cell in pixels.
    #[var(no_set)]
    tile_size: Vector2i,
    /// The cell where the player starts.
    #[var(no_set)]
    start: Vector2i,

    pub level: Level,
    spawns: OnceLock<Vec<Gd<SideSpawn>>>,
}

#[godot_api]
impl SideLevel {
    /// Returns the cell of each exit.
    #[func]
    fn get_exits(&self) -> Array<Vector2i> {
        self.level.exits().map(to_vector).collect()
    }

    /// Returns every spawn of the level, including those whose kind has no scene.
    #[func]
    pub fn get_spawns(&self) -> Array<Gd<SideSpawn>> {
        let spawns = self.spawns.get_or_init(|| {
            let plan = self.level.plan();
            let own = plan.spawns.iter().zip(plan.spawn_ids());
            own.map(|(spawn, id)| SideSpawn::create(spawn, &id, self.tile_size))
                .collect()
        });
        spawns.iter().cloned().collect()
    }

    /// Returns the rooms or chunks, in the order in which they were placed. Each is a dictionary.
    /// `scene` is the path of its scene, and `rect` is the rectangle of its cells. For a room,
    /// `iteration` is the iteration that added it.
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

    /// Returns the index in [method get_pieces] of the first room or chunk that covers `cell`, or
    /// -1 if none does.
    #[func]
    fn get_piece_at(&self, cell: Vector2i) -> i64 {
        let mut pieces = 0..self.level.plan().pieces.len();
        let found = pieces.find(|&piece| self.level.piece_rect(piece).contains(to_point(cell)));
        found.map_or(-1, |piece| piece as i64)
    }

    /// Returns the rectangle of cells of each one-way platform that the generator added.
    #[func]
    fn get_platforms(&self) -> Array<Rect2i> {
        let platforms = self.level.plan().platforms.iter();
        platforms.copied().map(to_rect2i).collect()
    }

    /// Returns a copy of the jump model that the level was checked with.
    #[func]
    fn get_jump_model(&self) -> Gd<JumpModel> {
        JumpModel::from_core(self.level.plan().jump)
    }

    /// Returns the position of the middle of the player's feet when the player stands in `cell`.
    #[func]
    fn get_feet_position(&self, cell: Vector2i) -> Vector2 {
        feet(
            to_point(cell),
            self.level.plan().jump.body.x,
            self.tile_size,
        )
    }

    /// Returns the moves that take the player from one cell to another. Both must be cells where
    /// the player can stand. The result is empty if there is no route.
    ///
    /// Each move is a dictionary with `from`, `to` and `action`. The action is `walk`, `fall`,
    /// `jump`, `drop` or `ride`. A jump also has `steer_at` and `lift`. Steer towards `to` once the
    /// feet have risen `steer_at` tiles, and release the jump key half a tile above `lift`.
    #[func]
    fn get_route(&self, from: Vector2i, to: Vector2i) -> Array<VarDictionary> {
        let route = self.level.route(to_point(from), to_point(to));
        route.into_iter().flatten().map(describe).collect()
    }

    /// Returns the cells that the player can reach, but from which no route to an exit was found.
    #[func]
    fn get_dead_ends(&self) -> Array<Vector2i> {
        self.level.dead_ends().into_iter().map(to_vector).collect()
    }

    /// Returns the level as text for the generator's `load_level`. Save this text instead of the
    /// seed. Later releases can load the text, but they may generate a different level from the
    /// same seed.
    ///
    /// The text includes each spawn's [member SideSpawn.consumed] and [member SideSpawn.state].
    #[func]
    fn to_json(&self) -> GString {
        let mut plan = self.level.plan().clone();
        plan.play.spawns.clear();
        for spawn in self.spawns.get().into_iter().flatten().map(Gd::bind) {
            note_spawn(
                &mut plan.play,
                &spawn.id.to_string(),
                spawn.consumed,
                &spawn.state,
            );
        }
        GString::from(&plan.to_json())
    }

    /// Returns a hash of the level, 16 characters long. It is different if any room, chunk,
    /// platform or spawn is different. Peers in a multiplayer game can compare hashes to check that
    /// they have the same level.
    #[func]
    fn get_hash(&self) -> GString {
        GString::from(&self.level.plan().hash())
    }
}

impl SideLevel {
    /// Gives the spawns of a loaded level what the game had noted about them.
    pub fn resume(&self) -> Result<(), String> {
        let play = &self.level.plan().play;
        if !play.is_empty() {
            for mut spawn in self.get_spawns().iter_shared() {
                let spawn = &mut *spawn.bind_mut();
                (spawn.consumed, spawn.state) = noted_of_spawn(play, &spawn.id.to_string())?;
            }
        }
        Ok(())
    }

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
