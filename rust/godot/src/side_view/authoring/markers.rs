//! The nodes that mark places in a template or a chunk. None of them ends up in a level.

use godot::classes::{Line2D, Marker2D, ReferenceRect};
use godot::prelude::*;
use undercroft::side_view::Spawn;

/// Marks a place in a [PlatformChunk] where the player could stand.
///
/// Put it in the cell of the player's feet. A chunk is joined to the level where one of its anchors
/// meets an anchor that is already there. An anchor with no floor under it uses the floor of
/// another chunk. This is how a floating platform is placed above the ground.
#[derive(GodotClass)]
#[class(tool, init, base = Marker2D)]
pub struct ChunkAnchor {
    base: Base<Marker2D>,
}

/// Marks a spawn that is always present in a [PlatformRoom] or a [PlatformChunk].
///
/// Put it in the bottom left cell of the spawn.
#[derive(GodotClass)]
#[class(tool, init, base = Marker2D)]
pub struct SideSpawnPoint {
    /// The kind of spawn. It can be any name, and selects the scene in the generator's
    /// `spawn_scenes`. Routes avoid a `trap`. In a room, `start` and `exit` mark where those spawns
    /// go if the room gets one.
    #[export]
    #[init(val = GString::from(Spawn::COLLECTIBLE))]
    pub kind: GString,
    /// An optional, more specific name. For the variant `flying`, the key `enemy/flying` in
    /// `spawn_scenes` is used in preference to `enemy`.
    #[export]
    pub variant: GString,
    /// The spawn's width and height in tiles.
    #[export]
    #[init(val = Vector2i::ONE)]
    pub size: Vector2i,
    base: Base<Marker2D>,
}

/// Marks a part of a [PlatformRoom] where some of its enemies or traps are placed.
///
/// Cover the cells where their feet may be. For enemies that walk, cover one row above a floor. For
/// enemies that fly, use a taller box.
#[derive(GodotClass)]
#[class(tool, init, base = ReferenceRect)]
pub struct SideSpawnArea {
    /// If `true`, the area gets traps instead of enemies.
    #[export]
    pub for_traps: bool,
    /// The variant that each spawn of this area gets. See [member SideSpawnPoint.variant].
    #[export]
    pub variant: GString,
    /// How likely the area is to be chosen, compared with the room's other areas of the same kind.
    #[export(range = (0.0, 1.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    pub probability: f64,
    base: Base<ReferenceRect>,
}

/// Marks a path through a [PlatformRoom] that is filled with new one-way platforms in each level.
///
/// Give it two points. Put each point at the edge of a ledge, in a cell where the player can stand.
#[derive(GodotClass)]
#[class(tool, init, base = Line2D)]
pub struct PlatformRoute {
    /// The chance that a platform of this route has a collectible on it.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = 0.3)]
    pub collectible_chance: f64,
    base: Base<Line2D>,
}

/// Marks the track of a moving platform in a [PlatformRoom] or a [PlatformChunk].
///
/// Give it two points, one for each stop. Put each point on the platform's leftmost tile. The track
/// becomes a spawn of the kind `moving_platform`.
///
/// The player may need this platform to finish the level. So its scene must have one-way collision,
/// and must wait at each stop long enough for the player to jump on and off.
#[derive(GodotClass)]
#[class(tool, init, base = Line2D)]
pub struct PlatformTrack {
    /// The platform's width in tiles.
    #[export(range = (1.0, 16.0, or_greater))]
    #[init(val = 3)]
    pub platform_width: i32,
    base: Base<Line2D>,
}
