//! The terrain as the verifier sees it: one bit for each place where the body's feet could be.

use super::arcs::{ABOVE, Arcs};
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

/// Rows kept above and below the terrain, so that every window lies inside a column.
const MARGIN: i32 = 64;

/// The sides are walls, the top row continues upwards, and a fall off the bottom is fatal.
pub(in crate::side_view) struct Board<'a> {
    pub(super) arcs: &'a Arcs,
    rect: Rect,
    /// Words in a column.
    stride: usize,
    /// The body would touch something solid or harmful.
    blocked: Vec<u64>,
    /// Something is under the feet.
    pub(super) floor: Vec<u64>,
    /// Something that cannot be dropped through is under the feet.
    firm: Vec<u64>,
    /// The number of stands before each word, which numbers the stands without a map.
    ranks: Vec<u32>,
    /// Where moving platforms carry the body from and to, sorted.
    pub(super) rides: Vec<(Point, Point)>,
    /// The stands that only a waiting platform holds up, each with its stop's number, sorted.
    pub(super) stops: Vec<(Point, usize)>,
}

/// The heights around one cell. See [`super::arcs`].
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub blocked: u64,
    pub floor: u64,
}

impl Window {
    pub const WALL: Self = Self {
        blocked: u64::MAX,
        floor: 0,
    };
}

impl<'a> Board<'a> {
    /// Traps among the spawns are avoided, and moving platforms are ridden.
    pub fn new(arcs: &'a Arcs, terrain: &Grid<Matter>, spawns: &[Spawn]) -> Self {
        let rect = terrain.rect;
        let stride = (rect.size.y + 2 * MARGIN) as usize / 64 + 1;
        let blank = vec![0; stride * rect.size.x as usize];
        let mut board = Self {
            arcs,
            rect,
            stride,
            blocked: blank.clone(),
            floor: blank.clone(),
            firm: blank,
            ranks: Vec::new(),
            rides: Vec::new(),
            stops: Vec::new(),
        };
        board.read(terrain);
        let of_kind = |kind| spawns.iter().filter(move |spawn| spawn.kind == kind);
        for cell in of_kind(Spawn::TRAP).flat_map(|trap| trap.rect().overlap(rect).cells()) {
            let (word, bit) = board.place(cell);
            board.blocked[word] |= bit;
        }
        let stops = of_kind(Spawn::MOVING_PLATFORM)
            .flat_map(|mover| [mover.rect(), mover.rect().moved(mover.travel)]);
        for (number, stop) in stops.enumerate() {
            board.add_stop(number, stop.overlap(rect), terrain);
        }
        board.stops.sort_unstable();
        board.fit_body();
        of_kind(Spawn::MOVING_PLATFORM).for_each(|mover| board.add_rides(mover, terrain));
        board.rides.sort_unstable();
        board
    }

    fn read(&mut self, terrain: &Grid<Matter>) {
        for (index, x) in self.rect.columns().enumerate() {
            let column = terrain.column(x);
            let first = index * self.stride;
            if column[0] == Matter::Solid {
                self.blocked[first] = u64::MAX;
            }
            for (offset, cells) in column.chunks(64).enumerate() {
                let bits = |test: fn(Matter) -> bool| {
                    let lowest_first = cells.iter().rev();
                    lowest_first.fold(0, |bits, &cell| bits << 1 | u64::from(test(cell)))
                };
                let word = first + 1 + offset;
                self.blocked[word] = bits(|cell| !cell.is_passable());
                let floor = bits(Matter::is_floor);
                let firm = bits(|cell| cell == Matter::Solid);
                for (plane, bits) in [(&mut self.floor, floor), (&mut self.firm, firm)] {
                    plane[word - 1] |= bits << 63;
                    plane[word] = bits >> 1;
                }
            }
        }
    }

    /// Grows every obstacle by the body's size, so that the search can treat the body as a point.
    fn fit_body(&mut self) {
        let body = self.arcs.model.body;
        for column in self.blocked.chunks_mut(self.stride) {
            for word in (1..column.len()).rev() {
                let (own, above) = (column[word], column[word - 1]);
                for shift in 1..body.y {
                    column[word] |= own << shift | above >> (64 - shift);
                }
            }
        }
        let planes = [
            (&mut self.blocked, u64::MAX),
            (&mut self.floor, 0),
            (&mut self.firm, 0),
        ];
        for (plane, outside) in planes {
            for _ in 1..body.x {
                for word in 0..plane.len() {
                    plane[word] |= plane.get(word + self.stride).copied().unwrap_or(outside);
                }
            }
        }
        let mut count = 0;
        self.ranks = vec![0; self.floor.len() + 1];
        for word in 0..self.floor.len() {
            count += self.stands_in(word).count_ones();
            self.ranks[word + 1] = count;
        }
    }

