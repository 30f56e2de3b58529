//! The squares of one room that its navigation mesh covers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::rects;
use super::rects::MeshRect;
use crate::Side;
use crate::room::{Field, SLACK, SampleId};

/// How much more costly a step is for each metre by which it comes too near a solid or a ledge.
const SQUEEZE: f32 = 200.0;

/// The mesh of a room with some of its doorways in use.
pub(super) struct RoomMesh {
    pub rects: Vec<MeshRect>,
    /// The doorways that it joins to each other.
    pub joined: u64,
}

struct Squares<'a> {
    field: &'a Field,
    sealed: u64,
    /// For each sample, the steps to the nearest that is at a ledge.
    from_ledge: Vec<u8>,
    is_kept: Vec<bool>,
    /// Kept, or a link leads there from what is kept.
    is_known: Vec<bool>,
}

impl RoomMesh {
    /// The squares on the whole of which the agent fits. Where it fits only along a line, as in a
    /// narrow door, one row of squares follows that line.
    pub fn new(field: &Field, open: u64) -> Self {
        let mut squares = Squares {
            field,
            sealed: !open,
            from_ledge: from_ledges(field),
            is_kept: vec![false; field.samples.len()],
            is_known: vec![false; field.samples.len()],
        };
        let in_use = (0..field.entries.len()).filter(|doorway| open >> doorway & 1 == 1);
        let gates: Vec<(usize, Vec<SampleId>)> = in_use.map(|n| (n, squares.gate(n))).collect();
        // A room that has no door yet is entered from its widest place.
        let widest = || {
            field
                .ids()
                .filter(|&id| squares.is_whole(id))
                .max_by_key(|&id| squares.from_ledge[id as usize])
        };
        let mut starts: Vec<SampleId> = gates
            .iter()
            .filter_map(|(_, gate)| gate.first().copied())
            .collect();
        starts.extend(starts.is_empty().then(widest).flatten());

        let mut joined = 0;
        let mut most = 0;
        for start in starts {
            if !squares.is_known[start as usize] {
                let wanted: Vec<SampleId> =
                    gates.iter().flat_map(|(_, gate)| gate).copied().collect();
                let before: Vec<bool> = gates.iter().map(|(_, gate)| squares.holds(gate)).collect();
                let count = squares.grow(start, &wanted);
                let is_new = |(n, (_, gate)): &(usize, &(usize, Vec<SampleId>))| {
                    !before[*n] && squares.holds(gate)
                };
                let reached = gates
                    .iter()
                    .enumerate()
                    .filter(is_new)
                    .map(|(_, (doorway, _))| 1 << doorway);
                if count > most {
                    (most, joined) = (count, reached.sum());
                }
            }
        }
        Self {
            rects: rects::merge(field, &squares.is_kept, open),
            joined,
        }
    }
}

