//! Puts fillers and caps behind spare doorways.

use std::sync::Arc;

use rand::Rng as _;
use rand::seq::SliceRandom;

use super::room_weights::prefer_encounters;
use super::spare::{progress, spare_doorways};
use super::state::Site;
use crate::layout::parts::{RoomId, TemplateId};
use crate::mission::Mission;
use crate::room::{RoomRole, Template};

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
    let mut ends = spare_doorways(site, first);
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
