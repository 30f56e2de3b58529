//! Learning a profile from rooms that a designer has filled.

use godot::prelude::*;
use undercroft::Cell;
use undercroft::encounter::{Example, Kind, Learnt, learn_profile};

use super::node::RoomEvolver;
use super::tuning::read_layout;
use crate::authoring::{EncounterProfile, RoomVolume};
use crate::common::report::{report, warn};
use crate::kit::KitRoom;
use crate::nodes::builder::read_beside;

#[godot_api(secondary)]
impl RoomEvolver {
    /// Returns a profile that fills rooms in the same style as your examples. Each example is a
    /// dictionary such as `{"room": RoomVolume, "layout": ...}`. Here `layout` is the room's
    /// encounter, in a form that [method score_room] accepts. The rooms' own profiles are ignored.
    /// Six examples with a few objects each are a good start.
    ///
    /// The profile's metadata `summary` says which patterns were found. Its metadata `explained`
    /// says how well they explain the examples, from 0 to 1. If the examples show no clear pattern,
    /// a warning is logged. On failure, it returns `null`, and the reason is in
    /// [member last_error].
    #[func]
    fn learn_profile(&mut self, examples: AnyArray) -> Option<Gd<EncounterProfile>> {
        let learnt = self.learn(&examples);
        let learnt = report(&mut self.last_error, learnt)?;
        for warning in &learnt.warnings {
            warn(warning);
        }
        Some(to_resource(&learnt))
    }

    // For the editor, which shows the outcome and so must log nothing: the "profile", unless there
    // is an error, and the "problems" with it.
    #[func(rename = _preview_profile)]
    fn preview_profile(&self, examples: AnyArray) -> VarDictionary {
        let mut preview = VarDictionary::new();
        let problems = self.learn(&examples).map(|learnt| {
            preview.set("profile", &to_resource(&learnt).to_variant());
            learnt.warnings.join("\n")
        });
        preview.set("problems", problems.unwrap_or_else(|error| error).as_str());
        preview
    }
}

impl RoomEvolver {
    fn learn(&self, examples: &AnyArray) -> Result<Learnt, String> {
        let read = |(index, example): (usize, Variant)| {
            let read = self.read_example(&example);
            read.map_err(|error| format!("Example {index}: {error}"))
        };
        let examples = examples.iter_shared().enumerate().map(read);
        let rooms = examples.collect::<Result<Vec<_>, _>>()?;
        let examples = rooms.iter().map(|(room, layout)| {
            let mut example = Example::new(&room.template, layout.clone());
            example.reserved = room.intent().reserved;
            example
        });
        learn_profile(&examples.collect::<Vec<_>>()).map_err(|error| error.to_string())
    }

    fn read_example(&self, example: &Variant) -> Result<(KitRoom, Vec<(Cell, Kind)>), String> {
        let refuse = |what: &str| {
            format!("It {what}. Pass a dictionary such as {{\"room\": room, \"layout\": layout}}.")
        };
        let fields = example.try_to::<AnyDictionary>();
        let fields = fields.map_err(|_| refuse("is not a dictionary"))?;
        let volume = fields.get("room").and_then(|room| room.try_to().ok());
        let volume: Gd<RoomVolume> =
            volume.ok_or_else(|| refuse("has no RoomVolume as its room"))?;
        let layout = fields
            .get("layout")
            .ok_or_else(|| refuse("has no layout"))?;
        Ok((read_beside(&self.base(), &volume)?, read_layout(&layout)?))
    }
}

fn to_resource(learnt: &Learnt) -> Gd<EncounterProfile> {
    let mut profile = EncounterProfile::from_core(&learnt.profile);
    profile.set_meta("summary", &learnt.summary.to_variant());
    profile.set_meta("explained", &learnt.explained.to_variant());
    profile
}
