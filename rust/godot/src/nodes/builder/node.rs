//! The node that builds a mission from room scenes.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use godot::classes::MeshLibrary;
use godot::prelude::*;
use undercroft::level::Level;
use undercroft::room::geometry::Body;
use undercroft::space::{Agent, Navigator, RoleSource, Settings};

use super::catalogue::{Catalogue, Scenes};
use super::pinned::PinnedRoom;
use super::warnings::Context;
use super::{RoomSet, warnings};
use crate::build::{DoorScenes, Structure};
use crate::convert::{to_packed, to_registers};
use crate::level::{Assembly, GeneratedLevel};
use crate::mission::MissionGraph;
use crate::names;
use crate::read::{Library, read_roles};
use crate::report::report;
use crate::workers::in_parallel;

/// Builds a mission from your room scenes, joined at their markers.
///
/// As a child of an [UndercroftGenerator] it is run for you. The level stands in this node's own
/// space, under a child named `Level` that is never saved with the scene.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct SpaceBuilder {
    /// The scenes to build from. The root of each is a [RoomVolume].
    #[export]
    #[var(set = set_rooms)]
    rooms: Array<Option<Gd<PackedScene>>>,
    /// From a MeshLibrary item's name to `floor`, `stairs`, `wall`, `block`, `pillar`, `door` or
    /// `decor`. Rooms are read from their collision, so this is only for an item that must count as
    /// something else: a floor with no collision, or a `decor` that the player can break.
    #[export]
    #[var(set = set_item_roles)]
    item_roles: VarDictionary,
    /// The scenes that stand in doors. A door takes the entry for its mission symbol, or else for
    /// its [member GeneratedDoor.kind] if it is a mission node, or else for its markers' `type`, or
    /// else for `""`. The scene's origin stands on [member GeneratedDoor.transform].
    #[export]
    door_scenes: VarDictionary,
    /// How often two spare doorways near each other are joined into a shortcut. No shortcut ever
    /// leads around a lock or a gate.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().loop_chance)]
    loop_chance: f64,
    /// Each use of a room beyond its share multiplies its weight by this. Lower values keep the
    /// rooms of one level closer to the proportions of their weights.
    #[export(range = (0.01, 1.0, 0.01))]
    #[init(val = Settings::default().boredom)]
    boredom: f64,
    /// How often a corridor is put between two rooms that could have been joined directly.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().corridor_chance)]
    corridor_chance: f64,
    /// The most filler rooms in a row on a side branch.
    #[export(range = (0.0, 8.0))]
    #[init(val = Settings::default().filler_depth.into())]
    filler_depth: i64,
    /// The most filler rooms for each mission room. Fillers grow side branches on spare doorways.
    #[export(range = (0.0, 8.0, 0.01))]
    #[init(val = Settings::default().filler_share)]
    filler_share: f64,
    /// How often a spare doorway gets a cap rather than a seal.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().cap_chance)]
    cap_chance: f64,
    /// How many layouts are tried, in parallel. The one with the fewest corridors, the least
    /// sprawl and the fewest copies of a room side by side is kept. A mission of more than 45 nodes
    /// tries fewer, in proportion.
    #[export(range = (1.0, 32.0, or_greater))]
    #[init(val = Settings::default().candidates.into())]
    candidates: i64,
    /// The box that the level stays within, in this node's space. An axis whose size is 0 has no
    /// limit.
    #[export]
    bounds: Aabb,
    /// The most heights at which doors may stand, or 0 for any number. 1 keeps the level flat.
    #[export(range = (0.0, 10.0, or_greater))]
    max_storeys: i64,
    /// From a tag to a number, or to a [Curve] over the level's progress, which multiplies the
    /// weight of every room with that tag.
    #[export]
    registers: VarDictionary,
    /// Gives each level a [NavigationRegion3D], which keeps clear of the rooms' collision. It leads
    /// through every door until you set [member GeneratedDoor.blocks_navigation].
    #[export_group(name = "Navigation")]
    #[export]
    build_navigation: bool,
    /// The radius of the body for which rooms are checked. Spawns and the navigation mesh keep this
    /// far from walls and props.
    #[export(range = (0.05, 2.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 0.4)]
    agent_radius: f32,
    /// The height of that body.
    #[export(range = (0.1, 4.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 1.5)]
    agent_height: f32,
    /// The highest step that it climbs. A higher one is a wall from below and a ledge from above.
    #[export(range = (0.0, 1.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = Body::default().max_climb)]
    agent_max_climb: f32,
    /// The steepest slope that it walks up.
    #[export(range = (0.0, 85.0, 0.1, degrees))]
    #[init(val = Body::default().max_slope)]
    agent_max_slope: f32,
    /// Why the last call failed. Empty after one that succeeded.
    #[var(no_set)]
    last_error: GString,

    level: Option<Gd<GeneratedLevel>>,
    catalogue: Mutex<Catalogue>,
    /// Alive while a level is being put in or changed.
    claim: Weak<()>,
    base: Base<Node3D>,
}

