//! A level that is known to be finishable.

use std::sync::Arc;

use super::geometry::{Point, Rect};
use super::kit::Kit;
use super::paint;
use super::piece::Painted;
use super::plan::Plan;
use super::spawn::Spawn;
use super::verify::{Arcs, Board, Graph, Move};

/// Every exit of it can be reached from its start.
#[derive(Clone, Debug)]
pub struct Level {
    pub(super) kit: Arc<Kit>,
    pub(super) plan: Plan,
    pub(super) warnings: Vec<String>,
}

impl Level {
    pub(super) fn is_finishable(&self) -> bool {
        self.cells_of(Spawn::START).count() == 1
            && self.exits().next().is_some()
            && self.search(|board| {
                let reached = board.reached(self.start());
                self.exits().all(|exit| reached.has(exit))
            })
    }

    pub fn kit(&self) -> &Kit {
        &self.kit
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// What was corrected on the way, such as a misplaced start.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The cells that a placed room or chunk covers.
    pub fn piece_rect(&self, piece: usize) -> Rect {
        let placement = self.plan.pieces[piece];
        let own = self.kit.shapes[placement.scene].matter.rect;
        own.moved(placement.cell)
    }

    pub fn start(&self) -> Point {
        self.cells_of(Spawn::START).next().unwrap_or_default()
    }

    pub fn exits(&self) -> impl Iterator<Item = Point> {
        self.cells_of(Spawn::EXIT)
    }

    /// The easiest way between two cells in which the player can stand, if there is one.
    pub fn route(&self, from: Point, to: Point) -> Option<Vec<Move>> {
        self.search(|board| board.route(from, to))
    }

    /// The cells that the player can reach and stand in, but from which no exit can be reached.
    pub fn dead_ends(&self) -> Vec<Point> {
        self.search(|board| {
            let graph = Graph::new(board);
            let mut reached = vec![false; graph.stands.len()];
            let mut hopeful = reached.clone();
            if let Some(start) = board.stand(self.start()) {
                graph.onward.flood(start, &mut reached);
            }
            for exit in self.exits().filter_map(|exit| board.stand(exit)) {
                graph.backward.flood(exit, &mut hopeful);
            }
            let stuck = (0..reached.len()).filter(|&stand| reached[stand] && !hopeful[stand]);
            stuck.map(|stand| graph.stands[stand]).collect()
        })
    }

    /// Calls `visit` with every tile, layer by layer, with terrains joined up.
    pub fn paint(&self, visit: impl FnMut(Painted)) {
        paint::paint(&self.kit, &self.plan, visit);
    }

    fn cells_of(&self, kind: &str) -> impl Iterator<Item = Point> {
        let spawns = self.plan.spawns.iter();
        spawns.filter(move |s| s.kind == kind).map(|s| s.cell)
    }

    fn search<T>(&self, question: impl FnOnce(&Board) -> T) -> T {
        let arcs = Arcs::new(self.plan.jump);
        let terrain = self.plan.terrain(&self.kit);
        question(&Board::new(&arcs, &terrain, &self.plan.spawns))
    }
}
