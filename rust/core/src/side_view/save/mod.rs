//! A plan as JSON, and back again, also after its scenes have been patched.

mod spawns;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde_json::Value;

use super::error::{SideError, check_size};
use super::geometry::{Point, Rect};
use super::jump::JumpModel;
use super::kit::Kit;
use super::level::Level;
use super::piece::Role;
use super::plan::{MAX_CELLS, Method, Plan, Scene, VERSION};
use super::spawn::Spawn;
use crate::saved_scenes::{Found, SavedScene};
use crate::saved_text;

/// How many times over the things in a saved level may cover it.
const MAX_COVER: i64 = 256;
/// The fields that the hash covers. A game may keep others of its own beside them.
const HASHED: [&str; 8] = [
    "method",
    "seed",
    "jump",
    "bounds",
    "pieces",
    "platforms",
    "ground",
    "spawns",
];

fn damaged(problem: impl std::fmt::Display) -> SideError {
    SideError::Saved(format!("{problem}. Load an undamaged copy"))
}

/// Each scene counts by its terrain, and not by where it is kept.
fn content_hash(mut saved: Value) -> String {
    let scenes = saved["scenes"].take();
    for piece in saved["pieces"].as_array_mut().into_iter().flatten() {
        if let Some(scene) = piece.get_mut("scene") {
            let index = scene.as_u64().unwrap_or_default() as usize;
            *scene = scenes[index]["fingerprint"].clone();
        }
    }
    saved_text::hash(&mut HASHED.map(|field| saved[field].take()).into())
}

impl Plan {
    /// Reads what [`to_json`](Self::to_json) wrote, in this release or an earlier one.
    pub fn from_json(json: &str) -> Result<Self, SideError> {
        let read = saved_text::read::<Self>(json, VERSION, ["jump", "pieces"])?;
        let mut plan = read.level;
        if plan.seed.parse::<i64>().is_err() {
            return Err(damaged("its seed is not a whole number"));
        } else if plan.pieces.iter().any(|it| it.scene >= plan.scenes.len()) {
            return Err(damaged("a piece has no scene"));
        }
        plan.is_intact = plan.hash.take().map(|hash| hash == content_hash(read.json));
        plan.warnings = read.warnings;
        if plan.is_intact == Some(false) {
            plan.warnings.push(saved_text::EDITED.to_owned());
        }
        Ok(plan)
    }

    pub fn to_json(&self) -> String {
        let mut saved = self.saved();
        saved.hash = Some(self.hash());
        serde_json::to_string(&saved).expect("a plan holds only numbers, text and lists")
    }

    /// Sixteen hexadecimal digits that change with any piece, platform or spawn.
    pub fn hash(&self) -> String {
        let saved = serde_json::to_value(self.saved());
        content_hash(saved.expect("a plan holds only numbers, text and lists"))
    }

    /// With only the scenes in use, so that the others may change or go.
    fn saved(&self) -> Self {
        let mut used: Vec<_> = self.pieces.iter().map(|piece| piece.scene).collect();
        let by_path = |&scene: &usize| (&self.scenes[scene].path, scene);
        used.sort_unstable_by_key(by_path);
        used.dedup();
        let mut saved = self.clone();
        saved.scenes = used.iter().map(|&i| self.scenes[i].clone()).collect();
        for piece in &mut saved.pieces {
            piece.scene = used.partition_point(|scene| by_path(scene) < by_path(&piece.scene));
        }
        saved
    }

    /// Points the pieces at `chosen`, which has one of the kit's for each scene, and checks all
    /// that a file could get wrong.
    fn bind(&mut self, kit: &Kit, chosen: &[usize], is_patched: bool) -> Result<(), SideError> {
        let is_savable = |bounds: Rect| {
            let size = (bounds.size.x.into(), bounds.size.y.into());
            check_size(size, MAX_CELLS, "the bounds").is_ok()
                && Rect::default().grown(Point::REACH).encloses(bounds)
        };
        self.jump.check().map_err(damaged)?;
        if !is_savable(self.bounds) {
            return Err(damaged("it is too large"));
        }
        let rooms = self.method == Method::PlatformGrower;
        let mut rects = Vec::new();
        for placement in &mut self.pieces {
            placement.scene = chosen[placement.scene];
            if matches!(kit.pieces[placement.scene].role, Role::Room { .. }) != rooms {
                return Err(damaged("it mixes rooms and chunks"));
            }
            rects.push(
                kit.shapes[placement.scene]
                    .matter
                    .rect
                    .moved(placement.cell),
            );
        }
        // A chunk is as large as all that is painted in it, decoration included.
        if is_patched && !rooms && self.bounds.area() > 0 {
            let all = rects.iter().chain([&self.bounds]);
            self.bounds = Rect::around(all.flat_map(|rect| [rect.cell, rect.last()]));
        }
        let is_tiled = |rect: &Rect| {
            let (own, size) = (rect.cell - self.bounds.cell, rect.size);
            size == rects[0].size && own.x % size.x == 0 && own.y % size.y == 0
        };
        let is_regular = !rooms || rects.iter().all(is_tiled);
        rects.extend(self.platforms.iter().chain(&self.ground));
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
        if !is_savable(self.bounds)
            || !is_regular
            || !rects.iter().all(|&rect| self.bounds.encloses(rect))
            || !self.spawns.iter().all(is_sound)
            || covered.map(Rect::area).sum::<i64>() > MAX_COVER * self.bounds.area()
        {
            return Err(damaged("parts of it do not fit its bounds"));
        }
        self.scenes = Self::new(self.method, 0, self.jump, self.bounds, kit).scenes;
        self.is_intact = None;
        Ok(())
    }

