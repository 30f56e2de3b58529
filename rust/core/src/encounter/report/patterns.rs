//! Rooms that have too little for what their profiles ask.

use crate::encounter::budget::asks_for;
use crate::encounter::error::about;
use crate::encounter::floor::Tables;
use crate::encounter::limits::Limits;
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::score::Scorer;

/// A room with fewer good layouts than this plays much the same every time.
const FEW_LAYOUTS: usize = 10;
/// With more cells than this that have cover, a room has enough.
const FEW_POSTS: usize = 10;

/// The patterns that a profile asks for, and on which nothing can score in the room.
pub(crate) fn barren(scorer: &Scorer) -> Vec<Pattern> {
    let (tables, site) = (scorer.tables, &scorer.tables.site);
    // A room with one marker, with no free cell or with no object has a warning of its own.
    let has_no_exit = site.path.is_empty() && site.template.doorways().len() == 1;
    let is_barren = |&pattern: &Pattern| {
        let kind = pattern.subject();
        tables.profile.weight(pattern) > 0.0
            && scorer.weight(pattern) == 0.0
            && scorer.limits.max > 0
            && (scorer.limits.most(kind) > 0 || is_forbidden(tables, kind))
            && !(has_no_exit && pattern.needs_path())
            && tables.cells_for(kind).next().is_some()
    };
    tables.profile.weighted().filter(is_barren).collect()
}

fn is_forbidden(tables: &Tables, kind: Kind) -> bool {
    tables.profile.limits(kind).1 == Some(0)
}

/// What a room needs for a pattern to score.
fn need(tables: &Tables, pattern: Pattern) -> String {
    let kind = pattern.subject();
    let feature = match pattern {
        _ if is_forbidden(tables, kind) => return format!("a max_{} above 0", kind.plural()),
        Pattern::Ambush => "cover to hide behind",
        Pattern::HighGround => "floor above the main path",
        Pattern::Guard => "a treasure or an exit",
        Pattern::Intercept => "free cells beside the main path",
        _ => "free cells on the main path",
    };
    match kind == Kind::Enemy && !tables.kept_clear.is_empty() {
        true => format!("{feature} outside the entrance_clearance"),
        false => feature.to_owned(),
    }
}

/// The warning for what [`barren`] found.
pub(crate) fn of_barren(tables: &Tables, barren: &[Pattern]) -> Option<String> {
    (!barren.is_empty()).then(|| {
        let names: Vec<&str> = barren.iter().map(|pattern| pattern.name()).collect();
        let needs: Vec<String> = barren.iter().map(|&own| need(tables, own)).collect();
        let text = format!(
            "no object can score on {} here. Give the room {}, or choose another pattern",
            names.join(" or "),
            needs.join(" and ")
        );
        about(tables.site.template, &text)
    })
}

/// A room whose only pattern is ambush, and that has so little cover that the same few cells
/// are taken every time.
pub(crate) fn few_posts(scorer: &Scorer) -> Option<String> {
    let (tables, profile) = (scorer.tables, scorer.tables.profile);
    let mut wanted = scorer.goals.iter().filter(|goal| goal.weight > 0.0);
    let goal = wanted.next().filter(|_| wanted.next().is_none())?;
    if goal.pattern != Pattern::Ambush || profile.variety == 0.0 {
        return None;
    }
    let terms = tables.cells_for(Kind::Enemy).map(|cell| goal.term[cell]);
    let posts: Vec<f64> = terms.filter(|&term| term > 0.0).collect();
    let most = scorer.limits.most(Kind::Enemy);
    if posts.len() > FEW_POSTS.min(2 * most) {
        return None;
    }
    let is_good = |taken: &u32| {
        let own = posts
            .iter()
            .enumerate()
            .filter(|(at, _)| taken >> at & 1 == 1);
        let score = scorer.worth(goal, own.map(|(_, term)| term).sum());
        taken.count_ones() as usize <= most && score >= goal.weight * (1.0 - profile.variety)
    };
    ((0..1 << posts.len()).filter(is_good).count() < FEW_LAYOUTS).then(|| {
        let text = format!(
            "{} scores in only {} of its cells, so it plays much the same with every seed. Give \
             the room more {}, or add another pattern",
            goal.pattern.name(),
            posts.len(),
            need(tables, goal.pattern)
        );
        about(tables.site.template, &text)
    })
}

/// An entrance clearance that leaves too few cells for the enemies that are asked for.
pub(crate) fn crowded_entrance(tables: &Tables, limits: &Limits) -> Option<String> {
    let profile = tables.profile;
    if tables.kept_clear.is_empty() || limits.max == 0 || !asks_for(profile, Kind::Enemy) {
        return None;
    }
    let is_alone = !asks_for(profile, Kind::Treasure) && !asks_for(profile, Kind::Trap);
    let of_total = if is_alone { limits.min } else { 0 };
    let fewest = limits.kind_min[Kind::Enemy as usize].max(of_total).max(1);
    (tables.cells_for(Kind::Enemy).count() < fewest).then(|| {
        let text = format!(
            "its profile's entrance_clearance of {} m leaves too few cells for its enemies. Lower \
             the clearance, or enlarge the room",
            profile.entrance_clearance
        );
        about(tables.site.template, &text)
    })
}
