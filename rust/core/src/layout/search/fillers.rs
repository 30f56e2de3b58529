//! Puts fillers and caps behind spare doorways.

use std::sync::Arc;

use rand::Rng as _;
use rand::seq::SliceRandom;

use super::room_weights::prefer_encounters;
use super::spare::{progress, spare_doorways};
use super::state::SearchState;
use crate::layout::parts::{RoomId, TemplateId};
use crate::mission::Mission;
use crate::room::{RoomRole, Template};

/// Grows side branches of fillers as far as `filler_share` allows, and with `cap_chance` ends
/// each other spare doorway in a cap.
pub(super) fn add_fillers(state: &mut SearchState, mission: &Mission, first: usize) {
    let settings = state.settings;
    let is_wanted = (0..state.board.uses.len()).any(|it| state.is_short(TemplateId(it)));
    if settings.filler_share == 0.0 && settings.cap_chance == 0.0 && !is_wanted {
        return;
    }
    let progress = progress(state, mission);
    // Every doorway of a lock's room is locked, and a locked door should lead somewhere.
    let is_lock = |room: RoomId| {
        state.board.rooms[room.0]
            .node
            .is_some_and(|node| mission.node(node).needs.is_some())
    };
    let mut ends = spare_doorways(state, first);
    ends.retain(|&(room, _)| !is_lock(room));
    ends.shuffle(&mut state.rng);
    let rooms = &state.board.rooms[first..];
    let mission_rooms = rooms.iter().filter(|it| it.node.is_some()).count();
    let mut fillers_left = (settings.filler_share * mission_rooms as f64) as usize;
    for end in ends {
        state.begin(progress[end.0.0], std::iter::empty());
        let mut roles = [RoomRole::Filler, RoomRole::Cap].into_iter();
        if !(is_wanted && roles.any(|role| attach(state, end, role, RoomFilter::Short).is_some())) {
            grow_branch(state, end, settings.filler_depth, &mut fillers_left);
        }
    }
}

/// Puts up to `depth` fillers in a row behind a doorway, and returns whether it got any. If any
/// filler of the kit has an encounter, each branch ends in one that has.
fn grow_branch(
    state: &mut SearchState,
    end: (RoomId, usize),
    depth: u32,
    fillers_left: &mut usize,
) -> bool {
    let (kit, checkpoint) = (state.kit, state.board.checkpoint());
    let is_last = depth == 1 || *fillers_left == 1;
    let filter = if is_last {
        RoomFilter::Encounter
    } else {
        RoomFilter::Any
    };
    let filler =
        (depth > 0 && *fillers_left > 0).then(|| attach(state, end, RoomRole::Filler, filter));
    if let Some(room) = filler.flatten() {
        *fillers_left -= 1;
        let mut leads_on = false;
        for exit in state.board.spare(room) {
            leads_on |= grow_branch(state, (room, exit), depth - 1, fillers_left);
        }
        let can_end =
            |it: &Arc<Template>| it.serves_as(RoomRole::Filler) && it.spec().has_encounter;
        let own = &kit.templates()[state.board.rooms[room.0].template.0];
        if leads_on || can_end(own) || !kit.templates().iter().any(can_end) {
            return true;
        }
        *fillers_left += 1;
        state.board.go_back(checkpoint);
    }
    if state.rng.random_bool(state.settings.cap_chance) {
        attach(state, end, RoomRole::Cap, RoomFilter::Any);
    }
    false
}

/// Which of a role's rooms will do.
#[derive(Clone, Copy, PartialEq)]
enum RoomFilter {
    Any,
    /// One with an encounter, if there is any, since it ends its branch.
    Encounter,
    /// Only one that is short of its `min_count`.
    Short,
}

/// Puts a room of this role behind a doorway, if one fits.
fn attach(
    state: &mut SearchState,
    end: (RoomId, usize),
    role: RoomRole,
    filter: RoomFilter,
) -> Option<RoomId> {
    let (kit, socket) = (state.kit, state.board.pose(end.0).socket(end.1));
    let theme = state.board.room_info[end.0.0].theme;
    let mut entries = state.entries(socket, role, theme);
    entries.retain(|entry| filter != RoomFilter::Short || state.is_short(entry.template));
    if !state.board.admits_heights([socket.cell.y]) {
        return None;
    }
    let mut weights = state.entry_weights(&entries);
    if filter == RoomFilter::Encounter {
        let templates: Vec<TemplateId> = entries.iter().map(|entry| entry.template).collect();
        prefer_encounters(state, &mut weights, &templates);
    }
    while let Some(entry) = state
        .choose_by_weight(&mut weights)
        .map(|chosen| entries[chosen])
    {
        let pose = kit.joins.attach(socket, entry);
        if state.fits(pose, std::iter::empty()) {
            let room = state
                .board
                .add_room(pose, (None, theme), Some(entry.doorway));
            state.board.add_door(end, (room, entry.doorway));
            return Some(room);
        }
    }
    None
}
