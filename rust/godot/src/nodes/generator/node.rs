//! The generator's properties and signals, and how it starts.

use godot::classes::Engine;
use godot::classes::notify::Node3DNotification;
use godot::prelude::*;
use undercroft::space::RoomId;

use super::job::Job;
use crate::common::convert::to_packed;
use crate::common::handle::Handle;
use crate::nodes::builder::SpaceBuilder;
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::find::{children, is_stand_in};
use crate::nodes::level::{GeneratedLevel, GeneratedRoom};
use crate::nodes::mission::MissionGrammar;
use crate::runtime::frame_budget::FrameBudget;

/// Makes a whole dungeon: a mission, its rooms, and what stands in them.
///
/// It runs its [MissionGrammar], [SpaceBuilder] and [RoomEvolver] children in turn. With none it
/// uses the starter content, so this node alone makes a level. A call that fails leaves the
/// previous level standing, and says why in [member last_error] and the log.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct UndercroftGenerator {
    /// The seed of [member generate_on_ready] and of the inspector's buttons. The same release,
    /// rooms, settings and seed always give the same level.
    #[export]
    seed: i64,
    /// Generates [member seed] when the node is ready in a running game. The level is there for
    /// the parent's `_ready`, and [signal generated] follows in the same frame.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// How many milliseconds of each frame [method generate_async] may use.
    #[export(range = (0.5, 16.0, 0.1, or_greater, suffix = "ms"))]
    #[init(val = 4.0)]
    pub(super) frame_budget_ms: f64,
    /// The node whose moves from room to room [signal room_entered] tells of.
    #[export]
    #[var(get, set)]
    player: PhantomVar<Option<Gd<Node3D>>>,
    /// The level that stands in the scene, or `null`.
    #[var(get = level, no_set)]
    level: PhantomVar<Option<Gd<GeneratedLevel>>>,
    /// Why the last call failed. Empty after one that succeeded.
    #[var(no_set)]
    pub(super) last_error: GString,
    /// What the last call repaired or doubted. A warning about the rooms or the settings is logged
    /// once, but is listed here after every call that it applies to.
    #[var(no_set)]
    pub(super) last_warnings: PackedStringArray,
    // From a room's id to its seed, for each room that was rerolled in the editor.
    #[var(get = rerolls, set = keep_rerolls, usage_flags = [STORAGE])]
    _rerolls: VarDictionary,

    pub(super) job: Option<Job>,
    /// While the job is out of its field, at work: whether it has been cancelled since.
    pub(super) working: Option<bool>,
    pub(super) frame_budget: FrameBudget,
    pub(super) watched: Handle<Node3D>,
    /// The level and room that the player was last seen in.
    pub(super) last_room: Option<(InstanceId, RoomId)>,
    base: Base<Node3D>,
}

#[godot_api]
impl INode3D for UndercroftGenerator {
    // Not `ready`, which the `_ready` of a script on this node would replace.
    fn on_notification(&mut self, what: Node3DNotification) {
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
    /// A level has been generated or loaded, and stands complete. A handler may query it, generate
    /// another or `queue_free` this node.
    #[signal]
    pub(super) fn generated(level: Gd<GeneratedLevel>);

    /// A call has failed, and the previous level still stands.
    #[signal]
    pub(super) fn failed(message: GString);

    /// Once a frame during [method generate_async], from 0 to 1.
    #[signal]
    pub(super) fn progress(fraction: f64);

    /// The [member player] is in another room than before, or in its first room of a new level.
    #[signal]
    pub(super) fn room_entered(room: Gd<GeneratedRoom>);

    /// Whether [method generate_async] is at work.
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
