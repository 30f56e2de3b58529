//! Reading a room that is open in the editor, and saying what is wrong with it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use godot::classes::Engine;
use godot::prelude::*;
use undercroft::mission::DoorKind;
use undercroft::mission::Grammar;
use undercroft::room::geometry::{Body, Proposal, propose};
use undercroft::space::{Kit, Pin, RoomRole};

use super::catalogue::Scenes;
use super::kit::Unmeasured;
use super::{Grid, Room, RoomVolume, SpaceBuilder};
use crate::build::DoorScenes;
use crate::handle::share;
use crate::mission::{Deriver, MissionGrammar};
use crate::read::{ItemRoles, Libraries, Parts, Scan};
use crate::workers::in_parallel;

/// What a room takes from its SpaceBuilder.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub roles: ItemRoles,
    pub body: Body,
    pub cell_size: Option<Vector3>,
}

/// In the editor, what a SpaceBuilder last gave to each room scene. A room is edited in a scene of
/// its own, where no builder is at hand to ask.
static CONTEXTS: Mutex<BTreeMap<String, Context>> = Mutex::new(BTreeMap::new());

pub(super) fn remember(scenes: &Scenes, context: impl FnOnce() -> Context) {
    if Engine::singleton().is_editor_hint() {
        let paths = scenes
            .iter_shared()
            .flatten()
            .map(|scene| scene.get_path().to_string());
        let (context, mut known) = (
            context(),
            CONTEXTS.lock().unwrap_or_else(PoisonError::into_inner),
        );
        known.extend(
            paths
                .filter(|path| !path.is_empty())
                .map(|path| (path, context.clone())),
        );
    }
}

fn context_of(volume: &Gd<RoomVolume>) -> Context {
    let path = volume.get_scene_file_path().to_string();
    let known = CONTEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    known.get(&path).cloned().unwrap_or_default()
}

/// The openings of a room, as it stands, that have no marker.
pub fn find_openings(volume: &Gd<RoomVolume>) -> Vec<Proposal> {
    let (context, parts) = (
        context_of(volume),
        Parts::of(&volume.clone().upcast(), false),
    );
    let Ok(scan) = Scan::read(volume, &parts, "", &mut Libraries::new(context.roles)) else {
        return Vec::new();
    };
    let (spec, scene, _) = scan.describe(scan.reading, context.cell_size.unwrap_or(Vector3::ONE));
    propose(spec, scene, context.body)
}

/// Reads a room for a stage, as any SpaceBuilder beside that would.
pub fn read_beside(stage: &Node, volume: &Gd<RoomVolume>) -> Result<Room, String> {
    let context = match sibling::<SpaceBuilder>(stage) {
        Some(builder) => builder.bind().context()?,
        None => context_of(volume),
    };
    Ok(read_with(volume, context)?.0)
}

/// The grid that a room is painted on, if any of it is painted. The room may have faults.
pub fn draft_grid(volume: &Gd<RoomVolume>) -> Option<Grid> {
    let mut parts = Parts::of(&volume.clone().upcast(), false);
    parts = Parts {
        layers: parts.layers,
        ..Parts::default()
    };
    let scan = Scan::read(
        volume,
        &parts,
        "",
        &mut Libraries::new(context_of(volume).roles),
    );
    scan.ok()?.painted_grid().ok()?
}

fn sibling<T: Inherits<Node>>(stage: &Node) -> Option<Gd<T>> {
    let siblings = stage.get_parent()?.get_children();
    siblings.iter_shared().find_map(|node| node.try_cast().ok())
}

/// The grammar of the MissionGrammar beside a stage, unless it has faults.
pub fn grammar_beside(stage: &Node) -> Option<Arc<Grammar>> {
    let deriver = sibling::<MissionGrammar>(stage)?.bind_mut().deriver();
    Some(deriver.ok()?.grammar)
}

/// The room, and its warnings.
fn read_with(volume: &Gd<RoomVolume>, context: Context) -> Result<(Room, Vec<String>), String> {
    let name = match volume.get_scene_file_path() {
        path if path.is_empty() => volume.get_name().to_string(),
        path => path.to_string(),
    };
    let parts = Parts::of(&volume.clone().upcast(), false);
    let read =
        Scan::read(volume, &parts, &name, &mut Libraries::new(context.roles)).and_then(|scan| {
            let cell_size = context.cell_size.unwrap_or(Vector3::ONE);
            let (kit, measure) = Unmeasured::new(vec![share(scan)], context.body, cell_size);
            kit.rooms(in_parallel(measure))
        });
    let (mut rooms, warnings) = read.map_err(|faults| faults.join("\n"))?;
    Ok((rooms.remove(0), warnings))
}

