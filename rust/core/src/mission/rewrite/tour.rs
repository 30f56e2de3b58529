//! The depth-first order of a tree whose branches move.
//!
//! Walking the whole mission on every pass would be quadratic for a grammar that adds one node a
//! pass. This keeps the walk itself, an Euler tour with an entry and an exit for each node, in a
//! splay tree, so that moving a branch and asking a node's place both take logarithmic time.

/// Mark 0 stands for no mark, and has size 0.
const NONE: usize = 0;
const BEFORE: usize = 0;
const AFTER: usize = 1;

#[derive(Clone, Copy, Default)]
struct Mark {
    up: usize,
    down: [usize; 2],
    size: usize,
}

pub(super) struct EulerTour {
    marks: Vec<Mark>,
}

fn entry(node: usize) -> usize {
    2 * node + 1
}

fn exit(node: usize) -> usize {
    2 * node + 2
}

impl EulerTour {
    pub fn new() -> Self {
        Self {
            marks: vec![Mark::default()],
        }
    }

    /// Adds the next node, as a tree of its own.
    pub fn push(&mut self) {
        let first = self.marks.len();
        let single = Mark {
            size: 1,
            ..Mark::default()
        };
        self.marks.extend([single; 2]);
        self.attach(first, AFTER, first + 1);
    }

    /// Takes a node, with its branch, from its parent.
    pub fn cut(&mut self, node: usize) {
        let mut before = self.split(entry(node), BEFORE);
        let after = self.split(exit(node), AFTER);
        while self.marks[before].down[AFTER] != NONE {
            before = self.marks[before].down[AFTER];
        }
        self.splay(before);
        self.attach(before, AFTER, after);
    }

    /// Makes a node that has no parent the last child of `parent`.
    pub fn link(&mut self, node: usize, parent: usize) {
        let before = self.split(exit(parent), BEFORE);
        self.splay(entry(node));
        self.attach(entry(node), BEFORE, before);
        self.splay(exit(node));
        self.attach(exit(node), AFTER, exit(parent));
    }

    /// A number that is lower for nodes that the walk meets sooner.
    pub fn place(&mut self, node: usize) -> usize {
        self.splay(entry(node));
        self.marks[self.marks[entry(node)].down[BEFORE]].size
    }

    /// Parts a mark from all that lies on one side of it, and returns the top of that part.
    fn split(&mut self, mark: usize, side: usize) -> usize {
        self.splay(mark);
        let part = self.marks[mark].down[side];
        self.marks[part].up = NONE;
        self.attach(mark, side, NONE);
        part
    }

    fn attach(&mut self, mark: usize, side: usize, below: usize) {
        self.marks[mark].down[side] = below;
        self.marks[below].up = mark;
        let [before, after] = self.marks[mark].down;
        self.marks[mark].size = self.marks[before].size + 1 + self.marks[after].size;
    }

    fn side_of(&self, mark: usize) -> usize {
        usize::from(self.marks[self.marks[mark].up].down[AFTER] == mark)
    }

    fn rotate(&mut self, mark: usize) {
        let above = self.marks[mark].up;
        let top = self.marks[above].up;
        let (side, upper_side) = (self.side_of(mark), self.side_of(above));
        self.attach(above, side, self.marks[mark].down[1 - side]);
        self.attach(mark, 1 - side, above);
        self.marks[mark].up = top;
        if top != NONE {
            self.marks[top].down[upper_side] = mark;
        }
    }

    fn splay(&mut self, mark: usize) {
        while self.marks[mark].up != NONE {
            let above = self.marks[mark].up;
            if self.marks[above].up != NONE {
                let in_line = self.side_of(mark) == self.side_of(above);
                self.rotate(if in_line { above } else { mark });
            }
            self.rotate(mark);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng as _;

    use super::*;
    use crate::random::stream;

    fn walk(children: &[Vec<usize>], node: usize) -> Vec<usize> {
        let below = children[node]
            .iter()
            .flat_map(|&child| walk(children, child));
        std::iter::once(node).chain(below).collect()
    }

    #[test]
    fn places_follow_a_plain_walk_as_branches_move() {
        let mut rng = stream(0, "tour", 0);
        let mut tour = EulerTour::new();
        tour.push();
        let mut children = vec![Vec::new()];
        for _ in 0..300 {
            let mut node = rng.random_range(0..children.len());
            if node == 0 || rng.random_bool(0.3) {
                node = children.len();
                children.push(Vec::new());
                tour.push();
            } else {
                children
                    .iter_mut()
                    .for_each(|list| list.retain(|&child| child != node));
                tour.cut(node);
            }
            let rest = walk(&children, 0);
            let parent = rest[rng.random_range(0..rest.len())];
            children[parent].push(node);
            tour.link(node, parent);
            let mut nodes: Vec<usize> = (0..children.len()).collect();
            nodes.sort_by_cached_key(|&node| tour.place(node));
            assert_eq!(nodes, walk(&children, 0));
        }
    }
}
