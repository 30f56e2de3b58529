//! What the generator does over many frames: building a level, and following the player.

use std::time::Duration;

use godot::classes::{Engine, SceneTree};
use godot::prelude::*;

use super::job::Job;
use super::node::UndercroftGenerator;
use super::stages::dismiss_stand_ins;
use crate::common::report::record;
use crate::runtime::frame_budget::{FrameBudget, TimeSlice};

#[godot_api(secondary)]
impl UndercroftGenerator {
    /// Generates the level for `seed` over several frames, so that the game keeps running. It also
    /// works while the game is paused. The level is the same as the one that [method generate]
    /// gives.
    ///
    /// The search runs on another thread while the previous level stays in the scene. The old level
    /// is then removed, and the new one is added, in small steps. Each frame takes steps until
    /// [member frame_budget_ms] is used up. One slow step can go over that budget.
    ///
    /// It ends in a later frame, with [signal generated] or [signal failed].
    #[func(gd_self)]
    fn generate_async(mut this: Gd<Self>, seed: i64) {
        Self::cancel(this.clone());
        let Ok(node) = Self::node(&this) else { return };
        // The first cells of a run cost far more than the last cells of the one before.
        this.bind_mut().frame_budget = FrameBudget::default();
        let slice = this.bind().slice();
        let job = Self::recorded(&this, || Job::begin(&node, seed, &slice));
        this.bind_mut().job = Some(job);
        Self::follow_frames(this);
    }

    /// Stops [method generate_async] without emitting a signal. If the previous level has already
    /// been partly removed, it is built again at once, with new nodes for its rooms and spawns.
    #[func(gd_self)]
    fn cancel(mut this: Gd<Self>) {
        // A job that is in the middle of a step ends after its slice.
        if let Some(is_cancelled) = &mut this.bind_mut().working {
            *is_cancelled = true;
        }
        Self::stop_job(&this, true);
    }

    /// For internal use. Connects to the tree's `process_frame` signal while there is work to do.
    /// That signal also comes while the game is paused or this node is outside the tree, and a
    /// script's `_process` cannot replace it.
    #[func(gd_self, rename = _follow_frames)]
    pub(super) fn follow_frames(this: Gd<Self>) {
        let main_loop = Engine::singleton().get_main_loop();
        let Some(mut tree) = main_loop.and_then(|main| main.try_cast::<SceneTree>().ok()) else {
            return;
        };
        let listener = this.callable("_on_frame");
        let has_work = this.bind().is_generating()
            || this.bind().watched.get().is_some()
            || this.bind().has_streaming_peers();
        match (has_work, tree.is_connected("process_frame", &listener)) {
            (true, false) => _ = tree.connect("process_frame", &listener),
            (false, true) => tree.disconnect("process_frame", &listener),
            _ => {}
        }
    }

    #[func(gd_self, rename = _on_frame)]
    fn on_frame(this: Gd<Self>) {
        for part in [
            Self::work,
            Self::watch_player,
            Self::replicate,
            Self::follow_frames,
        ] {
            if this.is_instance_valid() {
                part(this.clone());
            }
        }
    }
}

impl UndercroftGenerator {
    /// Ends the job, if one is waiting for its next frame.
    pub(super) fn stop_job(this: &Gd<Self>, restores: bool) {
        let job = this.clone().bind_mut().job.take();
        if let Some(job) = job {
            job.stop(restores);
        }
    }

    fn slice(&self) -> TimeSlice {
        self.frame_budget.slice(self.budget())
    }

    pub fn player(&self) -> Option<Gd<Node3D>> {
        self.watched.get()
    }

    pub fn budget(&self) -> Duration {
        // A budget of NaN gives one step in each frame, as 0 does.
        let seconds = (self.frame_budget_ms / 1000.0).clamp(0.0, 3600.0);
        Duration::try_from_secs_f64(seconds).unwrap_or_default()
    }

    fn work(mut this: Gd<Self>) {
        let Some(mut job) = this.bind_mut().job.take() else {
            return;
        };
        if this.is_queued_for_deletion() {
            return;
        }
        this.bind_mut().working = Some(false);
        let mut slice = this.bind().slice();
        let (outcome, warnings) = record(|| job.advance(&this.clone().upcast(), &mut slice));
        slice.end();
        if !this.is_instance_valid() {
            return;
        }
        let is_cancelled = this.bind_mut().working.take() == Some(true);
        if !is_cancelled {
            let warnings = warnings.iter().map(GString::from);
            this.bind_mut().last_warnings.extend(warnings);
        }
        match outcome {
            _ if is_cancelled => job.stop(true),
            Ok(None) => {
                let fraction = job.progress();
                this.bind_mut().job = Some(job);
                this.emit_signal("progress", vslice![fraction]);
            }
            Ok(Some(level)) => {
                drop(job);
                dismiss_stand_ins(&this.clone().upcast());
                this.emit_signal("progress", vslice![1.0]);
                // A function connected to `progress` may have replaced the level.
                if this.is_instance_valid() && this.bind().level().as_ref() == Some(&level) {
                    Self::announce(this, Ok(level));
                }
            }
            Err(message) => {
                job.stop(true);
                Self::announce(this, Err(message));
            }
        }
    }

    fn watch_player(mut this: Gd<Self>) {
        let player = this
            .bind()
            .watched
            .get()
            .filter(|player| player.is_inside_tree());
        let Some(player) = player.filter(|_| !Engine::singleton().is_editor_hint()) else {
            return;
        };
        let Some(mut level) = this.bind().level() else {
            return;
        };
        // Between rooms, as in a jump above a low one, the player is still in the last.
        let Some(id) = level.bind().room_at(player.get_global_position()) else {
            return;
        };
        let now = Some((level.instance_id(), id));
        if std::mem::replace(&mut this.bind_mut().last_room, now) != now {
            let room = level.bind_mut().room(id);
            this.emit_signal("room_entered", vslice![room]);
        }
    }
}
