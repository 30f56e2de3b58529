//! Opening a saved level with a builder's rooms.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::encounter::{Evolver, Method};
use undercroft::level::{Loaded, SavedLevel};

use crate::common::report::message;
use crate::kit::{Making, RoomSet};
use crate::nodes::builder::SpaceBuilder;
use crate::runtime::workers::in_parallel;

/// Opens a saved level, and returns the rooms that it is made of. If its rooms were read from item
/// roles when it was saved, they are read that way again, so that the level does not change.
pub(super) fn load(
    builder: &Gd<SpaceBuilder>,
    json: &str,
) -> Result<(Loaded, Arc<RoomSet>), String> {
    let (rooms, styles) = builder.bind().rooms_and_styles()?;
    let saved = SavedLevel::read(json).map_err(message)?;
    let made = saved.made().map(|it| styles.adopt(it));
    let made = made.collect::<Result<Vec<_>, _>>()?;
    let rooms = Making::new(styles.clone(), rooms, &made).finish()?;
    let evolver = |rooms: &RoomSet| Evolver::new(rooms.intents(), Method::Tuned, Vec::new());
    let open = |rooms: &RoomSet| saved.open(&rooms.kit, &evolver(rooms));
    let by_roles = (saved.is_by_roles(&rooms.kit) && !builder.bind().strict)
        .then(|| builder.bind().room_set_by_roles());
    let by_roles = by_roles.flatten().map(|rooms| (open(&rooms), rooms));
    if let Some((_, rooms)) = &by_roles {
        // Nothing that the designer does can change how the save was made.
        let doubts = rooms.kit.templates().iter().flat_map(|it| it.doubts());
        rooms.logged.hush(doubts.cloned().collect());
    }
    let error = match by_roles.unwrap_or_else(|| (open(&rooms), Arc::clone(&rooms))) {
        (Ok(loaded), rooms) => return Ok((loaded, rooms)),
        (Err(error), _) => error,
    };
    if let Ok(loaded) = open(&rooms) {
        return Ok((loaded, rooms));
    }
    let spare = styles.maker.spare_corridors();
    let spare = Vec::from_iter(
        spare
            .filter(|it| made.iter().all(|own| own.name != it.name))
            .map(Arc::new),
    );
    let rooms = Making::new(styles, rooms, &spare).finish()?;
    // Invalid settings must not prevent a saved level from loading.
    let settings = builder.bind().settings(&rooms).unwrap_or_default();
    let (kit, evolver) = (&rooms.kit, evolver(&rooms));
    let loaded = in_parallel(|| saved.repair(error, kit, &evolver, &settings));
    Ok((loaded.map_err(message)?, rooms))
}
