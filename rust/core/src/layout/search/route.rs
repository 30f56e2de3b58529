//! Joining two doorways by corridors: a search from both ends that meets in the middle.

use super::board::Refusal;
use super::corridors::{CorridorSearch, Heading, PathId};
use super::state::SearchState;
use crate::layout::kit::ThemeId;
use crate::layout::parts::RoomId;
use crate::region::Region;

/// What a route may use.
#[derive(Clone, Copy)]
pub(super) struct RouteLimits {
    /// The most doorways to reach from each end.
    pub paths: usize,
    /// The most that each end's corridors may cost, which is about their length in cells.
    pub cost: i32,
    /// The theme of the corridors.
    pub theme: ThemeId,
}

/// Places corridors and doors between two spare doorways, or leaves the board as it was.
/// They keep out of `lanes`.
pub(super) fn join(
    state: &mut SearchState,
    ends: [(RoomId, usize); 2],
    lanes: &[Region],
    effort: RouteLimits,
) -> bool {
    let [a, b] = ends.map(|(room, doorway)| state.board.pose(room).socket(doorway));
    let joins = &state.kit.joins;
    let classes_meet = joins.class(a.class).leads_to & joins.class(b.class).leads_to != 0;
    if !classes_meet || !joins.can_climb(a.cell.y - b.cell.y) {
        return false;
    }
    let mut corridor_searches = [(a, b), (b, a)].map(|(from, to)| {
        CorridorSearch::new(from, Heading::Toward(to.cell), effort.cost, effort.theme)
    });
    corridor_searches
        .iter_mut()
        .for_each(|it| it.lanes = lanes.to_vec());
    if a.facing() == b {
        return meet(state, &corridor_searches, [CorridorSearch::START; 2], ends);
    }
    let mut is_spent = [false; 2];
    for turn in 0..2 * effort.paths {
        let side = turn % 2;
        let [first, second] = &mut corridor_searches;
        let (own, other) = if side == 0 {
            (first, &*second)
        } else {
            (second, &*first)
        };
        let Some(path) = own.advance(state, Some(other)) else {
            is_spent[side] = true;
            if is_spent == [true; 2] {
                return false;
            }
            continue;
        };
        if let Some(met) = other.path_to(own.socket(path).facing()) {
            let paths = if side == 0 { [path, met] } else { [met, path] };
            if meet(state, &corridor_searches, paths, ends) {
                return true;
            }
        }
    }
    false
}

fn meet<'k>(
    state: &mut SearchState<'k>,
    [a, b]: &[CorridorSearch<'k>; 2],
    paths: [PathId; 2],
    ends: [(RoomId, usize); 2],
) -> bool {
    state.steps += 1;
    if a.poses(paths[0])
        .any(|own| b.poses(paths[1]).any(|other| own.clashes(other)))
    {
        return false;
    }
    if !state
        .board
        .admits_heights(a.heights(paths[0]).chain(b.heights(paths[1])))
    {
        state.refuse(Refusal::Storeys);
        return false;
    }
    let checkpoint = state.board.checkpoint();
    let built = a
        .build(state, paths[0], ends[0])
        .zip(b.build(state, paths[1], ends[1]));
    match built {
        Some((from, to)) => state.board.add_door(from, to),
        None => state.board.go_back(checkpoint),
    }
    built.is_some()
}
