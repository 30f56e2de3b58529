//! One enemy, treasure or trap in one cell, as the search sees it.

use crate::encounter::limits::Counts;
use crate::encounter::pattern::Kind;

/// An enemy, a treasure or a trap in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Object {
    pub cell: usize,
    pub kind: Kind,
    /// Its position in the spawn table, or 0 where there is no table.
    pub entry: u16,
}

impl Object {
    pub fn new(cell: usize, kind: Kind) -> Self {
        Self {
            cell,
            kind,
            entry: 0,
        }
    }

    pub fn entry(self) -> usize {
        self.entry.into()
    }

    pub fn with_entry(self, entry: usize) -> Self {
        let entry = entry as u16;
        Self { entry, ..self }
    }
}

pub(crate) fn count(objects: &[Object]) -> Counts {
    let mut counts = [0; _];
    for object in objects {
        counts[object.kind as usize] += 1;
    }
    counts
}

pub(crate) fn cells_of(objects: &[Object], kind: Kind) -> impl Iterator<Item = usize> + Clone {
    let of_kind = objects.iter().filter(move |object| object.kind == kind);
    of_kind.map(|object| object.cell)
}

/// The score of a cell that cannot take the object.
pub(crate) const BARRED: f64 = f64::NEG_INFINITY;
