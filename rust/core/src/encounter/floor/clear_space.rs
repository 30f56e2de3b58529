//! How much room there is around each free cell.

use super::metres::{edge, squared_to_box};
use super::used_room::UsedRoom;
use crate::Side;

/// For each free cell, the metres from its point to the nearest solid, drop, doorway, reserved
/// cell or mission spawn's cell, up to `most`. A room that was not read from collision has its
/// solids at the edges of its cells.
pub(crate) fn measure(used_room: &UsedRoom, points: &[[f32; 3]], most: f32) -> Vec<f32> {
    let mut space = vec![most; used_room.len()];
    if most == 0.0 {
        return space;
    }
    let mut is_free = vec![false; used_room.len() + 1];
    used_room
        .free_cells
        .iter()
        .for_each(|&cell| is_free[cell] = true);
    let edges = |cell| Side::ALL.map(|side| edge(used_room, used_room.cell(cell), side));
    let edges: Vec<_> = (0..used_room.len()).map(edges).collect();
    let solids = used_room
        .template
        .geometry()
        .map(|it| it.space(used_room.template));
    let (mut seen_from, mut queue) = (vec![usize::MAX; used_room.len()], Vec::new());
    for &home in &used_room.free_cells {
        let (mut nearest, mut done) = (most * most, 0);
        queue.clear();
        queue.push(home);
        seen_from[home] = home;
        while let Some(&cell) = queue.get(done) {
            done += 1;
            for (side, &edge) in Side::ALL.into_iter().zip(&edges[cell]) {
                let (next, away) = (
                    used_room.step(cell, side),
                    squared_to_box(points[home], edge),
                );
                if !is_free[next] {
                    nearest = nearest.min(away);
                } else if away < nearest && seen_from[next] != home {
                    seen_from[next] = home;
                    queue.push(next);
                }
            }
        }
        space[home] = solids
            .map_or(most, |solids| solids[home])
            .min(nearest.sqrt());
    }
    space
}