/// A room as it stands, unless it has errors, and all that its designer should know of it.
pub fn inspect(volume: &Gd<RoomVolume>) -> (Option<Room>, Vec<String>) {
    let (room, mut messages) = match read_with(volume, context_of(volume)) {
        Ok((room, mut warnings)) => {
            warnings.extend(
                room.template
                    .geometry()
                    .iter()
                    .flat_map(|it| it.remarks())
                    .cloned(),
            );
            (Some(room), warnings)
        }
        Err(faults) => (None, faults.lines().map(str::to_owned).collect()),
    };
    let spec = volume.bind().spec("");
    if spec.is_ok_and(|spec| spec.symbols.is_empty() && spec.role == RoomRole::Room) {
        let unused = "No level will use this room. Add the grammar's symbols that it can stand \
                      for to Symbols, or set Role to Corridor, Filler or Cap.";
        messages.push(unused.to_owned());
    }
    (room, messages)
}

/// The keys of `door_scenes` that no door can have.
pub(super) fn of_door_scenes(builder: &Node, scenes: &DoorScenes, kit: &Kit) -> Vec<String> {
    let is_type = |key: &str| {
        let mut markers = kit.templates().iter().flat_map(|room| &room.spec().markers);
        key.is_empty() || markers.any(|marker| marker.kind == key)
    };
    let is_symbol = |key: &str| {
        let is_door = |it: Deriver| it.grammar.doors().any(|own| own == key);
        DoorKind::ALL.iter().any(|kind| kind.name() == key)
            || deriver_beside(builder).is_some_and(is_door)
    };
    let unused = scenes.keys().filter(|key| !is_type(key) && !is_symbol(key));
    let describe = |key| {
        format!(
            "door_scenes[\"{key}\"] has no effect, since no marker has that type and no door has \
             that symbol or kind. Correct the key, or use \"\" for every door."
        )
    };
    unused.map(describe).collect()
}

/// A rare symbol with no room fails only some seeds, so it is better found from the grammar.
pub(super) fn check_symbols(builder: &Node, kit: &Kit, pins: &[Pin]) -> Result<(), String> {
    let Some(deriver) = deriver_beside(builder) else {
        return Ok(());
    };
    let pinned: Vec<String> = pins.iter().map(|pin| pin.room.clone()).collect();
    let symbols = deriver.grammar.unpinned_terminals(&pinned);
    kit.check_symbols(symbols)
        .map_err(|error| error.to_string())
}

/// `None` also for a grammar with faults, which tells of them itself.
pub(super) fn deriver_beside(builder: &Node) -> Option<Deriver> {
    sibling::<MissionGrammar>(builder)?
        .bind_mut()
        .deriver()
        .ok()
}

/// The themes that only the rooms name, or only the grammar.
pub(super) fn of_themes(builder: &Node, kit: &Kit) -> Vec<String> {
    let Some(deriver) = deriver_beside(builder) else {
        return Vec::new();
    };
    let named: BTreeSet<&str> = deriver.grammar.themes().collect();
    let listed = kit.templates().iter().flat_map(|room| &room.spec().themes);
    let listed: BTreeSet<&str> = listed.map(String::as_str).collect();
    let describe = |theme: &&str| match named.contains(theme) {
        true => format!(
            "The grammar's theme \"{theme}\" has no rooms of its own. Add it to the themes of some \
             RoomVolume, or correct its spelling."
        ),
        false => format!(
            "Some rooms have the theme \"{theme}\", which the grammar never names. Give a symbol \
             that \"theme\", or correct its spelling."
        ),
    };
    named.symmetric_difference(&listed).map(describe).collect()
}

/// The editor asks a room and each of its markers in one frame, and one reading serves them all.
pub(super) fn of_room(volume: &Gd<RoomVolume>) -> Vec<String> {
    type Answer = (Option<(InstanceId, u64)>, Vec<String>);
    static LAST: Mutex<Answer> = Mutex::new((None, Vec::new()));
    let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let now = Some((
        volume.instance_id(),
        Engine::singleton().get_process_frames(),
    ));
    if last().0 != now {
        let messages = inspect(volume).1;
        *last() = (now, messages);
    }
    last().1.clone()
}

pub(super) fn of_marker(marker: &Gd<Node>) -> Vec<String> {
    let mut ancestors = std::iter::successors(marker.get_parent(), |node| node.get_parent());
    let Some(volume) = ancestors.find_map(|node| node.try_cast::<RoomVolume>().ok()) else {
        let stray =
            "This marker is in no room. Move it under a RoomVolume, the root of a room scene.";
        return vec![stray.to_owned()];
    };
    let quoted = format!("\"{}\"", volume.get_path_to(marker));
    of_room(&volume)
        .iter()
        .filter_map(|fault| Some(fault.split_once("\": ")?.1))
        .filter(|fault| fault.contains("marker") && fault.contains(&quoted))
        .map(|fault| format!("In this room, {fault}"))
        .collect()
}
