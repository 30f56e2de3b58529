mod evolver;
mod growth;
mod level;
mod room;

use super::error::{EvolveError, EvolveErrorKind};
use super::spawn::Spawn;
use crate::layout::{Kit, Layout, RoomId};
use level::LevelFill;

pub use super::spawn::Evolved;
pub use evolver::Evolver;
pub(super) use room::{fill, rng_of};

impl Evolver {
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
        Ok(LevelFill::new(self, kit, layout).run(rooms, standing, seed))
    }
}

fn check_rooms(
    layout: &Layout,
    mut rooms: impl Iterator<Item = RoomId>,
) -> Result<(), EvolveError> {
    let count = layout.rooms().len();
    rooms.find(|room| room.0 >= count).map_or(Ok(()), |room| {
        Err(EvolveError::new(
            EvolveErrorKind::UnknownRoom,
            format!(
                "There is no room {}: the level's {count} rooms are numbered from 0.",
                room.0
            ),
        ))
    })
}
