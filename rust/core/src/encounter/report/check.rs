//! What evolution refuses, and what it warns of. Every message names the room.

use crate::encounter::error::{EvolveError, EvolveErrorKind, about};
use crate::encounter::limits::Limits;
use crate::encounter::profile::Intent;
use crate::encounter::score::{Object, Scorer, count};
use crate::encounter::search::Method;
use crate::room::Template;

/// The most walkable cells in a room with a profile.
const MAX_CELLS: usize = 16_384;
/// The thesis's mutation fills a share of all cells, so its time grows with their square.
const MAX_THESIS_CELLS: usize = 512;
const MAX_POPULATION: usize = 1000;

pub(crate) fn method(method: Method) -> Result<(), EvolveError> {
    match method {
        Method::Thesis { population } if !(2..=MAX_POPULATION).contains(&population) => {
            Err(EvolveError::new(
                EvolveErrorKind::InvalidSetting,
                format!(
                    "The thesis's population is {population}: set it from 2 to {MAX_POPULATION}."
                ),
            ))
        }
        _ => Ok(()),
    }
}

/// What keeps a room from being evolved, however it is used.
pub(crate) fn errors(template: &Template, intent: &Intent, method: Method) -> Vec<EvolveError> {
    let Some(profile) = &intent.profile else {
        return Vec::new();
    };
    let in_room = |kind, text: String| EvolveError::in_room(kind, template, &text);
    let in_profile = |text| {
        in_room(
            EvolveErrorKind::InvalidProfile,
            format!("in its profile, {text}"),
        )
    };
    let mut errors = Vec::from_iter(profile.errors().into_iter().map(in_profile));
    let cells = template.floor().cells().len();
    if cells > MAX_CELLS {
        let text = format!(
            "it has {cells} walkable cells, and a room with a profile may have {MAX_CELLS}. \
             Split it, or remove its profile"
        );
        errors.push(in_room(EvolveErrorKind::RoomTooLarge, text));
    } else if cells > MAX_THESIS_CELLS && matches!(method, Method::Thesis { .. }) {
        let text = format!(
            "it has {cells} walkable cells, and the thesis's method takes {MAX_THESIS_CELLS} at \
             most. Use the tuned method"
        );
        errors.push(in_room(EvolveErrorKind::RoomTooLarge, text));
    }
    errors
}

/// Reserved cells that reserve nothing.
pub(crate) fn stray_reservations(template: &Template, intent: &Intent) -> Vec<String> {
    let floor = template.floor();
    let strays = intent.reserved.iter().filter(|area| {
        floor.number(area.cell).is_none()
            && !(area.spawn_kind.is_empty() && floor.cells().iter().any(|&c| area.covers(c)))
    });
    let warn = |cell| {
        format!(
            "the reserved cell {cell} is not one that the player can reach. Move it onto the floor"
        )
    };
    strays
        .map(|area| about(template, &warn(area.cell)))
        .collect()
}

/// Where a room cannot give what its profile asks. `asked` are the limits before the room's size
/// cut them down.
pub(crate) fn warnings(scorer: &Scorer, asked: &Limits) -> Vec<String> {
    let (used_room, profile) = (&scorer.cell_values.used_room, scorer.cell_values.profile);
    let mut warnings = Vec::new();
    if profile.weighted().next().is_none() {
        warnings.push(
            "every weight in its profile is 0, so it gets only what a minimum asks for, anywhere. \
             Give some pattern a weight"
                .to_owned(),
        );
    }
    // A room whose exits go unused in one level is no mistake of the designer's.
    if used_room.path.is_empty() && used_room.template.doorways().len() == 1 {
        let patterns = profile.weighted().filter(|pattern| pattern.needs_path());
        let names: Vec<&str> = patterns.map(|pattern| pattern.name()).collect();
        if !names.is_empty() {
            warnings.push(format!(
                "it has no exit, so there is no main path to score {} on. Add a second marker, \
                 or use guard and patrol",
                names.join(", ")
            ));
        }
    }
    let (fewest, free) = (asked.shortfall([0; _]), used_room.free_cells.len());
    if free == 0 && asked.max > 0 {
        warnings.push(
            "it has no walkable cell outside its doorways and reserved cells, so it gets no \
             objects. Enlarge it, or remove its profile"
                .to_owned(),
        );
    } else if fewest > free {
        warnings.push(format!(
            "its profile asks for at least {fewest} objects, but its free cells hold only {free}. \
             Lower the minimum, enlarge the room, or use a smaller cell size"
        ));
    }
    warnings
        .iter()
        .map(|warning| about(used_room.template, warning))
        .collect()
}

/// A minimum that the cells could hold, but not without treasures in the way.
pub(crate) fn shortfall(scorer: &Scorer, objects: &[Object]) -> Option<String> {
    let missing = scorer.limits.shortfall(count(objects));
    (missing > 0).then(|| {
        let text = format!(
            "it is {missing} short of its profile's minimum, as no place was found where another \
             treasure would not block the way. Lower the minimum, or widen the room"
        );
        about(scorer.cell_values.used_room.template, &text)
    })
}
