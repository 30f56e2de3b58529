//! What a RoomStreamer does in each frame: it loads, unloads and hides the rooms of its
//! generator's level.

use godot::classes::node::ProcessMode;
use godot::classes::notify::NodeNotification;
use godot::classes::{DisplayServer, Engine, RenderingServer};
use godot::prelude::*;

use super::node::UndercroftGenerator;
use crate::common::convert::to_packed;
use crate::common::handle::Handle;
use crate::nodes::builder::SpaceBuilder;
use crate::nodes::find::children;
use crate::nodes::level::GeneratedLevel;
use crate::nodes::streamer::{RoomChange, RoomStreamer};

#[godot_api]
impl INode for RoomStreamer {
    // Not `process`, which the `_process` of a script on this node would replace.
    fn on_notification(&mut self, what: NodeNotification) {
        let work: fn(Gd<Self>) = match what {
            NodeNotification::ENTER_TREE => Self::start,
            NodeNotification::EXIT_TREE => Self::stop,
            NodeNotification::INTERNAL_PHYSICS_PROCESS => Self::load_urgent_rooms,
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
        to_packed(self.warnings())
    }
}

#[godot_api(secondary)]
impl RoomStreamer {
    /// For internal use. Loads the rooms that a player needs at once. It runs before and after each
    /// physics frame.
    #[func(gd_self, rename = _hold_floor)]
    fn load_urgent_rooms(this: Gd<Self>) {
        let Some(level) = Self::level(&this) else {
            return;
        };
        let urgent = {
            let mut this = this.clone();
            let streamer = &mut *this.bind_mut();
            let own = streamer.generator().and_then(|it| it.bind().player());
            let players = streamer.players.iter().filter_map(|it| it.get()).chain(own);
            let inside = players.filter(|player| player.is_inside_tree());
            let positions: Vec<_> = inside.map(|it| it.get_global_position()).collect();
            let distance = streamer.distance();
            streamer.planner.follow(&level.bind(), &positions, distance)
        };
        for room in urgent {
            Self::change(&this, &level, RoomChange::Load(room));
            Self::replicate(&this);
        }
    }

    /// For internal use. Tells culling of a node that has entered the tree.
    #[func(rename = _note_node)]
    fn note_node(&mut self, node: Option<Gd<Node>>) {
        node.into_iter().for_each(|node| self.culler.note(node));
    }

    /// For internal use. Hides what no camera sees. It runs just before a frame is drawn, after
    /// every script has moved the camera.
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
    fn generator(&self) -> Option<Gd<UndercroftGenerator>> {
        self.parent.get()?.try_cast().ok()
    }

    fn warnings(&self) -> Vec<String> {
        let parent = self.base().get_parent();
        let is_first = |parent: &Gd<Node>| children(parent).first() == Some(&self.to_gd());
        let warning = match parent.map(Gd::try_cast::<UndercroftGenerator>) {
            Some(Ok(parent)) if !is_first(&parent.clone().upcast()) => {
                "has no effect, since its generator has another RoomStreamer. Remove one of them"
            }
            Some(Ok(_)) if self.load_distance < 0 => {
                "has a load_distance below 0, which counts as 0. Set it to 1 or more"
            }
            Some(Ok(_)) => return Vec::new(),
            _ => "has no effect here. Make it a child of an UndercroftGenerator",
        };
        vec![format!(
            "RoomStreamer \"{}\" {warning}.",
            self.base().get_name()
        )]
    }

