//! Joining rectangles into one mesh in which every shared edge has the same two ends.

use crate::Cell;

/// The corners of all rectangles, in order along the lines of X and along those of Z.
pub(super) struct Corners {
    pub vertices: Vec<Cell>,
    /// For each axis: the line, the place along it, the height, and the vertex's number.
    lines: [Vec<([i32; 3], u32)>; 2],
    /// Corners that lie one above the other by less than this are one.
    tolerance: i32,
}

fn on_line(axis: usize, Cell { x, y, z }: Cell) -> [i32; 3] {
    if axis == 0 { [z, x, y] } else { [x, z, y] }
}

impl Corners {
    pub fn new(rectangles: &[[Cell; 4]], tolerance: i32) -> Self {
        let mut vertices: Vec<Cell> = rectangles.as_flattened().to_vec();
        vertices.sort_unstable_by_key(|&corner| on_line(1, corner));
        vertices.dedup_by(|high, low| {
            (high.x, high.z) == (low.x, low.z) && high.y - low.y <= tolerance
        });
        let lines = [0, 1].map(|axis| {
            let keys = vertices.iter().map(|&point| on_line(axis, point));
            let mut line: Vec<_> = keys.zip(0..).collect();
            line.sort_unstable();
            line
        });
        Self {
            vertices,
            lines,
            tolerance,
        }
    }

    /// Adds the vertices on an edge, from its first end up to but without its last.
    fn along(&self, ends: [Cell; 2], polygon: &mut Vec<u32>) {
        let axis = usize::from(ends[0].z != ends[1].z);
        let [from, to] = ends.map(|end| on_line(axis, end));
        let (low, high) = (from[1].min(to[1]), from[1].max(to[1]));
        let is_level = |key: &[i32; 3]| {
            let rise = i64::from(to[2] - from[2]) * i64::from(key[1] - from[1])
                / i64::from(to[1] - from[1]);
            (i64::from(key[2] - from[2]) - rise).abs() <= i64::from(self.tolerance)
        };
        let line = &self.lines[axis];
        let first = line.partition_point(|(key, _)| (key[0], key[1]) < (from[0], low));
        let on_edge = line[first..]
            .iter()
            .take_while(|(key, _)| (key[0], key[1]) <= (from[0], high));
        let (before, mut taken) = (polygon.len(), None);
        for (key, number) in on_edge.filter(|(key, _)| key[1] != to[1] && is_level(key)) {
            polygon.extend((taken.replace(key[1]) != Some(key[1])).then_some(*number));
        }
        if to[1] < from[1] {
            polygon[before..].reverse();
        }
    }

    pub fn polygon(&self, rectangle: &[Cell; 4]) -> Vec<u32> {
        let mut polygon = Vec::new();
        for corner in 0..4 {
            self.along(
                [rectangle[corner], rectangle[(corner + 1) % 4]],
                &mut polygon,
            );
        }
        // Godot takes a polygon's plane from its first three vertices, so they must turn a corner.
        polygon.rotate_right(1);
        polygon
    }
}
