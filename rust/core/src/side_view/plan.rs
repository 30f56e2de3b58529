//! A level as it is saved: which pieces lie where, and what was added to them.

use serde::{Deserialize, Serialize};

use super::geometry::{Grid, Point, Rect};
use super::jump::JumpModel;
use super::kit::Kit;
use super::spawn::Spawn;
use super::tiles::Matter;
use crate::level::PlayState;

pub(super) const VERSION: u64 = 1;
/// The most tiles in the rectangle around a level.
pub(super) const MAX_CELLS: i64 = 16_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    PlatformGrower,
    ChunkExtender,
}

/// A room or a chunk in a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Placement {
    /// Which of the kit's pieces it is. In a file, which of the file's scenes.
    pub scene: usize,
    /// Where the piece's own cell (0, 0) lies.
    pub cell: Point,
    /// The iteration that grew a room, or the number of chunks placed before a chunk.
    pub iteration: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Scene {
    pub path: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub uid: String,
    pub fingerprint: String,
}

/// All that is needed, with the kit, to rebuild a level.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    version: u64,
    pub method: Method,
    /// Text, because JSON readers turn long numbers into floats.
    pub(super) seed: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) hash: Option<String>,
    pub jump: JumpModel,
    pub bounds: Rect,
    pub(super) scenes: Vec<Scene>,
    pub pieces: Vec<Placement>,
    /// Generated one-way platforms.
    pub platforms: Vec<Rect>,
    /// Generated solid ground.
    pub ground: Vec<Rect>,
    pub spawns: Vec<Spawn>,
    /// What the game has noted about the spawns, by [`Self::spawn_ids`]. It is no part of the hash.
    #[serde(default, skip_serializing_if = "PlayState::is_empty")]
    pub play: PlayState,
    /// Of a plan that was read: whether it matches its hash, if it has one.
    #[serde(skip)]
    pub(super) is_intact: Option<bool>,
    #[serde(skip)]
    pub(super) warnings: Vec<String>,
}

impl Plan {
    pub(super) fn new(method: Method, seed: i64, jump: JumpModel, bounds: Rect, kit: &Kit) -> Self {
        let scenes = kit.pieces.iter().zip(&kit.shapes);
        let scenes = scenes.map(|(piece, shape)| Scene {
            path: piece.name.clone(),
            uid: piece.uid.clone(),
            fingerprint: shape.fingerprint.clone(),
        });
        Self {
            version: VERSION,
            method,
            seed: seed.to_string(),
            hash: None,
            is_intact: None,
            warnings: Vec::new(),
            jump,
            bounds,
            scenes: scenes.collect(),
            pieces: Vec::new(),
            platforms: Vec::new(),
            ground: Vec::new(),
            spawns: Vec::new(),
            play: PlayState::default(),
        }
    }

    pub fn seed(&self) -> i64 {
        self.seed.parse().unwrap_or_default()
    }

    /// A name for each spawn, which is unique in the level and stays when the spawn is moved.
    pub fn spawn_ids(&self) -> impl Iterator<Item = String> {
        let spawns = self.spawns.iter().enumerate();
        spawns.map(|(number, spawn)| {
            let kind = spawn.kind.replace(|it: char| !it.is_alphanumeric(), "_");
            format!("{kind}_{number}")
        })
    }

    /// The cells of a placed piece's roots, each continued down to the level's bottom.
    pub(super) fn below(&self, root: Point) -> impl Iterator<Item = Point> + use<> {
        (root.y + 1..self.bounds.rows().end).map(move |y| Point::new(root.x, y))
    }

    /// The collision of the level. Where things overlap, the first one stays.
    pub(super) fn terrain(&self, kit: &Kit) -> Grid<Matter> {
        let rooms = self.method == Method::PlatformGrower;
        let outside = if rooms { Matter::Solid } else { Matter::Empty };
        let mut terrain = Grid::new(self.bounds, outside);
        for &Placement { scene, cell, .. } in &self.pieces {
            let shape = &kit.shapes[scene];
            if rooms {
                terrain.paste(&shape.matter, cell);
                continue;
            }
            for own in shape.matter.rect.cells() {
                let matter = shape.matter.get(own).unwrap_or_default();
                terrain.fill(own + cell, Matter::Empty, matter);
            }
            for root in shape.roots.iter().map(|&it| kit.pieces[scene].tiles[it]) {
                let reach = &kit.layers[root.layer].tiles[root.tile as usize].reach;
                for under in self.below(root.cell + cell) {
                    terrain.fill(under, Matter::Empty, Matter::Solid);
                    for &(offset, matter) in reach {
                        terrain.fill(under + offset, Matter::Empty, matter);
                    }
                }
            }
        }
        for placement in &self.pieces {
            for &(own, matter) in &kit.shapes[placement.scene].spill {
                let cell = own + placement.cell;
                terrain.set(cell, matter.max(terrain.get(cell).unwrap_or_default()));
            }
        }
        for cell in self.ground.iter().flat_map(|rect| rect.cells()) {
            terrain.set(cell, Matter::Solid);
        }
        for cell in self.platforms.iter().flat_map(|rect| rect.cells()) {
            terrain.fill(cell, Matter::Empty, Matter::OneWay);
        }
        terrain
    }
}
