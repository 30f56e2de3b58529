//! Walking distances over a room's floor, by breadth-first search.

use super::used_room::{FAR, UsedRoom};

impl<'a> UsedRoom<'a> {
    /// The walk from the nearest of `starts` to each cell.
    pub fn distances(&self, starts: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let mut flood = Flood::new(self);
        flood.spread(self, starts, FAR);
        flood.distance.truncate(self.len());
        flood.distance
    }
}

/// A breadth-first search that can be run again at the cost of the cells that it reaches.
pub(crate) struct Flood {
    pub distance: Vec<u32>,
    queue: Vec<u32>,
    reached: usize,
}

impl Flood {
    pub fn new(used_room: &UsedRoom) -> Self {
        let mut distance = vec![FAR; used_room.len() + 1];
        distance[used_room.len()] = 0;
        Self {
            distance,
            queue: vec![0; used_room.len() + 1],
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
        used_room: &UsedRoom,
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
            for to in used_room.links[from] {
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
