//! One room as it is used: the cells that can be reached, its doors and its main path.

use super::mission_spots;
use crate::encounter::profile::Reservation;
use crate::room::{Doorway, Template};
use crate::{Cell, Side};

/// The distance to a cell that no walk reaches.
pub(crate) const FAR: u32 = u32::MAX;

/// How a template is used in one place. Rooms that agree in this share their tables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Usage<'a> {
    /// Bit `n` is set if doorway `n` is in use.
    pub open: u64,
    /// With none, the player sets out from the first of `spots`.
    pub entrance: Option<usize>,
    /// The kinds of the mission spawns that stand inside the room.
    pub spots: Vec<&'a str>,
}

impl Usage<'_> {
    /// Every doorway in use. The room is entered by its entrance, or else by its first marker.
    pub fn whole(template: &Template) -> Self {
        Self {
            open: u64::MAX,
            entrance: template.entrance().or(Some(0)),
            spots: Vec::new(),
        }
    }
}

/// A cell of the main path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub cell: usize,
    /// The number of exits whose walk crosses it.
    pub walks: f64,
    /// Its place along the way, from 1 at the entrance.
    pub number: u32,
}

/// Cells are numbered as the template's floor numbers them.
pub(crate) struct Site<'a> {
    pub template: &'a Template,
    /// A side with no way through holds `len()`, so that loops need not branch on it.
    links: Vec<[u32; 4]>,
    /// The doorway that the player comes in by. The start room has none.
    pub entrance: Option<usize>,
    /// Where the player comes from.
    pub origin: usize,
    /// The walk from `origin` to each cell.
    pub depth: Vec<u32>,
    pub exits: Vec<usize>,
    /// In order of their numbers.
    pub path: Vec<Step>,
    /// The cells that evolution may fill.
    pub genes: Vec<usize>,
    /// Cells that lead to a doorway sealed by a block, which a growing level may yet open.
    pub before_seals: Vec<usize>,
    /// The cell and facing for each of the usage's spots.
    pub spots: Vec<(usize, Side)>,
}

/// The cell by which a doorway is measured: the middle of its threshold, or the one left of it.
pub(crate) fn middle(doorway: &Doorway) -> Cell {
    doorway.cell + doorway.side.right().step() * ((doorway.width - 1) / 2)
}

impl<'a> Site<'a> {
    pub fn new(template: &'a Template, reserved: &[Reservation], usage: &Usage) -> Self {
        let (floor, doorways) = (template.floor(), template.doorways());
        let in_use = (0..doorways.len()).filter(|doorway| usage.open >> doorway & 1 == 1);
        let door_cell = |doorway: usize| floor.number(middle(&doorways[doorway]));
        let exits = in_use.filter(|&doorway| Some(doorway) != usage.entrance);
        let none = floor.cells().len();
        let links =
            (0..none).map(|cell| floor.neighbours(cell).map(|to| to.unwrap_or(none) as u32));
        let mut site = Self {
            template,
            links: links.collect(),
            entrance: usage.entrance,
            origin: 0,
            depth: Vec::new(),
            exits: exits.filter_map(door_cell).collect(),
            path: Vec::new(),
            genes: Vec::new(),
            before_seals: Vec::new(),
            spots: Vec::new(),
        };
        let in_doorway = site.seal(usage.open);
        let first_door = (usage.entrance.and_then(door_cell)).or(site.exits.first().copied());
        let unsealed = || (0..none).find(|&cell| site.neighbours(cell).next().is_some());
        site.set_origin(first_door.or_else(unsealed).unwrap_or(0));

        let spots = mission_spots::choose(&site, &in_doorway, reserved, &usage.spots);
        let start = spots.first().filter(|_| usage.entrance.is_none());
        let start_facing = start.map(|&(cell, _)| site.toward_origin(cell));
        if let Some(&(cell, _)) = start {
            site.set_origin(cell);
        }
        let way_in = usage.entrance.map(|doorway| doorways[doorway].side);
        site.spots = (spots.iter())
            .map(|&(cell, facing)| {
                let facing = facing.or(site.toward_origin(cell)).or(way_in);
                (
                    cell,
                    facing.or(start_facing.flatten()).unwrap_or(Side::North),
                )
            })
            .collect();
        site.genes = (site.reachable())
            .filter(|&cell| !in_doorway[cell] && spots.iter().all(|spot| spot.0 != cell))
            .filter(|&cell| floor.spot(cell).is_roomy)
            .filter(|&cell| !reserved.iter().any(|area| area.covers(site.cell(cell))))
            .collect();
        site.path = site.main_path();
        site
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

    fn main_path(&self) -> Vec<Step> {
        let mut walks = vec![0_u32; self.len()];
        for &exit in self.exits.iter().filter(|&&exit| self.depth[exit] != FAR) {
            let back = |&cell: &usize| Some(self.step(cell, self.toward_origin(cell)?));
            for cell in std::iter::successors(Some(exit), back) {
                walks[cell] += 1;
            }
        }
        let mut path: Vec<Step> = (0..self.len())
            .filter(|&cell| walks[cell] > 0)
            .map(|cell| Step {
                cell,
                walks: walks[cell].into(),
                number: self.depth[cell] + 1,
            })
            .collect();
        path.sort_by_key(|step| step.number);
        path
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn cell(&self, number: usize) -> Cell {
        self.template.floor().cells()[number]
    }

    pub fn reachable(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.len()).filter(|&cell| self.depth[cell] != FAR)
    }

    /// The cells that can be reached and lie within `radius` of one, in a straight line.
    pub fn within(&self, of: usize, radius: i32) -> impl Iterator<Item = usize> + '_ {
        // Cells are sorted by X, then Y, then Z, so each row of them is one run.
        let (cells, at) = (self.template.floor().cells(), self.cell(of));
        let mut next = cells.partition_point(|cell| cell.x < at.x - radius);
        std::iter::from_fn(move || {
            loop {
                let cell = *cells.get(next).filter(|cell| cell.x <= at.x + radius)?;
                let onward = match cell.z - at.z {
                    ahead if ahead < -radius => Cell::new(cell.x, cell.y, at.z - radius),
                    ahead if ahead > radius => Cell::new(cell.x, cell.y + 1, i32::MIN),
                    _ => {
                        next += 1;
                        return Some(next - 1);
                    }
                };
                next += cells[next..].partition_point(|&cell| cell < onward);
            }
        })
        .filter(move |&cell| length_squared(cells[cell] - at) <= radius * radius)
        .filter(|&cell| self.depth[cell] != FAR)
    }

