//! The node that streams a generator's level.

use godot::classes::node::ProcessMode;
use godot::classes::notify::NodeNotification;
use godot::classes::{Camera3D, DisplayServer, Engine, RenderingServer};
use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::RoomId;

use super::culling::Culler;
use super::follower::{Change, Follower, rooms_around};
use crate::convert::to_packed;
use crate::generator::{Pace, UndercroftGenerator, children};
use crate::handle::Handle;
use crate::level::{GeneratedLevel, GeneratedRoom};
use crate::space::SpaceBuilder;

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
    load_distance: i64,
    /// Hides the loaded rooms, spawns and lights that the current camera cannot see.
    #[export]
    #[init(val = true)]
    cull: bool,

    players: Vec<Handle<Node3D>>,
    follower: Follower,
    culler: Culler,
    pace: Pace,
    generator: Handle<UndercroftGenerator>,
    base: Base<Node>,
}

#[godot_api]
impl INode for RoomStreamer {
    // Not `process`, which the `_process` of a script on this node would replace.
    fn on_notification(&mut self, what: NodeNotification) {
        let work: fn(Gd<Self>) = match what {
            NodeNotification::ENTER_TREE => Self::start,
            NodeNotification::EXIT_TREE => Self::stop,
            NodeNotification::INTERNAL_PHYSICS_PROCESS => Self::hold_floor,
            NodeNotification::INTERNAL_PROCESS => Self::stream,
            _ => return,
        };
        if !Engine::singleton().is_editor_hint() {
            let this = self.to_gd();
            let _unbound = self.base_mut();
            work(this);
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        to_packed(self.doubts())
    }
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
        (self.players).retain(|known| known.get().is_some_and(|known| known != player));
    }

    /// Loads the rooms that a player needs at once. It runs before and after each physics frame.
    #[func(gd_self, rename = _hold_floor)]
    fn hold_floor(this: Gd<Self>) {
        let Some(level) = Self::level(&this) else {
            return;
        };
        let urgent = {
            let mut this = this.clone();
            let streamer = &mut *this.bind_mut();
            let own = streamer.generator.get().and_then(|it| it.bind().player());
            let players = streamer.players.iter().filter_map(|it| it.get()).chain(own);
            let inside = players.filter(|player| player.is_inside_tree());
            let positions: Vec<_> = inside.map(|it| it.get_global_position()).collect();
            let distance = streamer.distance();
            (streamer.follower).follow(&level.bind(), &positions, distance)
        };
        for room in urgent {
            Self::change(&this, &level, Change::Load(room));
        }
    }

    /// Whether rooms are still to be loaded, unloaded or studied.
    #[func(rename = _is_busy)]
    fn is_busy(&self) -> bool {
        !self.follower.is_idle() || self.culler.is_studying
    }

    /// It runs after every script has moved the camera.
    #[func(gd_self, rename = _cull)]
    fn hide_unseen(mut this: Gd<Self>) {
        if let Some(level) = Self::level(&this) {
            let cameras = this.bind().cameras();
            let switches = this.bind_mut().culler.cull(&level, &cameras);
            switches.apply();
        }
    }
}