impl Squares<'_> {
    fn is_passable(&self, id: SampleId) -> bool {
        self.field.is_standable(id) && self.field.at(id).barred & self.sealed == 0
    }

    /// By how many metres the agent lacks room on the whole of a square.
    fn lack(&self, id: SampleId) -> f32 {
        let (sample, step) = (self.field.at(id), self.field.lattice().step());
        let to_ledge = f32::from(self.from_ledge[id as usize]) * step;
        let to_seal = if sample.crowded & self.sealed == 0 {
            f32::MAX
        } else {
            0.9 * self.field.body.radius
        };
        (self.field.body.radius - SLACK - (sample.square - step / 2.0).min(to_ledge).min(to_seal))
            .max(0.0)
    }

    fn is_whole(&self, id: SampleId) -> bool {
        self.is_passable(id) && self.lack(id) == 0.0
    }

    fn holds(&self, gate: &[SampleId]) -> bool {
        gate.iter().any(|&id| self.is_kept[id as usize])
    }

    /// The squares by which the mesh leaves through a doorway.
    fn gate(&self, doorway: usize) -> Vec<SampleId> {
        let entries = self.field.entries[doorway].iter().copied();
        let passable: Vec<SampleId> = entries.filter(|&id| self.is_passable(id)).collect();
        let least = passable
            .iter()
            .map(|&id| self.lack(id))
            .fold(f32::MAX, f32::min);
        passable
            .into_iter()
            .filter(|&id| self.lack(id) <= least + 0.01)
            .collect()
    }

    /// Keeps all whole squares that can be reached from `start`, and the best ways to them and to
    /// those in `wanted`. Returns how many samples that reaches.
    fn grow(&mut self, start: SampleId, wanted: &[SampleId]) -> usize {
        let field = self.field;
        let ends = field.link_ends.iter().flatten();
        let links: Vec<[SampleId; 2]> = ends.flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        let mut came_from = vec![None; self.is_kept.len()];
        let (mut queue, mut level) = (BinaryHeap::new(), vec![(0_u32, start, None)]);
        let mut count = 0;
        // Whole squares cost nothing, so they are all taken before the next squeeze is tried.
        while let Some((cost, id, from)) = level.pop().or_else(|| queue.pop().map(|Reverse(it)| it))
        {
            if std::mem::replace(&mut self.is_known[id as usize], true) {
                continue;
            }
            (came_from[id as usize], count) = (from, count + 1);
            let mut cost = cost;
            if self.is_whole(id) || wanted.contains(&id) || links.iter().any(|link| link[0] == id) {
                let mut back = Some(id);
                while let Some(on) = back.filter(|&on| !self.is_kept[on as usize]) {
                    self.is_kept[on as usize] = true;
                    back = came_from[on as usize];
                }
                cost = 0;
            }
            for to in Side::ALL
                .into_iter()
                .filter_map(|side| field.link(id, side))
            {
                if self.is_known[to as usize] || !self.is_passable(to) {
                    continue;
                }
                match (cost, (self.lack(to) * SQUEEZE).ceil() as u32) {
                    (0, 0) => level.push((0, to, Some(id))),
                    (_, more) => queue.push(Reverse((cost + more + 1, to, Some(id)))),
                }
            }
            let onward = links
                .iter()
                .filter(|link| link[0] == id && self.is_passable(link[1]));
            // The far end of a link is taken last, in case a walk leads there too.
            queue.extend(onward.map(|link| Reverse((u32::MAX / 2, link[1], None))));
        }
        count
    }
}

/// For each sample, the steps to the nearest one from which a step leads off the ground. Diagonal
/// steps count as one. It is counted only as far as the agent's radius.
fn from_ledges(field: &Field) -> Vec<u8> {
    let most = (field.body.radius / field.lattice().step())
        .ceil()
        .min(250.0) as u8;
    let is_ground = |to: &SampleId| field.at(*to).air == 0 && field.at(*to).beyond.is_none();
    let goes_on = |to: SampleId| is_ground(&to) || field.at(to).beyond.is_some();
    let is_inner = |id: SampleId| {
        Side::ALL
            .into_iter()
            .all(|side| field.link(id, side).is_some_and(goes_on))
    };
    let mut steps: Vec<u8> = field
        .ids()
        .map(|id| if is_inner(id) { most + 1 } else { 0 })
        .collect();
    let mut front: Vec<SampleId> = field
        .ids()
        .filter(|id| is_ground(id) && steps[*id as usize] == 0)
        .collect();
    for distance in 1..=most {
        let mut next = Vec::new();
        for (id, side) in front
            .iter()
            .flat_map(|&id| Side::ALL.map(|side| (id, side)))
        {
            let straight = field.link(id, side).filter(is_ground);
            let diagonal = straight
                .and_then(|to| field.link(to, side.right()))
                .filter(is_ground);
            for to in straight.into_iter().chain(diagonal) {
                if steps[to as usize] > distance {
                    steps[to as usize] = distance;
                    next.push(to);
                }
            }
        }
        front = next;
    }
    steps
}
