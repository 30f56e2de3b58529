//! Keeping each room scene, once read, until it changes.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

use godot::prelude::*;
use undercroft::room::geometry::Body;

use super::measure::{Measurements, UnmeasuredKit, cell_size, set_by_roles};
use super::room_set::RoomSet;
use super::styles::{StyleCache, StyleList, Styles};
use crate::authoring::RoomVolume;
use crate::common::convert::SceneList;
use crate::common::handle::share;
use crate::common::scene_stamp::SceneStamp;
use crate::read::{ItemRoles, Libraries, Props, RoomScan, SceneNodes};
use crate::runtime::workers::{in_background, in_parallel};

struct CachedScene {
    scene: Gd<PackedScene>,
    path: GString,
    is_listed: bool,
    /// Of the scene, and of its seal scenes.
    stamps: Vec<SceneStamp>,
    scan: Arc<RoomScan>,
}

#[derive(Default)]
pub struct SceneCache {
    scenes: SceneList,
    /// How many of the scenes are in the builder's list. The others serve only where they are
    /// pinned.
    listed: usize,
    libraries: Libraries,
    entries: Vec<CachedScene>,
    styles: StyleCache,
    body: Body,
    set: Option<Result<Arc<RoomSet>, Vec<String>>>,
    set_by_roles: Option<Arc<RoomSet>>,
    measuring: Option<(UnmeasuredKit, Receiver<Measurements>)>,
}

/// What errors and saved levels call a room.
fn name_of(scene: &Gd<PackedScene>, index: usize) -> String {
    let path = scene.get_path();
    if !path.is_empty() {
        return path.to_string();
    }
    match scene.get_state().filter(|state| state.get_node_count() > 0) {
        Some(state) => format!("rooms[{index}]: {}", state.get_node_name(0)),
        None => format!("rooms[{index}]"),
    }
}

impl SceneCache {
    /// Forgets whatever has changed since it was read, or is no longer among `scenes`.
    pub fn refresh(
        &mut self,
        (scenes, listed): (&SceneList, usize),
        (roles, solid_layers): (ItemRoles, u32),
        body: Body,
    ) {
        if !self.libraries.are_current(&roles, solid_layers) {
            *self = Self {
                libraries: Libraries::new(roles, solid_layers),
                ..Self::default()
            };
        }
        let count = self.entries.len();
        let is_same_list = self.scenes == *scenes && self.listed == listed;
        if !is_same_list {
            (self.scenes, self.listed) = (scenes.duplicate_shallow(), listed);
            // A scene with no path is named after its slot.
            self.entries.retain(|entry| {
                let slot = scenes.find(Some(&entry.scene), None);
                !entry.path.is_empty() && slot.is_some_and(|it| (it < listed) == entry.is_listed)
            });
        }
        self.entries.retain(|entry| {
            entry.stamps.iter().all(SceneStamp::is_current) && entry.scene.get_path() == entry.path
        });
        if !is_same_list || self.entries.len() < count || self.body != body {
            (self.set, self.set_by_roles, self.measuring, self.body) = (None, None, None, body);
            self.libraries.prune();
        }
    }

    /// Forgets the set if a style has changed since its sample was read.
    pub fn refresh_styles(&mut self, styles: &StyleList) {
        if !self.styles.refresh(styles) {
            (self.set, self.set_by_roles, self.measuring) = (None, None, None);
        }
    }

    /// The set, and the styles as they are now.
    pub fn set_and_styles(&mut self) -> Result<(Arc<RoomSet>, Styles), Vec<String>> {
        let set = self.set()?;
        let styles = self.styles.styles(&set, &self.libraries, self.body);
        Ok((set, styles.map_err(|error| vec![error])?))
    }

    pub fn is_complete(&self) -> bool {
        self.set.is_some()
    }

