//! A room's type: the sides on which it is open.

use std::fmt;

use super::geometry::Point;

/// A set of sides: up is 1, down 2, left 4 and right 8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Openings(u8);

/// Each side with its name, the side that faces it and the step to its neighbour.
const SIDES: [(u8, &str, u8, Point); 4] = [
    (1, "up", 2, Point::new(0, -1)),
    (2, "down", 1, Point::new(0, 1)),
    (4, "left", 8, Point::new(-1, 0)),
    (8, "right", 4, Point::new(1, 0)),
];

impl Openings {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(15);

    /// Higher bits are ignored.
    pub const fn from_bits(bits: u8) -> Self {
        Self(bits & 15)
    }

    pub const fn bits(self) -> u8 {
        self.0
    }

    /// Reads side names with anything but letters between them, such as "up, left".
    pub fn parse(text: &str) -> Option<Self> {
        let words = text.split(|c: char| !c.is_alphanumeric());
        let mut words = words.filter(|word| !word.is_empty());
        let bits = words.try_fold(0, |bits, word| {
            let side = SIDES.iter().find(|side| word.eq_ignore_ascii_case(side.1));
            Some(bits | side?.0)
        });
        bits.filter(|&bits| bits != 0).map(Self)
    }

    /// The 15 types.
    pub(in crate::side_view) fn types() -> impl Iterator<Item = Self> + Clone {
        (1..=15).map(Self)
    }

    /// The sides of `cell` that pass a test of the neighbour there and of its side that faces us.
    pub(crate) fn towards(cell: Point, test: impl Fn(Point, Self) -> bool) -> Self {
        let open = SIDES.iter().filter(|s| test(cell + s.3, Self(s.2)));
        Self(open.map(|side| side.0).sum())
    }

    /// The steps to the neighbours that it opens onto.
    pub(crate) fn steps(self) -> impl Iterator<Item = Point> {
        let open = SIDES.iter().filter(move |side| self.0 & side.0 != 0);
        open.map(|side| side.3)
    }

    pub(in crate::side_view) const fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub(crate) const fn count(self) -> u32 {
        self.0.count_ones()
    }
}

impl fmt::Display for Openings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = SIDES.iter().filter(|side| self.0 & side.0 != 0);
        match &open.map(|side| side.1).collect::<Vec<_>>()[..] {
            [] => f.write_str("closed"),
            names => f.write_str(&names.join(", ")),
        }
    }
}
