//! A level as it is saved: which pieces lie where, and what was added to them.

use serde::{Deserialize, Serialize};

use super::error::check_size;
use super::geometry::Grid;
use super::{JumpModel, Kit, Matter, Point, Rect, Role, SideError, Spawn};
use crate::saved_text;

const VERSION: u64 = 1;
/// The most tiles in the rectangle around a level.
pub(super) const MAX_CELLS: i64 = 16_000_000;
/// How many times over the things in a saved level may cover it.
const MAX_COVER: i64 = 256;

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
    path: String,
    fingerprint: String,
}

/// All that is needed, with the kit, to rebuild a level.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    version: u64,
    pub method: Method,
    /// Text, because JSON readers turn long numbers into floats.
    seed: String,
    pub jump: JumpModel,
    pub bounds: Rect,
    scenes: Vec<Scene>,
    pub pieces: Vec<Placement>,
    /// Generated one-way platforms.
    pub platforms: Vec<Rect>,
    /// Generated solid ground.
    pub ground: Vec<Rect>,
    pub spawns: Vec<Spawn>,
}

fn damaged(problem: impl std::fmt::Display) -> SideError {
    SideError::Saved(format!("{problem}. Load an undamaged copy"))
}

impl Plan {
    pub(super) fn new(method: Method, seed: i64, jump: JumpModel, bounds: Rect, kit: &Kit) -> Self {
        let scenes = kit.pieces.iter().zip(&kit.shapes);
        let scenes = scenes.map(|(piece, shape)| Scene {
            path: piece.name.clone(),
            fingerprint: shape.fingerprint.clone(),
        });
        Self {
            version: VERSION,
            method,
            seed: seed.to_string(),
            jump,
            bounds,
            scenes: scenes.collect(),
            pieces: Vec::new(),
            platforms: Vec::new(),
            ground: Vec::new(),
            spawns: Vec::new(),
        }
    }

    pub fn seed(&self) -> i64 {
        self.seed.parse().unwrap_or_default()
    }

    /// Reads what [`to_json`](Self::to_json) wrote, in this release or an earlier one.
    pub fn from_json(json: &str) -> Result<Self, SideError> {
        let (plan, _): (Self, _) = saved_text::read(json, VERSION)?;
        if plan.seed.parse::<i64>().is_err() {
            return Err(damaged("its seed is not a whole number"));
        }
        Ok(plan)
    }

    /// Lists only the scenes in use, so that the others may change or go.
    pub fn to_json(&self) -> String {
        let mut used: Vec<_> = self.pieces.iter().map(|piece| piece.scene).collect();
        let by_path = |&scene: &usize| (&self.scenes[scene].path, scene);
        used.sort_unstable_by_key(by_path);
        used.dedup();
        let mut saved = self.clone();
        saved.scenes = used.iter().map(|&i| self.scenes[i].clone()).collect();
        for piece in &mut saved.pieces {
            piece.scene = used.partition_point(|scene| by_path(scene) < by_path(&piece.scene));
        }
        serde_json::to_string(&saved).expect("a plan holds only numbers, text and lists")
    }

    /// Points a plan from a file at the kit's pieces, and checks all that the file could get wrong.
    pub(super) fn bind(&mut self, kit: &Kit) -> Result<(), SideError> {
        self.jump.check().map_err(damaged)?;
        let size = (self.bounds.size.x.into(), self.bounds.size.y.into());
        check_size(size, MAX_CELLS, "the bounds").map_err(|_| damaged("it is too large"))?;
        let mut rects = [self.platforms.clone(), self.ground.clone()].concat();
        for placement in &mut self.pieces {
            let scene = self.scenes.get(placement.scene);
            placement.scene = scene
                .ok_or_else(|| damaged("a piece has no scene"))?
                .find(kit)?;
            let is_room = matches!(kit.pieces[placement.scene].role, Role::Room { .. });
            if is_room != (self.method == Method::PlatformGrower) {
                return Err(damaged("it mixes rooms and chunks"));
            }
            let shape = &kit.shapes[placement.scene];
            rects.push(shape.matter.rect.moved(placement.cell));
        }
        let with_sky = Rect::standing(
            Point::new(self.bounds.cell.x, self.bounds.last().y),
            self.bounds.size.moved(0, JumpModel::MAX),
        );
        let is_sound = |spawn: &Spawn| {
            let owned = spawn.piece.is_none_or(|piece| piece < self.pieces.len());
            owned && spawn.rect().area() > 0 && with_sky.encloses(spawn.range())
        };
        let covered = rects
            .iter()
            .copied()
            .chain(self.spawns.iter().map(Spawn::range));
        let savable = Rect::default().grown(Point::REACH);
        if !savable.encloses(self.bounds)
            || !rects.iter().all(|&rect| self.bounds.encloses(rect))
            || !self.spawns.iter().all(is_sound)
            || covered.map(Rect::area).sum::<i64>() > MAX_COVER * self.bounds.area()
        {
            return Err(damaged("parts of it do not fit its bounds"));
        }
        self.scenes = Self::new(self.method, 0, self.jump, self.bounds, kit).scenes;
        Ok(())
    }

