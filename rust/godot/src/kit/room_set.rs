//! The rooms of one SpaceBuilder, ready to be built.

use std::sync::{Arc, Mutex, PoisonError};

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use undercroft::Cell;
use undercroft::encounter::Intent;
use undercroft::layout::{self, Door, Kit, Layout, TemplateId};
use undercroft::level::{Agent, Navigator};

use super::palette::Palette;
use super::room::KitRoom;
use crate::authoring::RoomVolume;
use crate::common::convert::{side_basis, to_packed, turns_basis};
use crate::common::handle::share;
use crate::common::report::LoggedWarnings;
use crate::read::{Grid, Layer};
use crate::style::Pack;

pub struct RoomSet {
    pub kit: Arc<Kit>,
    /// In the SpaceBuilder's space.
    pub grid: Grid,
    pub palette: Arc<Palette>,
    /// The rooms' warnings, each with a way to fix it.
    pub warnings: Vec<String>,
    /// One for each layer name and set of settings.
    layers: Vec<Layer>,
    library: Gd<MeshLibrary>,
    /// In the order of the kit's templates.
    rooms: Vec<Arc<KitRoom>>,
    /// The pieces of the styles that made some of them, by the style's position.
    pub(super) packs: Vec<Arc<Pack>>,
    has_nodes: Vec<bool>,
    /// The navigator that was last used. It caches the rooms that it has meshed.
    navigator: Mutex<Option<Arc<Navigator>>>,
    pub logged: Arc<LoggedWarnings>,
}

/// The grid on which the first painted room's main layer, or else the first room, stands unmoved.
fn level_grid(rooms: &[Arc<KitRoom>]) -> Grid {
    let painted = rooms.iter().find_map(|room| {
        let main = room.grid_maps.layers.get(room.grid_maps.main_layer)?;
        let pivot =
            main.pivot(room.grid.size) + room.grid.to_corner() * f32::from(main.is_on_corners);
        Some(Grid { pivot, ..room.grid })
    });
    painted.unwrap_or(rooms[0].grid)
}

impl RoomSet {
    pub(super) fn new(rooms: Vec<KitRoom>, warnings: Vec<String>) -> Result<Self, Vec<String>> {
        Self::of(rooms.into_iter().map(share).collect(), warnings)
    }

    /// These rooms, and then `more`. Rooms, layers and items keep their numbers.
    pub(super) fn with(&self, more: Vec<KitRoom>) -> Result<Self, Vec<String>> {
        let rooms = self
            .rooms
            .iter()
            .cloned()
            .chain(more.into_iter().map(share));
        Ok(Self {
            logged: Arc::clone(&self.logged),
            ..Self::of(rooms.collect(), self.warnings.clone())?
        })
    }

    fn of(rooms: Vec<Arc<KitRoom>>, warnings: Vec<String>) -> Result<Self, Vec<String>> {
        let templates = rooms.iter().map(|room| Arc::clone(&room.template));
        let kit = Kit::new(templates.collect()).map_err(|error| error.messages().to_vec())?;
        let mut layers: Vec<Layer> = Vec::new();
        for layer in rooms.iter().flat_map(|room| &room.grid_maps.layers) {
            if !layers.iter().any(|old| old.merges_with(layer)) {
                let mut layer = layer.clone();
                // A sideways offset turns with each room, so the GridMap cannot hold it.
                layer.offset *= Vector3::UP;
                layers.push(layer);
            }
        }
        let (palette, library) = Palette::new(&rooms, &layers);
        Ok(Self {
            kit: Arc::new(kit),
            grid: level_grid(&rooms),
            palette: Arc::new(palette),
            has_nodes: rooms.iter().map(|it| it.has_nodes()).collect(),
            packs: Vec::new(),
            warnings,
            layers,
            library,
            rooms,
            navigator: Mutex::default(),
            logged: Arc::default(),
        })
    }

    /// Logs the rooms' warnings and `more`, each once in the life of this set.
    pub fn warn_once(&self, more: &[String]) {
        self.logged.warn_once(self.warnings.iter().chain(more));
    }

    pub fn navigator(&self, agent: Agent) -> Result<Arc<Navigator>, String> {
        let mut last = self
            .navigator
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(navigator) = last.as_ref().filter(|last| last.agent() == agent) {
            return Ok(Arc::clone(navigator));
        }
        let solids = self.rooms.iter().map(|it| it.solids()).collect();
        let navigator = Navigator::new(Arc::clone(&self.kit), solids, agent)
            .map_err(|error| format!("SpaceBuilder.{error}"))?;
        Ok(Arc::clone(last.insert(Arc::new(navigator))))
    }

