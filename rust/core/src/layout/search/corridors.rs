//! A best-first search along the corridors that could lead away from one doorway.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::board::Refusal;
use super::state::Site;
use crate::Cell;
use crate::layout::kit::{Passage, Pose, Socket, Step, ThemeId, distance};
use crate::layout::parts::RoomId;
use crate::region::Region;

/// A doorway that the trail has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LinkId(usize);

#[derive(Clone, Copy)]
struct Piece<'k> {
    from: LinkId,
    step: &'k Step,
    pose: Pose<'k>,
}

struct Link<'k> {
    socket: Socket,
    cost: i32,
    piece: Option<Piece<'k>>,
}

/// Which way a trail tends.
#[derive(Clone, Copy)]
pub(super) enum Heading {
    /// Away from its start, to find open space, and headlong for this many cells.
    Outward(i32),
    Toward(Cell),
}

pub(super) struct Trail<'k> {
    heading: Heading,
    most_cost: i32,
    theme: ThemeId,
    links: Vec<Link<'k>>,
    /// Rooms that are not placed yet, but will be.
    planned: Vec<Pose<'k>>,
    /// Space that is kept for other corridors.
    pub lanes: Vec<Region>,
    /// The links before this one have had their next steps queued.
    expanded: usize,
    reached: FxHashMap<Socket, LinkId>,
    /// Steps not yet tested, lowest priority first: (priority, from, position in the class's steps).
    frontier: BinaryHeap<Reverse<(i32, LinkId, usize)>>,
}

impl<'k> Trail<'k> {
    pub const START: LinkId = LinkId(0);

    pub fn new(start: Socket, heading: Heading, most_cost: i32, theme: ThemeId) -> Self {
        Self {
            heading,
            most_cost,
            theme,
            links: vec![Link {
                socket: start,
                cost: 0,
                piece: None,
            }],
            planned: Vec::new(),
            lanes: Vec::new(),
            expanded: 0,
            reached: FxHashMap::default(),
            frontier: BinaryHeap::new(),
        }
    }

    pub fn keep_clear_of(&mut self, planned: impl Iterator<Item = Pose<'k>>) {
        self.planned.extend(planned);
    }

    pub fn socket(&self, link: LinkId) -> Socket {
        self.links[link.0].socket
    }

    /// Every doorway that the trail has reached, its start included.
    pub fn links(&self) -> impl Iterator<Item = LinkId> + use<> {
        (0..self.links.len()).map(LinkId)
    }

    pub fn cost(&self, link: LinkId) -> i32 {
        self.links[link.0].cost
    }

    /// How far a socket lies from the trail's start, over the ground.
    pub fn away(&self, socket: Socket) -> i32 {
        let start = self.links[0].socket.cell;
        distance(
            Cell {
                y: start.y,
                ..socket.cell
            },
            start,
        )
    }

    /// The link that ends in this socket.
    pub fn link_at(&self, socket: Socket) -> Option<LinkId> {
        let start = (socket == self.links[0].socket).then_some(Self::START);
        start.or_else(|| self.reached.get(&socket).copied())
    }

