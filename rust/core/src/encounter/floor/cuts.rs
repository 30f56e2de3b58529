//! Where a treasure may not go.
//!
//! Treasures are solid. The rule is that all other cells stay joined, and that every treasure has
//! one of them beside it. So no door, mission spawn or object is ever cut off, and taking a
//! treasure away never breaks the rule.

use super::used_room::UsedRoom;
use crate::Side;

/// Working space for the search, kept between calls.
#[derive(Default)]
pub(crate) struct Cuts {
    /// For each cell, when the search first came to it, and the earliest cell that its subtree
    /// touches.
    visits: Vec<(u32, u32)>,
    stack: Vec<(usize, usize)>,
}

const UNSEEN: u32 = 0;
const SOLID: u32 = u32::MAX;

impl Cuts {
    /// Calls `forbid` with each cell where one more treasure would break the rule. Those are the
    /// articulation points of the free cells (Hopcroft and Tarjan), and a treasure's last free
    /// side.
    pub fn find(
        &mut self,
        used_room: &UsedRoom,
        treasures: impl Iterator<Item = usize> + Clone,
        mut forbid: impl FnMut(usize),
    ) {
        let Self { visits, stack } = self;
        visits.clear();
        visits.resize(used_room.len() + 1, (UNSEEN, UNSEEN));
        for solid in treasures.clone().chain([used_room.len()]) {
            visits[solid].0 = SOLID;
        }
        for treasure in treasures {
            let mut free = used_room
                .neighbours(treasure)
                .filter(|&cell| visits[cell].0 != SOLID);
            if let (Some(only), None) = (free.next(), free.next()) {
                forbid(only);
            }
        }
        let mut clock = 1;
        visits[used_room.origin] = (clock, clock);
        stack.push((used_room.origin, 0));
        while let Some((cell, tried)) = stack.last_mut() {
            let cell = *cell;
            if let Some(&side) = Side::ALL.get(*tried) {
                *tried += 1;
                let next = used_room.step(cell, side);
                if visits[next].0 == UNSEEN {
                    clock += 1;
                    visits[next] = (clock, clock);
                    stack.push((next, 0));
                } else {
                    visits[cell].1 = visits[cell].1.min(visits[next].0);
                }
                continue;
            }
            stack.pop();
            if let Some(&(parent, _)) = stack.last() {
                if visits[cell].1 >= visits[parent].0 {
                    forbid(parent);
                }
                visits[parent].1 = visits[parent].1.min(visits[cell].1);
            }
        }
    }

    /// Whether one more treasure may go in `cell`.
    pub fn allows(
        &mut self,
        used_room: &UsedRoom,
        treasures: impl Iterator<Item = usize> + Clone,
        cell: usize,
    ) -> bool {
        let mut allowed = !used_room.before_seals.contains(&cell);
        if !has_way_round(used_room, |at| treasures.clone().any(|own| own == at), cell) {
            self.find(used_room, treasures, |cut| allowed &= cut != cell);
        }
        allowed
    }
}

/// Whether the cells around `cell` show by themselves that a treasure there cuts nothing off,
/// which spares most searches of the whole room.
pub(crate) fn has_way_round(
    used_room: &UsedRoom,
    is_treasure: impl Fn(usize) -> bool,
    cell: usize,
) -> bool {
    let is_free = |at: usize| at != used_room.len() && !is_treasure(at);
    let beside = Side::ALL.map(|side| used_room.step(cell, side));
    let free = beside.map(is_free);
    let mut groups = 0;
    for (index, side) in Side::ALL.into_iter().enumerate() {
        let (here, next) = (beside[index], (index + 1) % 4);
        if free[index] {
            let corner = used_room.step(here, Side::ALL[next]);
            let is_joined =
                free[next] && corner == used_room.step(beside[next], side) && is_free(corner);
            groups += usize::from(!is_joined);
        } else if here != used_room.len()
            && !used_room
                .neighbours(here)
                .any(|at| at != cell && is_free(at))
        {
            return false;
        }
    }
    groups <= 1
}