    /// The room in slot `index`, which is read now unless it is known.
    pub fn scan(&mut self, index: usize) -> Result<Arc<RoomScan>, Vec<String>> {
        let scene = self.scenes.get(index).flatten().ok_or_else(|| {
            vec![format!(
                "SpaceBuilder.rooms[{index}] is empty. Put a room scene there, or remove the entry."
            )]
        })?;
        if let Some(entry) = self.entries.iter().find(|entry| entry.scene == scene) {
            return Ok(Arc::clone(&entry.scan));
        }
        let name = name_of(&scene, index);
        let is_listed = index < self.listed;
        let holder = match is_listed {
            true => format!("SpaceBuilder.rooms[{index}]"),
            false => "The scene of a PinnedRoom".to_owned(),
        };
        let not_a_room = |error: &str| {
            vec![format!(
                "{holder}, \"{name}\", is not a room: {error}. Use a scene whose \
                 root is a RoomVolume, or remove the entry."
            )]
        };
        let root = scene
            .can_instantiate()
            .then(|| scene.instantiate())
            .flatten()
            .ok_or_else(|| not_a_room("it cannot be instantiated"))?;
        let volume = root.try_cast::<RoomVolume>().map_err(|root| {
            let error = format!("its root is a {}", root.get_class());
            root.free();
            not_a_room(&error)
        })?;
        let parts = SceneNodes::of(&volume.clone().upcast(), false);
        let scan = RoomScan::read(&volume, &parts, &name, &mut self.libraries);
        let mut scan = scan.inspect_err(|_| volume.clone().free())?;
        if !is_listed {
            scan.spec.weight = 0.0;
        }
        let can_be_trimmed = scan.is_painted() && scan.conditions.is_empty();
        scan.props = Props::take(
            &scene,
            volume.upcast(),
            &parts,
            &scan.merged_layers,
            can_be_trimmed,
        );
        let mut scenes = vec![scene.clone()];
        scenes.extend(scan.doorways.iter().filter_map(|it| it.seal_scene.clone()));
        scenes.dedup();
        let scan = share(scan);
        self.entries.push(CachedScene {
            path: scene.get_path(),
            is_listed,
            stamps: scenes.iter().map(SceneStamp::of).collect(),
            scan: Arc::clone(&scan),
            scene,
        });
        Ok(scan)
    }

    /// The scan of every scene, or the errors of all of them. A scene listed twice counts once.
    fn scans(&mut self) -> Result<Vec<Arc<RoomScan>>, Vec<String>> {
        let (mut scans, mut errors) = (Vec::new(), Vec::new());
        for index in 0..self.scenes.len() {
            match self.scan(index) {
                Ok(scan) if scans.iter().any(|old| Arc::ptr_eq(old, &scan)) => {}
                Ok(scan) => scans.push(scan),
                Err(more) => errors.extend(more),
            }
        }
        match (self.styles).samples(cell_size(&scans), self.body, &mut self.libraries) {
            Ok(samples) => scans.extend(samples),
            Err(more) => errors.extend(more),
        }
        if errors.is_empty() {
            return Ok(scans);
        }
        let (kit, measure) = self.unmeasured(scans);
        errors.extend(kit.rooms(in_parallel(measure)).err().into_iter().flatten());
        Err(errors)
    }

    fn unmeasured(
        &self,
        scans: Vec<Arc<RoomScan>>,
    ) -> (UnmeasuredKit, impl FnOnce() -> Measurements + Send + use<>) {
        let cell_size = cell_size(&scans).unwrap_or(Vector3::ONE);
        UnmeasuredKit::new(scans, self.body, cell_size)
    }

    /// The cell size of the rooms read so far, if one of them has any.
    pub fn cell_size(&self) -> Option<Vector3> {
        cell_size(
            &self
                .entries
                .iter()
                .map(|entry| Arc::clone(&entry.scan))
                .collect::<Vec<_>>(),
        )
    }

    /// Starts to measure the rooms on a thread, so that [`Self::set`] will be quick. Returns `true`
    /// when there is nothing more to wait for.
    pub fn measure_ahead(&mut self) -> bool {
        if self.set.is_none()
            && self.measuring.is_none()
            && let Ok(scans) = self.scans()
        {
            let (kit, measure) = self.unmeasured(scans);
            self.measuring = Some((kit, in_background(|| in_parallel(measure))));
        }
        let Some((kit, answer)) = self.measuring.take() else {
            return true;
        };
        match answer.try_recv() {
            Ok(measured) => self.set = Some(kit.set(measured).map(share)),
            Err(TryRecvError::Empty) => self.measuring = Some((kit, answer)),
            Err(TryRecvError::Disconnected) => {}
        }
        self.measuring.is_none()
    }

    /// All the rooms as one set, or the errors of all of them.
    pub fn set(&mut self) -> Result<Arc<RoomSet>, Vec<String>> {
        if let Some(set) = &self.set {
            return set.clone();
        }
        self.measuring = None;
        let scans = self.scans()?;
        let (kit, measure) = self.unmeasured(scans);
        self.set
            .insert(kit.set(in_parallel(measure)).map(share))
            .clone()
    }

    /// The same, read from the roles of their items.
    pub fn set_by_roles(&mut self) -> Result<Arc<RoomSet>, Vec<String>> {
        if let Some(set) = &self.set_by_roles {
            return Ok(Arc::clone(set));
        }
        let set = share(set_by_roles(&self.scans()?, Vec::new())?);
        Ok(Arc::clone(self.set_by_roles.insert(set)))
    }
}
