//! Laying a chain of rooms between two that are placed, door to door where the kit allows.
//!
//! Rooms are added at both ends in turn, each aimed at the other end. The last two are found
//! together, by looking up which of their doorways would face each other. Corridors come in a few
//! at a time, and only as far as that fails.

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::cluster::Cluster;
use super::front::{Front, NextRoom, Offer, may_use};
use super::obstacle::{Marker, Reason};
use super::route::{self, Effort};
use super::site::Site;
use super::tuning::{
    CHAIN_TRIES, CORRIDORS_TRIED, HEIGHT_COST, PLACES_TRIED, TOO_CLOSE_COST, TOO_FAR_COST,
    UNWANTED_COST,
};
use crate::Cell;
use crate::space::RoomId;
use crate::space::joins::distance;
use crate::space::plan::{Chain, Leg};
use crate::space::shape::{Entry, Socket};

/// From this allowance on, a chain that rooms do not close gets a corridor of any length.
const ANY_LENGTH: usize = CORRIDORS_TRIED.len() - 1;

pub(super) struct ChainSearch<'a, 'k> {
    site: &'a mut Site<'k>,
    cluster: &'a Cluster<'a>,
    chain: &'a Chain,
    /// The positions in the chain that its two ends have got to, and their rooms.
    ends: [(usize, RoomId); 2],
    /// How many corridor pieces the try in hand may use at one place.
    allowance: usize,
}

/// An offer, and the doorway of its room by which it meets the other end.
type Half<'k> = (Offer<'k>, Option<usize>);

