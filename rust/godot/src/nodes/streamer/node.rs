//! The node that streams a generator's level.

use godot::classes::{Camera3D, Engine};
use godot::prelude::*;
use undercroft::layout::RoomId;
use undercroft::level::Level;

use super::culling::Culler;
use super::load_planner::{LoadPlanner, rooms_around};
use crate::common::handle::Handle;
use crate::nodes::find::children;
use crate::nodes::level::{GeneratedLevel, GeneratedRoom};
use crate::runtime::frame_budget::FrameBudget;

/// Keeps only the rooms near the player in the scene, so that a large level runs like a small one.
///
/// Add it as a child of an [UndercroftGenerator], and set [member UndercroftGenerator.player].
/// Rooms are loaded and unloaded until [member UndercroftGenerator.frame_budget_ms] of each frame
/// is used up. One slow room can go over that budget. The room that a player is in always loads at
/// once.
///
/// Queries, navigation and saves still cover the whole level. The editor shows the whole level.
#[derive(GodotClass)]
#[class(tool, init, base = Node)]
pub struct RoomStreamer {
    /// A room stays loaded while it is at most this many doors away from a player. A corridor
    /// counts as a room. Raise this value if the player can see where the loaded rooms end.
    #[export(range = (1.0, 20.0, or_greater))]
    #[init(val = 5)]
    pub load_distance: i64,
    /// If `true`, loaded rooms, spawns and lights are hidden while the current camera cannot see
    /// them.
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
    /// Emitted when a room has been added to the scene, with its doors and spawns. Its collision is
    /// ready by the next physics frame.
    #[signal]
    fn room_loaded(room: Gd<GeneratedRoom>);

    /// Emitted just before a room and the spawns in it are freed. Their nodes still exist, so you
    /// can copy what you want to keep into [member RoomSpawn.state]. It is not emitted when the
    /// whole level is replaced or cleared.
    #[signal]
    fn room_unloaded(room: Gd<GeneratedRoom>);

    /// Keeps the rooms around `player` loaded too, until you call [method remove_player] or the
    /// node is freed. If `player` is a [Camera3D], such as one camera of a split screen, what it
    /// sees is never hidden.
    #[func]
    fn add_player(&mut self, player: Gd<Node3D>) {
        self.remove_player(player.clone());
        self.players.push(Handle::new(&player));
    }

    /// Stops tracking a node that was added with [method add_player].
    #[func]
    fn remove_player(&mut self, player: Gd<Node3D>) {
        self.players
            .retain(|known| known.get().is_some_and(|known| known != player));
    }

    /// For internal use. Returns `true` while rooms are waiting to be loaded, unloaded or prepared
    /// for culling.
    #[func(rename = _is_busy)]
    fn is_busy(&self) -> bool {
        !self.planner.is_idle() || self.culler.is_studying
    }
}

impl RoomStreamer {
    /// The streamer of the generator that `builder` belongs to. It is `None` in the editor, which
    /// streams nothing.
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

    /// Emits `room_loaded`. The signal is deferred while the scene is not ready, because nothing is
    /// connected to it yet.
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
