//! The generator's properties and signals, and how it starts.

use godot::classes::Engine;
use godot::classes::notify::Node3DNotification;
use godot::prelude::*;
use undercroft::layout::RoomId;

use super::job::Job;
use super::replication::Replication;
use crate::common::convert::to_packed;
use crate::common::handle::Handle;
use crate::nodes::builder::SpaceBuilder;
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::find::{children, is_stand_in};
use crate::nodes::level::{GeneratedLevel, GeneratedRoom};
use crate::nodes::mission::MissionGrammar;
use crate::runtime::frame_budget::FrameBudget;

/// Generates a whole dungeon: a mission, its rooms, and the spawns in them.
///
/// It runs three stages in order: its [MissionGrammar], [SpaceBuilder] and [RoomEvolver] children.
/// With no children it uses the starter content, so this node alone can generate a level.
///
/// If a call fails, the previous level stays in the scene. The reason is in [member last_error] and
/// in the log.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct UndercroftGenerator {
    /// The seed that [member generate_on_ready] and the inspector's buttons use. The same release
    /// of Undercroft, with the same rooms, settings and seed, always gives the same level.
    #[export]
    seed: i64,
    /// If `true`, the level of [member seed] is generated when this node is ready in a running
    /// game. The level already exists when the parent's `_ready` runs. [signal generated] is
    /// emitted later in the same frame.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// The time in each frame, in milliseconds, that [method generate_async] and a [RoomStreamer]
    /// aim to stay within.
    ///
    /// The work is done in steps, and a step is never split. So one slow step, such as a room scene
    /// that is slow to instantiate, can make a frame go over this budget.
    #[export(range = (0.5, 16.0, 0.1, or_greater, suffix = "ms"))]
    #[init(val = 4.0)]
    pub(super) frame_budget_ms: f64,
    /// The node to track. [signal room_entered] is emitted when it enters a room. A [RoomStreamer]
    /// keeps the rooms around it loaded.
    #[export]
    #[var(get, set)]
    player: PhantomVar<Option<Gd<Node3D>>>,
    /// The level that is in the scene now, or `null` if there is none.
    #[var(get = level, no_set)]
    level: PhantomVar<Option<Gd<GeneratedLevel>>>,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(no_set)]
    pub(super) last_error: GString,
    /// The warnings of the last call, including anything that it repaired. A warning about the
    /// rooms or the settings is logged only once, but it is listed here after every call that it
    /// applies to.
    #[var(no_set)]
    pub(super) last_warnings: PackedStringArray,
    // From a room's id to its seed, for each room that was rerolled in the editor.
    #[var(get = rerolls, set = keep_rerolls, usage_flags = [STORAGE])]
    _rerolls: VarDictionary,

    pub(super) job: Option<Job>,
    /// It is set while a step runs, when the job has been taken out of `job`. It is `true` if the
    /// job was cancelled during that step.
    pub(super) working: Option<bool>,
    pub(super) frame_budget: FrameBudget,
    pub(super) replication: Replication,
    pub(super) watched: Handle<Node3D>,
    /// The level and room that the player was last seen in.
    pub(super) last_room: Option<(InstanceId, RoomId)>,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for UndercroftGenerator {
    // Not `ready`, which the `_ready` of a script on this node would replace.
    fn on_notification(&mut self, what: Node3DNotification) {
        if what == Node3DNotification::ENTER_TREE {
            self.accept_reports();
        }
        if what == Node3DNotification::READY
            && self.generate_on_ready
            && !Engine::singleton().is_editor_hint()
            && !self.is_generating()
            && self.level().is_none()
        {
            let (this, seed, rerolls) = (self.to_gd(), self.seed, self.rerolls());
            let _unbound = self.base_mut();
            Self::start(this, seed, &rerolls);
        }
    }

    fn get_configuration_warnings(&self) -> PackedStringArray {
        fn doubled<T: Inherits<Node>>(generator: &Gd<Node>) -> Option<String> {
            let stages = children::<T>(generator);
            let spare = stages.get(1).filter(|stage| !is_stand_in(stage))?;
            let (name, class) = (spare.upcast_ref().get_name(), T::class_id());
            Some(format!(
                "Only the first {class} child is run. Remove \"{name}\", or move it up."
            ))
        }
        let this = self.to_gd().upcast();
        let warnings = [
            doubled::<MissionGrammar>(&this),
            doubled::<SpaceBuilder>(&this),
            doubled::<RoomEvolver>(&this),
        ];
        to_packed(warnings.into_iter().flatten())
    }
}

#[godot_api]
impl UndercroftGenerator {
    /// Emitted when a level has been generated or loaded, and is in the scene. A connected function
    /// may query the level, generate another one, or call `queue_free` on this node.
    #[signal]
    pub(super) fn generated(level: Gd<GeneratedLevel>);

    /// Emitted when a call fails. `message` gives the reason. The previous level stays in the
    /// scene.
    #[signal]
    pub(super) fn failed(message: GString);

    /// Emitted once in each frame while [method generate_async] runs. `fraction` rises from 0 to 1.
    #[signal]
    pub(super) fn progress(fraction: f64);

    /// Emitted when the [member player] enters another room. It is also emitted for the first room
    /// that the player is in on a new level.
    #[signal]
    pub(super) fn room_entered(room: Gd<GeneratedRoom>);

    /// Returns `true` while [method generate_async] is running.
    #[func]
    pub(super) fn is_generating(&self) -> bool {
        self.job.is_some() || self.working.is_some()
    }

    #[func(rename = get_level)]
    pub fn level(&self) -> Option<Gd<GeneratedLevel>> {
        let builders = children::<SpaceBuilder>(&self.to_gd().upcast());
        builders.iter().find_map(|builder| builder.bind().level())
    }

    #[func(rename = _get_rerolls)]
    fn rerolls(&self) -> VarDictionary {
        self._rerolls.clone()
    }

    #[func(rename = _set_rerolls)]
    fn keep_rerolls(&mut self, rerolls: VarDictionary) {
        self._rerolls = rerolls;
    }

    #[func]
    fn get_player(&self) -> Option<Gd<Node3D>> {
        self.watched.get()
    }

    #[func]
    fn set_player(&mut self, player: Option<Gd<Node3D>>) {
        self.watched = player.as_ref().map(Handle::new).unwrap_or_default();
        self.last_room = None;
        // A scene that loads on a thread sets this there, where the tree must not be touched.
        self.base_mut().call_deferred("_follow_frames", &[]);
    }
}