/// Lays the chain, or leaves the board as it was. Returns the marker at its first end on failure.
pub(super) fn lay(
    site: &mut Site,
    cluster: &Cluster,
    chain: &Chain,
) -> Result<(), (Reason, Marker)> {
    let ends = [0, chain.stops.len() - 1].map(|at| (at, cluster.room_of(site, chain.stops[at])));
    let mut search = ChainSearch {
        site,
        cluster,
        chain,
        ends,
        allowance: 0,
    };
    let markers = [0, 1].map(|side| {
        let doorway = search.doorways(side).first().copied().unwrap_or(0);
        (search.site.board.rooms[ends[side].1.0].template, doorway)
    });
    let mark = search.site.board.mark();
    for more in CHAIN_TRIES {
        (search.ends, search.allowance) = (ends, cluster.slack + more);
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
        let mut side = self.site.rng.random_range(0..2);
        loop {
            let left = self.rooms_left();
            if left <= 2 && self.meet(side)? {
                return Ok(true);
            } else if left <= 2 && self.allowance < ANY_LENGTH {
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

    fn front(&mut self, side: usize, pieces: usize) -> Front<'k> {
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
        let corridors = CORRIDORS_TRIED[pieces.min(ANY_LENGTH)];
        Front::new(self.site, start, &doorways, goal, corridors)
    }

    fn sockets(&self, side: usize) -> Vec<Socket> {
        let pose = self.site.board.pose(self.ends[side].1);
        self.doorways(side)
            .into_iter()
            .map(|it| pose.socket(it))
            .collect()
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
        let pieces = self.allowance.saturating_sub(1);
        let front = self.front(side, pieces);
        let mut goals = self.sockets(1 - side);
        goals.retain(|&goal| self.site.free_run(goal, 1, std::iter::empty()) > 0);
        let (span, rooms) = (self.site.kit.joins.span, self.rooms_left() - 1);
        let mut offers = front.offers(self.site, Some(&next), pieces);
        for offer in &mut offers {
            let Some((pose, entry)) = offer.room else {
                continue;
            };
            let taken = self
                .site
                .board
                .pose(front.room)
                .socket(front.doorway(offer).1);
            let gaps = next.exits(self.site, pose, entry).flat_map(|exit| {
                let goals = goals.iter().filter(|&&goal| goal != taken);
                goals.map(move |&goal| gap_cost(span, pose.socket(exit), goal, rooms))
            });
            let gap = gaps.min().unwrap_or(i32::MAX / 2);
            offer.cost += gap + self.site.rng.random_range(0..=span);
        }
        offers.sort_by_key(|offer| offer.cost);
        let mark = self.site.board.mark();
        for offer in offers.iter().take(PLACES_TRIED) {
            if !self.fits(&front, offer) {
                continue;
            }
            let room = self.build_room(&front, offer, &next);
            if let Some(room) = room.filter(|_| self.cluster.has_space(self.site, mark)) {
                self.ends[side] = (self.ends[side].0 + 1 - 2 * side, room);
                return Ok(true);
            }
            self.site.board.go_back(mark);
        }
        Ok(false)
    }

    fn fits(&mut self, front: &Front<'k>, offer: &Offer<'k>) -> bool {
        offer
            .room
            .is_none_or(|(pose, _)| self.site.fits(pose, front.corridors(offer)))
    }

    /// Places the last rooms, of which there are two at most, so that the two ends meet.
    fn meet(&mut self, first: usize) -> Result<bool, Reason> {
        let (sides, left) = ([first, 1 - first], self.rooms_left());
        let mut next = [None, None];
        for index in 0..left {
            next[index] = Some(self.next_room(sides[index])?);
        }
        let fronts = sides.map(|side| self.front(side, self.allowance));
        let mark = self.site.board.mark();
        for halves in self.meetings(&fronts, &next).iter().take(PLACES_TRIED) {
            let poses = |it: usize| {
                let room = halves[it].0.room.map(|(pose, _)| pose);
                fronts[it].corridors(&halves[it].0).chain(room)
            };
            if !(0..2).all(|it| self.fits(&fronts[it], &halves[it].0))
                || poses(0).any(|own| poses(1).any(|other| own.clashes(other)))
            {
                continue;
            }
            let leg = self.leg(first, left.min(1));
            let is_built = self.build_meeting(&fronts, &next, halves, leg).is_some();
            if is_built && self.cluster.has_space(self.site, mark) {
                return Ok(true);
            }
            self.site.board.go_back(mark);
        }
        Ok(false)
    }

    /// The pairs of offers whose doorways face each other, cheapest first.
    fn meetings(
        &mut self,
        fronts: &[Front<'k>; 2],
        next: &[Option<NextRoom>; 2],
    ) -> Vec<[Half<'k>; 2]> {
        let offers =
            [0, 1].map(|it| fronts[it].offers(self.site, next[it].as_ref(), self.allowance));
        let [near, far] = [0, 1].map(|it| {
            let mut ends: Vec<(Socket, usize, Option<usize>)> = Vec::new();
            for (index, offer) in offers[it].iter().enumerate() {
                match (offer.room, &next[it]) {
                    (Some((pose, entry)), Some(next)) => {
                        let exits = next.exits(self.site, pose, entry);
                        ends.extend(exits.map(|exit| (pose.socket(exit), index, Some(exit))));
                    }
                    _ => ends.push((fronts[it].socket(offer), index, None)),
                }
            }
            ends
        });
        // The last end at each socket, and for each end the one before it at the same socket.
        let mut last = FxHashMap::with_capacity_and_hasher(far.len(), rustc_hash::FxBuildHasher);
        let numbered = far.iter().enumerate();
        let before: Vec<_> = numbered
            .map(|(at, end)| last.insert(end.0.facing(), at))
            .collect();
        let mut meetings = Vec::new();
        for (socket, own, own_exit) in near {
            for at in std::iter::successors(last.get(&socket).copied(), |&at| before[at]) {
                let (own, other) = (&offers[0][own], &offers[1][far[at].1]);
                if own.pieces + other.pieces > self.allowance
                    || fronts[0].doorway(own) == fronts[1].doorway(other)
                {
                    continue;
                }
                let rooms = own.room.zip(other.room);
                if rooms.is_some_and(|(a, b)| a.0.clashes(b.0)) {
                    continue;
                }
                let are_twins =
                    rooms.is_some_and(|(a, b)| a.0.shape.template == b.0.shape.template);
                let cost = own.cost + other.cost + UNWANTED_COST * i32::from(are_twins);
                let halves = [(*own, own_exit), (*other, far[at].2)];
                meetings.push((cost + self.site.rng.random_range(0..3), halves));
            }
        }
        self.site.steps += meetings.len() / 8;
        meetings.sort_by_cached_key(|&(cost, _)| cost);
        meetings.into_iter().map(|(_, halves)| halves).collect()
    }

    /// `leg` is the passage in which the two halves meet.
    fn build_meeting(
        &mut self,
        fronts: &[Front<'k>; 2],
        next: &[Option<NextRoom>; 2],
        halves: &[Half<'k>; 2],
        leg: Leg,
    ) -> Option<()> {
        let mut rooms = [fronts[0].room, fronts[1].room];
        for it in 0..2 {
            if let Some(next) = &next[it] {
                rooms[it] = self.build_room(&fronts[it], &halves[it].0, next)?;
            }
        }
        let first_door = self.site.board.doors.len();
        let [near, far] = [0, 1].map(|it| match halves[it] {
            (_, Some(exit)) => Some((rooms[it], exit)),
            (offer, None) => fronts[it].build_corridors(self.site, &offer),
        });
        self.site.board.add_door(near?, far?);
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
        let node = self.cluster.plan.job(next.stop, false).room_node();
        let room = board.add_room(pose, node, Some(entry));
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
        let extra = self.allowance - ANY_LENGTH;
        let effort = Effort {
            links: 150 << extra.min(2),
            cost: (3 * span) << extra.min(8),
        };
        let (mark, first_door) = (self.site.board.mark(), self.site.board.doors.len());
        for &(_, near, far) in pairs.iter().take(2) {
            if route::join(self.site, [(rooms[0], near), (rooms[1], far)], effort) {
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

/// How ill two doorways lie for this many rooms to join them.
fn gap_cost(span: i32, from: Socket, to: Socket, rooms: usize) -> i32 {
    // Where the middles of the first and the last of those rooms would be, in half cells.
    let [first, last] =
        [from, to].map(|it| Cell { y: 0, ..it.cell } * 2 + it.side.step() * (span + 1));
    let apart = distance(first, last) / 2;
    let reach = span * (rooms as i32 - 1).max(0);
    TOO_FAR_COST * (apart - reach).max(0)
        + TOO_CLOSE_COST * (reach.min(span) - apart).max(0)
        + HEIGHT_COST * (from.cell.y - to.cell.y).abs()
        + apart / 2
}
