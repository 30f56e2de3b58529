//! The node that streams a generator's level.

use godot::classes::{Camera3D, Engine};
use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::RoomId;

use super::culling::Culler;
use super::load_planner::{LoadPlanner, rooms_around};
use crate::common::handle::Handle;
use crate::nodes::find::children;
use crate::nodes::level::{GeneratedLevel, GeneratedRoom};
use crate::runtime::frame_budget::FrameBudget;

/// Keeps only the rooms near the player in the scene, so that a large level costs what a small one
/// does.
///
/// Add it as a child of an [UndercroftGenerator], and set that node's
/// [member UndercroftGenerator.player]. Rooms load and unload within its
/// [member UndercroftGenerator.frame_budget_ms]. The room under a player always loads at once.
/// Queries, navigation and saves still cover the whole level. The editor shows all of it.
#[derive(GodotClass)]
#[class(tool, init, base = Node)]
pub struct RoomStreamer {
    /// A room stays loaded while it is at most this many doors from a player. A corridor counts as
    /// a room. Raise it if the player can see the end of the level.
    #[export(range = (1.0, 20.0, or_greater))]
    #[init(val = 5)]
    pub load_distance: i64,
    /// Hides the loaded rooms, spawns and lights that the current camera cannot see.
    #[export]
    #[init(val = true)]
    cull: bool,

    pub players: Vec<Handle<Node3D>>,
    pub planner: LoadPlanner,
    pub culler: Culler,
    pub frame_budget: FrameBudget,
    /// The generator that it streams for, while it is in the tree.
    pub parent: Handle<Node>,
    base: Base<Node>,
}

#[godot_api]
impl RoomStreamer {
    /// A room now stands in the scene, with its doors and spawns. Its collision is there by the
    /// next physics frame.
    #[signal]
    fn room_loaded(room: Gd<GeneratedRoom>);

    /// A room is about to be freed, with the spawns that are in it. Their nodes are still there, so
    /// you can copy what must last into [member RoomSpawn.state]. It is not emitted when the whole
    /// level is replaced or cleared.
    #[signal]
    fn room_unloaded(room: Gd<GeneratedRoom>);

    /// Also keeps the rooms around `player` loaded, until it is removed or freed. If it is a
    /// [Camera3D], such as that of a split screen, what it sees is never hidden.
    #[func]
    fn add_player(&mut self, player: Gd<Node3D>) {
        self.remove_player(player.clone());
        self.players.push(Handle::new(&player));
    }

    /// Undoes [method add_player].
    #[func]
    fn remove_player(&mut self, player: Gd<Node3D>) {
        self.players
            .retain(|known| known.get().is_some_and(|known| known != player));
    }

    /// Whether rooms are still to be loaded, unloaded or studied.
    #[func(rename = _is_busy)]
    fn is_busy(&self) -> bool {
        !self.planner.is_idle() || self.culler.is_studying
    }
}

impl RoomStreamer {
    /// The streamer of the generator that a builder belongs to. The editor streams nothing.
    pub fn of(builder: &Node) -> Option<Gd<Self>> {
        let generator = builder
            .get_parent()
            .filter(|parent| parent.is_class("UndercroftGenerator"));
        let generator = generator.filter(|_| !Engine::singleton().is_editor_hint())?;
        children(&generator).into_iter().next()
    }

    /// The rooms that a new level begins with.
    pub fn first_rooms(&self, level: &Level) -> Vec<RoomId> {
        rooms_around(level, &[level.start()], self.distance())
    }

    /// Tells that a room has loaded. While the scene is not ready, nobody would hear it yet.
    pub fn announce(mut this: Gd<Self>, level: &Gd<GeneratedLevel>, room: RoomId) {
        let room = level.clone().bind_mut().room(room);
        let mut above = std::iter::successors(this.get_parent(), |node| node.get_parent());
        match above.all(|node| node.is_node_ready()) || !this.is_inside_tree() {
            true => _ = this.emit_signal("room_loaded", vslice![room]),
            false => _ = this.call_deferred("emit_signal", vslice!["room_loaded", room]),
        }
    }

    pub fn distance(&self) -> usize {
        usize::try_from(self.load_distance).unwrap_or(0)
    }

    pub fn cameras(&self) -> Vec<Gd<Camera3D>> {
        let own = self.base().get_viewport().and_then(|it| it.get_camera_3d());
        let added = self
            .players
            .iter()
            .filter_map(|it| it.get()?.try_cast().ok());
        let all = own.into_iter().chain(added);
        all.filter(|it: &Gd<Camera3D>| self.cull && it.is_inside_tree())
            .collect()
    }
}
