//! Places a chain of rooms between two placed rooms, with as few corridors as the kit allows.
//!
//! Rooms are added at the two ends in turn, and each is aimed at the other end. The last two are
//! chosen together, by looking up which of their doorways would face each other. If that fails, the
//! chain is tried again with a few more corridor pieces.

use rand::Rng as _;

use super::chain_end::{ChainEnd, Extension, NextRoom, may_use};
use super::cluster::Cluster;
use super::corridors::{CorridorSearch, Heading};
use super::gap_cost::gap_cost;
use super::obstacle::{Reason, TemplateDoorway};
use super::route;
use super::route::RouteLimits;
use super::state::SearchState;
use super::tuning::{
    ANY_LENGTH, CHAIN_TRIES, CLOSING_PIECES, CORRIDORS_TRIED, HALVES_PAIRED, PIECE_COST,
    PLACES_TRIED, UNWANTED_COST,
};
use crate::Cell;
use crate::layout::kit::{Entry, MOST_PIECES, Socket, distance};
use crate::layout::parts::RoomId;
use crate::layout::plan::{Chain, ChainPassage, PlanNodeId};

pub(super) struct ChainSearch<'a, 'k> {
    state: &'a mut SearchState<'k>,
    cluster: &'a Cluster<'a>,
    chain: &'a Chain,
    /// The positions in the chain that its two ends have got to, and their rooms.
    ends: [(usize, RoomId); 2],
    /// The higher this is, the more corridor pieces the current try may use.
    effort: usize,
}

/// An extension, and the doorway by which it would meet the other end of the chain.
struct ClosingHalf<'k> {
    extension: Extension<'k>,
    exit: Option<usize>,
    socket: Socket,
    cost: i32,
}

/// Places the chain. If that fails, it leaves the board as it was, and returns the reason and a
/// doorway at the chain's first end.
pub(super) fn lay(
    state: &mut SearchState,
    cluster: &Cluster,
    chain: &Chain,
) -> Result<(), (Reason, TemplateDoorway)> {
    let ends =
        [0, chain.plan_nodes.len() - 1].map(|at| (at, state.board.room_of(chain.plan_nodes[at])));
    let mut search = ChainSearch {
        state,
        cluster,
        chain,
        ends,
        effort: 0,
    };
    let markers = [0, 1].map(|side| {
        let doorway = search.doorways(side).first().copied().unwrap_or(0);
        (search.state.board.rooms[ends[side].1.0].template, doorway)
    });
    let checkpoint = search.state.board.checkpoint();
    for (index, more) in CHAIN_TRIES.into_iter().enumerate() {
        // With two rooms or fewer nothing is left to chance, so the same try would fail again.
        if chain.passages.len() <= 3 && CHAIN_TRIES[..index].contains(&more) {
            continue;
        }
        (search.ends, search.effort) = (ends, cluster.slack + more);
        let outcome = search.try_once();
        if outcome == Ok(true) {
            return Ok(());
        }
        search.state.board.go_back(checkpoint);
        outcome.map_err(|reason| (reason, markers[0]))?;
    }
    // A cycle that starts and ends in one room is named by that room and the one halfway round.
    let other = if ends[0].1 == ends[1].1 {
        ends[1].0 / 2
    } else {
        ends[1].0
    };
    let nodes = [0, other].map(|at| cluster.plan.job(chain.plan_nodes[at], false).node);
    let refusal = search.state.main_refusal();
    Err((Reason::OpenLoop(nodes, markers[1], refusal), markers[0]))
}

