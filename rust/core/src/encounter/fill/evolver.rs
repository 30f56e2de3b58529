//! What stage 3 is told, and what it can be asked for a level.

use std::collections::VecDeque;

use super::level::Filling;
use crate::encounter::budget::SpawnTable;
use crate::encounter::floor::Site;
use crate::encounter::profile::{Intent, Reservation};
use crate::encounter::report::{EvolveError, check};
use crate::encounter::search::Method;
use crate::encounter::spawn::Spawn;
use crate::encounter::spawns::{Errands, spawn_ids};
use crate::layout::{Kit, Layout, Room, RoomId, TemplateId};
use crate::registers::sample;

const MAX_DIFFICULTY: f64 = 100.0;

/// Spawns, and what their designer should know.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evolved {
    pub spawns: Vec<Spawn>,
    /// Each names its room. None is repeated.
    pub warnings: Vec<String>,
}

impl Evolved {
    pub(crate) fn append(&mut self, other: Self) {
        self.spawns.extend(other.spawns);
        for warning in other.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }
}

/// All that stage 3 is told, besides the level and the seed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Evolver {
    intents: Vec<Intent>,
    pub(crate) method: Method,
    difficulty: Vec<f64>,
    pub(crate) table: Option<SpawnTable>,
}

static NO_INTENT: Intent = Intent {
    profile: None,
    reserved: Vec::new(),
};

impl Evolver {
    /// `intents` are in the order of the kit's templates. `difficulty` holds factors on the object
    /// limits, evenly spaced from the start room to the deepest room; with none, the factor is 1.
    pub fn new(intents: Vec<Intent>, method: Method, difficulty: Vec<f64>) -> Self {
        Self {
            intents,
            method,
            difficulty,
            table: None,
        }
    }

    /// Takes every enemy, treasure and trap from a table, within its budgets.
    #[must_use]
    pub fn with_table(self, table: SpawnTable) -> Self {
        let table = Some(table);
        Self { table, ..self }
    }

    pub(crate) fn intent(&self, template: TemplateId) -> &Intent {
        self.intents.get(template.0).unwrap_or(&NO_INTENT)
    }

    /// Finds every fault that would make evolution fail, whichever rooms a level draws.
    pub fn check(&self, kit: &Kit) -> Result<(), EvolveError> {
        check::method(self.method)?;
        let rooms = kit.templates().iter().zip(&self.intents);
        let mut faults: Vec<String> = rooms
            .flat_map(|(template, intent)| check::faults(template, intent, self.method))
            .collect();
        let mut factors = self.difficulty.iter();
        if let Some(factor) = factors.find(|factor| !(0.0..=MAX_DIFFICULTY).contains(*factor)) {
            faults.push(format!(
                "The difficulty curve reaches {factor}: keep it from 0 to {MAX_DIFFICULTY}."
            ));
        }
        EvolveError::unless_empty(faults)
    }

    /// Every spawn of a level, room by room. The number of threads makes no difference to it.
    pub fn evolve(&self, kit: &Kit, layout: &Layout, seed: i64) -> Result<Evolved, EvolveError> {
        let rooms: Vec<RoomId> = (0..layout.rooms().len()).map(RoomId).collect();
        self.evolve_rooms(kit, layout, &rooms, seed)
    }

    /// The spawns of some rooms, just as [`Self::evolve`] gives them for this seed.
    pub fn evolve_rooms(
        &self,
        kit: &Kit,
        layout: &Layout,
        rooms: &[RoomId],
        seed: i64,
    ) -> Result<Evolved, EvolveError> {
        self.refill(kit, layout, rooms, &[], seed)
    }

    /// As [`Self::evolve_rooms`], in a level that has the spawns `standing`. Those in other rooms
    /// count toward each entry's `max_count`, even if the level has grown since they were made.
    pub fn refill(
        &self,
        kit: &Kit,
        layout: &Layout,
        rooms: &[RoomId],
        standing: &[Spawn],
        seed: i64,
    ) -> Result<Evolved, EvolveError> {
        self.check(kit)?;
        let named = standing.iter().map(|spawn| spawn.room);
        check_rooms(layout, named.chain(rooms.iter().copied()))?;
        Ok(Filling::new(self, kit, layout).run(rooms, standing, seed))
    }

