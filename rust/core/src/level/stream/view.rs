//! What part of a camera's picture a box covers.

use crate::room::{Bounds, Point};

/// A camera with a perspective.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View {
    pub(super) eye: Point,
    columns: [[f32; 4]; 4],
}

/// A part of the picture, which runs from -1 to 1 on both axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ScreenRect {
    min: [f32; 2],
    max: [f32; 2],
}

impl ScreenRect {
    pub const WHOLE: Self = Self {
        min: [-1.0; 2],
        max: [1.0; 2],
    };

    pub fn merged(self, other: Self) -> Self {
        Self {
            min: [0, 1].map(|n| self.min[n].min(other.min[n])),
            max: [0, 1].map(|n| self.max[n].max(other.max[n])),
        }
    }

    pub fn within(self, other: Self) -> Option<Self> {
        let min = [0, 1].map(|n| self.min[n].max(other.min[n]));
        let max = [0, 1].map(|n| self.max[n].min(other.max[n]));
        (min[0] < max[0] && min[1] < max[1]).then_some(Self { min, max })
    }
}

impl View {
    /// `columns` are those of the matrix that takes a place to the camera's clip space.
    pub fn new(eye: Point, columns: [[f32; 4]; 4]) -> Self {
        Self { eye, columns }
    }

    /// The rectangle around what lies in front of the camera of a box.
    pub(super) fn rect(&self, bounds: Bounds) -> Option<ScreenRect> {
        const NEAREST: f32 = 1e-3;
        let [a, b, c, d] = self.columns;
        let clip = |[x, y, z]: Point| [0, 1, 3].map(|n| a[n] * x + b[n] * y + c[n] * z + d[n]);
        let corners = bounds.corners().map(clip);
        let in_front = |number: &usize| corners[*number][2] >= NEAREST;
        let ends = (0..8).filter(in_front).flat_map(|number| {
            // An edge that passes the camera ends where it does so.
            [1, 2, 4].map(|axis| {
                let (from, to) = (corners[number], corners[number ^ axis]);
                match in_front(&(number ^ axis)) {
                    true => [from, to],
                    false => {
                        let share = (from[2] - NEAREST) / (from[2] - to[2]);
                        let [x, y] = [0, 1].map(|n| from[n] + share * (to[n] - from[n]));
                        [from, [x, y, NEAREST]]
                    }
                }
            })
        });
        let dot = |[x, y, depth]: [f32; 3]| ScreenRect {
            min: [x / depth, y / depth],
            max: [x / depth, y / depth],
        };
        ends.flatten().map(dot).reduce(ScreenRect::merged)
    }
}
