//! Whether a room can be seen out of, other than through its doorways.
//!
//! Small cubes are flooded from the room's floor, the lowest first, and no cube is entered through
//! an opaque face. The height at which the flood gets out is the room's rim.

use super::bounds::{Bounds, Point, Triangle, X, Y, Z, add};
use super::collider::Collider;
use super::sight::crossings;
use crate::room::template::Template;

/// The side of a cube in metres. A narrower crack may go unnoticed.
const FINEST: f32 = 0.25;
/// A larger room gets larger cubes.
const MOST_CUBES: f32 = 1_000_000.0;
/// A doorway may look this much larger than its collision, on each side.
const FRAME: f32 = 0.4;
/// A wall may stand this far inside the plane where two rooms meet.
const RECESS: f32 = 0.15;
/// The middles of the cubes lie off the round numbers, where pieces meet and leave hairlines.
const ASIDE: Point = [0.3731, 0.4117, 0.3453];

/// In metres from the middle of the floor of the room's cell (0, 0, 0).
#[derive(Clone, Debug)]
pub struct Enclosure {
    /// The middle of the first cube.
    first: Point,
    step: f32,
    size: [usize; 3],
    /// A bit for each cube.
    flooded: Vec<u64>,
    rim: f32,
}

/// A box around all that can be seen of a doorway's opening.
pub(crate) fn window(template: &Template, doorway: usize) -> Bounds {
    let portal = template.portals()[doorway];
    let out = <[i32; 3]>::from(template.doorways()[doorway].side.step());
    let [width, height] = portal.size;
    // An arch rises above the rectangle that was measured in it.
    let top = height + FRAME + (width / 2.0).min(1.0);
    let corner = |sign: f32, y: f32, depth: f32| {
        let along = |axis: usize| match out[axis] {
            0 => sign * (width / 2.0 + FRAME),
            way => -depth * way as f32,
        };
        add(portal.middle, [along(X), y, along(Z)])
    };
    Bounds::around(&[corner(-1.0, -FRAME, 0.0), corner(1.0, top, RECESS)])
}

impl Enclosure {
    /// `opaque` is what the room shows while the doorways in `open` are in use. Its pieces in
    /// `left_out` count too, since another room shows them.
    pub fn new(template: &Template, open: u64, left_out: &[usize], opaque: Collider) -> Self {
        let mut faces = opaque.triangles;
        if let Some(geometry) = template.geometry() {
            let solid = geometry.solid(template);
            let shared = left_out.iter().map(|&piece| &solid.pieces[piece]);
            faces.extend(shared.flat_map(|piece| solid.triangles(piece)));
        }
        let in_use = (0..template.doorways().len()).filter(|doorway| open >> doorway & 1 == 1);
        faces.extend(in_use.flat_map(|it| Collider::cuboid(window(template, it)).triangles));
        let floor = template.floor();
        let is_filled = template.filled(open);
        let free = (0..is_filled.len()).filter(|&number| !is_filled[number]);
        let eyes: Vec<Point> = free
            .map(|number| add(floor.point(number), [0.0, 2.0 * FINEST, 0.0]))
            .collect();
        Self::flooded(&faces, &eyes)
    }

    fn flooded(faces: &[Triangle], eyes: &[Point]) -> Self {
        let bounds = Bounds::around(faces.as_flattened()).merged(Bounds::around(eyes));
        let mut step = FINEST;
        let count = |step: f32| bounds.size().map(|side| (side / step).max(0.0) + 5.0);
        while count(step).iter().product::<f32>() > MOST_CUBES && step.is_finite() {
            step *= 1.25;
        }
        let size = count(step).map(|count| count as usize);
        let mut made = Self {
            first: [X, Y, Z]
                .map(|axis| ((bounds.min[axis] / step).floor() - 1.0 - ASIDE[axis]) * step),
            step,
            size,
            flooded: vec![0; size.iter().product::<usize>().div_ceil(64)],
            rim: f32::INFINITY,
        };
        // For each cube, a bit for each axis along which a face parts it from the next.
        let mut walls = vec![0; size.iter().product()];
        for face in faces {
            let scaled = face.map(|corner| made.in_cubes(corner));
            for axis in [X, Y, Z] {
                crossings(&scaled, axis, |from| {
                    if let Some(number) = made.number(from) {
                        walls[number] |= 1 << axis;
                    }
                });
            }
        }
        made.flood(&walls, eyes);
        made
    }