/// All that stage 2 is told, besides the mission and the seed.
pub struct Plan {
    pub rooms: Arc<RoomSet>,
    pub settings: Settings,
}

#[godot_api]
impl INode3D for SpaceBuilder {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        let mut all = self.validate();
        if let Ok(rooms) = self.room_set() {
            all.extend_array(&to_packed(
                rooms.warnings.iter().chain(&self.setting_warnings(&rooms)),
            ));
        }
        all
    }
}

#[godot_api]
impl SpaceBuilder {
    /// Builds `mission` in place of the previous level. On failure it returns `null`, with the
    /// reason in [member last_error], and the previous level stays.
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
            let Plan { rooms, settings } = Self::plan(&this)?;
            let (kit, mission) = (&rooms.kit, Arc::clone(graph.bind().mission()));
            let layout = in_parallel(|| kit.lay_out(&mission, &settings, seed))
                .map_err(|error| error.to_string())?;
            let level = Level::new(Arc::clone(&rooms.kit), layout, seed);
            Assembly::new(&this, None, GeneratedLevel::create(level, rooms))
        };
        let assembly = lay_out();
        let assembly = report(&mut this.bind_mut().last_error, assembly)?;
        Some(assembly.finish())
    }

    /// Every fault of the rooms and settings, each with its remedy, and every symbol of a
    /// [MissionGrammar] beside this node that has no room. Empty if there is none. Logs nothing.
    #[func]
    fn validate(&self) -> PackedStringArray {
        to_packed(self.faults().lines())
    }

    /// Removes the level. Your own children of this node stay.
    #[func(gd_self)]
    fn clear(mut this: Gd<Self>) {
        let claim = this.bind_mut().claim();
        let claim = report(&mut this.bind_mut().last_error, claim);
        if claim.is_some() {
            Self::take_down(this);
        }
    }

    #[func]
    fn set_rooms(&mut self, rooms: Scenes) {
        self.rooms = rooms;
        self.base_mut().update_configuration_warnings();
    }

    #[func]
    fn set_item_roles(&mut self, item_roles: VarDictionary) {
        self.item_roles = item_roles;
        self.base_mut().update_configuration_warnings();
    }

    #[func(rename = _describe_items)]
    fn describe_items(
        library: Gd<MeshLibrary>,
        item_roles: AnyDictionary,
        cell_size: Vector3,
    ) -> Array<VarDictionary> {
        // A faulty entry shows among the builder's warnings.
        let roles = read_roles(&item_roles).unwrap_or_default();
        let library = Library::read(&library, cell_size, &roles);
        let described = library
            .entries
            .iter()
            .zip(library.looks())
            .map(|(entry, look)| {
                let source = match look.source {
                    RoleSource::Assigned => "item_roles",
                    RoleSource::Name => "name",
                    _ => "shape",
                };
                let (name, role) = (look.item.name.as_str(), look.item.role.name());
                vdict! { "id" => entry.id, "name" => name, "role" => role, "source" => source }
            });
        described.collect()
    }

    /// The rooms by their items' roles, in JSON, so that the core crate's tests can use real kits.
    #[func(rename = _describe_rooms)]
    fn describe_rooms(&self) -> GString {
        let Some(rooms) = self.room_set_by_roles() else {
            return GString::new();
        };
        let templates = rooms.kit.templates().iter();
        let specs: Vec<_> = templates.map(|template| template.spec()).collect();
        GString::from(&serde_json::to_string(&specs).unwrap_or_default())
    }
}

