//! Reading one room outside a kit, such as a room that is open in the editor.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use godot::classes::Engine;
use godot::prelude::*;
use undercroft::room::RoomRole;
use undercroft::room::geometry::{Body, Proposal, propose};

use super::measure::UnmeasuredKit;
use super::room::KitRoom;
use crate::authoring::RoomVolume;
use crate::common::convert::SceneList;
use crate::common::handle::share;
use crate::read::{Grid, ItemRoles, Libraries, RoomScan, SceneNodes};
use crate::runtime::workers::in_parallel;

/// What a room takes from its SpaceBuilder.
#[derive(Clone)]
pub struct ReadSettings {
    pub roles: ItemRoles,
    pub solid_layers: u32,
    pub body: Body,
    pub cell_size: Option<Vector3>,
}

impl Default for ReadSettings {
    fn default() -> Self {
        Self {
            roles: ItemRoles::new(),
            solid_layers: u32::MAX,
            body: Body::default(),
            cell_size: None,
        }
    }
}

impl ReadSettings {
    fn libraries(&self) -> Libraries {
        Libraries::new(self.roles.clone(), self.solid_layers)
    }
}

/// In the editor, what a SpaceBuilder last gave to each room scene. A room is edited in a scene of
/// its own, where no builder is at hand to ask.
static SETTINGS: Mutex<BTreeMap<String, ReadSettings>> = Mutex::new(BTreeMap::new());

pub fn remember(scenes: &SceneList, read_settings: impl FnOnce() -> ReadSettings) {
    if Engine::singleton().is_editor_hint() {
        let paths = scenes
            .iter_shared()
            .flatten()
            .map(|scene| scene.get_path().to_string());
        let (read_settings, mut known) = (
            read_settings(),
            SETTINGS.lock().unwrap_or_else(PoisonError::into_inner),
        );
        known.extend(
            paths
                .filter(|path| !path.is_empty())
                .map(|path| (path, read_settings.clone())),
        );
    }
}

pub fn settings_of(volume: &Gd<RoomVolume>) -> ReadSettings {
    let path = volume.get_scene_file_path().to_string();
    let known = SETTINGS.lock().unwrap_or_else(PoisonError::into_inner);
    known.get(&path).cloned().unwrap_or_default()
}

/// The openings of a room, as it stands, that have no marker.
pub fn find_openings(volume: &Gd<RoomVolume>) -> Vec<Proposal> {
    let (read_settings, parts) = (
        settings_of(volume),
        SceneNodes::of(&volume.clone().upcast(), false),
    );
    let Ok(scan) = RoomScan::read(volume, &parts, "", &mut read_settings.libraries()) else {
        return Vec::new();
    };
    let (spec, scene, _) = scan.describe(
        scan.reading,
        read_settings.cell_size.unwrap_or(Vector3::ONE),
    );
    propose(spec, scene, read_settings.body)
}

/// The grid that a room is painted on, if any of it is painted. The room may have errors.
pub fn painted_grid(volume: &Gd<RoomVolume>) -> Option<Grid> {
    let mut parts = SceneNodes::of(&volume.clone().upcast(), false);
    parts = SceneNodes {
        layers: parts.layers,
        ..SceneNodes::default()
    };
    let scan = RoomScan::read(volume, &parts, "", &mut settings_of(volume).libraries());
    scan.ok()?.painted_grid().ok()?
}

/// The room, and its warnings.
pub fn read_with(
    volume: &Gd<RoomVolume>,
    read_settings: ReadSettings,
) -> Result<(KitRoom, Vec<String>), String> {
    let name = match volume.get_scene_file_path() {
        path if path.is_empty() => volume.get_name().to_string(),
        path => path.to_string(),
    };
    let parts = SceneNodes::of(&volume.clone().upcast(), false);
    let read =
        RoomScan::read(volume, &parts, &name, &mut read_settings.libraries()).and_then(|scan| {
            let cell_size = read_settings.cell_size.unwrap_or(Vector3::ONE);
            let (kit, measure) =
                UnmeasuredKit::new(vec![share(scan)], read_settings.body, cell_size);
            kit.rooms(in_parallel(measure))
        });
    let (mut rooms, warnings) = read.map_err(|errors| errors.join("\n"))?;
    Ok((rooms.remove(0), warnings))
}

/// Reads a room as it is now. Returns the room unless it has errors, and all of its messages.
pub fn inspect(
    volume: &Gd<RoomVolume>,
    read_settings: ReadSettings,
) -> (Option<KitRoom>, Vec<String>) {
    let (room, mut messages) = match read_with(volume, read_settings) {
        Ok((room, mut warnings)) => {
            let doubts = room.template.doubts();
            warnings.retain(|warning| !doubts.contains(warning));
            warnings.extend_from_slice(doubts);
            (Some(room), warnings)
        }
        Err(errors) => (None, errors.lines().map(str::to_owned).collect()),
    };
    let spec = volume.bind().spec("");
    if spec.is_ok_and(|spec| spec.symbols.is_empty() && spec.role == RoomRole::Room) {
        let unused = "No level will use this room. Add the grammar's symbols that it can stand \
                      for to Symbols, or set Role to Corridor, Filler or Cap.";
        messages.push(unused.to_owned());
    }
    (room, messages)
}
