//! What each cell is worth to each pattern, worked out once for a room and its doors.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::entrance;
use super::flood::Flood;
use super::sight::Sight;
use super::used_room::{FAR, PathCell, UsedRoom, length_squared};
use crate::Cell;
use crate::encounter::pattern::{Kind, Pattern, PerPattern};
use crate::encounter::profile::Profile;
use crate::random::power;

/// The most bytes of cached distance rows. Further rows are computed each time, with the same
/// result.
const KEPT_BYTES: usize = 32 << 20;
/// Each step along the path makes hiding from it worth this much less.
const AMBUSH_DECAY: f64 = 0.8;
/// An enemy further than this from a step, in a straight line, is no ambush for it. Without a
/// reach, the lines of sight to trace would grow with the square of a room's area.
const AMBUSH_REACH: i32 = 8;

pub(crate) struct CellValues<'a> {
    pub used_room: UsedRoom<'a>,
    pub profile: &'a Profile,
    /// For each pattern, what an object in each cell adds to its raw value, apart from any other
    /// objects. It is empty for a pattern that cannot score in this room.
    pub terms: PerPattern<Vec<f64>>,
    /// The cells within the entrance's clearance, which no enemy may take. In rising order.
    pub kept_clear: Vec<usize>,
    /// Only the cells that objects visit get a row, so a large room does not pay for every pair.
    rows: Vec<OnceLock<Box<[f32]>>>,
    kept_bytes: AtomicUsize,
}

impl<'a> CellValues<'a> {
    pub fn new(used_room: UsedRoom<'a>, profile: &'a Profile) -> Self {
        let mut cell_values = Self {
            rows: vec![OnceLock::new(); used_room.len()],
            kept_clear: entrance::cells_within(&used_room, profile.entrance_clearance),
            used_room,
            profile,
            terms: Default::default(),
            kept_bytes: AtomicUsize::new(0),
        };
        for pattern in profile.weighted() {
            if !(pattern.needs_path() && cell_values.used_room.path.is_empty()) {
                cell_values.terms[pattern as usize] = cell_values.term(pattern);
            }
        }
        cell_values
    }

    /// Whether the entrance's clearance lets an object of a kind stand in a cell.
    pub fn lets(&self, kind: Kind, cell: usize) -> bool {
        kind != Kind::Enemy || self.kept_clear.binary_search(&cell).is_err()
    }

    /// The free cells that a kind may take.
    pub fn cells_for(&self, kind: Kind) -> impl Iterator<Item = usize> + Clone {
        let free_cells = self.used_room.free_cells.iter().copied();
        free_cells.filter(move |&cell| self.lets(kind, cell))
    }

    /// `1 / d` from one cell to every cell, where `d` is at least 1.
    pub fn closeness(&self, from: usize) -> Cow<'_, [f32]> {
        if let Some(row) = self.rows[from].get() {
            return Cow::Borrowed(row);
        }
        let used_room = &self.used_room;
        let row: Vec<f32> = if self.profile.walking_distance {
            let distances = used_room.distances([from]).into_iter();
            distances.map(|steps| 1.0 / steps.max(1) as f32).collect()
        } else {
            let origin = used_room.cell(from);
            let cells = used_room.template.floor().cells().iter();
            cells
                .map(|&to| (1.0 / straight(origin, to)) as f32)
                .collect()
        };
        if self.kept_bytes.load(Ordering::Relaxed) > KEPT_BYTES {
            return Cow::Owned(row);
        }
        self.kept_bytes
            .fetch_add(size_of_val(&*row), Ordering::Relaxed);
        Cow::Borrowed(self.rows[from].get_or_init(|| row.into()))
    }

    /// The formula of each pattern: what one object is worth in each cell.
    fn term(&self, pattern: Pattern) -> Vec<f64> {
        let used_room = &self.used_room;
        let mut term = vec![0.0; used_room.len()];
        match pattern {
            Pattern::Guard => {
                for &exit in &used_room.exits {
                    add_scaled(&mut term, &self.closeness(exit), 1.0);
                }
            }
            Pattern::Block => used_room
                .path
                .iter()
                .for_each(|step| term[step.cell] = step.walks),
            Pattern::Intercept => {
                for step in &used_room.path {
                    add_scaled(&mut term, &self.closeness(step.cell), step.walks);
                }
                used_room.path.iter().for_each(|step| term[step.cell] = 0.0);
            }
            Pattern::Patrol => self.count_space(&mut term),
            Pattern::Support => {
                for step in &used_room.path {
                    add_scaled(&mut term, &self.closeness(step.cell), 1.0);
                }
                for value in &mut term {
                    *value = 1.0 - *value / used_room.path.len() as f64;
                }
            }
            Pattern::HighGround => {
                for cell in used_room.reachable() {
                    let views = used_room
                        .path
                        .iter()
                        .map(|step| view(used_room, cell, step));
                    term[cell] = views.sum();
                }
            }
            Pattern::Ambush => self.weigh_cover(&mut term),
            Pattern::Trap => {
                for step in &used_room.path {
                    let ways = used_room.neighbours(step.cell).count().max(1);
                    term[step.cell] = step.walks / ways as f64;
                }
            }
        }
        term
    }

    /// The cells within the patrol radius of each cell, its own included.
    fn count_space(&self, term: &mut [f64]) {
        let (used_room, radius) = (&self.used_room, self.profile.patrol_radius);
        let mut flood = Flood::new(used_room);
        for from in used_room.reachable() {
            term[from] = if self.profile.walking_distance {
                flood
                    .spread(used_room, [from], radius.cast_unsigned())
                    .len()
            } else {
                used_room.within(from, radius).count()
            } as f64;
        }
    }

    fn weigh_cover(&self, term: &mut [f64]) {
        let used_room = &self.used_room;
        let (mut sight, mut flood) = (
            Sight::new(used_room.template.floor()),
            Flood::new(used_room),
        );
        for step in &used_room.path {
            let (eye, worth) = (used_room.cell(step.cell), power(AMBUSH_DECAY, step.number));
            // The walk goes only as far as a hidden cell needs, which is rarely the whole room.
            let mut walked = 0;
            for cell in used_room.within(step.cell, AMBUSH_REACH) {
                if sight.sees(eye, used_room.cell(cell)) {
                    continue;
                }
                if !self.profile.walking_distance {
                    term[cell] += worth / straight(eye, used_room.cell(cell));
                    continue;
                }
                while walked == 0 || flood.distance[cell] == FAR {
                    walked = (2 * walked).max(2 * AMBUSH_REACH.cast_unsigned());
                    flood.spread(used_room, [step.cell], walked);
                }
                term[cell] += worth / f64::from(flood.distance[cell]);
            }
        }
    }
}

/// What looking down from `cell` on one step of the path is worth.
pub(crate) fn view(used_room: &UsedRoom, cell: usize, step: &PathCell) -> f64 {
    let (above, below) = (used_room.cell(cell), used_room.cell(step.cell));
    if above.y <= below.y {
        return 0.0;
    }
    step.walks * f64::from(step.number) * f64::from(above.y - below.y) / straight(above, below)
}

fn straight(a: Cell, b: Cell) -> f64 {
    f64::from(length_squared(a - b).max(1)).sqrt()
}

pub(crate) fn add_scaled(sums: &mut [f64], row: &[f32], factor: f64) {
    for (sum, &value) in sums.iter_mut().zip(row) {
        *sum += factor * f64::from(value);
    }
}
