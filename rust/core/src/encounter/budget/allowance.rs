//! The budgets of each room in a level, and its share of each entry that has a `max_count`.
//!
//! No seed is used here. So a room's allowance stays the same when it is rerolled alone, and rooms
//! can be filled in any order.

use rand::Rng as _;

use super::entry_places::EntryPlaces;
use super::pacing;
use super::pacing::Detour;
use super::table::{Budget, Cost, PerBudget, SpawnTable, UNLIMITED};
use crate::encounter::pattern::{Kind, Pattern};
use crate::encounter::profile::Profile;
use crate::encounter::spawn::Spawn;
use crate::layout::{Layout, RoomId};
use crate::random::stream;

/// A room on its own is taken to lie half way through a level.
const LONE_PROGRESS: f64 = 0.5;
/// The percentage of the reward curve for a room on the way to the goal, and for one beside it.
const REWARD_ON_THE_WAY: Cost = 60;
const REWARD_ASIDE: Cost = 80;

/// One room's part of an entry that has a `max_count`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EntryShare {
    pub count: usize,
    /// Where few rooms may have the entry, its weight rises in those by this factor.
    pub boost: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Allowance {
    pub progress: f64,
    pub budgets: PerBudget<Cost>,
    /// The room gets treasure even if its profile asks for none.
    pub is_rewarded: bool,
    /// Positions in the table, in rising order. An entry with a `max_count` needs a share.
    pub shares: Vec<(usize, EntryShare)>,
}

impl Allowance {
    /// For a room on its own, which has the table to itself.
    pub fn alone(table: &SpawnTable) -> Self {
        let counts = table.entries().iter().map(|entry| entry.max_count);
        let limited = counts.enumerate().filter(|&(_, count)| count > 0);
        Self {
            progress: LONE_PROGRESS,
            budgets: Budget::ALL.map(|budget| table.budget(budget, LONE_PROGRESS)),
            is_rewarded: false,
            shares: limited
                .map(|(entry, count)| (entry, EntryShare { count, boost: 1.0 }))
                .collect(),
        }
    }

    fn new(table: &SpawnTable, profile: Option<&Profile>, progress: f64, detour: Detour) -> Self {
        let [threat, whole] = Budget::ALL.map(|budget| table.budget(budget, progress));
        let percentage = match detour {
            _ if whole == UNLIMITED => 100,
            Detour::None => REWARD_ON_THE_WAY,
            Detour::Aside => REWARD_ASIDE,
            Detour::Earned => 100,
        };
        // A part of the curve never costs a room the treasures that its profile needs.
        let fewest = profile.map_or(1, |profile| profile.limits(Kind::Treasure).0.max(1));
        let treasures = table.entries().iter().filter(|entry| {
            entry.kind == Kind::Treasure && entry.max_count == 0 && entry.is_used_at(progress)
        });
        let cheapest = treasures.map(|entry| entry.price()).min();
        let needed = cheapest.map_or(whole, |price| whole.min(price * Cost::from(fewest)));
        Self {
            progress,
            budgets: [threat, needed.max(whole * percentage / 100)],
            is_rewarded: detour == Detour::Earned && whole != UNLIMITED,
            shares: Vec::new(),
        }
    }

    /// Whether the room is to have objects of a kind, and not merely allowed them.
    pub fn wants(&self, profile: &Profile, kind: Kind) -> bool {
        let is_reward = kind == Kind::Treasure && self.is_rewarded;
        asks_for(profile, kind) || (is_reward && profile.limits(kind).1 != Some(0))
    }
}

/// Whether a profile's weights or minimums bring objects of a kind.
pub(crate) fn asks_for(profile: &Profile, kind: Kind) -> bool {
    let (min, max) = profile.limits(kind);
    let is_wanted = |pattern: &Pattern| profile.weight(*pattern) > 0.0;
    let mut wanted = Pattern::ALL.iter().copied().filter(is_wanted).peekable();
    let fills_minimum = kind == Kind::Enemy && profile.min_objects > 0 && wanted.peek().is_none();
    let is_brought = wanted.any(|pattern| pattern.brings(kind));
    max != Some(0) && profile.max_objects > 0 && (min > 0 || is_brought || fills_minimum)
}

/// Every room's allowance. `profiles` holds each room's profile.
pub(crate) fn of_level(
    table: &SpawnTable,
    layout: &Layout,
    profiles: &[Option<&Profile>],
) -> Vec<Allowance> {
    let is_dangerous = |room: RoomId| {
        let mut kinds = Budget::Threat.kinds().iter();
        profiles[room.0].is_some_and(|profile| kinds.any(|&kind| asks_for(profile, kind)))
    };
    let detours = pacing::detours(layout, |room| profiles[room.0].is_some(), is_dangerous);
    let places = pacing::progress(layout).into_iter().zip(detours);
    places
        .zip(profiles)
        .map(|((progress, detour), &profile)| Allowance::new(table, profile, progress, detour))
        .collect()
}

/// A room that could use the entries that have a `max_count`.
pub(crate) struct CandidateRoom<'a> {
    pub room: RoomId,
    pub profile: &'a Profile,
    pub entry_places: &'a EntryPlaces<'a>,
}

/// Shares out each entry's `max_count` evenly among the `candidates` that could use it.
///
/// `standing` are the spawns that stay, and `is_refilled` tells which rooms get new ones. Those
/// rooms never get more than `standing` leaves over. That matters after a level has grown or its
/// table has changed.
pub(crate) fn share_out(
    table: &SpawnTable,
    layout: &Layout,
    candidates: &[CandidateRoom],
    standing: &[Spawn],
    is_refilled: &[bool],
    allowances: &mut [Allowance],
) {
    let entries = table.entries().iter().enumerate();
    for (index, entry) in entries.filter(|(_, entry)| entry.max_count > 0) {
        let could_use = |candidate: &&CandidateRoom| {
            let allowance = &allowances[candidate.room.0];
            entry.is_used_at(allowance.progress)
                && entry.price() <= allowance.budgets[Budget::of(entry.kind) as usize]
                && allowance.wants(candidate.profile, entry.kind)
                && candidate.entry_places.has_place_for(index)
        };
        let mut rooms: Vec<RoomId> = candidates
            .iter()
            .filter(could_use)
            .map(|t| t.room)
            .collect();
        rooms.sort_by_cached_key(|&room| (queue_position(layout, room, &entry.id), room));
        let stays = |spawn: &&Spawn| {
            spawn.variant.as_ref() == Some(&entry.id) && !is_refilled[spawn.room.0]
        };
        let used = standing.iter().filter(stays).count();
        let mut left = entry.max_count.saturating_sub(used);
        let boost = (rooms.len() as f64 / entry.max_count as f64).max(1.0);
        for (place, room) in rooms.iter().enumerate() {
            let (each, rest) = (entry.max_count / rooms.len(), entry.max_count % rooms.len());
            let count = left.min(each + usize::from(place < rest));
            if is_refilled[room.0] && count > 0 {
                left -= count;
                let share = EntryShare { count, boost };
                allowances[room.0].shares.push((index, share));
            }
        }
    }
}

/// A room's place in the queue for an entry. It follows from where the room lies, so that it
/// differs from level to level.
fn queue_position(layout: &Layout, room: RoomId, id: &str) -> u64 {
    let cell = <[i32; 3]>::from(layout.room(room).cell);
    let place = cell.iter().fold(0, |all, &at| (all << 16) + i64::from(at));
    stream(place, id, room.0 as u64).random()
}
