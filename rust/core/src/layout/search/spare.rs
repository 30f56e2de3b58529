//! What becomes of the doorways that the mission does not need: shortcuts, fillers and caps.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use rand::Rng as _;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::room_weights::prefer_encounters;
use super::route;
use super::route::Effort;
use super::state::Site;
use crate::layout::kit::{Socket, TemplateId, distance};
use crate::layout::placed::{Room, RoomId};
use crate::layout::plan::Plan;
use crate::mission::Mission;
use crate::room::{RoomRole, Template};

/// The doorways, of rooms from `first` on, that are neither joined nor reserved.
fn spare(site: &Site, first: usize) -> Vec<(RoomId, usize)> {
    let board = &site.board;
    let mut kept = vec![0_u64; board.rooms.len()];
    for reserved in &board.reserved {
        kept[reserved.room.0] |= 1 << reserved.doorway;
    }
    let rooms = (first..board.rooms.len()).map(RoomId);
    rooms
        .flat_map(|room| board.spare(room).map(move |doorway| (room, doorway)))
        .filter(|&(room, doorway)| kept[room.0] >> doorway & 1 == 0)
        .collect()
}

/// Each room's zone: the rooms that it reaches past no gate and no door node, so that a shortcut
/// to one of them bypasses nothing. A gate has none.
fn zones(site: &Site, plan: &Plan) -> Vec<Option<usize>> {
    let board = &site.board;
    let is_barrier = |room: usize| {
        let room = &board.rooms[room];
        let is_one_way = site.kit.template(room.template).tiers().is_some();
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

/// How far through the mission each room lies. A room with no node follows the one before it.
fn progress(site: &Site, mission: &Mission) -> Vec<f64> {
    let rooms = &site.board.rooms;
    let of_node = |room: &Room| room.node.map_or(0.0, |node| mission.progress(node));
    let mut progress: Vec<f64> = rooms.iter().map(of_node).collect();
    for [before, room] in site.board.doors.iter().map(|door| door.rooms) {
        if rooms[room.0].node.is_none() {
            progress[room.0] = progress[before.0];
        }
    }
    progress
}

/// With `loop_chance`, joins spare doorways that lie near each other in one zone.
pub(super) fn add_shortcuts(site: &mut Site, plan: &Plan, mission: &Mission, first: usize) {
    if site.settings.loop_chance == 0.0 {
        return;
    }
    let reach = site.kit.joins.span * 4;
    let progress = progress(site, mission);
    let zones = zones(site, plan);
    // A drawn room has the doors that were drawn, and no others.
    let is_drawn = |node| mission.node(node).name.is_some();
    let is_free = |&(room, _): &(RoomId, usize)| match site.board.rooms[room.0].node {
        Some(node) => !is_drawn(node),
        None => !is_drawn(mission.root()),
    };
    let ends: Vec<((RoomId, usize), Socket, usize)> = spare(site, first)
        .into_iter()
        .filter(is_free)
        .filter_map(|end| Some((end, site.board.pose(end.0).socket(end.1), zones[end.0.0]?)))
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
        let effort = Effort {
            links: 64,
            cost: reach * 2,
            theme: site.board.notes[end.0.0].theme,
        };
        let joins =
            |&&(_, other): &&(i32, usize)| route::join(site, [end, ends[other].0], &[], effort);
        if let Some(&(_, other)) = others.iter().take(3).find(joins) {
            is_joined[other] = true;
        }
    }
}

/// Grows side branches of fillers as far as `filler_share` allows, and with `cap_chance` ends
/// each other spare doorway in a cap.
pub(super) fn add_fillers(site: &mut Site, mission: &Mission, first: usize) {
    let settings = site.settings;
    let is_wanted = (0..site.board.uses.len()).any(|it| site.is_short(TemplateId(it)));
    if settings.filler_share == 0.0 && settings.cap_chance == 0.0 && !is_wanted {
        return;
    }
    let progress = progress(site, mission);
    // Every doorway of a lock's room is locked, and a locked door should lead somewhere.
    let is_lock = |room: RoomId| {
        site.board.rooms[room.0]
            .node
            .is_some_and(|node| mission.node(node).needs.is_some())
    };
    let mut ends = spare(site, first);
    ends.retain(|&(room, _)| !is_lock(room));
    ends.shuffle(&mut site.rng);
    let rooms = &site.board.rooms[first..];
    let mission_rooms = rooms.iter().filter(|it| it.node.is_some()).count();
    let mut fillers_left = (settings.filler_share * mission_rooms as f64) as usize;
    for end in ends {
        site.begin(progress[end.0.0], std::iter::empty());
        let mut roles = [RoomRole::Filler, RoomRole::Cap].into_iter();
        if !(is_wanted && roles.any(|role| attach(site, end, role, Wish::Short).is_some())) {
            grow_branch(site, end, settings.filler_depth, &mut fillers_left);
        }
    }
}

/// Puts up to `depth` fillers in a row behind a doorway, and returns whether it got any. If any
/// filler of the kit has an encounter, each branch ends in one that has.
fn grow_branch(
    site: &mut Site,
    end: (RoomId, usize),
    depth: u32,
    fillers_left: &mut usize,
) -> bool {
    let (kit, mark) = (site.kit, site.board.mark());
    let is_last = depth == 1 || *fillers_left == 1;
    let wish = if is_last { Wish::Encounter } else { Wish::Any };
    let filler =
        (depth > 0 && *fillers_left > 0).then(|| attach(site, end, RoomRole::Filler, wish));
    if let Some(room) = filler.flatten() {
        *fillers_left -= 1;
        let mut leads_on = false;
        for exit in site.board.spare(room) {
            leads_on |= grow_branch(site, (room, exit), depth - 1, fillers_left);
        }
        let can_end =
            |it: &Arc<Template>| it.serves_as(RoomRole::Filler) && it.spec().has_encounter;
        let own = &kit.templates()[site.board.rooms[room.0].template.0];
        if leads_on || can_end(own) || !kit.templates().iter().any(can_end) {
            return true;
        }
        *fillers_left += 1;
        site.board.go_back(mark);
    }
    if site.rng.random_bool(site.settings.cap_chance) {
        attach(site, end, RoomRole::Cap, Wish::Any);
    }
    false
}

/// Which of a role's rooms will do.
#[derive(Clone, Copy, PartialEq)]
enum Wish {
    Any,
    /// One with an encounter, if there is any, since it ends its branch.
    Encounter,
    /// Only one that is short of its `min_count`.
    Short,
}

/// Puts a room of this role behind a doorway, if one fits.
fn attach(site: &mut Site, end: (RoomId, usize), role: RoomRole, wish: Wish) -> Option<RoomId> {
    let (kit, socket) = (site.kit, site.board.pose(end.0).socket(end.1));
    let theme = site.board.notes[end.0.0].theme;
    let mut entries = site.entries(socket, role, theme);
    entries.retain(|entry| wish != Wish::Short || site.is_short(entry.template));
    if !site.board.admits_heights([socket.cell.y]) {
        return None;
    }
    let mut weights = site.entry_weights(&entries);
    if wish == Wish::Encounter {
        let templates: Vec<TemplateId> = entries.iter().map(|entry| entry.template).collect();
        prefer_encounters(site, &mut weights, &templates);
    }
    while let Some(entry) = site.draw(&mut weights).map(|drawn| entries[drawn]) {
        let pose = kit.joins.attach(socket, entry);
        if site.fits(pose, std::iter::empty()) {
            let room = site
                .board
                .add_room(pose, (None, theme), Some(entry.doorway));
            site.board.add_door(end, (room, entry.doorway));
            return Some(room);
        }
    }
    None
}