impl RoomStreamer {
    /// The streamer of the generator that a builder belongs to. The editor streams nothing.
    pub fn of(builder: &Gd<SpaceBuilder>) -> Option<Gd<Self>> {
        let generator = builder.get_parent()?.try_cast::<UndercroftGenerator>().ok();
        let generator = generator.filter(|_| !Engine::singleton().is_editor_hint())?;
        children(&generator.upcast()).into_iter().next()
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

    fn distance(&self) -> usize {
        usize::try_from(self.load_distance).unwrap_or(0)
    }

    fn doubts(&self) -> Vec<String> {
        let parent = self.base().get_parent();
        let is_first = |parent: &Gd<Node>| children(parent).first() == Some(&self.to_gd());
        let doubt = match parent.map(Gd::try_cast::<UndercroftGenerator>) {
            Some(Ok(parent)) if !is_first(&parent.clone().upcast()) => {
                "has no effect, since its generator has another. Remove one"
            }
            Some(Ok(_)) if self.load_distance < 0 => {
                "has a load_distance below 0, which counts as 0. Set it to 1 or more"
            }
            Some(Ok(_)) => return Vec::new(),
            _ => "has no effect here. Make it a child of an UndercroftGenerator",
        };
        vec![format!(
            "RoomStreamer \"{}\" {doubt}.",
            self.base().get_name()
        )]
    }

    fn start(mut this: Gd<Self>) {
        for doubt in this.bind().doubts() {
            godot_warn!("{doubt}");
        }
        let generator = this.get_parent().and_then(|it| it.try_cast().ok());
        let Some(generator): Option<Gd<UndercroftGenerator>> = generator else {
            return;
        };
        if children(&generator.clone().upcast()).first() != Some(&this) {
            return;
        }
        this.bind_mut().generator = Handle::new(&generator);
        let level = generator.bind().level();
        if level.is_some_and(|level| !level.bind().is_streamed()) {
            godot_warn!(
                "The level was built before its RoomStreamer was added, so it stays whole. Add the \
                 streamer before you generate or load a level."
            );
        }
        if this.get_process_mode() == ProcessMode::INHERIT {
            this.set_process_mode(ProcessMode::ALWAYS);
        }
        this.set_process_priority(i32::MAX);
        this.set_physics_process_priority(i32::MAX);
        this.set_process_internal(true);
        this.set_physics_process_internal(true);
        for (mut source, signal, listener) in Self::listeners(&this) {
            source.connect(signal, &listener);
        }
    }

    fn stop(mut this: Gd<Self>) {
        let Some(generator) = std::mem::take(&mut this.bind_mut().generator).get() else {
            return;
        };
        for (mut source, signal, listener) in Self::listeners(&this) {
            source.disconnect(signal, &listener);
        }
        let level = generator.bind().level();
        if let Some(level) = level.filter(|level| level.bind().is_streamed()) {
            let switches = this.bind_mut().culler.cull(&level, &[]);
            switches.apply();
            let generator = Handle::new(&generator);
            Callable::from_fn("load_the_rest", move |_| load_the_rest(generator))
                .call_deferred(&[]);
        }
    }

    fn listeners(this: &Gd<Self>) -> [(Gd<Object>, &'static str, Callable); 2] {
        let (tree, server) = (this.get_tree(), RenderingServer::singleton());
        [
            (tree.upcast(), "physics_frame", this.callable("_hold_floor")),
            (server.upcast(), "frame_pre_draw", this.callable("_cull")),
        ]
    }

    /// The level that stands, if it is streamed and nothing else is at work on it.
    fn level(this: &Gd<Self>) -> Option<Gd<GeneratedLevel>> {
        let generator = this.is_instance_valid().then(|| this.bind().generator)?;
        let level = generator.get()?.bind().level()?;
        let is_free = !level.bind().builder()?.bind().is_claimed();
        let is_ours = is_free && level.bind().is_streamed();
        is_ours.then_some(level)
    }

    fn cameras(&self) -> Vec<Gd<Camera3D>> {
        let own = self.base().get_viewport().and_then(|it| it.get_camera_3d());
        let added = self
            .players
            .iter()
            .filter_map(|it| it.get()?.try_cast().ok());
        let all = own.into_iter().chain(added);
        all.filter(|it: &Gd<Camera3D>| self.cull && it.is_inside_tree())
            .collect()
    }

    fn stream(mut this: Gd<Self>) {
        Self::hold_floor(this.clone());
        let Some(level) = Self::level(&this) else {
            return;
        };
        let budget = this.bind().generator.get().map(|it| it.bind().budget());
        if let Some(budget) = budget.filter(|_| !this.bind().follower.is_idle()) {
            let mut slice = this.bind().pace.slice(budget);
            while Self::level(&this).as_ref() == Some(&level) {
                let Some(change) = this.bind_mut().follower.next_change() else {
                    break;
                };
                slice.charge(Self::change(&this, &level, change));
                if !slice.has_time() {
                    break;
                }
            }
            slice.end();
        }
        GeneratedLevel::unload_spawns(&level);
        // No frame is drawn then, so none is announced.
        let is_drawing = RenderingServer::singleton().is_render_loop_enabled();
        if !is_drawing || DisplayServer::singleton().get_name() == "headless" {
            Self::hide_unseen(this);
        }
    }

    /// Returns the number of cells that the engine must build or free for it.
    fn change(this: &Gd<Self>, level: &Gd<GeneratedLevel>, change: Change) -> usize {
        let (Change::Load(room) | Change::Unload(room)) = change;
        let is_due = |wanted: bool| {
            Self::level(this).as_ref() == Some(level) && level.bind().is_loaded(room) != wanted
        };
        // Scripts of the nodes that come and go must not replace the level meanwhile.
        let claim = || Some(level.bind().builder()?.bind_mut().claim());
        match change {
            Change::Load(_) if is_due(true) => {
                let cells = (claim(), GeneratedLevel::load_room(level, room)).1;
                if this.is_instance_valid() {
                    Self::announce(this.clone(), level, room);
                }
                cells
            }
            Change::Unload(_) if is_due(false) => {
                let object = level.clone().bind_mut().room(room);
                this.clone().emit_signal("room_unloaded", vslice![object]);
                if is_due(false) {
                    let _claim = claim();
                    GeneratedLevel::unload_room(level, room);
                }
                level.bind().core().template(room).spec().tiles.len()
            }
            _ => 0,
        }
    }
}

/// A level whose streamer has been taken away must not keep its holes.
fn load_the_rest(generator: Handle<UndercroftGenerator>) {
    let stays = |it: &Gd<UndercroftGenerator>| {
        !it.is_queued_for_deletion() && children::<RoomStreamer>(&it.clone().upcast()).is_empty()
    };
    let level = generator
        .get()
        .filter(stays)
        .and_then(|it| it.bind().level());
    let builder = level.as_ref().and_then(|level| level.bind().builder());
    if let Some((level, mut builder)) = level.zip(builder) {
        let (claim, rooms) = (builder.bind_mut().claim(), level.bind().core().room_ids());
        let rooms = rooms.filter(|_| claim.is_ok());
        rooms.for_each(|room| _ = GeneratedLevel::load_room(&level, room));
    }
}