    /// The kit's piece that a scene has become, and one that has the terrain that it had.
    fn find(&self, scene: &Scene, kit: &Kit) -> [Option<usize>; 2] {
        let is_same = |piece: usize| kit.shapes[piece].fingerprint == scene.fingerprint;
        let saved = SavedScene {
            path: &scene.path,
            uid: &scene.uid,
            is_in_save: &|path| self.scenes.iter().any(|it| it.path == path),
            is_same: &is_same,
            may_be: &|_| true,
            serves: &|_| true,
            is_alike: &|_| false,
            is_retired: &|_| false,
        };
        let Found { current, copy, .. } = saved.find(&Vec::from_iter(
            kit.pieces.iter().map(|it| (&*it.name, &*it.uid)),
        ));
        // Terrain is all that counts here, so another scene of the save will do as well.
        let unchanged = current.filter(|&it| is_same(it)).or(copy);
        let copy = unchanged.or_else(|| (0..kit.pieces.len()).find(|&it| is_same(it)));
        [current.or(copy), copy.or(current)]
    }
}

impl Level {
    /// Rebuilds a saved level, without a search for a layout, and verifies it again. Spawns that a
    /// patch has blocked are moved. [`SideError::Outdated`] means that a patch has broken the
    /// level.
    pub fn load(kit: &Arc<Kit>, plan: Plan) -> Result<Self, SideError> {
        let mut used: Vec<usize> = plan.pieces.iter().map(|piece| piece.scene).collect();
        used.sort_unstable();
        used.dedup();
        if used.last().is_some_and(|&last| last >= plan.scenes.len()) {
            return Err(damaged("a piece has no scene"));
        }
        let mut choices = [(); 2].map(|()| vec![0; plan.scenes.len()]);
        let (mut missing, mut changed) = (Vec::new(), Vec::new());
        for &index in &used {
            let scene = &plan.scenes[index];
            let [Some(current), Some(copy)] = plan.find(scene, kit) else {
                missing.push(&scene.path);
                continue;
            };
            (choices[0][index], choices[1][index]) = (current, copy);
            if kit.shapes[current].fingerprint != scene.fingerprint {
                changed.push(&scene.path);
            }
        }
        let is_edited = plan.is_intact == Some(false);
        if let Some(path) = missing.first() {
            let problem = format!("it uses {path}, which is not among this node's scenes");
            return Err(match is_edited || missing.len() == used.len() {
                true => SideError::Saved(format!("{problem}. Add it to them")),
                false => SideError::Outdated(problem),
            });
        }
        let attempt = |chosen: &[usize]| Self::open(kit, plan.clone(), chosen);
        let [current, copies] = &choices;
        let opened = attempt(current).or_else(|error| match copies != current {
            true => attempt(copies),
            false => Err(error),
        });
        opened.map_err(|error| match changed.first().filter(|_| !is_edited) {
            Some(path) => SideError::Outdated(format!(
                "the terrain of {path} has changed since it was saved, so that it cannot be finished"
            )),
            None => error,
        })
    }

    fn open(kit: &Arc<Kit>, mut plan: Plan, chosen: &[usize]) -> Result<Self, SideError> {
        let is_changed = |it: &super::Placement| {
            kit.shapes[chosen[it.scene]].fingerprint != plan.scenes[it.scene].fingerprint
        };
        let changed: Vec<bool> = plan.pieces.iter().map(is_changed).collect();
        plan.bind(kit, chosen, plan.is_intact != Some(false))?;
        if !plan.platforms.is_empty() {
            kit.platform_tile()?;
        }
        if !plan.ground.is_empty() {
            kit.ground_tile()?;
        }
        let mut warnings = std::mem::take(&mut plan.warnings);
        warnings.extend(spawns::free(kit, &mut plan, &changed));
        let level = Self {
            kit: Arc::clone(kit),
            plan,
            warnings,
        };
        match level.is_finishable() {
            true => Ok(level),
            false => Err(damaged("its exits cannot be reached from one start")),
        }
    }
}
