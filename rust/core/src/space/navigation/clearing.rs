//! Where in one room an agent fits.

use rustc_hash::FxHashMap;

use super::Agent;
use super::lattice::{Lattice, Patch};
use super::solids::{Hull, Solids, slice};
use crate::space::template::terrain_of;
use crate::space::{Floor, Template};
use crate::{Cell, Side};

/// Anything lower than this share of an agent's height is stepped over.
const CLIMB: f32 = 1.0 / 6.0;
/// An agent may come this much nearer than its radius, so that rounding takes no square away.
const SLACK: f32 = 1e-3;

/// A cell, with a bit for each square that is free: a row for each Z.
struct Plot {
    cell: Cell,
    stairs: Option<Side>,
    rows: Vec<u16>,
}

struct Clearing {
    agent: Agent,
    lattice: Lattice,
    plots: Vec<Plot>,
    by_column: FxHashMap<[i32; 2], Vec<usize>>,
}

/// The rectangles on which the agent fits, while the doorways in `open` are in use.
pub(super) fn of(
    room: &Template,
    open: u64,
    solids: &Solids,
    agent: Agent,
    lattice: Lattice,
) -> Vec<Patch> {
    let terrain = terrain_of(room.spec(), room.tiles(open));
    let doorways = (room.doorways().iter().enumerate()).filter(|(n, _)| open >> n & 1 == 1);
    let exits: Vec<(Cell, Side)> = doorways
        .flat_map(|(_, doorway)| doorway.threshold().map(|cell| (cell, doorway.side)))
        .collect();
    let mut starts = (exits.iter().map(|(cell, _)| cell)).chain(room.floor().cells());
    let Some(&start) = starts.find(|&&cell| terrain.is_walkable(cell)) else {
        return Vec::new();
    };
    let floor = Floor::flood(terrain, start);

    let mut clearing = Clearing::new(&floor, agent, lattice);
    for (number, &cell) in floor.cells().iter().enumerate() {
        for (side, step) in Side::ALL.into_iter().zip(floor.neighbours(number)) {
            if step.is_none() && !exits.contains(&(cell, side)) {
                clearing.keep_off(&clearing.fence(cell, floor.stairs(cell), side));
            }
        }
    }
    let of_tiles = (room.tiles(open)).flat_map(|tile| solids.of_tile(room.spec(), tile));
    for hull in of_tiles.chain(solids.others.iter().cloned()) {
        clearing.keep_off(&hull);
    }
    clearing.patches()
}

impl Clearing {
    fn new(floor: &Floor, agent: Agent, lattice: Lattice) -> Self {
        let mut by_column = FxHashMap::<_, Vec<_>>::default();
        let mut plots = Vec::new();
        for (number, &cell) in floor.cells().iter().enumerate() {
            by_column.entry([cell.x, cell.z]).or_default().push(number);
            plots.push(Plot {
                cell,
                stairs: floor.stairs(cell),
                rows: vec![(1 << lattice.squares) - 1; lattice.squares as usize],
            });
        }
        Self {
            agent,
            lattice,
            plots,
            by_column,
        }
    }

    /// A panel along a side of a cell that cannot be crossed, be it a wall or a ledge.
    fn fence(&self, cell: Cell, stairs: Option<Side>, side: Side) -> Hull {
        let height = self.agent.height.min(self.lattice.cell[1]);
        let post = |along: i32| {
            let offset = (side.step() + side.right().step() * along) * self.lattice.squares;
            let foot = self.lattice.on_ground(cell, stairs, offset.x, offset.z);
            let [x, y, z] = self.lattice.position(foot);
            [[x, y, z], [x, y + height, z]]
        };
        [post(-1), post(1)].concat()
    }

    fn keep_off(&mut self, hull: &[[f32; 3]]) {
        let Some(extent) = slice(hull, f32::MIN, f32::MAX) else {
            return;
        };
        let [columns, rows] = [0, 1].map(|axis| {
            let size = self.lattice.cell[2 * axis];
            let cell = |at: f32| (at / size).round() as i32;
            cell(extent[axis][0] - self.agent.radius)..=cell(extent[axis][1] + self.agent.radius)
        });
        let area = columns.size_hint().0.saturating_mul(rows.size_hint().0);
        let near: Vec<usize> = if area > self.plots.len() {
            (0..self.plots.len()).collect()
        } else {
            let places = columns.flat_map(|x| rows.clone().map(move |z| [x, z]));
            (places.filter_map(|place| self.by_column.get(&place)))
                .flatten()
                .copied()
                .collect()
        };
        for number in near {
            self.plots[number].keep_off(hull, self.agent, self.lattice);
        }
    }

