//! The warnings that the scene dock shows beside a room and its markers.

use std::sync::{Mutex, PoisonError};

use godot::classes::{Engine, IMarker3D};
use godot::prelude::*;

use crate::authoring::{ConnectionMarker, RoomVolume};
use crate::common::convert::to_packed;
use crate::kit::{inspect, settings_of};

#[godot_api]
impl INode3D for RoomVolume {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        to_packed(of_room(&self.to_gd()))
    }
}

#[godot_api]
impl IMarker3D for ConnectionMarker {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        to_packed(of_marker(&self.to_gd().upcast()))
    }
}

/// The editor asks a room and each of its markers in one frame, and one reading serves them all.
fn of_room(volume: &Gd<RoomVolume>) -> Vec<String> {
    type LastWarnings = (Option<(InstanceId, u64)>, Vec<String>);
    static LAST: Mutex<LastWarnings> = Mutex::new((None, Vec::new()));
    let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let now = Some((
        volume.instance_id(),
        Engine::singleton().get_process_frames(),
    ));
    if last().0 != now {
        let messages = inspect(volume, settings_of(volume)).1;
        *last() = (now, messages);
    }
    last().1.clone()
}

fn of_marker(marker: &Gd<Node>) -> Vec<String> {
    let mut ancestors = std::iter::successors(marker.get_parent(), |node| node.get_parent());
    let Some(volume) = ancestors.find_map(|node| node.try_cast::<RoomVolume>().ok()) else {
        let stray =
            "This marker is not in a room. Move it under a RoomVolume, the root of a room scene.";
        return vec![stray.to_owned()];
    };
    let quoted = format!("\"{}\"", volume.get_path_to(marker));
    of_room(&volume)
        .iter()
        .filter_map(|error| Some(error.split_once("\": ")?.1))
        .filter(|error| error.contains("marker") && error.contains(&quoted))
        .map(|error| format!("In this room, {error}"))
        .collect()
}
