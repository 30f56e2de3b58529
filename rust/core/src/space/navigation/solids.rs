//! What an agent bumps into.

use std::sync::Arc;

use crate::space::{ItemRole, RoomSpec, Tile};

type Point = [f32; 3];

/// A convex solid, by a few points that it does not reach beyond: a triangle, or a box's corners.
pub type Hull = Vec<Point>;

/// The collision of one room. The origin is the middle of the floor of its cell (0, 0, 0).
#[derive(Clone, Debug, Default)]
pub struct Solids {
    /// For each of [`RoomSpec::items`], its hulls about the item's own origin.
    pub items: Vec<Arc<[Hull]>>,
    /// For each of [`RoomSpec::layers`], where an item in cell (0, 0, 0) has its origin, and its
    /// scale.
    pub layers: Vec<(Point, f32)>,
    /// Those that belong to no cell.
    pub others: Vec<Hull>,
}

impl Solids {
    /// The hulls of a tile in the room's space. What is walked on has none: the rules of walking
    /// say where it ends.
    pub(super) fn of_tile(&self, spec: &RoomSpec, tile: Tile) -> impl Iterator<Item = Hull> {
        let is_ground = matches!(
            spec.items[tile.item].role,
            ItemRole::Floor | ItemRole::Stairs | ItemRole::Block
        );
        let layer = self.layers.get(tile.layer).or(self.layers.first());
        let (origin, scale) = layer.copied().unwrap_or(([0.0; 3], 1.0));
        let cell = <[i32; 3]>::from(tile.cell);
        let axes = tile.orientation.axes().map(<[i32; 3]>::from);
        let place = move |point: &Point| {
            [0, 1, 2].map(|to| {
                let turned = (0..3).map(|from| axes[from][to] as f32 * point[from]);
                origin[to] + cell[to] as f32 * spec.cell_size[to] + scale * turned.sum::<f32>()
            })
        };
        let hulls = self.items.get(tile.item).filter(|_| !is_ground);
        (hulls.into_iter().flat_map(|hulls| hulls.iter()))
            .map(move |hull| hull.iter().map(place).collect())
    }
}

/// The least and greatest X and Z of the part of a hull between two heights.
pub(super) fn slice(hull: &[Point], low: f32, high: f32) -> Option<[[f32; 2]; 2]> {
    let mut extent: Option<[[f32; 2]; 2]> = None;
    let mut include = |point: [f32; 2]| {
        let old = extent.unwrap_or(point.map(|value| [value; 2]));
        let widen = |axis: usize| [old[axis][0].min(point[axis]), old[axis][1].max(point[axis])];
        extent = Some([widen(0), widen(1)]);
    };
    for a in hull {
        if (low..=high).contains(&a[1]) {
            include([a[0], a[2]]);
        }
        for height in [low, high].into_iter().filter(|&height| a[1] < height) {
            for b in hull.iter().filter(|b| b[1] > height) {
                let share = (height - a[1]) / (b[1] - a[1]);
                include([0, 2].map(|axis| a[axis] + share * (b[axis] - a[axis])));
            }
        }
    }
    extent
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_part_of_a_hull_at_the_agent_s_height_is_in_its_way() {
        let bracket = [[0.0, 0.0, 1.0], [0.0, 4.0, 1.0], [2.0, 4.0, 1.0]];
        assert_eq!(slice(&bracket, 0.5, 2.0), Some([[0.0, 1.0], [1.0, 1.0]]));
        assert_eq!(slice(&bracket, 4.5, 6.0), None);
    }
}
