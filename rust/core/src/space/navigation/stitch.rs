//! Joining rectangles into one mesh in which every shared edge has the same two ends.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::lattice::Patch;
use crate::Cell;
use crate::space::RoomId;

pub(super) struct Stitched {
    pub vertices: Vec<Cell>,
    pub polygons: Vec<Vec<u32>>,
    /// The connected part of the mesh that holds each room's largest polygon.
    pub part_of_room: Vec<Option<usize>>,
}

/// The corners of all patches, in order along the lines of X and along those of Z.
struct Corners {
    vertices: Vec<Cell>,
    /// For each axis: the line, the place along it, the height, and the vertex's number.
    lines: [Vec<([i32; 3], u32)>; 2],
}

fn on_line(axis: usize, Cell { x, y, z }: Cell) -> [i32; 3] {
    if axis == 0 { [z, x, y] } else { [x, z, y] }
}

impl Corners {
    fn new(patches: &[(RoomId, Patch)]) -> Self {
        let mut vertices: Vec<Cell> = patches.iter().flat_map(|(_, patch)| *patch).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let lines = [0, 1].map(|axis| {
            let keys = vertices.iter().map(|&point| on_line(axis, point));
            let mut line: Vec<_> = keys.zip(0..).collect();
            line.sort_unstable();
            line
        });
        Self { vertices, lines }
    }

    /// Adds the vertices on an edge, from its first end up to but without its last.
    fn along(&self, ends: [Cell; 2], polygon: &mut Vec<u32>) {
        let axis = usize::from(ends[0].z != ends[1].z);
        let [from, to] = ends.map(|end| on_line(axis, end));
        let slope = (to[2] - from[2]) / (to[1] - from[1]);
        let line = &self.lines[axis];
        let first = line.partition_point(|(key, _)| *key < from.min(to));
        let on_edge = (line[first..].iter())
            .take_while(|(key, _)| *key <= from.max(to))
            .filter(|(key, _)| *key != to && key[2] - from[2] == slope * (key[1] - from[1]));
        let before = polygon.len();
        polygon.extend(on_edge.map(|&(_, number)| number));
        if to < from {
            polygon[before..].reverse();
        }
    }

    fn polygon(&self, patch: &Patch) -> Vec<u32> {
        let mut polygon = Vec::new();
        for corner in 0..4 {
            self.along([patch[corner], patch[(corner + 1) % 4]], &mut polygon);
        }
        // Godot takes a polygon's plane from its first three vertices, so they must turn a corner.
        polygon.rotate_right(1);
        polygon
    }
}

pub(super) fn stitch(patches: &[(RoomId, Patch)], room_count: usize) -> Stitched {
    let corners = Corners::new(patches);
    let polygons: Vec<Vec<u32>> = (patches.iter())
        .map(|(_, patch)| corners.polygon(patch))
        .collect();

    let mut parts = UnionFind::new(polygons.len());
    let mut unmatched = FxHashMap::default();
    let mut crossings = Vec::new();
    for (number, polygon) in polygons.iter().enumerate() {
        for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            match unmatched.remove(&(to, from)) {
                None => _ = unmatched.insert((from, to), number),
                Some(other) => {
                    parts.union(number, other);
                    crossings.extend((patches[number].0 != patches[other].0).then_some(number));
                }
            }
        }
    }

    let mut largest = vec![None; room_count];
    for (number, (room, patch)) in patches.iter().enumerate() {
        let across = patch[2] - patch[0];
        let area = (i64::from(across.x) * i64::from(across.z)).abs();
        largest[room.0] = largest[room.0].max(Some((area, parts.find(number))));
    }
    let part_of_room: Vec<_> = (largest.into_iter())
        .map(|largest| largest.map(|(_, part)| part))
        .collect();

    // A pocket behind a crate would only draw in an agent that stands near it.
    let mut is_kept = vec![false; polygons.len()];
    let crossed = crossings.into_iter().map(|number| parts.find(number));
    for part in crossed.chain(part_of_room.iter().flatten().copied()) {
        is_kept[part] = true;
    }
    let kept =
        (polygons.into_iter().enumerate()).filter(|&(number, _)| is_kept[parts.find(number)]);
    Stitched {
        vertices: corners.vertices,
        polygons: kept.map(|(_, polygon)| polygon).collect(),
        part_of_room,
    }
}