    fn pieces(&self, link: LinkId) -> impl Iterator<Item = Piece<'k>> + Clone {
        std::iter::successors(self.links[link.0].piece, |piece| {
            self.links[piece.from.0].piece
        })
    }

    /// The corridors that lead to a link, last first.
    pub fn poses(&self, link: LinkId) -> impl Iterator<Item = Pose<'k>> + Clone {
        self.pieces(link).map(|piece| piece.pose)
    }

    /// The heights of the doors on the way to a link.
    pub fn heights(&self, link: LinkId) -> impl Iterator<Item = i32> {
        let earlier = self.pieces(link).map(|piece| piece.from);
        std::iter::once(link)
            .chain(earlier)
            .map(|link| self.socket(link).cell.y)
    }

    /// Reaches one more doorway. A step that would meet `other` is tried before all else.
    pub fn advance(&mut self, site: &mut Site<'k>, other: Option<&Self>) -> Option<LinkId> {
        while self.expanded < self.links.len() {
            self.queue_steps(site, LinkId(self.expanded), other);
            self.expanded += 1;
        }
        loop {
            let Reverse((_, from, index)) = self.frontier.pop()?;
            let step = &site.kit.joins.class(self.socket(from).class).steps[index];
            if let Some(link) = self.take(site, from, step) {
                return Some(link);
            }
        }
    }

    /// Goes on from a link to the socket `goal`, with at most `pieces` more corridors.
    pub fn reach(
        &mut self,
        site: &mut Site<'k>,
        from: LinkId,
        goal: Socket,
        pieces: usize,
    ) -> Option<LinkId> {
        let (joins, socket) = (&site.kit.joins, self.socket(from));
        if socket == goal {
            return Some(from);
        }
        joins.class(socket.class).steps.iter().find_map(|step| {
            let to = joins
                .attach(socket, step.twins[0].entry)
                .socket(step.twins[0].exit);
            let left = joins
                .gaps(to)
                .pieces(to, goal)
                .filter(|&left| left < pieces)?;
            let link = self.take(site, from, step)?;
            self.reach(site, link, goal, left)
        })
    }

    /// Makes every way begin with `step`, if it fits.
    pub fn lead_with(&mut self, site: &mut Site<'k>, step: &'k Step) -> Option<LinkId> {
        let link = self.take(site, Self::START, step)?;
        self.expanded = link.0;
        Some(link)
    }

    fn queue_steps(&mut self, site: &mut Site<'k>, from: LinkId, other: Option<&Self>) {
        let joins = &site.kit.joins;
        let Link { socket, cost, .. } = self.links[from.0];
        for (index, step) in joins.class(socket.class).steps.iter().enumerate() {
            let to = joins
                .attach(socket, step.twins[0].entry)
                .socket(step.twins[0].exit);
            let cost = cost + step.cost;
            if cost > self.most_cost {
                continue;
            }
            let priority = match self.heading {
                _ if other.is_some_and(|other| other.link_at(to.facing()).is_some()) => i32::MIN,
                Heading::Outward(headlong) => {
                    let away = self.away(to);
                    4 * cost - 3 * away - 3 * away.min(headlong)
                }
                Heading::Toward(goal) => {
                    let left = distance(to.facing().cell, goal) + 2 * (to.cell.y - goal.y).abs();
                    2 * cost + 3 * left
                }
            };
            let priority = priority.saturating_add(site.rng.random_range(0..3));
            self.frontier.push(Reverse((priority, from, index)));
        }
    }

    fn take(&mut self, site: &mut Site<'k>, from: LinkId, step: &'k Step) -> Option<LinkId> {
        let Some(passage) = self.twins(site, from, step).next() else {
            let is_themed =
                |it: &Passage| site.kit.themes.get(self.theme).admits(it.entry.template);
            if step.twins.iter().any(is_themed) {
                site.refuse(Refusal::Turn);
            }
            return None;
        };
        let pose = site.kit.joins.attach(self.socket(from), passage.entry);
        let socket = pose.socket(passage.exit);
        if self.link_at(socket).is_some() || !self.is_in_stock(site, from, step) {
            return None;
        }
        if !site
            .board
            .admits_heights(self.heights(from).chain([socket.cell.y]))
        {
            site.refuse(Refusal::Storeys);
            return None;
        }
        let planned = self.poses(from).chain(self.planned.iter().copied());
        if self.is_in_a_lane(pose) || !site.fits(pose, planned) {
            return None;
        }
        let link = LinkId(self.links.len());
        self.reached.insert(socket, link);
        self.links.push(Link {
            socket,
            cost: self.cost(from) + step.cost,
            piece: Some(Piece { from, step, pose }),
        });
        Some(link)
    }

    pub fn is_in_a_lane(&self, pose: Pose) -> bool {
        self.lanes.iter().any(|&lane| pose.meets(lane))
    }

    /// The ways to take a step that are of the trail's theme, and turn no room that must not turn.
    fn twins(
        &self,
        site: &Site<'k>,
        from: LinkId,
        step: &'k Step,
    ) -> impl Iterator<Item = Passage> + Clone + use<'k> {
        let (kit, theme, socket) = (site.kit, self.theme, self.socket(from));
        step.twins.iter().copied().filter(move |twin| {
            kit.themes.get(theme).admits(twin.entry.template)
                && kit.joins.attach(socket, twin.entry).shape.is_allowed
        })
    }

    fn is_in_stock(&self, site: &Site<'k>, from: LinkId, step: &'k Step) -> bool {
        let templates = self.twins(site, from, step).map(|twin| twin.entry.template);
        let wanted = templates.filter(|&template| site.register(template) > 0.0);
        let left = wanted
            .map(|template| site.left(template))
            .max()
            .unwrap_or(0);
        let is_same = |pose: &Pose| {
            step.twins
                .iter()
                .any(|it| it.entry.template == pose.shape.template)
        };
        left == u32::MAX || self.poses(from).filter(is_same).count() < left as usize
    }

    /// Places the corridors that lead from `doorway` to a link, and returns the last one's exit.
    /// Returns `None`, with only some placed, if the stock runs out.
    pub fn build(
        &self,
        site: &mut Site<'k>,
        link: LinkId,
        mut doorway: (RoomId, usize),
    ) -> Option<(RoomId, usize)> {
        let pieces: Vec<Piece> = self.pieces(link).collect();
        for Piece { from, step, .. } in pieces.into_iter().rev() {
            let mut twins: Vec<Passage> = self.twins(site, from, step).collect();
            if twins.iter().any(|it| site.is_short(it.entry.template)) {
                twins.retain(|it| site.is_short(it.entry.template));
            }
            let mut weights = site.weights(twins.iter().map(|twin| twin.entry.template));
            let passage = twins[site.draw(&mut weights)?];
            let pose = site.kit.joins.attach(self.socket(from), passage.entry);
            let room = site
                .board
                .add_room(pose, (None, self.theme), Some(passage.entry.doorway));
            site.board.add_door(doorway, (room, passage.entry.doorway));
            doorway = (room, passage.exit);
        }
        Some(doorway)
    }
}
