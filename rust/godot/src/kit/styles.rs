//! A SpaceBuilder's styles, checked.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::TemplateId;
use undercroft::room::geometry::Body;
use undercroft::style::made::{MadeRoom, Maker, Style};

use super::making::scan;
use super::room_set::RoomSet;
use crate::authoring::EncounterProfile;
use crate::common::convert::to_strings;
use crate::common::handle::share;
use crate::common::starter::load_starter;
use crate::read::{Libraries, RoomScan};
use crate::style::{Pack, RoomStyle, ShapeFile};

pub type StyleList = Array<Option<Gd<RoomStyle>>>;

const MAX_WEIGHT: f64 = 1e6;
const READY_MADE_PROFILES: [&str; 7] = [
    "profiles/ambush.tres",
    "profiles/archers.tres",
    "profiles/narrow.tres",
    "profiles/trapped_corridor.tres",
    "profiles/treasure.tres",
    "profiles/trunk.tres",
    "starter/skirmish.tres",
];

/// All that is needed to make the rooms of one level. The lists have an entry for each style.
#[derive(Clone, Default)]
pub struct Styles {
    pub maker: Maker,
    pub warnings: Vec<String>,
    pub(super) packs: Vec<Arc<Pack>>,
    pub(super) samples: Vec<Arc<RoomScan>>,
    pub(super) profiles: Vec<Vec<Gd<EncounterProfile>>>,
    pub(super) libraries: Libraries,
    pub(super) body: Body,
}

impl Styles {
    /// A saved room, for the style of its name, or else of its file's name, or else in its slot.
    pub fn adopt(&self, saved: &MadeRoom) -> Result<Arc<MadeRoom>, String> {
        let file = |name: &str| name.rsplit('/').next().map(str::to_owned);
        let mut names = self.maker.styles.iter().map(|it| &it.name);
        let style = (names.clone().position(|it| *it == saved.style_name))
            .or_else(|| names.position(|it| file(it) == file(&saved.style_name)))
            .or(Some(saved.style).filter(|&it| it < self.packs.len()));
        let style = style.ok_or_else(|| {
            format!(
                "The saved level has rooms that were made by the style \"{}\", which is not in \
                 SpaceBuilder.styles. Add it.",
                saved.style_name
            )
        })?;
        Ok(Arc::new(MadeRoom {
            style,
            ..saved.clone()
        }))
    }
}

/// What a style's sample room was made from.
struct Sample {
    style: Gd<RoomStyle>,
    name: String,
    cell_size: Option<Vector3>,
    pack: Arc<Pack>,
    shapes: ShapeFile,
    symbols: Vec<String>,
    themes: Vec<String>,
}

#[derive(Default)]
pub(super) struct StyleCache {
    list: StyleList,
    /// One for each style, unless one has an error.
    samples: Vec<Sample>,
    /// Held so that Godot keeps them loaded.
    ready_made: Vec<Gd<EncounterProfile>>,
}

/// What saved levels call a style.
fn name_of(style: &Gd<RoomStyle>, slot: usize) -> String {
    match style.get_path().to_string() {
        path if path.is_empty() || path.contains("::") => format!("styles[{slot}]"),
        path => path,
    }
}

fn names(list: &PackedStringArray) -> Vec<String> {
    let names = to_strings(list).into_iter().map(|it| it.trim().to_owned());
    names.filter(|it| !it.is_empty()).collect()
}

impl Sample {
    fn new(style: Gd<RoomStyle>, slot: usize, cell_size: Option<Vector3>) -> Result<Self, String> {
        let own = style.bind();
        Ok(Self {
            pack: own.pack(cell_size)?,
            shapes: ShapeFile::read(own.shapes.as_ref())?,
            symbols: names(&own.symbols),
            themes: names(&own.themes),
            name: name_of(&style, slot),
            style: style.clone(),
            cell_size,
        })
    }

    fn is_current(&self, slot: usize) -> bool {
        let own = self.style.bind();
        own.pack(self.cell_size)
            .is_ok_and(|it| Arc::ptr_eq(&it, &self.pack))
            && self.shapes.is_current(own.shapes.as_ref())
            && (names(&own.symbols), names(&own.themes))
                == (self.symbols.clone(), self.themes.clone())
            && name_of(&self.style, slot) == self.name
    }

