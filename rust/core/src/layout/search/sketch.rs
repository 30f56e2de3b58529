//! A rough place for each room of a cluster, at which its chains aim.
//!
//! Without it, a room that suits its own chain is often turned the wrong way for the next.

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::graph_drawing;
use super::state::Site;
use super::tuning::{MOST_SKETCHED, SKETCH_SCALES};
use crate::Cell;
use crate::layout::kit::{Pose, Socket, distance};
use crate::layout::plan::{Chain, Plan, StopId};
use crate::region::Region;

/// Places are in half cells, at height 0.
#[derive(Default)]
pub(super) struct Sketch {
    span: i32,
    numbers: FxHashMap<StopId, usize>,
    stops: Vec<StopId>,
    neighbours: Vec<Vec<usize>>,
    places: Vec<Cell>,
}

impl Sketch {
    /// Sketches the cluster that begins with the chain `first`, around its placed rooms: its entry,
    /// or the pinned ones.
    pub fn new(site: &mut Site, plan: &Plan, first: &Chain) -> Self {
        let mut placed: Vec<StopId> = plan.pinned().collect();
        if !plan.is_start(first.entry) || placed.is_empty() {
            placed = vec![first.entry];
        }
        let mut sketch = Self {
            span: site.kit.joins.span,
            ..Self::default()
        };
        placed.iter().for_each(|&stop| _ = sketch.number(stop));
        for chain in std::iter::once(first).chain(plan.chains_after(first)) {
            for pair in chain.stops[..=chain.laid].windows(2) {
                let [a, b] = [pair[0], pair[1]].map(|stop| sketch.number(stop));
                sketch.neighbours[a].push(b);
                sketch.neighbours[b].push(a);
            }
        }
        if sketch.stops.len() > MOST_SKETCHED {
            return Self::default();
        }
        site.steps += sketch.stops.len().pow(2) / 8;
        let entry = site.board.room_of(placed[0]);
        let (pose, used) = (site.board.pose(entry), site.board.open[entry.0]);
        let scale = f64::from(2 * sketch.span) * SKETCH_SCALES[site.restarts.min(2)];
        let point = |&stop: &StopId| {
            let offset = middle(site.board.pose(site.board.room_of(stop))) - middle(pose);
            [offset.x, offset.z].map(|it| f64::from(it) / scale)
        };
        let fixed: Vec<graph_drawing::Point> = placed.iter().map(point).collect();
        let points = graph_drawing::draw(&sketch.neighbours, &fixed, &mut site.rng);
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
                + sketch.crowding(site, pose)
                + site.rng.random_range(0..=sketch.span / 2);
            if cost < best.0 {
                best = (cost, std::mem::take(&mut sketch.places));
            }
        }
        sketch.places = best.1;
        sketch
    }

    fn number(&mut self, stop: StopId) -> usize {
        *self.numbers.entry(stop).or_insert_with(|| {
            self.stops.push(stop);
            self.neighbours.push(Vec::new());
            self.stops.len() - 1
        })
    }

    /// The cost of the places that are taken already, or out of bounds.
    fn crowding(&self, site: &Site, entry: Pose) -> i32 {
        let reach = Cell::new(self.span / 2, 0, self.span / 2);
        let is_taken = |place: &&Cell| {
            let centre = Cell::new(place.x / 2, entry.socket(0).cell.y, place.z / 2);
            let plot = Region::between(centre - reach, centre + reach);
            !site.board.limits.holds(plot)
                || site
                    .board
                    .taken_in(plot)
                    .any(|it| !entry.bounds().holds(it))
                || site.lanes.iter().any(|lane| lane.meets(plot))
        };
        4 * self.span * self.places[1..].iter().filter(is_taken).count() as i32
    }

    /// How far a room lies from its place, and its spare doorways from the places of its
    /// neighbours other than `joined`.
    pub fn cost(&self, stop: StopId, pose: Pose, used: u64, joined: &[StopId]) -> i32 {
        let Some(&own) = self.numbers.get(&stop) else {
            return 0;
        };
        let spare = pose.spare(used);
        let others = self.neighbours[own]
            .iter()
            .filter(|&&it| !joined.contains(&self.stops[it]));
        let ways = others.filter_map(|&other| {
            spare
                .clone()
                .map(|it| self.miss(pose.socket(it), other))
                .min()
        });
        distance(middle(pose), self.places[own]) + ways.sum::<i32>()
    }

    /// How far the room behind a doorway would lie from the place of `stop`.
    pub fn cost_behind(&self, socket: Socket, stop: StopId) -> i32 {
        self.numbers
            .get(&stop)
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