    /// The cell one step away, or `len()`.
    pub fn step(&self, cell: usize, side: Side) -> usize {
        self.links[cell][side as usize] as usize
    }

    pub fn ways(&self, cell: usize) -> impl Iterator<Item = (Side, usize)> + use<> {
        let (links, none) = (self.links[cell], self.len());
        let ways = (0..4).map(move |side| (Side::ALL[side], links[side] as usize));
        ways.filter(move |&(_, next)| next != none)
    }

    pub fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        self.ways(cell).map(|(_, next)| next)
    }

    /// The first step of a shortest walk to the origin. Of several, it is the one that keeps
    /// nearest the straight line, as a player would.
    pub fn toward_origin(&self, cell: usize) -> Option<Side> {
        let origin = self.cell(self.origin);
        (self.ways(cell))
            .filter(|&(_, next)| self.depth[next] < self.depth[cell])
            .min_by_key(|&(_, next)| length_squared(self.cell(next) - origin))
            .map(|(side, _)| side)
    }

    /// The walk from the nearest of `starts` to each cell.
    pub fn distances(&self, starts: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let mut walk = Walk::new(self);
        walk.spread(self, starts, FAR);
        walk.distance.truncate(self.len());
        walk.distance
    }
}

pub(crate) fn length_squared(offset: Cell) -> i32 {
    offset.x * offset.x + offset.y * offset.y + offset.z * offset.z
}

/// A breadth-first search that can be run again at the cost of the cells that it reaches.
pub(crate) struct Walk {
    pub distance: Vec<u32>,
    queue: Vec<u32>,
    reached: usize,
}

impl Walk {
    pub fn new(site: &Site) -> Self {
        let mut distance = vec![FAR; site.len() + 1];
        distance[site.len()] = 0;
        Self {
            distance,
            queue: vec![0; site.len() + 1],
            reached: 0,
        }
    }

    /// Keeps every later search out of a cell.
    pub fn bar(&mut self, cell: usize) {
        self.distance[cell] = FAR - 1;
    }

    /// Finds the cells within `limit` steps of `starts`, and returns them nearest first.
    pub fn spread(
        &mut self,
        site: &Site,
        starts: impl IntoIterator<Item = usize>,
        limit: u32,
    ) -> &[u32] {
        let (distance, queue) = (&mut self.distance[..], &mut self.queue[..]);
        for &cell in &queue[..self.reached] {
            distance[cell as usize] = FAR;
        }
        let (mut next, mut reached) = (0, 0);
        for start in starts {
            distance[start] = 0;
            queue[reached] = start as u32;
            reached += 1;
        }
        while next < reached {
            let from = queue[next] as usize;
            next += 1;
            if distance[from] >= limit {
                break;
            }
            let further = distance[from] + 1;
            for to in site.links[from] {
                if distance[to as usize] == FAR {
                    distance[to as usize] = further;
                    queue[reached] = to;
                    reached += 1;
                }
            }
        }
        self.reached = reached;
        &self.queue[..reached]
    }
}
