//! What becomes of the doorways that the mission does not need: shortcuts, fillers and caps.

use std::collections::VecDeque;

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::board::Zone;
use super::route::{self, Effort};
use super::site::Site;
use crate::mission::Mission;
use crate::space::joins::distance;
use crate::space::shape::{Entry, Socket};
use crate::space::{RoomId, RoomRole};

/// However many doorways fillers have, they stay within this many for each mission node.
const FILLERS_PER_NODE: usize = 8;

/// The doorways, of rooms from `first` on, that are neither joined nor reserved.
fn spare(site: &Site, first: usize) -> Vec<(RoomId, usize)> {
    let board = &site.board;
    let mut used = vec![0_u64; board.rooms.len()];
    let joined = board
        .doors
        .iter()
        .flat_map(|door| door.rooms.into_iter().zip(door.doorways));
    for (room, doorway) in joined.chain(board.reserved.iter().map(|kept| (kept.room, kept.doorway)))
    {
        used[room.0] |= 1 << doorway;
    }
    ((first..board.rooms.len()).map(RoomId))
        .flat_map(|room| (0..board.pose(room).doorway_count()).map(move |doorway| (room, doorway)))
        .filter(|&(room, doorway)| used[room.0] >> doorway & 1 == 0)
        .collect()
}

/// How far through the mission each room lies. A room with no node follows the one before it.
fn progress(site: &Site, mission: &Mission) -> Vec<f64> {
    let rooms = &site.board.rooms;
    let of_node = |room: &crate::space::Room| room.node.map_or(0.0, |node| mission.progress(node));
    let mut progress: Vec<f64> = rooms.iter().map(of_node).collect();
    for [before, room] in site.board.doors.iter().map(|door| door.rooms) {
        if rooms[room.0].node.is_none() {
            progress[room.0] = progress[before.0];
        }
    }
    progress
}

/// With `loop_chance`, joins spare doorways that lie near each other in one zone.
pub(super) fn add_shortcuts(site: &mut Site, mission: &Mission, first: usize) {
    if site.settings.loop_chance == 0.0 {
        return;
    }
    let reach = site.kit.joins.span * 4;
    let effort = Effort {
        links: 64,
        cost: reach * 2,
    };
    let progress = progress(site, mission);
    let ends: Vec<((RoomId, usize), Socket, Zone)> = (spare(site, first).into_iter())
        .filter_map(|end| {
            Some((
                end,
                site.board.pose(end.0).socket(end.1),
                site.board.zones[end.0.0]?,
            ))
        })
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
    let mut before = vec![None; site.board.rooms.len()];
    for [from, to] in site.board.doors.iter().map(|door| door.rooms) {
        before[to.0].get_or_insert(from);
    }
    // A second door between neighbours would shorten nothing.
    let are_neighbours =
        |a: RoomId, b: RoomId| a == b || before[a.0] == Some(b) || before[b.0] == Some(a);

    let mut is_joined = vec![false; ends.len()];
    for (index, &(end, socket, zone)) in ends.iter().enumerate() {
        if is_joined[index] || !site.rng.random_bool(site.settings.loop_chance) {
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
        site.begin(progress[end.0.0], std::iter::empty());
        let joins =
            |&&(_, other): &&(i32, usize)| route::join(site, [end, ends[other].0], zone, effort);
        if let Some(&(_, other)) = others.iter().take(3).find(joins) {
            is_joined[other] = true;
        }
    }
}

/// Ends each spare doorway in a filler or cap, where one fits.
pub(super) fn add_fillers(site: &mut Site, mission: &Mission, first: usize) {
    let kit = site.kit;
    let progress = progress(site, mission);
    // Every doorway of a lock's room is locked, and a locked door should lead somewhere.
    let is_lock = |room: RoomId| {
        site.board.rooms[room.0]
            .node
            .is_some_and(|node| mission.node(node).needs.is_some())
    };
    let mut ends: VecDeque<_> = (spare(site, first).into_iter())
        .filter(|&(room, _)| !is_lock(room))
        .map(|end| (end, 0, progress[end.0.0]))
        .collect();
    let mut fillers_left = FILLERS_PER_NODE * mission.nodes().len();
    while let Some((end, depth, progress)) = ends.pop_front() {
        let socket = site.board.pose(end.0).socket(end.1);
        let may_grow = depth < site.settings.filler_depth && fillers_left > 0;
        let is_filler = |entry: &Entry| kit.template(entry.template).serves_as(RoomRole::Filler);
        let entries: Vec<Entry> = (kit.joins.class(socket.class).entries.iter().copied())
            .filter(|entry| {
                kit.template(entry.template).serves_as(RoomRole::Cap)
                    || (may_grow && is_filler(entry))
            })
            .collect();
        if entries.is_empty() || !site.board.admits_heights([socket.cell.y]) {
            continue;
        }
        site.begin(progress, std::iter::empty());
        let mut weights = site.entry_weights(&entries);
        while let Some(entry) = site.draw(&mut weights).map(|drawn| entries[drawn]) {
            let pose = kit.joins.attach(socket, entry);
            if !site.fits(pose, std::iter::empty()) {
                continue;
            }
            let room = site.board.add_room(pose, None, Some(entry.doorway), None);
            site.board.add_door(end, (room, entry.doorway));
            if is_filler(&entry) {
                fillers_left -= 1;
                let exits = (0..pose.doorway_count()).filter(|&exit| exit != entry.doorway);
                ends.extend(exits.map(|exit| ((room, exit), depth + 1, progress)));
            }
            break;
        }
    }
}
