//! How far each cell lies from where the player comes in.

use super::metres::{TOLERANCE, middle, point, squared_to_box};
use super::used_room::Site;

/// The metres from the entrance to each cell, in a straight line as seen from above. A cell that
/// lies further than that above or below the entrance counts by its height.
///
/// The entrance is its whole threshold, from the middle of its cells to the room's edge. In the
/// start room it is the start.
pub(crate) fn distances(site: &Site) -> impl Iterator<Item = f32> {
    let start = point(site, site.origin);
    let threshold = site.entrance.map_or([start; 2], |number| {
        let doorway = &site.template.doorways()[number];
        let last = doorway.cell + doorway.side.right().step() * (doorway.width - 1);
        let (far, out) = (middle(site, last), middle(site, doorway.side.step()));
        let outer = [0, 1, 2].map(|axis| far[axis] + out[axis] / 2.0);
        [middle(site, doorway.cell), outer]
    });
    (0..site.len()).map(move |cell| {
        let at = point(site, cell);
        let height = (at[1] - start[1]).abs();
        squared_to_box(at, threshold).sqrt().max(height)
    })
}

/// The cells that lie less than `clearance` metres from the entrance, in rising order.
pub(crate) fn cells_within(site: &Site, clearance: f64) -> Vec<usize> {
    if clearance == 0.0 {
        return Vec::new();
    }
    let cells = distances(site).enumerate();
    let near = cells.filter(|&(_, metres)| is_within(metres, clearance));
    near.map(|(cell, _)| cell).collect()
}

pub(crate) fn is_within(metres: f32, clearance: f64) -> bool {
    clearance > 0.0 && metres + TOLERANCE / 100.0 < clearance as f32
}
