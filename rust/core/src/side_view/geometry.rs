//! Points, rectangles and dense grids of tiles.

use std::fmt;
use std::ops::{Add, Range, Sub};

use serde::{Deserialize, Serialize};

/// A cell, an offset or a size. Y grows downwards.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(from = "[i16; 2]", into = "[i32; 2]")]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub(super) const ONE: Self = Self::new(1, 1);
    /// The farthest coordinate that a TileMapLayer can save.
    pub(super) const REACH: i32 = i16::MAX as i32;

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub(super) const fn moved(self, x: i32, y: i32) -> Self {
        Self::new(self.x + x, self.y + y)
    }

    pub(super) fn steps_to(self, other: Self) -> u32 {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.moved(other.x, other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.moved(-other.x, -other.y)
    }
}

// Reading 16 bits keeps every sum of saved coordinates far from overflow.
impl From<[i16; 2]> for Point {
    fn from([x, y]: [i16; 2]) -> Self {
        Self::new(x.into(), y.into())
    }
}

impl From<Point> for [i32; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// The cells from `cell`, at the top left, over `size`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    pub cell: Point,
    pub size: Point,
}

impl Rect {
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self {
            cell: Point::new(x, y),
            size: Point::new(width, height),
        }
    }

    /// The rectangle of `size` whose bottom left cell is `feet`.
    pub(super) const fn standing(feet: Point, size: Point) -> Self {
        Self::new(feet.x, feet.y - size.y + 1, size.x, size.y)
    }

    /// The smallest rectangle that holds all the points.
    pub(super) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let corners = points.into_iter().map(|point| (point, point));
        let span = corners.reduce(|(low, high), (point, _)| {
            (
                Point::new(low.x.min(point.x), low.y.min(point.y)),
                Point::new(high.x.max(point.x), high.y.max(point.y)),
            )
        });
        span.map_or_else(Self::default, |(low, high)| Self {
            cell: low,
            size: high - low + Point::ONE,
        })
    }

    pub(super) const fn columns(self) -> Range<i32> {
        self.cell.x..self.cell.x.saturating_add(self.size.x)
    }

    pub(super) const fn rows(self) -> Range<i32> {
        self.cell.y..self.cell.y.saturating_add(self.size.y)
    }

    /// The bottom right cell.
    pub(super) fn last(self) -> Point {
        self.cell + self.size - Point::ONE
    }

    pub(super) fn area(self) -> i64 {
        i64::from(self.size.x.max(0)) * i64::from(self.size.y.max(0))
    }

    pub fn contains(self, point: Point) -> bool {
        self.columns().contains(&point.x) && self.rows().contains(&point.y)
    }

    pub(super) fn encloses(self, other: Self) -> bool {
        other.area() > 0 && self.overlap(other) == other
    }

    /// Whether the cell is on the outermost ring.
    pub(super) fn has_on_rim(self, point: Point) -> bool {
        !self.grown(-1).contains(point)
    }

    /// The cells in both. Its area is 0 if there are none.
    pub(super) fn overlap(self, other: Self) -> Self {
        let shared = |a: Range<i32>, b: Range<i32>| {
            let start = a.start.max(b.start);
            (start, a.end.min(b.end).saturating_sub(start).max(0))
        };
        let (x, width) = shared(self.columns(), other.columns());
        let (y, height) = shared(self.rows(), other.rows());
        Self::new(x, y, width, height)
    }

    pub(super) fn moved(self, offset: Point) -> Self {
        Self {
            cell: self.cell + offset,
            ..self
        }
    }

    pub(super) const fn grown(self, by: i32) -> Self {
        Self {
            cell: self.cell.moved(-by, -by),
            size: self.size.moved(2 * by, 2 * by),
        }
    }

    /// Every cell, column by column.
    pub(super) fn cells(self) -> impl Iterator<Item = Point> + Clone {
        self.columns()
            .flat_map(move |x| self.rows().map(move |y| Point::new(x, y)))
    }
}

/// A value for each cell of a rectangle, stored column by column.
#[derive(Clone, Debug)]
pub(super) struct Grid<T> {
    pub rect: Rect,
    values: Vec<T>,
}

impl<T: Copy> Grid<T> {
    pub fn new(rect: Rect, value: T) -> Self {
        let values = vec![value; rect.area() as usize];
        Self { rect, values }
    }

    fn index(&self, point: Point) -> usize {
        let local = point - self.rect.cell;
        local.x as usize * self.rect.size.y as usize + local.y as usize
    }

    pub fn get(&self, point: Point) -> Option<T> {
        let inside = self.rect.contains(point);
        inside.then(|| self.values[self.index(point)])
    }

    /// Does nothing outside the grid.
    pub fn set(&mut self, point: Point, value: T) {
        if self.rect.contains(point) {
            let index = self.index(point);
            self.values[index] = value;
        }
    }

    /// Sets the cell if it holds `blank`, and tells whether it did.
    pub fn fill(&mut self, point: Point, blank: T, value: T) -> bool
    where
        T: PartialEq,
    {
        let free = self.get(point) == Some(blank);
        if free {
            self.set(point, value);
        }
        free
    }

    pub fn column(&self, x: i32) -> &[T] {
        let start = self.index(Point::new(x, self.rect.cell.y));
        &self.values[start..start + self.rect.size.y as usize]
    }

    /// Copies all of `other`, which must fit, to `offset`.
    pub fn paste(&mut self, other: &Self, offset: Point) {
        for x in other.rect.columns() {
            let column = other.column(x);
            let start = self.index(Point::new(x, other.rect.cell.y) + offset);
            self.values[start..start + column.len()].copy_from_slice(column);
        }
    }
}
