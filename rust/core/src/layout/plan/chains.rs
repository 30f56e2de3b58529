//! Splits cycles into chains. A chain is a row of rooms between two rooms that are already placed.
//!
//! This is the chain decomposition of Ma et al. (2014) and Edgar (Nepožitek and Gemrot, 2018).
//! Short cycles come first, because they have the fewest ways to close. If a long cycle passes
//! through a short one, its chain is built only as far as the short one, and is closed later.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::{Graph, Passage};

/// Vertices, and the passage between each two. Only its two ends belong to earlier chains.
pub(super) struct Path {
    pub vertices: Vec<usize>,
    pub passages: Vec<usize>,
    /// How many of the passages are laid now. Later chains take up the rest.
    pub laid: usize,
    /// It is one passage to a new vertex, and the same passage back.
    pub is_open: bool,
}

impl Path {
    fn reverse(&mut self) {
        self.vertices.reverse();
        self.passages.reverse();
    }
}

pub(super) struct ChainDecomposer<'a> {
    graph: &'a Graph,
    is_placed: Vec<bool>,
    is_laid: Vec<bool>,
}

/// How the search came to a vertex.
#[derive(Clone, Copy)]
struct Visit {
    passage: usize,
    /// The passage by which it left the placed vertices.
    first: usize,
}

impl<'a> ChainDecomposer<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            is_placed: vec![false; graph.vertices.len()],
            is_laid: (graph.is_on_cycle.iter().zip(&graph.passages))
                .map(|(is, passage)| !is || passage.is_laid)
                .collect(),
        }
    }

    /// The chains of all the cycles that are connected with those through `placed`, in order.
    pub fn cut(&mut self, placed: &[usize]) -> Vec<Path> {
        let mut paths = Vec::new();
        let mut open = placed.to_vec();
        placed.iter().for_each(|&it| self.is_placed[it] = true);
        loop {
            open.retain(|&vertex| self.unlaid(vertex).next().is_some());
            let Some(mut path) = self
                .step_out(&open, |it| it.is_early)
                .or_else(|| self.shortest(&open, usize::MAX))
                .or_else(|| self.step_out(&open, |_| true))
            else {
                return paths;
            };
            loop {
                let inner = (!path.is_open).then(|| self.cut_short(&mut path)).flatten();
                for (&passage, &vertex) in
                    path.passages[..path.laid].iter().zip(&path.vertices[1..])
                {
                    open.extend((!self.is_placed[vertex]).then_some(vertex));
                    (self.is_laid[passage], self.is_placed[vertex]) = (true, true);
                }
                paths.push(path);
                let Some(inner) = inner else { break };
                path = inner;
            }
        }
    }

    /// A passage that leads away from the placed vertices, and on no way back to them.
    fn step_out(&self, open: &[usize], is_wanted: impl Fn(&Passage) -> bool) -> Option<Path> {
        let mut ways = open
            .iter()
            .flat_map(|&vertex| self.unlaid(vertex).map(move |it| (vertex, it)));
        let (vertex, passage) = ways.find(|way| is_wanted(&self.graph.passages[way.1]))?;
        let next = self.graph.passages[passage].other_end(vertex);
        Some(Path {
            vertices: vec![vertex, next, vertex],
            passages: vec![passage; 2],
            laid: 1,
            is_open: true,
        })
    }

    /// Ends a path at the vertex, nearest to one of its ends, that lies on a shorter cycle.
    /// Returns that cycle.
    fn cut_short(&mut self, path: &mut Path) -> Option<Path> {
        let length = path.passages.len();
        for step in 1..=length / 2 {
            for _ in 0..2 {
                let vertex = path.vertices[step];
                if self.unlaid(vertex).count() > 2 {
                    let before = &path.vertices[1..=step];
                    before.iter().for_each(|&it| self.is_placed[it] = true);
                    let cycle = self.shortest(&[vertex], length - 1);
                    before.iter().for_each(|&it| self.is_placed[it] = false);
                    if cycle.is_some() {
                        path.laid = step;
                        return cycle;
                    }
                }
                path.reverse();
            }
        }
        None
    }

    fn unlaid(&self, vertex: usize) -> impl Iterator<Item = usize> {
        let around = self.graph.around[vertex].iter().copied();
        around.filter(|&passage| !self.is_laid[passage])
    }

    /// Searches outward from all `open` vertices at once, until two of the ways meet in a path of
    /// at most `longest` passages. It passes no other vertex that `is_placed`.
    fn shortest(&self, open: &[usize], longest: usize) -> Option<Path> {
        let mut visits = FxHashMap::<usize, Visit>::default();
        let mut queue: VecDeque<(usize, usize)> = open.iter().map(|&it| (it, 0)).collect();
        let mut meeting: Option<(usize, [usize; 2], usize)> = None;
        while let Some((vertex, depth)) = queue.pop_front() {
            if 2 * depth >= meeting.map_or(longest, |(length, ..)| length - 1) {
                break;
            }
            let own = visits.get(&vertex).copied();
            for passage in self.unlaid(vertex) {
                let next = self.graph.passages[passage].other_end(vertex);
                let first = own.map_or(passage, |visit| visit.first);
                let theirs = visits.get(&next).map(|visit| visit.first);
                if self.is_placed[next] && open.len() == 1 && next != open[0] {
                    continue;
                } else if theirs.is_none() && !self.is_placed[next] {
                    visits.insert(next, Visit { passage, first });
                    queue.push_back((next, depth + 1));
                } else if own.is_none_or(|visit| visit.passage != passage) && theirs != Some(first)
                {
                    let length = depth + self.way_back(next, &visits).vertices.len();
                    if length <= meeting.map_or(longest, |(shortest, ..)| shortest - 1) {
                        meeting = Some((length, [vertex, next], passage));
                    }
                }
            }
        }
        let (_, ends, passage) = meeting?;
        let [mut path, rest] = ends.map(|end| self.way_back(end, &visits));
        path.reverse();
        path.passages.push(passage);
        path.vertices.extend(rest.vertices);
        path.passages.extend(rest.passages);
        path.laid = path.passages.len();
        Some(path)
    }

    fn way_back(&self, mut vertex: usize, visits: &FxHashMap<usize, Visit>) -> Path {
        let mut path = Path {
            vertices: vec![vertex],
            passages: Vec::new(),
            laid: 0,
            is_open: false,
        };
        while let Some(visit) = visits.get(&vertex) {
            vertex = self.graph.passages[visit.passage].other_end(vertex);
            path.vertices.push(vertex);
            path.passages.push(visit.passage);
        }
        path
    }
}
