//! The methods that a script calls on a SpaceBuilder.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::level::Level;

use super::assembly::{Assembly, Prepared};
use super::node::SpaceBuilder;
use super::settings::LayoutInput;
use crate::common::convert::to_packed;
use crate::common::report::{message, report};
use crate::kit::Making;
use crate::nodes::level::GeneratedLevel;
use crate::nodes::mission::MissionGraph;
use crate::runtime::workers::in_parallel;

#[godot_api(secondary)]
impl SpaceBuilder {
    /// Builds a level for `mission`, replaces the previous level with it, and returns it. On
    /// failure, it returns `null`, the previous level stays, and the reason is in
    /// [member last_error].
    #[func(gd_self)]
    fn build(
        mut this: Gd<Self>,
        mission: Option<Gd<MissionGraph>>,
        seed: i64,
    ) -> Option<Gd<GeneratedLevel>> {
        let lay_out = || {
            let graph = mission.ok_or(
                "The mission to build is null. Pass the result of MissionGrammar.generate(), and \
                 read that node's last_error if it failed.",
            )?;
            let LayoutInput {
                rooms,
                styles,
                settings,
            } = Self::layout_input(&this)?;
            let (kit, mission) = (&rooms.kit, Arc::clone(graph.bind().mission()));
            let maker = &styles.maker;
            let draft = in_parallel(|| maker.lay_out(kit, &mission, None, &settings, seed));
            let draft = draft.map_err(message)?;
            let rooms = Making::new(styles, rooms, &draft.made).finish()?;
            let layout = draft.verify(&rooms.kit).map_err(message)?;
            let level = Level::new(Arc::clone(&rooms.kit), layout, seed);
            Assembly::new(
                &this,
                None,
                GeneratedLevel::create(level, rooms),
                Prepared::default(),
            )
        };
        let assembly = lay_out();
        if !this.is_instance_valid() {
            return None;
        }
        let assembly = report(&mut this.bind_mut().last_error, assembly)?;
        Some(assembly.finish())
    }

    /// Returns every error in the rooms and settings, each with a way to fix it. If a
    /// [MissionGrammar] has the same parent as this node, it also lists each symbol of the grammar
    /// that has no room, and lays out a few missions to see whether the rooms can close their
    /// cycles. The result is empty if there are no errors. Nothing is logged.
    #[func]
    pub(super) fn validate(&self) -> PackedStringArray {
        to_packed(self.errors().lines())
    }

    /// For internal use. Returns the level that is in this node.
    #[func(rename = _get_level)]
    fn current_level(&self) -> Option<Gd<GeneratedLevel>> {
        self.level()
    }

    /// Removes the level. Children that you added to this node yourself are not removed.
    #[func(gd_self)]
    fn clear(mut this: Gd<Self>) {
        let claim = this.bind_mut().claim();
        let claim = report(&mut this.bind_mut().last_error, claim);
        if claim.is_some() {
            Self::take_down(this);
        }
    }
}