    /// It has the style's symbols, themes and tags, so that mistakes in them get their warnings.
    fn scan(
        &self,
        slot: usize,
        body: Body,
        libraries: &mut Libraries,
    ) -> Result<Arc<RoomScan>, String> {
        self.pack.check_agent(body.radius, body.height)?;
        let made = Arc::new(MadeRoom::sample(slot, &self.name, self.pack.pieces()));
        let mut scan = scan(&self.pack, &made, libraries).map_err(|it| it.join("\n"))?;
        made.describe(&mut scan.spec);
        scan.spec.tags = self.shapes.shapes.tags().cloned().collect();
        scan.spec.tags.sort_unstable();
        scan.spec.tags.dedup();
        (scan.spec.symbols, scan.spec.themes) = (self.symbols.clone(), self.themes.clone());
        Ok(share(scan))
    }
}

impl StyleCache {
    /// Returns whether the samples that were read are still those of `list`.
    pub fn refresh(&mut self, list: &StyleList) -> bool {
        let is_current = self.list == *list
            && self.samples.len() == list.len()
            && self
                .samples
                .iter()
                .zip(0..)
                .all(|(it, slot)| it.is_current(slot));
        if !is_current {
            self.list = list.duplicate_shallow();
            self.samples.clear();
        }
        is_current
    }

    /// A room of each style, or the errors of all of them. `cell_size` is the authored rooms'.
    pub fn samples(
        &mut self,
        mut cell_size: Option<Vector3>,
        body: Body,
        libraries: &mut Libraries,
    ) -> Result<Vec<Arc<RoomScan>>, Vec<String>> {
        let (mut scans, mut errors) = (Vec::new(), Vec::new());
        self.samples.clear();
        for (slot, style) in self.list.iter_shared().enumerate() {
            let read = style
                .ok_or_else(|| {
                    format!(
                        "SpaceBuilder.styles[{slot}] is empty. Put a RoomStyle there, or remove \
                         the entry."
                    )
                })
                .and_then(|style| Sample::new(style, slot, cell_size))
                .and_then(|sample| Ok((sample.scan(slot, body, libraries)?, sample)));
            match read {
                Ok((scan, sample)) => {
                    cell_size = cell_size.or(scan.cell_size);
                    scans.push(scan);
                    self.samples.push(sample);
                }
                Err(error) => errors.push(error),
            }
        }
        errors.is_empty().then_some(scans).ok_or(errors)
    }

    /// `set` ends with the samples.
    pub fn styles(
        &mut self,
        set: &RoomSet,
        libraries: &Libraries,
        body: Body,
    ) -> Result<Styles, String> {
        let mut styles = Styles {
            libraries: libraries.clone(),
            body,
            ..Styles::default()
        };
        let rooms = set.kit.templates();
        let last = rooms.len() - self.samples.len()..rooms.len();
        styles.samples = last
            .map(|it| Arc::clone(&set.room(TemplateId(it)).scan))
            .collect();
        for (sample, room) in self
            .samples
            .iter()
            .zip(&rooms[rooms.len() - self.samples.len()..])
        {
            let (own, abilities) = (sample.style.bind(), sample.pack.abilities());
            if !(0.0..=MAX_WEIGHT).contains(&own.weight) {
                return Err(format!(
                    "{}: its weight is {}. Set it to a number from 0 to {MAX_WEIGHT}.",
                    own.name(),
                    own.weight
                ));
            }
            let listed: Option<Vec<_>> = own.profiles.iter_shared().collect();
            let mut profiles = listed.ok_or_else(|| {
                let name = own.name();
                format!("{name}: an entry of its profiles is empty. Fill it, or remove it.")
            })?;
            if profiles.is_empty() && self.ready_made.is_empty() {
                let loaded = READY_MADE_PROFILES.into_iter().map(load_starter);
                self.ready_made = loaded.collect::<Result<_, _>>()?;
            }
            if profiles.is_empty() {
                profiles.clone_from(&self.ready_made);
            }
            let mut pieces = sample.pack.pieces();
            // A railing keeps only a walker out of a pit, which has no way out.
            pieces.has_railings &= body.jump_height == 0.0;
            styles.maker.styles.push(Style {
                name: sample.name.clone(),
                shapes: Arc::clone(&sample.shapes.shapes),
                symbols: sample.symbols.clone(),
                themes: sample.themes.clone(),
                weight: own.weight,
                profiles: profiles.iter().map(|it| it.bind().to_core()).collect(),
                pieces,
                cell_size: abilities.cell_size,
                wall_steps: abilities.wall_steps as i32,
                open_sky: room.open_sky(),
                doubts: room.doubts().to_vec(),
            });
            styles.warnings.extend_from_slice(sample.pack.warnings());
            styles.warnings.extend_from_slice(&sample.shapes.warnings);
            styles.packs.push(Arc::clone(&sample.pack));
            styles.profiles.push(profiles);
        }
        Ok(styles)
    }
}
