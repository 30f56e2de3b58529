//! Fills the rooms of a level.
//!
//! The `evolver` holds the settings. `level` groups the rooms that are alike and fills them in
//! parallel, each by `room`. `growth` fills a level that has grown during play.

mod evolver;
mod growth;
mod level;
mod room;

use super::error::{EvolveError, EvolveErrorKind};
use super::spawn::Evolved;
use super::spawn::Spawn;
use crate::layout::{Kit, Layout, RoomId};
use level::LevelFill;

pub use evolver::Evolver;
pub(super) use room::{fill, rng_of};

impl Evolver {
    /// Every spawn of a level, room by room. The number of threads makes no difference to it.
    ///
    /// ```
    /// use undercroft::encounter::{Evolver, Intent, Method, Pattern, Profile};
    /// # use undercroft::room::{RoomSpec, Template};
    /// # let text = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kits/starter.json"));
    /// # let specs: Vec<RoomSpec> = serde_json::from_str(text)?;
    /// # let rooms = specs.into_iter().map(|spec| Template::new(spec).map(std::sync::Arc::new));
    /// # let kit = undercroft::layout::Kit::new(rooms.collect::<Result<_, _>>()?)?;
    /// # let mission = undercroft::mission::Grammar::parse(r#"{
    /// #     "start": "Start",
    /// #     "symbols": {"Start": {"terminal": false}, "entrance": {}, "goal": {}},
    /// #     "rules": [{"left": "1:Start", "right": "1:entrance => 2:goal"}]
    /// # }"#)?.derive(7)?;
    /// # let layout = kit.lay_out(&mission, &Default::default(), 7)?;
    ///
    /// // Every room of the kit asks for enemies on its main path.
    /// let mut profile = Profile::default();
    /// profile.set_weight(Pattern::Block, 1.0);
    /// let intents = vec![Intent::new(Some(profile), Vec::new()); kit.templates().len()];
    ///
    /// let evolver = Evolver::new(intents, Method::Tuned, Vec::new());
    /// let evolved = evolver.evolve(&kit, &layout, 7)?;
    /// assert!(evolved.spawns.iter().any(|spawn| spawn.kind == "enemy"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
