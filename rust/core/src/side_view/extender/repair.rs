//! Adds platforms where the player cannot go on, or cannot get back out.

use rand::Rng as _;

use crate::random::Rng;
use crate::side_view::geometry::{Point, Rect};
use crate::side_view::kit::Kit;
use crate::side_view::plan::Plan;
use crate::side_view::platforms::bridge;
use crate::side_view::spawn::Spawn;
use crate::side_view::verify::{Arcs, Board, Graph};

const ROUNDS: u32 = 24;
/// After each run of this many rounds, the chunks at the problems that are left are taken out.
const PATIENCE: u32 = 6;
/// The weights of the gaps in a repair: easy ones, within every jump model's reach.
const GAPS: [f64; 2] = [0.0, 1.0];
/// How many columns to each side are searched for the other end of a repair.
const NEARBY: i32 = 16;
/// How much farther a stand counts as if there is a wall in the way.
const WALLED: u32 = 30;

/// What is still wrong after the repairs.
pub(super) enum RouteProblem {
    /// The player gets no farther than this.
    Blocked(Point),
    /// The exit can be reached, but not from this stand, which the player can get to.
    DeadEnd(Point),
}

pub(super) fn repair(
    rng: &mut Rng,
    kit: &Kit,
    arcs: &Arcs,
    plan: &mut Plan,
) -> Option<RouteProblem> {
    let mut round = 0;
    let mut last: Option<(Board, Graph)> = None;
    loop {
        let board = Board::new(arcs, &plan.terrain(kit), &plan.spawns);
        let [start, exit] = [Spawn::START, Spawn::EXIT].map(|kind| {
            let spawn = plan.spawns.iter().find(|spawn| spawn.kind == kind);
            spawn.and_then(|spawn| board.stand(spawn.cell))
        });
        let Some((start, exit)) = start.zip(exit) else {
            return Some(RouteProblem::Blocked(Point::default()));
        };
        let mut pass = RepairPass {
            board: &board,
            // A long level takes more rounds, so a round must not search all of it again.
            graph: match &last {
                Some((old, graph)) => graph.updated(old, &board),
                None => Graph::new(&board),
            },
            rng,
            round: round % PATIENCE,
            links: Vec::new(),
        };
        let problem = pass.problem(start, exit)?;
        round += 1;
        if round == ROUNDS {
            return Some(problem);
        }
        let RepairPass { graph, links, .. } = pass;
        let (_, graph) = last.insert((board, graph));
        let links = links
            .iter()
            .map(|link| link.map(|stand| graph.stands[stand]));
        if round % PATIENCE == 0 {
            take_out(kit, plan, links);
            continue;
        }
        for link in links {
            let platforms = bridge(rng, link, &GAPS, &arcs.model);
            let inside = platforms.into_iter().filter(|&p| plan.bounds.encloses(p));
            plan.platforms.extend(inside);
        }
    }
}

/// Removes the chunks and platforms between the ends of each link, which leaves a gap to bridge.
/// Growing the whole level again would not do: a long one has such a place nearly every time.
fn take_out(kit: &Kit, plan: &mut Plan, links: impl Iterator<Item = [Point; 2]>) {
    let mut is_cleared = vec![false; plan.bounds.size.x as usize];
    for x in links.flat_map(|ends| Rect::around(ends).columns()) {
        is_cleared[x as usize] = true;
    }
    let stays = |rect: Rect| {
        !rect
            .columns()
            .any(|x| is_cleared.get(x as usize) == Some(&true))
    };
    plan.platforms.retain(|&platform| stays(platform));
    let mut numbers = Vec::new();
    for mut piece in std::mem::take(&mut plan.pieces) {
        let is_kept = stays(kit.shapes[piece.scene].matter.rect.moved(piece.cell));
        piece.iteration = plan.pieces.len();
        numbers.push(is_kept.then_some(piece.iteration));
        plan.pieces.extend(is_kept.then_some(piece));
    }
    plan.spawns.retain_mut(|spawn| {
        let Some(piece) = spawn.piece else {
            return true;
        };
        spawn.piece = numbers[piece];
        spawn.piece.is_some()
    });
}

/// One pass over the level. It goes on past each problem as if that were already repaired, so a
/// long level needs no more passes than a short one.
struct RepairPass<'a> {
    board: &'a Board<'a>,
    graph: Graph,
    rng: &'a mut Rng,
    round: u32,
    /// The pairs of stands to join.
    links: Vec<[usize; 2]>,
}

impl RepairPass<'_> {
    fn problem(&mut self, start: usize, exit: usize) -> Option<RouteProblem> {
        let count = self.graph.stands.len();
        let mut problem = None;
        let mut reached = vec![false; count];
        let mut farthest = self.graph.onward.flood(start, &mut reached);
        while !reached[exit] {
            let edge = self.graph.stands[farthest];
            problem.get_or_insert(RouteProblem::Blocked(edge));
            let beyond = self.nearest(farthest, |stand, own| !reached[stand] && own.x > edge.x);
            let to = beyond.unwrap_or(if farthest < exit { farthest + 1 } else { exit });
            let from = self.nearest(to, |stand, _| reached[stand]);
            self.links.push([from.unwrap_or(farthest), to]);
            farthest = farthest.max(self.graph.onward.flood(to, &mut reached));
        }
        if problem.is_some() {
            return problem;
        }

        let mut hopeful = vec![false; count];
        self.graph.backward.flood(exit, &mut hopeful);
        for stand in (0..count).rev() {
            if reached[stand] && !hopeful[stand] {
                problem.get_or_insert(RouteProblem::DeadEnd(self.graph.stands[stand]));
                // The way out starts at the bottom, which all the rest of a pit can get to.
                let bottom = self.lowest_beside(stand, |own| reached[own] && !hopeful[own]);
                let out = self.nearest(bottom, |own, _| hopeful[own]);
                self.links.extend(out.map(|out| [bottom, out]));
                self.graph.backward.flood(bottom, &mut hopeful);
            }
        }
        problem
    }

    fn nearby(&self, stand: usize) -> std::ops::Range<usize> {
        let stands = &self.graph.stands;
        let x = stands[stand].x;
        stands.partition_point(|s| s.x < x - NEARBY)..stands.partition_point(|s| s.x <= x + NEARBY)
    }

    fn lowest_beside(&self, stand: usize, test: impl Fn(usize) -> bool) -> usize {
        let passing = self.nearby(stand).filter(|&own| test(own));
        passing
            .max_by_key(|&own| self.graph.stands[own].y)
            .unwrap_or(stand)
    }

    /// Later rounds judge distance ever more loosely, so that a failed repair is not repeated.
    fn nearest(&mut self, stand: usize, test: impl Fn(usize, Point) -> bool) -> Option<usize> {
        let stands = &self.graph.stands;
        let passing = self.nearby(stand).filter(|&own| test(own, stands[own]));
        passing.min_by_key(|&own| {
            let ends = [stands[own], stands[stand]];
            let distance = ends[0].steps_to(ends[1]) + self.rng.random_range(0..=4 * self.round);
            distance + if is_open(self.board, ends) { 0 } else { WALLED }
        })
    }
}

/// Whether the body is free to go straight up from the lower end, then across to the higher.
fn is_open(board: &Board, [a, b]: [Point; 2]) -> bool {
    let (high, low) = if a.y < b.y { (a, b) } else { (b, a) };
    let corner = Point::new(low.x, high.y);
    let legs = [low, high].map(|end| Rect::around([end, corner]));
    legs.into_iter()
        .flat_map(Rect::cells)
        .all(|feet| board.is_clear(feet))
}