    pub fn intents(&self) -> Vec<Intent> {
        self.rooms.iter().map(|it| it.intent()).collect()
    }

    pub fn room(&self, template: TemplateId) -> &KitRoom {
        &self.rooms[template.0]
    }

    /// A room that a style made, as the scene that a designer would have authored.
    pub fn made_scene(&self, template: TemplateId) -> Option<Gd<PackedScene>> {
        let (room, spec) = (self.room(template), self.kit.template(template).spec());
        let made = spec.made.as_ref()?;
        let mut root = self
            .packs
            .get(made.style)?
            .volume(&made.plan, made.seed.into());
        root.set("symbols", &to_packed(&spec.symbols).to_variant());
        root.set("tags", &to_packed(&spec.tags).to_variant());
        root.set("role", &RoomVolume::role_number(spec.role).to_variant());
        root.set("profile", &room.scan.profile.to_variant());
        let mut scene = PackedScene::new_gd();
        scene.pack(&root);
        root.free();
        Some(scene)
    }

    /// The scene for a kind of door, of the style that made a room.
    pub fn door_scene(&self, template: TemplateId, kind: &str) -> Option<Gd<PackedScene>> {
        let made = self.kit.template(template).spec().made.as_ref()?;
        self.packs.get(made.style)?.door_scene(kind)
    }

    /// Gives a GridMap of an earlier set the items that have been added since.
    pub fn update(&self, map: &mut Gd<GridMap>) {
        let count = |library: &Gd<MeshLibrary>| library.get_last_unused_item_id();
        if map
            .get_mesh_library()
            .is_some_and(|it| count(&it) < count(&self.library))
        {
            map.set_mesh_library(&self.library);
        }
    }

    pub fn has_nodes(&self, template: TemplateId) -> bool {
        self.has_nodes[template.0]
    }

    /// From a placed room's own space to the SpaceBuilder's.
    pub fn placement(&self, room: &layout::Room) -> Transform3D {
        let own = &self.room(room.template).grid;
        let basis = turns_basis(room.turns);
        Transform3D::new(basis, self.grid.pivot_of(room.cell) - basis * own.pivot)
    }

    /// Where someone stands in a level's cell in `room`, in the SpaceBuilder's space.
    pub fn stand(&self, room: &layout::Room, cell: Cell) -> Vector3 {
        self.placement(room) * self.room(room.template).stand(room.to_own(cell))
    }

    /// The middle of a doorway's threshold in the SpaceBuilder's space, with -Z pointing out, and
    /// the size of its opening.
    pub fn doorway(&self, room: &layout::Room, number: usize) -> (Transform3D, Vector2) {
        let own = self.room(room.template);
        let (portal, doorway) = (
            own.template.portals()[number],
            &own.template.doorways()[number],
        );
        let mut middle = own.grid.origin() + Vector3::from_array(portal.middle);
        if own.template.geometry().is_none() {
            middle.y = own.stand(doorway.cell).y;
        }
        let transform = Transform3D::new(side_basis(doorway.side), middle);
        (
            self.placement(room) * transform,
            Vector2::from_array(portal.size),
        )
    }

    /// The same for the opening that a door's two doorways have in common. -Z points to its second
    /// room.
    pub fn door(&self, layout: &Layout, door: &Door) -> (Transform3D, Vector2) {
        let [(near, own), (far, other)] =
            [0, 1].map(|end| self.doorway(layout.room(door.rooms[end]), door.doorways[end]));
        let apart = near.basis.transposed() * (far.origin - near.origin);
        let left = (-own.x / 2.0).max(apart.x - other.x / 2.0);
        let right = (own.x / 2.0).min(apart.x + other.x / 2.0);
        let (floor, top) = (apart.y.max(0.0), own.y.min(apart.y + other.y));
        let middle = Vector3::new(left.midpoint(right), floor, 0.0);
        (
            near.translated_local(middle),
            Vector2::new(right - left, top - floor),
        )
    }

    /// The layers that every level has a GridMap for.
    pub fn merged_layers(&self) -> impl Iterator<Item = usize> {
        (0..self.layers.len()).filter(|&layer| self.layers[layer].kept_in_room.is_none())
    }

    /// An empty GridMap. Those past the named layers hold tiles for which no layer had space.
    pub fn make_layer(&self, index: usize) -> Gd<GridMap> {
        let layer = &self.layers[index % self.layers.len()];
        let name = if index < self.layers.len() {
            &layer.name
        } else {
            "Seals"
        };
        layer.make(name, &self.grid, &self.library)
    }
}
