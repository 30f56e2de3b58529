//! One room's floor, as the encounter search sees it.
//!
//! 1. This file builds a `used_room`: it removes the cells that seals fill, lets `mission_spots`
//!    take their cells, and finds the free cells and the main path.
//! 2. `cell_values` works out what each cell is worth to each pattern. The formulas are there.
//!
//! The other files measure things: walking distances (`flood`), lines of `sight`, distances in
//! `metres` and from the `entrance`, `clear_space`, and the `cuts` where a treasure would block the
//! way.

mod cell_values;
pub(super) mod clear_space;
mod cuts;
pub(super) mod entrance;
mod flood;
mod metres;
mod mission_spots;
mod sight;
mod used_room;

use super::profile::Reservation;
use crate::Side;
use crate::room::Template;
use used_room::PathCell;

pub(super) use cell_values::{CellValues, add_scaled, view};
pub(super) use cuts::{Cuts, has_way_round};
pub(super) use flood::Flood;
pub(super) use metres::{TOLERANCE, point, squared};
pub(super) use sight::Sight;
pub(super) use used_room::{FAR, RoomUse, UsedRoom, middle};

impl<'a> UsedRoom<'a> {
    pub fn new(template: &'a Template, reserved: &[Reservation], usage: &RoomUse) -> Self {
        let (floor, doorways) = (template.floor(), template.doorways());
        let in_use = (0..doorways.len()).filter(|doorway| usage.open >> doorway & 1 == 1);
        let door_cell = |doorway: usize| floor.number(middle(&doorways[doorway]));
        let exits = in_use.filter(|&doorway| Some(doorway) != usage.entrance);
        let none = floor.cells().len();
        let links =
            (0..none).map(|cell| floor.neighbours(cell).map(|to| to.unwrap_or(none) as u32));
        let mut used_room = Self {
            template,
            links: links.collect(),
            entrance: usage.entrance,
            origin: 0,
            depth: Vec::new(),
            exits: exits.filter_map(door_cell).collect(),
            path: Vec::new(),
            free_cells: Vec::new(),
            before_seals: Vec::new(),
            spots: Vec::new(),
        };
        let in_doorway = used_room.seal(usage.open);
        let first_door = usage
            .entrance
            .and_then(door_cell)
            .or(used_room.exits.first().copied());
        let unsealed = || (0..none).find(|&cell| used_room.neighbours(cell).next().is_some());
        used_room.set_origin(first_door.or_else(unsealed).unwrap_or(0));

        let spots = mission_spots::choose(&used_room, &in_doorway, reserved, &usage.spots);
        let start = spots.first().filter(|_| usage.entrance.is_none());
        let start_facing = start.map(|&(cell, _)| used_room.toward_origin(cell));
        if let Some(&(cell, _)) = start {
            used_room.set_origin(cell);
        }
        let way_in = usage.entrance.map(|doorway| doorways[doorway].side);
        used_room.spots = spots
            .iter()
            .map(|&(cell, facing)| {
                let facing = facing.or(used_room.toward_origin(cell)).or(way_in);
                (
                    cell,
                    facing.or(start_facing.flatten()).unwrap_or(Side::North),
                )
            })
            .collect();
        used_room.free_cells = used_room
            .reachable()
            .filter(|&cell| !in_doorway[cell] && spots.iter().all(|spot| spot.0 != cell))
            .filter(|&cell| floor.spot(cell).is_roomy)
            .filter(|&cell| {
                !reserved
                    .iter()
                    .any(|area| area.covers(used_room.cell(cell)))
            })
            .collect();
        used_room.path = used_room.main_path();
        used_room
    }

    /// Takes out the cells that seals fill, and tells which cells lie in any doorway.
    fn seal(&mut self, open: u64) -> Vec<bool> {
        let none = self.len() as u32;
        let mut in_doorway = vec![false; self.len()];
        for number in 0..self.template.doorways().len() {
            for cell in self.template.in_doorway(number) {
                in_doorway[cell] = true;
            }
            let filled = self.template.filled_by(number).iter();
            for &cell in filled.filter(|_| open >> number & 1 == 0) {
                for (side, next) in self.ways(cell) {
                    self.links[next][side.opposite() as usize] = none;
                    self.before_seals.push(next);
                }
                self.links[cell] = [none; 4];
            }
        }
        in_doorway
    }

    fn set_origin(&mut self, origin: usize) {
        self.origin = origin;
        self.depth = self.distances([origin]);
    }

    fn main_path(&self) -> Vec<PathCell> {
        let mut walks = vec![0_u32; self.len()];
        for &exit in self.exits.iter().filter(|&&exit| self.depth[exit] != FAR) {
            let back = |&cell: &usize| Some(self.step(cell, self.toward_origin(cell)?));
            for cell in std::iter::successors(Some(exit), back) {
                walks[cell] += 1;
            }
        }
        let mut path: Vec<PathCell> = (0..self.len())
            .filter(|&cell| walks[cell] > 0)
            .map(|cell| PathCell {
                cell,
                walks: walks[cell].into(),
                number: self.depth[cell] + 1,
            })
            .collect();
        path.sort_by_key(|step| step.number);
        path
    }
}
