//! Searches over the stands of a board.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::Board;
use super::{Action, Move};
use crate::side_view::geometry::Point;

/// The stands that a search has found, a bit each.
pub(in crate::side_view) struct Found<'a> {
    board: &'a Board<'a>,
    bits: Vec<Cell<u64>>,
}

impl<'a> Found<'a> {
    fn new(board: &'a Board, start: Point) -> (Self, Option<Point>) {
        let bits = vec![Cell::new(0); board.words()];
        let found = Self { board, bits };
        let start = board
            .stand(start)
            .map(|_| start)
            .filter(|&own| found.add(own));
        (found, start)
    }

    /// Tells whether the stand is new.
    fn add(&self, stand: Point) -> bool {
        let (word, bit) = self.board.place(stand);
        self.bits[word].replace(self.bits[word].get() | bit) & bit == 0
    }

    /// Calls `visit` with each new stand that is one move away.
    fn spread(&self, from: Point, mut visit: impl FnMut(Point)) {
        let known = |feet| self.board.cut(feet, |word| self.bits[word].get());
        self.board.moves_but(from, known, |to, _| {
            if self.add(to) {
                visit(to);
            }
        });
    }

    pub fn has(&self, feet: Point) -> bool {
        let place = self.board.stand(feet).map(|_| self.board.place(feet));
        place.is_some_and(|(word, bit)| self.bits[word].get() & bit != 0)
    }
}

impl Board<'_> {
    /// The stands that can be reached from `start`.
    pub fn reached(&self, start: Point) -> Found<'_> {
        let (found, start) = Found::new(self, start);
        let mut open = Vec::from_iter(start);
        while let Some(from) = open.pop() {
            found.spread(from, |stand| open.push(stand));
        }
        found
    }

    /// Whether `goal` can be reached. It heads for the goal, so a yes is quick.
    pub fn connects(&self, start: Point, goal: Point) -> bool {
        let entry = |stand: Point| Reverse((stand.steps_to(goal), stand));
        let (found, start) = Found::new(self, start);
        let mut open = BinaryHeap::from_iter(start.map(entry));
        while let Some(Reverse((_, from))) = open.pop() {
            if from == goal {
                return true;
            }
            found.spread(from, |stand| open.push(entry(stand)));
        }
        false
    }

    /// The easiest way from `start` to `goal`: it walks where it can.
    pub fn route(&self, start: Point, goal: Point) -> Option<Vec<Move>> {
        let mut best: Vec<(u32, Option<Move>)> = vec![(u32::MAX, None); self.stand_count()];
        best[self.stand(start)?].0 = 0;
        let mut open = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((cost, from))) = open.pop() {
            if from == goal {
                let into = |feet| best[self.stand(feet)?].1;
                let mut route: Vec<_> =
                    std::iter::successors(into(goal), |step| into(step.from)).collect();
                route.reverse();
                return Some(route);
            }
            if cost > best[self.stand(from)?].0 {
                continue;
            }
            self.moves(from, |to, action| {
                let step = Move { from, to, action };
                let cost = cost + effort(step);
                if let Some(stand) = self.stand(to).filter(|&stand| cost < best[stand].0) {
                    best[stand] = (cost, Some(step));
                    open.push(Reverse((cost, to)));
                }
            });
        }
        None
    }
}

fn effort(step: Move) -> u32 {
    let extra = match step.action {
        Action::Walk => 0,
        Action::Fall | Action::Drop => 1,
        Action::Jump { lift, .. } => 2 + u32::from(lift),
        Action::Ride => 20,
    };
    step.from.steps_to(step.to) + extra
}
