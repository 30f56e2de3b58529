//! Rooms that have too little for what their profiles ask.

use crate::encounter::budget::asks_for;
use crate::encounter::error::about;
use crate::encounter::floor::CellValues;
use crate::encounter::limits::Limits;
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::Scorer;

/// A room with fewer good encounters than this plays much the same every time.
const FEW_ENCOUNTERS: usize = 10;
/// With more cells than this that have cover, a room has enough.
const FEW_COVER_CELLS: usize = 10;

/// The patterns that a profile asks for, and on which nothing can score in the room.
pub(crate) fn unscorable(scorer: &Scorer) -> Vec<Pattern> {
    let (cell_values, used_room) = (scorer.cell_values, &scorer.cell_values.used_room);
    // A room with one marker, with no free cell or with no object has a warning of its own.
    let has_no_exit = used_room.path.is_empty() && used_room.template.doorways().len() == 1;
    let is_unscorable = |&pattern: &Pattern| {
        let kind = pattern.subject();
        cell_values.profile.weight(pattern) > 0.0
            && scorer.weight(pattern) == 0.0
            && scorer.limits.max > 0
            && (scorer.limits.most(kind) > 0 || is_forbidden(cell_values, kind))
            && !(has_no_exit && pattern.needs_path())
            && cell_values.cells_for(kind).next().is_some()
    };
    cell_values
        .profile
        .weighted()
        .filter(is_unscorable)
        .collect()
}

fn is_forbidden(cell_values: &CellValues, kind: Kind) -> bool {
    cell_values.profile.limits(kind).1 == Some(0)
}

/// What a room needs for a pattern to score.
fn need(cell_values: &CellValues, pattern: Pattern) -> String {
    let kind = pattern.subject();
    let feature = match pattern {
        _ if is_forbidden(cell_values, kind) => return format!("a max_{} above 0", kind.plural()),
        Pattern::Ambush => "cover to hide behind",
        Pattern::HighGround => "floor above the main path",
        Pattern::Guard => "a treasure or an exit",
        Pattern::Intercept => "free cells beside the main path",
        Pattern::Block | Pattern::Patrol | Pattern::Support | Pattern::Trap => {
            "free cells on the main path"
        }
    };
    match kind == Kind::Enemy && !cell_values.kept_clear.is_empty() {
        true => format!("{feature} outside the entrance_clearance"),
        false => feature.to_owned(),
    }
}

/// The warning for what [`unscorable`] found.
pub(crate) fn of_unscorable(cell_values: &CellValues, unscorable: &[Pattern]) -> Option<String> {
    (!unscorable.is_empty()).then(|| {
        let names: Vec<&str> = unscorable.iter().map(|pattern| pattern.name()).collect();
        let needs: Vec<String> = unscorable
            .iter()
            .map(|&own| need(cell_values, own))
            .collect();
        let text = format!(
            "no object can score on {} here. Give the room {}, or choose another pattern",
            names.join(" or "),
            needs.join(" and ")
        );
        about(cell_values.used_room.template, &text)
    })
}

/// A room whose only pattern is ambush, and that has so little cover that the same few cells
/// are taken every time.
pub(crate) fn few_cover_cells(scorer: &Scorer) -> Option<String> {
    let (cell_values, profile) = (scorer.cell_values, scorer.cell_values.profile);
    let mut wanted = scorer
        .scored_patterns
        .iter()
        .filter(|scored| scored.weight > 0.0);
    let scored = wanted.next().filter(|_| wanted.next().is_none())?;
    if scored.pattern != Pattern::Ambush || profile.variety == 0.0 {
        return None;
    }
    let terms = cell_values
        .cells_for(Kind::Enemy)
        .map(|cell| scored.term[cell]);
    let cover_cells: Vec<f64> = terms.filter(|&term| term > 0.0).collect();
    let most = scorer.limits.most(Kind::Enemy);
    if cover_cells.len() > FEW_COVER_CELLS.min(2 * most) {
        return None;
    }
    let is_good = |taken: &u32| {
        let own = cover_cells
            .iter()
            .enumerate()
            .filter(|(at, _)| taken >> at & 1 == 1);
        let score = scorer.worth(scored, own.map(|(_, term)| term).sum());
        taken.count_ones() as usize <= most && score >= scored.weight * (1.0 - profile.variety)
    };
    ((0..1 << cover_cells.len()).filter(is_good).count() < FEW_ENCOUNTERS).then(|| {
        let text = format!(
            "{} scores in only {} of its cells, so it plays much the same with every seed. Give \
             the room more {}, or add another pattern",
            scored.pattern.name(),
            cover_cells.len(),
            need(cell_values, scored.pattern)
        );
        about(cell_values.used_room.template, &text)
    })
}

/// An entrance clearance that leaves too few cells for the enemies that are asked for.
pub(crate) fn crowded_entrance(cell_values: &CellValues, limits: &Limits) -> Option<String> {
    let profile = cell_values.profile;
    if cell_values.kept_clear.is_empty() || limits.max == 0 || !asks_for(profile, Kind::Enemy) {
        return None;
    }
    let is_alone = !asks_for(profile, Kind::Treasure) && !asks_for(profile, Kind::Trap);
    let of_total = if is_alone { limits.min } else { 0 };
    let fewest = limits.kind_min[Kind::Enemy as usize].max(of_total).max(1);
    (cell_values.cells_for(Kind::Enemy).count() < fewest).then(|| {
        let text = format!(
            "its profile's entrance_clearance of {} m leaves too few cells for its enemies. Lower \
             the clearance, or enlarge the room",
            profile.entrance_clearance
        );
        about(cell_values.used_room.template, &text)
    })
}
