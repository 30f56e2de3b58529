//! A best-first search for rows of corridor pieces that start at one doorway.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::board::Refusal;
use super::state::SearchState;
use crate::Cell;
use crate::layout::kit::{CorridorStep, Pose, Socket, ThemeId, WayThrough, distance};
use crate::layout::parts::RoomId;
use crate::region::Region;

/// Identifies one row of corridor pieces, and so the doorway at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PathId(usize);

#[derive(Clone, Copy)]
struct CorridorPiece<'k> {
    from: PathId,
    step: &'k CorridorStep,
    pose: Pose<'k>,
}

struct CorridorPath<'k> {
    socket: Socket,
    cost: i32,
    piece: Option<CorridorPiece<'k>>,
}

/// The direction that a corridor search prefers.
#[derive(Clone, Copy)]
pub(super) enum Heading {
    /// Away from its start, to find open space. For this many cells it prefers that strongly.
    Outward(i32),
    Toward(Cell),
}

pub(super) struct CorridorSearch<'k> {
    heading: Heading,
    most_cost: i32,
    theme: ThemeId,
    paths: Vec<CorridorPath<'k>>,
    /// Rooms that are not placed yet, but will be.
    planned: Vec<Pose<'k>>,
    /// Space that is kept for other corridors.
    pub lanes: Vec<Region>,
    /// The paths before this position already have their next steps in `frontier`.
    expanded: usize,
    reached: FxHashMap<Socket, PathId>,
    /// Steps not yet tested, lowest priority first: (priority, from, position in the class's
    /// steps).
    frontier: BinaryHeap<Reverse<(i32, PathId, usize)>>,
}

impl<'k> CorridorSearch<'k> {
    pub const START: PathId = PathId(0);

