//! Chooses the encounter profile that suits a room's shape.

use super::Style;
use crate::Side;
use crate::encounter::{Pattern, Profile};
use crate::random::{Rng, power, roulette};
use crate::style::plan::{Ground, Plan};
use crate::style::shapes::Encounter;

/// A room of this many cells has all the space that a patrol can use.
const LARGE_ROOM: f64 = 40.0;

/// A position among the style's profiles. Each is rated by how well the room serves the patterns it asks for.
pub(super) fn choose(
    style: &Style,
    plan: &Plan,
    encounter: Encounter,
    rng: &mut Rng,
) -> Option<usize> {
    let floor = || plan.squares().filter(|it| it.ground == Ground::Floor);
    let count = floor().count() as f64;
    let share = |test: &dyn Fn([bool; 4]) -> bool| {
        let ways = floor().map(|it| Side::ALL.map(|side| plan.step(it.cell, side).is_some()));
        ways.filter(|&it| test(it)).count() as f64 / count
    };
    let narrow =
        share(&|[north, west, south, east]| north == south && west == east && north != west);
    let nooks = share(&|ways| ways.into_iter().filter(|&it| it).count() == 1);
    let has_pillars = plan.squares().any(|it| it.ground == Ground::Pillar);
    let space = (count / LARGE_ROOM).min(1.0);
    let is_dead_end = plan.doorways().len() == 1;
    let length = f64::from(plan.size()[0].max(plan.size()[1])) * f64::from(style.cell_size[0]);
    let serves = |pattern: Pattern| match (pattern, encounter) {
        (Pattern::Guard, Encounter::Treasure) => 4.0,
        (Pattern::Guard, _) => {
            if is_dead_end {
                0.25
            } else {
                0.1
            }
        }
        _ if is_dead_end && pattern.needs_path() => 0.0,
        (Pattern::HighGround, _) => 2.0 * f64::from(plan.top() > 0),
        (Pattern::Trap, _) => (8.0 * narrow).min(1.5),
        (Pattern::Ambush, _) => (10.0 * nooks + f64::from(has_pillars)).min(1.0),
        (Pattern::Patrol | Pattern::Support, _) => space,
        _ => 0.7,
    };
    let rate = |profile: &Profile| {
        let asked = || {
            Pattern::ALL
                .iter()
                .map(|&it| (it, profile.weight(it).max(0.0)))
        };
        let all: f64 = asked().map(|(_, weight)| weight).sum();
        let served: f64 = asked().map(|(it, weight)| weight * serves(it)).sum();
        // Objects need a cell each, away from the doorways.
        let has_space = f64::from(profile.min_objects) * 4.0 <= count
            && profile.entrance_clearance * 2.0 <= length;
        let rating = if all > 0.0 { served / all } else { 0.5 };
        power(rating.clamp(0.01, 10.0), 4) * if has_space { 1.0 } else { 1e-6 }
    };
    let rated = style
        .profiles
        .iter()
        .filter(|_| encounter != Encounter::None);
    roulette(
        rng,
        rated.map(rate).map(|it| if it.is_nan() { 0.0 } else { it }),
    )
}
