//! The loop of context, filter, select and integrate.

use rand::Rng as _;

use super::occupancy::Occupancy;
use super::select::select;
use super::settings::Extender;
use super::stamp::{CellUse, HEADROOM, Stamp};
use crate::random::Rng;
use crate::side_view::geometry::{Point, Rect};
use crate::side_view::kit::Kit;
use crate::side_view::plan::{Placement, Plan};
use crate::side_view::spawn::Spawn;

/// The filter stops once it has this many candidates.
pub(super) const CANDIDATES: usize = 17;

pub(super) struct Growth<'a> {
    extender: &'a Extender,
    kit: &'a Kit,
    stamps: &'a [Stamp],
    pub occupancy: Occupancy,
    pub plan: Plan,
    unused: Vec<Point>,
    /// Anchors that took a chunk. One that took none is dropped, since the level only gets fuller.
    used: Vec<Point>,
    uses: Vec<u32>,
    /// The chunks that may be chosen, in the order that the last filter left them.
    order: Vec<usize>,
    /// No anchor is improvised left of this column.
    cursor: i32,
}

impl<'a> Growth<'a> {
    /// A level that holds only the ground of its start.
    pub fn new(extender: &'a Extender, kit: &'a Kit, stamps: &'a [Stamp], plan: Plan) -> Self {
        let pad = extender.pad();
        let mut growth = Self {
            extender,
            kit,
            stamps,
            occupancy: Occupancy::new(plan.bounds, pad, extender.density),
            plan,
            unused: Vec::new(),
            used: Vec::new(),
            uses: vec![0; stamps.len()],
            order: (0..stamps.len())
                .filter(|&i| stamps[i].weight > 0.0)
                .collect(),
            cursor: pad,
        };
        let row = extender.ground_row();
        growth.add_pad(0..pad, row, Spawn::START, 2);
        growth.unused.push(Point::new(pad - 1, row - 1));
        growth
    }

    /// Extends the level until it is full, then adds its exit.
    pub fn run(&mut self, rng: &mut Rng) {
        loop {
            if self.unused.is_empty() {
                std::mem::swap(&mut self.unused, &mut self.used);
            }
            let improvised = self.unused.is_empty();
            let context = if improvised {
                let Some(context) = self.improvise(rng) else {
                    break;
                };
                context
            } else {
                let index = rng.random_range(0..self.unused.len());
                self.unused.swap_remove(index)
            };
            let candidates = self.filter(rng, context, improvised);
            let weights = candidates
                .iter()
                .map(|&(i, _)| (self.stamps[i].weight, self.uses[i]));
            if let Some(chosen) = select(rng, weights, self.extender.boredom) {
                self.integrate(candidates[chosen], context);
            }
        }
        self.add_exit();
    }

    /// Chunks that fit with one of their anchors on `context`, each with its offset.
    pub fn filter(
        &mut self,
        rng: &mut Rng,
        context: Point,
        improvised: bool,
    ) -> Vec<(usize, Point)> {
        let has_floor = improvised || self.occupancy.has_floor(context);
        let mut candidates = Vec::new();
        for tried in 0..self.order.len() {
            let drawn = rng.random_range(tried..self.order.len());
            self.order.swap(tried, drawn);
            let index = self.order[tried];
            let stamp = &self.stamps[index];
            // One candidate a chunk, so that many anchors do not outweigh its frequency.
            let (head, tail) = stamp
                .anchors
                .split_at(rng.random_range(0..stamp.anchors.len()));
            let anchors = tail.iter().chain(head);
            let standing = anchors.filter(|anchor| has_floor || anchor.has_floor);
            let mut offsets = standing.map(|anchor| context - anchor.cell);
            candidates.extend(
                offsets
                    .find(|&at| self.occupancy.fits(stamp, at))
                    .map(|at| (index, at)),
            );
            if candidates.len() == CANDIDATES {
                break;
            }
        }
        candidates
    }

    fn integrate(&mut self, (scene, cell): (usize, Point), context: Point) {
        let iteration = self.plan.pieces.len();
        for spawn in &self.kit.pieces[scene].spawns {
            let spawn = spawn.clone().placed(iteration, cell);
            let is_taken = |own| self.occupancy.uses.get(own) == Some(CellUse::Item);
            if !spawn.rect().cells().any(is_taken) {
                self.plan.spawns.push(spawn);
            }
        }
        self.plan.pieces.push(Placement {
            scene,
            cell,
            iteration,
        });
        self.occupancy.add(&self.stamps[scene], cell);
        self.uses[scene] += 1;
        let anchors = self.stamps[scene].anchors.iter().map(|own| own.cell + cell);
        self.unused.extend(anchors.filter(|&own| own != context));
        self.used.push(context);
    }

    /// An anchor in the next stretch that has no ground, about level with the ground before it.
    fn improvise(&mut self, rng: &mut Rng) -> Option<Point> {
        let surface = &self.occupancy.surface[..self.occupancy.open.size.x as usize];
        let stretch = self.extender.jump.length as usize + 1;
        let mut ahead = surface.get(self.cursor as usize..)?.windows(stretch);
        let x = self.cursor + ahead.position(|own| own.iter().all(Option::is_none))? as i32;
        self.cursor = x + 1;
        let row = surface[x as usize - 1].unwrap_or(self.extender.ground_row());
        Some(Point::new(x, row - 1 + rng.random_range(0..=1)))
    }

    /// Ground from the level's right edge back towards the last chunk, as far as there is room.
    fn add_exit(&mut self) {
        let Point { x: end, y: height } = self.plan.bounds.size;
        let pad = self.extender.pad();
        let before = self.occupancy.surface.iter().rev().flatten().next();
        let row = before.copied().unwrap_or(self.extender.ground_row());
        let top = (row - self.extender.jump.body.y).max(0);
        let is_unclaimed = |&x: &i32| {
            let column = &self.occupancy.uses.column(x)[top as usize..height as usize];
            column
                .iter()
                .all(|&own| matches!(own, CellUse::Free | CellUse::Air))
        };
        let reach = (end - 4 * pad).max(0)..end - pad;
        let left = reach
            .rev()
            .take_while(is_unclaimed)
            .last()
            .unwrap_or(end - pad);
        let exit = end - 2 - self.extender.jump.body.x;
        self.add_pad(left..end, row, Spawn::EXIT, exit);
    }

    fn add_pad(&mut self, columns: std::ops::Range<i32>, row: i32, kind: &str, x: i32) {
        let (body, width) = (self.extender.jump.body, columns.len() as i32);
        let ground = Rect::new(columns.start, row, width, self.plan.bounds.size.y - row);
        let headroom = Point::new(width, body.y + HEADROOM);
        let air = Rect::standing(ground.cell.moved(0, -1), headroom);
        for (rect, own) in [(ground, CellUse::Ground), (air, CellUse::Air)] {
            rect.cells()
                .for_each(|cell| self.occupancy.claim(cell, own));
        }
        self.plan.ground.push(ground);
        let spawn = Spawn::new(kind, Point::new(x, row - 1)).sized(body);
        self.plan.spawns.push(spawn);
    }
}