impl<'k> ChainSearch<'_, 'k> {
    fn try_once(&mut self) -> Result<bool, Reason> {
        if self.chain.laid < self.chain.passages.len() {
            for _ in 0..self.chain.laid {
                if !self.step(0)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let mut side = self.state.rng.random_range(0..2);
        loop {
            let left = self.rooms_left();
            if left <= 2 && self.meet(side)? {
                return Ok(true);
            } else if left <= 2 && self.effort < ANY_LENGTH {
                return Ok(false);
            } else if left == 0 {
                return Ok(self.join_by_corridor());
            } else if !self.step(side)? {
                return Ok(false);
            }
            side = 1 - side;
        }
    }

    fn rooms_left(&self) -> usize {
        self.ends[1].0 - self.ends[0].0 - 1
    }

    /// The passage that lies `rooms` rooms ahead of one end, seen from there.
    fn passage(&self, side: usize, rooms: usize) -> ChainPassage {
        let at = self.ends[side].0;
        self.chain.passages[if side == 0 {
            at + rooms
        } else {
            at - 1 - rooms
        }]
        .seen_from(side)
    }

    /// The spare doorways by which the chain may go on from one end.
    fn doorways(&self, side: usize) -> Vec<usize> {
        let (at, room) = self.ends[side];
        let template = self.state.board.rooms[room.0].template;
        let is_entrance = self.passage(side, 0).is_entrance[0];
        let suits = |&doorway: &usize| {
            self.chain.plan_nodes[at] == self.chain.entry
                || may_use(self.state, Entry { template, doorway }, is_entrance)
        };
        self.state.board.spare(room).filter(suits).collect()
    }

    /// One end of the chain. If `is_careful`, it keeps clear of all the doorways that the cluster
    /// still needs.
    fn chain_end(&mut self, side: usize, effort: usize, is_careful: bool) -> ChainEnd<'k> {
        let goal = self.state.board.pose(self.ends[1 - side].1).bounds();
        let height = self
            .sockets(1 - side)
            .first()
            .map_or(goal.min.y, |it| it.cell.y);
        let goal = Cell {
            y: height,
            ..goal.middle()
        };
        let (start, doorways) = (
            (self.ends[side].1, self.passage(side, 0)),
            self.doorways(side),
        );
        let corridors = CORRIDORS_TRIED[(effort / 2).min(CORRIDORS_TRIED.len() - 1)];
        let with_lanes = |doorway| match is_careful {
            true => (
                doorway,
                self.cluster.lanes(self.state, &[(start.0, doorway)]),
            ),
            false => (doorway, Vec::new()),
        };
        let doorways = doorways.into_iter().map(with_lanes).collect();
        let heading = match self.chain.is_open {
            true => Heading::Outward(0),
            false => Heading::Toward(goal),
        };
        ChainEnd::new(self.state, start, doorways, heading, corridors)
    }

    fn sockets(&self, side: usize) -> Vec<Socket> {
        let pose = self.state.board.pose(self.ends[side].1);
        self.doorways(side)
            .into_iter()
            .map(|it| pose.socket(it))
            .collect()
    }

    /// The plan nodes before and after the next room at one end.
    fn around(&self, side: usize) -> [PlanNodeId; 2] {
        let at = self.ends[side].0;
        [at, at + 2 - 4 * side].map(|at| self.chain.plan_nodes[at])
    }

    fn next_room(&mut self, side: usize) -> Result<NextRoom, Reason> {
        let at = self.ends[side].0 + 1 - 2 * side;
        let next = (self.chain.plan_nodes[at], self.passage(side, 1));
        let beside = [side, 1 - side].map(|it| self.state.board.rooms[self.ends[it].1.0].template);
        let beside = &beside[..1 + usize::from(self.rooms_left() == 1)];
        NextRoom::new(self.state, self.cluster.plan, next, beside)
    }

    /// Adds the next room at one end, where it best faces the other end.
    fn step(&mut self, side: usize) -> Result<bool, Reason> {
        let next = self.next_room(side)?;
        let chain_end = self.chain_end(side, self.effort, self.effort >= ANY_LENGTH);
        let mut goals = self.sockets(1 - side);
        goals.retain(|&goal| self.state.free_run(goal, 1, std::iter::empty()) > 0);
        let (span, rooms) = (self.state.kit.joins.span, self.rooms_left() - 1);
        let mut extensions = chain_end.extensions(
            self.state,
            Some(&next),
            if self.effort < ANY_LENGTH {
                self.effort / 2
            } else {
                usize::MAX
            },
        );
        let sketch = self.cluster.sketch;
        let [before, after] = self.around(side);
        for extension in &mut extensions {
            let Some((pose, entry)) = extension.room else {
                continue;
            };
            if self.chain.is_open {
                let off_sketch = sketch.cost(next.plan_node, pose, 1 << entry, &[before]);
                extension.cost += off_sketch + self.state.rng.random_range(0..=span);
                continue;
            }
            let taken = self
                .state
                .board
                .pose(chain_end.room)
                .socket(chain_end.doorway(extension).1);
            let gaps = next.exits(self.state, pose, entry).flat_map(|exit| {
                let goals = goals.iter().filter(|&&goal| goal != taken);
                let gap = goals
                    .map(|&goal| gap_cost(span, pose.socket(exit), goal, rooms))
                    .min();
                let used = 1 << entry | 1 << exit;
                let off_sketch = sketch.cost(next.plan_node, pose, used, &[before, after])
                    + sketch.cost_behind(pose.socket(exit), after);
                Some(gap? + off_sketch)
            });
            let gap = gaps.min().unwrap_or(i32::MAX / 2);
            extension.cost += gap + self.state.rng.random_range(0..=span);
        }
        extensions.sort_by_key(|extension| extension.cost);
        let checkpoint = self.state.board.checkpoint();
        let mut tried = 0;
        for extension in &extensions {
            if !chain_end.fits(self.state, extension) {
                continue;
            } else if tried == PLACES_TRIED << (self.effort / 2).min(3) {
                break;
            }
            tried += 1;
            let room = self.build_room(&chain_end, extension, &next);
            if let Some(room) = room.filter(|_| self.cluster.has_space(self.state, checkpoint)) {
                self.ends[side] = (self.ends[side].0 + 1 - 2 * side, room);
                return Ok(true);
            }
            self.state.board.go_back(checkpoint);
        }
        Ok(false)
    }

    /// Places the last rooms, of which there are two at most, so that the two ends meet.
    fn meet(&mut self, first: usize) -> Result<bool, Reason> {
        let (sides, left) = ([first, 1 - first], self.rooms_left());
        let mut next = [None, None];
        for index in 0..left {
            next[index] = Some(self.next_room(sides[index])?);
        }
        let chain_ends = sides.map(|side| self.chain_end(side, self.effort.min(ANY_LENGTH), false));
        let halves = [0, 1].map(|it| self.halves(sides[it], &chain_ends[it], next[it].as_ref()));
        let most = (self.effort + CLOSING_PIECES).min(MOST_PIECES);
        let joins = &self.state.kit.joins;
        let mut meetings = Vec::new();
        for own in &halves[0] {
            let gaps = joins.gaps(own.socket);
            for other in &halves[1] {
                let pieces = gaps.pieces(own.socket, other.socket.facing());
                let Some(pieces) =
                    pieces.filter(|it| it + own.extension.pieces + other.extension.pieces <= most)
                else {
                    continue;
                };
                let rooms = own
                    .extension
                    .room
                    .zip(other.extension.room)
                    .map(|(a, b)| (a.0, b.0));
                if chain_ends[0].doorway(&own.extension) == chain_ends[1].doorway(&other.extension)
                    || rooms.is_some_and(|(a, b)| a.clashes(b))
                {
                    continue;
                }
                let is_repeat = rooms.is_some_and(|(a, b)| a.shape.template == b.shape.template);
                let cost = own.cost
                    + other.cost
                    + PIECE_COST * pieces as i32
                    + distance(own.socket.cell, other.socket.cell)
                    + UNWANTED_COST * i32::from(is_repeat);
                meetings.push((cost, pieces, [own, other]));
            }
        }
        self.state.steps += halves[0].len() * halves[1].len() / 16;
        meetings.sort_by_key(|&(cost, ..)| cost);
        let (checkpoint, passage) = (
            self.state.board.checkpoint(),
            self.passage(first, left.min(1)),
        );
        for &(_, pieces, halves) in meetings.iter().take(PLACES_TRIED) {
            let is_built = self
                .build_meeting(&chain_ends, &next, halves, (passage, pieces))
                .is_some();
            if is_built && self.cluster.has_space(self.state, checkpoint) {
                return Ok(true);
            }
            self.state.board.go_back(checkpoint);
        }
        Ok(false)
    }

    /// Every extension of one end that fits, with each doorway by which it could meet the other
    /// end. The best come first.
    fn halves(
        &mut self,
        side: usize,
        chain_end: &ChainEnd<'k>,
        next: Option<&NextRoom>,
    ) -> Vec<ClosingHalf<'k>> {
        let mut halves = Vec::new();
        for extension in chain_end.extensions(self.state, next, self.effort.min(ANY_LENGTH) / 2) {
            let (Some((pose, entry)), Some(next)) = (extension.room, next) else {
                halves.push(ClosingHalf {
                    extension,
                    exit: None,
                    socket: chain_end.socket(&extension),
                    cost: extension.cost,
                });
                continue;
            };
            if !chain_end.fits(self.state, &extension) {
                continue;
            }
            let noise = self.state.rng.random_range(0..3);
            for exit in next.exits(self.state, pose, entry) {
                let used = 1 << entry | 1 << exit;
                let cost = self
                    .cluster
                    .sketch
                    .cost(next.plan_node, pose, used, &self.around(side))
                    + self
                        .cluster
                        .sketch
                        .cost_behind(pose.socket(exit), self.around(side)[1]);
                halves.push(ClosingHalf {
                    extension,
                    exit: Some(exit),
                    socket: pose.socket(exit),
                    cost: extension.cost + cost + noise,
                });
            }
        }
        halves.sort_by_key(|half| half.cost);
        halves.truncate(HALVES_PAIRED << self.effort.min(2));
        halves
    }

    /// `passage` is the passage in which the two halves meet, with so many `pieces` between them.
    fn build_meeting(
        &mut self,
        chain_ends: &[ChainEnd<'k>; 2],
        next: &[Option<NextRoom>; 2],
        halves: [&ClosingHalf<'k>; 2],
        (passage, pieces): (ChainPassage, usize),
    ) -> Option<()> {
        let poses = |it: usize| {
            let extension = &halves[it].extension;
            chain_ends[it]
                .corridors(extension)
                .chain(extension.room.map(|(pose, _)| pose))
        };
        if poses(0).any(|own| poses(1).any(|other| own.clashes(other))) {
            return None;
        }
        let mut corridor_search = CorridorSearch::new(
            halves[0].socket,
            Heading::Toward(halves[1].socket.cell),
            i32::MAX,
            passage.theme,
        );
        corridor_search.keep_clear_of(poses(0).chain(poses(1)));
        let path = corridor_search.reach(
            self.state,
            CorridorSearch::START,
            halves[1].socket.facing(),
            pieces,
        )?;

        let mut rooms = [chain_ends[0].room, chain_ends[1].room];
        for it in 0..2 {
            if let Some(next) = &next[it] {
                rooms[it] = self.build_room(&chain_ends[it], &halves[it].extension, next)?;
            }
        }
        let first_door = self.state.board.doors.len();
        let [near, far] = [0, 1].map(|it| match halves[it].exit {
            Some(exit) => Some((rooms[it], exit)),
            None => chain_ends[it].build_corridors(self.state, &halves[it].extension),
        });
        let near = corridor_search.build(self.state, path, near?)?;
        self.state.board.add_door(near, far?);
        self.state.board.finish_passage(first_door, rooms, passage);
        Some(())
    }

    fn build_room(
        &mut self,
        chain_end: &ChainEnd<'k>,
        extension: &Extension<'k>,
        next: &NextRoom,
    ) -> Option<RoomId> {
        let (pose, entry) = extension.room?;
        let first_door = self.state.board.doors.len();
        let before = chain_end.build_corridors(self.state, extension)?;
        if self.state.left(pose.shape.template) == 0 {
            return None;
        }
        let board = &mut self.state.board;
        let (plan, job) = (
            self.cluster.plan,
            self.cluster.plan.job(next.plan_node, false),
        );
        let entrance = (!plan.is_start(next.plan_node)).then_some(entry);
        let room = board.add_room(pose, (job.room_node(), plan.theme(job.node)), entrance);
        board.room_info[room.0].plan_node = Some(next.plan_node);
        board.add_door(before, (room, entry));
        board.finish_passage(first_door, [chain_end.room, room], chain_end.passage);
        Some(room)
    }

    fn join_by_corridor(&mut self) -> bool {
        let (span, rooms) = (self.state.kit.joins.span, self.ends.map(|(_, room)| room));
        let mut pairs = Vec::new();
        for (near, from) in self.doorways(0).into_iter().zip(self.sockets(0)) {
            for (far, to) in self.doorways(1).into_iter().zip(self.sockets(1)) {
                pairs.push((gap_cost(span, from, to, 0), near, far));
            }
        }
        pairs.sort_unstable();
        let extra = self.effort - ANY_LENGTH;
        let effort = RouteLimits {
            theme: self.passage(0, 0).theme,
            paths: 300 << extra.min(2),
            cost: (3 * span + pairs.first().map_or(0, |it| it.0) / 3) << extra.min(8),
        };
        let (checkpoint, first_door) =
            (self.state.board.checkpoint(), self.state.board.doors.len());
        for &(_, near, far) in pairs.iter().take(2) {
            let ends = [(rooms[0], near), (rooms[1], far)];
            let lanes = self.cluster.lanes(self.state, &ends);
            if route::join(self.state, ends, &lanes, effort) {
                let passage = self.passage(0, 0);
                self.state.board.finish_passage(first_door, rooms, passage);
                if self.cluster.has_space(self.state, checkpoint) {
                    return true;
                }
                self.state.board.go_back(checkpoint);
            }
        }
        false
    }
}
