//! The raw value that counts as full marks for a pattern in one room.

use crate::encounter::floor::CellValues;
use crate::encounter::limits::Limits;
use crate::encounter::pattern::{Kind, Pattern};

/// The most that a pattern could reach if it had the limits to itself: its best cells, with the
/// objects that count in pairs packed as closely as on an open floor.
pub(super) fn full_marks(cell_values: &CellValues, limits: &Limits, pattern: Pattern) -> f64 {
    let term = &cell_values.terms[pattern as usize];
    let most = limits.most(pattern.subject());
    let mut best = Vec::with_capacity(cell_values.used_room.free_cells.len());
    best.extend(
        cell_values
            .cells_for(pattern.subject())
            .map(|cell| term[cell]),
    );
    let falling = |a: &f64, b: &f64| b.total_cmp(a);
    if most < best.len() {
        best.select_nth_unstable_by(most, falling);
        best.truncate(most);
    }
    best.sort_unstable_by(falling);
    let packed = || packed(limits.max, cell_values.profile.walking_distance);
    match pattern {
        Pattern::Guard => {
            let (packed, mut exits) = (packed(), 0.0);
            let splits = (1..).zip(&best).map(|(enemies, value)| {
                exits += value;
                let left = limits.max - limits.kind_min[Kind::Trap as usize] - enemies;
                let treasures = left.min(limits.most(Kind::Treasure));
                exits + (enemies as f64 * packed[treasures]).min(treasures as f64 * packed[enemies])
            });
            splits.fold(0.0, f64::max)
        }
        Pattern::Support => {
            let packed = packed();
            let groups = (1..=best.len()).map(|size| packed[size - 1] / size as f64 + best[0]);
            groups.fold(0.0, f64::max)
        }
        _ => best.iter().sum(),
    }
}

/// For each count up to `most`, the sum of `1 / d` over that many nearest cells of an open floor.
fn packed(most: usize, walking: bool) -> Vec<f64> {
    // One quadrant, whose cells each stand for four. It is wide enough to hold the nearest.
    let reach = most.isqrt() as i32 + 1;
    let quadrant = (1..=reach).flat_map(|x| (0..=reach).map(move |z| (x, z)));
    let mut squares: Vec<i32> = quadrant
        .map(|(x, z)| x * x + z * z + if walking { 2 * x * z } else { 0 })
        .collect();
    squares.sort_unstable();
    let mut sums = vec![0.0];
    for nearest in 0..most {
        sums.push(sums[nearest] + 1.0 / f64::from(squares[nearest / 4]).sqrt());
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_open_floor_has_four_cells_at_one_step_and_eight_at_two() {
        assert_eq!(packed(13, true)[12..], [8.0, 8.0 + 1.0 / 3.0]);
        assert_eq!(packed(5, false)[5], 4.0 + 1.0 / 2.0_f64.sqrt());
    }
}