    fn start(mut this: Gd<Self>) {
        for warning in this.bind().warnings() {
            godot_warn!("{warning}");
        }
        let generator = this.get_parent().and_then(|it| it.try_cast().ok());
        let Some(generator): Option<Gd<UndercroftGenerator>> = generator else {
            return;
        };
        if children(&generator.clone().upcast()).first() != Some(&this) {
            return;
        }
        this.bind_mut().parent = Handle::new(&generator.clone().upcast());
        let level = generator.bind().level();
        if level.is_some_and(|level| !level.bind().is_streamed()) {
            godot_warn!(
                "The level was built before its RoomStreamer was added, so all of its rooms stay \
                 loaded. Add the streamer before you generate or load a level."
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
        let generator = this.bind().generator();
        this.bind_mut().parent = Handle::default();
        let Some(generator) = generator else {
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

    fn listeners(this: &Gd<Self>) -> [(Gd<Object>, &'static str, Callable); 3] {
        let (tree, server) = (this.get_tree(), RenderingServer::singleton());
        [
            (
                tree.clone().upcast(),
                "node_added",
                this.callable("_note_node"),
            ),
            (tree.upcast(), "physics_frame", this.callable("_hold_floor")),
            (server.upcast(), "frame_pre_draw", this.callable("_cull")),
        ]
    }

    /// The current level, if it is streamed and nothing else is changing it.
    fn level(this: &Gd<Self>) -> Option<Gd<GeneratedLevel>> {
        let generator = this.is_instance_valid().then(|| this.bind().generator())?;
        let level = generator?.bind().level()?;
        let is_free = !SpaceBuilder::of(&level)?.bind().is_claimed();
        let is_ours = is_free && level.bind().is_streamed();
        is_ours.then_some(level)
    }

    fn replicate(this: &Gd<Self>) {
        let generator = this.is_instance_valid().then(|| this.bind().generator());
        generator
            .flatten()
            .into_iter()
            .for_each(UndercroftGenerator::replicate);
    }

    fn stream(mut this: Gd<Self>) {
        Self::load_urgent_rooms(this.clone());
        let Some(level) = Self::level(&this) else {
            return;
        };
        let budget = this.bind().generator().map(|it| it.bind().budget());
        if let Some(budget) = budget.filter(|_| !this.bind().planner.is_idle()) {
            let mut slice = this.bind().frame_budget.slice(budget);
            while Self::level(&this).as_ref() == Some(&level) {
                let Some(change) = this.bind_mut().planner.next_change() else {
                    break;
                };
                slice.charge(Self::change(&this, &level, change));
                if !slice.has_time() {
                    break;
                }
            }
            slice.end();
        }
        if Self::level(&this).as_ref() == Some(&level) {
            let _claim = SpaceBuilder::of(&level).map(|mut it| it.bind_mut().claim());
            GeneratedLevel::unload_spawns(&level);
        }
        Self::replicate(&this);
        // When nothing is drawn, `frame_pre_draw` is not emitted.
        let is_drawing = RenderingServer::singleton().is_render_loop_enabled();
        if !is_drawing || DisplayServer::singleton().get_name() == "headless" {
            Self::hide_unseen(this);
        }
    }

    /// Loads or unloads a room. Returns the number of cells that the engine must build or free for
    /// it.
    fn change(this: &Gd<Self>, level: &Gd<GeneratedLevel>, change: RoomChange) -> usize {
        let (RoomChange::Load(room) | RoomChange::Unload(room)) = change;
        let is_due = |wanted: bool| {
            Self::level(this).as_ref() == Some(level) && level.bind().is_loaded(room) != wanted
        };
        // Scripts of the nodes that come and go must not replace the level meanwhile.
        let claim = || Some(SpaceBuilder::of(level)?.bind_mut().claim());
        match change {
            RoomChange::Load(_) if is_due(true) => {
                let cells = (claim(), GeneratedLevel::load_rooms(level, &[room])).1;
                if this.is_instance_valid() {
                    Self::announce(this.clone(), level, room);
                }
                cells
            }
            RoomChange::Unload(_) if is_due(false) => {
                let object = level.clone().bind_mut().room(room);
                this.clone().emit_signal("room_unloaded", vslice![object]);
                if is_due(false) {
                    let _claim = claim();
                    GeneratedLevel::unload_room(level, room);
                    GeneratedLevel::unload_spawns(level);
                }
                level.bind().core().template(room).spec().tiles.len()
            }
            _ => 0,
        }
    }
}

/// Loads every remaining room of a level whose streamer was removed.
fn load_the_rest(generator: Handle<UndercroftGenerator>) {
    let stays = |it: &Gd<UndercroftGenerator>| {
        !it.is_queued_for_deletion() && children::<RoomStreamer>(&it.clone().upcast()).is_empty()
    };
    let level = generator
        .get()
        .filter(stays)
        .and_then(|it| it.bind().level());
    let builder = level.as_ref().and_then(SpaceBuilder::of);
    if let Some((level, mut builder)) = level.zip(builder) {
        // While the level is being put in place, that loads them.
        let claim = builder.bind_mut().claim();
        if claim.is_ok() {
            let rooms = level.bind().unloaded_rooms();
            GeneratedLevel::load_rooms(&level, &rooms);
        }
    }
}