    pub fn new(start: Socket, heading: Heading, most_cost: i32, theme: ThemeId) -> Self {
        Self {
            heading,
            most_cost,
            theme,
            paths: vec![CorridorPath {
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

    pub fn socket(&self, path: PathId) -> Socket {
        self.paths[path.0].socket
    }

    /// Every doorway that the search has reached, its start included.
    pub fn paths(&self) -> impl Iterator<Item = PathId> + use<> {
        (0..self.paths.len()).map(PathId)
    }

    pub fn cost(&self, path: PathId) -> i32 {
        self.paths[path.0].cost
    }

    /// How far a socket lies from the start, ignoring height.
    pub fn away(&self, socket: Socket) -> i32 {
        let start = self.paths[0].socket.cell;
        distance(
            Cell {
                y: start.y,
                ..socket.cell
            },
            start,
        )
    }

    /// The path that ends in this socket.
    pub fn path_to(&self, socket: Socket) -> Option<PathId> {
        let start = (socket == self.paths[0].socket).then_some(Self::START);
        start.or_else(|| self.reached.get(&socket).copied())
    }

    fn pieces(&self, path: PathId) -> impl Iterator<Item = CorridorPiece<'k>> + Clone {
        std::iter::successors(self.paths[path.0].piece, |piece| {
            self.paths[piece.from.0].piece
        })
    }

    /// The corridors that lead to a path, last first.
    pub fn poses(&self, path: PathId) -> impl Iterator<Item = Pose<'k>> + Clone {
        self.pieces(path).map(|piece| piece.pose)
    }

    /// The heights of the doors on the way to a path.
    pub fn heights(&self, path: PathId) -> impl Iterator<Item = i32> {
        let earlier = self.pieces(path).map(|piece| piece.from);
        std::iter::once(path)
            .chain(earlier)
            .map(|path| self.socket(path).cell.y)
    }

    /// Reaches one more doorway. A step that would meet `other` is tried before all else.
    pub fn advance(&mut self, state: &mut SearchState<'k>, other: Option<&Self>) -> Option<PathId> {
        while self.expanded < self.paths.len() {
            self.queue_steps(state, PathId(self.expanded), other);
            self.expanded += 1;
        }
        loop {
            let Reverse((_, from, index)) = self.frontier.pop()?;
            let step = &state.kit.joins.class(self.socket(from).class).steps[index];
            if let Some(path) = self.take(state, from, step) {
                return Some(path);
            }
        }
    }

    /// Goes on from a path to the socket `goal`, with at most `pieces` more corridors.
    pub fn reach(
        &mut self,
        state: &mut SearchState<'k>,
        from: PathId,
        goal: Socket,
        pieces: usize,
    ) -> Option<PathId> {
        let (joins, socket) = (&state.kit.joins, self.socket(from));
        if socket == goal {
            return Some(from);
        }
        joins.class(socket.class).steps.iter().find_map(|step| {
            let to = joins
                .attach(socket, step.equivalents[0].entry)
                .socket(step.equivalents[0].exit);
            let left = joins
                .gaps(to)
                .pieces(to, goal)
                .filter(|&left| left < pieces)?;
            let path = self.take(state, from, step)?;
            self.reach(state, path, goal, left)
        })
    }

    /// Makes every way begin with `step`, if it fits.
    pub fn lead_with(
        &mut self,
        state: &mut SearchState<'k>,
        step: &'k CorridorStep,
    ) -> Option<PathId> {
        let path = self.take(state, Self::START, step)?;
        self.expanded = path.0;
        Some(path)
    }

    fn queue_steps(&mut self, state: &mut SearchState<'k>, from: PathId, other: Option<&Self>) {
        let joins = &state.kit.joins;
        let CorridorPath { socket, cost, .. } = self.paths[from.0];
        for (index, step) in joins.class(socket.class).steps.iter().enumerate() {
            let to = joins
                .attach(socket, step.equivalents[0].entry)
                .socket(step.equivalents[0].exit);
            let cost = cost + step.cost;
            if cost > self.most_cost {
                continue;
            }
            let priority = match self.heading {
                _ if other.is_some_and(|other| other.path_to(to.facing()).is_some()) => i32::MIN,
                Heading::Outward(headlong) => {
                    let away = self.away(to);
                    4 * cost - 3 * away - 3 * away.min(headlong)
                }
                Heading::Toward(goal) => {
                    let left = distance(to.facing().cell, goal) + 2 * (to.cell.y - goal.y).abs();
                    2 * cost + 3 * left
                }
            };
            let priority = priority.saturating_add(state.rng.random_range(0..3));
            self.frontier.push(Reverse((priority, from, index)));
        }
    }

    fn take(
        &mut self,
        state: &mut SearchState<'k>,
        from: PathId,
        step: &'k CorridorStep,
    ) -> Option<PathId> {
        let Some(way) = self.equivalents(state, from, step).next() else {
            let is_themed =
                |it: &WayThrough| state.kit.themes.get(self.theme).admits(it.entry.template);
            if step.equivalents.iter().any(is_themed) {
                state.refuse(Refusal::Turn);
            }
            return None;
        };
        let pose = state.kit.joins.attach(self.socket(from), way.entry);
        let socket = pose.socket(way.exit);
        if self.path_to(socket).is_some() || !self.has_uses_left(state, from, step) {
            return None;
        }
        if !state
            .board
            .admits_heights(self.heights(from).chain([socket.cell.y]))
        {
            state.refuse(Refusal::Storeys);
            return None;
        }
        let planned = self.poses(from).chain(self.planned.iter().copied());
        if self.is_in_a_lane(pose) || !state.fits(pose, planned) {
            return None;
        }
        let path = PathId(self.paths.len());
        self.reached.insert(socket, path);
        self.paths.push(CorridorPath {
            socket,
            cost: self.cost(from) + step.cost,
            piece: Some(CorridorPiece { from, step, pose }),
        });
        Some(path)
    }

    pub fn is_in_a_lane(&self, pose: Pose) -> bool {
        self.lanes.iter().any(|&lane| pose.meets(lane))
    }

    /// The ways to take a step that are of the right theme, and turn no room that must not turn.
    fn equivalents(
        &self,
        state: &SearchState<'k>,
        from: PathId,
        step: &'k CorridorStep,
    ) -> impl Iterator<Item = WayThrough> + Clone + use<'k> {
        let (kit, theme, socket) = (state.kit, self.theme, self.socket(from));
        step.equivalents.iter().copied().filter(move |equivalent| {
            kit.themes.get(theme).admits(equivalent.entry.template)
                && kit.joins.attach(socket, equivalent.entry).shape.is_allowed
        })
    }

    fn has_uses_left(&self, state: &SearchState<'k>, from: PathId, step: &'k CorridorStep) -> bool {
        let templates = self
            .equivalents(state, from, step)
            .map(|equivalent| equivalent.entry.template);
        let wanted = templates.filter(|&template| state.register(template) > 0.0);
        let left = wanted
            .map(|template| state.left(template))
            .max()
            .unwrap_or(0);
        let is_same = |pose: &Pose| {
            step.equivalents
                .iter()
                .any(|it| it.entry.template == pose.shape.template)
        };
        left == u32::MAX || self.poses(from).filter(is_same).count() < left as usize
    }

    /// Places the corridors of a path, starting at `doorway`, and returns the exit of the last one.
    /// Returns `None` if a corridor reaches its `max_count`. Some pieces are then already placed.
    pub fn build(
        &self,
        state: &mut SearchState<'k>,
        path: PathId,
        mut doorway: (RoomId, usize),
    ) -> Option<(RoomId, usize)> {
        let pieces: Vec<CorridorPiece> = self.pieces(path).collect();
        for CorridorPiece { from, step, .. } in pieces.into_iter().rev() {
            let mut equivalents: Vec<WayThrough> = self.equivalents(state, from, step).collect();
            if equivalents
                .iter()
                .any(|it| state.is_short(it.entry.template))
            {
                equivalents.retain(|it| state.is_short(it.entry.template));
            }
            let mut weights = state.weights(
                equivalents
                    .iter()
                    .map(|equivalent| equivalent.entry.template),
            );
            let way = equivalents[state.choose_by_weight(&mut weights)?];
            let pose = state.kit.joins.attach(self.socket(from), way.entry);
            let room = state
                .board
                .add_room(pose, (None, self.theme), Some(way.entry.doorway));
            state.board.add_door(doorway, (room, way.entry.doorway));
            doorway = (room, way.exit);
        }
        Some(doorway)
    }
}
