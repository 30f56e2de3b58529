//! A piece as it is seen along one axis: a picture of depths.

use crate::room::geometry::{Bounds, Point};
use crate::style::mesh::{Mesh, normal};

/// The samples along each side of a view.
pub(super) const SAMPLES: usize = 64;

pub(super) struct View {
    /// The axes that run across it, up it, and toward the eye.
    axes: [usize; 3],
    pub bounds: Bounds,
    /// For each sample, the nearest face that looks at the eye, and the farthest that looks away.
    depths: Vec<[Option<f32>; 2]>,
    /// How many faces look at the eye, and how many look away.
    pub faces: [usize; 2],
}

/// The value below which `share` of the values lie.
pub(super) fn quantile(values: impl Iterator<Item = f32>, share: f32) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get((values.len() as f32 * share) as usize).copied()
}

impl View {
    pub fn new(mesh: &Mesh, axes: [usize; 3]) -> Self {
        let mut view = Self {
            axes,
            bounds: mesh.bounds(),
            depths: vec![[None; 2]; SAMPLES * SAMPLES],
            faces: [0; 2],
        };
        mesh.triangles().for_each(|triangle| view.draw(triangle));
        view
    }

    fn draw(&mut self, triangle: [Point; 3]) {
        let [u, v, w] = self.axes;
        let out = normal(triangle);
        if out[w].abs() <= 1e-3 * (out[u].abs() + out[v].abs()) {
            return;
        }
        let side = usize::from(out[w] < 0.0);
        self.faces[side] += 1;
        let (low, size) = (self.bounds.min, self.bounds.size());
        let [a, b, c] =
            triangle.map(|it| [u, v].map(|n| (it[n] - low[n]) / size[n] * SAMPLES as f32));
        let range = |n: usize| {
            let last = a[n].max(b[n]).max(c[n]) as usize;
            a[n].min(b[n]).min(c[n]) as usize..=last.min(SAMPLES - 1)
        };
        let area = |p: [f32; 2], q: [f32; 2], r: [f32; 2]| {
            (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
        };
        let whole = area(a, b, c);
        for (column, row) in range(1).flat_map(|row| range(0).map(move |column| (column, row))) {
            // Samples on straight lines could all miss the joints between bricks.
            let off = |own: usize, other: usize| own as f32 + 0.1 + (other * 3 % 8) as f32 * 0.11;
            let at = [off(column, row), off(row, column)];
            let shares = [area(at, b, c), area(a, at, c), area(a, b, at)].map(|it| it / whole);
            if shares.iter().all(|&share| share > -1e-4) {
                let rise = |n: usize| shares[n] * (triangle[n][w] - triangle[0][w]);
                let depth = triangle[0][w] + rise(1) + rise(2);
                let known = &mut self.depths[row * SAMPLES + column][side];
                let pick = if side == 0 { f32::max } else { f32::min };
                *known = Some(known.map_or(depth, |old| pick(old, depth)));
            }
        }
    }

    pub fn front(&self, column: usize, row: usize) -> Option<f32> {
        self.depths[row * SAMPLES + column][0]
    }

    pub fn is_covered(&self, column: usize, row: usize) -> bool {
        self.depths[row * SAMPLES + column] != [None; 2]
    }

    /// The depths of the front, which is side 0, or of the back.
    pub fn side(&self, side: usize) -> impl Iterator<Item = f32> + '_ {
        self.depths.iter().filter_map(move |it| it[side])
    }

    /// The share of the view that shows this side.
    pub fn cover(&self, side: usize) -> f32 {
        self.side(side).count() as f32 / self.depths.len() as f32
    }

    /// The share of the front that lies within `tolerance` of `depth`.
    pub fn evenness(&self, depth: f32, tolerance: f32) -> f32 {
        let near = self.side(0).filter(|it| (it - depth).abs() <= tolerance);
        near.count() as f32 / self.side(0).count().max(1) as f32
    }

    /// Where column `n` begins, if `direction` is 0, or else row `n`.
    pub fn edge(&self, direction: usize, n: usize) -> f32 {
        let axis = self.axes[direction];
        self.bounds.min[axis] + self.bounds.size()[axis] * n as f32 / SAMPLES as f32
    }

    /// The span of the columns, or of the rows, that are well covered. Trim that sticks out is not.
    pub fn body(&self, direction: usize) -> [f32; 2] {
        let count = |n: usize| {
            let is_covered = |&other: &usize| match direction {
                0 => self.is_covered(n, other),
                _ => self.is_covered(other, n),
            };
            (0..SAMPLES).filter(is_covered).count()
        };
        let most = (0..SAMPLES).map(count).max().unwrap_or(0);
        let is_body = |&n: &usize| 2 * count(n) >= most;
        let first = (0..SAMPLES).find(is_body).unwrap_or(0);
        let last = (0..SAMPLES).rfind(is_body).unwrap_or(0);
        [self.edge(direction, first), self.edge(direction, last + 1)]
    }

    /// Whether it has gaps right through, of which none is as large as a window.
    pub fn is_cracked(&self) -> bool {
        const WINDOW: usize = SAMPLES / 8;
        let inner = || (2..SAMPLES - 2).flat_map(|a| (2..SAMPLES - 2).map(move |b| (a, b)));
        let is_window = |(column, row): (usize, usize)| {
            column.max(row) + WINDOW <= SAMPLES
                && (0..WINDOW * WINDOW)
                    .all(|n| !self.is_covered(column + n % WINDOW, row + n / WINDOW))
        };
        inner().any(|(column, row)| !self.is_covered(column, row)) && !inner().any(is_window)
    }
}