impl SpaceBuilder {
    pub fn with_scenes(rooms: Vec<Gd<PackedScene>>, doors: VarDictionary) -> Gd<Self> {
        let mut builder = Self::new_alloc();
        builder.bind_mut().door_scenes = doors;
        builder.bind_mut().rooms = rooms.into_iter().map(Some).collect();
        builder
    }

    /// The rooms and settings as they are now. Logs each of their warnings the first time.
    pub fn plan(this: &Gd<Self>) -> Result<Plan, String> {
        let plan = this.bind().gather()?;
        let more = this.bind().setting_warnings(&plan.rooms);
        plan.rooms.warn_once(&more);
        Ok(plan)
    }

    fn setting_warnings(&self, rooms: &RoomSet) -> Vec<String> {
        let scenes = self.door_scenes().unwrap_or_default();
        let mut warnings = warnings::of_door_scenes(&self.base(), &scenes, &rooms.kit);
        warnings.extend(warnings::of_themes(&self.base(), &rooms.kit));
        let grammar = warnings::grammar_beside(&self.base());
        warnings.extend(names::of_builder(
            &self.registers,
            &self.item_roles,
            &rooms.kit,
        ));
        warnings.extend(names::of_rooms(
            &rooms.kit,
            &self.registers,
            grammar.as_deref(),
        ));
        let usual_depth = Settings::default().filler_depth.into();
        if self.filler_share == 0.0 && ![0, usual_depth].contains(&self.filler_depth) {
            warnings.push(
                "filler_depth has no effect while filler_share is 0. Raise filler_share to get \
                 side branches."
                    .to_owned(),
            );
        }
        warnings
    }

    /// One line for each fault that can be seen without a search.
    pub(super) fn faults(&self) -> String {
        let checked = self.gather().and_then(|Plan { rooms, settings }| {
            rooms
                .kit
                .check_pins(&settings)
                .map_err(|error| error.to_string())?;
            warnings::check_symbols(&self.base(), &rooms.kit, &settings.pins)
        });
        checked.err().unwrap_or_default()
    }

    /// The listed scenes, and then the pinned ones that are not among them.
    pub(super) fn scenes(&self) -> Scenes {
        let mut scenes = self.rooms.duplicate_shallow();
        for pin in PinnedRoom::under(&self.base()) {
            if let Some(scene) = pin.bind().scene().filter(|it| !scenes.contains(Some(it))) {
                scenes.push(Some(&scene));
            }
        }
        scenes
    }

    pub fn door_scenes(&self) -> Result<DoorScenes, String> {
        DoorScenes::read(&self.door_scenes)
    }

    /// The rooms as the roles of their items have them, if they can be read so.
    pub fn room_set_by_roles(&self) -> Option<Arc<RoomSet>> {
        self.with_catalogue(Catalogue::set_by_roles).ok()?.ok()
    }

    /// The rooms as they are now. Logs nothing.
    pub fn room_set(&self) -> Result<Arc<RoomSet>, String> {
        self.with_catalogue(Catalogue::set)?
            .map_err(|faults| faults.join("\n"))
    }

    /// Reads scenes from slot `next` on while `has_time`, so that [`Self::plan`] will be quick.
    /// Returns the slot to go on from, if any is left. Faults are left for `plan` to find.
    pub fn read_ahead(&self, next: usize, has_time: impl Fn() -> bool) -> Option<usize> {
        let read = self.with_catalogue(|catalogue| {
            let is_wanted = !catalogue.is_complete();
            let mut slots = (next..self.rooms.len()).filter(|_| is_wanted);
            let stop = slots.find(|&slot| catalogue.scan(slot).is_ok() && !has_time());
            stop.map(|slot| slot + 1)
                .or_else(|| (!catalogue.measure_ahead()).then_some(self.rooms.len()))
        });
        read.ok()?
    }

    /// What makes the navigation meshes of levels of `rooms`, if they are to have one.
    pub fn navigator(&self, rooms: &RoomSet) -> Result<Option<Arc<Navigator>>, String> {
        let agent = Agent {
            radius: self.agent_radius,
            height: self.agent_height,
        };
        (self.build_navigation.then(|| rooms.navigator(agent))).transpose()
    }