    /// Every spawn of a level that has grown, given those that it had when it had `old_rooms`.
    ///
    /// The old spawns come first, in their order and in their cells. Only their ties to keys, locks
    /// and doors may change. Then comes what the mission now needs in old rooms, and the new rooms.
    pub fn extend(
        &self,
        kit: &Kit,
        layout: &Layout,
        old_rooms: usize,
        old: &[Spawn],
        seed: i64,
    ) -> Result<Evolved, EvolveError> {
        let new_rooms: Vec<RoomId> = (old_rooms..layout.rooms().len()).map(RoomId).collect();
        let mut grown = self.refill(kit, layout, &new_rooms, old, seed)?;
        let errands = Errands::new(layout);
        let mut spawns = old.to_vec();
        let mut by_room = vec![Vec::new(); layout.rooms().len()];
        for (index, spawn) in spawns.iter_mut().enumerate() {
            by_room[spawn.room.0].push(index);
            if spawn.node.is_some() {
                *spawn = errands.tied(spawn.clone());
            }
        }
        for (id, room) in layout.rooms().iter().enumerate().take(old_rooms) {
            let (here, id, template) = (&by_room[id], RoomId(id), kit.template(room.template));
            let mut usage = errands.usage(id);
            let has = |kind: &str| {
                (here.iter().map(|&index| &old[index])).any(|s| s.node.is_some() && s.kind == kind)
            };
            usage.spots.retain(|kind| !has(kind));
            let mut needed = errands.in_doorways(id, template);
            if !usage.spots.is_empty() {
                let mut reserved = self.intent(room.template).reserved.clone();
                let taken = here.iter().map(|&index| &old[index]);
                reserved.extend(
                    taken.map(|s| Reservation::new(room.to_own(s.cell), s.facing, [1; 3], "")),
                );
                needed.extend(errands.inside(id, &usage, &Site::new(template, &reserved, &usage)));
            }
            for mut spawn in needed {
                to_level(room, &mut spawn);
                let place = |s: &Spawn| (s.cell, s.facing, s.opening);
                let is_same =
                    |&&i: &&usize| old[i].kind == spawn.kind && place(&old[i]) == place(&spawn);
                match here.iter().find(is_same) {
                    Some(&index) => {
                        let id = old[index].id.clone();
                        spawns[index] = Spawn { id, ..spawn };
                    }
                    None => spawns.push(spawn),
                }
            }
        }
        spawns.append(&mut grown.spawns);
        spawn_ids::assign(&mut spawns, [].into_iter());
        Ok(Evolved { spawns, ..grown })
    }

    /// Each room's difficulty, by the doors between it and the start.
    pub(crate) fn factors(&self, layout: &Layout) -> Vec<f64> {
        let count = layout.rooms().len();
        if self.difficulty.is_empty() {
            return vec![1.0; count];
        }
        let mut beside = vec![Vec::new(); count];
        for [a, b] in layout.doors().iter().map(|door| door.rooms) {
            beside[a.0].push(b.0);
            beside[b.0].push(a.0);
        }
        let start = layout.room_of(layout.mission().root());
        let mut queue: VecDeque<(usize, u32)> = start.map(|id| (id.0, 0)).into_iter().collect();
        let (mut depths, mut deepest) = (vec![None; count], 1);
        while let Some((room, depth)) = queue.pop_front() {
            if depths[room].is_none() {
                depths[room] = Some(depth);
                deepest = deepest.max(depth);
                queue.extend(beside[room].iter().map(|&next| (next, depth + 1)));
            }
        }
        let progress = |depth: Option<u32>| f64::from(depth.unwrap_or(0)) / f64::from(deepest);
        let factors = depths
            .into_iter()
            .map(|depth| sample(&self.difficulty, progress(depth)));
        factors.collect()
    }
}

fn check_rooms(
    layout: &Layout,
    mut rooms: impl Iterator<Item = RoomId>,
) -> Result<(), EvolveError> {
    let count = layout.rooms().len();
    rooms.find(|room| room.0 >= count).map_or(Ok(()), |room| {
        Err(EvolveError::new(format!(
            "There is no room {}: the level's {count} rooms are numbered from 0.",
            room.0
        )))
    })
}

pub(crate) fn to_level(room: &Room, spawn: &mut Spawn) {
    spawn.facing = spawn.facing.turned(room.turns);
    for cell in spawn.waypoints.iter_mut().chain([&mut spawn.cell]) {
        *cell = room.to_level(*cell);
    }
}
