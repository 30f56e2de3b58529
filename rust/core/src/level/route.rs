//! One way to finish a level.

use super::queries::Level;
use crate::layout::{LevelMap, RoomId};

impl Level {
    /// The rooms that a player walks through from the start to the goal, fetching the keys that are
    /// needed and no others. Each has a door to the next, which the player can pass by then, and
    /// none of those is secret. Some rooms are passed more than once. It is empty while the goal
    /// waits behind a reserved doorway.
    pub fn solution_route(&self) -> Vec<RoomId> {
        if self.goal().is_none() {
            return Vec::new();
        }
        let level = LevelMap::new(&self.kit, &self.layout);
        let positions = level.map.route().into_iter();
        let mut rooms: Vec<RoomId> = positions.filter_map(|at| level.room_at(at)).collect();
        rooms.dedup();
        rooms
    }
}
