//! Laying a chain of rooms between two that are placed, door to door where the kit allows.
//!
//! Rooms are added at both ends in turn, each aimed at the other end. The last two are found
//! together, by looking up which of their doorways would face each other. Corridors come in a few
//! at a time, and only as far as that fails.

use rand::Rng as _;

use super::chain_end::{Front, NextRoom, Offer, may_use};
use super::cluster::Cluster;
use super::corridors::{Heading, Trail};
use super::gap_cost::gap_cost;
use super::obstacle::{Marker, Reason};
use super::route;
use super::route::Effort;
use super::state::Site;
use super::tuning::{
    ANY_LENGTH, CHAIN_TRIES, CLOSING_PIECES, CORRIDORS_TRIED, HALVES_PAIRED, PIECE_COST,
    PLACES_TRIED, UNWANTED_COST,
};
use crate::Cell;
use crate::layout::kit::{Entry, MOST_PIECES, Socket, distance};
use crate::layout::parts::RoomId;
use crate::layout::plan::{Chain, Leg, StopId};

pub(super) struct ChainSearch<'a, 'k> {
    site: &'a mut Site<'k>,
    cluster: &'a Cluster<'a>,
    chain: &'a Chain,
    /// The positions in the chain that its two ends have got to, and their rooms.
    ends: [(usize, RoomId); 2],
    /// The more, the more corridor pieces the try in hand may use.
    effort: usize,
}

/// An offer, and the doorway by which it would meet the other end: its room's, if it has one.
struct Half<'k> {
    offer: Offer<'k>,
    exit: Option<usize>,
    socket: Socket,
    cost: i32,
}

/// Lays the chain, or leaves the board as it was. Returns the marker at its first end on failure.
pub(super) fn lay(
    site: &mut Site,
    cluster: &Cluster,
    chain: &Chain,
) -> Result<(), (Reason, Marker)> {
    let ends = [0, chain.stops.len() - 1].map(|at| (at, site.board.room_of(chain.stops[at])));
    let mut search = ChainSearch {
        site,
        cluster,
        chain,
        ends,
        effort: 0,
    };
    let markers = [0, 1].map(|side| {
        let doorway = search.doorways(side).first().copied().unwrap_or(0);
        (search.site.board.rooms[ends[side].1.0].template, doorway)
    });
    let mark = search.site.board.mark();
    for (index, more) in CHAIN_TRIES.into_iter().enumerate() {
        // With two rooms or fewer nothing is left to chance, so the same try would fail again.
        if chain.legs.len() <= 3 && CHAIN_TRIES[..index].contains(&more) {
            continue;
        }
        (search.ends, search.effort) = (ends, cluster.slack + more);
        let outcome = search.try_once();
        if outcome == Ok(true) {
            return Ok(());
        }
        search.site.board.go_back(mark);
        outcome.map_err(|reason| (reason, markers[0]))?;
    }
    // A cycle that starts and ends in one room is named by that room and the one halfway round.
    let other = if ends[0].1 == ends[1].1 {
        ends[1].0 / 2
    } else {
        ends[1].0
    };
    let nodes = [0, other].map(|at| cluster.plan.job(chain.stops[at], false).node);
    let refusal = search.site.main_refusal();
    Err((Reason::OpenLoop(nodes, markers[1], refusal), markers[0]))
}

