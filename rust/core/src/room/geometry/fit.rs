//! Laying one grid over every room of a kit, so that doorways meet on the lines between cells.
//!
//! A room's grid need not be that of its GridMaps. Where walls are centred on painted cells, the
//! rooms meet in the middle of those cells, so the grid lies half a cell off. A doorway then
//! counts one cell wider than its marker says, and so must every doorway that it can join.

use super::bounds::{Point, X, Y, Z};
use super::measure::MeasuredRoom;
use super::opening::{Opening, TOUCHING};
use super::probe::{ACROSS, OUT};

/// What it costs that a doorway's middle is off the grid, that a tunnel must lead from its wall to
/// the grid, and that the grid is not the painted one. They only need to keep this order.
const OFF_CENTRE: f32 = 4.0;
const TUNNEL: f32 = 0.3;
const SHIFT: f32 = 0.05;
/// A painted room whose floor is nearer than this to the others' is not moved up or down.
pub(super) const LEVEL: f32 = 0.1;

/// How one room lies on the kit's grid.
pub(super) struct GridFit {
    /// The middle of the floor of cell (0, 0, 0), in the room's space.
    pub origin: Point,
    /// The width of each doorway in cells.
    pub widths: Vec<i32>,
}

/// Markers of one class may join: each marker's class, by room.
fn classes(rooms: &[MeasuredRoom]) -> (usize, Vec<Vec<usize>>) {
    let mut known = Vec::new();
    let mut classes = Vec::new();
    for room in rooms {
        let mut own = Vec::new();
        for marker in &room.spec.markers {
            let key = (&marker.kind, marker.size);
            own.push(known.iter().position(|it| *it == key).unwrap_or_else(|| {
                known.push(key);
                known.len() - 1
            }));
        }
        classes.push(own);
    }
    (known.len(), classes)
}

pub(super) fn fit(rooms: &[MeasuredRoom]) -> Vec<GridFit> {
    let (count, classes) = classes(rooms);
    let widths = |room: usize, wider: &[bool]| -> Vec<i32> {
        let markers = rooms[room].spec.markers.iter().zip(&classes[room]);
        markers
            .map(|(marker, &class)| marker.size[0] + i32::from(wider[class]))
            .collect()
    };
    let cost = |wider: &[bool]| -> f32 {
        let of_room =
            |room: usize| [X, Z].map(|axis| rooms[room].phase(axis, &widths(room, wider)).1);
        let widened = wider.iter().filter(|&&is_wider| is_wider).count();
        (0..rooms.len()).flat_map(of_room).sum::<f32>() + 1e-3 * widened as f32
    };
    let descend = |start: bool| {
        let mut wider = vec![start; count];
        let mut least = cost(&wider);
        for class in (0..count.min(64)).cycle().take(2 * count.min(64)) {
            wider[class] ^= true;
            match cost(&wider) {
                now if now < least => least = now,
                _ => wider[class] ^= true,
            }
        }
        (wider, least)
    };
    let [plain, shifted] = [false, true].map(descend);
    let wider = if shifted.1 < plain.1 {
        shifted.0
    } else {
        plain.0
    };

    let ground = rooms.iter().find_map(MeasuredRoom::ground);
    let fit = |(number, room): (usize, &MeasuredRoom)| {
        let widths = widths(number, &wider);
        let level = match room.scene.grid.zip(room.ground()) {
            Some((grid, own)) => {
                grid.pivot[Y]
                    + ground
                        .filter(|all| (all - own).abs() < LEVEL)
                        .unwrap_or(own)
            }
            None => room
                .openings
                .iter()
                .map(|it| it.floor)
                .fold(f32::MAX, f32::min),
        };
        GridFit {
            origin: [room.phase(X, &widths).0, level, room.phase(Z, &widths).0],
            widths,
        }
    };
    rooms.iter().enumerate().map(fit).collect()
}

/// How far a value lies from the nearest whole number of steps.
pub(super) fn remainder(value: f32, step: f32) -> f32 {
    value - (value / step).round() * step
}

impl Opening {
    /// The line between cells on which the next room begins. `middle` is that of any cell, and both
    /// are in the doorway's frame.
    pub(super) fn grid_line(&self, middle: f32, size: f32) -> f32 {
        let plane = self.wall.plane;
        let nearest = plane - remainder(plane - middle - size / 2.0, size);
        // A painted wall may stick out of its cell a little.
        let spare = if self.last_cell.is_some() {
            (0.15 * size).min(0.5)
        } else {
            0.0
        };
        let innermost = self.wall.innermost.min(plane - spare) - TOUCHING;
        let is_in_wall = self.wall.innermost < plane && nearest - size >= innermost;
        match nearest {
            _ if nearest > plane + TOUCHING && is_in_wall => nearest - size,
            _ if nearest >= innermost => nearest,
            _ => nearest + size,
        }
    }

    /// How far the doorway's middle is from where one of this width must have it.
    pub(super) fn off_centre(&self, middle: f32, size: f32, width: i32) -> f32 {
        remainder(self.middle - middle - (width - 1) as f32 * size / 2.0, size)
    }
}

impl MeasuredRoom {
    /// How far above its painted cell's pivot the floor of the first doorway lies.
    fn ground(&self) -> Option<f32> {
        let grid = self.scene.grid?;
        let above = self.openings[0].floor - grid.pivot[Y];
        Some(above - ((above - grid.bottom) / grid.size[Y] + 0.25).floor() * grid.size[Y])
    }

    /// The best position on one axis for the middle of cell 0, and its cost.
    fn phase(&self, axis: usize, widths: &[i32]) -> (f32, f32) {
        let size = self.spec.cell_size[axis];
        // Each doorway, with the axis of its frame that runs along this one, and its sign.
        let doorways = || {
            self.openings.iter().zip(widths).map(|(opening, &width)| {
                let own = if opening.frame.axes()[OUT].0 == axis {
                    OUT
                } else {
                    ACROSS
                };
                (opening, width, own, opening.frame.axes()[own].1)
            })
        };
        let cost = |middle: f32| -> f32 {
            let of_doorway = |(opening, width, own, sign): (&Opening, i32, usize, f32)| {
                let (off, penalty) = match own {
                    OUT => (
                        opening.grid_line(middle * sign, size) - opening.wall.plane,
                        TUNNEL,
                    ),
                    _ => (
                        opening.off_centre(middle * sign, size, width).abs(),
                        OFF_CENTRE,
                    ),
                };
                if off > TOUCHING {
                    penalty + off / size
                } else {
                    0.1 * off.abs() / size
                }
            };
            doorways().map(of_doorway).sum()
        };
        let exact = |(opening, width, own, sign): (&Opening, i32, usize, f32)| {
            let middle = match own {
                OUT => opening.wall.plane - size / 2.0,
                _ => opening.middle - (width - 1) as f32 * size / 2.0,
            };
            (remainder(middle * sign, size), 0.0)
        };
        let candidates: Vec<(f32, f32)> = match self.scene.grid {
            Some(grid) => vec![
                (grid.pivot[axis], 0.0),
                (grid.pivot[axis] + size / 2.0, SHIFT),
            ],
            None => doorways().map(exact).collect(),
        };
        let costed = candidates
            .into_iter()
            .map(|(middle, extra)| (middle, cost(middle) + extra));
        costed
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default()
    }
}