    /// What one room needs to be read as this builder would read it.
    pub(super) fn context(&self) -> Result<Context, String> {
        let known = self
            .catalogue
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .cell_size();
        Ok(Context {
            roles: read_roles(&self.item_roles)?,
            body: self.body()?,
            cell_size: known,
        })
    }

    fn body(&self) -> Result<Body, String> {
        let within = |name: &str, value: f32, most: f32| match (0.0..=most).contains(&value) {
            true => Ok(value),
            false => Err(format!(
                "SpaceBuilder.{name} is {value}. Set it to a number from 0 to {most}."
            )),
        };
        // Navigation refuses a bad size. Without navigation, the usual one stands in for it.
        let size = |value: f32, usual: f32| {
            if value > 0.0 && value <= 100.0 {
                value
            } else {
                usual
            }
        };
        Ok(Body {
            radius: size(self.agent_radius, Body::default().radius),
            height: size(self.agent_height, Body::default().height),
            max_climb: within("agent_max_climb", self.agent_max_climb, 100.0)?,
            max_slope: within("agent_max_slope", self.agent_max_slope, 90.0)?,
        })
    }

    pub fn level(&self) -> Option<Gd<GeneratedLevel>> {
        self.level.clone()
    }

    pub fn set_level(&mut self, level: Option<Gd<GeneratedLevel>>) {
        self.level = level;
    }

    pub fn is_claimed(&self) -> bool {
        self.claim.strong_count() > 0
    }

    /// The sole right to change the level, for as long as the result is kept.
    pub fn claim(&mut self) -> Result<Arc<()>, String> {
        if self.is_claimed() {
            return Err(
                "The level is being put in place, and cannot change meanwhile. From a \
                        room's or a spawn's _ready, use call_deferred. During generate_async, \
                        wait for the generated signal or call cancel() first."
                    .to_owned(),
            );
        }
        let claim = Arc::new(());
        self.claim = Arc::downgrade(&claim);
        Ok(claim)
    }

    /// `this` must not be bound, and may be gone afterwards: nodes that leave can call anything.
    pub fn take_down(mut this: Gd<Self>) {
        this.bind_mut().level = None;
        Structure::remove_all(&this.upcast());
    }

    pub(super) fn gather(&self) -> Result<Plan, String> {
        let rooms = self.room_set()?;
        let settings = self.settings(&rooms)?;
        self.navigator(&rooms)?;
        self.door_scenes()?;
        Ok(Plan { rooms, settings })
    }

    pub fn settings(&self, rooms: &RoomSet) -> Result<Settings, String> {
        let count = |value: i64, name: &str| {
            u32::try_from(value.min(u32::MAX.into()))
                .map_err(|_| format!("SpaceBuilder.{name} is {value}. Set it to 0 or more."))
        };
        let mut settings = Settings::default();
        settings.loop_chance = self.loop_chance;
        settings.boredom = self.boredom;
        settings.corridor_chance = self.corridor_chance;
        settings.filler_depth = count(self.filler_depth, "filler_depth")?;
        settings.filler_share = self.filler_share;
        settings.cap_chance = self.cap_chance;
        settings.candidates = count(self.candidates.max(0), "candidates")?;
        settings.max_storeys = count(self.max_storeys, "max_storeys")?;
        settings.bounds = rooms.grid.cells_within(self.bounds)?;
        settings.registers = to_registers(&self.registers)?;
        for pin in PinnedRoom::under(&self.base()) {
            settings
                .pins
                .push(pin.bind().to_pin(rooms, &self.scenes())?);
        }
        settings.check().map_err(|error| error.to_string())?;
        Ok(settings)
    }

    fn with_catalogue<T>(&self, work: impl FnOnce(&mut Catalogue) -> T) -> Result<T, String> {
        let (roles, body) = (read_roles(&self.item_roles)?, self.body()?);
        // Not held while scenes are instantiated, since their scripts may call back.
        let lock = || {
            self.catalogue
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let mut catalogue = std::mem::take(&mut *lock());
        let scenes = self.scenes();
        catalogue.refresh((&scenes, self.rooms.len()), roles, body);
        let result = work(&mut catalogue);
        *lock() = catalogue;
        warnings::remember(&scenes, || self.context().unwrap_or_default());
        Ok(result)
    }
}
