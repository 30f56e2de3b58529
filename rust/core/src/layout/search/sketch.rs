//! A rough place for each room of a cluster, at which its chains aim.
//!
//! Without it, a room that suits its own chain is often turned the wrong way for the next.

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::graph_drawing;
use super::state::SearchState;
use super::tuning::{MOST_SKETCHED, SKETCH_SCALES};
use crate::Cell;
use crate::layout::kit::{Pose, Socket, distance};
use crate::layout::plan::{Chain, Plan, PlanNodeId};
use crate::region::Region;

/// Places are in half cells, at height 0.
#[derive(Default)]
pub(super) struct Sketch {
    span: i32,
    numbers: FxHashMap<PlanNodeId, usize>,
    plan_nodes: Vec<PlanNodeId>,
    neighbours: Vec<Vec<usize>>,
    places: Vec<Cell>,
}

impl Sketch {
    /// Sketches the cluster that begins with the chain `first`, around its placed rooms: its entry,
    /// or the pinned ones. In a repair, the places are those that the rooms had.
    pub fn new(state: &mut SearchState, plan: &Plan, first: &Chain) -> Self {
        let mut placed: Vec<PlanNodeId> = plan.pinned().collect();
        if !plan.is_start(first.entry) || placed.is_empty() {
            placed = vec![first.entry];
        }
        let mut sketch = Self {
            span: state.kit.joins.span,
            ..Self::default()
        };
        placed
            .iter()
            .for_each(|&plan_node| _ = sketch.number(plan_node));
        for chain in std::iter::once(first).chain(plan.chains_after(first)) {
            for pair in chain.plan_nodes[..=chain.laid].windows(2) {
                let [a, b] = [pair[0], pair[1]].map(|plan_node| sketch.number(plan_node));
                sketch.neighbours[a].push(b);
                sketch.neighbours[b].push(a);
            }
        }
        let saved = sketch.plan_nodes.iter().map(|&it| {
            Some(Cell {
                y: 0,
                ..plan.saved_place(it)?
            })
        });
        if let Some(places) = saved
            .collect::<Option<_>>()
            .filter(|_| plan.pinned().next().is_some())
        {
            return Self { places, ..sketch };
        } else if sketch.plan_nodes.len() > MOST_SKETCHED {
            return Self::default();
        }
        state.steps += sketch.plan_nodes.len().pow(2) / 8;
        let entry = state.board.room_of(placed[0]);
        let (pose, used) = (state.board.pose(entry), state.board.open[entry.0]);
        let scale = f64::from(2 * sketch.span) * SKETCH_SCALES[state.restarts.min(2)];
        let point = |&plan_node: &PlanNodeId| {
            let offset = middle(state.board.pose(state.board.room_of(plan_node))) - middle(pose);
            [offset.x, offset.z].map(|it| f64::from(it) / scale)
        };
        let fixed: Vec<graph_drawing::Point> = placed.iter().map(point).collect();
        let points = graph_drawing::draw(&sketch.neighbours, &fixed, &mut state.rng);
        let mut best = (i32::MAX, Vec::new());
        for symmetry in 0..if placed.len() == 1 { 8 } else { 1 } {
            let place = |point: &graph_drawing::Point| {
                let along = |axis: usize| {
                    let sign = if symmetry >> (axis + 1) & 1 == 1 {
                        -1.0
                    } else {
                        1.0
                    };
                    (point[axis ^ (symmetry & 1)] * sign * scale) as i32
                };
                middle(pose) + Cell::new(along(0), 0, along(1))
            };
            sketch.places = points.iter().map(place).collect();
            let cost = sketch.cost(placed[0], pose, used, &[])
                + sketch.crowding(state, pose)
                + state.rng.random_range(0..=sketch.span / 2);
            if cost < best.0 {
                best = (cost, std::mem::take(&mut sketch.places));
            }
        }
        sketch.places = best.1;
        sketch
    }

    fn number(&mut self, plan_node: PlanNodeId) -> usize {
        *self.numbers.entry(plan_node).or_insert_with(|| {
            self.plan_nodes.push(plan_node);
            self.neighbours.push(Vec::new());
            self.plan_nodes.len() - 1
        })
    }

    /// The cost of the places that are taken already, or out of bounds.
    fn crowding(&self, state: &SearchState, entry: Pose) -> i32 {
        let reach = Cell::new(self.span / 2, 0, self.span / 2);
        let is_taken = |place: &&Cell| {
            let centre = Cell::new(place.x / 2, entry.socket(0).cell.y, place.z / 2);
            let plot = Region::between(centre - reach, centre + reach);
            !state.board.limits.holds(plot)
                || state
                    .board
                    .taken_in(plot)
                    .any(|it| !entry.extent().holds(it))
                || state.lanes.iter().any(|lane| lane.meets(plot))
        };
        4 * self.span * self.places[1..].iter().filter(is_taken).count() as i32
    }

    /// How far a room lies from its place, and its spare doorways from the places of its
    /// neighbours other than `joined`.
    pub fn cost(&self, plan_node: PlanNodeId, pose: Pose, used: u64, joined: &[PlanNodeId]) -> i32 {
        let Some(&own) = self.numbers.get(&plan_node) else {
            return 0;
        };
        let spare = pose.spare(used);
        let others = self.neighbours[own]
            .iter()
            .filter(|&&it| !joined.contains(&self.plan_nodes[it]));
        let ways = others.filter_map(|&other| {
            spare
                .clone()
                .map(|it| self.miss(pose.socket(it), other))
                .min()
        });
        distance(middle(pose), self.places[own]) + ways.sum::<i32>()
    }

    /// How far the room behind a doorway would lie from the place of `plan_node`.
    pub fn cost_behind(&self, socket: Socket, plan_node: PlanNodeId) -> i32 {
        self.numbers
            .get(&plan_node)
            .map_or(0, |&number| self.miss(socket, number))
    }

    fn miss(&self, socket: Socket, number: usize) -> i32 {
        let ahead = Cell {
            y: 0,
            ..socket.cell
        } * 2
            + socket.side.step() * (self.span + 1);
        distance(ahead, self.places[number])
    }
}

fn middle(pose: Pose) -> Cell {
    let Region { min, max } = pose.bounds();
    Cell { y: 0, ..min + max }
}
