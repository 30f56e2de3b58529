//! Points, boxes and triangles, in metres.

pub type Point = [f32; 3];
/// Clockwise from its front, as Godot has it.
pub type Triangle = [Point; 3];

pub const X: usize = 0;
pub const Y: usize = 1;
pub const Z: usize = 2;

/// Every coordinate is rounded to a whole number of these parts of a metre on its way in, so that
/// the last bits of a transform, which may differ between platforms, decide nothing.
pub const PARTS: f32 = 1024.0;

pub fn rounded(value: f32) -> f32 {
    (value * PARTS).round() / PARTS
}

pub fn add(a: Point, b: Point) -> Point {
    [X, Y, Z].map(|axis| a[axis] + b[axis])
}

pub fn subtract(a: Point, b: Point) -> Point {
    [X, Y, Z].map(|axis| a[axis] - b[axis])
}

pub fn dot(a: Point, b: Point) -> f32 {
    a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z]
}

pub fn cross(a: Point, b: Point) -> Point {
    [(Y, Z), (Z, X), (X, Y)].map(|(u, v)| a[u] * b[v] - a[v] * b[u])
}

pub fn distance_squared(a: Point, b: Point) -> f32 {
    dot(subtract(a, b), subtract(a, b))
}

/// Points out of the triangle's front. Its length is twice the area.
pub fn normal(&[a, b, c]: &Triangle) -> Point {
    cross(subtract(c, a), subtract(b, a))
}

/// The cosine of a triangle's slope: 1 for a floor, 0 for a wall and -1 for a ceiling.
pub fn flatness(triangle: &Triangle) -> f32 {
    let normal = normal(triangle);
    normal[Y] / dot(normal, normal).sqrt().max(f32::MIN_POSITIVE)
}

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Holds nothing and meets nothing.
    pub const EMPTY: Self = Self {
        min: [f32::INFINITY; 3],
        max: [f32::NEG_INFINITY; 3],
    };

    /// From the two ends of the box on each axis.
    pub fn spanning(spans: [[f32; 2]; 3]) -> Self {
        Self {
            min: spans.map(|span| span[0]),
            max: spans.map(|span| span[1]),
        }
    }

    pub fn around(points: &[Point]) -> Self {
        let single = |&point: &Point| Self {
            min: point,
            max: point,
        };
        points.iter().map(single).fold(Self::EMPTY, Self::merged)
    }

    pub fn merged(self, other: Self) -> Self {
        // Plain comparisons are several times faster than `min` and `max`, which look for NaN.
        let pick = |a: f32, b: f32, is_first: bool| if is_first { a } else { b };
        Self {
            min: [X, Y, Z].map(|n| pick(self.min[n], other.min[n], self.min[n] < other.min[n])),
            max: [X, Y, Z].map(|n| pick(self.max[n], other.max[n], self.max[n] > other.max[n])),
        }
    }

    pub fn is_empty(self) -> bool {
        self.min[X] > self.max[X]
    }

    pub fn meets(self, other: Self) -> bool {
        let on = |n: usize| (self.min[n] <= other.max[n]) & (other.min[n] <= self.max[n]);
        on(X) & on(Y) & on(Z)
    }

    pub fn span(self, axis: usize) -> [f32; 2] {
        [self.min[axis], self.max[axis]]
    }

    pub fn size(self) -> Point {
        subtract(self.max, self.min)
    }

    pub fn middle(self) -> Point {
        [X, Y, Z].map(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    pub fn moved(self, offset: Point) -> Self {
        Self {
            min: add(self.min, offset),
            max: add(self.max, offset),
        }
    }

    pub fn grown(self, by: f32) -> Self {
        Self {
            min: subtract(self.min, [by; 3]),
            max: add(self.max, [by; 3]),
        }
    }

    pub fn corners(self) -> [Point; 8] {
        let corner = |n: usize| [X, Y, Z].map(|axis| self.span(axis)[n >> axis & 1]);
        std::array::from_fn(corner)
    }
}

/// What is left of a triangle after planes have cut it.
#[derive(Clone, Copy)]
pub struct Polygon {
    corners: [Point; 9],
    count: usize,
}

impl Polygon {
    pub fn new(triangle: &Triangle) -> Self {
        let mut corners = [[0.0; 3]; 9];
        corners[..3].copy_from_slice(triangle);
        Self { corners, count: 3 }
    }

    pub fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }

    /// The part between two values on an axis.
    pub fn between(self, axis: usize, [low, high]: [f32; 2]) -> Self {
        self.beyond(axis, low, 1.0).beyond(axis, high, -1.0)
    }

    fn beyond(self, axis: usize, at: f32, sign: f32) -> Self {
        let depth = |corner: &Point| (corner[axis] - at) * sign;
        if self.corners().iter().all(|corner| depth(corner) >= 0.0) {
            return self;
        }
        let mut kept = Self { count: 0, ..self };
        // Rounding may bend a sliver, which could then be cut into more corners than there is room
        // for.
        let mut keep = |corner: Point| {
            kept.corners[kept.count.min(8)] = corner;
            kept.count = (kept.count + 1).min(9);
        };
        let mut from = self.corners[self.count - 1];
        for &to in self.corners() {
            if (depth(&from) >= 0.0) != (depth(&to) >= 0.0) {
                let share = depth(&from) / (depth(&from) - depth(&to));
                let mut cut = [X, Y, Z].map(|n| from[n] + share * (to[n] - from[n]));
                cut[axis] = at;
                keep(cut);
            }
            if depth(&to) >= 0.0 {
                keep(to);
            }
            from = to;
        }
        kept
    }

    /// The part of a triangle that lies in a box, if any does.
    pub fn within(triangle: &Triangle, bounds: Bounds) -> Option<Self> {
        if !Bounds::around(triangle).meets(bounds) {
            return None;
        }
        let cut = |part: Self, axis| part.between(axis, bounds.span(axis));
        Some([X, Y, Z].into_iter().fold(Self::new(triangle), cut)).filter(|part| part.count > 0)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.corners())
    }

    /// Its area seen from above.
    pub fn area(&self) -> f32 {
        let fan = self.corners().windows(2).skip(1);
        let doubled = fan.map(|edge| normal(&[self.corners[0], edge[0], edge[1]])[Y]);
        doubled.sum::<f32>().abs() / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_is_cut_to_a_box_and_not_to_its_own_bounds() {
        let bracket = [[0.0, 0.0, 1.0], [0.0, 4.0, 1.0], [2.0, 4.0, 1.0]];
        let part = |x, y| Polygon::within(&bracket, Bounds::spanning([x, y, [0.0, 2.0]]));
        let low = part([-9.0, 9.0], [0.5, 2.0]).unwrap().bounds();
        assert_eq!([low.span(X), low.span(Y)], [[0.0, 1.0], [0.5, 2.0]]);
        assert!(part([1.5, 2.0], [0.0, 2.0]).is_none());
    }
}