    /// Merges the free squares of each plane into rectangles.
    fn patches(&self) -> Vec<Patch> {
        let plane = |plot: &&Plot| {
            let climb = plot.stairs.map_or(Cell::default(), Side::step);
            let along = climb.x * plot.cell.x + climb.z * plot.cell.z;
            (plot.stairs, plot.cell.y - along)
        };
        let mut plots: Vec<&Plot> = self.plots.iter().collect();
        plots.sort_by_key(plane);
        let planes = plots.chunk_by(|a, b| plane(a) == plane(b));
        planes.flat_map(|plots| self.merge(plots)).collect()
    }

    /// Each run of free squares in a row joins the one before it, if the two are alike.
    fn merge(&self, plots: &[&Plot]) -> Vec<Patch> {
        let (lattice, first) = (self.lattice, plots[0]);
        let mut squares: Vec<[i32; 2]> = Vec::new();
        for plot in plots {
            let corner = (plot.cell - first.cell) * lattice.squares;
            for (z, row) in (0..).zip(&plot.rows) {
                let free = (0..lattice.squares).filter(|x| row >> x & 1 == 1);
                squares.extend(free.map(|x| [corner.z + z, corner.x + x]));
            }
        }
        squares.sort_unstable();
        let rows = squares.chunk_by(|a, b| *b == [a[0], a[1] + 1]);
        let mut runs: Vec<[i32; 3]> = rows
            .map(|run| [run[0][1], run[0][1] + run.len() as i32, run[0][0]])
            .collect();
        runs.sort_unstable();
        let patch = |runs: &[[i32; 3]]| {
            let [west, east, north] = runs[0];
            let south = north + runs.len() as i32;
            let point = |square: i32| 2 * square - lattice.squares;
            [[west, north], [east, north], [east, south], [west, south]]
                .map(|[x, z]| lattice.on_ground(first.cell, first.stairs, point(x), point(z)))
        };
        let rectangles = runs.chunk_by(|a, b| *b == [a[0], a[1], a[2] + 1]);
        rectangles.map(patch).collect()
    }
}

impl Plot {
    fn keep_off(&mut self, hull: &[[f32; 3]], agent: Agent, lattice: Lattice) {
        let squares = lattice.squares;
        let all = (1 << squares) - 1;
        // Stairs are taken a step at a time, as [columns, rows], since each has its own height.
        let steps = if self.stairs.is_some() { squares } else { 1 };
        for step in 0..steps {
            let offset = 2 * step + 1 - squares;
            let (own, run) = match self.stairs.map(Side::step) {
                None => ([all, all], f32::INFINITY),
                Some(climb) if climb.x != 0 => ([1 << step, all], lattice.cell[0]),
                Some(_) => ([all, 1 << step], lattice.cell[2]),
            };
            let ground =
                lattice.position(lattice.on_ground(self.cell, self.stairs, offset, offset))[1];
            let low = ground + CLIMB * agent.height + agent.radius * lattice.cell[1] / run;
            let Some(extent) = slice(hull, low, low.max(ground + agent.height)) else {
                continue;
            };
            let [columns, rows] =
                [0, 1].map(|axis| own[axis] & self.touched(axis, extent[axis], agent, lattice));
            for (z, row) in self.rows.iter_mut().enumerate() {
                if rows >> z & 1 == 1 {
                    *row &= !columns;
                }
            }
        }
    }

    /// The squares along X (0) or Z (1) on which the agent would touch what spans `low` to `high`.
    fn touched(&self, axis: usize, [low, high]: [f32; 2], agent: Agent, lattice: Lattice) -> u16 {
        let size = lattice.cell[2 * axis];
        let middle = [self.cell.x, self.cell.z][axis] as f32 * size;
        let half = size / (2 * lattice.squares) as f32;
        let is_touched = |&square: &i32| {
            let offset = 2 * square + 1 - lattice.squares;
            // The middle square counts as a line, so an agent that only just fits still has a way.
            let reach = (agent.radius - SLACK).max(SLACK) + if offset == 0 { 0.0 } else { half };
            let at = middle + offset as f32 * half;
            at + reach > low && at - reach < high
        };
        let squares = (0..lattice.squares).filter(is_touched);
        squares.fold(0, |bits, square| bits | 1 << square)
    }
}