    /// The cells of a placed piece's roots, each continued down to the level's bottom.
    pub(super) fn below(&self, root: Point) -> impl Iterator<Item = Point> + use<> {
        (root.y + 1..self.bounds.rows().end).map(move |y| Point::new(root.x, y))
    }

    /// The level as the body meets it. Where things overlap, the first one stays.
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
            let tiles = &kit.pieces[scene].tiles;
            for under in shape
                .roots
                .iter()
                .flat_map(|&r| self.below(tiles[r].cell + cell))
            {
                terrain.fill(under, Matter::Empty, Matter::Solid);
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

impl Scene {
    fn find(&self, kit: &Kit) -> Result<usize, SideError> {
        let named = (0..kit.pieces.len()).filter(|&index| kit.pieces[index].name == self.path);
        let same = |&index: &usize| kit.shapes[index].fingerprint == self.fingerprint;
        named.clone().find(same).ok_or_else(|| {
            SideError::Saved(match named.count() {
                0 => format!(
                    "it uses {}, which is not among this node's scenes. Add it to them",
                    self.path
                ),
                _ => format!(
                    "the terrain of {} has changed since it was saved. Restore the scene, or \
                     generate a new level",
                    self.path
                ),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use proptest::prelude::*;

    use super::*;
    use crate::side_view::fixtures::{chunks, kit, paint, rooms, seeded};
    use crate::side_view::{Extender, Grower, Level};

    fn load(kit: &Arc<Kit>, json: &str) -> Result<Level, String> {
        let level = Plan::from_json(json).and_then(|plan| Level::load(kit, plan));
        level.map_err(|error| error.to_string())
    }

    fn saved(kit: &Arc<Kit>) -> String {
        let grower = Grower {
            iterations: 1,
            ..Grower::default()
        };
        grower.generate(kit, i64::MIN).unwrap().plan().to_json()
    }

    #[test]
    fn a_level_loads_the_same_whatever_the_order_of_the_scenes() {
        let json = saved(&kit(rooms()));
        let reversed = kit(rooms().into_iter().rev().collect());
        let level = load(&reversed, &format!("\u{feff}{json}\r\n")).unwrap();
        assert_eq!(level.plan().seed(), i64::MIN);
        assert_eq!(level.plan().to_json(), json);
    }

    #[test]
    fn what_cannot_be_loaded_is_named() {
        let kit_now = kit(rooms());
        let json = saved(&kit_now);
        let mut changed = rooms();
        paint(&mut changed[14], Point::new(9, 9), 0);
        for (kit, json, want) in [
            (&kit_now, &json[..90], "line 1 column 90"),
            (
                &kit_now,
                &json.replace("\"version\":1", "\"version\":2"),
                "version 2",
            ),
            (
                &kit_now,
                &json.replace("\"exit\"", "\"door\""),
                "cannot be reached",
            ),
            (
                &kit(changed),
                &json,
                "up, down, left, right.tscn has changed",
            ),
            (&kit(chunks()), &json, "not among this node's scenes"),
        ] {
            let message = load(kit, json).unwrap_err();
            assert!(message.contains(want), "{message}");
        }
    }

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn a_file_with_any_number_changed_is_refused_or_finishable(
            of_rooms: bool, position in 0.0..1.0,
            number in prop::sample::select(vec![0, 1, 17, 300, -1, -40, 32_767, -32_768, 1 << 30]),
        ) {
            let kit = kit(if of_rooms { rooms() } else { chunks() });
            let json = if of_rooms {
                saved(&kit)
            } else {
                Extender::default().generate(&kit, 1).unwrap().plan().to_json()
            };
            let numbers: Vec<_> = json.match_indices(|c: char| c.is_ascii_digit()).collect();
            let (at, _) = numbers[(position * position * numbers.len() as f64) as usize];
            let json = format!("{}{number}{}", &json[..at], &json[at + 1..]);
            if let Ok(level) = load(&kit, &json) {
                level.paint(|tile| assert!(level.plan().bounds.contains(tile.cell)));
                prop_assert!(level.exits().all(|exit| level.route(level.start(), exit).is_some()));
            }
        }
    }
}
