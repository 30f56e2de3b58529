//! Gives the plans of one level their pieces, and reads them as any room is read.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

use godot::prelude::*;
use undercroft::style::made::MadeRoom;

use super::measure::{Measurements, UnmeasuredKit};
use super::room_set::RoomSet;
use super::styles::Styles;

use crate::common::handle::share;
use crate::read::{Libraries, Props, RoomScan, SceneNodes};
use crate::runtime::workers::{in_background, in_parallel};
use crate::style::Pack;

/// A set of rooms on its way to having the made rooms of a level too.
pub struct Making {
    styles: Styles,
    known: Arc<RoomSet>,
    made: Vec<Arc<MadeRoom>>,
    scans: Vec<Arc<RoomScan>>,
    measuring: Option<(UnmeasuredKit, Receiver<Measurements>)>,
}

pub(super) fn scan(
    pack: &Pack,
    made: &Arc<MadeRoom>,

    libraries: &mut Libraries,
) -> Result<RoomScan, Vec<String>> {
    let volume = pack.volume(&made.plan, made.seed.into());
    let parts = SceneNodes::of(&volume.clone().upcast(), false);
    let scan = RoomScan::read(&volume, &parts, &made.name, libraries);
    let mut scan = scan.inspect_err(|_| volume.clone().free())?;

    let mut scene = PackedScene::new_gd();
    if parts.has_other_nodes {
        scene.pack(&volume);
    }
    let can_be_trimmed = scan.conditions.is_empty();
    let layers = &scan.merged_layers;
    scan.props = Props::take(&scene, volume.upcast(), &parts, layers, can_be_trimmed);
    Ok(scan)
}

impl Making {
    pub fn new(styles: Styles, known: Arc<RoomSet>, made: &[Arc<MadeRoom>]) -> Self {
        Self {
            styles,
            known,
            made: made.to_vec(),
            scans: Vec::new(),
            measuring: None,
        }
    }

    pub fn finish(mut self) -> Result<Arc<RoomSet>, String> {
        if self.made.is_empty() {
            return Ok(self.known);
        }
        self.scan_while(|| true)?;
        let (kit, measure) = self.unmeasured();
        self.set(kit, in_parallel(measure))
    }

    /// Works while `has_time`, and leaves the reading to other threads. Returns the set once it is
    /// complete.
    pub fn advance(&mut self, has_time: impl Fn() -> bool) -> Result<Option<Arc<RoomSet>>, String> {
        let Some((kit, answer)) = self.measuring.take() else {
            if self.scan_while(has_time)? {
                let (kit, measure) = self.unmeasured();
                self.measuring = Some((kit, in_background(|| in_parallel(measure))));
            }
            return Ok(None);
        };
        match answer.try_recv() {
            Ok(measured) => self.set(kit, measured).map(Some),
            Err(TryRecvError::Empty) => {
                self.measuring = Some((kit, answer));
                Ok(None)
            }
            Err(TryRecvError::Disconnected) => {
                Err("The thread that reads the made rooms stopped. Call generate() instead.".into())
            }
        }
    }

    /// Scans at least one room. Returns whether all were scanned with time to spare.
    fn scan_while(&mut self, has_time: impl Fn() -> bool) -> Result<bool, String> {
        while let Some(made) = self.made.get(self.scans.len()) {
            let styles = &mut self.styles;
            let profile = made
                .profile
                .and_then(|it| styles.profiles[made.style].get(it));
            let pack = &styles.packs[made.style];
            let sample = &styles.samples[made.style];
            let quick = pack.scan_like(sample, &made.name, &made.plan, made.seed.into());
            let scan = quick.map_or_else(|| scan(pack, made, &mut styles.libraries), Ok);
            let mut scan = scan.map_err(|errors| errors.join("\n"))?;
            made.describe(&mut scan.spec);
            scan.profile = profile.cloned();
            self.scans.push(share(scan));
            if !has_time() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn unmeasured(&self) -> (UnmeasuredKit, impl FnOnce() -> Measurements + Send + use<>) {
        let grid = self.known.grid;
        let (mut kit, measure) =
            UnmeasuredKit::new(self.scans.clone(), self.styles.body, grid.size);
        kit.heights = Some([grid.bottom, grid.ground]);
        (kit, measure)
    }

    fn set(&self, kit: UnmeasuredKit, measured: Measurements) -> Result<Arc<RoomSet>, String> {
        let set = kit
            .rooms(measured)
            .and_then(|(rooms, _)| self.known.with(rooms));
        let mut set = set.map_err(|errors| errors.join("\n"))?;
        set.packs.clone_from(&self.styles.packs);
        Ok(share(set))
    }
}
