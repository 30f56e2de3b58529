//! How well a finished layout plays, so that the best of several can be kept.

use super::state::Site;
use super::tuning::{EMPTY_WALK, SPRAWL, TWINS};
use crate::layout::parts::{Door, RoomId};
use crate::region::Region;

/// Lower is better. It counts corridors, the walk through them, sprawl and twins.
pub(super) fn demerits(site: &Site) -> f64 {
    let board = &site.board;
    let in_rooms = |cells: i32| f64::from(cells) / f64::from(site.kit.joins.span);
    let ids = || (0..board.rooms.len()).map(RoomId);
    let corridors = ids().filter(|id| board.rooms[id.0].node.is_none());
    let corridor = |id| {
        let size = board.pose(id).bounds().size();
        1.0 + EMPTY_WALK * in_rooms(size.x.max(size.z))
    };
    let whole = ids()
        .map(|id| board.pose(id).bounds())
        .reduce(Region::merged);
    let sprawl = whole.map_or(0, |it| it.size().x + it.size().y + it.size().z);
    let joins_twins = |door: &&Door| {
        let [a, b] = door.rooms.map(|id| &board.rooms[id.0]);
        a.node.is_some() && a.template == b.template
    };
    let twins = board.doors.iter().filter(joins_twins).count();
    corridors.map(corridor).sum::<f64>() + SPRAWL * in_rooms(sprawl) + TWINS * twins as f64
}
