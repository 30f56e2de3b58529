//! Indexes that make a level's queries quick. They are built on first use.

use rustc_hash::FxHashMap;

use crate::Cell;
use crate::layout::{Kit, Layout, RoomId};
use crate::region::Region;

/// Rooms are indexed by squares that are this many cells wide.
const SQUARE: i32 = 16;

#[derive(Debug)]
pub(super) struct RoomIndex {
    squares: FxHashMap<[i32; 2], Vec<(Region, RoomId)>>,
    neighbours: Vec<Vec<(RoomId, usize)>>,
}

fn square(cell: Cell) -> [i32; 2] {
    [cell.x, cell.z].map(|value| value.div_euclid(SQUARE))
}

fn squares_of(region: Region) -> impl Iterator<Item = [i32; 2]> {
    let ([west, north], [east, south]) = (square(region.min), square(region.max));
    (west..=east).flat_map(move |x| (north..=south).map(move |z| [x, z]))
}

impl RoomIndex {
    pub fn new(kit: &Kit, layout: &Layout) -> Self {
        let mut squares = FxHashMap::<_, Vec<_>>::default();
        for (room, placed) in (0..).map(RoomId).zip(layout.rooms()) {
            for own in kit.template(placed.template).regions() {
                let region = own.placed(placed.cell, placed.turns);
                for place in squares_of(region) {
                    squares.entry(place).or_default().push((region, room));
                }
            }
        }
        let mut neighbours = vec![Vec::new(); layout.rooms().len()];
        for (id, door) in layout.doors().iter().enumerate() {
            let [near, far] = door.rooms;
            neighbours[near.0].push((far, id));
            neighbours[far.0].push((near, id));
        }
        Self {
            squares,
            neighbours,
        }
    }

    pub fn room_at(&self, cell: Cell) -> Option<RoomId> {
        self.squares
            .get(&square(cell))?
            .iter()
            .find(|(region, _)| region.contains(cell))
            .map(|&(_, room)| room)
    }

    pub fn room_under(&self, cell: Cell) -> Option<RoomId> {
        let column = Region::between(
            cell,
            Cell {
                y: i32::MIN,
                ..cell
            },
        );
        let all = self.squares.get(&square(cell))?.iter();
        let under = all.filter(|(region, _)| region.meets(column));
        under.max_by_key(|(region, _)| region.max.y).map(|it| it.1)
    }

    /// Sorted, and each once.
    pub fn rooms_meeting(&self, region: Region) -> Vec<RoomId> {
        let filed = squares_of(region).filter_map(|place| self.squares.get(&place));
        let met = filed.flatten().filter(|(other, _)| other.meets(region));
        let mut rooms: Vec<RoomId> = met.map(|&(_, room)| room).collect();
        rooms.sort_unstable();
        rooms.dedup();
        rooms
    }

    pub fn neighbours(&self, room: RoomId) -> &[(RoomId, usize)] {
        &self.neighbours[room.0]
    }
}
