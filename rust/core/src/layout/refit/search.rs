//! One try at a refit. Some rooms are lifted out of the level, and then put back one by one with
//! backtracking.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::old_layout::{Change, OldLayout, meet, starting_with};
use crate::layout::kit::{Entry, Pose, Socket};
use crate::layout::parts::{Door, Room, RoomId, TemplateId};
use crate::layout::placed::Layout;
use crate::region::Region;
use crate::room::RoomRole;

/// The pairs of rooms that one try may compare.
const EFFORT: usize = 20_000_000;
/// What verifying a layout costs for each of its rooms, in the same unit.
const VERIFYING: usize = 2000;
/// The search recurses once for each lifted room.
const MOST_LIFTED: usize = 400;
/// The most corridor pieces that join two placed rooms, for each that may lead to a lifted one.
const JOINING_FACTOR: usize = 3;
/// The most places that corridors from one doorway are followed to.
const MOST_RUNS: usize = 600;
/// How many valid places of one room are tried before the corridor run goes back to an earlier
/// room.
const BRANCHING: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// How many doors behind a misfit the rooms are lifted too.
    pub depth: usize,
    /// The most corridor pieces in front of a lifted room.
    pub corridors: usize,
    /// Whether a mission room may get another scene, though its own is there.
    pub may_swap: bool,
}

/// Corridor pieces in a row, each with its doorways in and out, and where they end.
#[derive(Clone)]
struct CorridorRun<'a> {
    pieces: Vec<(Pose<'a>, [usize; 2])>,
    end: Socket,
}

/// How a saved door is made now: from its end `from`, along a corridor run, to its other end.
#[derive(Clone)]
struct Connection<'a> {
    from: usize,
    doorways: [usize; 2],
    pieces: Vec<(Pose<'a>, [usize; 2])>,
}

pub(super) struct Refit<'a> {
    old: &'a OldLayout<'a>,
    scope: Scope,
    /// The door and its end at each room, the entrance first.
    ends: Vec<Vec<(usize, usize)>>,
    poses: Vec<Option<Pose<'a>>>,
    connections: Vec<Option<Connection<'a>>>,
    /// Every room and corridor that stands.
    standing: Vec<Pose<'a>>,
    lanes: Vec<Region>,
    effort: usize,
}

impl<'a> Refit<'a> {
    pub fn new(old: &'a OldLayout<'a>, misfits: &[RoomId], scope: Scope) -> Self {
        let mut ends = vec![Vec::new(); old.rooms.len()];
        for (id, door) in old.doors.iter().enumerate() {
            (0..2).for_each(|end| ends[door.rooms[end].0].push((id, end)));
        }
        let mut refit = Self {
            old,
            scope,
            ends: Vec::new(),
            poses: (0..old.rooms.len())
                .map(|id| old.pose(RoomId(id)))
                .collect(),
            connections: Vec::new(),
            standing: Vec::new(),
            lanes: Vec::new(),
            effort: 0,
        };
        ends.iter_mut()
            .for_each(|own| own.sort_by_key(|&end| !refit.is_entrance(end)));
        refit.ends = ends;
        refit.lift(misfits);
        refit
    }

    fn is_entrance(&self, (door, end): (usize, usize)) -> bool {
        let Door { rooms, doorways } = self.old.doors[door];
        self.old.rooms[rooms[end].0].entrance == Some(doorways[end])
    }

    fn beyond(&self, (door, end): (usize, usize)) -> RoomId {
        self.old.doors[door].rooms[1 - end]
    }

    fn lift(&mut self, misfits: &[RoomId]) {
        let mut queue: VecDeque<_> = misfits.iter().map(|&room| (room, 0)).collect();
        let mut is_lifted = vec![false; self.poses.len()];
        while let Some((room, depth)) = queue.pop_front() {
            if !std::mem::replace(&mut is_lifted[room.0], true) && depth < self.scope.depth {
                let onward = self.ends[room.0]
                    .iter()
                    .filter(|&&(door, end)| self.is_entrance((door, 1 - end)));
                queue.extend(onward.map(|&end| (self.beyond(end), depth + 1)));
            }
        }
        for (pose, _) in self.poses.iter_mut().zip(&is_lifted).filter(|it| *it.1) {
            *pose = None;
        }
        self.standing = self.poses.iter().flatten().copied().collect();
        let connection = |door: &Door| {
            door.rooms
                .iter()
                .all(|room| !is_lifted[room.0])
                .then(|| Connection {
                    from: 0,
                    doorways: door.doorways,
                    pieces: Vec::new(),
                })
        };
        self.connections = self.old.doors.iter().map(connection).collect();
        let kept = self.old.reserved.iter().filter(|it| !is_lifted[it.room.0]);
        let sockets = kept.filter_map(|it| self.old.socket(it.room, it.doorway));
        self.lanes = sockets.map(|socket| self.old.lane(socket)).collect();
    }

