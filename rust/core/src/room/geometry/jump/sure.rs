//! The jumps that a level may depend on: straight ones with a margin, onto a landing of some size.

use rustc_hash::FxHashSet;

use super::airspace::Airspace;
use crate::Side;
use crate::room::geometry::field::{Field, SampleId};
use crate::room::geometry::lattice::Column;

/// The shares of the agent's jump that any player manages.
pub(super) const HEIGHT_SHARE: f32 = 0.9;
pub(super) const DISTANCE_SHARE: f32 = 0.8;
/// Each is also tried in its three quarter turns.
const HEADINGS: [[f32; 2]; 4] = [[1.0, 0.0], [1.0, 0.5], [1.0, 1.0], [0.5, 1.0]];

/// One jump for each two floors that a jump joins, from the samples that `may_start`.
pub(super) fn find(
    field: &Field,
    air: &Airspace,
    may_start: impl Fn(SampleId) -> bool,
) -> Vec<[SampleId; 2]> {
    let floors = floors(field);
    let is_usable = |id: SampleId| field.is_standable(id) && field.at(id).barred == 0;
    let is_rim = |id: SampleId| Side::ALL.iter().any(|&side| field.step(id, side).is_none());
    let is_roomy = |id: SampleId| {
        let is_ground = |to: SampleId| field.at(to).air == 0;
        (Side::ALL.iter()).all(|&side| field.link(id, side).is_some_and(is_ground))
    };
    let [across, down] = field.lattice().steps();
    let farthest = 2.0 * distance(air) / across.min(down);
    let headings = HEADINGS.map(|[x, z]| [[x, z], [-z, x], [-x, -z], [z, -x]]);
    let (mut jumps, mut joined, mut line) = (Vec::new(), FxHashSet::default(), Vec::new());
    let starts = field.ids().filter(|&id| may_start(id));
    for from in starts.filter(|&id| is_usable(id) && is_rim(id)) {
        let (start, height) = (field.at(from).column, field.at(from).height);
        for &heading in headings.as_flattened() {
            let stride = (heading[0] * across).powi(2) + (heading[1] * down).powi(2);
            line.clear();
            for count in 1..=farthest as i32 {
                let column = [0, 1].map(|n| start[n] + (heading[n] * count as f32).round() as i32);
                let gap = air.over(column, height).map(|gap| &air.gaps[gap]);
                if gap.is_none_or(|gap| gap.low > height + air.body.jump_height) {
                    break;
                }
                line.push(column);
                for to in field.in_column(column).filter(|&to| is_usable(to)) {
                    let pair = [from, to].map(|id| floors[id as usize]);
                    let heights = [height, field.at(to).height];
                    if pair[0] != pair[1]
                        && is_roomy(to)
                        && !joined.contains(&pair)
                        && air.around(column, heights[1]) == air.over(column, height)
                        && is_easy(air, &line, stride.sqrt(), heights) == Some(true)
                    {
                        joined.insert(pair);
                        jumps.push([from, to]);
                    }
                }
            }
        }
    }
    jumps
}

/// For each sample, the first of those that it is joined to by walking.
fn floors(field: &Field) -> Vec<Option<SampleId>> {
    let mut floors = vec![None; field.samples.len()];
    for first in field.ids().filter(|&id| field.is_standable(id)) {
        let mut pending = vec![first];
        while let Some(id) = pending.pop() {
            if floors[id as usize].is_none() {
                floors[id as usize] = Some(first);
                pending.extend(Side::ALL.iter().filter_map(|&side| field.step(id, side)));
            }
        }
    }
    floors
}

/// How far an easy jump goes on level ground. Even one with no run gets onto what is beside it.
fn distance(air: &Airspace) -> f32 {
    let least = 2.0 * (air.body.radius + air.sheet.lattice.step());
    (DISTANCE_SHARE * air.body.jump_distance).max(least)
}

/// Whether a jump leads along columns that are `stride` apart, between two heights. The body may
/// hold back until it has risen.
fn is_easy(air: &Airspace, line: &[Column], stride: f32, [from, to]: [f32; 2]) -> Option<bool> {
    let body = air.body;
    let spare = ((body.radius - air.radius) / air.sheet.lattice.step()).ceil() as i32;
    let (mut lows, mut headroom) = (Vec::new(), f32::INFINITY);
    for (number, &[x, z]) in line.iter().enumerate() {
        // The body is known to fit at both ends.
        let spare = spare
            .min(number as i32)
            .min((line.len() - 1 - number) as i32);
        let mut low = f32::NEG_INFINITY;
        for column in (-spare..=spare).flat_map(|a| (-spare..=spare).map(move |b| [x + a, z + b])) {
            let gap = &air.gaps[air.over(column, from)?];
            (low, headroom) = (low.max(gap.low - from), headroom.min(gap.high - from));
        }
        lows.push(low);
    }
    *lows.last_mut()? = to - from;
    let apex = HEIGHT_SHARE * body.jump_height.min(headroom);
    // A jump that ends at the roof has only its way down to count on.
    let share = match headroom < body.jump_height {
        true => (headroom / body.jump_height).sqrt() / 2.0,
        false => 1.0,
    };
    // Time is counted in the metres that the body could have run.
    let (half, mut time) = (share * distance(air) / 2.0, 0.0f32);
    let is_cleared = |&low: &f32| {
        let above = half * (1.0 - low / apex).sqrt();
        time = (time + stride).max(half - above);
        low <= apex && time <= half + above
    };
    Some(apex > 0.0 && lows.iter().all(is_cleared))
}
