//! Searches over the stands of a board.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Action, Board, Move};
use crate::side_view::Point;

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

/// Every move of a board, for the questions that also look backwards.
pub(in crate::side_view) struct Graph {
    /// By number, and therefore sorted.
    pub stands: Vec<Point>,
    pub onward: Links,
    pub backward: Links,
}

/// The stands that each stand leads to.
pub(in crate::side_view) struct Links {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    pub fn new(board: &Board) -> Self {
        let stands: Vec<_> = board.stands().collect();
        let mut pairs = Vec::new();
        for (number, &from) in stands.iter().enumerate() {
            board.moves(from, |to, _| {
                pairs.extend(board.stand(to).map(|to| (number as u32, to as u32)));
            });
        }
        let reversed = pairs.iter().map(|&(from, to)| (to, from));
        Self {
            onward: Links::new(stands.len(), pairs.iter().copied()),
            backward: Links::new(stands.len(), reversed),
            stands,
        }
    }
}

impl Links {
    fn new(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0_u32; count + 1];
        for (from, _) in pairs.clone() {
            starts[from as usize] += 1;
        }
        for index in 1..=count {
            starts[index] += starts[index - 1];
        }
        let mut targets = vec![0; starts[count] as usize];
        for (from, to) in pairs {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    /// Marks all that `start` leads to, and returns the highest number that it marked.
    pub fn flood(&self, start: usize, marked: &mut [bool]) -> usize {
        let mut open = vec![start];
        let mut highest = start;
        marked[start] = true;
        while let Some(from) = open.pop() {
            highest = highest.max(from);
            for &to in &self.targets[self.starts[from] as usize..self.starts[from + 1] as usize] {
                if !std::mem::replace(&mut marked[to as usize], true) {
                    open.push(to as usize);
                }
            }
        }
        highest
    }
}
