//! The node that builds a mission from room scenes.

use std::sync::{Arc, Mutex, Weak};

use godot::prelude::*;
use undercroft::layout::Settings;
use undercroft::room::geometry::Body;

use crate::build::LevelNodes;
use crate::common::convert::SceneList;
use crate::common::hints;
use crate::kit::SceneCache;
use crate::nodes::level::GeneratedLevel;
use crate::style::RoomStyle;

/// Builds a level for a mission, by joining your room scenes at their markers.
///
/// As a child of an [UndercroftGenerator], it is run for you. The level is built in this node's
/// local space, under a child named `Level`. That child is never saved with the scene.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct SpaceBuilder {
    /// The room scenes to build from. The root of each scene must be a [RoomVolume].
    #[export]
    #[var(set = set_rooms)]
    pub(super) rooms: Array<Option<Gd<PackedScene>>>,
    /// The styles that make rooms, corridors and stairs from the pieces of an art pack. With a
    /// style, [member rooms] may be empty.
    ///
    /// A room in [member rooms] competes with a style by weight. A style whose weight is 0 makes
    /// only what those rooms cannot.
    #[export]
    #[var(set = set_styles)]
    pub(super) styles: Array<Option<Gd<RoomStyle>>>,
    /// Maps the name of a MeshLibrary item to its role: `floor`, `stairs`, `wall`, `block`,
    /// `pillar`, `door` or `decor`.
    ///
    /// Rooms are read from their collision, so most items need no entry. Add one only if an item
    /// must count as something else. Examples are a `floor` that has no collision, and a `decor`
    /// that the player can break.
    #[export]
    #[var(set = set_item_roles, hint = TYPE_STRING, hint_string = hints::TEXT_TO_ITEM_ROLE)]
    pub(super) item_roles: VarDictionary,
    /// Maps a name to the scene to place in a door. The scene's origin is placed at
    /// [member GeneratedDoor.transform].
    ///
    /// A door that is a mission node looks for its symbol first, and then for its
    /// [member GeneratedDoor.kind]. After that, every door looks for the
    /// [member ConnectionMarker.type] of its markers, and last for the empty key `""`.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_SCENE)]
    pub(super) door_scenes: VarDictionary,
    /// The chance that two spare doorways near each other are joined to make a loop. Such a loop
    /// never lets the player go around a lock or a gate.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().loop_chance)]
    pub(super) loop_chance: f64,
    /// Reduces how often a room is repeated. Each time a room is used more than its share, its
    /// weight is multiplied by this value. Lower values keep the rooms of one level closer to the
    /// proportions of their weights.
    #[export(range = (0.01, 1.0, 0.01))]
    #[init(val = Settings::default().boredom)]
    pub(super) boredom: f64,
    /// The chance that a corridor is put between two rooms that could be joined directly.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().corridor_chance)]
    pub(super) corridor_chance: f64,
    /// The maximum number of filler rooms in a row on a side branch. See [member filler_share].
    #[export(range = (0.0, 8.0))]
    #[init(val = Settings::default().filler_depth.into())]
    pub(super) filler_depth: i64,
    /// The maximum number of filler rooms for each mission room. Fillers are optional rooms that
    /// form side branches on spare doorways. See [member RoomVolume.role].
    #[export(range = (0.0, 8.0, 0.01))]
    #[init(val = Settings::default().filler_share)]
    pub(super) filler_share: f64,
    /// The chance that a spare doorway is closed with a cap instead of a seal. A cap is a room
    /// whose [member RoomVolume.role] is Cap.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().cap_chance)]
    pub(super) cap_chance: f64,
    /// The number of layouts to try, in parallel. The builder keeps the one that has the fewest
    /// corridors, is the most compact, and has the fewest copies of a room next to each other. For
    /// a mission of more than 45 nodes, this number is reduced in proportion.
    #[export(range = (1.0, 32.0, or_greater))]
    #[init(val = Settings::default().candidates.into())]
    pub(super) candidates: i64,
    /// The box that the level must stay inside, in this node's local space. An axis with a size of
    /// 0 has no limit.
    #[export]
    pub(super) bounds: Aabb,
    /// The maximum number of different heights that doors may be at. 1 keeps the level flat, and 0
    /// means no limit.
    #[export(range = (0.0, 10.0, or_greater))]
    pub(super) max_storeys: i64,
    /// Makes some rooms more or less likely. It maps a tag to a number or a [Curve], which
    /// multiplies the weight of every room that has this tag in [member RoomVolume.tags]. A curve
    /// runs from the start of the level to its end.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_ANY)]
    pub(super) registers: VarDictionary,
    /// If `true`, a level that would not be guaranteed is refused. See
    /// [member GeneratedLevel.is_guaranteed].
    #[export]
    pub strict: bool,
    /// The physics layers that stop the player. A room's collision on other layers is not read.
    #[export(flags_3d_physics)]
    #[init(val = u32::MAX)]
    pub(super) solid_layers: u32,
    /// If `true`, each level gets a [NavigationRegion3D] whose mesh avoids the rooms' collision.
    /// The mesh leads through a door until you set [member GeneratedDoor.blocks_navigation].
    /// One-way doors and shortcuts start with one direction only.
    #[export_group(name = "Navigation")]
    #[export]
    pub(super) build_navigation: bool,
    /// The radius of the agent, which is the body that must be able to walk through the rooms.
    /// Spawns and the navigation mesh stay this far from walls and props.
    #[export(range = (0.05, 2.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 0.4)]
    pub(super) agent_radius: f32,
    /// The height of the agent. See [member agent_radius].
    #[export(range = (0.1, 4.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 1.5)]
    pub(super) agent_height: f32,
    /// The highest step that the agent can climb. A higher step counts as a wall from below, and as
    /// a ledge from above.
    #[export(range = (0.0, 1.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = Body::default().max_climb)]
    pub(super) agent_max_climb: f32,
    /// The steepest slope that the agent can walk up.
    #[export(range = (0.0, 85.0, 0.1, degrees))]
    #[init(val = Body::default().max_slope)]
    pub(super) agent_max_slope: f32,
    /// How high the player's feet rise in a jump. 0 is a player who cannot jump.
    #[export(range = (0.0, 3.0, 0.01, or_greater, suffix = "m"))]
    pub(super) agent_jump_height: f32,
    /// How far a running jump carries the player on level ground.
    #[export(range = (0.0, 8.0, 0.01, or_greater, suffix = "m"))]
    pub(super) agent_jump_distance: f32,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(no_set)]
    pub(super) last_error: GString,

    level: Option<Gd<GeneratedLevel>>,
    pub(super) cache: Mutex<SceneCache>,
    /// Alive while a level is being added or changed.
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
    fn set_styles(&mut self, styles: Array<Option<Gd<RoomStyle>>>) {
        self.styles = styles;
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

    /// Gives the caller the only right to change the level, until the result is dropped.
    pub fn claim(&mut self) -> Result<Arc<()>, String> {
        if self.is_claimed() {
            return Err(
                "The level cannot be changed while it is being put in place. In the _ready of a \
                 room or a spawn, use call_deferred. During generate_async, wait for the \
                 generated signal or call cancel() first."
                    .to_owned(),
            );
        }
        let claim = Arc::new(());
        self.claim = Arc::downgrade(&claim);
        Ok(claim)
    }

    /// Removes the level. `this` must not be bound, and may be freed afterwards, because the
    /// removed nodes run a game's scripts.
    pub fn take_down(mut this: Gd<Self>) {
        this.bind_mut().level = None;
        LevelNodes::remove_all(&this.upcast());
    }
}
