//! The things that a room is made of, each with its triangles in the room's space.

use super::bounds::{Bounds, Point, Triangle, X, Y, Z};
use super::collider::Collider;
use super::scene::{Presence, RoomScene};
use crate::room::error::{MAX_TRIANGLES, RoomError};
use crate::room::spec::{ItemRole, RoomSpec, Tile};

/// What a piece is in the built level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Part {
    Tile(Tile),
    /// One of the scene's nodes.
    Node(usize),
    /// A copy of one of the scene's nodes, moved by this much.
    Copy(usize, Point),
    /// The seal scene of a doorway.
    SealScene(usize),
    /// A plain box, which looks like the node that is named, if one is.
    Plug(Bounds, Option<usize>),
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub part: Part,
    pub presence: Presence,
    pub triangles: Vec<Triangle>,
    /// Around its triangles, or around its mesh if it has none.
    pub bounds: Bounds,
    /// It is ignored if it would part two doorways.
    pub is_loose: bool,
    /// The agent can stand on it.
    pub is_ground: bool,
    /// It may be copied or left out.
    pub is_plain: bool,
}

impl Piece {
    pub fn new(part: Part, presence: Presence, collider: Collider) -> Self {
        Self {
            part,
            presence,
            bounds: collider.bounds(),
            triangles: collider.triangles,
            is_loose: false,
            is_ground: true,
            is_plain: false,
        }
    }

    pub fn plug(bounds: Bounds, like: Option<usize>, presence: Presence) -> Self {
        Self::new(Part::Plug(bounds, like), presence, Collider::cuboid(bounds))
    }

    pub fn of_tile(spec: &RoomSpec, scene: &RoomScene, tile: Tile) -> Self {
        let (item, layer) = (&scene.items[tile.item], &scene.layers[tile.layer]);
        let placement = scene.placement(tile);
        let mut collider = Collider::default();
        if layer.has_collision {
            collider.add(&item.collider, &placement);
        }
        if let Some(role) = item.assigned {
            let solid = role_solid(spec, scene, tile, role, !collider.triangles.is_empty());
            collider.triangles.extend(solid.triangles);
        }
        let mut piece = Self::new(Part::Tile(tile), layer.presence, collider);
        if piece.triangles.is_empty() {
            piece.bounds = placement.bounds(item.look);
        }
        let harmless = [ItemRole::Decor, ItemRole::Door, ItemRole::Pillar];
        piece.is_loose = item.assigned.is_some_and(|role| harmless.contains(&role));
        (piece.is_ground, piece.is_plain) = (!piece.is_loose, true);
        piece
    }

    pub fn tile(&self) -> Option<Tile> {
        match self.part {
            Part::Tile(tile) => Some(tile),
            _ => None,
        }
    }

    /// Whether the designer put it in the scene. Seals and tunnels are added by the reader.
    pub fn is_authored(&self) -> bool {
        matches!(self.part, Part::Tile(_) | Part::Node(_)) && self.presence.sealed == 0
    }

    /// What a message calls it.
    pub fn name(&self, spec: &RoomSpec, scene: &RoomScene) -> String {
        match self.part {
            Part::Tile(tile) => {
                let (item, layer) = (&spec.items[tile.item].name, &spec.layers[tile.layer]);
                format!("item \"{item}\" of GridMap \"{layer}\"")
            }
            Part::Node(node) => format!("node \"{}\"", scene.nodes[node].path),
            _ => "a seal".to_owned(),
        }
    }
}

/// What a role that the designer gave adds to a tile's own collision.
fn role_solid(
    spec: &RoomSpec,
    scene: &RoomScene,
    tile: Tile,
    role: ItemRole,
    is_solid: bool,
) -> Collider {
    let (placement, item) = (scene.placement(tile), &scene.items[tile.item]);
    let Some(grid) = scene.grid else {
        return Collider::default();
    };
    let ([x, y, z], size) = (placement.origin, grid.size);
    let cell = Bounds::spanning([
        [x - size[X] / 2.0, x + size[X] / 2.0],
        [y + grid.bottom, y + grid.bottom + size[Y]],
        [z - size[Z] / 2.0, z + size[Z] / 2.0],
    ]);
    let own = placement.bounds(if is_solid {
        item.collider.bounds()
    } else {
        item.look
    });
    let own = if own.is_empty() { cell } else { own };
    match role {
        ItemRole::Block => Collider::cuboid(cell.merged(own)),
        ItemRole::Wall => Collider::cuboid(own),
        ItemRole::Floor if !is_solid => {
            let height = [own.max[Y] - 0.1, own.max[Y]];
            Collider::cuboid(Bounds::spanning([cell.span(X), height, cell.span(Z)]))
        }
        ItemRole::Stairs if !is_solid => {
            let climb = tile.orientation.side(spec.items[tile.item].side);
            let step = climb.map(|side| side.step()).unwrap_or_default();
            let is_kept = |at: &Point| {
                at[Y] == cell.min[Y]
                    || (at[X] - x) * step.x as f32 + (at[Z] - z) * step.z as f32 > 0.0
            };
            Collider::convex(
                &cell
                    .corners()
                    .into_iter()
                    .filter(is_kept)
                    .collect::<Vec<_>>(),
            )
        }
        _ => Collider::default(),
    }
}

/// Every tile and node of a room. The nodes' triangles are taken out of `scene`.
pub(super) fn pieces(spec: &RoomSpec, scene: &mut RoomScene) -> Result<Vec<Piece>, RoomError> {
    let mut counts = vec![0; scene.items.len()];
    for tile in spec
        .tiles
        .iter()
        .filter(|tile| scene.layers[tile.layer].has_collision)
    {
        counts[tile.item] += scene.items[tile.item].collider.triangles.len();
    }
    counts.extend(scene.nodes.iter().map(|node| node.collider.triangles.len()));
    if counts.iter().sum::<usize>() > MAX_TRIANGLES {
        let most = (0..counts.len()).max_by_key(|&n| counts[n]).unwrap_or(0);
        return Err(RoomError::TooManyTriangles(match spec.items.get(most) {
            Some(item) => format!("item \"{}\"", item.name),
            None => format!("node \"{}\"", scene.nodes[most - spec.items.len()].path),
        }));
    }
    let of_tile = |&tile: &Tile| Piece::of_tile(spec, scene, tile);
    let mut pieces: Vec<Piece> = spec.tiles.iter().map(of_tile).collect();
    // A GridMap lists its cells in the order of painting, which must not decide anything.
    pieces.sort_by_key(|piece| piece.tile().map(|tile| (tile.layer, tile.cell)));
    for (number, node) in scene.nodes.iter_mut().enumerate() {
        let collider = std::mem::take(&mut node.collider);
        pieces.push(Piece {
            is_loose: node.is_loose,
            is_plain: node.is_plain,
            ..Piece::new(Part::Node(number), node.presence, collider)
        });
    }
    match pieces.iter().all(|piece| piece.triangles.is_empty()) {
        true => Err(RoomError::NoGeometry),
        false => Ok(pieces),
    }
}

/// A piece that is no taller than this is floor.
pub(super) const LOW: f32 = 0.6;
