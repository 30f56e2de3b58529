//! The node that builds a mission from room scenes.

use std::sync::{Arc, Mutex, Weak};

use godot::prelude::*;
use undercroft::room::geometry::Body;
use undercroft::space::Settings;

use crate::build::LevelNodes;
use crate::common::convert::SceneList;
use crate::kit::SceneCache;
use crate::nodes::level::GeneratedLevel;

/// Builds a mission from your room scenes, joined at their markers.
///
/// As a child of an [UndercroftGenerator] it is run for you. The level stands in this node's own
/// space, under a child named `Level` that is never saved with the scene.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct SpaceBuilder {
    /// The scenes to build from. The root of each is a [RoomVolume].
    #[export]
    #[var(set = set_rooms)]
    pub(super) rooms: Array<Option<Gd<PackedScene>>>,
    /// From a MeshLibrary item's name to `floor`, `stairs`, `wall`, `block`, `pillar`, `door` or
    /// `decor`. Rooms are read from their collision, so this is only for an item that must count as
    /// something else: a floor with no collision, or a `decor` that the player can break.
    #[export]
    #[var(set = set_item_roles)]
    pub(super) item_roles: VarDictionary,
    /// The scenes that stand in doors. A door takes the entry for its mission symbol, or else for
    /// its [member GeneratedDoor.kind] if it is a mission node, or else for its markers' `type`, or
    /// else for `""`. The scene's origin stands on [member GeneratedDoor.transform].
    #[export]
    pub(super) door_scenes: VarDictionary,
    /// How often two spare doorways near each other are joined into a shortcut. No shortcut ever
    /// leads around a lock or a gate.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().loop_chance)]
    pub(super) loop_chance: f64,
    /// Each use of a room beyond its share multiplies its weight by this. Lower values keep the
    /// rooms of one level closer to the proportions of their weights.
    #[export(range = (0.01, 1.0, 0.01))]
    #[init(val = Settings::default().boredom)]
    pub(super) boredom: f64,
    /// How often a corridor is put between two rooms that could have been joined directly.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().corridor_chance)]
    pub(super) corridor_chance: f64,
    /// The most filler rooms in a row on a side branch.
    #[export(range = (0.0, 8.0))]
    #[init(val = Settings::default().filler_depth.into())]
    pub(super) filler_depth: i64,
    /// The most filler rooms for each mission room. Fillers grow side branches on spare doorways.
    #[export(range = (0.0, 8.0, 0.01))]
    #[init(val = Settings::default().filler_share)]
    pub(super) filler_share: f64,
    /// How often a spare doorway gets a cap rather than a seal.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().cap_chance)]
    pub(super) cap_chance: f64,
    /// How many layouts are tried, in parallel. The one with the fewest corridors, the least
    /// sprawl and the fewest copies of a room side by side is kept. A mission of more than 45 nodes
    /// tries fewer, in proportion.
    #[export(range = (1.0, 32.0, or_greater))]
    #[init(val = Settings::default().candidates.into())]
    pub(super) candidates: i64,
    /// The box that the level stays within, in this node's space. An axis whose size is 0 has no
    /// limit.
    #[export]
    pub(super) bounds: Aabb,
    /// The most heights at which doors may stand, or 0 for any number. 1 keeps the level flat.
    #[export(range = (0.0, 10.0, or_greater))]
    pub(super) max_storeys: i64,
    /// From a tag to a number, or to a [Curve] over the level's progress, which multiplies the
    /// weight of every room with that tag.
    #[export]
    pub(super) registers: VarDictionary,
    /// Gives each level a [NavigationRegion3D], which keeps clear of the rooms' collision. It leads
    /// through every door until you set [member GeneratedDoor.blocks_navigation].
    #[export_group(name = "Navigation")]
    #[export]
    pub(super) build_navigation: bool,
    /// The radius of the body for which rooms are checked. Spawns and the navigation mesh keep this
    /// far from walls and props.
    #[export(range = (0.05, 2.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 0.4)]
    pub(super) agent_radius: f32,
    /// The height of that body.
    #[export(range = (0.1, 4.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 1.5)]
    pub(super) agent_height: f32,
    /// The highest step that it climbs. A higher one is a wall from below and a ledge from above.
    #[export(range = (0.0, 1.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = Body::default().max_climb)]
    pub(super) agent_max_climb: f32,
    /// The steepest slope that it walks up.
    #[export(range = (0.0, 85.0, 0.1, degrees))]
    #[init(val = Body::default().max_slope)]
    pub(super) agent_max_slope: f32,
    /// Why the last call failed. Empty after one that succeeded.
    #[var(no_set)]
    pub(super) last_error: GString,

    level: Option<Gd<GeneratedLevel>>,
    pub(super) cache: Mutex<SceneCache>,
    /// Alive while a level is being put in or changed.
    claim: Weak<()>,
    base: Base<Node3D>,
}

#[godot_api]
impl SpaceBuilder {
    #[func]
    fn set_rooms(&mut self, rooms: SceneList) {
        self.rooms = rooms;
        self.base_mut().update_configuration_warnings();
    }

    #[func]
    fn set_item_roles(&mut self, item_roles: VarDictionary) {
        self.item_roles = item_roles;
        self.base_mut().update_configuration_warnings();
    }
}

impl SpaceBuilder {
    pub fn with_scenes(rooms: Vec<Gd<PackedScene>>, doors: VarDictionary) -> Gd<Self> {
        let mut builder = Self::new_alloc();
        builder.bind_mut().door_scenes = doors;
        builder.bind_mut().rooms = rooms.into_iter().map(Some).collect();
        builder
    }

    /// The builder that `level` was put in, unless it has been freed.
    pub fn of(level: &Gd<GeneratedLevel>) -> Option<Gd<Self>> {
        level.bind().place.node()?.try_cast().ok()
    }

    /// The parent of `node`, if that is a builder.
    pub fn above(node: &Node) -> Option<Gd<Self>> {
        node.get_parent()?.try_cast().ok()
    }

    pub fn level(&self) -> Option<Gd<GeneratedLevel>> {
        self.level.clone()
    }

    pub fn set_level(&mut self, level: Option<Gd<GeneratedLevel>>) {
        self.level = level;
    }

    pub fn is_claimed(&self) -> bool {
        self.claim.strong_count() > 0
    }

    /// The sole right to change the level, for as long as the result is kept.
    pub fn claim(&mut self) -> Result<Arc<()>, String> {
        if self.is_claimed() {
            return Err(
                "The level is being put in place, and cannot change meanwhile. From a \
                        room's or a spawn's _ready, use call_deferred. During generate_async, \
                        wait for the generated signal or call cancel() first."
                    .to_owned(),
            );
        }
        let claim = Arc::new(());
        self.claim = Arc::downgrade(&claim);
        Ok(claim)
    }

    /// `this` must not be bound, and may be gone afterwards: nodes that leave can call anything.
    pub fn take_down(mut this: Gd<Self>) {
        this.bind_mut().level = None;
        LevelNodes::remove_all(&this.upcast());
    }
}
