//! How far each cell lies from where the player comes in.

use super::metres::{TOLERANCE, middle, point, squared_to_box};
use super::used_room::UsedRoom;

/// The metres from the entrance to each cell, in a straight line as seen from above. A cell that
/// lies further than that above or below the entrance counts by its height.
///
/// The entrance is its whole threshold, from the middle of its cells to the room's edge. In the
/// start room it is the start.
pub(crate) fn distances(used_room: &UsedRoom) -> impl Iterator<Item = f32> {
    let start = point(used_room, used_room.origin);
    let threshold = used_room.entrance.map_or([start; 2], |number| {
        let doorway = &used_room.template.doorways()[number];
        let last = doorway.cell + doorway.side.right().step() * (doorway.width - 1);
        let (far, out) = (
            middle(used_room, last),
            middle(used_room, doorway.side.step()),
        );
        let outer = [0, 1, 2].map(|axis| far[axis] + out[axis] / 2.0);
        [middle(used_room, doorway.cell), outer]
    });
    (0..used_room.len()).map(move |cell| {
        let at = point(used_room, cell);
        let height = (at[1] - start[1]).abs();
        squared_to_box(at, threshold).sqrt().max(height)
    })
}

/// The cells that lie less than `clearance` metres from the entrance, in rising order.
pub(crate) fn cells_within(used_room: &UsedRoom, clearance: f64) -> Vec<usize> {
    if clearance == 0.0 {
        return Vec::new();
    }
    let cells = distances(used_room).enumerate();
    let near = cells.filter(|&(_, metres)| is_within(metres, clearance));
    near.map(|(cell, _)| cell).collect()
}

pub(crate) fn is_within(metres: f32, clearance: f64) -> bool {
    clearance > 0.0 && metres + TOLERANCE / 100.0 < clearance as f32
}
