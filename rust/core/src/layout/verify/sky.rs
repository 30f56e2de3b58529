//! Checks that nothing stands above a room with an open sky.

use rustc_hash::FxHashMap;

use super::messages::{invalid, room_name};
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;

/// Two rooms whose numbers are both below `first` are not compared.
pub(in crate::layout) fn check_sky(
    kit: &Kit,
    layout: &Layout,
    first: usize,
) -> Result<(), SpaceError> {
    let template = |id: RoomId| kit.template(layout.room(id).template);
    let ids = || (0..layout.rooms().len()).map(RoomId);
    // The lowest cell of each column of a room's boxes.
    let feet = |id: RoomId| {
        let room = layout.room(id);
        template(id).regions().iter().flat_map(|own| {
            let region = own.placed(room.cell, room.turns);
            region
                .cells()
                .take_while(move |cell| cell.y == region.min.y)
        })
    };
    let mut open = FxHashMap::<[i32; 2], Vec<(i32, RoomId)>>::default();
    for id in ids().filter(|&id| template(id).open_sky()) {
        feet(id).for_each(|cell| open.entry([cell.x, cell.z]).or_default().push((cell.y, id)));
    }
    for id in ids().filter(|_| !open.is_empty()) {
        for cell in feet(id) {
            let mut column = open.get(&[cell.x, cell.z]).into_iter().flatten();
            let is_below =
                |it: &&(i32, RoomId)| it.0 < cell.y && it.1 != id && it.1.max(id).0 >= first;
            if let Some(&(_, below)) = column.find(is_below) {
                let [upper, lower] = [id, below].map(|it| room_name(kit, layout, it));
                let message = format!("{upper} stands above {lower}, which has open_sky");
                return Err(invalid("sky covered", message).with_room(id));
            }
        }
    }
    Ok(())
}
