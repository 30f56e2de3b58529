//! The rooms of one SpaceBuilder, ready to be built.

use std::sync::{Arc, Mutex, PoisonError};

use godot::classes::{GridMap, MeshLibrary};
use godot::prelude::*;
use undercroft::Cell;
use undercroft::evolve::Intent;
use undercroft::space::{self, Agent, Kit, Navigator, TemplateId};

use super::grid::Grid;
use super::layer::Layer;
use super::palette::Palette;
use super::{Room, collision};
use crate::convert::turns_basis;

pub struct RoomSet {
    pub kit: Arc<Kit>,
    /// In the SpaceBuilder's space.
    pub grid: Grid,
    pub palette: Arc<Palette>,
    /// One for each layer name. The first room to use a name decides its settings.
    layers: Vec<Layer>,
    library: Gd<MeshLibrary>,
    /// In the order of the kit's templates.
    rooms: Vec<Arc<Room>>,
    /// The last one asked for, which knows the rooms that it has met.
    navigator: Mutex<Option<Arc<Navigator>>>,
}

impl RoomSet {
    pub(super) fn new(rooms: Vec<Arc<Room>>) -> Result<Self, Vec<String>> {
        let read: Vec<&Room> = rooms.iter().map(|room| &**room).collect();
        let templates = read.iter().map(|room| Arc::clone(&room.template));
        let kit = Kit::new(templates.collect()).map_err(|error| error.messages().to_vec())?;
        let first = read[0];
        let grid = Grid {
            pivot: first.layers[first.main_layer].pivot(first.grid.size),
            ..first.grid
        };
        let mut layers: Vec<Layer> = Vec::new();
        for layer in read.iter().flat_map(|room| &room.layers) {
            if layers.iter().all(|old| old.name != layer.name) {
                let mut layer = layer.clone();
                // A sideways offset turns with each room, so the GridMap cannot hold it.
                layer.offset *= Vector3::UP;
                layers.push(layer);
            }
        }
        let (palette, library) = Palette::mix(&read, &layers);
        Ok(Self {
            kit: Arc::new(kit),
            grid,
            palette: Arc::new(palette),
            layers,
            library,
            rooms,
            navigator: Mutex::default(),
        })
    }

    pub(super) fn navigator(&self, agent: Agent) -> Result<Arc<Navigator>, String> {
        let mut last = (self.navigator.lock()).unwrap_or_else(PoisonError::into_inner);
        if let Some(navigator) = last.as_ref().filter(|last| last.agent() == agent) {
            return Ok(Arc::clone(navigator));
        }
        let navigator =
            Navigator::new(Arc::clone(&self.kit), collision::solids(&self.rooms), agent)
                .map_err(|error| format!("SpaceBuilder.{error}"))?;
        Ok(Arc::clone(last.insert(Arc::new(navigator))))
    }

    pub fn intents(&self) -> Vec<Intent> {
        self.rooms.iter().map(|room| room.intent()).collect()
    }

    pub fn room(&self, template: TemplateId) -> &Room {
        &self.rooms[template.0]
    }

    pub fn has_props(&self, template: TemplateId) -> bool {
        self.room(template).props.is_some()
    }

    /// From a placed room's own space to the SpaceBuilder's.
    pub fn placement(&self, room: &space::Room) -> Transform3D {
        let own = &self.room(room.template).grid;
        let basis = turns_basis(room.turns);
        Transform3D::new(basis, self.grid.pivot_of(room.cell) - basis * own.pivot)
    }

    /// The middle of the floor of a level's cell in `room`, in the SpaceBuilder's space.
    pub fn stand(&self, room: &space::Room, cell: Cell) -> Vector3 {
        self.placement(room) * self.room(room.template).stand(room.to_own(cell))
    }

    pub(super) fn layer_count(&self) -> usize {
        self.layers.len()
    }

    /// An empty GridMap. Those past the named layers hold seals for which no layer had space.
    pub(super) fn make_layer(&self, index: usize) -> Gd<GridMap> {
        let spare = || {
            let mut layer = self.layers[self.rooms[0].main_layer].clone();
            layer.name = match index - self.layers.len() {
                0 => "Seals".to_owned(),
                more => format!("Seals{}", more + 1),
            };
            layer
        };
        let layer = self.layers.get(index).cloned().unwrap_or_else(spare);
        layer.make(&self.grid, &self.library)
    }
}
