//! Joins spare doorways that lie near each other, which adds loops to the level.

use petgraph::unionfind::UnionFind;
use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::route;
use super::route::RouteLimits;
use super::spare::{progress, spare_doorways};
use super::state::SearchState;
use crate::layout::kit::{Socket, distance};
use crate::layout::parts::RoomId;
use crate::layout::plan::Plan;
use crate::mission::Mission;

/// With `loop_chance`, joins spare doorways that lie near each other in one zone.
pub(super) fn add_shortcuts(state: &mut SearchState, plan: &Plan, mission: &Mission, first: usize) {
    if state.settings.loop_chance == 0.0 {
        return;
    }
    let reach = state.kit.joins.span * 4;
    let progress = progress(state, mission);
    let zones = zones(state, plan);
    // A drawn room has the doors that were drawn, and no others.
    let is_drawn = |node| mission.node(node).name.is_some();
    let is_free = |&(room, _): &(RoomId, usize)| match state.board.rooms[room.0].node {
        Some(node) => !is_drawn(node),
        None => !is_drawn(mission.root()),
    };
    let ends: Vec<((RoomId, usize), Socket, usize)> = spare_doorways(state, first)
        .into_iter()
        .filter(is_free)
        .filter_map(|end| Some((end, state.board.pose(end.0).socket(end.1), zones[end.0.0]?)))
        .collect();
    let column = |socket: Socket| {
        (
            socket.cell.x.div_euclid(reach),
            socket.cell.z.div_euclid(reach),
        )
    };
    let mut nearby = FxHashMap::<_, Vec<usize>>::default();
    for (index, &(_, socket, zone)) in ends.iter().enumerate() {
        nearby
            .entry((zone, column(socket)))
            .or_default()
            .push(index);
    }
    let mut before = vec![None; state.board.rooms.len()];
    for [from, to] in state.board.doors.iter().map(|door| door.rooms) {
        before[to.0].get_or_insert(from);
    }
    // A second door between neighbours would shorten nothing.
    let are_neighbours =
        |a: RoomId, b: RoomId| a == b || before[a.0] == Some(b) || before[b.0] == Some(a);

    let mut is_joined = vec![false; ends.len()];
    for (index, &(end, socket, zone)) in ends.iter().enumerate() {
        if is_joined[index] || !state.rng.random_bool(state.settings.loop_chance) {
            continue;
        }
        let (x, z) = column(socket);
        let mut others: Vec<(i32, usize)> = (x - 1..=x + 1)
            .flat_map(|x| (z - 1..=z + 1).map(move |z| (zone, (x, z))))
            .filter_map(|key| nearby.get(&key))
            .flatten()
            .filter(|&&other| {
                other > index && !is_joined[other] && !are_neighbours(end.0, ends[other].0.0)
            })
            .map(|&other| (distance(socket.facing().cell, ends[other].1.cell), other))
            .filter(|&(apart, _)| apart <= reach)
            .collect();
        others.sort_unstable();
        state.begin(progress[end.0.0], std::iter::empty());
        let effort = RouteLimits {
            paths: 64,
            cost: reach * 2,
            theme: state.board.room_info[end.0.0].theme,
        };
        let joins =
            |&&(_, other): &&(i32, usize)| route::join(state, [end, ends[other].0], &[], effort);
        if let Some(&(_, other)) = others.iter().take(3).find(joins) {
            is_joined[other] = true;
        }
    }
}

/// The zone of each room. Rooms share a zone if no gate and no door node lies between them, so a
/// shortcut within a zone bypasses nothing. A gate is in no zone.
fn zones(state: &SearchState, plan: &Plan) -> Vec<Option<usize>> {
    let board = &state.board;
    let is_barrier = |room: usize| {
        let room = &board.rooms[room];
        let is_one_way = state.kit.template(room.template).one_way_drop().is_some();
        is_one_way || room.node.is_some_and(|it| plan.is_barrier(it))
    };
    let mut is_plain = vec![true; board.doors.len()];
    board
        .door_nodes
        .iter()
        .for_each(|it| is_plain[it.door] = false);
    let mut zones = UnionFind::new(board.rooms.len());
    for (door, is_plain) in board.doors.iter().zip(is_plain) {
        let [a, b] = door.rooms.map(|room| room.0);
        if is_plain && !is_barrier(a) && !is_barrier(b) {
            zones.union(a, b);
        }
    }
    let rooms = 0..board.rooms.len();
    rooms
        .map(|room| (!is_barrier(room)).then(|| zones.find(room)))
        .collect()
}
