//! The cells of a room in which each entry of the spawn table may stand.

use std::ops::Range;

use super::table::{SpawnEntry, SpawnTable};
use crate::Cell;
use crate::encounter::floor::{CellValues, TOLERANCE, clear_space, point, squared};
use crate::encounter::pattern::{Kind, Pattern};

/// A treasure that reaches into other cells keeps this many metres free around it, to walk by.
const WAY_ROUND: f32 = 1.0;
/// Objects that are this many metres above each other do not touch.
const STOREY: f32 = 3.0;

/// A bit for each pattern, at `pattern as usize`.
type Patterns = u32;

/// What an entry needs of a cell.
#[derive(Clone, Copy)]
struct EntryNeed {
    radius: f32,
    /// The cell must serve one of these, unless there are none.
    patterns: Patterns,
    /// Whether some of the cells that its kind may take will do, and whether all will.
    fits_any: bool,
    fits_all: bool,
}

/// A room's cells, as the entries of a table see them.
pub(crate) struct EntryPlaces<'a> {
    pub table: &'a SpawnTable,
    /// For each entry.
    needs: Vec<EntryNeed>,
    /// For each cell, the metres to the nearest obstacle, as far as any entry needs.
    space: Vec<f32>,
    /// For each cell, the patterns that the profile asks for and that score there.
    serves: Vec<Patterns>,
    cells: &'a [Cell],
    /// Of one cell.
    width: f32,
    points: Vec<[f32; 3]>,
    /// The least distance between two free cells that are joined.
    pitch: f32,
}

impl<'a> EntryPlaces<'a> {
    pub fn new(cell_values: &CellValues<'a>, table: &'a SpawnTable) -> Self {
        let used_room = &cell_values.used_room;
        let points: Vec<[f32; 3]> = (0..used_room.len())
            .map(|cell| point(used_room, cell))
            .collect();
        let [width, _, depth] = used_room.template.spec().cell_size;
        let links = used_room.free_cells.iter().flat_map(|&cell| {
            let points = &points;
            used_room
                .neighbours(cell)
                .map(move |next| squared(points[cell], points[next]))
        });
        let pitch = links.fold(width.min(depth).powi(2), f32::min).sqrt();
        let radius = |entry: &SpawnEntry| match entry.radius as f32 {
            wide if entry.kind == Kind::Treasure && 2.0 * wide > width.min(depth) + TOLERANCE => {
                wide + WAY_ROUND
            }
            radius => radius,
        };
        let widest = table.entries().iter().map(radius).fold(0.0, f32::max);
        let mut entry_places = Self {
            table,
            needs: Vec::with_capacity(table.entries().len()),
            space: clear_space::measure(used_room, &points, widest),
            serves: served_patterns(cell_values),
            cells: used_room.template.floor().cells(),
            width,
            points,
            pitch,
        };
        let free_cells = used_room.free_cells.iter();
        let tightest = free_cells.fold(f32::INFINITY, |least, &cell| {
            least.min(entry_places.space[cell])
        });
        for entry in table.entries() {
            let patterns = entry.patterns.iter().filter(|p| p.brings(entry.kind));
            let mut need = EntryNeed {
                radius: radius(entry),
                patterns: patterns.fold(0, |all, &pattern| all | bit(pattern)),
                fits_any: false,
                fits_all: false,
            };
            if need.patterns != 0 || entry.patterns.is_empty() {
                let mut cells = cell_values.cells_for(entry.kind);
                need.fits_any = cells.any(|cell| entry_places.meets(need, cell));
                need.fits_all = need.patterns == 0 && need.radius <= tightest + TOLERANCE;
            }
            entry_places.needs.push(need);
        }
        entry_places
    }

    fn meets(&self, need: EntryNeed, cell: usize) -> bool {
        need.radius <= self.space[cell] + TOLERANCE
            && (need.patterns == 0 || need.patterns & self.serves[cell] != 0)
    }

    /// Whether an entry may stand in a cell of the empty room.
    pub fn admits(&self, entry: usize, cell: usize) -> bool {
        self.meets(self.needs[entry], cell)
    }

    /// Whether an entry could stand in a cell, if it were small enough.
    pub fn suits(&self, entry: usize, cell: usize) -> bool {
        let patterns = self.needs[entry].patterns;
        patterns == 0 || patterns & self.serves[cell] != 0
    }

    pub fn has_place_for(&self, entry: usize) -> bool {
        self.needs[entry].fits_any
    }

    pub fn admits_everywhere(&self, entry: usize) -> bool {
        self.needs[entry].fits_all
    }

    /// Whether `entry` may stand wherever `other` may, whatever else is in the room.
    pub fn is_as_easy(&self, entry: usize, other: usize) -> bool {
        let (own, other) = (self.needs[entry], self.needs[other]);
        let covers = other.patterns != 0 && other.patterns & !own.patterns == 0;
        let is_small = own.fits_all && !self.may_touch(entry, entry);
        (own.radius <= other.radius || is_small) && (own.patterns == 0 || covers)
    }

    /// Whether two entries could overlap in cells next to each other.
    pub fn may_touch(&self, entry: usize, other: usize) -> bool {
        self.needs[entry].radius + self.needs[other].radius > self.pitch + TOLERANCE
    }

    /// A run of cells, outside of which `entry` cannot touch another entry in its cell.
    pub fn strip(&self, entry: usize, (other, place): (usize, usize)) -> Range<usize> {
        // Cells are sorted by X, and a point may lie anywhere in its cell.
        let reach = self.needs[entry].radius + self.needs[other].radius;
        let (x, columns) = (self.cells[place].x, (reach / self.width) as i32 + 2);
        let start = self.cells.partition_point(|cell| cell.x < x - columns);
        start..self.cells.partition_point(|cell| cell.x <= x + columns)
    }

    /// Whether two entries overlap, each in its cell.
    pub fn touch(&self, (entry, cell): (usize, usize), (other, place): (usize, usize)) -> bool {
        let reach = self.needs[entry].radius + self.needs[other].radius - TOLERANCE;
        let (a, b) = (self.points[cell], self.points[place]);
        reach > 0.0 && squared(a, b) < reach * reach && (a[1] - b[1]).abs() < STOREY
    }
}

fn bit(pattern: Pattern) -> Patterns {
    1 << pattern as usize
}

fn served_patterns(cell_values: &CellValues) -> Vec<Patterns> {
    let mut serves = vec![0; cell_values.used_room.len()];
    let wanted = Pattern::ALL.iter().copied();
    for pattern in wanted.filter(|&pattern| cell_values.profile.weight(pattern) > 0.0) {
        // These two score by the company that an object has, in any cell.
        let is_anywhere = matches!(pattern, Pattern::Guard | Pattern::Support);
        for (serves, &term) in serves.iter_mut().zip(&cell_values.terms[pattern as usize]) {
            if is_anywhere || term > 0.0 {
                *serves |= bit(pattern);
            }
        }
    }
    serves
}
