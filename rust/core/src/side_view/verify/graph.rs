//! Every move of a board, for the questions that also look backwards.

use super::board::Board;
use crate::side_view::geometry::Point;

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
        Self::build(board, |from, visit| board.moves(from, |to, _| visit(to)))
    }

    /// The graph of `board`, given that this is the graph of `old`, which has the same bounds.
    /// Only the moves near a difference are searched for again.
    pub fn updated(&self, old: &Board, board: &Board) -> Self {
        let changes = board.changed_columns(old);
        let reach = board.arcs.model.length + 1;
        Self::build(board, |from, visit| {
            let next = changes.partition_point(|&x| x < from.x - reach);
            let is_as_before = changes.get(next).is_none_or(|&x| x > from.x + reach);
            match old.stand(from).filter(|_| is_as_before) {
                Some(number) => self.onward.of(number).for_each(|to| visit(self.stands[to])),
                None => board.moves(from, |to, _| visit(to)),
            }
        })
    }

    fn build(board: &Board, moves: impl Fn(Point, &mut dyn FnMut(Point))) -> Self {
        let stands: Vec<_> = board.stands().collect();
        let mut pairs = Vec::new();
        for (number, &from) in stands.iter().enumerate() {
            moves(from, &mut |to| {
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

    pub(super) fn of(&self, from: usize) -> impl Iterator<Item = usize> {
        let own = self.starts[from] as usize..self.starts[from + 1] as usize;
        self.targets[own].iter().map(|&to| to as usize)
    }

    /// Marks all that `start` leads to, and returns the highest number that it marked.
    pub fn flood(&self, start: usize, marked: &mut [bool]) -> usize {
        let mut open = vec![start];
        let mut highest = start;
        marked[start] = true;
        while let Some(from) = open.pop() {
            highest = highest.max(from);
            for to in self.of(from) {
                if !std::mem::replace(&mut marked[to], true) {
                    open.push(to);
                }
            }
        }
        highest
    }
}
