//! The node that builds a mission from room scenes.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use godot::classes::MeshLibrary;
use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::{Agent, Navigator, RoleSource, Settings};

use super::catalogue::{Catalogue, Scenes};
use super::library::{ItemRoles, Library, read_roles};
use super::{RoomSet, Structure, warnings};
use crate::convert::{to_packed, to_registers};
use crate::level::{Assembly, GeneratedLevel};
use crate::mission::MissionGraph;
use crate::report::report;

/// Builds a mission from your room scenes, as one [GridMap] for each layer name in them.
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
    /// `decor`. An item that is not listed gets its role from its name, or else from its shape.
    #[export]
    #[var(set = set_item_roles)]
    item_roles: VarDictionary,
    /// How often two spare doorways near each other are joined into a shortcut. No shortcut ever
    /// leads around a lock or a gate.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Settings::default().loop_chance)]
    loop_chance: f64,
    /// Each use of a room multiplies its weight by this, so lower values repeat rooms less.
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
    /// Gives each level a [NavigationRegion3D], which keeps clear of the collision of the rooms'
    /// cells and static bodies. It leads through locks as through any door.
    #[export_group(name = "Navigation")]
    #[export]
    build_navigation: bool,
    /// How far the navigation mesh keeps from walls, ledges and props.
    #[export(range = (0.05, 2.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 0.4)]
    agent_radius: f32,
    /// The headroom that the navigation mesh needs. What is lower than a sixth of this is stepped
    /// over.
    #[export(range = (0.1, 4.0, 0.01, or_greater, suffix = "m"))]
    #[init(val = 1.5)]
    agent_height: f32,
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
        self.validate()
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
            let layout = (rooms.kit.lay_out(graph.bind().mission(), &settings, seed))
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
        let checked =
            (self.gather()).and_then(|plan| warnings::check_symbols(&self.base(), &plan.rooms.kit));
        to_packed(checked.err().unwrap_or_default().lines())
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
        let entries = Library::read(&library, cell_size, &roles).entries;
        let described = entries.iter().map(|entry| {
            let source = match entry.source {
                RoleSource::Assigned => "item_roles",
                RoleSource::Name => "name",
                _ => "shape",
            };
            let (name, role) = (entry.item.name.as_str(), entry.item.role.name());
            vdict! { "id" => entry.id, "name" => name, "role" => role, "source" => source }
        });
        described.collect()
    }

    /// The rooms as the core crate gets them, in JSON, so that its tests can use real kits.
    #[func(rename = _describe_rooms)]
    fn describe_rooms(&self) -> GString {
        let Ok(plan) = self.gather() else {
            return GString::new();
        };
        let templates = plan.rooms.kit.templates().iter();
        let specs: Vec<_> = templates.map(|template| template.spec()).collect();
        GString::from(&serde_json::to_string(&specs).unwrap_or_default())
    }
}

impl SpaceBuilder {
    pub fn with_rooms(rooms: Vec<Gd<PackedScene>>) -> Gd<Self> {
        let mut builder = Self::new_alloc();
        builder.bind_mut().rooms = rooms.into_iter().map(Some).collect();
        builder
    }

    /// The rooms and settings as they are now. Logs nothing.
    pub fn plan(this: &Gd<Self>) -> Result<Plan, String> {
        this.bind().gather()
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
            slots.find(|&slot| catalogue.room(slot).is_ok() && !has_time())
        });
        Some(read.ok()?? + 1)
    }

    /// What makes the navigation meshes of levels of `rooms`, if they are to have one.
    pub fn navigator(&self, rooms: &RoomSet) -> Result<Option<Arc<Navigator>>, String> {
        let agent = Agent {
            radius: self.agent_radius,
            height: self.agent_height,
        };
        (self.build_navigation.then(|| rooms.navigator(agent))).transpose()
    }

    pub(super) fn roles(&self) -> Result<ItemRoles, String> {
        read_roles(&self.item_roles)
    }

    pub fn level(&self) -> Option<Gd<GeneratedLevel>> {
        self.level.clone()
    }

    pub fn set_level(&mut self, level: Option<Gd<GeneratedLevel>>) {
        self.level = level;
    }

    /// The sole right to change the level, for as long as the result is kept.
    pub fn claim(&mut self) -> Result<Arc<()>, String> {
        if self.claim.strong_count() > 0 {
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

    fn gather(&self) -> Result<Plan, String> {
        let rooms = self.room_set()?;
        let count = |value: i64, name: &str| {
            u32::try_from(value.min(u32::MAX.into()))
                .map_err(|_| format!("SpaceBuilder.{name} is {value}. Set it to 0 or more."))
        };
        let mut settings = Settings::default();
        settings.loop_chance = self.loop_chance;
        settings.boredom = self.boredom;
        settings.corridor_chance = self.corridor_chance;
        settings.filler_depth = count(self.filler_depth, "filler_depth")?;
        settings.max_storeys = count(self.max_storeys, "max_storeys")?;
        settings.bounds = rooms.grid.cells_within(self.bounds)?;
        settings.registers = to_registers(&self.registers)?;
        settings.check().map_err(|error| error.to_string())?;
        self.navigator(&rooms)?;
        Ok(Plan { rooms, settings })
    }

    fn with_catalogue<T>(&self, work: impl FnOnce(&mut Catalogue) -> T) -> Result<T, String> {
        let roles = self.roles()?;
        warnings::remember_roles(&self.rooms, &roles);
        // Not held while scenes are instantiated, since their scripts may call back.
        let lock = || {
            self.catalogue
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let mut catalogue = std::mem::take(&mut *lock());
        catalogue.refresh(&self.rooms, roles);
        let result = work(&mut catalogue);
        *lock() = catalogue;
        Ok(result)
    }
}
