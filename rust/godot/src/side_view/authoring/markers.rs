//! The nodes that mark places in a template or a chunk. None of them ends up in a level.

use godot::classes::{Line2D, Marker2D, ReferenceRect};
use godot::prelude::*;
use undercroft::side_view::Spawn;

/// A place in a [PlatformChunk] where the player could stand.
///
/// Put it in the cell of the player's feet. A chunk joins a level where one of its anchors meets
/// one that is already there. An anchor with no floor under it stands on another chunk's floor,
/// which is how a floating platform gets placed above the ground.
#[derive(GodotClass)]
#[class(tool, init, base = Marker2D)]
pub struct ChunkAnchor {
    base: Base<Marker2D>,
}

/// Something that always stands in a [PlatformRoom] or a [PlatformChunk].
///
/// Put it in the thing's bottom left cell.
#[derive(GodotClass)]
#[class(tool, init, base = Marker2D)]
pub struct SideSpawnPoint {
    /// Any name, which picks the scene in `spawn_scenes`. Routes keep clear of a `trap`. In a room,
    /// `start` and `exit` say where those go if the room gets one.
    #[export]
    #[init(val = GString::from(Spawn::COLLECTIBLE))]
    pub kind: GString,
    /// A finer name. `enemy/flying` in `spawn_scenes` wins over `enemy` for the variant `flying`.
    #[export]
    pub variant: GString,
    /// Its width and height in tiles.
    #[export]
    #[init(val = Vector2i::ONE)]
    pub size: Vector2i,
    base: Base<Marker2D>,
}

/// A part of a [PlatformRoom] that takes some of its enemies or traps.
///
/// Cover the cells that their feet may take: one row above a floor for those that walk, a taller
/// box for those that fly.
#[derive(GodotClass)]
#[class(tool, init, base = ReferenceRect)]
pub struct SideSpawnArea {
    /// Whether it takes traps instead of enemies.
    #[export]
    pub for_traps: bool,
    /// Given to each of its spawns. See [member SideSpawnPoint.variant].
    #[export]
    pub variant: GString,
    /// Its weight among the room's areas of the same kind.
    #[export(range = (0.0, 1.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    pub probability: f64,
    base: Base<ReferenceRect>,
}

/// A way through a [PlatformRoom] that is filled with new one-way platforms in each level.
///
/// Give it two points, each in a cell where the player can stand, at the edge of its ledge.
#[derive(GodotClass)]
#[class(tool, init, base = Line2D)]
pub struct PlatformRoute {
    /// The chance that each of its platforms carries a collectible.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = 0.3)]
    pub collectible_chance: f64,
    base: Base<Line2D>,
}

/// The track of a moving platform in a [PlatformRoom] or a [PlatformChunk].
///
/// Give it two points: the platform's leftmost tile at each of its stops. It becomes a spawn of the
/// kind `moving_platform`. A level may rely on it, so its scene must be one-way and must wait at
/// each stop for long enough to jump on and off.
#[derive(GodotClass)]
#[class(tool, init, base = Line2D)]
pub struct PlatformTrack {
    /// The platform's width in tiles.
    #[export(range = (1.0, 16.0, or_greater))]
    #[init(val = 3)]
    pub platform_width: i32,
    base: Base<Line2D>,
}