    pub fn run(mut self) -> Option<Layout> {
        let lifted = self.poses.iter().filter(|pose| pose.is_none()).count();
        (lifted <= MOST_LIFTED).then(|| self.place_next())?
    }

    /// Places the lifted room that most placed rooms lead to, and then the rest.
    fn place_next(&mut self) -> Option<Layout> {
        self.effort += self.poses.len();
        let is_placed = |&end: &(usize, usize)| self.poses[self.beyond(end).0].is_some();
        let lifted = (0..self.poses.len()).filter(|&room| self.poses[room].is_none());
        let rank = |&room: &usize| {
            let ends = &self.ends[room];
            let placed = ends.iter().filter(|end| is_placed(end)).count();
            (
                std::cmp::Reverse(placed),
                self.old.rooms[room].entrance.is_some(),
            )
        };
        let Some(room) = lifted.min_by_key(rank).map(RoomId) else {
            return self.finish();
        };
        let ends: Vec<_> = self.ends[room.0]
            .iter()
            .copied()
            .filter(is_placed)
            .collect();
        let mut followed = 0;
        for pose in self.places(room, ends.first().copied()) {
            if self.effort > EFFORT || followed == BRANCHING {
                break;
            } else if !self.is_free(pose) {
                continue;
            }
            let mark = self.standing.len();
            self.poses[room.0] = Some(pose);
            self.standing.push(pose);
            if ends.iter().all(|&end| self.join(end)) && self.can_go_on(room, pose) {
                followed += 1;
                if let Some(layout) = self.place_next() {
                    return Some(layout);
                }
            }
            self.poses[room.0] = None;
            self.standing.truncate(mark);
            ends.iter()
                .for_each(|&(door, _)| self.connections[door] = None);
        }
        None
    }

    /// The scenes that a room may have, its own first.
    fn templates(&self, id: RoomId) -> Vec<TemplateId> {
        let (kit, room) = (self.old.kit, &self.old.rooms[id.0]);
        let kept = self.old.reserved.iter().filter(|it| it.room == id).count();
        let has_doorways =
            |it: &TemplateId| kit.template(*it).doorways().len() >= self.ends[id.0].len() + kept;
        let own = Some(room.template)
            .filter(|it| self.old.changes[id.0] != Change::Gone && has_doorways(it));
        let mut others: Vec<TemplateId> = match room.node {
            Some(_) if own.is_some() && !self.scope.may_swap => Vec::new(),
            Some(node) => kit
                .rooms_for(self.old.mission.node(node).room_symbol())
                .to_vec(),
            None => {
                let roles = [RoomRole::Corridor, RoomRole::Filler, RoomRole::Cap];
                let serves =
                    |id: &TemplateId| roles.iter().any(|&role| kit.template(*id).serves_as(role));
                (0..kit.templates().len())
                    .map(TemplateId)
                    .filter(serves)
                    .collect()
            }
        };
        others.retain(|it| {
            has_doorways(it) && Some(*it) != own && kit.template(*it).spec().max_count == 0
        });
        others.sort_by_key(|&it| kit.template(it).doorways().len());
        own.into_iter().chain(others).collect()
    }

