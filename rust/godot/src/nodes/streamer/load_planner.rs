//! Which rooms of a streamed level its players need.

use std::collections::VecDeque;
use std::sync::Arc;

use godot::prelude::*;
use rustc_hash::FxHashSet;
use undercroft::layout::{Layout, RoomId};
use undercroft::level::Level;

use crate::nodes::level::GeneratedLevel;

/// A player this near to a door, in metres, needs the room behind it at once. They also keep the
/// rooms around the last one until they are this far from it, so that a step back loads nothing.
const REACH: f32 = 2.0;

/// The rooms within `distance` doors of `sources`, the nearest first, and all that reach into them.
pub fn rooms_around(level: &Level, sources: &[RoomId], distance: usize) -> Vec<RoomId> {
    let mut seen = FxHashSet::default();
    let near = level.rooms_within(sources, distance).into_iter();
    let all = near.flat_map(|room| [room].into_iter().chain(level.rooms_reaching_into(room)));
    all.filter(|&room| seen.insert(room)).collect()
}

pub enum RoomChange {
    Load(RoomId),
    Unload(RoomId),
}

#[derive(Default)]
pub struct LoadPlanner {
    /// What the queue was made for: the layout, the rooms that players are in, and the distance.
    layout: Option<Arc<Layout>>,
    sources: Vec<RoomId>,
    distance: usize,
    queue: VecDeque<RoomChange>,
}

impl LoadPlanner {
    /// Plans for players at these global positions. Returns the rooms that cannot wait.
    pub fn follow(
        &mut self,
        level: &GeneratedLevel,
        players: &[Vector3],
        distance: usize,
    ) -> Vec<RoomId> {
        let (core, set) = (level.core(), level.room_set());
        let is_same = self
            .layout
            .as_ref()
            .is_some_and(|it| Arc::ptr_eq(it, core.layout()));
        let (mut sources, mut urgent) = (Vec::new(), Vec::new());
        for &position in players {
            // A player above the rooms is about to land in one.
            let cell = level.cell_at(position);
            let Some(room) = cell.and_then(|cell| core.room_under(cell)) else {
                continue;
            };
            let own = level.frame().affine_inverse() * position;
            sources.push(room);
            urgent.push(room);
            for &(next, door) in core.neighbours(room) {
                let (threshold, size) = set.door(core.layout(), &core.layout().doors()[door]);
                let from_door = threshold.affine_inverse() * own;
                if from_door.z.abs() < REACH && from_door.x.abs() < size.x / 2.0 + REACH {
                    urgent.push(next);
                    sources.extend((is_same && self.sources.contains(&next)).then_some(next));
                }
            }
        }
        if sources.is_empty() {
            sources = match is_same {
                true => self.sources.clone(),
                false => vec![core.start()],
            };
        }
        sources.sort_unstable();
        sources.dedup();
        let is_whole = |room: &RoomId| level.is_loaded(*room) && self.queue.is_empty();
        let is_settled = is_same && (&sources, distance) == (&self.sources, self.distance);
        if is_settled && urgent.iter().all(is_whole) {
            return Vec::new();
        }
        let mut urgent = rooms_around(core, &urgent, 0);
        if !is_settled || !urgent.iter().all(|&room| level.is_loaded(room)) {
            self.plan(
                level,
                [rooms_around(core, &sources, distance), urgent.clone()].concat(),
            );
            (self.layout, self.sources) = (Some(Arc::clone(core.layout())), sources);
            self.distance = distance;
        }
        urgent.retain(|&room| !level.is_loaded(room));
        urgent
    }

    /// Queues loads and unloads in turn, so that the number of nodes stays about the same.
    fn plan(&mut self, level: &GeneratedLevel, wanted: Vec<RoomId>) {
        let kept: FxHashSet<RoomId> = wanted.iter().copied().collect();
        let mut spare = level.loaded_rooms().filter(|room| !kept.contains(room));
        self.queue.clear();
        for room in wanted.into_iter().filter(|&room| !level.is_loaded(room)) {
            self.queue.push_back(RoomChange::Load(room));
            self.queue.extend(spare.next().map(RoomChange::Unload));
        }
        self.queue.extend(spare.map(RoomChange::Unload));
    }

    pub fn is_idle(&self) -> bool {
        self.queue.is_empty()
    }

    pub fn next_change(&mut self) -> Option<RoomChange> {
        self.queue.pop_front()
    }
}
