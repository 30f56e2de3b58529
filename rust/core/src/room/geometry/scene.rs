//! A room's collision as plain, unchecked data. All of it is in the space of the room's root.
//!
//! A new source of geometry needs no change to the readers here: turn its shapes into a
//! [`Collider`], and add that to the [`RoomScene`] as a [`NodeSolid`].

use std::sync::Arc;

use super::bounds::{Bounds, Point};
use super::collider::{Collider, Placement};
use crate::room::spec::{ItemRole, Tile};

/// The states of a room's doorways in which something exists. Bit `n` is doorway `n`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Presence {
    /// If it names any doorway, one of them must be in use.
    pub open: u64,
    /// None of these may be in use.
    pub sealed: u64,
}

impl Presence {
    pub fn when_open(doorway: usize) -> Self {
        let open = 1 << doorway;
        Self { open, sealed: 0 }
    }

    pub fn when_sealed(doorway: usize) -> Self {
        let sealed = 1 << doorway;
        Self { open: 0, sealed }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            open: self.open | other.open,
            sealed: self.sealed | other.sealed,
        }
    }

    pub fn holds(self, open: u64) -> bool {
        (self.open == 0 || self.open & open != 0) && self.sealed & open == 0
    }
}

/// An entry of a mesh library, about its own origin.
#[derive(Clone, Debug)]
pub struct ItemSolid {
    pub collider: Arc<Collider>,
    /// The box around its mesh, which a dedicated server knows too.
    pub look: Bounds,
    /// The role that the designer gave it, which overrides its shape.
    pub assigned: Option<ItemRole>,
    /// Its name or its assigned role says that it is a wall or a block.
    pub is_called_wall: bool,
}

/// A GridMap.
#[derive(Clone, Debug)]
pub struct LayerSolid {
    /// Where the item in cell (0, 0, 0) has its origin.
    pub origin: Point,
    pub scale: f32,
    pub has_collision: bool,
    /// The items of its library, as positions among the room's.
    pub items: std::ops::Range<usize>,
    /// Layers of one group have the same settings, so a seal may go in any of them.
    pub group: usize,
    pub presence: Presence,
}

/// A body, or a tree of CSG shapes.
#[derive(Clone, Debug)]
pub struct NodeSolid {
    pub path: String,
    pub collider: Collider,
    pub presence: Presence,
    /// It can move, so it keeps spawns away but cannot be trusted to stay in the way.
    pub is_loose: bool,
    /// It is a plain piece that can be copied, or left out where another stands in its place.
    pub is_plain: bool,
}

#[derive(Clone, Debug)]
pub struct MarkerPlace {
    pub point: Point,
    /// The collision of its seal scene, if it has one, about the middle of the threshold.
    pub seal_scene: Option<Arc<Collider>>,
}

/// A way between two points that is no walk: a ladder, a lift or a jump.
#[derive(Clone, Debug)]
pub struct Link {
    pub path: String,
    pub ends: [Point; 2],
    pub is_two_way: bool,
}

/// An upright, convex region that the navigation mesh keeps out of. It stops no body.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// The outline of its underside.
    pub corners: Vec<Point>,
    /// How far it reaches past that outline.
    pub radius: f32,
    pub height: f32,
    /// The mesh comes right up to it, and does not keep the agent's radius away.
    pub is_exact: bool,
    pub presence: Presence,
}

/// The cells of a room's GridMaps.
#[derive(Clone, Copy, Debug)]
pub struct PaintedGrid {
    /// Where the item in cell (0, 0, 0) of the main layer has its origin.
    pub pivot: Point,
    pub size: Point,
    /// How far above its pivot a cell begins.
    pub bottom: f32,
}

/// Items, layers and markers are in the order of the room's [`RoomSpec`](crate::room::RoomSpec).
#[derive(Clone, Debug, Default)]
pub struct RoomScene {
    pub grid: Option<PaintedGrid>,
    pub items: Vec<ItemSolid>,
    pub layers: Vec<LayerSolid>,
    pub nodes: Vec<NodeSolid>,
    pub markers: Vec<MarkerPlace>,
    pub links: Vec<Link>,
    pub obstacles: Vec<Obstacle>,
    /// The layers with baked light, which they lose if any of their cells changes.
    pub baked_layers: Vec<usize>,
    /// The tops of its meshes. A ceiling often has no collision, and takes up space all the same.
    pub tops: Vec<f32>,
}

impl RoomScene {
    pub fn placement(&self, tile: Tile) -> Placement {
        let layer = &self.layers[tile.layer];
        let size = self.grid.map_or([0.0; 3], |grid| grid.size);
        Placement::of_tile(tile, size, layer.origin, layer.scale)
    }
}
