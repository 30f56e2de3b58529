//! A hash of a room's collision. It is the same on every platform, since every coordinate is
//! rounded first, and it does not depend on names or on the order of nodes, items and cells.

use xxhash_rust::xxh64::xxh64;

use super::bounds::{PARTS, Point, Triangle};
use super::collider::Collider;
use super::scene::{Presence, RoomScene};
use crate::room::spec::Tile;

/// The hash of some numbers in their order. The hashes of a set are added up.
pub(crate) fn hash(numbers: impl IntoIterator<Item = u64>) -> u64 {
    let mix = |seed, number: u64| xxh64(&number.to_le_bytes(), seed);
    numbers.into_iter().fold(0, mix)
}

pub(crate) fn sum(hashes: impl IntoIterator<Item = u64>) -> u64 {
    hashes.into_iter().fold(0, u64::wrapping_add)
}

fn of_point(point: Point) -> u64 {
    hash(point.map(|value| (value * PARTS).round() as i64 as u64))
}

fn of_collider(collider: &Collider) -> u64 {
    let of_triangle = |triangle: &Triangle| {
        let mut corners = triangle.map(of_point);
        // It may begin at any corner, but it has a front.
        let first = (0..3).min_by_key(|&n| corners[n]).unwrap_or(0);
        corners.rotate_left(first);
        hash(corners)
    };
    sum(collider.triangles.iter().map(of_triangle))
}

fn of_solid(shape: u64, presence: Presence, place: u64) -> u64 {
    match shape {
        0 => 0,
        _ => hash([shape, presence.open, presence.sealed, place]),
    }
}

impl RoomScene {
    /// The hash of the nodes, the links, the seal scenes and `tiles`.
    pub fn digest(&self, tiles: &[Tile]) -> u64 {
        let nodes = self.nodes.iter();
        let nodes =
            nodes.map(|it| of_solid(of_collider(&it.collider), it.presence, it.is_loose.into()));
        let links = self.links.iter().map(|link| {
            let [from, to] = link.ends.map(of_point);
            hash([from, to, link.is_two_way.into()])
        });
        let seals = self.markers.iter().zip(0..).filter_map(|(marker, number)| {
            let shape = of_collider(marker.seal_scene.as_ref()?);
            Some(of_solid(shape, Presence::default(), number))
        });
        let tiles = self.digest_of_tiles(tiles.iter().copied());
        sum(nodes.chain(links).chain(seals).chain([tiles]))
    }

    /// A seal may be in a further copy of one of the room's layers.
    pub(super) fn digest_of_tiles(&self, tiles: impl Iterator<Item = Tile>) -> u64 {
        let mut shapes = vec![None; self.items.len()];
        sum(tiles.filter_map(|mut tile| {
            tile.layer = tile.layer.checked_rem(self.layers.len())?;
            let (layer, item) = (&self.layers[tile.layer], self.items.get(tile.item)?);
            let shape = *shapes[tile.item].get_or_insert_with(|| of_collider(&item.collider));
            let placement = self.placement(tile);
            let place = placement.axes.into_iter().chain([placement.origin]);
            let solid = of_solid(shape, layer.presence, hash(place.map(of_point)));
            layer.has_collision.then_some(solid)
        }))
    }
}
