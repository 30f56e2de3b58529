//! Fills the way between two stands with one-way platforms.

use rand::Rng as _;

use super::geometry::{Point, Rect};
use super::jump::JumpModel;
use crate::random::{Rng, roulette};

const WIDTHS: [i32; 2] = [2, 4];

/// Platforms from the left end to the right one, none outside the columns of the two.
///
/// `gaps` holds the weight of each gap width from 0.
pub(super) fn bridge(rng: &mut Rng, ends: [Point; 2], gaps: &[f64], jump: &JumpModel) -> Vec<Rect> {
    let (from, to) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
    let step = jump.step();
    let widest = gaps.iter().rposition(|&weight| weight > 0.0).unwrap_or(0) as i32;
    // The row of the straight line between the two floors, at a column.
    let line = |x: i32| {
        let span = (to.x - from.x).max(1);
        from.y + 1 + (2 * (to.y - from.y) * (x - from.x) + span).div_euclid(2 * span)
    };
    let mut platforms: Vec<Rect> = Vec::new();
    let mut last = Rect::new(from.x, from.y + 1, 1, 1);
    loop {
        let free = last.columns().end;
        let gap = roulette(rng, gaps.iter().copied()).unwrap_or(0) as i32;
        let width = WIDTHS[rng.random_range(0..WIDTHS.len())];
        let mut columns = free + gap..free + gap + width;
        if columns.end > to.x {
            if to.x - free <= widest {
                break;
            }
            columns = free.max(to.x - width)..to.x;
            // A platform of one tile is too hard to land on, so the previous one is made longer
            // instead.
            if let (1, Some(previous)) = (columns.len(), platforms.last_mut()) {
                previous.size.x += 1;
                last = *previous;
                break;
            }
        }
        let row = line((columns.start + columns.end) / 2);
        let rise = (row - last.cell.y).clamp(-step, step);
        last = Rect::new(columns.start, last.cell.y + rise, columns.len() as i32, 1);
        platforms.push(last);
        // Where the slope is too steep for steps, platforms stack.
        while (row - last.cell.y).abs() >= jump.height {
            last.cell.y += (row - last.cell.y).signum() * rng.random_range(step..=jump.height);
            platforms.push(last);
        }
    }
    if platforms.is_empty() {
        last.size.x = WIDTHS[0].min(to.x - from.x + 1);
    }
    while (to.y + 1 - last.cell.y).abs() > step {
        last.cell.y += (to.y + 1 - last.cell.y).signum() * step;
        platforms.push(last);
    }
    platforms
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::stream;
    use crate::side_view::fixtures::seeded;
    use crate::side_view::geometry::Grid;
    use crate::side_view::verify::{Arcs, Board};
    use crate::side_view::{Difficulty, Matter};

    fn fill(seed: i64, to: Point, gaps: &[f64], jump: &JumpModel) -> Vec<Rect> {
        let mut rng = stream(seed, "test", 0);
        bridge(&mut rng, [Point::default(), to], gaps, jump)
    }

    #[test]
    fn gaps_and_widths_come_at_the_published_frequencies() {
        let published = [
            [1.0, 0.0, 0.0, 0.0, 0.0],
            [0.5, 0.5, 0.0, 0.0, 0.0],
            [0.25, 0.25, 0.5, 0.0, 0.0],
            [0.125, 0.125, 0.25, 0.5, 0.0],
            [0.0625, 0.0625, 0.125, 0.25, 0.5],
        ];
        for (row, shares) in Difficulty::published().iter().zip(published) {
            let mut platforms = fill(1, Point::new(100_000, 0), &row.gaps, &JumpModel::default());
            platforms.truncate(platforms.len() - 2);
            let share = |count: usize| count as f64 / platforms.len() as f64;
            for (gap, want) in (0..).zip(shares) {
                let apart = |pair: &&[Rect]| pair[1].cell.x - pair[0].columns().end == gap;
                let got = share(platforms.windows(2).filter(apart).count());
                assert!((got - want).abs() < 0.012, "gap {gap}: {got}, not {want}");
                assert_eq!(got == 0.0, want == 0.0);
            }
            for width in [2, 4] {
                let got = share(platforms.iter().filter(|p| p.size.x == width).count());
                assert!((got - 0.5).abs() < 0.012, "width {width}: {got}");
            }
        }
    }

    #[test]
    fn steps_rise_up_to_4_and_stacks_are_4_or_5_apart() {
        let (mut steps, mut stacks) = (Vec::new(), Vec::new());
        for height in 0..90 {
            let gaps = &Difficulty::published()[2].gaps;
            let platforms = fill(1, Point::new(30, -height), gaps, &JumpModel::default());
            for pair in platforms.windows(2) {
                let stacked = pair[0].cell.x == pair[1].cell.x;
                let rises = if stacked { &mut stacks } else { &mut steps };
                rises.push(pair[0].cell.y - pair[1].cell.y);
            }
        }
        for (mut rises, want) in [(steps, vec![0, 1, 2, 3, 4]), (stacks, vec![4, 5])] {
            rises.sort_unstable();
            rises.dedup();
            assert_eq!(rises, want);
        }
    }

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn any_route_in_the_open_stays_in_its_span_and_can_be_jumped(
            seed: i64, across in 0..50, down in -40..40, row in 0..5_usize,
            length in 4..9, height in 2..9,
        ) {
            let (from, to) = (Point::default(), Point::new(across, down));
            let jump = JumpModel { length, height, ..JumpModel::default() };
            let platforms = fill(seed, to, &Difficulty::published()[row].gaps, &jump);
            let mut terrain = Grid::new(Rect::new(-5, -60, 60, 120), Matter::Empty);
            for cell in platforms.iter().flat_map(|platform| platform.cells()) {
                prop_assert!((0..=across).contains(&cell.x));
                terrain.set(cell, Matter::OneWay);
            }
            for end in [from, to] {
                terrain.set(end.moved(0, 1), Matter::OneWay);
            }
            let arcs = Arcs::new(jump);
            let (high, low) = if down < 0 { (to, from) } else { (from, to) };
            prop_assert!(Board::new(&arcs, &terrain, &[]).connects(low, high));
        }
    }
}