    /// The columns, in order, in which the body meets something else than on `old`.
    pub(super) fn changed_columns(&self, old: &Self) -> Vec<i32> {
        let words = |board: &Self, word: usize| {
            [&board.blocked, &board.floor, &board.firm].map(|plane| plane[word])
        };
        let changed = (0..self.words()).filter(|&word| words(self, word) != words(old, word));
        let mut columns: Vec<_> = changed
            .map(|word| self.rect.cell.x + (word / self.stride) as i32)
            .collect();
        for (one, other) in [(self, old), (old, self)] {
            let rides = one
                .rides
                .iter()
                .filter(|ride| other.rides.binary_search(ride).is_err());
            let stops = one
                .stops
                .iter()
                .filter(|stop| other.stops.binary_search(stop).is_err());
            columns.extend(rides.map(|ride| ride.0.x).chain(stops.map(|stop| stop.0.x)));
        }
        columns.sort_unstable();
        columns
    }

    pub(super) fn words(&self) -> usize {
        self.floor.len()
    }

    /// The word and the bit of a cell of the board.
    pub(super) fn place(&self, feet: Point) -> (usize, u64) {
        let local = feet - self.rect.cell;
        let row = (local.y + MARGIN) as usize;
        (local.x as usize * self.stride + row / 64, 1 << (row % 64))
    }

    fn holds(&self, feet: Point) -> bool {
        let rows = self.rect.rows();
        self.rect.columns().contains(&feet.x) && (rows.start - 1..rows.end).contains(&feet.y)
    }

    fn has(&self, plane: &[u64], feet: Point) -> bool {
        let (word, bit) = self.place(feet);
        plane[word] & bit != 0
    }

    fn stands_in(&self, word: usize) -> u64 {
        self.floor[word] & !self.blocked[word]
    }

    pub fn is_clear(&self, feet: Point) -> bool {
        self.holds(feet) && !self.has(&self.blocked, feet)
    }

    pub(super) fn is_firm(&self, stand: Point) -> bool {
        self.has(&self.firm, stand)
    }

    pub fn stand_count(&self) -> usize {
        self.ranks[self.floor.len()] as usize
    }

    /// The number of the stand at `feet`, if the body can stand there.
    pub fn stand(&self, feet: Point) -> Option<usize> {
        let (word, bit) = self.holds(feet).then(|| self.place(feet))?;
        let stands = self.stands_in(word);
        let before = self.ranks[word] + (stands & (bit - 1)).count_ones();
        (stands & bit != 0).then_some(before as usize)
    }

    /// Every stand in the order of their numbers: left to right, then top to bottom.
    pub fn stands(&self) -> impl Iterator<Item = Point> {
        (0..self.floor.len()).flat_map(move |word| {
            let (x, y) = (word / self.stride, word % self.stride * 64);
            let top = self.rect.cell.moved(x as i32, y as i32 - MARGIN);
            let some = |bits: u64| (bits != 0).then_some(bits);
            std::iter::successors(some(self.stands_in(word)), move |bits| {
                some(bits & (bits - 1))
            })
            .map(move |bits| top.moved(0, bits.trailing_zeros() as i32))
        })
    }

    /// Where a body that falls straight from `feet` comes to stand, if it survives.
    pub fn landing(&self, mut feet: Point) -> Option<Point> {
        while self.is_clear(feet) {
            if self.has(&self.floor, feet) {
                return Some(feet);
            }
            feet.y += 1;
        }
        None
    }

    /// The window around a cell of the board, from any plane with the board's layout.
    pub(super) fn cut(&self, feet: Point, plane: impl Fn(usize) -> u64) -> u64 {
        let (word, bit) = self.place(feet.moved(0, -ABOVE));
        let both = u128::from(plane(word + 1)) << 64 | u128::from(plane(word));
        (both >> bit.trailing_zeros()) as u64
    }

    pub(super) fn window(&self, feet: Point) -> Window {
        if !self.holds(feet) {
            return Window::WALL;
        }
        Window {
            blocked: self.cut(feet, |word| self.blocked[word]),
            floor: self.cut(feet, |word| self.floor[word]),
        }
    }
}