    /// Where a room could stand: where it stood, and then at the end of each corridor run from the
    /// placed room beyond the door end `anchor`.
    fn places(&mut self, id: RoomId, anchor: Option<(usize, usize)>) -> Vec<Pose<'a>> {
        let (joins, room) = (&self.old.kit.joins, self.old.rooms[id.0]);
        let mut corridor_runs = Vec::new();
        if let Some((door, end)) = anchor {
            for (_, socket) in self.spare_doorways((door, 1 - end)) {
                corridor_runs.extend(self.corridor_runs(socket, self.scope.corridors, |_| false));
            }
        }
        corridor_runs.sort_by_key(|corridor_run| corridor_run.pieces.len());
        let templates = self.templates(id);
        let as_it_stood = |&template: &TemplateId| joins.pose(template, room.cell, room.turns);
        let mut poses: Vec<Pose> = templates.iter().map(as_it_stood).collect();
        let others = poses.split_off(poses.len().min(1));
        for (index, corridor_run) in corridor_runs.iter().enumerate() {
            poses.extend(others.iter().filter(|_| index == 0));
            for &template in &templates {
                let first = anchor.map_or(0, |(door, end)| self.old.doors[door].doorways[end]);
                let doorways = starting_with(first, joins.unturned(template).doorway_count());
                let entries = doorways.map(|doorway| Entry { template, doorway });
                let entries =
                    entries.filter(|&entry| joins.class_of(entry) == corridor_run.end.class);
                poses.extend(entries.map(|entry| joins.attach(corridor_run.end, entry)));
            }
        }
        poses.extend(others.iter().filter(|_| corridor_runs.is_empty()));
        let mut seen = FxHashSet::default();
        poses.retain(|it| {
            it.shape.is_allowed && seen.insert((it.shape.template, it.shape.turns.count(), it.cell))
        });
        poses
    }

    /// The doorways that a placed room could give to a door, the one that it had first.
    fn spare_doorways(&self, (door, end): (usize, usize)) -> Vec<(usize, Socket)> {
        let Door { rooms, doorways } = self.old.doors[door];
        let (room, is_entrance) = (rooms[end], self.is_entrance((door, end)));
        let Some(pose) = self.poses[room.0] else {
            return Vec::new();
        };
        let only_entrance = self.old.kit.template(pose.shape.template).entrance();
        let has_entrance = self.old.rooms[room.0].entrance.is_some();
        let mut kept = self.old.reserved.iter().filter(|it| it.room == room);
        let kept: Vec<usize> = kept.by_ref().map(|it| it.doorway).collect();
        starting_with(doorways[end], pose.doorway_count())
            .filter(|&it| !self.is_used(room, it) && (it == doorways[end] || !kept.contains(&it)))
            .filter(|&it| {
                !has_entrance || only_entrance.is_none_or(|only| (only == it) == is_entrance)
            })
            .map(|it| (it, pose.socket(it)))
            .collect()
    }

    fn is_used(&self, room: RoomId, doorway: usize) -> bool {
        let mut ends = self.ends[room.0].iter();
        ends.any(|&(door, end)| {
            self.connections[door]
                .as_ref()
                .is_some_and(|it| it.doorways[end] == doorway)
        })
    }

    /// Whether enough of a room's doorways have space in front for its doors that are not yet made.
    fn can_go_on(&mut self, room: RoomId, pose: Pose) -> bool {
        let waiting = self.ends[room.0]
            .iter()
            .filter(|it| self.connections[it.0].is_none())
            .count();
        let is_open = |&doorway: &usize| {
            let cell = pose.socket(doorway).facing().cell;
            !self
                .standing
                .iter()
                .any(|it| it.meets(Region::between(cell, cell)))
        };
        (0..pose.doorway_count()).filter(is_open).count() >= waiting
    }

    fn is_free(&mut self, pose: Pose) -> bool {
        self.effort += self.standing.len();
        Region::WORLD.holds(pose.bounds())
            && !self.standing.iter().any(|&other| pose.clashes(other))
            && !self.lanes.iter().any(|&lane| pose.meets(lane))
    }

    /// The corridor runs from a doorway, shortest first, up to the first that `is_goal` ends.
    fn corridor_runs(
        &mut self,
        from: Socket,
        most: usize,
        is_goal: impl Fn(Socket) -> bool,
    ) -> Vec<CorridorRun<'a>> {
        let joins = &self.old.kit.joins;
        let mut corridor_runs = vec![CorridorRun {
            pieces: Vec::new(),
            end: from,
        }];
        let (mut seen, mut next) = (FxHashSet::from_iter([from]), 0);
        while !is_goal(from) && next < corridor_runs.len() && corridor_runs.len() < MOST_RUNS {
            let corridor_run = corridor_runs[next].clone();
            next += 1;
            let steps = joins
                .class(corridor_run.end.class)
                .steps
                .iter()
                .filter(|_| corridor_run.pieces.len() < most);
            for way in steps.filter_map(|step| step.equivalents.first()) {
                let pose = joins.attach(corridor_run.end, way.entry);
                let end = pose.socket(way.exit);
                let is_new = pose.shape.is_allowed && !seen.contains(&end);
                if is_new
                    && !corridor_run.pieces.iter().any(|it| it.0.clashes(pose))
                    && self.is_free(pose)
                {
                    seen.insert(end);
                    let mut pieces = corridor_run.pieces.clone();
                    pieces.push((pose, [way.entry.doorway, way.exit]));
                    corridor_runs.push(CorridorRun { pieces, end });
                    if is_goal(end) {
                        return corridor_runs;
                    }
                }
            }
        }
        corridor_runs
    }

    /// Makes a door between two placed rooms, with the fewest corridor pieces.
    fn join(&mut self, (door, end): (usize, usize)) -> bool {
        let (from, targets) = (1 - end, self.spare_doorways((door, end)));
        let target = |socket| targets.iter().find(|it| meet(socket, it.1));
        for most in [0, JOINING_FACTOR * self.scope.corridors] {
            for (doorway, socket) in self.spare_doorways((door, from)) {
                let corridor_run = self
                    .corridor_runs(socket, most, |it| target(it).is_some())
                    .pop();
                if let Some((&(other, _), corridor_run)) =
                    corridor_run.and_then(|it| Some((target(it.end)?, it)))
                {
                    let mut doorways = [doorway, other];
                    doorways.rotate_left(from);
                    self.standing
                        .extend(corridor_run.pieces.iter().map(|it| it.0));
                    self.connections[door] = Some(Connection {
                        from,
                        doorways,
                        pieces: corridor_run.pieces,
                    });
                    return true;
                }
            }
        }
        false
    }

    /// The layout, if the verifier passes it. New corridors and their doors come last.
    fn finish(&mut self) -> Option<Layout> {
        self.effort += VERIFYING * self.poses.len();
        let mut new = self.old.clone();
        let placed = |pose: Pose, room: Room| Room {
            template: pose.shape.template,
            cell: pose.cell,
            turns: pose.shape.turns,
            ..room
        };
        for (room, pose) in new.rooms.iter_mut().zip(&self.poses) {
            *room = placed((*pose)?, *room);
        }
        for (id, connection) in self.connections.iter().enumerate() {
            let (connection, rooms) = (connection.as_ref()?, self.old.doors[id].rooms);
            let mut pieces = connection.pieces.clone();
            if connection.from == 1 {
                pieces.reverse();
                pieces.iter_mut().for_each(|piece| piece.1.reverse());
            }
            for end in (0..2).filter(|&end| self.is_entrance((id, end))) {
                new.rooms[rooms[end].0].entrance = Some(connection.doorways[end]);
            }
            let mut ends = vec![(rooms[0], connection.doorways[0])];
            for (pose, doorways) in pieces {
                ends.extend(doorways.map(|it| (RoomId(new.rooms.len()), it)));
                let entrance = Some(doorways[usize::from(self.is_entrance((id, 0)))]);
                new.rooms.push(placed(
                    pose,
                    Room {
                        node: None,
                        entrance,
                        ..new.rooms[0]
                    },
                ));
            }
            ends.push((rooms[1], connection.doorways[1]));
            let door = |pair: &[(RoomId, usize)]| Door {
                rooms: [pair[0].0, pair[1].0],
                doorways: [pair[0].1, pair[1].1],
            };
            let mut doors: Vec<Door> = ends.chunks(2).map(door).collect();
            // The door's number stays with its lock, if it has one.
            let node = self.old.rooms[rooms[0].0].node;
            let is_locked = node.is_some_and(|it| self.old.mission.node(it).needs.is_some());
            new.doors[id] = doors.remove(if is_locked { 0 } else { doors.len() - 1 });
            new.doors.append(&mut doors);
        }
        let mut claimed = Vec::new();
        for kept in &mut new.reserved {
            let pose = self.poses[kept.room.0]?;
            let is_spare =
                |&it: &usize| !self.is_used(kept.room, it) && !claimed.contains(&(kept.room, it));
            let is_open = |&it: &usize| {
                let lane = self.old.lane(pose.socket(it));
                let is_as_saved = self.lanes.contains(&lane);
                is_as_saved || !self.standing.iter().any(|other| other.meets(lane))
            };
            kept.doorway = starting_with(kept.doorway, pose.doorway_count())
                .filter(is_spare)
                .find(is_open)?;
            claimed.push((kept.room, kept.doorway));
        }
        new.as_it_stood().ok()
    }
}
