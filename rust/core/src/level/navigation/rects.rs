//! Merging a room's squares into rectangles that follow the ground.

use crate::room::{Field, SampleId};
use crate::{Cell, Side};

/// The ground may lie this far above or below its rectangle.
const TOLERANCE: f32 = 0.06;
/// The parts of a metre in which the heights of corners are counted.
pub(super) const HEIGHT_PARTS: f32 = 256.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct MeshRect {
    /// Clockwise from above. X and Z count half steps of the lattice.
    pub corners: [Cell; 4],
    /// The doorway whose last row it is.
    pub doorway: Option<u8>,
}

/// Tells whether one more height still lies on a straight line with those before.
#[derive(Clone, Copy)]
struct Slope {
    first: f32,
    last: f32,
    steps: f32,
    allowed: [f32; 2],
}

impl Slope {
    fn new(first: f32) -> Self {
        let allowed = [f32::MIN, f32::MAX];
        Self {
            first,
            last: first,
            steps: 0.0,
            allowed,
        }
    }

    fn with(self, last: f32) -> Option<Self> {
        let (steps, [least, most]) = (self.steps + 1.0, self.allowed);
        let (slope, spare) = ((last - self.first) / steps, TOLERANCE / steps);
        let allowed = [least.max(slope - spare), most.min(slope + spare)];
        (least..=most).contains(&slope).then_some(Self {
            last,
            steps,
            allowed,
            ..self
        })
    }

    /// The heights half a step before the first and after the last.
    fn ends(self) -> [f32; 2] {
        let half = (self.last - self.first) / self.steps.max(1.0) / 2.0;
        [self.first - half, self.last + half]
    }
}

/// Squares side by side, from west to east.
#[derive(Clone, Copy)]
struct Run {
    first: SampleId,
    length: i32,
    ends: [f32; 2],
    doorway: Option<u8>,
}

fn runs(field: &Field, is_kept: &[bool], doorways: &[Option<u8>]) -> Vec<Option<Run>> {
    let kept = |to: &SampleId| is_kept[*to as usize];
    let mut runs = vec![None; is_kept.len()];
    let is_first = |id: &SampleId| kept(id) && field.link(*id, Side::West).filter(kept).is_none();
    for first in field.ids().filter(is_first) {
        let mut next = Some(first);
        while let Some(first) = next {
            let (mut slope, doorway) =
                (Slope::new(field.at(first).height), doorways[first as usize]);
            next = field.link(first, Side::East).filter(kept);
            while let Some(id) = next.filter(|&id| doorways[id as usize] == doorway)
                && let Some(longer) = slope.with(field.at(id).height)
            {
                (slope, next) = (longer, field.link(id, Side::East).filter(kept));
            }
            let (length, ends) = (slope.steps as i32 + 1, slope.ends());
            runs[first as usize] = Some(Run {
                first,
                length,
                ends,
                doorway,
            });
        }
    }
    runs
}

pub(super) fn merge(field: &Field, is_kept: &[bool], open: u64) -> Vec<MeshRect> {
    let mut doorways = vec![None; is_kept.len()];
    for (doorway, entries) in field
        .entries
        .iter()
        .enumerate()
        .filter(|(n, _)| open >> n & 1 == 1)
    {
        entries
            .iter()
            .for_each(|&id| doorways[id as usize] = Some(doorway as u8));
    }
    let mut runs = runs(field, is_kept, &doorways);
    let mut firsts: Vec<SampleId> = runs.iter().flatten().map(|run| run.first).collect();
    firsts.sort_by_key(|&id| field.at(id).column[1]);
    let mut rects = Vec::new();
    for first in firsts {
        let Some(top) = runs[first as usize].take() else {
            continue;
        };
        let (mut sides, mut last) = (top.ends.map(Slope::new), first);
        while let Some(id) = field.link(last, Side::South)
            && let Some(run) = runs[id as usize]
            && (run.length, run.doorway) == (top.length, top.doorway)
            && let [Some(west), Some(east)] = [0, 1].map(|n| sides[n].with(run.ends[n]))
        {
            (sides, last, runs[id as usize]) = ([west, east], id, None);
        }
        let [west, north] = field.at(first).column.map(|number| 2 * number - 1);
        let (east, south) = (west + 2 * top.length, 2 * field.at(last).column[1] + 1);
        let [[north_west, south_west], [north_east, south_east]] = sides.map(Slope::ends);
        let corner = |x, height: f32, z| Cell::new(x, (height * HEIGHT_PARTS).round() as i32, z);
        rects.push(MeshRect {
            corners: [
                corner(west, north_west, north),
                corner(east, north_east, north),
                corner(east, south_east, south),
                corner(west, south_west, south),
            ],
            doorway: top.doorway,
        });
    }
    rects
}
