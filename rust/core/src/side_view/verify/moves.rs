//! The moves that lead on from one stand.

use super::Action;
use super::arcs::{ABOVE, Sweep, heights};
use super::board::{Board, Window};
use crate::side_view::geometry::Point;
use crate::side_view::jump::JumpModel;

const MAX_COLUMNS: usize = JumpModel::MAX as usize + 2;
/// The window's lowest height, which stands for every landing below the window.
const DEEP: u64 = 1 << 63;

impl Board<'_> {
    /// Calls `report` with each stand that one move reaches, and the gentlest way there.
    pub(super) fn moves(&self, from: Point, report: impl FnMut(Point, Action)) {
        self.moves_but(from, |_| 0, report);
    }

    /// As [`moves`](Self::moves), but spares the work of jumps to the heights that `known` gives
    /// for the window around a cell.
    pub(super) fn moves_but(
        &self,
        from: Point,
        known: impl Fn(Point) -> u64,
        mut report: impl FnMut(Point, Action),
    ) {
        // Nothing says that platforms ever wait at two stops at once, and one platform cannot.
        let stop = self.stop_under(from);
        let mut visit = |to: Point, action: Action| {
            let is_other_stop = || self.stop_under(to).is_some_and(|own| Some(own) != stop);
            if stop.is_none() || action == Action::Ride || !is_other_stop() {
                report(to, action);
            }
        };
        for side in [-1, 1] {
            match self.landing(from.moved(side, 0)) {
                Some(to) if to.y == from.y => visit(to, Action::Walk),
                Some(to) => visit(to, Action::Fall),
                None => {}
            }
            self.leaps(from, side, &known, &mut visit);
        }
        let own = self.window(from);
        for lift in 1..=self.arcs.model.height {
            if own.floor & heights(lift, lift) != 0 && own.blocked & heights(0, lift + 1) == 0 {
                let action = Action::Jump {
                    lift: lift as u8,
                    steer_at: 0,
                };
                visit(from.moved(0, -lift), action);
            }
        }
        if self.arcs.model.drop_through
            && !self.is_firm(from)
            && let Some(to) = self.landing(from.moved(0, 1))
        {
            visit(to, Action::Drop);
        }
        let first = self.rides.partition_point(|&(start, _)| start < from);
        let rides = self.rides[first..].iter();
        for &(_, to) in rides.take_while(|&&(start, _)| start == from) {
            visit(to, Action::Ride);
        }
    }

    /// The jumps to one side.
    fn leaps(
        &self,
        from: Point,
        side: i32,
        known: impl Fn(Point) -> u64,
        visit: &mut impl FnMut(Point, Action),
    ) {
        let mut windows = [Window::WALL; MAX_COLUMNS];
        // The landings that no gentler arc has reached. Once there are none, the rest is skipped.
        let mut wanted = [0; MAX_COLUMNS];
        let reach = self.arcs.model.length as usize + 1;
        for column in 0..=reach {
            let feet = from.moved(side * column as i32, 0);
            windows[column] = self.window(feet);
            let landings = self.landings(windows[column]);
            if column > 0 && landings != 0 {
                wanted[column] = landings & (!known(feet) | DEEP);
            }
        }
        for arc in &self.arcs.all {
            let Some(farthest) = wanted[..=reach].iter().rposition(|&own| own != 0) else {
                return;
            };
            for (before, pair) in arc.columns.windows(2).take(farthest).enumerate() {
                let column = before + 1;
                let (behind, here) = (windows[before], windows[column]);
                let landing = match wanted[column] {
                    0 => 0,
                    wanted => wanted & landing(&pair[0], behind, &pair[1], here),
                };
                if landing != 0 {
                    wanted[column] &= !landing;
                    let down = landing.trailing_zeros() as i32 - ABOVE;
                    let action = Action::Jump {
                        lift: arc.lift,
                        steer_at: arc.steer_at,
                    };
                    if let Some(to) = self.landing(from.moved(side * column as i32, down)) {
                        visit(to, action);
                    }
                }
                if behind.blocked & pair[0].through | behind.floor & pair[0].catches != 0 {
                    break;
                }
            }
        }
    }

    /// The heights in a column at which some jump might end.
    fn landings(&self, window: Window) -> u64 {
        let stops = window.floor | DEEP;
        let in_reach = heights(i32::MIN, self.arcs.model.height);
        // A landing needs a spare tile over the head.
        let open_above = !window.blocked << 1;
        stops & in_reach & !window.blocked & open_above
    }
}

/// The bit of the height at which a body that stops steering in this column is sure to land, or 0.
fn landing(last: &Sweep, behind: Window, sweep: &Sweep, here: Window) -> u64 {
    let stops = (here.floor | here.blocked | DEEP) & sweep.might_land;
    let first = stops & stops.wrapping_neg();
    let above = first.wrapping_sub(1);
    // The body still overlaps the column behind as it lands, but sinks no lower there.
    let touched = here.blocked & sweep.entry
        | behind.blocked & last.through & (above | first | last.entry)
        | behind.floor & last.catches & above;
    if touched == 0 { first & sweep.lands } else { 0 }
}
