//! Drawing a graph in the plane so that distances in it are like those along its edges.
//!
//! This is stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, 2018).

use std::collections::VecDeque;

use rand::Rng as _;
use rand::seq::SliceRandom;

use crate::random::{Rng, stream};

/// Each sweep's steps are this much smaller than the last one's, down to the least.
const COOLING: f64 = 0.7;
const LEAST_STEP: f64 = 0.1;

pub(super) type Point = [f64; 2];

/// For the Mission panel: places for the rooms of a connected map, about 1 apart.
#[doc(hidden)]
pub fn draw_graph(neighbours: &[Vec<usize>]) -> Vec<[f64; 2]> {
    draw(neighbours, &[], &mut stream(0, "drawing", 0))
}

/// A point for each vertex of a connected graph, given by its neighbours. The first vertex is at
/// the origin, and edges have a mean length of 1 and run along the axes as far as they can. If
/// several points are `fixed`, the first vertices lie on those instead.
pub(super) fn draw(neighbours: &[Vec<usize>], fixed: &[Point], rng: &mut Rng) -> Vec<Point> {
    let mut pairs = distances(neighbours);
    pairs.shuffle(rng);
    let mut points: Vec<Point> = neighbours.iter().map(|_| rng.random()).collect();
    let fixed = if fixed.len() > 1 { fixed } else { &[] };
    points[..fixed.len()].copy_from_slice(fixed);
    let mut step = pairs
        .iter()
        .fold(1.0, |most, &(_, _, it)| (it * it).max(most));
    while step > LEAST_STEP {
        for &(a, b, wanted) in &pairs {
            let apart = [0, 1].map(|axis| points[a][axis] - points[b][axis]);
            let actual = length(apart).max(1e-6);
            let pull = (step / (wanted * wanted)).min(1.0) * (actual - wanted) / (2.0 * actual);
            for axis in 0..2 {
                points[a][axis] -= pull * apart[axis] * f64::from(a >= fixed.len());
                points[b][axis] += pull * apart[axis] * f64::from(b >= fixed.len());
            }
        }
        step *= COOLING;
    }
    if !fixed.is_empty() {
        return points;
    }

    // Taken as complex numbers, edges that are square to each other have the same fourth power.
    let (mut sum, mut lengths, mut count) = ([1e-9, 0.0], 0.0, 0.0);
    for &(a, b, _) in pairs.iter().filter(|pair| pair.2 == 1.0) {
        let edge = [0, 1].map(|axis| points[a][axis] - points[b][axis]);
        let fourth = times(times(edge, edge), times(edge, edge));
        sum = [sum[0] + fourth[0], sum[1] + fourth[1]];
        (lengths, count) = (lengths + length(edge), count + 1.0);
    }
    let [cosine, sine] = halved(halved(sum));
    let back = [cosine, -sine].map(|it| it * count / lengths.max(1e-6));
    let origin = points[0];
    let placed = |point: &Point| times([point[0] - origin[0], point[1] - origin[1]], back);
    points.iter().map(placed).collect()
}

/// Each pair of vertices, with the number of edges between them.
fn distances(neighbours: &[Vec<usize>]) -> Vec<(usize, usize, f64)> {
    let mut pairs = Vec::new();
    for from in 0..neighbours.len() {
        let mut is_seen = vec![false; neighbours.len()];
        let mut queue = VecDeque::from([(from, 0.0)]);
        while let Some((vertex, distance)) = queue.pop_front() {
            if !std::mem::replace(&mut is_seen[vertex], true) {
                pairs.extend((vertex > from).then_some((from, vertex, distance)));
                queue.extend(
                    neighbours[vertex]
                        .iter()
                        .map(|&next| (next, distance + 1.0)),
                );
            }
        }
    }
    pairs
}

fn length([x, y]: Point) -> f64 {
    (x * x + y * y).sqrt()
}

fn times(a: Point, b: Point) -> Point {
    [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
}

/// The unit vector at half the angle. It needs only square roots, which are the same everywhere.
fn halved(point: Point) -> Point {
    let between = [point[0] + length(point), point[1] + 1e-12];
    between.map(|it| it / length(between))
}