impl<'k> ChainSearch<'_, 'k> {
    fn try_once(&mut self) -> Result<bool, Reason> {
        if self.chain.laid < self.chain.legs.len() {
            for _ in 0..self.chain.laid {
                if !self.step(0)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let mut side = self.site.rng.random_range(0..2);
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
    fn leg(&self, side: usize, rooms: usize) -> Leg {
        let at = self.ends[side].0;
        self.chain.legs[if side == 0 {
            at + rooms
        } else {
            at - 1 - rooms
        }]
        .seen_from(side)
    }

    /// The spare doorways by which the chain may go on from one end.
    fn doorways(&self, side: usize) -> Vec<usize> {
        let (at, room) = self.ends[side];
        let template = self.site.board.rooms[room.0].template;
        let is_entrance = self.leg(side, 0).is_entrance[0];
        let suits = |&doorway: &usize| {
            self.chain.stops[at] == self.chain.entry
                || may_use(self.site, Entry { template, doorway }, is_entrance)
        };
        self.site.board.spare(room).filter(suits).collect()
    }

    /// A front that `is_careful` keeps clear of all the doorways that the cluster still needs.
    fn front(&mut self, side: usize, effort: usize, is_careful: bool) -> Front<'k> {
        let goal = self.site.board.pose(self.ends[1 - side].1).bounds();
        let height = self
            .sockets(1 - side)
            .first()
            .map_or(goal.min.y, |it| it.cell.y);
        let goal = Cell {
            y: height,
            ..goal.middle()
        };
        let (start, doorways) = ((self.ends[side].1, self.leg(side, 0)), self.doorways(side));
        let corridors = CORRIDORS_TRIED[(effort / 2).min(CORRIDORS_TRIED.len() - 1)];
        let with_lanes = |doorway| match is_careful {
            true => (
                doorway,
                self.cluster.lanes(self.site, &[(start.0, doorway)]),
            ),
            false => (doorway, Vec::new()),
        };
        let doorways = doorways.into_iter().map(with_lanes).collect();
        let heading = match self.chain.is_open {
            true => Heading::Outward(0),
            false => Heading::Toward(goal),
        };
        Front::new(self.site, start, doorways, heading, corridors)
    }

    fn sockets(&self, side: usize) -> Vec<Socket> {
        let pose = self.site.board.pose(self.ends[side].1);
        self.doorways(side)
            .into_iter()
            .map(|it| pose.socket(it))
            .collect()
    }

    /// The stops before and after the next room at one end.
    fn around(&self, side: usize) -> [StopId; 2] {
        let at = self.ends[side].0;
        [at, at + 2 - 4 * side].map(|at| self.chain.stops[at])
    }

    fn next_room(&mut self, side: usize) -> Result<NextRoom, Reason> {
        let at = self.ends[side].0 + 1 - 2 * side;
        let next = (self.chain.stops[at], self.leg(side, 1));
        let beside = [side, 1 - side].map(|it| self.site.board.rooms[self.ends[it].1.0].template);
        let beside = &beside[..1 + usize::from(self.rooms_left() == 1)];
        NextRoom::new(self.site, self.cluster.plan, next, beside)
    }

    /// Adds the next room at one end, where it best faces the other end.
    fn step(&mut self, side: usize) -> Result<bool, Reason> {
        let next = self.next_room(side)?;
        let front = self.front(side, self.effort, self.effort >= ANY_LENGTH);
        let mut goals = self.sockets(1 - side);
        goals.retain(|&goal| self.site.free_run(goal, 1, std::iter::empty()) > 0);
        let (span, rooms) = (self.site.kit.joins.span, self.rooms_left() - 1);
        let mut offers = front.offers(
            self.site,
            Some(&next),
            if self.effort < ANY_LENGTH {
                self.effort / 2
            } else {
                usize::MAX
            },
        );
        let sketch = self.cluster.sketch;
        let [before, after] = self.around(side);
        for offer in &mut offers {
            let Some((pose, entry)) = offer.room else {
                continue;
            };
            if self.chain.is_open {
                let astray = sketch.cost(next.stop, pose, 1 << entry, &[before]);
                offer.cost += astray + self.site.rng.random_range(0..=span);
                continue;
            }
            let taken = self
                .site
                .board
                .pose(front.room)
                .socket(front.doorway(offer).1);
            let gaps = next.exits(self.site, pose, entry).flat_map(|exit| {
                let goals = goals.iter().filter(|&&goal| goal != taken);
                let gap = goals
                    .map(|&goal| gap_cost(span, pose.socket(exit), goal, rooms))
                    .min();
                let used = 1 << entry | 1 << exit;
                let astray = sketch.cost(next.stop, pose, used, &[before, after])
                    + sketch.cost_behind(pose.socket(exit), after);
                Some(gap? + astray)
            });
            let gap = gaps.min().unwrap_or(i32::MAX / 2);
            offer.cost += gap + self.site.rng.random_range(0..=span);
        }
        offers.sort_by_key(|offer| offer.cost);
        let mark = self.site.board.mark();
        let mut tried = 0;
        for offer in &offers {
            if !front.fits(self.site, offer) {
                continue;
            } else if tried == PLACES_TRIED << (self.effort / 2).min(3) {
                break;
            }
            tried += 1;
            let room = self.build_room(&front, offer, &next);
            if let Some(room) = room.filter(|_| self.cluster.has_space(self.site, mark)) {
                self.ends[side] = (self.ends[side].0 + 1 - 2 * side, room);
                return Ok(true);
            }
            self.site.board.go_back(mark);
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
        let fronts = sides.map(|side| self.front(side, self.effort.min(ANY_LENGTH), false));
        let halves = [0, 1].map(|it| self.halves(sides[it], &fronts[it], next[it].as_ref()));
        let most = (self.effort + CLOSING_PIECES).min(MOST_PIECES);
        let joins = &self.site.kit.joins;
        let mut meetings = Vec::new();
        for own in &halves[0] {
            let gaps = joins.gaps(own.socket);
            for other in &halves[1] {
                let pieces = gaps.pieces(own.socket, other.socket.facing());
                let Some(pieces) =
                    pieces.filter(|it| it + own.offer.pieces + other.offer.pieces <= most)
                else {
                    continue;
                };
                let rooms = own
                    .offer
                    .room
                    .zip(other.offer.room)
                    .map(|(a, b)| (a.0, b.0));
                if fronts[0].doorway(&own.offer) == fronts[1].doorway(&other.offer)
                    || rooms.is_some_and(|(a, b)| a.clashes(b))
                {
                    continue;
                }
                let are_twins = rooms.is_some_and(|(a, b)| a.shape.template == b.shape.template);
                let cost = own.cost
                    + other.cost
                    + PIECE_COST * pieces as i32
                    + distance(own.socket.cell, other.socket.cell)
                    + UNWANTED_COST * i32::from(are_twins);
                meetings.push((cost, pieces, [own, other]));
            }
        }
        self.site.steps += halves[0].len() * halves[1].len() / 16;
        meetings.sort_by_key(|&(cost, ..)| cost);
        let (mark, leg) = (self.site.board.mark(), self.leg(first, left.min(1)));
        for &(_, pieces, halves) in meetings.iter().take(PLACES_TRIED) {
            let is_built = self
                .build_meeting(&fronts, &next, halves, (leg, pieces))
                .is_some();
            if is_built && self.cluster.has_space(self.site, mark) {
                return Ok(true);
            }
            self.site.board.go_back(mark);
        }
        Ok(false)
    }

    /// Every way on from one end that fits, and has space in front of the doorway that it ends in.
    fn halves(&mut self, side: usize, front: &Front<'k>, next: Option<&NextRoom>) -> Vec<Half<'k>> {
        let mut halves = Vec::new();
        for offer in front.offers(self.site, next, self.effort.min(ANY_LENGTH) / 2) {
            let (Some((pose, entry)), Some(next)) = (offer.room, next) else {
                halves.push(Half {
                    offer,
                    exit: None,
                    socket: front.socket(&offer),
                    cost: offer.cost,
                });
                continue;
            };
            if !front.fits(self.site, &offer) {
                continue;
            }
            let noise = self.site.rng.random_range(0..3);
            for exit in next.exits(self.site, pose, entry) {
                let used = 1 << entry | 1 << exit;
                let cost = self
                    .cluster
                    .sketch
                    .cost(next.stop, pose, used, &self.around(side))
                    + self
                        .cluster
                        .sketch
                        .cost_behind(pose.socket(exit), self.around(side)[1]);
                halves.push(Half {
                    offer,
                    exit: Some(exit),
                    socket: pose.socket(exit),
                    cost: offer.cost + cost + noise,
                });
            }
        }
        halves.sort_by_key(|half| half.cost);
        halves.truncate(HALVES_PAIRED << self.effort.min(2));
        halves
    }

    /// `leg` is the passage in which the two halves meet, with so many `pieces` between them.
    fn build_meeting(
        &mut self,
        fronts: &[Front<'k>; 2],
        next: &[Option<NextRoom>; 2],
        halves: [&Half<'k>; 2],
        (leg, pieces): (Leg, usize),
    ) -> Option<()> {
        let poses = |it: usize| {
            let offer = &halves[it].offer;
            fronts[it]
                .corridors(offer)
                .chain(offer.room.map(|(pose, _)| pose))
        };
        if poses(0).any(|own| poses(1).any(|other| own.clashes(other))) {
            return None;
        }
        let mut trail = Trail::new(
            halves[0].socket,
            Heading::Toward(halves[1].socket.cell),
            i32::MAX,
            leg.theme,
        );
        trail.keep_clear_of(poses(0).chain(poses(1)));
        let link = trail.reach(self.site, Trail::START, halves[1].socket.facing(), pieces)?;

        let mut rooms = [fronts[0].room, fronts[1].room];
        for it in 0..2 {
            if let Some(next) = &next[it] {
                rooms[it] = self.build_room(&fronts[it], &halves[it].offer, next)?;
            }
        }
        let first_door = self.site.board.doors.len();
        let [near, far] = [0, 1].map(|it| match halves[it].exit {
            Some(exit) => Some((rooms[it], exit)),
            None => fronts[it].build_corridors(self.site, &halves[it].offer),
        });
        let near = trail.build(self.site, link, near?)?;
        self.site.board.add_door(near, far?);
        self.site.board.finish_passage(first_door, rooms, leg);
        Some(())
    }

    fn build_room(
        &mut self,
        front: &Front<'k>,
        offer: &Offer<'k>,
        next: &NextRoom,
    ) -> Option<RoomId> {
        let (pose, entry) = offer.room?;
        let first_door = self.site.board.doors.len();
        let before = front.build_corridors(self.site, offer)?;
        if self.site.left(pose.shape.template) == 0 {
            return None;
        }
        let board = &mut self.site.board;
        let (plan, job) = (self.cluster.plan, self.cluster.plan.job(next.stop, false));
        let entrance = (!plan.is_start(next.stop)).then_some(entry);
        let room = board.add_room(pose, (job.room_node(), plan.theme(job.node)), entrance);
        board.notes[room.0].stop = Some(next.stop);
        board.add_door(before, (room, entry));
        board.finish_passage(first_door, [front.room, room], front.leg);
        Some(room)
    }

    fn join_by_corridor(&mut self) -> bool {
        let (span, rooms) = (self.site.kit.joins.span, self.ends.map(|(_, room)| room));
        let mut pairs = Vec::new();
        for (near, from) in self.doorways(0).into_iter().zip(self.sockets(0)) {
            for (far, to) in self.doorways(1).into_iter().zip(self.sockets(1)) {
                pairs.push((gap_cost(span, from, to, 0), near, far));
            }
        }
        pairs.sort_unstable();
        let extra = self.effort - ANY_LENGTH;
        let effort = Effort {
            theme: self.leg(0, 0).theme,
            links: 300 << extra.min(2),
            cost: (3 * span + pairs.first().map_or(0, |it| it.0) / 3) << extra.min(8),
        };
        let (mark, first_door) = (self.site.board.mark(), self.site.board.doors.len());
        for &(_, near, far) in pairs.iter().take(2) {
            let ends = [(rooms[0], near), (rooms[1], far)];
            let lanes = self.cluster.lanes(self.site, &ends);
            if route::join(self.site, ends, &lanes, effort) {
                let leg = self.leg(0, 0);
                self.site.board.finish_passage(first_door, rooms, leg);
                if self.cluster.has_space(self.site, mark) {
                    return true;
                }
                self.site.board.go_back(mark);
            }
        }
        false
    }
}