    fn flood(&mut self, walls: &[u8], eyes: &[Point]) {
        let mut waiting = vec![Vec::new(); self.size[Y]];
        for &eye in eyes {
            let cube = self.in_cubes(eye).map(|value| value.round() as i32);
            if self.number(cube).is_some() {
                waiting[cube[Y] as usize].push(cube);
            }
        }
        for level in 0..waiting.len() {
            while let Some(cube) = waiting[level].pop() {
                let here = self.number(cube).expect("only cubes of the grid wait");
                if self.is_flooded(here) {
                    continue;
                }
                self.flooded[here / 64] |= 1 << (here % 64);
                for (axis, way) in [X, Y, Z].into_iter().flat_map(|it| [(it, 1), (it, -1)]) {
                    let mut next = cube;
                    next[axis] += way;
                    let Some(there) = self.number(next) else {
                        self.rim = self.first[Y] + level as f32 * self.step;
                        return;
                    };
                    let is_parted = walls[here.min(there)] >> axis & 1 == 1;
                    if !is_parted && !self.is_flooded(there) {
                        waiting[level.max(next[Y] as usize)].push(next);
                    }
                }
            }
        }
    }

    /// The least height at which the room is open. It is infinite if the room is closed.
    pub fn rim(&self) -> f32 {
        self.rim
    }

    /// Whether a point is in the room, and below its rim.
    pub fn holds(&self, point: Point) -> bool {
        let low = self.in_cubes(point).map(|value| value.floor() as i32);
        let around = (0..8).map(|n| [X, Y, Z].map(|axis| low[axis].saturating_add(n >> axis & 1)));
        let mut numbers = around.filter_map(|cube| self.number(cube));
        point[Y] < self.rim - self.step && numbers.any(|it| self.is_flooded(it))
    }

    fn is_flooded(&self, number: usize) -> bool {
        self.flooded[number / 64] >> (number % 64) & 1 == 1
    }

    fn in_cubes(&self, point: Point) -> Point {
        [X, Y, Z].map(|axis| (point[axis] - self.first[axis]) / self.step)
    }

    fn number(&self, cube: [i32; 3]) -> Option<usize> {
        let [x, y, z] = cube.map(|value| value as usize);
        let is_within = x < self.size[X] && y < self.size[Y] && z < self.size[Z];
        is_within.then(|| (y * self.size[Z] + z) * self.size[X] + x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EYE: Point = [0.0, 0.5, 0.0];

    /// A floor and four walls of 3 m. The east wall has a gap between two heights.
    fn room(gap: [f32; 2], has_roof: bool) -> Enclosure {
        let (all, high) = ([-4.0, 4.0], [0.0, 3.0]);
        let mut boxes = vec![
            [all, [-0.2, 0.0], all],
            [all, high, [-4.0, -3.9]],
            [all, high, [3.9, 4.0]],
            [[-4.0, -3.9], high, all],
            [[3.9, 4.0], [0.0, gap[0]], all],
            [[3.9, 4.0], [gap[1], 3.0], all],
        ];
        boxes.extend(has_roof.then_some([all, [3.0, 3.0], all]));
        let faces = |spans| Collider::cuboid(Bounds::spanning(spans)).triangles;
        let faces: Vec<Triangle> = boxes.into_iter().flat_map(faces).collect();
        Enclosure::flooded(&faces, &[EYE])
    }

    #[test]
    fn a_room_with_a_roof_is_closed() {
        let closed = room([1.0, 1.0], true);
        assert_eq!(closed.rim(), f32::INFINITY);
        assert!(closed.holds(EYE) && closed.holds([3.8, 2.9, -3.8]));
        assert!(!closed.holds([0.0, 3.5, 0.0]) && !closed.holds([4.5, 1.0, 0.0]));
    }

    #[test]
    fn the_rim_is_the_top_of_the_walls_or_the_sill_of_a_window() {
        let (roofless, windowed) = (room([1.0, 1.0], false), room([1.2, 1.6], true));
        assert!((3.0..=3.25).contains(&roofless.rim()), "{}", roofless.rim());
        assert!((1.2..=1.45).contains(&windowed.rim()), "{}", windowed.rim());
        assert!(roofless.holds([0.0, 1.7, 0.0]) && !windowed.holds([0.0, 1.7, 0.0]));
    }
}
