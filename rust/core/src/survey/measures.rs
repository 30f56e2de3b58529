//! The measures by which the shape of levels can be judged.

use std::fmt;
use std::fmt::{Display, Formatter};

use crate::layout::RoomId;
use crate::level::Level;
use crate::mission::DoorKind;
use crate::room::RoomRole;

/// Counts over a number of levels. A room is a mission room or a filler: corridors count as part
/// of a door, and caps are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    pub levels: usize,
    pub levels_with_loop: usize,
    pub rooms: usize,
    pub mission_rooms: usize,
    /// How many doors could be walled up with every room still joined to the rest.
    pub loops: usize,
    /// Rooms with one door, other than the start and the goal.
    pub dead_ends: usize,
    pub empty_dead_ends: usize,
    pub corridor_pieces: usize,
    /// Shortcuts are not among them.
    pub one_way_doors: usize,
}

impl Measures {
    /// Unless the level `has_spawns`, a room is taken to hold what its node and its scene promise.
    pub(super) fn of(level: &Level, has_spawns: bool) -> Self {
        let (layout, mission) = (level.layout(), level.layout().mission());
        let has_role = |room: RoomId, role| {
            layout.room(room).node.is_none() && level.template(room).spec().role == role
        };
        let is_corridor = |room| has_role(room, RoomRole::Corridor);
        let mut is_kept: Vec<bool> = level
            .room_ids()
            .map(|it| !has_role(it, RoomRole::Cap))
            .collect();
        let mut ways: Vec<usize> = level
            .room_ids()
            .map(|room| {
                level
                    .neighbours(room)
                    .iter()
                    .filter(|it| is_kept[it.0.0])
                    .count()
            })
            .collect();
        layout
            .reserved()
            .iter()
            .for_each(|kept| ways[kept.room.0] += 1);
        // A corridor that leads to nothing but a cap is no way on.
        let mut stubs: Vec<RoomId> = level.room_ids().collect();
        while let Some(room) = stubs.pop() {
            if is_kept[room.0] && is_corridor(room) && ways[room.0] < 2 {
                is_kept[room.0] = false;
                for &(next, _) in level.neighbours(room) {
                    ways[next.0] = ways[next.0].saturating_sub(1);
                    stubs.push(next);
                }
            }
        }
        let promises = |room: RoomId| {
            let node = layout.room(room).node.map(|node| mission.node(node));
            level.template(room).spec().has_encounter
                || node.is_none_or(|it| {
                    it.grants.is_some() || it.spawn.is_some() || it.needs.is_some()
                })
        };
        let mut is_filled: Vec<bool> = level
            .room_ids()
            .map(|it| !has_spawns && promises(it))
            .collect();
        level
            .spawns()
            .iter()
            .for_each(|spawn| is_filled[spawn.room.0] = true);
        let rooms = || {
            level
                .room_ids()
                .filter(|&it| is_kept[it.0] && !is_corridor(it))
        };
        let dead_ends = || {
            rooms().filter(|&it| ways[it.0] == 1 && it != level.start() && Some(it) != level.goal())
        };
        let loops = layout.doors().len() + 1 - layout.rooms().len();
        let kinds = (0..layout.doors().len()).map(|door| layout.door_kind(door));
        Self {
            levels: 1,
            levels_with_loop: usize::from(loops > 0),
            rooms: rooms().count(),
            mission_rooms: layout.rooms().iter().filter(|it| it.node.is_some()).count(),
            loops,
            dead_ends: dead_ends().count(),
            empty_dead_ends: dead_ends().filter(|room| !is_filled[room.0]).count(),
            corridor_pieces: level.room_ids().filter(|&room| is_corridor(room)).count(),
            one_way_doors: kinds.filter(|&kind| kind == DoorKind::OneWay).count(),
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.levels += other.levels;
        self.levels_with_loop += other.levels_with_loop;
        self.rooms += other.rooms;
        self.mission_rooms += other.mission_rooms;
        self.loops += other.loops;
        self.dead_ends += other.dead_ends;
        self.empty_dead_ends += other.empty_dead_ends;
        self.corridor_pieces += other.corridor_pieces;
        self.one_way_doors += other.one_way_doors;
    }

    /// Each measure by name, as a ratio of two of the counts. It is 0 if the second is.
    pub fn ratios(&self) -> [(&'static str, f64); 7] {
        // With corridors taken as part of a door, the doors between rooms follow from the loops.
        let doors = (self.rooms + self.loops).saturating_sub(self.levels);
        [
            ("rooms", self.rooms, self.levels),
            ("levels_with_loop", self.levels_with_loop, self.levels),
            ("loops_per_room", self.loops, self.rooms),
            ("dead_ends", self.dead_ends, self.rooms),
            ("empty_dead_ends", self.empty_dead_ends, self.dead_ends),
            (
                "corridors_per_room",
                self.corridor_pieces,
                self.mission_rooms,
            ),
            ("one_way_doors", self.one_way_doors, doors),
        ]
        .map(|(name, part, whole)| (name, part as f64 / whole.max(1) as f64))
    }
}

impl Display for Measures {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let [rooms, with_loop, loops, ends, empty, corridors, one_way] =
            self.ratios().map(|(_, ratio)| ratio);
        let percent = |share: f64| format!("{:.0}%", share * 100.0);
        let rows = [
            ("rooms, without corridors and caps", format!("{rooms:.0}")),
            ("levels with a loop", percent(with_loop)),
            ("loops for each room", format!("{loops:.2}")),
            ("dead ends", percent(ends)),
            ("dead ends that hold nothing", percent(empty)),
            (
                "corridor pieces for each mission room",
                format!("{corridors:.2}"),
            ),
            ("one-way doors", percent(one_way)),
        ];
        rows.iter()
            .try_for_each(|(name, value)| writeln!(out, "{name:42}{value:>7}"))
    }
}
